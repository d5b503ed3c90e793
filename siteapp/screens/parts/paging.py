"""A long list, a page at a time: a screen of thousands of buttons would take seconds to draw."""

from abc import abstractmethod
from functools import partial
from typing import TypeVar

from textual.widget import Widget

from siteapp.model.errors import SiteError
from siteapp.screens.parts.page import Page
from siteapp.screens.parts.widgets import Scroller, Tap, Taps, Words

Result = TypeVar("Result")
PER_PAGE = 20


class ListScreen(Page[Result]):
    start = 0
    empty = "Nothing matches."

    @abstractmethod
    async def rows(self) -> list[Widget]:
        """The list's rows from `start` on. More than PER_PAGE means that there is another page."""

    def above(self) -> list[Widget]:
        return []

    def on_mount(self) -> None:
        self.flow(self.turn, 0)

    async def turn(self, start: int) -> None:
        self.start = start
        await self.draw(keep_place=False)
        self.query_one(Scroller).body.scroll_home(animate=False)

    async def draw(self, keep_place: bool = True) -> None:
        scroller = self.query_one(Scroller)
        try:
            rows = await self.rows()
        except SiteError as error:
            await scroller.show(Words(str(error), "problem"))
            return
        if self.start and not rows:
            await self.turn(0)
            return
        turns = {"Previous page": -PER_PAGE} if self.start else {}
        turns |= {"Next page": PER_PAGE} if rows[PER_PAGE:] else {}
        taps = [Tap(k, partial(self.flow, self.turn, self.start + by)) for k, by in turns.items()]
        listed = Taps(*rows[:PER_PAGE]) if rows else Words(self.empty)
        # The focus keeps its place, so that someone on a keyboard goes on from where they were.
        before = list(scroller.body.query(Tap))
        place = before.index(self.focused) if self.focused in before else None
        await scroller.show(*self.above(), listed, Taps(*taps))
        if place is not None and (after := list(scroller.body.query(Tap))):
            after[min(place, len(after) - 1) if keep_place else 0].focus()
