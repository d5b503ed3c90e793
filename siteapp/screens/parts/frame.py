"""What every screen shares: its bar, the way back, and paging by key."""

import time
from typing import ClassVar, TypeVar, cast

from textual.binding import Binding, BindingType
from textual.containers import Horizontal
from textual.screen import Screen

from siteapp.screens.parts.shell import Shell
from siteapp.screens.parts.widgets import Scroller, Tap, Words
from siteapp.services.site import Site

Result = TypeVar("Result")
_BOUNCE_SECONDS = 0.35


class Frame(Screen[Result | None]):
    """The base of every screen. It closes with a result, which is None if the user goes back."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape", "back", show=False),
        Binding("pageup", "page(-1)", show=False),
        Binding("pagedown", "page(1)", show=False),
    ]

    @property
    def shell(self) -> Shell:
        return cast(Shell, self.app)

    @property
    def site(self) -> Site:
        return self.shell.site

    def bar(self, title: str, *more: Tap) -> Horizontal:
        back = Tap("Back", self.action_back, id="back")
        return Horizontal(back, Words(title, "title"), *more, classes="bar")

    def is_a_bounce(self, drawn_at: float) -> bool:
        """A glove that bounces must not also answer what its tap has only just brought up."""
        return not self.app.is_headless and time.monotonic() - drawn_at <= _BOUNCE_SECONDS

    def action_back(self) -> None:
        self.give(None)

    def give(self, result: Result | None) -> None:
        if self.app.screen is self:
            self.dismiss(result)

    def action_page(self, direction: int) -> None:
        for scroller in self.query(Scroller):
            scroller.page(direction)
