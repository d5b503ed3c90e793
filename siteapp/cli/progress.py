"""How far a long command is, on one line of standard error."""

import shutil
import sys
import time

from siteapp.services.progress import Progress, silent

_SECONDS_BETWEEN = 0.1


class _Line:
    def __init__(self) -> None:
        self._stage, self._at, self._width = "", 0.0, 0

    def __call__(self, stage: str, done: int, total: int) -> None:
        now = time.monotonic()
        if total and done >= total:
            self.show("")
        elif stage != self._stage or now - self._at >= _SECONDS_BETWEEN:
            self._stage, self._at = stage, now
            self.show(f"{stage}: {done} of {total}" if total else stage)

    def show(self, words: str) -> None:
        # A line that wraps cannot be written over.
        words = words[: shutil.get_terminal_size().columns - 1]
        if words or self._width:
            print(f"\r{words:<{self._width}}\r", end="", file=sys.stderr, flush=True)
        self._width = len(words)


def terminal_progress() -> Progress:
    """A progress line, shown only if standard error is a terminal, and wiped after each stage."""
    return _Line() if sys.stderr.isatty() else silent


def wipe(progress: Progress) -> None:
    """Clears the progress line. Work may end within a stage, and the next output needs a clean
    line."""
    if isinstance(progress, _Line):
        progress.show("")
