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
from siteapp.screens.ask import AskScreen
from siteapp.screens.page import Page
from siteapp.screens.paging import PER_PAGE, ListScreen
from siteapp.screens.run import RunScreen
from siteapp.screens.widgets import Scroller, Tap
from siteapp.services import records, runs, schedules
from siteapp.workflows.asks import Ask
from siteapp.workflows.card import Card, card_of
from siteapp.workflows.run.opening import MOST_IN_A_RUN
from siteapp.workflows.run.state import Run

_SEARCH = Field("Search", read_text)
_USUAL_COUNTS = (1, 2, 3, 4, 6, 8, 10, 20)


async def start_planned(page: Page[Any], card: Card, scanned: bool = False) -> Run | None:
    """A scanned anchor is the first of the run."""
    site = page.site
    if card.status != "planned":
        raise RefusedError(f"{card.label} is not waiting to be set. {card.headline}.")
    if not await page.installer():
        return None
    left = records.count(site, Search(card.project, "planned", mark=card.mark))
    options = [(number, str(number)) for number in _USUAL_COUNTS if number < left]
    options += [(left, f"All {left}")] if left <= MOST_IN_A_RUN else []
    facts = [card.label if scanned else card.mark, card.location, card.what, card.steel]
    hint = "\n".join(filter(None, [", ".join(filter(None, facts)), card.as_designed, card.concern]))
    field = replace(FIELDS["count"], label="How many now?")
    count = await page.visit(AskScreen(Ask("count", field, "number", tuple(options), hint=hint)))
    if not count:
        return None
    stated = Description.read({"project": card.project, "mark": card.mark, "count": count})
    return await page.save(lambda: runs.start(site, stated, first=card.id if scanned else None))


async def install_planned(page: Page[Any], card: Card) -> None:
    if run := await start_planned(page, card, scanned=True):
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
            Tap(_label(card, left), partial(self.flow, self._begin, card), "row")
            for card, left in found[self.start :]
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
            await self._begin(card_of(records.find(self.site, text)), scanned=True)
        else:
            self._words = text
            await self.turn(0)

    async def _begin(self, card: Card, scanned: bool = False) -> None:
        if run := await start_planned(self, card, scanned):
            self.give(run)


def _label(card: Card, left: int) -> str:
    where = ", ".join(filter(None, [card.project, card.location]))
    return f"{card.mark}: {left} left\n{card.what}\n{where}"
