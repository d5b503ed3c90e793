"""What one line of a schedule changes in the log."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from siteapp.design.result import verdict
from siteapp.model.events.bodies import Held, Line, NewAnchor, Planned, Scheduled
from siteapp.model.events.event import Entry
from siteapp.model.events.facts import State
from siteapp.model.notes import Json
from siteapp.model.numbers import spans
from siteapp.workflows import streams
from siteapp.workflows.context import Context
from siteapp.workflows.fields import on_a_plate
from siteapp.workflows.review.acts import closings
from siteapp.workflows.run.anchor import Anchor
from siteapp.workflows.run.opening import new_anchors
from siteapp.workflows.schedule.fixing import Fixing, changes_in_words, differences
from siteapp.workflows.standing.findings import notes_of
from siteapp.workflows.standing.plates import accounts, places_filled
from siteapp.workflows.standing.versions import design_of

# The most anchors that one event plans. Every record carries the event that planned its anchor, so
# a line of many anchors is split over several events.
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


def change_of(
    line: Line, fixing: Fixing | None, anchors: Sequence[Anchor], context: Context
) -> Change:
    """What importing this line would change, with the entries that do it. `anchors` are all that
    the mark has, scheduled or not."""
    specified, checked = line.specified, design_of(line, context.files).check
    before, count = fixing.specified if fixing else {}, specified["count"]
    changed = differences(before, specified, design_only=False)
    change = Change(specified["mark"], "changed" if fixing else "new")
    change.flag = verdict(checked) if checked and not checked.ok else None
    if fixing and changed:
        change.words.append(changes_in_words(before, specified, changed))
    if fixing and fixing.line.file != line.file and "product" not in changed:
        change.words.append("its product file has changed")
    if fixing and fixing.rivals:
        change.words.append("this settles the dispute between two revisions")
    size = on_a_plate(specified)
    if count % size:
        change.words.append(f"count is anchors in all: {count} do not fill plates of {size}")
    live = [anchor for anchor in anchors if anchor.alive]
    regrouped = fixing is not None and on_a_plate(before) != size
    spare = len(live) if regrouped else max(0, _filled(live) - count)
    withdrawn = _planned_last_first(live, size)[:spare]
    gone = {anchor.id for anchor in withdrawn}
    kept = [anchor for anchor in live if anchor.id not in gone]
    wanted = max(0, count - _filled(kept))
    new = new_anchors(size, wanted, context, _places(anchors, kept, size, wanted))
    change.added, change.withdrawn = len(new), len(withdrawn)
    if withdrawn:
        change.words.append(f"no. {spans(h.number for h in withdrawn)} taken off: bin their tags")
    if len(kept) > count:
        begun = f"{len(kept)} anchors are begun"
        change.words.append(f"{begun}, which is more than the {count} scheduled")
    if live and not fixing:
        change.words.append(f"{len(live)} anchors already in the log count towards it")
    restored = _restored(kept, fixing.withdrawn if fixing else set(), count)
    if changed or new or withdrawn or restored or not fixing or _unsettled(fixing, line, anchors):
        says = "Schedule revised: " + "; ".join(change.words) if fixing else "Scheduled"
        # Anchors that were dropped as duplicates on the same plates are taken off too, or they
        # would come back in place of the withdrawn ones.
        plates = {anchor.plate.name for anchor in withdrawn}
        doubles = (h for h in anchors if not (h.run or h.alive) and h.plate.name in plates)
        taken_off = tuple(anchor.id for anchor in (*withdrawn, *doubles))
        body = Scheduled(line, _in_force(fixing), (), taken_off, restored, says=says)
        body = replace(body, saw_stated=_overruled(anchors, line))
        change.entries += _entries(body, new)
        # An open hold on an undrilled anchor passes to the anchors that are planned anew.
        held = _holds_left_behind(anchors, kept)
        change.entries += (Entry(streams.of_anchor(a.id), Held(says=w)) for a in new for w in held)
    else:
        change.kind = "unchanged"
    return change


def _overruled(anchors: Sequence[Anchor], line: Line) -> tuple[str, ...]:
    """The ids of the events in which the site stated other design values than this line does."""
    found = []
    for anchor in (one for one in accounts(anchors) if one.run):
        unscheduled = not anchor.fixing or anchor.id not in anchor.fixing.planned
        for values, event in anchor.work.design_values(unscheduled):
            if any(value != line.specified.get(name) for name, value in values.items()):
                found.append(event.id)
    return tuple(dict.fromkeys(found))


def _filled(alive: Sequence[Anchor]) -> int:
    return places_filled(anchor.plate for anchor in alive)


def _restored(alive: Sequence[Anchor], taken_off: set[str], count: int) -> tuple[str, ...]:
    """The ids of the anchors to put back on the schedule: those that were taken off but still
    stand, as far as `count` has room."""
    room = count - _filled([anchor for anchor in alive if anchor.id not in taken_off])
    return tuple(anchor.id for anchor in alive if anchor.id in taken_off)[: max(0, room)]


def _holds_left_behind(anchors: Sequence[Anchor], kept: Sequence[Anchor]) -> list[str]:
    """The words of open holds on empty holes that are taken off or given up, now or earlier, unless
    they have been passed on already."""
    staying = {anchor.id for anchor in kept}
    staying |= {a.id for a in anchors if a.injected_at}
    staying |= {a.replaced.id for a in anchors if a.replaced and a.replaced.run}
    passed_on = {
        note.message
        for anchor in anchors
        if anchor.id in staying
        for note in notes_of(anchor.findings)
    }
    words = (
        note.message
        for anchor in anchors
        if anchor.id not in staying
        for note in anchor.holds
        if note.code == "held" and (anchor.alive or note.message not in passed_on)
    )
    return list(dict.fromkeys(words))


def _planned_last_first(alive: Sequence[Anchor], size: int) -> list[Anchor]:
    """The planned anchors in the order in which they are taken off: the last first, and those on a
    plate that is begun at the end."""
    begun = {anchor.plate.name for anchor in alive if anchor.run}

    def order(anchor: Anchor) -> tuple[bool, int, int]:
        return anchor.plate.name in begun, -anchor.work.new.plate * (size > 1), -anchor.number

    return sorted((anchor for anchor in alive if not anchor.run), key=order)


def _unsettled(fixing: Fixing, line: Line, anchors: Sequence[Anchor]) -> bool:
    """Whether importing the same values again still has something to put right."""
    waiting = any(note.code == "schedule_differs" for anchor in anchors for note in anchor.holds)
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
    anchors: Sequence[Anchor], alive: Sequence[Anchor], size: int, wanted: int
) -> list[NewAnchor]:
    """A place for each anchor that is added to a mark: the vacant places on its plates, then places
    on further plates. A plate whose holes were all given up is vacant too, and keeps what they
    showed of the concrete.

    Further plates are counted on from the last one, so two devices that add the same plate agree on
    it, whatever numbers each has given to replacements.
    """
    if not anchors:
        return []
    plates = {anchor.work.new.plate for anchor in (*alive, *(a for a in anchors if a.run))}
    taken = {n: _filled([anchor for anchor in alive if anchor.work.new.plate == n]) for n in plates}
    vacant = [plate for plate in sorted(taken) for _ in range(size - taken[plate])]
    first = max(anchor.work.new.plate for anchor in anchors) + 1
    further = (first + place // size for place in range(wanted))
    return [NewAnchor("", 0, plate) for plate in (*vacant, *further)]


def _entries(body: Scheduled, new: list[NewAnchor]) -> Iterator[Entry]:
    stream = streams.of_fixing(body.line.specified["project"], body.line.specified["mark"])
    yield Entry(stream, replace(body, new=tuple(new[:_PER_EVENT])))
    for start in range(_PER_EVENT, len(new), _PER_EVENT):
        yield Entry(stream, Planned(tuple(new[start : start + _PER_EVENT]), says="Planned"))


def add_the_outcome(change: Change, before: Sequence[Anchor], after: Mapping[str, Anchor]) -> None:
    """Adds to the change what the revision does to anchors that are begun. `after` has the anchors
    as they are judged with the revision, by id."""
    flagged: list[int] = []
    held: list[int] = []
    for anchor in (anchor for anchor in before if anchor.alive and anchor.work.worked):
        revised = after[anchor.id]
        worse = any(not one.is_among(f.seen for f in anchor.open) for one in revised.open)
        if change.kind != "removed" and (worse or differences(anchor.specified, revised.specified)):
            change.affected.append(anchor.id)
            (held if worse else flagged).append(anchor.number)
    if held:
        change.words.append(f"no. {spans(held)} already set, and now ON HOLD")
    if flagged:
        change.words.append(f"no. {spans(flagged)} already begun: checked again, and flagged")
    change.entries += closings(before, after, "The schedule was revised.")


def removal(fixing: Fixing, anchors: Sequence[Anchor]) -> Change:
    """The change that takes a line off the schedule. Its planned anchors are dropped, and those
    that are begun are held for the engineer."""
    live = [h for h in anchors if h.state != State.ABANDONED and h.id not in fixing.withdrawn]
    change = Change(fixing.specified["mark"], "removed" if live or fixing.count else "unchanged")
    change.affected = [anchor.id for anchor in live if anchor.work.worked]
    change.withdrawn = len(live) - len(change.affected)
    if change.affected:
        change.words.append(f"{len(change.affected)} anchors already begun, and now ON HOLD")
    if change.kind == "removed":
        taken_off, says = tuple(anchor.id for anchor in live), "Taken off the schedule"
        body = Scheduled(fixing.line, _in_force(fixing), (), taken_off, removed=True, says=says)
        change.entries += _entries(body, [])
    return change


def replacements(
    fixing: Fixing, anchors: Sequence[Anchor], rejected: Sequence[Anchor], context: Context
) -> Iterator[Planned]:
    """The events that plan replacements for anchors that have just been rejected: as many as their
    plates, or the mark, now lack."""
    manned = {anchor.plate.name: anchor.plate.lacks for anchor in anchors if anchor.alive}
    # What the mark lacks beyond the gaps on plates that still have an anchor.
    short = (
        fixing.count
        - _filled([anchor for anchor in anchors if anchor.alive])
        - sum(manned.values())
    )
    lacks = {anchor.plate.name: anchor.plate.lacks for anchor in rejected}
    replaced = []
    for anchor in (anchor for anchor in rejected if anchor.id not in fixing.withdrawn):
        name = anchor.plate.name
        if (lacks[name] if name in manned else short) > 0:
            replaced.append(anchor)
            lacks[name], short = lacks[name] - 1, short - (name not in manned)
    for start in range(0, len(replaced), _PER_EVENT):
        some = replaced[start : start + _PER_EVENT]
        new = (
            NewAnchor(*context.new_anchor(), anchor.work.new.plate, anchor.id) for anchor in some
        )
        says = f"Planned in place of no. {spans(anchor.number for anchor in some)}: rejected"
        yield Planned(tuple(new), says=says)
