"""The terminal app: its themes, its first screen, and the bell."""

import gc
from typing import ClassVar

from textual.binding import Binding, BindingType
from textual.driver import Driver
from textual.events import ScreenResume
from textual.theme import Theme

from siteapp.model.errors import SiteError
from siteapp.screens.home import HomeScreen
from siteapp.screens.parts.shell import Shell
from siteapp.services.site import Site

_FIRST_FRAME_SECONDS = 0.05


def _theme(name: str, ink: str, paper: str, danger: str) -> Theme:
    return Theme(
        name,
        primary=ink,
        foreground=ink,
        background=paper,
        surface=paper,
        panel=paper,
        accent="#ffd800",
        error=danger,
        dark=paper == "#000000",
    )


class SiteApp(Shell):
    TITLE = "siteapp"
    CSS_PATH = "app.tcss"
    ENABLE_COMMAND_PALETTE = False
    ALLOW_SELECT = False
    HORIZONTAL_BREAKPOINTS = [(0, "-narrow"), (70, "-wide")]  # noqa: RUF012
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("down,right", "focus_next", show=False),
        Binding("up,left", "focus_previous", show=False),
    ]

    def __init__(self, site: Site, driver: type[Driver] | None = None) -> None:
        super().__init__(site, driver)
        self.first_theme = site.settings.theme
        self.animation_level = "none"

    def on_load(self) -> None:
        self.register_theme(_theme("sun", "#000000", "#ffffff", "#a40000"))
        self.register_theme(_theme("night", "#ffffff", "#000000", "#ff9c9c"))
        self.theme = self.first_theme

    async def on_mount(self) -> None:
        await self.open_screens()
        self.set_interval(1, self.tick)

    def on_ready(self) -> None:
        # A frame reaches the terminal through a thread, which opening the log would hold up.
        self.set_timer(_FIRST_FRAME_SECONDS, self._first_frame_is_out)

    def _first_frame_is_out(self) -> None:
        gc.enable()
        self.drawn = True
        self.screen.post_message(ScreenResume())

    async def open_screens(self) -> None:
        await self.push_screen(HomeScreen())

    def on_unmount(self) -> None:
        if self.sync:
            self.sync.stop()

    def tick(self) -> None:
        if self.alarm:
            try:
                self.alarm.check()
            except SiteError:
                return  # The screen in front reads the same log, and says what is wrong.
        while self.site.notices:
            self.notify(self.site.notices.pop(0), severity="warning", timeout=10, markup=False)
