"""The wall clock, watched against one that nobody can set."""

import sys
import time
from collections.abc import Callable
from datetime import UTC, datetime, timedelta

# Smaller corrections add up until they pass this, and are then recorded together.
TOLERANCE = timedelta(seconds=5)


def _wall() -> datetime:
    return datetime.now(UTC)


def _steady() -> float:
    """Monotonic seconds that count on while the device sleeps, so that waking is not a jump."""
    if sys.platform == "linux":
        return time.clock_gettime(time.CLOCK_BOOTTIME)
    if sys.platform == "darwin":
        return time.clock_gettime(time.CLOCK_MONOTONIC)
    return time.monotonic()


class Clock:
    """A steady clock, which follows a jump of the wall clock only once that has been accepted."""

    def __init__(
        self, wall: Callable[[], datetime] = _wall, steady: Callable[[], float] = _steady
    ) -> None:
        self._wall, self._steady = wall, steady
        self._origin = wall() - timedelta(seconds=steady())

    def now(self) -> datetime:
        return self._origin + timedelta(seconds=self._steady())

    def jump(self) -> timedelta | None:
        difference = self._wall() - self.now()
        return difference if abs(difference) > TOLERANCE else None

    def accept(self, jump: timedelta) -> None:
        self._origin += jump
