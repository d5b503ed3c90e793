"""The free text on a fixing's own row: kept if it is harmless, and a problem if it may not be."""

import re
from dataclasses import dataclass

from siteapp.model.fields import LONGEST_REMARKS
from siteapp.model.names import either
from siteapp.model.notes import Values
from siteapp.model.text import printable, quoted
from siteapp.schedule.choices import Harmless
from siteapp.schedule.files.sheet import NOT_CALCULATED, Cell, Line, Unreadable
from siteapp.schedule.result import Problem
from siteapp.schedule.texts.claims import Claim, Reach, claim_on, claims_of, topics
from siteapp.schedule.vocabulary import blanks, sounds_like, unit_named

_NO_WORDS = re.compile(r"\W?[0-9][\W\d]*")
_LONGEST = {"remarks": LONGEST_REMARKS, "drawing": 120, "revision": 40}
# Columns that hold one of a few usual values. Any other value is a problem, whatever it says.
_EXPECTING = {
    "status": claim_on("whether the line still stands"),
    "base": claim_on("the base material"),
    "basis": claim_on("the loads", "loaded"),
    "way": claim_on("the direction"),
    "drill": claim_on("the drilling"),
}


@dataclass(frozen=True, slots=True)
class TextColumn:
    index: int
    header: str
    # The field that keeps its text, if any does.
    field: str | None
    reach: Reach = Reach.ROW
    # Whether its text makes sense only with the header, as in "Finish: galvanised".
    labelled: bool = False


def keep(row: Values, name: str, text: str) -> None:
    """Adds a text to one of the row's text fields, cut to the field's length."""
    if name in row:
        text = row[name] if text in row[name] else f"{row[name]}; {text}"
    row[name] = text if len(text) <= _LONGEST[name] else f"{text[: _LONGEST[name] - 1]}…"


def doubt(text: str, bearing: list[str], harmless: Harmless, row: int) -> str:
    """The message for a text that bears on a fixing."""
    return (
        f"{quoted(text)} may bear on {either(bearing, 'and')}. Put what it means in the columns, "
        f'or say that it is harmless (--harmless "{harmless.name_of(row)}").'
    )


class RowTexts:
    def __init__(
        self, columns: list[TextColumn], comments: dict[int, list[str]], harmless: Harmless
    ) -> None:
        self._comments, self._harmless = comments, harmless
        # Each column, with what has been made of its cells so far.
        self._columns: list[tuple[TextColumn, dict[Cell, tuple[str, tuple[Claim, ...]]]]] = [
            (column, {"": ("", ())}) for column in columns
        ]

    def read(self, line: Line, row: Values) -> list[Problem]:
        """Puts the line's harmless text into `row`, and gives a problem for any other."""
        problems: list[Problem] = []
        for column, known in self._columns:
            cell = line.at(column.index)
            if (made := known.get(cell)) is None:
                made = known[cell] = _read(column, cell)
            text, claims = made
            if claims and (bearing := topics(claims, row)):
                problems += self._doubted(line, column.header, text, bearing, row)
            elif cell is NOT_CALCULATED and column.field and column.reach == Reach.ROW:
                problems.append(Problem(line.number, column.header, NOT_CALCULATED.why))
            if text and column.field:
                keep(row, column.field, text)
        for text in self._comments.get(line.number, ()):
            if bearing := topics(claims_of(text, Reach.ROW), row):
                problems += self._doubted(line, "a comment", text, bearing, row)
        return problems

    def _doubted(
        self, line: Line, header: str, text: str, bearing: list[str], row: Values
    ) -> list[Problem]:
        if self._harmless(text, line.number):
            keep(row, "remarks", text)
            return []
        message = doubt(text, bearing, self._harmless, line.number)
        return [Problem(line.number, header, message, remark=text)]


def _read(column: TextColumn, cell: Cell) -> tuple[str, tuple[Claim, ...]]:
    """A cell's text as it would be kept, and its claims."""
    # Text that is struck through no longer holds, and a date or an error says nothing.
    if isinstance(cell, Unreadable):
        return "", ()
    text = str(cell)
    if not column.field and column.reach == Reach.NAME and _NO_WORDS.fullmatch(text):
        return "", ()
    text = " ".join(text.split()) if text.isprintable() else printable(text)
    claims = claims_of(str(cell), column.reach)
    # As a remark, "entfällt" may mean that the line is dropped.
    if text.lower() in blanks() and (column.labelled or column.reach < Reach.ROW or not claims):
        return "", ()
    if column.field == "revision" and sounds_like("void_revision", text):
        claims += (_EXPECTING["status"],)
    if not column.labelled:
        return text, claims
    header = column.header
    if column.reach == Reach.ROW and not sounds_like("negative", text):
        if sounds_like("affirmative", text):
            claims += claims_of(header, Reach.ROW)
        elif sounds_like("heads_unit", header) and unit_named(text) not in (None, "", "mm", "kN"):
            claims += (claim_on("the units"),)
        for kind, claim in _EXPECTING.items():
            if sounds_like(f"heads_{kind}", header) and not sounds_like(f"usual_{kind}", text):
                claims += (claim,)
    return f"{header}: {text}", claims
