"""What one line of a schedule changes in the log."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from siteapp.design.result import verdict
from siteapp.model.bodies import Held, Line, NewAnchor, Planned, Scheduled
from siteapp.model.events import Entry
from siteapp.model.facts import State
from siteapp.model.notes import Json
from siteapp.model.numbers import spans
from siteapp.workflows import streams
from siteapp.workflows.context import Context
from siteapp.workflows.fields import on_a_plate
from siteapp.workflows.fixing import Fixing, changes_in_words, differences
from siteapp.workflows.review import closings
from siteapp.workflows.run.hole import Hole
from siteapp.workflows.run.opening import new_anchors
from siteapp.workflows.standing.findings import notes_of
from siteapp.workflows.standing.plates import places_filled
from siteapp.workflows.standing.versions import design_of

# Every record carries the event that planned it, so a long line takes several.
_PER_EVENT = 50


@dataclass(slots=True)
class Change:
    mark: str
    # "new", "changed", "unchanged" or "removed"
    kind: str
    # What changed, and whatever else the supervisor should know of it.
    words: list[str] = field(default_factory=list)
    # The verdict of a check that does not pass.
    flag: str | None = None
    added: int = 0
    withdrawn: int = 0
    # The ids of anchors that are begun and that it affects.
    affected: list[str] = field(default_factory=list)
    entries: list[Entry] = field(default_factory=list)

    def to_json(self) -> Json:
        return {name: getattr(self, name) for name in self.__slots__ if name != "entries"}


def change_of(line: Line, fixing: Fixing | None, holes: Sequence[Hole], context: Context) -> Change:
    """`holes` are all that the mark has, scheduled or not."""
    specified, checked = line.specified, design_of(line, context.files).check
    before, count = fixing.specified if fixing else {}, specified["count"]
    changed = differences(before, specified, design_only=False)
    change = Change(specified["mark"], "changed" if fixing else "new")
    change.flag = verdict(checked.content) if checked and not checked.ok else None
    if fixing and changed:
        change.words.append(changes_in_words(before, specified, changed))
    if fixing and fixing.line.file != line.file and "product" not in changed:
        change.words.append("its product file has changed")
    if fixing and fixing.rivals:
        change.words.append("this settles the dispute between two revisions")
    size = on_a_plate(specified)
    if count % size:
        change.words.append(f"count is anchors in all: {count} do not fill plates of {size}")
    live = [hole for hole in holes if hole.alive]
    regrouped = fixing is not None and on_a_plate(before) != size
    spare = len(live) if regrouped else max(0, _filled(live) - count)
    withdrawn = _planned_last_first(live, size)[:spare]
    gone = {hole.id for hole in withdrawn}
    kept = [hole for hole in live if hole.id not in gone]
    wanted = max(0, count - _filled(kept))
    new = new_anchors(size, wanted, context, _places(holes, kept, size, wanted))
    change.added, change.withdrawn = len(new), len(withdrawn)
    if withdrawn:
        change.words.append(f"no. {spans(h.number for h in withdrawn)} taken off: bin their tags")
    if len(kept) > count:
        begun = f"{len(kept)} anchors are begun"
        change.words.append(f"{begun}, which is more than the {count} scheduled")
    if live and not fixing:
        change.words.append(f"{len(live)} anchors already in the log count towards it")
    restored = _restored(kept, fixing.withdrawn if fixing else set(), count)
    if changed or new or withdrawn or restored or not fixing or _unsettled(fixing, line, holes):
        says = "Schedule revised: " + "; ".join(change.words) if fixing else "Scheduled"
        # With them go their doubles, which would otherwise come back in their place.
        plates = {hole.plate.name for hole in withdrawn}
        doubles = (h for h in holes if not (h.run or h.alive) and h.plate.name in plates)
        taken_off = tuple(hole.id for hole in (*withdrawn, *doubles))
        body = Scheduled(line, _in_force(fixing), (), taken_off, restored, says=says)
        change.entries += _entries(body, new)
        # What was held before it was drilled is no less held for being planned anew.
        held = _holds_left_behind(holes, kept)
        change.entries += (Entry(streams.of_anchor(a.id), Held(says=w)) for a in new for w in held)
    else:
        change.kind = "unchanged"
    return change


def _filled(alive: Sequence[Hole]) -> int:
    return places_filled(hole.plate for hole in alive)


def _restored(alive: Sequence[Hole], taken_off: set[str], count: int) -> tuple[str, ...]:
    """The anchors that were set although they were off the schedule, as far as it has room."""
    room = count - _filled([hole for hole in alive if hole.id not in taken_off])
    return tuple(hole.id for hole in alive if hole.id in taken_off)[: max(0, room)]


def _holds_left_behind(holes: Sequence[Hole], kept: Sequence[Hole]) -> list[str]:
    """The words of open holds on planned anchors that are taken off now, or were earlier, unless
    they have been passed on already."""
    staying = {hole.id for hole in kept}
    passed_on = {
        note.message
        for hole in holes
        if hole.run or hole.id in staying
        for note in notes_of(hole.findings)
    }
    words = (
        note.message
        for hole in holes
        if not hole.run and hole.id not in staying
        for note in hole.holds
        if note.code == "held" and (hole.alive or note.message not in passed_on)
    )
    return list(dict.fromkeys(words))


def _planned_last_first(alive: Sequence[Hole], size: int) -> list[Hole]:
    """In the order in which they are taken off: a plate that is begun keeps its anchors longest."""
    begun = {hole.plate.name for hole in alive if hole.run}

    def order(hole: Hole) -> tuple[bool, int, int]:
        return hole.plate.name in begun, -hole.work.new.plate * (size > 1), -hole.number

    return sorted((hole for hole in alive if not hole.run), key=order)


def _unsettled(fixing: Fixing, line: Line, holes: Sequence[Hole]) -> bool:
    """Whether importing the same values again still has something to put right."""
    waiting = any(note.code == "schedule_differs" for hole in holes for note in hole.holds)
    other_file = fixing.line.file != line.file
    return bool(
        waiting
        or other_file
        or fixing.rivals
        or fixing.unreadable
        or fixing.void
        or not fixing.count
    )


def _in_force(fixing: Fixing | None) -> tuple[str, ...]:
    return tuple(event.id for event, _ in fixing.in_force) if fixing else ()


def _places(
    holes: Sequence[Hole], alive: Sequence[Hole], size: int, wanted: int
) -> list[NewAnchor]:
    """For anchors that are added to a mark: the vacant places on its plates, then further plates.

    Those are counted on from the last plate, so two devices that add the same one agree on it,
    whatever numbers each has given to replacements.
    """
    if not holes:
        return []
    plates = {hole.work.new.plate for hole in alive}
    taken = {n: _filled([hole for hole in alive if hole.work.new.plate == n]) for n in plates}
    vacant = [plate for plate in sorted(taken) for _ in range(size - taken[plate])]
    first = max(hole.work.new.plate for hole in holes) + 1
    further = (first + place // size for place in range(wanted))
    return [NewAnchor("", 0, plate) for plate in (*vacant, *further)]


def _entries(body: Scheduled, new: list[NewAnchor]) -> Iterator[Entry]:
    stream = streams.of_fixing(body.line.specified["project"], body.line.specified["mark"])
    yield Entry(stream, replace(body, new=tuple(new[:_PER_EVENT])))
    for start in range(_PER_EVENT, len(new), _PER_EVENT):
        yield Entry(stream, Planned(tuple(new[start : start + _PER_EVENT]), says="Planned"))


def add_the_outcome(change: Change, before: Sequence[Hole], after: Mapping[str, Hole]) -> None:
    """Says what the revision does to anchors that are begun. `after` is the ruling with it."""
    flagged: list[int] = []
    held: list[int] = []
    for hole in (hole for hole in before if hole.alive and hole.work.worked):
        revised = after[hole.id]
        worse = any(not one.is_among(f.seen for f in hole.open) for one in revised.open)
        if change.kind != "removed" and (worse or differences(hole.specified, revised.specified)):
            change.affected.append(hole.id)
            (held if worse else flagged).append(hole.number)
    if held:
        change.words.append(f"no. {spans(held)} already set, and now ON HOLD")
    if flagged:
        change.words.append(f"no. {spans(flagged)} already begun: checked again, and flagged")
    change.entries += closings(before, after, "The schedule was revised.")


def removal(fixing: Fixing, holes: Sequence[Hole]) -> Change:
    """Its planned anchors go. Those that are begun are held for the engineer."""
    live = [h for h in holes if h.state != State.ABANDONED and h.id not in fixing.withdrawn]
    change = Change(fixing.specified["mark"], "removed" if live or fixing.count else "unchanged")
    change.affected = [hole.id for hole in live if hole.work.worked]
    change.withdrawn = len(live) - len(change.affected)
    if change.affected:
        change.words.append(f"{len(change.affected)} anchors already begun, and now ON HOLD")
    if change.kind == "removed":
        taken_off, says = tuple(hole.id for hole in live), "Taken off the schedule"
        body = Scheduled(fixing.line, _in_force(fixing), (), taken_off, removed=True, says=says)
        change.entries += _entries(body, [])
    return change


def replacements(
    fixing: Fixing, holes: Sequence[Hole], rejected: Sequence[Hole], context: Context
) -> Iterator[Planned]:
    """For anchors that have just been rejected: as many as their plates, or the mark, now lack."""
    manned = {hole.plate.name: hole.plate.lacks for hole in holes if hole.alive}
    # What the mark lacks beyond the gaps on plates that still have an anchor.
    short = fixing.count - _filled([hole for hole in holes if hole.alive]) - sum(manned.values())
    lacks = {hole.plate.name: hole.plate.lacks for hole in rejected}
    replaced = []
    for hole in (hole for hole in rejected if hole.id not in fixing.withdrawn):
        name = hole.plate.name
        if (lacks[name] if name in manned else short) > 0:
            replaced.append(hole)
            lacks[name], short = lacks[name] - 1, short - (name not in manned)
    for start in range(0, len(replaced), _PER_EVENT):
        some = replaced[start : start + _PER_EVENT]
        new = (NewAnchor(*context.new_anchor(), hole.work.new.plate, hole.id) for hole in some)
        says = f"Planned in place of no. {spans(hole.number for hole in some)}: rejected"
        yield Planned(tuple(new), says=says)
