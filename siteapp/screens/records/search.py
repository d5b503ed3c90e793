"""Search, filters, and the box that a scanner types into."""

from dataclasses import replace
from functools import partial

from textual.app import ComposeResult
from textual.containers import Horizontal
from textual.content import Content
from textual.widget import Widget
from textual.widgets import Input

from siteapp.model.batches import LONGEST_CODE, code_in, read_batch
from siteapp.model.fields import Field
from siteapp.model.ids import looks_like_tag
from siteapp.model.search import Search
from siteapp.model.text import read_text
from siteapp.screens.parts.paging import PER_PAGE, ListScreen
from siteapp.screens.parts.widgets import Scroller, Tap, TextBox
from siteapp.screens.records.printing import print_menu
from siteapp.screens.records.record import RecordScreen
from siteapp.services import records
from siteapp.services.schedule import projects
from siteapp.workflows.records.flags import FLAGS
from siteapp.workflows.records.record import STATUSES

_SEARCH = Field("Search", partial(read_text, limit=LONGEST_CODE))


class RecordsScreen(ListScreen[None]):
    CSS_PATH = "search.tcss"
    AUTO_FOCUS = "#lookup"
    empty = "No anchor matches."

    def __init__(self, flag: str | None = None) -> None:
        super().__init__()
        self._search = Search(order="newest", flag=flag)

    def compose(self) -> ComposeResult:
        title = FLAGS.get(self._search.flag or "", "Records")
        yield self.bar(title, Tap("Print", lambda: self.flow(self._print), id="print"))
        with Horizontal(classes="line"):
            yield TextBox(placeholder="Scan a tag, or search", max_length=1000, id="lookup")
            yield Tap("Keys", lambda: self.flow(self._keys), id="keys")
        with Horizontal(classes="line"):
            yield Tap("Any status", lambda: self.flow(self._status), id="status")
            yield Tap("Any project", lambda: self.flow(self._project), id="project")
        yield Scroller()

    def on_input_submitted(self, event: Input.Submitted) -> None:
        self.flow(self._look_up, event.value)

    async def _keys(self) -> None:
        if (typed := await self.ask("search", _SEARCH, {}, optional=True)) is not None:
            self.query_one(Input).value = str(typed)
            await self._look_up(str(typed))

    async def _look_up(self, text: str) -> None:
        if looks_like_tag(text):
            # Emptied first, so that the next scan does not add to a failed one.
            self.query_one(Input).value = ""
            await self._open(text)
        elif code := code_in(text):
            box = self.query_one(Input)
            box.value = ""
            await self._filter(words="", batch=read_batch(code))
            box.value = self._search.batch or ""
            box.select_all()
        else:
            await self._filter(words=text, batch=None)

    async def _open(self, text: str) -> None:
        await self.visit(RecordScreen(records.find(self.site, text)))
        await self.draw()

    async def _status(self) -> None:
        labels = {"": "Any status", **STATUSES}
        if (status := await self.choose("Status", labels)) is not None:
            self.query_one("#status", Tap).label = labels[status]
            await self._filter(status=status)

    async def _project(self) -> None:
        labels = {"": "Any project"} | {p.name: p.name for p in projects.projects(self.site)}
        if (project := await self.choose("Project", labels)) is not None:
            self.query_one("#project", Tap).label = Content(labels[project])
            await self._filter(project=project)

    async def _filter(self, **changes: str | None) -> None:
        self._search = replace(self._search, **changes)  # type: ignore[arg-type]
        await self.turn(0)

    async def rows(self) -> list[Widget]:
        return [
            Tap(f"{r.label}  {r.what}\n{r.headline}", partial(self.flow, self._open, r.id), "row")
            for r in records.summaries(self.site, self._search, PER_PAGE + 1, self.start)
        ]

    async def _print(self) -> None:
        total = records.count(self.site, self._search)
        if not 0 < total <= records.MOST_PRINTED:
            many = f"Narrow the list to {records.MOST_PRINTED} anchors, or use `siteapp print`."
            await self.tell("Print", many if total else "No anchor matches.")
            return
        found = records.summaries(self.site, replace(self._search, order="mark"))
        await print_menu(self, [record.id for record in found])
