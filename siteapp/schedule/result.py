"""What was made of a schedule file."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple
from zlib import crc32

from siteapp.model.notes import Json, Values
from siteapp.model.text import printable

LARGEST_FILE = 20_000_000
MOST_ROWS = 50_000
MOST_ON_A_ROW = 10_000
LARGEST_UNPACKED = 120_000_000
MOST_COLUMNS = 200
MOST_SHEETS = 200
# Titles, bands and footnotes of one sheet that have to be compared with all its rows.
MOST_NOTES = 200
LONGEST_CELL = 10_000
NEEDED = ("mark", "product", "element", "embedment")
# Starts a note that someone should read before importing. Such notes come first.
CHECK = "Check: "


@dataclass(frozen=True, slots=True)
class Column:
    header: str
    # None for a column that is ignored.
    field: str | None
    # Anything that was done to its values, such as "cm, converted to mm".
    how: str = ""


@dataclass(frozen=True, slots=True)
class Problem:
    # The row as the spreadsheet numbers it. None for a problem of the whole file.
    row: int | None
    column: str | None
    message: str
    # The sheet's name, where several are read.
    sheet: str = ""
    # The name of a mortar that the catalogue lacks, for which a pack card can be added.
    mortar: str | None = None
    # The text that raised it, if someone may say that the text is harmless.
    remark: str | None = None
    # The rows that it keeps out, where it is a problem of a column or of a note.
    blocks: tuple[int, ...] = ()

    @property
    def keeps_out(self) -> tuple[int, ...]:
        return self.blocks or (self.row or 0,)

    @property
    def place(self) -> str:
        """Where it is, as in "Level 2, row 7, Qty"."""
        row = f"{'row' if self.sheet else 'Row'} {self.row}" if self.row else ""
        return ", ".join(filter(None, [self.sheet, row, self.column]))

    def to_json(self) -> Json:
        more = {name: getattr(self, name) for name in ("sheet", "mortar", "remark")}
        always = {"row": self.row, "column": self.column, "message": self.message}
        return always | {name: value for name, value in more.items() if value}


def whole_sheet(name: str) -> str:
    """The text of the entry that stands for a sheet that was not read."""
    return f"The sheet {printable(name)}"


class Row(NamedTuple):
    number: int
    # Canonical values, which Description.read accepts as they are.
    fields: Values
    sheet: str = ""


class Entry(NamedTuple):
    """A row that is meant as a fixing, as it stands in the file, whether it is sound or not."""

    sheet: str
    # 0 stands for a whole sheet that was not read.
    number: int
    mark: str
    cells: Sequence[object]
    # Which of the cells is the mark.
    mark_at: int | None = None

    @property
    def name(self) -> str:
        return printable(self.mark)[:80]

    @property
    def text(self) -> str:
        """Its cells other than the mark, on one line. One that is cut ends in a check sum, so that
        a change in the rest still shows."""
        cells = (cell for at, cell in enumerate(self.cells) if cell and at != self.mark_at)
        text = printable(" · ".join(map(str, cells)))
        return text if len(text) <= 300 else f"{text[:288]}… ({crc32(text.encode()):08x})"


@dataclass(slots=True)
class Reading:
    columns: list[Column] = field(default_factory=list)
    # The rows that were read without a problem.
    rows: list[Row] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    # How the file was understood: its encoding, its decimal mark, the rows that were passed over.
    notes: list[str] = field(default_factory=list)
    entries: list[Entry] = field(default_factory=list)
    # A workbook's sheets that have something in them, each with whether it was read.
    sheets: dict[str, bool] = field(default_factory=dict)

    def header_of(self, name: str) -> str:
        return next((column.header for column in self.columns if column.field == name), name)
