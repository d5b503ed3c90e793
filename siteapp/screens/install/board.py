"""The curing board."""

from functools import partial

from textual.app import ComposeResult

from siteapp.model.errors import SiteError
from siteapp.screens.install.run import RunScreen
from siteapp.screens.parts.menu import PickScreen
from siteapp.screens.parts.page import Page
from siteapp.screens.parts.widgets import Scroller, Tap, Taps, Words
from siteapp.services.work import runs
from siteapp.services.work.curing import curing_board, read_colder
from siteapp.workflows.records.board import BoardLine
from siteapp.workflows.run.steps.step import ANSWER_FIELDS

_MOST_LINES = 60


class BoardScreen(Page[None]):
    def __init__(self) -> None:
        super().__init__()
        self._lines: list[BoardLine] | None = None

    def compose(self) -> ComposeResult:
        yield self.bar("Curing board", Tap("Colder", lambda: self.flow(self._colder), id="colder"))
        yield Words(classes="problem")
        yield Scroller()

    def on_mount(self) -> None:
        self.set_interval(15, self.tick)

    async def on_screen_resume(self) -> None:
        await self.tick()

    async def tick(self) -> None:
        try:
            lines = curing_board(self.site)
        except SiteError as error:
            self.query_one(".problem", Words).say(str(error))
            return
        self.query_one(".problem", Words).say("")
        if lines == self._lines:
            return
        self._lines = lines
        taps = [
            Tap(f"{line.standing}\n{line.where}", partial(self.flow, self._open, line.run), "row")
            for line in lines[:_MOST_LINES]
        ]
        words = "" if lines else "Nothing is curing."
        if left_off := lines[_MOST_LINES:]:
            words = f"{len(left_off)} more lines are left off. Records has them all."
        await self.query_one(Scroller).show(Taps(*taps), Words(words))

    async def _open(self, run: str) -> None:
        await self.visit(RunScreen(runs.load(self.site, run)))

    async def _colder(self) -> None:
        labels = {line: line.where for line in self._lines or () if line.status != "on_hold"}
        if not labels:
            await self.tell("Colder", "Nothing is curing.")
            return
        coldest = await self.ask("coldest", ANSWER_FIELDS["coldest"], {})
        if coldest is None:
            return
        lines = await self.visit(PickScreen("Where was that?", labels))
        if lines and (who := await self.installer()):
            await self.save(lambda: read_colder(self.site, lines, coldest, who))
            await self.tick()
