"""What a project's imports leave behind: the choice of columns, and lines that were left out."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime

from siteapp.model.events.bodies import (
    Body,
    ColumnHolds,
    ColumnsChosen,
    LeftLine,
    LeftOut,
    Malformed,
    Settled,
)
from siteapp.model.events.event import Event, in_order, set_aside, stamp
from siteapp.model.notes import Json
from siteapp.model.text import search_key

_PER_EVENT = 200
_UNFINISHED = "An import that was not finished"


@dataclass(frozen=True, slots=True)
class Omission:
    """A line that an import left out."""

    # The id of the event that lists it, and its place there.
    id: str
    line: LeftLine
    at: datetime
    who: str
    # Who dismissed it and why. None while it is open.
    dismissed: str | None = None

    @property
    def name(self) -> str:
        line = self.line
        return _UNFINISHED if line.unfinished else line.mark or line.place or line.text

    @property
    def words(self) -> str:
        line = self.line
        return f"{line.text} ({line.place}). {line.why}" if line.place else line.why

    def to_json(self) -> Json:
        line = {name: getattr(self.line, name) for name in ("mark", "place", "text", "why")}
        return {"id": self.id, "name": self.name, **line, "at": stamp(self.at), "who": self.who}


@dataclass(slots=True)
class Imports:
    # For each header, what its column was last said to hold.
    columns: dict[str, str] = field(default_factory=dict)
    open: list[Omission] = field(default_factory=list)
    dismissed: list[Omission] = field(default_factory=list)


def fold_imports(events: Iterable[Event]) -> Imports:
    """A line stays open until an event that saw it settles it, whatever the order of arrival."""
    ordered = in_order(events)
    void = set_aside(ordered)
    ordered = [event for event in ordered if event.id not in void]
    settled: dict[str, str | None] = {}
    for event in ordered:
        if isinstance(body := event.body, Settled):
            settled |= dict.fromkeys(body.lines, body.reason and f"{body.reason} ({event.who})")
    imports, columns = Imports(), dict[str, ColumnHolds]()
    for event in ordered:
        body, lines = event.body, tuple[LeftLine, ...]()
        if isinstance(body, ColumnsChosen):
            columns |= {search_key(one.header): one for one in body.columns}
        elif isinstance(body, LeftOut):
            lines = body.lines
        elif isinstance(body, Malformed):
            lines = (LeftLine("", "", body.says, "It may list lines that were left out."),)
        for place, line in enumerate(lines):
            name = f"{event.id}-{place}"
            one = Omission(name, line, event.at, event.who, settled.get(name))
            if name not in settled:
                imports.open.append(one)
            elif one.dismissed:
                imports.dismissed.append(one)
    imports.columns = {one.header: one.holds for one in columns.values()}
    return imports


def key_of(line: LeftLine) -> str:
    """What tells a line from others across revisions: its mark, or without one its cells."""
    return f"mark:{search_key(line.mark)}" if line.mark else f"text:{line.text}"


def unfinished(last_mark: str, total: int) -> LeftLine:
    """The entry that stands for a long import until its last line is stored."""
    why = f"It had {total} lines, and ended before {last_mark}. Import the file again."
    return LeftLine(last_mark, "", str(total), why, unfinished=True)


def listing(known: Imports, left: Sequence[LeftLine]) -> Iterator[Body]:
    """The events that list these lines. One that is listed or dismissed already, with the same
    cells, is not listed again, and one whose cells have changed takes the old entry's place."""
    same = {(key_of(o.line), o.line.text) for o in (*known.open, *known.dismissed)}
    new = [line for line in left if (key_of(line), line.text) not in same]
    for start in range(0, len(new), _PER_EVENT):
        some = tuple(new[start : start + _PER_EVENT])
        yield LeftOut(some, says=f"Lines left out of an import: {len(some)}")
    keys, now = {key_of(line) for line in new}, {(key_of(line), line.text) for line in left}
    older = (one for one in known.open if (key_of(one.line), one.line.text) not in now)
    replaced = [one for one in older if key_of(one.line) in keys and not one.line.unfinished]
    yield from settling(replaced, "Listed anew by a later import")


def brought_in(known: Imports, keys: Collection[str], total: int) -> Iterator[Body]:
    """The events that close the entries of lines that an import of `total` lines has brought. A
    file that is shorter than one which was not finished cannot stand for it."""

    def is_in(line: LeftLine) -> bool:
        shorter = line.unfinished and line.text.isdecimal() and total < int(line.text)
        return key_of(line) in keys and not shorter

    return settling([one for one in known.open if is_in(one.line)], "Imported")


def settling(lines: Sequence[Omission], says: str, reason: str | None = None) -> Iterator[Body]:
    for start in range(0, len(lines), _PER_EVENT):
        names = tuple(one.id for one in lines[start : start + _PER_EVENT])
        yield Settled(names, reason, says=says)
