"""Which anchors someone is looking for."""

from dataclasses import dataclass
from datetime import datetime


@dataclass(frozen=True, slots=True)
class Search:
    project: str | None = None
    status: str | None = None
    batch: str | None = None
    # Each word must occur in the id, mark, project, location, product, size, installer or batch.
    words: str = ""
    # "work" or "torque": what the installer still has to do.
    due: str | None = None
    cured_after: datetime | None = None
    # "mark", "newest" or "cure"
    order: str = "mark"
