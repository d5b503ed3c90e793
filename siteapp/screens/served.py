"""The app as a browser shows it: it tells its page where it is, and ends with its server."""

import os
import queue
import threading
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from textual import events
from textual.drivers.web_driver import WebDriver
from textual.message import Message
from textual.widgets import Input

from siteapp.model.batches import SEPARATOR, SHOWN_SEPARATOR
from siteapp.model.errors import SiteError
from siteapp.model.text import printable
from siteapp.screens.app import SiteApp
from siteapp.screens.install.run import RunScreen
from siteapp.screens.parts.alarm import Alarm
from siteapp.services.site import Site
from siteapp.services.work import runs

_GRACE_SECONDS, _QUIET_SECONDS = 3, 0.1


@dataclass
class Typed(Message):
    """A whole value, from the page's own box and the device's keyboard."""

    text: str


class PipeReader:
    """Standard input, with an empty piece after each quiet moment.

    Those let the driver see that it is to stop, and that an Esc was a key and not the start of a
    sequence. Textual's reader for Windows blocks instead, so this one is used on every system.
    """

    def __init__(self) -> None:
        self._pieces: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()

    def close(self) -> None:
        self._pieces.put(None)

    def _read(self) -> None:
        with suppress(OSError):
            while piece := os.read(0, 4096):
                self._pieces.put(piece)
        self.close()

    def __iter__(self) -> Iterator[bytes]:
        threading.Thread(target=self._read, daemon=True).start()
        while True:
            try:
                piece = self._pieces.get(timeout=_QUIET_SECONDS)
            except queue.Empty:
                piece = b""
            if piece is None:
                return
            yield piece


class PageDriver(WebDriver):
    def __init__(self, *given: Any, **options: Any) -> None:
        super().__init__(*given, **options)
        self._input_reader = PipeReader()  # type: ignore[assignment]

    def run_input_thread(self) -> None:
        """Reads input, and ends the app once the input ends, as it does however the server stops.
        Textual's own driver would run on."""
        try:
            super().run_input_thread()
        finally:
            if not self.exit_event.is_set():
                last_resort = threading.Timer(_GRACE_SECONDS, os._exit, [1])
                last_resort.daemon = True
                last_resort.start()
                self._app.call_later(self._app.exit, return_code=1)

    def process_message(self, message: Message) -> None:
        # An escape sequence, sent in pieces, could state a size beyond the server's bounds.
        if not isinstance(message, events.Resize):
            super().process_message(message)

    def on_meta(self, packet_type: str, payload: dict[str, object]) -> None:
        if packet_type == "text":
            self.send_message(Typed(str(payload["text"])))
        else:
            super().on_meta(packet_type, payload)


class ServedApp(SiteApp):
    def __init__(self, site: Site, run: str | None = None, theme: str | None = None) -> None:
        super().__init__(site, PageDriver)
        self._first_run = run
        self._told: object = None
        self.first_theme = theme or self.first_theme

    async def open_screens(self) -> None:
        # As one update, so that neither the first screen nor its state reaches the page between.
        with self.batch_update():
            await super().open_screens()
            # An unknown run leaves the first screen, which also reports a log that fails.
            with suppress(SiteError):
                if self._first_run:
                    await self._resume(self._first_run)
        self._first_run = None

    async def _resume(self, run: str) -> None:
        self.alarm = self.alarm or Alarm(self, self.site)
        for unfinished in runs.unfinished(self.site):
            self.alarm.watch(unfinished)
        await self.push_screen(RunScreen(runs.load(self.site, run)))

    def post_display_hook(self) -> None:
        """Tells the page what it needs to come back to this run, and to count down while cut
        off."""
        if self._first_run or not self.screen_stack or not isinstance(self._driver, PageDriver):
            return
        screen = next((s for s in self.screen_stack[::-1] if isinstance(s, RunScreen)), None)
        step = getattr(screen, "step", None)
        times = {"left": step.deadline, "ringsIn": step.rings_at} if step else {}
        state = {
            "run": screen.run_id if screen else "",
            "theme": self.theme,
            "typing": isinstance(self.focused, Input),
        }
        if self._told != (state, times):
            self._told, now = (state, times), self.site.clock.now()
            seconds = {name: (at - now).total_seconds() for name, at in times.items() if at}
            self._driver.write_meta({"type": "state", **state, **seconds})

    def on_typed(self, typed: Typed) -> None:
        if isinstance(box := self.focused, Input):
            box.value = printable(typed.text.replace(SEPARATOR, SHOWN_SEPARATOR))[: box.max_length]
            box.post_message(Input.Submitted(box, box.value))

    def on_app_blur(self, event: events.AppBlur) -> None:
        """Ignores a blur. The web driver begins blurred, which would unfocus the first answer."""
        event.prevent_default()
