"""Statements that carry their source."""

from dataclasses import dataclass
from typing import Any

# What is stored or sent as JSON.
Json = dict[str, Any]
# Fields of a description by name, each as its reader in model/fields.py gives it. They stay a
# mapping because they are merged, compared and asked for by name.
Values = dict[str, Any]

BASES = ("sheet", "reading", "practice")
# The basis of what a supervisor typed from a pack. No product file can claim it.
PACK = "pack"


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


def notes_from_json(content: list[Json]) -> tuple[Note, ...]:
    return tuple(Note(**note) for note in content)
