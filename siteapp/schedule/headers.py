"""Finding the header among the titles, and joining one that takes several rows."""

import re

from siteapp.model.errors import InputError
from siteapp.model.names import either
from siteapp.model.text import printable, quoted
from siteapp.schedule.files.sheet import TOP, Line, Number, Sheet
from siteapp.schedule.result import NEEDED
from siteapp.schedule.vocabulary import read_header, unit_named

_ENOUGH = 5


def likeness(line: Line) -> int:
    """How much a row looks like a header. A needed column counts double."""
    named = {read_header(cell).field for cell in line.cells[:400] if cell and isinstance(cell, str)}
    return len(named - {None}) + len(named.intersection(NEEDED))


def is_header(line: Line) -> bool:
    return likeness(line) >= _ENOUGH


def find_header(lines: list[Line]) -> int | None:
    """The index of the header among the lines, or None.

    It is the first line with every needed column, or else the one most like a header. A title block
    above it may name a few columns too.
    """
    top = lines[:TOP]
    for at, line in enumerate(top):
        if {read_header(str(cell)).field for cell in line.cells}.issuperset(NEEDED):
            return at
    best = max(range(len(top)), key=lambda at: likeness(top[at]), default=None)
    return best if best is not None and likeness(top[best]) >= _ENOUGH - 1 else None


def no_header(lines: list[Line]) -> InputError:
    if not lines:
        return InputError("The file is empty.")
    for line in lines[:TOP]:
        if is_header(Line(0, list(re.split("[,;\t|]", str(line.cells[0]))))):
            return InputError(
                f"Row {line.number} has all its headers in one cell. "
                "Split them with Data, Text to Columns, and save the file again."
            )
    return InputError(
        f"No header was found in the first {TOP} rows: a row that names the columns "
        f"{either(NEEDED, 'and')}, in a CSV file with commas, semicolons, tabs or pipes between "
        f"them. The file starts with {quoted(lines[0])}. The template shows the form."
    )


def join_header(sheet: Sheet, at: int) -> tuple[list[str], int]:
    """Each column's header, and the place of the first line under it."""
    headers = [printable(str(cell)) for cell in sheet.lines[at].cells]
    needed = [i for i, header in enumerate(headers) if read_header(header).field in NEEDED]
    end = at + 1
    for line in sheet.lines[at + 1 : at + 3]:
        if not _continues(line, headers, needed):
            break
        headers = _joined(headers, line)
        end += 1
    return headers, end


def _continues(line: Line, headers: list[str], needed: list[int]) -> bool:
    """Whether this is a row of units, or of names such as "x" and "y" under "Spacing"."""
    filled = {i: str(cell) for i, cell in enumerate(line.cells) if cell}
    if any(isinstance(cell, Number) for cell in line.cells):
        return False
    if any(text[0].isdigit() for text in filled.values()):
        return False
    if not all(_is_label(filled[i]) for i in needed if i in filled):
        return False
    if any(unit_named(text) for text in filled.values()):
        return True
    joined = _joined(headers, line)
    return any(read_header(joined[i]).field for i in filled if unit_named(filled[i]) is None)


def _is_label(text: str) -> bool:
    return unit_named(text) is not None or read_header(text).field is not None


def _joined(headers: list[str], line: Line) -> list[str]:
    joined = []
    group = ""
    for index in range(max(len(headers), len(line.cells))):
        above = headers[index] if index < len(headers) else ""
        below = printable(str(line.at(index)))
        unit = unit_named(below)
        # A name over several columns is written in the first of them only.
        group = above or (group if below and unit is None else "")
        if unit:
            joined.append(f"{above} [{unit}]".strip())
        elif not below or unit == "":
            joined.append(above)
        else:
            joined.append(f"{group} {below}".strip())
    return joined
