"""Anchors as all their streams leave them: the schedule, their runs, and their review.

It is a pure function of the events, so devices that hold the same events show the same records.
"""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from itertools import pairwise

from siteapp.model.events import Event, in_order
from siteapp.model.notes import Note
from siteapp.workflows import streams
from siteapp.workflows.fixing import Fixing, changes_in_words, differences, fold_fixing
from siteapp.workflows.review import apply_review, recalled
from siteapp.workflows.run.hole import Hole
from siteapp.workflows.run.plates import DESIGN, share_the_worst
from siteapp.workflows.run.state import Run, fold

_LOG = "The log"


def _conflict(accounts: int) -> Note:
    """It has the number in it, so that a release does not cover an account that arrives later."""
    message = (
        f"This anchor has {accounts} accounts, from devices or runs that did not know of each "
        "other. All are in its history. Have the supervisor find out which holds."
    )
    return Note("conflict", message, _LOG)


@dataclass(slots=True)
class Book:
    holes: dict[str, Hole] = field(default_factory=dict)
    runs: dict[str, Run] = field(default_factory=dict)
    fixings: dict[str, Fixing] = field(default_factory=dict)


def assemble(events: Mapping[str, list[Event]], wanted: Mapping[str, str]) -> Book:
    """`wanted` gives each anchor's fixing stream. It holds whole plates, and `events` all of
    their streams."""
    book, recalls = Book(), in_order(events.get(streams.RECALLS, ()))
    accounts: dict[str, list[Hole]] = {}
    for name, stream in sorted(events.items()):
        if name.startswith(streams.FIXING) and (fixing := fold_fixing(stream)):
            book.fixings[name] = fixing
        elif streams.is_run(name) and in_order(stream)[0].kind == "run_started":
            run = book.runs[name] = fold(stream)
            run.recalls = recalls
            _mark_forks(run, stream)
            for hole in run.holes.values():
                accounts.setdefault(hole.id, []).append(hole)
    plates: dict[tuple[object, ...], list[Hole]] = {}
    numbers: dict[tuple[str, int, int], list[Hole]] = {}
    for anchor, place in wanted.items():
        fixing = book.fixings.get(place)
        if (found := _account(anchor, accounts.get(anchor, []), fixing)) is not None:
            hole = book.holes[anchor] = found
            of_its_batches = recalled(hole.batches, hole.specified["project"], recalls)
            apply_review(hole, [*of_its_batches, *events.get(streams.of_anchor(anchor), ())])
            _stop_work(hole, fixing)
            plates.setdefault((place, hole.plate, fixing is not None or hole.run), []).append(hole)
            # With the plate, since only the anchors of one plate are sure to be read together.
            numbers.setdefault((place, hole.plate, hole.number), []).append(hole)
    for (place, _, _), twins in numbers.items():
        if len(twins) > 1:
            _settle_twins(sorted(twins, key=lambda hole: hole.id), place in book.fixings)
    for plate in plates.values():
        share_the_worst(sorted(plate, key=lambda hole: (hole.number, hole.id)))
    return book


def _account(anchor: str, accounts: list[Hole], fixing: Fixing | None) -> Hole | None:
    """Of several accounts, the one that gives the latest time to load it."""
    if accounts:
        hole = max(accounts, key=_precedence)
    elif fixing and anchor in fixing.slots:
        hole = fixing.planned(anchor)
    else:
        return None
    others = [other for other in accounts if other is not hole and other.worked]
    for other in others:
        hole.deviates(_conflict(len(others) + 1))
        hole.deviations = tuple(dict.fromkeys((*hole.deviations, *other.deviations)))
        hole.batches = tuple(dict.fromkeys((*other.batches, *hole.batches)))
        hole.photos += other.photos
    for other in others:
        other.deviates(_conflict(len(others) + 1))
    elsewhere = (event for other in accounts if other is not hole for event in other.events)
    hole.events = (*(fixing.events_of(anchor) if fixing else ()), *elsewhere, *hole.events)
    if fixing:
        _against_the_schedule(hole, fixing)
    return hole


def _stop_work(hole: Hole, fixing: Fixing | None) -> None:
    """What was decided about a hole that is still empty stops its run."""
    if hole.state != "active" or hole.injected_at:
        return
    reasons = [note.message for note in hole.holds if note.code == "held"]
    reasons += ["It has been rejected"] * hole.review.rejected
    reasons += ["It has been taken off the schedule"] * bool(fixing and hole.id in fixing.withdrawn)
    notes = (Note("stopped", f"{why.rstrip('.')}. Do not go on with it.", _LOG) for why in reasons)
    hole.objections += tuple(note for note in notes if note not in hole.deviations)


def _precedence(hole: Hole) -> tuple[object, ...]:
    cured_at = hole.cured_at or hole.set_at
    standing = hole.state == "active"
    return hole.worked, standing, bool(cured_at), cured_at and cured_at.timestamp(), hole.run


def _against_the_schedule(hole: Hole, fixing: Fixing) -> None:
    if fixing.disputed:
        message = "Two devices scheduled this mark differently. Import the right schedule again."
        hole.hints += (Note("schedule_disputed", message, _LOG),)
    if not hole.worked or hole.state == "abandoned":
        return
    if changed := differences(hole.specified, fixing.specified):
        words = changes_in_words(hole.specified, fixing.specified, changed)
        message = f"The schedule differs from what this was begun to: {words}. Import it again."
        hole.deviates(Note("schedule_differs", message, DESIGN))
    if hole.id in fixing.withdrawn:
        message = "This anchor has been taken off the schedule. Ask the engineer."
        hole.deviates(Note("withdrawn", message, DESIGN))


def _mark_forks(run: Run, events: Collection[Event]) -> None:
    """Two events in one place were written without sight of each other."""
    orders = [event.order for event in in_order(events)]
    if len(set(orders)) == len(orders):
        return
    fork = next(a for a, b in pairwise(orders) if a == b)
    since = [event for event in run.turns if event.order >= fork]
    for hole in run.holes.values():
        own = [event for event in since if hole.id in event.payload["anchors"]]
        # Copies of one log write under one name, but then in the same places.
        devices = len({event.device for event in own})
        if devices > 1 or len({event.order for event in own}) < len(own):
            hole.deviates(_conflict(max(2, devices)))


def _settle_twins(twins: Iterable[Hole], scheduled: bool) -> None:
    """Devices that each entered the same mark gave one number to several anchors."""
    alive = [hole for hole in twins if hole.run or hole.state != "abandoned"]
    begun = [hole for hole in alive if hole.run]
    for hole in alive:
        if hole.run is None and hole is not (begun or alive)[0]:
            hole.state = "abandoned"
            hole.remarks += ("Never drilled: it was planned twice, and the other entry stands.",)
    if len(worked := [hole for hole in begun if hole.worked]) < 2:
        return
    message = (
        "Another device gave this mark and number to another anchor. Have the supervisor find "
        "out whether there are two holes or one."
    )
    for hole in worked:
        if scheduled:
            hole.deviates(Note("duplicate", message, _LOG))
        else:
            hole.hints += (Note("duplicate", message, _LOG),)
