"""The cells of a file, whichever kind it was, before any has a meaning."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from siteapp.model.errors import InputError
from siteapp.schedule.result import LONGEST_CELL, MOST_COLUMNS, MOST_ROWS, MOST_SHEETS

# The header is looked for in so many filled rows.
TOP = 60
# Filled rows of every kind: titles, notes and totals come on top of the fixings.
MOST_LINES = MOST_ROWS + MOST_ROWS // 5
TOO_MANY_ROWS = f"The file has more than {MOST_ROWS:,} rows. Split it into smaller schedules."

# A callback that is given the share of its work, from 0 to 1, that a reader has done.
Tick = Callable[[float], None]


class Number(NamedTuple):
    """A workbook's number, whose decimal mark is in no doubt."""

    value: float
    shown: str
    # From the cell's format, as in 0.0 "cm".
    unit: str = ""

    def __str__(self) -> str:
        return self.shown


@dataclass(frozen=True, slots=True)
class Unreadable:
    """A cell that is a problem if its column is read."""

    shown: str
    why: str

    def __str__(self) -> str:
        return self.shown


Cell = str | Number | Unreadable
FAILED = Unreadable("an error", "its formula gives an error. Mend the formula.")
NOT_CALCULATED = Unreadable(
    "=…",
    "its formula has no saved result. Open the workbook and save it, so that it is calculated.",
)


@dataclass(slots=True)
class Line:
    number: int
    # The row's cells, without the empty ones at the end.
    cells: list[Cell]
    # How many cells a text file spelled out, empty ones too.
    width: int = 0

    def at(self, index: int) -> Cell:
        return self.cells[index] if index < len(self.cells) else ""

    def __str__(self) -> str:
        return " ".join(str(cell) for cell in self.cells if cell)


@dataclass(frozen=True, slots=True)
class Merge:
    """Rows as the spreadsheet numbers them, and columns from 0. The ends are included."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass(slots=True)
class Sheet:
    # Only the rows that have something in them.
    lines: list[Line] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    merges: list[Merge] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    # The comments on each row's cells.
    comments: dict[int, list[str]] = field(default_factory=dict)
    # Empty for a workbook.
    separator: str = ""
    ends_mid_line: bool = False

    def add(self, line: Line) -> None:
        if len(line.cells) > MOST_COLUMNS:
            raise too_wide(line.number)
        if len(self.lines) >= MOST_LINES:
            raise InputError(TOO_MANY_ROWS)
        self.lines.append(line)


def too_wide(row: int) -> InputError:
    return InputError(f"Row {row} has more than {MOST_COLUMNS} columns. Delete the spare ones.")


def too_many_sheets() -> InputError:
    return InputError(
        f"The workbook has more than {MOST_SHEETS} sheets. Save the schedule's alone."
    )


def too_long(where: str) -> InputError:
    return InputError(f"{where} has a cell of more than {LONGEST_CELL:,} characters. Shorten it.")


def letters(index: int) -> str:
    """A column as the spreadsheet names it: 0 is A."""
    return (letters(index // 26 - 1) if index >= 26 else "") + chr(65 + index % 26)


_INVISIBLE = re.compile("[\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff\xad]")


def trimmed(text: str) -> str:
    return (text if text.isascii() else _INVISIBLE.sub("", text)).strip()
