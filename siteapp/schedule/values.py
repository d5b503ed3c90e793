"""The cells of one column as canonical values."""

import re
from dataclasses import dataclass

from siteapp.catalog.catalog import Catalog
from siteapp.model.errors import InputError
from siteapp.model.fields import FIELDS
from siteapp.model.numbers import Quantity
from siteapp.model.text import quoted
from siteapp.schedule.callouts import UnknownMortarError, read_call_out, read_product
from siteapp.schedule.clues.materials import read_class
from siteapp.schedule.columns import Source
from siteapp.schedule.figures import Figures
from siteapp.schedule.files.sheet import Cell, Unreadable
from siteapp.schedule.files.styles import MADE_A_DATE
from siteapp.schedule.result import MOST_ON_A_ROW
from siteapp.schedule.vocabulary import blanks, translated

_ERROR = re.compile(
    r"#{3,}|#(N/A|NV)|#(REF|BEZUG|VALUE|WERT|DIV/0|NAME|NUM|ZAHL|NULL|SPILL|ÜBERLAUF)[!?]|Err:\d+"
)
_MONTH = "(jan|feb|mar|mär|mrz|apr|may|mai|jun|jul|aug|sep|oct|okt|nov|dec|dez)"
# What a spreadsheet writes to CSV once it has taken 8.8 or 1-2 for a date.
_DATE = re.compile(
    rf"\d\d?(\. ?|-){_MONTH}([-. ]+\d+)?|{_MONTH}[- ]\d\d"
    r"|\d\d?([./])\d\d?\5(19|20)\d\d|(19|20)\d\d-\d\d-\d\d( 00:00:00)?",
    re.IGNORECASE,
)
# A number format turns 8.8 into 8.80, and 50 into 50.00.
_PADDED = re.compile(r"(\d+)(?:[.,]0+|([.,]\d)0+)")


@dataclass(frozen=True, slots=True)
class Wrong:
    message: str
    mortar: str | None = None


class CellReader:
    """Reads one column's cells: a value, None for an empty cell, or Wrong for a bad one.

    A schedule repeats itself, so each answer is cached.
    """

    def __init__(self, source: Source, catalog: Catalog, mark: str | None) -> None:
        self.source = source
        self._catalog = catalog
        self.known: dict[Cell, object] = {"": None}
        reader = FIELDS[source.field].reader
        self.figures = (
            Figures(reader, source.meaning.unit, mark) if isinstance(reader, Quantity) else None
        )

    def __call__(self, cell: Cell) -> object:
        if cell not in self.known:
            try:
                self.known[cell] = self._read(cell)
            except UnknownMortarError as error:
                self.known[cell] = Wrong(str(error), error.mortar)
            except InputError as error:
                self.known[cell] = Wrong(str(error).removeprefix(f"{self.source.field}: "))
        return self.known[cell]

    def _read(self, cell: Cell) -> object:
        name = self.source.field
        if isinstance(cell, Unreadable):
            raise InputError(cell.why)
        text = str(cell)
        if text.lower() in blanks():
            return None
        if _ERROR.fullmatch(text):
            raise InputError(f"{quoted(text)} is a spreadsheet's error, not a value. Mend it.")
        if name != "location" and _DATE.fullmatch(text):
            raise InputError(f"{quoted(text)}: {MADE_A_DATE}")
        if name in ("mark", "location"):
            return FIELDS[name].reader(text)
        if self.figures:
            number = self.figures(cell)
            if name == "count" and number > MOST_ON_A_ROW:
                raise InputError(f"a row takes at most {MOST_ON_A_ROW:,} anchors. Split it.")
            if name == "shear_y" and self.source.meaning.kind == "undirected":
                return -abs(number)
            return number
        if padded := _PADDED.fullmatch(text):
            text = padded[1] + (padded[2] or "")
        if FIELDS[name].options:
            text = text.removesuffix(".") or text
        if name == "product":
            return read_product(text, self._catalog)
        if name == "element":
            return read_call_out(text, self.source.header, self._catalog)
        if name == "concrete":
            return read_class(text, self.source.header)
        return FIELDS[name].reader(translated(name, text))
