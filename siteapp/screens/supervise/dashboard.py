"""A project at a glance: what needs a decision first, then the charts."""

from collections.abc import Awaitable, Callable
from functools import partial
from typing import Any

from textual.app import ComposeResult
from textual.content import Content
from textual.widget import Widget

from siteapp.model.errors import SiteError
from siteapp.model.fields import FIELDS
from siteapp.model.search import Search
from siteapp.screens.parts.charts import progress_charts
from siteapp.screens.parts.page import Page
from siteapp.screens.parts.widgets import Scroller, Tap, Taps, Words
from siteapp.screens.supervise import paperwork
from siteapp.screens.supervise.acts import counted
from siteapp.screens.supervise.left_out import left_out
from siteapp.screens.supervise.pack_card import choose_a_card
from siteapp.screens.supervise.proofs import LotsScreen
from siteapp.screens.supervise.review import ReviewScreen
from siteapp.screens.supervise.schedule_import import import_schedule
from siteapp.services.review.dashboard import Dashboard, dashboard
from siteapp.services.schedule.projects import projects
from siteapp.workflows.records.flags import FLAGS
from siteapp.workflows.standing.completeness import LEFT_OUT

# The columns that the paging buttons and a chart's margins take.
_BESIDE_A_CHART = 7


async def supervise(page: Page[Any]) -> None:
    names = [project.name for project in projects(page.site)]
    chosen: str | None
    if len(names) == 1:
        chosen = names[0]
    elif names:
        chosen = await page.choose("Which project?", {name: name for name in names})
    else:
        options = {
            "import": "Import a schedule",
            "template": "Schedule template",
            "card": "Pack cards",
        }
        act = await page.choose("Supervise", options, "There is no project yet.")
        if act == "template":
            await paperwork.template(page)
        elif act == "card":
            await choose_a_card(page)
        chosen = await import_schedule(page, None) if act == "import" else None
    if chosen:
        await page.visit(DashboardScreen(chosen))


class DashboardScreen(Page[None]):
    CSS_PATH = "dashboard.tcss"

    def __init__(self, project: str) -> None:
        super().__init__()
        self._project = project
        self._board: Dashboard | None = None

    def compose(self) -> ComposeResult:
        yield self.bar(self._project, Tap("Trace a batch", self._going(self._trace), id="trace"))
        yield Words(classes="heading")
        yield Words(id="outcome")
        yield Scroller()
        yield Taps(
            Tap("Anchors", self._going(self._list), id="anchors"),
            Tap("Proof tests", self._going(self._proofs), id="proofs"),
            Tap("Schedule", self._going(self._schedule), id="schedule"),
            Tap("Handover", self._going(self._handover), id="handover"),
            classes="short",
        )

    def on_mount(self) -> None:
        self.flow(self._draw)
        # Anchors cure, and an installer may be waiting for a witness.
        self.set_interval(5, self._keep_up)

    async def _keep_up(self) -> None:
        if not self.busy:
            await self._draw()

    def on_resize(self) -> None:
        for charts in self.query("#charts").results(Words):
            charts.say(self._charts())

    def _going(self, steps: Callable[[], Awaitable[object]]) -> Callable[[], None]:
        async def there_and_back() -> None:
            try:
                await steps()
            finally:
                if self.app.is_running and self.app.screen is self:
                    await self._draw()

        return partial(self.flow, there_and_back)

    async def _draw(self) -> None:
        heading = self.query_one(".heading", Words)
        try:
            board = dashboard(self.site, self._project)
        except SiteError as error:
            heading.say(str(error))
            return
        total = counted(sum(board.total.values()))
        heading.say(f"{total}, {board.total.get('accepted', 0)} accepted")
        if board == self._board:
            return
        self._board = board
        self.query_one(".title", Words).say(board.project)
        taps = [
            Tap(f"{FLAGS[flag]}: {number}", self._going(partial(self._list, flag=flag)), "row")
            for flag, number in board.flags.items()
        ]
        if board.left_out:
            listing = self._going(partial(left_out, self, board.project))
            taps.append(Tap(f"{LEFT_OUT}: {len(board.left_out)}", listing, "row"))
        if cured := board.total.get("cured"):
            ready = self._going(partial(self._list, status="cured"))
            taps.append(Tap(f"Cured, to accept: {cured}", ready, "row"))
        first: Widget = Taps(*taps) if taps else Words("Nothing needs a decision.")
        focus_lost = self.focused is None or self.focused.has_class("row")
        await self.query_one(Scroller).show(first, Words(self._charts(), id="charts"))
        if taps and (focus_lost or self.focused is self.query_one("#back")):
            taps[0].focus(scroll_visible=False)

    def _charts(self) -> Content:
        width = self.app.size.width - _BESIDE_A_CHART
        charts = progress_charts(self._board, width) if self._board else []
        return Content("\n\n").join(
            Content.assemble((f" {title} ", "bold reverse"), "\n", chart) for title, chart in charts
        )

    async def _list(self, flag: str | None = None, status: str | None = None) -> None:
        await self.visit(ReviewScreen(Search(self._project, status, flag=flag)))

    async def _trace(self) -> None:
        if batch := await self.ask("batch", FIELDS["batch"], {}):
            await self.visit(ReviewScreen(Search(batch=str(batch))))

    async def _proofs(self) -> None:
        await self.visit(LotsScreen(self._project))

    async def _import(self) -> None:
        self._project = await import_schedule(self, self._project) or self._project

    async def _schedule(self) -> None:
        await self.offer(
            "Schedule",
            {
                "Import a schedule": self._import,
                "Pack cards": partial(choose_a_card, self),
                "Schedule template": partial(paperwork.template, self),
                "Shopping list": partial(paperwork.shopping, self, self._project),
                "Tags in advance": partial(paperwork.tags, self, self._project),
            },
        )

    async def _handover(self) -> None:
        register = partial(paperwork.register, self, self._project)
        await self.offer(
            "Handover",
            {
                "Handover pack (PDF)": partial(paperwork.handover, self, self._project),
                **{f"Register as {k.upper()}": partial(register, k) for k in paperwork.REGISTERS},
            },
        )
