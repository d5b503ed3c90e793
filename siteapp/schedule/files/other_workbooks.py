"""Workbooks in the old Excel format (.xls) and in OpenDocument (.ods), read by python-calamine.

The library gives values and little else, so the notes say what cannot be seen.
"""

import io
from collections.abc import Iterator
from contextlib import contextmanager

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from siteapp.model.errors import InputError
from siteapp.schedule.files.archive import DAMAGED, Archive, Attributes, local
from siteapp.schedule.files.formats import SAVE_AS
from siteapp.schedule.files.sheet import (
    FAILED,
    NOT_CALCULATED,
    TOO_MANY_ROWS,
    TOP,
    Cell,
    Line,
    Merge,
    Sheet,
    Tick,
    Unreadable,
    too_long,
    too_many_sheets,
    too_wide,
    trimmed,
)
from siteapp.schedule.files.styles import MADE_A_DATE, Style
from siteapp.schedule.files.xls_formulas import failed_cells
from siteapp.schedule.result import CHECK, LONGEST_CELL, MOST_COLUMNS, MOST_SHEETS

_UNSEEN = (
    "In an .{} file, text that is struck through, hidden rows, comments, units in a number format "
    "and formulas that are out of date cannot be seen. If it has any, save it as .xlsx."
)
_PLAIN = Style()
# The library fills the whole rectangle that a sheet's cells span.
_MOST_CELLS = 12_000_000


class _Outline:
    """What the library does not tell of an .ods file: its size, merged cells and failed formulas.

    A few bytes can repeat a cell a million times, so this is read before the library unpacks them.
    """

    def __init__(self) -> None:
        self.merges: dict[str, list[Merge]] = {}
        self.failed: dict[str, dict[tuple[int, int], Cell]] = {}
        self._name = ""
        self._row = self._next_row = self._column = self._width = self._spanned = self._size = 0

    def start(self, tag: str, attributes: Attributes) -> None:
        tag = local(tag)
        if tag not in ("table", "table-row", "table-cell", "covered-table-cell", "s"):
            return
        own = {local(key): value for key, value in attributes.items()}
        if tag == "s":
            if int(own.get("c", 1)) > LONGEST_CELL:
                raise too_long("The workbook")
        elif tag == "table":
            self._name, self._next_row, self._width = own.get("name", ""), 1, 0
            self._spanned += self._size
            self._size = 0
        elif tag == "table-row":
            self._row, self._column = self._next_row, 0
            self._next_row += max(1, int(own.get("number-rows-repeated", 1)))
        else:
            self._cell(own)

    def _cell(self, own: Attributes) -> None:
        row, column = self._row, self._column
        self._column += max(1, int(own.get("number-columns-repeated", 1)))
        if not any(key == "formula" or "value" in key for key in own):
            return
        if self._column > MOST_COLUMNS:
            raise too_wide(row)
        self._width = max(self._width, self._column)
        self._size = self._width * self._next_row
        if self._spanned + self._size > _MOST_CELLS:
            raise InputError(TOO_MANY_ROWS)
        down, across = (int(own.get(f"number-{way}-spanned", 1)) for way in ("rows", "columns"))
        if down * across > 1:
            merge = Merge(row, column, row + down - 1, column + across - 1)
            self.merges.setdefault(self._name, []).append(merge)
        kind = own.get("value-type")
        if kind == "error" or ("formula" in own and kind != "string" and len(_values(own)) == 0):
            failed = FAILED if kind == "error" else NOT_CALCULATED
            self.failed.setdefault(self._name, {})[row, column] = failed


def _values(attributes: Attributes) -> list[str]:
    return [value for key, value in attributes.items() if key.endswith("value")]


class OtherWorkbook:
    def __init__(self, raw: bytes, archive: Archive | None, tick: Tick) -> None:
        """`archive` is the unpacked file if it is an .ods, and None for an .xls."""
        self.kind, self._tick, self._outline = "ODS" if archive else "XLS", tick, _Outline()
        self.notes = [CHECK + _UNSEEN.format(self.kind.lower())]
        try:
            for _ in archive.parse("content.xml", self._outline.start) if archive else ():
                tick(0)
        except InputError as error:
            raise InputError(str(error).replace("The workbook", "The .ods workbook")) from None
        with self._explained():
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(raw))
            sheets = [s for s in self._book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
            if not archive:
                names = self._book.sheet_names
                self._outline.failed = dict(zip(names, failed_cells(raw), strict=True))
        if len(sheets) > MOST_SHEETS:
            raise too_many_sheets()
        self.names = [sheet.name for sheet in sheets]
        self.hidden = {s.name for s in sheets if s.visible != SheetVisibleEnum.Visible}

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except BaseException as error:
            # The library reports some damage as a panic, which is no Exception.
            if not isinstance(error, Exception) and type(error).__name__ != "PanicException":
                raise
            if "password" in str(error).lower():
                why = "The workbook is encrypted. Save a copy without its password."
            else:
                why = f"The file cannot be read as a workbook in .{self.kind.lower()}. {SAVE_AS}"
            raise InputError(why) from None

    def top(self, name: str) -> list[Line]:
        return self._read(name, TOP + 1).lines

    def whole(self, name: str) -> Sheet:
        return self._read(name, None)

    def _read(self, name: str, most: int | None) -> Sheet:
        with self._explained():
            source: CalamineSheet = self._book.get_sheet_by_name(name)
            rows = source.to_python(skip_empty_area=False, nrows=most and 10 * most)
            ranges = source.merged_cell_ranges or []
        sheet = Sheet(merges=self._outline.merges.get(name, []))
        sheet.merges += [Merge(a[0] + 1, a[1], b[0] + 1, b[1]) for a, b in ranges]
        failed: dict[int, dict[int, Cell]] = {}
        for (row, column), cell in self._outline.failed.get(name, {}).items():
            failed.setdefault(row, {})[column] = cell
        # The library leaves out the last rows if all their cells look empty.
        rows += [[]] * (0 if most else max(failed, default=0) - len(rows))
        known: dict[tuple[type, object], Cell] = {}
        for number, values in enumerate(rows, 1):
            if number % 2000 == 1:
                self._tick(0 if most else number / len(rows))
            cells = []
            for value in values:
                if (one := known.get(key := (type(value), value))) is None:
                    one = known[key] = _cell(value)
                cells.append(one)
            for column, cell in failed.get(number, {}).items():
                cells += [""] * (column + 1 - len(cells))
                cells[column] = cell
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                sheet.add(Line(number, cells))
            if len(sheet.lines) == most:
                break
        return sheet


def _cell(value: object) -> Cell:
    if isinstance(value, str):
        if len(value) > LONGEST_CELL:
            raise too_long("The workbook")
        return trimmed(value)
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, int | float):
        return _PLAIN.number(repr(value))
    if value is None:
        raise InputError(DAMAGED)
    return Unreadable("a date", MADE_A_DATE)
