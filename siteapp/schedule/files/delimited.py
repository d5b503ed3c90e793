"""CSV, with whichever encoding and separator it was saved in."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from siteapp.model.errors import InputError
from siteapp.model.text import decode
from siteapp.schedule.choices import Headings
from siteapp.schedule.files.formats import refuse_other_text
from siteapp.schedule.files.sheet import (
    TOO_MANY_ROWS,
    TOP,
    Cell,
    Line,
    Sheet,
    Tick,
    too_long,
    trimmed,
)
from siteapp.schedule.headers import likeness
from siteapp.schedule.result import LONGEST_CELL

_SEPARATORS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "pipes"}
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t ]*\n', re.IGNORECASE)
# A spreadsheet may write out every one of its 1,048,576 rows, however empty.
_MOST_LINE_ENDS = 1_100_000
_LONGEST_LINE = 100_000
# What Ø and the umlauts of Mac and DOS files look like in Windows-1252.
_OTHER_CODE_PAGE = re.compile("¯ ?[0-9]|[A-Za-z][ŸŠ„”][a-z]|†[a-z]")


def read_delimited(raw: bytes, tick: Tick, headings: Headings) -> Sheet:
    text, encoding = _text(raw)
    if text.count("\n") > _MOST_LINE_ENDS:
        raise InputError(TOO_MANY_ROWS)
    # Excel hides a sep= line, so it has no row number.
    if declared := _DECLARED.match(text):
        text = text[declared.end() :]
    candidates = [declared[1]] if declared and declared[1] != '"' else []
    start = text[: 4 * _LONGEST_LINE]
    separator = max([*candidates, *_SEPARATORS], key=lambda one: _fit(start, one, headings))
    sheet = Sheet(separator=separator, ends_mid_line=not text.endswith("\n"))
    sheet.notes.append(f"CSV in {encoding}, separated by {_SEPARATORS.get(separator, separator)}.")
    total = text.count("\n") + 1
    for line in _lines(text, separator, strict=True):
        sheet.add(line)
        if len(sheet.lines) % 2000 == 0:
            tick(line.number / total)
    return sheet


def _text(raw: bytes) -> tuple[str, str]:
    try:
        text = decode(raw)
    except InputError as error:
        raise InputError(f"The file cannot be read as text: {error}") from None
    refuse_other_text(text)
    if raw.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return text, "UTF-32"
    if raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) or b"\0" in raw[:2]:
        return text, "UTF-16"
    with suppress(UnicodeDecodeError):
        raw.decode()
        return text, "UTF-8"
    if odd := _OTHER_CODE_PAGE.search(text):
        line = text.count("\n", 0, odd.start()) + 1
        raise InputError(f"Line {line} seems to be in a Mac or DOS encoding. Save it as CSV UTF-8.")
    return text, "Windows-1252"


def _fit(start: str, separator: str, headings: Headings) -> tuple[int, int]:
    """A score for a separator: how like a header it makes the best of the first rows, and then how
    many cells it gives them."""
    best = cells = 0
    with suppress(InputError):
        for line in islice(_lines(start, separator, strict=False), TOP):
            best, cells = max(best, likeness(line, headings)), cells + len(line.cells)
    return best, cells


def _lines(text: str, separator: str, strict: bool) -> Iterator[Line]:
    number = 0
    records = csv.reader(_bounded(text), delimiter=separator, skipinitialspace=True, strict=strict)
    try:
        for number, record in enumerate(records, 1):
            joined = "".join(record)
            if not joined:
                continue
            if len(joined) > LONGEST_CELL and max(map(len, record)) > LONGEST_CELL:
                raise too_long(f"Row {number}")
            if "\n" in joined and any(_holds_rows(c, separator, len(record)) for c in record):
                raise _stray_quote(number)
            plain = joined.isascii() and "=" not in joined and "'" not in joined
            cells: list[Cell] = list(map(str.strip if plain else _unwrapped, record))
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield Line(number, cells, len(record))
    except csv.Error:
        raise _stray_quote(number + 1) from None


def _bounded(text: str) -> Iterator[str]:
    for number, line in enumerate(io.StringIO(text), 1):
        if len(line) > _LONGEST_LINE:
            raise InputError(
                f"Line {number} is longer than {_LONGEST_LINE:,} characters. "
                "Shorten its cells, or delete the spare columns."
            )
        yield line


def _holds_rows(cell: str, separator: str, width: int) -> bool:
    """Whether a cell seems to hold whole rows, swallowed between two stray quotation marks."""
    return "\n" in cell and cell.count(separator) >= max(width - 1, 3)


def _stray_quote(row: int) -> InputError:
    return InputError(
        f'Row {row} has a quotation mark (") that is not closed at the end of its cell. '
        "Remove it, or save the file again from the spreadsheet."
    )


def _unwrapped(cell: str) -> str:
    """The cell without the ="007" or '-12 wrapping by which exports protect a value."""
    text = trimmed(cell)
    if text.startswith('="') and text.endswith('"'):
        return text[2:-1].strip()
    return text[1:] if text.startswith("'") and text.count("'") == 1 else text
