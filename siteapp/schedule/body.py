"""Telling the fixings under a header from totals, notes and the header again."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache

from siteapp.catalog.catalog import Catalog
from siteapp.model.description import LOADS
from siteapp.model.errors import InputError
from siteapp.model.fields import FIELDS
from siteapp.model.numbers import Quantity
from siteapp.schedule.callouts import read_call_out, read_product
from siteapp.schedule.choices import Headings
from siteapp.schedule.files.archive import DAMAGED
from siteapp.schedule.files.sheet import TOO_MANY_ROWS, Line, Sheet, Unreadable
from siteapp.schedule.headers import Header, is_header
from siteapp.schedule.result import MOST_ROWS, NEEDED, Problem
from siteapp.schedule.vocabulary import Meaning, blanks, dittos, pattern, sounds_like, unit_named

_MARK = re.compile(r"(?:[^\s:]{0,12}|[A-Z]{1,3} )[0-9]+[A-Za-z]?|[A-Z]{1,2}")
_FIGURE = re.compile(r"[-+−]? ?[0-9][0-9.,' ]{0,7} ?[A-Za-z%]{0,3}")
_SHARED = Unreadable(
    "merged", "it is merged with other cells, so it may hold for each or for all. Unmerge them."
)
_NOTHING_ABOVE = Unreadable("ditto", "it is a ditto mark under nothing. Write the value out.")
_MOST_MERGED = 5_000_000


@dataclass(slots=True)
class Body:
    fixings: list[Line] = field(default_factory=list)
    # Those of the fixings that name both a product and an element.
    sure: list[Line] = field(default_factory=list)
    totals: list[Line] = field(default_factory=list)
    remarks: list[Line] = field(default_factory=list)
    repeats: list[Line] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)


def sort_lines(
    lines: list[Line], header: Header, meanings: list[Meaning], catalog: Catalog, headings: Headings
) -> Body:
    """Sorts the lines into fixings, totals, remarks and repeats of the header.

    A doubtful line is taken for a fixing: it then shows as a problem, and is not silently lost.
    """
    named = [(index, one.field) for index, one in enumerate(meanings) if one.field]
    needed = [i for i, name in named if name in NEEDED]
    marks = [i for i, name in named if name == "mark"]
    numeric = [i for i, name in named if isinstance(FIELDS[name].reader, Quantity)]
    readers: dict[str, Callable[[str], object]] = {
        "product": lambda text: read_product(text, catalog),
        # A bare number tells nothing: a footnote or a total may have one.
        "element": lambda text: not text.isdecimal() and read_call_out(text, "", catalog),
    }
    telling = [(i, name) for i, name in named if name in readers]

    @cache
    def reads(name: str, text: str) -> bool:
        with suppress(InputError):
            return bool(text and readers[name](text))
        return False

    body, changed = Body(), None
    for line in lines:
        if told := {name for i, name in telling if reads(name, str(line.at(i))[:100])}:
            body.fixings.append(line)
            if len(told) == len(readers):
                body.sure.append(line)
        elif any(line.cells == known.cells for known in header.lines):
            body.repeats.append(line)
        elif is_header(line, headings) or any(_is_a_unit(str(line.at(i))) for i in numeric):
            changed = changed or line.number
        elif _is_signed(line):
            body.remarks.append(line)
        elif _fills(line, needed if len(needed) >= len(NEEDED) else range(len(line.cells))):
            body.fixings.append(line)
        elif any(isinstance(c, str) and c and sounds_like("total", c[:80]) for c in line.cells):
            body.totals.append(line)
        elif (
            any(_MARK.fullmatch(str(line.at(i))) for i in marks)
            or any(_FIGURE.fullmatch(str(line.at(i))) for i in numeric)
            or sum(isinstance(line.at(i), Unreadable) for i in needed) > 1
        ):
            body.fixings.append(line)
        else:
            body.remarks.append(line)
        if len(body.fixings) > MOST_ROWS:
            raise InputError(TOO_MANY_ROWS)
    if changed:
        message = "the headers or units change here. Give the whole table one header."
        below = tuple(line.number for line in body.fixings if line.number > changed)
        body.problems.append(Problem(changed, None, message, blocks=below))
    return body


def fill_dittos(fixings: list[Line]) -> list[int]:
    """Puts the cell above in the place of each ditto mark, and gives the rows that had any."""
    marks, changed = dittos(), []
    for above, line in zip([Line(0, []), *fixings], fixings, strict=False):
        if not marks.isdisjoint(line.cells):
            changed.append(line.number)
            for index, cell in enumerate(line.cells):
                if cell in marks:
                    line.cells[index] = above.at(index) or _NOTHING_ABOVE
    return changed


def _is_signed(line: Line) -> bool:
    """Whether it starts as a title block does, with a label such as "Checked by:"."""
    return bool(pattern("label").match(str(next(filter(None, line.cells), ""))))


def _is_a_unit(text: str) -> bool:
    """The sign for inches is left out, since here it is a ditto mark."""
    return bool(unit_named(text)) and text not in dittos()


def _fills(line: Line, needed: Iterable[int]) -> bool:
    """Whether every needed column has something, other than in a footer like "Drawn by:"."""
    filled = [text for i in needed if (text := str(line.at(i))) and text.lower() not in blanks()]
    return len(filled) >= len(NEEDED) and not filled[0].endswith(":")


def spread_merged(sheet: Sheet, fixings: list[Line], fields: dict[int, str]) -> list[int]:
    """Copies each merged cell's value into the rows that it spans, and gives their numbers.

    A merge whose meaning is unclear, such as one load over several rows, becomes Unreadable.
    `fields` has each column's field, which is empty for a column of free text.
    """
    by_number = {line.number: line for line in sheet.lines}
    numbers = [line.number for line in fixings]
    changed: set[int] = set()
    work = 0
    for merge in sheet.merges:
        cell = by_number[merge.top].at(merge.left) if merge.top in by_number else ""
        lines = fixings[bisect_left(numbers, merge.top) : bisect_right(numbers, merge.bottom)]
        columns = [index for index in fields if merge.left <= index <= merge.right]
        columns = [index for index in columns if fields[index]] or columns[:1]
        # Only ranges that overlap, which no spreadsheet writes, can add up to so many.
        work += len(lines) * (len(columns) + 1)
        if work > _MOST_MERGED:
            raise InputError(DAMAGED)
        if not cell or not columns or not lines:
            continue
        amount = fields[columns[0]] in ("count", *LOADS)
        unclear = len(columns) > 1 or (amount and len(lines) > 1) or lines[0].number != merge.top
        if unclear and fields[columns[0]]:
            cell = _SHARED
        for line in lines:
            line.cells += [""] * (columns[-1] + 1 - len(line.cells))
            for index in columns:
                line.cells[index] = cell
        if cell is not _SHARED:
            changed.update(line.number for line in lines[1:])
    return sorted(changed)
