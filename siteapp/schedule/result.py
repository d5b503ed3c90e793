"""What was made of a schedule file."""

from dataclasses import dataclass, field

from siteapp.model.notes import Values

LARGEST_FILE = 20_000_000
MOST_ROWS = 50_000
MOST_ON_A_ROW = 10_000
LARGEST_UNPACKED = 120_000_000
MOST_COLUMNS = 200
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


@dataclass(frozen=True, slots=True)
class Row:
    number: int
    # Canonical values, which Description.read accepts as they are.
    fields: Values


@dataclass(slots=True)
class Reading:
    columns: list[Column] = field(default_factory=list)
    # The rows that were read without a problem.
    rows: list[Row] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    # How the file was understood: its encoding, its decimal mark, the rows that were passed over.
    notes: list[str] = field(default_factory=list)

    def header_of(self, name: str) -> str:
        return next((column.header for column in self.columns if column.field == name), name)
