"""A supervisor's list of anchors: narrow it, tick some, and decide on them in one act."""

from collections.abc import Awaitable, Callable
from dataclasses import replace
from functools import partial
from typing import Any, ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal
from textual.content import Content
from textual.widget import Widget

from siteapp.model.errors import RefusedError
from siteapp.model.fields import FIELDS
from siteapp.model.search import Search
from siteapp.screens.parts.ask import AskScreen
from siteapp.screens.parts.page import Page
from siteapp.screens.parts.paging import PER_PAGE, ListScreen
from siteapp.screens.parts.widgets import Scroller, Tap, Taps, Words
from siteapp.screens.records.record import RecordScreen
from siteapp.screens.supervise import acts
from siteapp.services import records, upgrade
from siteapp.services.review import reviews
from siteapp.services.review.dashboard import dashboard
from siteapp.services.review.reviews import all_that_match
from siteapp.workflows.records.flags import FLAGS
from siteapp.workflows.records.record import STATUSES
from siteapp.workflows.records.summary import Summary
from siteapp.workflows.wording.questions import Ask

_FILTERS = ("flag", "status", "location", "mark", "batch")
_NAMES = {"flag": FLAGS, "status": STATUSES, "location": {"": "No location"}}
_LONGEST_CONCERN = 110


