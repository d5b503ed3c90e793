"""Which sheets of a workbook are read, and what is said about the others."""

from dataclasses import dataclass, field
from typing import Protocol

from siteapp.model.errors import InputError
from siteapp.model.names import either
from siteapp.model.text import printable, quoted, search_key
from siteapp.schedule.choices import Headings
from siteapp.schedule.files.sheet import Line, Sheet
from siteapp.schedule.headers import find_header, no_header
from siteapp.schedule.result import CHECK, NEEDED
from siteapp.schedule.texts.bands import Band
from siteapp.schedule.texts.claims import Reach
from siteapp.schedule.vocabulary import sounds_like


class Book(Protocol):
    # The kind of file, and what cannot be seen in it.
    kind: str
    notes: list[str]
    names: list[str]
    hidden: set[str]

    def top(self, name: str) -> list[Line]:
        """A sheet's first rows, enough to find its header."""

    def whole(self, name: str) -> Sheet: ...


@dataclass(slots=True)
class Selection:
    read: list[str]
    # Every sheet that has something in it.
    offered: list[str]
    notes: list[str] = field(default_factory=list)
    # The text of sheets without a schedule, which may hold for those that are read.
    bands: list[Band] = field(default_factory=list)
    # The first marks of each sheet that has only some of the needed columns.
    partial: dict[str, set[str]] = field(default_factory=dict)


def select(book: Book, wanted: tuple[str, ...], headings: Headings) -> Selection:
    tops = {name: top for name in book.names if (top := book.top(name))}
    found = {name: _needed_in(top, headings) for name, top in tops.items()}
    needed = {name: number for name, (number, _) in found.items()}
    read = _named(book, wanted) if wanted else _likeliest(needed, book.hidden, tops, headings)
    selection = Selection(read, list(tops), list(book.notes))
    sheets = either(map(quoted, read), "and")
    selection.notes.append(f"{book.kind}, sheet{'s' * (len(read) > 1)} {sheets}.")
    for name in (name for name in tops if name not in read):
        hidden = name in book.hidden
        which = f"{'Hidden sheet' if hidden else 'Sheet'} {quoted(name)}"
        if needed[name]:
            selection.notes.append(f"{CHECK}{which} looks like a schedule too, and was not read.")
            if not hidden and not wanted and needed[name] > 2:
                selection.partial[name] = found[name][1]
            continue
        selection.notes.append(f"{which} has no schedule, and was passed over.")
        reach = Reach.NOTE if sounds_like("notes_sheet", name) else Reach.ASIDE
        place = f"the sheet {quoted(name)}"
        selection.bands += (Band(line, reach, place) for line in tops[name] if not hidden)
    return selection


def _needed_in(top: list[Line], headings: Headings) -> tuple[int, set[str]]:
    """How many of the needed columns a sheet has, if there are rows under them, and its marks."""
    header = find_header(Sheet(top), headings)
    if header is None or header.end >= len(top):
        return 0, set()
    fields = [headings(name).field for name in header.names]
    rows = [line for line in top[header.end :] if sum(map(bool, line.cells)) > 2]
    marks = {str(line.at(fields.index("mark"))) for line in rows} if "mark" in fields else set()
    return len(set(fields) & set(NEEDED)), {search_key(mark) for mark in marks if mark}


def _named(book: Book, wanted: tuple[str, ...]) -> list[str]:
    known = {search_key(name): name for name in book.names}
    for name in wanted:
        if search_key(name) not in known:
            has = either(map(quoted, book.names), "and")
            raise InputError(f"The workbook has no sheet {quoted(printable(name))}. It has {has}.")
    keys = {search_key(name) for name in wanted}
    return [name for name in book.names if search_key(name) in keys]


def _likeliest(
    needed: dict[str, int], hidden: set[str], tops: dict[str, list[Line]], headings: Headings
) -> list[str]:
    shown = [name for name in needed if name not in hidden]
    if best := max((needed[name] for name in shown), default=0):
        return [name for name in shown if needed[name] == best]
    if unseen := [name for name in needed if needed[name]]:
        raise InputError(
            f"The schedule is on the hidden sheet {quoted(unseen[0])}. Unhide it, or choose it."
        )
    for name in shown:
        if find_header(Sheet(tops[name]), headings):
            return [name]
    raise no_header(next((tops[name] for name in shown), []), headings)
