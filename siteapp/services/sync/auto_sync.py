"""Automatic sync whenever the office is in reach, in a thread that nothing has to wait for."""

import random
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass

from siteapp.model.errors import CancelledError, SiteError, UnreachableError
from siteapp.services.progress import Progress, silent
from siteapp.services.site import Site
from siteapp.services.sync import sync_client
from siteapp.services.sync.exchange import BATCH_EVENTS
from siteapp.services.sync.sync_client import Synced

FIRST_SECONDS, EVERY_SECONDS, LONGEST_SECONDS = 3.0, 60.0, 300.0
# Events stored in one transaction, and the pause between two. A step that is being saved waits for
# one such transaction at most.
_AT_A_TIME, _BREATH_SECONDS = 40, 0.01
_LEAVING_SECONDS = 0.2


@dataclass(frozen=True, slots=True)
class Outcome:
    words: str
    ok: bool


class AutoSync:
    """Every sync of a program goes through its one AutoSync, so two never run at once."""

    def __init__(self, site: Site) -> None:
        self._site = site
        self.last: Outcome | None = None
        # A warning or an error that the user has to read. It stays until a front clears it. An
        # office that is merely out of reach does not set it.
        self.attention = ""
        # How many automatic attempts have ended, so that a front knows when to read the log again.
        self.rounds = 0
        self._failures = 0
        self._turn = threading.Lock()
        self._stopped, self._asked = threading.Event(), threading.Event()
        # A daemon: ending in mid-sync is no worse than a cut line.
        self._thread = threading.Thread(target=self._keep_on, name="sync", daemon=True)

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        self._stopped.set()
        if self._thread.is_alive():
            self._thread.join(_LEAVING_SECONDS)

    @property
    def pause(self) -> float:
        return float(min(LONGEST_SECONDS, EVERY_SECONDS * 2 ** min(self._failures, 10)))

    def _keep_on(self) -> None:
        seconds = FIRST_SECONDS
        while not self._stopped.wait(seconds):
            self.attempt()
            # Tablets that come into reach together do not go on calling together.
            seconds = self.pause * random.uniform(0.85, 1.15)

    def attempt(self) -> None:
        """Tries one sync, and never raises. It does nothing without an office, or during
        another."""
        if not self._turn.acquire(blocking=False):
            return
        try:
            if sync_client.standing(self._site).url:
                result = self._sync(None, None, self._breathe, self._give_way, _AT_A_TIME)
                self.attention = " ".join(result.warnings) or self.attention
        except (CancelledError, UnreachableError):
            pass
        except Exception as error:  # A dead thread would end automatic sync unnoticed.
            known = isinstance(error, SiteError)
            self.attention = str(error) if known else f"Sync failed: {error!r}."
        finally:
            self.rounds += 1
            self._turn.release()

    def _give_way(self) -> None:
        if self._stopped.is_set() or self._asked.is_set():
            raise CancelledError

    def _breathe(self, _stage: str, _done: int, _total: int) -> None:
        time.sleep(_BREATH_SECONDS)  # A lock is not fair: this lets a waiting writer in.
        self._give_way()

    def now(
        self, url: str | None = None, token: str | None = None, progress: Progress = silent
    ) -> Synced:
        """Syncs at a user's request. An automatic sync that is under way gives way to it."""
        shown = ("Calling the office", 0, 0)

        def show(stage: str, done: int, total: int) -> None:
            nonlocal shown
            shown = (stage, done, total)
            progress(*shown)

        def waiting() -> None:
            progress(*shown)

        self._asked.set()
        try:
            while not self._turn.acquire(timeout=0.1):
                waiting()
        finally:
            self._asked.clear()
        try:
            return self._sync(url, token, show, waiting, BATCH_EVENTS)
        finally:
            self._turn.release()

    def _sync(
        self,
        url: str | None,
        token: str | None,
        progress: Progress,
        waiting: Callable[[], None],
        at_a_time: int,
    ) -> Synced:
        try:
            result = sync_client.sync(self._site, url, token, progress, waiting, at_a_time)
        except CancelledError:
            raise
        except SiteError as error:
            self.last, self._failures = Outcome(str(error), False), self._failures + 1
            raise
        if self.last == Outcome(self.attention, False):
            self.attention = ""  # That has been put right.
        self.last, self._failures = Outcome(result.words, True), 0
        return result
