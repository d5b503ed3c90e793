"""Finding the header among the titles, and joining one that takes several rows."""

import re
from dataclasses import dataclass

from siteapp.model.description import LOADS
from siteapp.model.errors import InputError
from siteapp.model.names import either
from siteapp.model.text import printable, quoted
from siteapp.schedule.choices import Headings
from siteapp.schedule.files.sheet import TOP, Line, Merge, Number, Sheet
from siteapp.schedule.result import NEEDED
from siteapp.schedule.vocabulary import sounds_like, unit_named

_ENOUGH = 5
_ELEMENT = re.compile(r"[MTHØ] ?[1-4]?[0-9]")
_LONGEST_GROUP = 40


@dataclass(frozen=True, slots=True)
class Header:
    # Each column's header, joined from all its rows.
    names: list[str]
    # The row that problems of a column are reported in.
    row: int
    lines: list[Line]
    # What stands above it, and the words in it that became no part of a name.
    titles: list[Line]
    # The index of the first line under it.
    end: int


def likeness(line: Line, headings: Headings) -> int:
    """How much a row looks like a header. A needed column counts double."""
    named = {headings(cell).field for cell in line.cells[:400] if cell and isinstance(cell, str)}
    return len(named - {None}) + len(named.intersection(NEEDED))


def is_header(line: Line, headings: Headings) -> bool:
    return likeness(line, headings) >= _ENOUGH


def _main_line(lines: list[Line], headings: Headings) -> int | None:
    """The index of the first line with every needed column, or else of the one most like a header.

    A title block above it may name a few columns too. Where no names are known, it is the line over
    the first that has an element, so that someone can say what its columns hold.
    """
    top = lines[:TOP]
    for at, line in enumerate(top):
        if {headings(str(cell)).field for cell in line.cells}.issuperset(NEEDED):
            return at
    best = max(range(len(top)), key=lambda at: likeness(top[at], headings), default=None)
    if best is not None and likeness(top[best], headings) >= _ENOUGH - 1:
        return best
    sized = (at for at, one in enumerate(top) if any(_ELEMENT.fullmatch(str(c)) for c in one.cells))
    at = next(sized, 0) - 1
    words = [c for c in top[at].cells if c and not str(c)[0].isdigit()] if at >= 0 else []
    return at if len(words) >= len(NEEDED) else None


def no_header(lines: list[Line], headings: Headings) -> InputError:
    if not lines:
        return InputError("The file is empty.")
    for line in lines[:TOP]:
        if is_header(Line(0, list(re.split("[,;\t|]", str(line.cells[0])))), headings):
            return InputError(
                f"Row {line.number} has all its headers in one cell. "
                "Split them with Data, Text to Columns, and save the file again."
            )
    return InputError(
        f"No header was found in the first {TOP} rows: a row that names the columns "
        f"{either(NEEDED, 'and')}, in a CSV file with commas, semicolons, tabs or pipes between "
        f"them. The file starts with {quoted(lines[0])}. The template shows the form."
    )


def find_header(sheet: Sheet, headings: Headings) -> Header | None:
    lines = sheet.lines
    if (at := _main_line(lines, headings)) is None:
        return None
    names = [printable(str(cell)) for cell in lines[at].cells]
    start, end, spare = at, at + 1, []
    for line in lines[at + 1 : at + 3]:
        joined, unused = _with_lower(names, line, _merged(sheet, line.number - 1), headings)
        if not _continues(line, names, joined, headings):
            break
        names, end = joined, end + 1
        spare += [Line(lines[at].number, [words]) for words in unused]
    while start > max(0, at - 2) and lines[start - 1].number == lines[start].number - 1:
        line = lines[start - 1]
        joined, unused = _with_upper(names, line, _merged(sheet, line.number), headings)
        if joined == names:
            break
        names, start = joined, start - 1
        spare += [Line(line.number, [words]) for words in unused]
    return Header(names, lines[at].number, lines[start:end], lines[:start] + spare, end)


def _merged(sheet: Sheet, row: int) -> list[Merge]:
    return [merge for merge in sheet.merges if merge.top <= row <= merge.bottom]


