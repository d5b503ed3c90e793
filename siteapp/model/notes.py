"""Statements that carry their source."""

from dataclasses import dataclass
from typing import Any

Json = dict[str, Any]

BASES = ("sheet", "reading", "practice")


@dataclass(frozen=True, slots=True)
class Citation:
    """Where a figure or an instruction comes from, and how firmly."""

    source: str
    basis: str

    def __str__(self) -> str:
        return f"{self.source} ({self.basis})"


PRACTICE = Citation("General practice; the pack's instructions prevail", "practice")


@dataclass(frozen=True, slots=True)
class Note:
    """A refusal, a warning or a deviation. The message says what would make it right."""

    code: str
    message: str
    source: str

    def to_json(self) -> Json:
        return {"code": self.code, "message": self.message, "source": self.source}