class ReviewScreen(ListScreen[None]):
    CSS_PATH = "review.tcss"
    BINDINGS: ClassVar[list[BindingType]] = [Binding("a", "to_the_acts", show=False)]
    empty = "No anchor matches."

    def __init__(self, search: Search) -> None:
        super().__init__()
        self._search, self._total = search, 0
        self._ticked: acts.Seen = {}
        self._boxes: dict[str, Tap] = {}
        # In the list of what an upgrade changed, each anchor's change in words.
        self._changes: dict[str, str] = {}

    def compose(self) -> ComposeResult:
        narrow = Tap("Filter", lambda: self.flow(self._filter), id="filter")
        yield self.bar(self._search.project or "All projects", narrow)
        yield Words(classes="heading")
        yield Words(id="outcome")
        yield Scroller()
        yield Taps(
            Tap("Tick all", lambda: self.flow(self._tick_all), id="all"),
            Tap("Accept", partial(self.flow, self._decide, self._accept), "act"),
            Tap("Reject", partial(self.flow, self._decide, acts.reject), "act"),
            Tap("Release", partial(self.flow, self._decide, acts.release), "act"),
            classes="short",
        )

    def action_to_the_acts(self) -> None:
        self.query(".act" if self._ticked else "#all").first().focus()

    def above(self) -> list[Widget]:
        if not (batch := self._search.batch):
            return []
        taps = [Tap("Hold the whole batch", lambda: self.flow(self._hold_batch), id="batch")]
        if reviews.is_recalled(self.site, batch, self._search.project):
            taps.append(Tap("Lift the recall", lambda: self.flow(self._lift_recall), id="lift"))
        return [Taps(*taps)]

    async def rows(self) -> list[Widget]:
        self._total = records.count(self.site, self._search)
        if self._ticked:
            # Nobody signs for an anchor that has changed, or left the list, since it was ticked.
            now = {
                summary.id: summary.seen for summary in records.summaries(self.site, self._search)
            }
            self._ticked = dict(self._ticked.items() & now.items())
        found = records.summaries(self.site, self._search, PER_PAGE + 1, self.start)
        self._boxes = {c.id: Tap("[ ]", partial(self._toggle, c), "box") for c in found}
        changed = self._search.flag == "upgraded"
        changes = upgrade.changes(self.site, self._search.project) if changed else []
        self._changes = {change.anchor: change.words for change in changes}
        self._show_ticks()
        return [
            Horizontal(
                self._boxes[summary.id],
                Tap(self._label(summary), partial(self.flow, self._open, summary.id), "row"),
                classes="anchor",
            )
            for summary in found
        ]

    def _label(self, summary: Summary) -> str:
        where = [summary.label, None if self._search.project else summary.project, summary.location]
        concern = summary.concern or ""
        if len(concern) > _LONGEST_CONCERN:
            concern = f"{concern[:_LONGEST_CONCERN]}…"
        concern = self._changes.get(summary.id, concern)
        lines = [", ".join(filter(None, where)), summary.headline, concern and f"! {concern}"]
        return "\n".join(filter(None, lines))

    def _shown(self, name: str) -> str | None:
        if (value := getattr(self._search, name)) is None:
            return None
        return _NAMES[name].get(value, value) if name in _NAMES else f"{name} {value}"

    def _show_ticks(self) -> None:
        for anchor, box in self._boxes.items():
            box.label = Content("[X]" if anchor in self._ticked else "[ ]")
        what = ", ".join(filter(None, map(self._shown, _FILTERS))) or "All anchors"
        self.query_one(".heading", Words).say(
            f"{what}: {len(self._ticked)} of {self._total} ticked"
        )
        self.query_one("#all", Tap).label = "Tick none" if self._ticked else "Tick all"
        for tap in self.query(".act"):
            tap.disabled = not self._ticked

    def _toggle(self, summary: Summary) -> None:
        if self._ticked.pop(summary.id, None) is None:
            self._ticked[summary.id] = summary.seen
        self._show_ticks()

    async def _tick_all(self) -> None:
        if self._ticked:
            self._ticked = {}
        else:
            self._ticked = {
                summary.id: summary.seen for summary in all_that_match(self.site, self._search)
            }
            if rejected := records.count(self.site, self._search) - len(self._ticked):
                self.report(f"Rejected, and so not ticked: {rejected}.")
        # Drawn again, so that work which arrived meanwhile is not ticked unseen.
        await self.draw()

    async def _open(self, anchor: str) -> None:
        await self.visit(RecordScreen(records.find(self.site, anchor)))
        await self.draw()

    async def _decide(self, act: Callable[[Page[Any], acts.Seen], Awaitable[bool]]) -> None:
        try:
            decided = await act(self, dict(sorted(self._ticked.items())))
        except RefusedError as error:
            await self.tell("That did not work", str(error))
            await self.draw()
            return
        if decided:
            self._ticked.clear()
            await self.draw()
            self.query_one("#all").focus()

    async def _accept(self, page: Page[Any], anchors: acts.Seen) -> bool:
        """Accepts the ticked anchors, after saying how many carry each flag: "Tick all" reaches
        pages that nobody has seen."""
        caution = ""
        for flag, words in FLAGS.items():
            flagged = records.ids(self.site, Search(self._search.project, flag=flag))
            if among := len(anchors.keys() & flagged):
                caution += f"! {words}: {among}\n"
        return await acts.accept(page, anchors, caution)

    async def _hold_batch(self) -> None:
        batch = self._search.batch or ""
        if await acts.hold_batch(self, batch, records.count(self.site, Search(batch=batch))):
            await self.draw()

    async def _lift_recall(self) -> None:
        batch, project = self._search.batch or "", self._search.project
        number = records.count(self.site, Search(project, batch=batch))
        if await acts.release_batch(self, batch, project, number):
            await self.draw()

    async def _filter(self) -> None:
        labels = {name: f"{name.capitalize()}: {self._shown(name) or 'any'}" for name in _FILTERS}
        if not (name := await self.choose("Filter", labels)):
            return
        if name in _NAMES:
            options: dict[object, str] = dict([(False, "Any"), *self._options(name).items()])
            value = await self.choose(name.capitalize(), options)
        else:
            typed = await self.visit(AskScreen(Ask(name, FIELDS[name], "text"), optional=True))
            value = None if typed is None else typed or False
        if value is not None:
            self._search = replace(self._search, **{name: None if value is False else value})  # type: ignore[arg-type]
            self._ticked.clear()
            await self.turn(0)

    def _options(self, name: str) -> dict[str, str]:
        if name != "location":
            return _NAMES[name]
        project = self._search.project
        places = dashboard(self.site, project).locations if project else {}
        return {place: place or "No location" for place in places}
