"""Long work: it runs in a thread, behind a page that shows how far it is and can stop it."""

import asyncio
from collections.abc import Callable
from typing import Any, TypeVar

from textual.app import ComposeResult

from siteapp.model.errors import CancelledError, StorageError
from siteapp.screens.parts.charts import bar
from siteapp.screens.parts.page import Page
from siteapp.screens.parts.widgets import Scroller, Tap, Words
from siteapp.services.progress import Progress, Watch

Result = TypeVar("Result")


class WorkingScreen(Page[None]):
    def __init__(self, title: str, watch: Watch, stoppable: bool) -> None:
        super().__init__()
        self._heading, self._watch, self._stoppable = title, watch, stoppable

    def compose(self) -> ComposeResult:
        yield Words(self._heading, "heading")
        yield Scroller(Words("\nPlease wait.", id="progress"))
        if self._stoppable:
            yield Tap("Cancel", self.action_back, id="cancel")

    def on_mount(self) -> None:
        if self._stoppable:
            self.set_interval(0.2, self._draw)

    def _draw(self) -> None:
        watch = self._watch
        words = "Stopping…" if watch.cancelled else watch.words
        for shown in self.query("#progress").results(Words):
            shown.say(f"\n{words}\n\n{bar(watch.share, self.size.width - 2)}")

    def action_back(self) -> None:
        """Asks the work to stop, if it can. The page stays until the work has let go of the log."""
        self._watch.cancelled = self._stoppable


async def work(
    page: Page[Any], title: str, task: Callable[[Progress], Result], stoppable: bool = True
) -> Result | None:
    """Runs `task` behind a progress page, and gives its result: None if it was cancelled, or could
    not be saved. Other errors are raised to the caller."""
    while True:
        try:
            return await _watched(page, title, task, stoppable)
        except CancelledError as error:
            page.report(str(error))
            return None
        except StorageError as error:
            text = f"{error}\nPut that right, then try again."
            if not await page.choose("NOT SAVED", {True: "Try again"}, text):
                return None


async def _watched(
    page: Page[Any], title: str, task: Callable[[Progress], Result], stoppable: bool
) -> Result:
    watch = Watch()
    await page.app.push_screen(screen := WorkingScreen(title, watch, stoppable))
    try:
        return await asyncio.to_thread(task, watch)
    finally:
        # If the app is closing, the thread must not keep the process alive.
        watch.cancelled = True
        if page.app.is_running and screen in page.app.screen_stack:
            screen.give(None)
