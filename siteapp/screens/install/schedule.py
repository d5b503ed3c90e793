"""Picking work from the schedule. The line says what to set, so only the number is asked."""

from dataclasses import replace
from functools import partial
from typing import Any

from textual.app import ComposeResult
from textual.containers import Horizontal
from textual.widget import Widget
from textual.widgets import Input

from siteapp.model.description import Description
from siteapp.model.errors import RefusedError
from siteapp.model.fields import FIELDS, Field
from siteapp.model.ids import looks_like_tag
from siteapp.model.search import Search
from siteapp.model.text import read_text
from siteapp.screens.install.run import RunScreen
from siteapp.screens.parts.ask import AskScreen
from siteapp.screens.parts.page import Page
from siteapp.screens.parts.paging import PER_PAGE, ListScreen
from siteapp.screens.parts.widgets import Scroller, Tap
from siteapp.services import records
from siteapp.services.schedule import schedules
from siteapp.services.work import runs
from siteapp.workflows.records.summary import Summary, summary_of
from siteapp.workflows.run.opening import MOST_IN_A_RUN
from siteapp.workflows.run.state import Run
from siteapp.workflows.wording.questions import Ask

_SEARCH = Field("Search", read_text)
_USUAL_COUNTS = (1, 2, 3, 4, 6, 8, 10, 20)


async def start_planned(page: Page[Any], summary: Summary, scanned: bool = False) -> Run | None:
    """Asks how many of the mark's planned anchors to set, and starts their run. Gives None if the
    user goes back. A scanned anchor is the first of the run."""
    site = page.site
    if summary.status != "planned":
        raise RefusedError(f"{summary.label} is not waiting to be set. {summary.headline}.")
    if not await page.installer():
        return None
    left = records.count(site, Search(summary.project, "planned", mark=summary.mark))
    options = [(number, str(number)) for number in _USUAL_COUNTS if number < left]
    options += [(left, f"All {left}")] if left <= MOST_IN_A_RUN else []
    facts = [
        summary.label if scanned else summary.mark,
        summary.location,
        summary.what,
        summary.steel,
    ]
    said = schedules.briefing(site, summary.project, summary.mark)
    lines = [", ".join(filter(None, facts)), summary.as_designed, summary.concern]
    hint = "\n".join(filter(None, [*lines, *(f"{line.label}: {line.text}" for line in said)]))
    field = replace(FIELDS["count"], label="How many now?")
    count = await page.visit(AskScreen(Ask("count", field, "number", tuple(options), hint=hint)))
    if not count:
        return None
    stated = Description.read({"project": summary.project, "mark": summary.mark, "count": count})
    return await page.save(lambda: runs.start(site, stated, first=summary.id if scanned else None))


async def install_planned(page: Page[Any], summary: Summary) -> None:
    if run := await start_planned(page, summary, scanned=True):
        await page.visit(RunScreen(run))


class ScheduleScreen(ListScreen[Run]):
    CSS_PATH = "schedule.tcss"
    AUTO_FOCUS = "#lookup"
    empty = "Nothing that is left to set matches."
    _words = ""

    def compose(self) -> ComposeResult:
        yield self.bar("From the schedule")
        with Horizontal(classes="line"):
            yield Input(placeholder="Scan a tag, or search", max_length=1000, id="lookup")
            yield Tap("Keys", lambda: self.flow(self._keys), id="keys")
        yield Scroller()

    async def rows(self) -> list[Widget]:
        found = schedules.work_left(self.site, Search(words=self._words), self.start + PER_PAGE + 1)
        return [
            Tap(_label(summary, left), partial(self.flow, self._begin, summary), "row")
            for summary, left in found[self.start :]
        ]

    def on_input_submitted(self, event: Input.Submitted) -> None:
        self.flow(self._look_up, event.value)

    async def _keys(self) -> None:
        if (typed := await self.ask("search", _SEARCH, {}, optional=True)) is not None:
            self.query_one(Input).value = str(typed)
            await self._look_up(str(typed))

    async def _look_up(self, text: str) -> None:
        if looks_like_tag(text):
            self.query_one(Input).value = ""
            await self._begin(summary_of(records.find(self.site, text)), scanned=True)
        else:
            self._words = text
            await self.turn(0)

    async def _begin(self, summary: Summary, scanned: bool = False) -> None:
        if run := await start_planned(self, summary, scanned):
            self.give(run)


def _label(summary: Summary, left: int) -> str:
    where = ", ".join(filter(None, [summary.project, summary.location]))
    return f"{summary.mark}: {left} left\n{summary.what}\n{where}"
