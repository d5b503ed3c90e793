"""Sections that run on over as many pages as they need."""

from collections.abc import Iterable
from dataclasses import dataclass

from siteapp.reports.pdf.flow import Row

# Each row with its distance from the top of the page's body.
Page = list[tuple[float, Row]]

_GAP = 4
_ROWS_WITH_HEADING = 2


@dataclass(frozen=True, slots=True)
class Part:
    """Rows under a heading, which is repeated on each page that they reach."""

    heading: Row | None
    rows: list[Row]
    # Whether to begin a new page rather than part it, if one page can hold it.
    whole: bool = False


def paginate(parts: Iterable[Part], room: float) -> list[Page]:
    pages: list[Page] = [[]]
    y = 0.0

    def put(*rows: Row) -> None:
        nonlocal y
        for row in rows:
            pages[-1].append((y, row))
            y += row.height

    for part in parts:
        heading = [part.heading] if part.heading else []
        above = sum(row.height for row in heading)
        rows = [piece for row in part.rows for piece in _pieces(row, room - above)]
        opening = above + sum(row.height for row in rows[:_ROWS_WITH_HEADING])
        if part.whole and (whole := above + sum(row.height for row in rows)) <= room:
            opening = whole
        for place, row in enumerate(rows):
            full = y > 0 and y + (row.height if place else opening) > room
            if full:
                pages.append([])
                y = 0
            put(*(heading if full or not place else ()), row)
        y += _GAP if rows else 0
    return pages


def _pieces(row: Row, room: float) -> list[Row]:
    """A row that is taller than a page, parted between its lines."""
    pieces = []
    while row.height > room:
        cut = max(shape.y for shape in row.shapes if shape.y < room - 1) + 1
        pieces.append(Row(cut, [shape for shape in row.shapes if shape.y < cut]))
        rest = [shape._replace(y=shape.y - cut) for shape in row.shapes if shape.y >= cut]
        row = Row(row.height - cut, rest)
    return [*pieces, row]
