"""How long work says how far it is, and is told to stop."""

from collections.abc import Callable
from dataclasses import dataclass

from siteapp.model.errors import CancelledError

# Given the stage, how much of it is done, and how much there is. It may raise, to stop the work.
Progress = Callable[[str, int, int], None]


def silent(_stage: str, _done: int, _total: int) -> None:
    pass


@dataclass(slots=True)
class Watch:
    """A Progress that one thread writes and another reads, or cancels."""

    words: str = "Starting"
    share: float = 0
    cancelled: bool = False

    def __call__(self, stage: str, done: int, total: int) -> None:
        if self.cancelled:
            raise CancelledError("Cancelled. Nothing was stored or written.")
        self.words = f"{stage}: {done} of {total}" if total else stage
        self.share = min(1, done / total) if total else 0
