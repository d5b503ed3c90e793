"""One sheet of a workbook, read straight from its XML. workbook.py says why not by openpyxl."""

import re
from functools import lru_cache

from siteapp.model.text import printable
from siteapp.schedule.files.archive import Attributes, local
from siteapp.schedule.files.sheet import (
    NOT_CALCULATED,
    Cell,
    Line,
    Merge,
    Sheet,
    Unreadable,
    too_long,
    too_wide,
    trimmed,
)
from siteapp.schedule.files.styles import MADE_A_DATE, Style, is_on
from siteapp.schedule.result import LONGEST_CELL, MOST_COLUMNS

_STRUCK = "it is struck through. Delete what no longer holds, or remove the line through it."
_RANGE = re.compile(r"([A-Z]{1,3})([0-9]{1,7}):([A-Z]{1,3})([0-9]{1,7})")
_ESCAPE = re.compile(r"_x(00[0-9A-Fa-f]{2})_")
_PLAIN = Style()


@lru_cache(maxsize=1024)
def _index(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError(letters)
    return sum((ord(c) - 64) * 26**place for place, c in enumerate(reversed(letters))) - 1


class Texts:
    """Collects the workbook's shared strings, each of which may come in several runs."""

    def __init__(self) -> None:
        self.strings: list[Cell] = []
        self._text = ""
        self._listening = self._phonetic = self._struck = False

    def start(self, tag: str, attributes: Attributes) -> None:
        tag = local(tag)
        if tag == "t":
            self._listening = not self._phonetic
        elif tag == "rPh":
            self._phonetic = True
        elif tag == "strike" and is_on(attributes.get("val", "1")):
            self._struck = True

    def text(self, text: str) -> None:
        if self._listening:
            self._text += text
            if len(self._text) > LONGEST_CELL:
                raise too_long("The workbook")

    def end(self, tag: str) -> None:
        self._listening = False
        if local(tag) == "si":
            self.strings.append(self._take())

    def _take(self) -> Cell:
        text, struck = self._text, self._struck
        self._text, self._struck, self._phonetic = "", False, False
        if "_x" in text:
            text = _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)
        text = trimmed(text)
        return Unreadable(text, _STRUCK) if struck and text else text


class Comments(Texts):
    """Collects the comments on a sheet's cells, by row."""

    def __init__(self) -> None:
        super().__init__()
        self.by_row: dict[int, list[str]] = {}
        self._row = 0

    def start(self, tag: str, attributes: Attributes) -> None:
        if local(tag) == "comment":
            self._row = int(re.sub("[A-Z]", "", attributes["ref"]))
        super().start(tag, attributes)

    def end(self, tag: str) -> None:
        self._listening = False
        if local(tag) == "comment" and (text := printable(str(self._take()))):
            self.by_row.setdefault(self._row, []).append(text)


class Cells(Texts):
    """Collects a sheet. Its declared size is not used, as it is often wrong."""

    def __init__(self, strings: list[Cell], styles: dict[str, Style], calculated: bool) -> None:
        """`calculated` is whether the workbook was last saved by a program that calculates."""
        super().__init__()
        self._calculated = calculated
        self.sheet = Sheet()
        self.strings = strings
        self._styles = styles
        self._known: dict[tuple[str, str, str], Cell] = {}
        self._row = 0
        self._column = -1
        self._cells: list[Cell] = []
        self._cell: Attributes = {}
        self._hidden = self._formula = self._valued = False

    def start(self, tag: str, attributes: Attributes) -> None:
        tag = local(tag)
        if tag == "c":
            self._cell = attributes
            self._formula = self._valued = False
            place = attributes.get("r")
            self._column = _index(place.rstrip("0123456789")) if place else self._column + 1
        elif tag == "v":
            # An inline string may have a value as well, before or after it. The string counts.
            self._listening, self._valued = not self._text, True
        elif tag == "is":
            self._text = ""
        elif tag == "f":
            self._formula = True
        elif tag == "row":
            self._row = int(attributes.get("r", self._row + 1))
            self._column = -1
            self._hidden = is_on(attributes.get("hidden"))
        elif tag == "mergeCell" and (ends := _RANGE.fullmatch(attributes.get("ref", ""))):
            merge = Merge(int(ends[2]), _index(ends[1]), int(ends[4]), _index(ends[3]))
            self.sheet.merges.append(merge)
        elif tag == "col" and is_on(attributes.get("hidden")):
            last = min(int(attributes["max"]), MOST_COLUMNS)
            self.sheet.hidden_columns.update(range(max(int(attributes["min"]) - 1, 0), last))
        else:
            super().start(tag, attributes)

    def end(self, tag: str) -> None:
        self._listening = False
        tag = local(tag)
        if tag == "c":
            if (self._text or self._formula) and (cell := self._value()):
                if self._column >= MOST_COLUMNS:
                    raise too_wide(self._row)
                if self._column < len(self._cells):
                    raise ValueError("cells out of order")
                self._cells += [""] * (self._column - len(self._cells))
                self._cells.append(cell)
        elif tag == "row" and self._cells:
            self.sheet.add(Line(self._row, self._cells))
            self._cells = []
            if self._hidden:
                self.sheet.hidden_rows.add(self._row)

    def _value(self) -> Cell:
        kind, style = self._cell.get("t", "n"), self._cell.get("s", "0")
        text = self._take()
        if not isinstance(text, str):
            return text
        if not text:
            saved = kind == "str" and self._valued
            return NOT_CALCULATED if self._formula and not saved else ""
        # A program that cannot calculate saves 0 as the result of every formula.
        if self._formula and not self._calculated and text in ("0", "0.0"):
            return NOT_CALCULATED
        key = (kind, style, text)
        if (cell := self._known.get(key)) is None:
            cell = self._known[key] = self._convert(kind, self._styles.get(style, _PLAIN), text)
        return cell

    def _convert(self, kind: str, style: Style, text: str) -> Cell:
        cell: Cell = text
        if kind == "s":
            cell = self.strings[int(text)]
        elif kind == "n":
            cell = style.number(text)
        elif kind == "b":
            cell = "true" if is_on(text) else "false"
        elif kind == "d":
            cell = Unreadable("a date", MADE_A_DATE)
        elif kind == "e":
            cell = Unreadable(text, f"its formula gives the error {text[:20]}. Mend the formula.")
        return Unreadable(str(cell), _STRUCK) if style.struck and cell else cell
