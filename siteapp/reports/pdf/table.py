"""Tables and paragraphs that take the whole width of a handover pack's page."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from siteapp.reports.pdf.flow import Cell, Row, Setter
from siteapp.reports.pdf.pages import Part

WIDTH = 184
_GUTTER = 2


@dataclass(frozen=True, slots=True)
class Table:
    setter: Setter
    # Each column's title and width. A title that begins with ">" is set to the right.
    columns: Sequence[tuple[str, float]]

    def row(self, *texts: object, bold: bool = False, rule: bool = True) -> Row:
        return self.setter.row(*self._cells(texts, bold), rule=WIDTH if rule else 0)

    def part(self, rows: Iterable[Row]) -> Part:
        titles = self._cells([title.removeprefix(">") for title, _ in self.columns], True)
        return Part(self.setter.heading(WIDTH, *titles), list(rows))

    def _cells(self, texts: Sequence[object], bold: bool) -> list[Cell]:
        cells: list[Cell] = []
        x = 0.0
        for (title, width), text in zip(self.columns, texts, strict=True):
            right = title.startswith(">")
            # Words that follow a figure would otherwise read as its unit.
            inset = _GUTTER if cells and cells[-1].right and not right else 0
            room = (width - _GUTTER if x + width < WIDTH else width) - inset
            cells.append(
                Cell(x + inset, room, "" if text is None else str(text), bold, right=right)
            )
            x += width
        return cells


def paragraph(setter: Setter, text: str, size: float | None = None, bold: bool = False) -> Part:
    setter = replace(setter, size=size or setter.size)
    return Part(None, [setter.row(Cell(0, WIDTH, text, bold))])
