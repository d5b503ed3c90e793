"""Which anchors someone is looking for."""

from dataclasses import dataclass
from datetime import datetime


@dataclass(frozen=True, slots=True)
class Search:
    project: str | None = None
    status: str | None = None
    batch: str | None = None
    # Each must be a word of the mark, project, location, product, size, installer or batch, or
    # failing that begin one. "B14/3" is one anchor, and the beginning of an id finds that id.
    words: str = ""
    # "work" or "torque": what the installer still has to do.
    due: str | None = None
    cured_after: datetime | None = None
    # "mark", "newest" or "cure"
    order: str = "mark"
    mark: str | None = None
    location: str | None = None
    # A key of FLAGS in workflows/records/flags.py.
    flag: str | None = None