def _continues(line: Line, names: list[str], joined: list[str], headings: Headings) -> bool:
    """Whether this is a row of units, or of names such as "x" and "y" under "Spacing"."""
    filled = {i: str(cell) for i, cell in enumerate(line.cells) if cell}
    if any(isinstance(cell, Number) for cell in line.cells):
        return False
    if any(text[0].isdigit() for text in filled.values()):
        return False
    for index, text in filled.items():
        needed = index < len(names) and headings(names[index]).field in NEEDED
        if needed and unit_named(text) is None and not headings(joined[index]).field:
            return False
    if any(unit_named(text) for text in filled.values()):
        return True
    named = [i for i in filled if unit_named(filled[i]) is None and headings(joined[i]).field]
    # One word in the first column, such as "Level", is a band.
    return named != [0] * len(filled) and bool(named)


def _groups(upper: list[str], lower: list[str], merges: list[Merge]) -> list[str]:
    """The name that stands over each column. One over several is written in the first only."""
    groups, group = [], ""
    for index, (above, below) in enumerate(zip(upper, lower, strict=True)):
        spans = any(m.left < index <= m.right for m in merges) if merges else bool(below)
        groups.append(above or (group if spans else ""))
        group = groups[-1] if below else ""
    return groups


def _padded(names: list[str], line: Line) -> tuple[list[str], list[str]]:
    width = max(len(names), len(line.cells))
    return names + [""] * (width - len(names)), [printable(str(line.at(i))) for i in range(width)]


def _with_lower(
    names: list[str], line: Line, merges: list[Merge], headings: Headings
) -> tuple[list[str], list[str]]:
    """The names joined with the row under them, and the upper words that were left over."""
    upper, lower = _padded(names, line)
    joined, unused = [], []
    for above, group, below in zip(upper, _groups(upper, lower, merges), lower, strict=True):
        unit = unit_named(below)
        # Under "Loads", N is the tension and not its unit.
        if below == "N" and not headings(above).field:
            unit = None
        if unit:
            joined.append(f"{above} [{unit}]".strip())
        elif not below or (unit == "" and not headings(f"{above} {below}").field):
            joined.append(above)
        elif (name := _under(group, below, headings)) or not headings(below).field:
            joined.append(name or f"{group} {below}".strip())
        else:
            joined.append(below)
            unused += [group] * bool(group)
    return joined, list(dict.fromkeys(unused))


def _with_upper(
    names: list[str], line: Line, merges: list[Merge], headings: Headings
) -> tuple[list[str], list[str]]:
    """The names joined with the row over them, and the upper words that were left over."""
    lower, upper = _padded(names, line)
    filled = [text for text in upper if text]
    first = next(index for index, name in enumerate(lower) if name)
    # A title stands alone at the left, and a title block has labels, dates and numbers.
    if (len(filled) == 1 and upper.index(filled[0]) <= first and lower[upper.index(filled[0])]) or (
        any(text.endswith(":") or text[0].isdigit() for text in filled)
    ):
        return names, []
    joined, used = [], set()
    for above, group, below in zip(upper, _groups(upper, lower, merges), lower, strict=True):
        name = _under(group, below, headings) if below else above * (len(above) <= _LONGEST_GROUP)
        joined.append(name or below)
        used |= {group} if name else set()
    if not used or (len(filled) == 1 and not headings(filled[0]).field and filled[0] in joined):
        return names, []
    # A group's words may also hold for a column whose name they did not join.
    return joined, [text for text in filled if text not in used or sounds_like("per", text)]


def _under(group: str, below: str, headings: Headings) -> str:
    """A column's name with that of its group, or empty if the group adds nothing to it."""
    both, own = f"{group} {below}", headings(below)
    if not group or len(group) > _LONGEST_GROUP or headings.chosen(below):
        return ""
    if headings(both).field:
        return both
    if own.field in LOADS or not own.field:
        changes = any(sounds_like(kind, group) for kind in ("characteristic", "no_action"))
        if changes or (not own.field and sounds_like("amount", group)):
            return both
    if own.field not in (*NEEDED, "count", *LOADS) and sounds_like("fixture_group", group):
        return both if own.field in (None, "thickness", "steel", "bit") else ""
    unit = headings(group).unit
    return f"{below} [{unit}]" if unit and own.field and not own.unit and own.measured else ""
