"""Page layout: rows of wrapped text under headings.

It is our own because a record must fit on one page. Rows are measured before anything is drawn, so
that the type can shrink and what still does not fit can be counted. fpdf2's `table()` breaks pages
as it draws, and is several times slower: see docs/measured.md.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from siteapp.reports.pdf.paper import BLACK, LIGHT, WHITE, Box, Paper, Shape, Text
from siteapp.reports.pdf.typeface import POINT, Typeface

_CUT = "… [cut short]"


class Cell(NamedTuple):
    x: float
    width: float
    text: str
    bold: bool = False
    ink: int = BLACK
    right: bool = False


@dataclass(slots=True)
class Row:
    height: float
    shapes: list[Shape]
    # Rows that are marked to keep are the last to be left off.
    keep: bool = False
    entries: int = 1
    cut: bool = False
    # The title of a bookmark that leads here.
    bookmark: str = ""


@dataclass(frozen=True, slots=True)
class Setter:
    """Sets rows in one size of type. Every height is in proportion to that size."""

    typeface: Typeface
    size: float
    # A longer cell is cut short. None where a row may run on over pages.
    most_lines: int | None = 8

    @property
    def em(self) -> float:
        return self.size * POINT

    def row(self, *cells: Cell, rule: float = 0, keep: bool = False, entries: int = 1) -> Row:
        """Cells side by side, over a hairline that is `rule` long."""
        em, most = self.em, 1
        row = Row(0, [], keep, entries)
        for cell in cells:
            lines = self.typeface.wrap(cell.text, cell.width, self.size, cell.bold)
            if self.most_lines and len(lines) > self.most_lines:
                lines, row.cut = (*lines[: self.most_lines - 1], _CUT), True
            most = max(most, len(lines))
            for number, line in enumerate(lines):
                x, y = cell.x, em * (1.06 + 1.2 * number)
                if cell.right:
                    x += cell.width - self.typeface.width(line, self.size, cell.bold)
                row.shapes.append(Text(x, y, line, self.size, cell.bold, cell.ink))
        row.height = em * (1.2 * most + 0.25)
        if rule:
            row.shapes.append(Box(0, row.height - 0.04, rule, 0.08, LIGHT))
        return row

    def heading(self, width: float, *cells: Cell, alarm: bool = False) -> Row:
        """A heading row: bold over a rule, or with `alarm` white on black."""
        ink = WHITE if alarm else BLACK
        row = self.row(*(cell._replace(bold=True, ink=ink) for cell in cells))
        band = Box(0, 0, width, row.height) if alarm else Box(0, row.height - 0.1, width, 0.3)
        return Row(row.height + 0.2 * self.em, [band, *row.shapes])


@dataclass(slots=True)
class Section:
    name: str
    width: float
    heading: Row
    rows: list[Row]
    # The white space below it.
    after: float
    framed: bool = False
    left_off: int = 0
    notice: list[Row] = field(default_factory=list)

    @property
    def printed(self) -> list[Row]:
        return [self.heading, *self.rows, *self.notice]

    @property
    def height(self) -> float:
        return sum([row.height for row in self.printed]) + self.after

    def shorten(self, notice: Callable[["Section"], Row]) -> None:
        """Leave off one row, and say so."""
        spare = [place for place, row in enumerate(self.rows) if not row.keep]
        self.left_off += self.rows.pop(spare[-1] if spare else -1).entries
        self.notice = [notice(self)]


@dataclass(slots=True)
class Column:
    x: float
    sections: list[Section]

    @property
    def height(self) -> float:
        return sum(section.height for section in self.sections)


# Columns side by side. A page is bands, one below another.
Band = Sequence[Column]


def height(bands: Iterable[Band]) -> float:
    return sum(max(column.height for column in band) for band in bands)


def shorten(
    bands: Sequence[Band],
    room: float,
    order: Iterable[tuple[str, int]],
    notice: Callable[[Section], Row],
) -> None:
    """Leaves rows off until the bands fit into `room` mm.

    `order` gives the sections to shorten in turn, each with the number of rows that must stay. A
    row goes only from the taller column of a band, since any other would free no room.
    """
    homes = {s.name: (s, c, band) for band in bands for c in band for s in c.sections}
    turns = [(*homes[name], least) for name, least in order if name in homes]
    while height(bands) > room:
        for section, column, band, least in turns:
            if len(section.rows) > least and column.height >= height([band]):
                section.shorten(notice)
                break
        else:
            raise ValueError("The headings alone do not fit.")


def draw(paper: Paper, bands: Iterable[Band], x: float, y: float) -> None:
    for band in bands:
        for column in band:
            below = y
            for section in column.sections:
                top = below
                for row in section.printed:
                    paper.draw(row.shapes, x + column.x, below)
                    below += row.height
                if section.framed:
                    paper.draw([Box(x + column.x, top, section.width, below - top + 0.3, line=0.5)])
                below += section.after
        y += height([band])
