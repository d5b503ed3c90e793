"""What the events of a run say was done. It holds facts only, and needs no product file."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from itertools import groupby, zip_longest
from typing import Any

from siteapp.model.batches import batch_key, batch_keys
from siteapp.model.dates import earliest_moment, local
from siteapp.model.events import bodies, facts, format_0001
from siteapp.model.events.bodies import Line, NewAnchor, RunStarted
from siteapp.model.events.event import Event, in_order, set_aside, withdrawn
from siteapp.model.events.facts import Cartridge, Confirmed, Detour, Fact, Seen, State
from siteapp.model.notes import Json, Note, Values
from siteapp.workflows.fields import (
    ASSUMPTIONS,
    BUILT,
    DRILLED,
    IN_HAND,
    LABEL,
    MAKE,
    MEASURED,
    WEATHER,
    stated,
)
from siteapp.workflows.records.record import Photo

# The questions about the site. A hole drilled in another's stead takes their answers over.
CONDITIONS = ("direction", *MEASURED, "hole", "young_concrete")
# Facts of one hole in one place, which such a hole does not take over.
_OF_THE_HOLE = ("embedment", "hole_depth", "gap_filled", *LABEL)
# Among the keys of steps that have gone stale, this stands for all the cleaning passes.
CLEANING = "cleaning"
BEFORE_THE_LAST_STEP = "The form's time is before the run's last step, which counts."
# What a withdrawal takes back. The rest of such an event was done all the same.
_REPORTS = (facts.Trouble, facts.Colder, facts.Carried, facts.Remark)
_REPORTING = ("colder", "disturbed", "turned", "deviation")
_MAKE = frozenset(MAKE)
_TURNS = (RunStarted, bodies.Turn)
# A reading that is replaced sooner than this was a slip: concrete does not change so fast. General
# practice.
_SLIP = timedelta(minutes=10)
# Steps that were all confirmed sooner than this after a run's start were not confirmed as they were
# done, so their times say nothing about the work.
_IN_ONE_GO = timedelta(seconds=30)


@dataclass(slots=True)
class Done:
    """An answered step."""

    step: Confirmed
    at: datetime
    who: str
    # The same moment, by the clock as it runs after any jumps.
    since: datetime


@dataclass(frozen=True, slots=True)
class Change:
    """Values that were stated after injection."""

    event: str
    values: Values
    set_at: datetime | None = None
    # For a supervisor's correction, the changes that it saw. None for the installer's word.
    saw: tuple[str, ...] | None = None


@dataclass(slots=True)
class Work:
    """One run's account of one anchor. An anchor that is only planned has an empty one."""

    new: NewAnchor
    # The event that opened its run, or else the one that planned it.
    opening: Event
    # The line as it was when the run began.
    line: Line
    state: State = State.ACTIVE
    # What was stated on site up to injection, and since. None is "not known".
    readings: Values = field(default_factory=dict)
    changes: tuple[Change, ...] = ()
    last_read: tuple[str, ...] = ()
    # Each of the readings before injection, with its event.
    read: tuple[tuple[Values, Event], ...] = ()
    # Loads that the site has stated, and that no revision of the line has seen.
    unseen_loads: Values = field(default_factory=dict)
    # The product, size and steel of the line when the rod was marked.
    marked: Values = field(default_factory=dict)
    # Each time that the installer went past a STOP: the readings then, and the findings.
    insisted: tuple[tuple[Values, tuple[Seen, ...]], ...] = ()
    # The fields that confirmed steps have fixed, with None for an unstated one; what the plan had
    # assumed for such fields; and the event that fixed the first.
    fixed: Values = field(default_factory=dict)
    assumed: Values = field(default_factory=dict)
    fixed_by: Event | None = None
    # When the run added it, in place of a hole that it gave up.
    added_at: datetime | None = None
    # Revisions of product files that readings have named, the latest first.
    files: tuple[str, ...] = ()
    done: dict[str, Done] = field(default_factory=dict)
    # The last answers to steps that had to be done again.
    lapsed: dict[str, Done] = field(default_factory=dict)
    detour: Detour | None = None
    injected_at: datetime | None = None
    injection: facts.Injected | None = None
    gels_at: datetime | None = None
    # The steps whose answers were too old when the hole was injected.
    stale: tuple[str, ...] = ()
    set_at: datetime | None = None
    set_by: Event | None = None
    from_paper: bool = False
    # Each jump of the clock since the element was set: the earlier of its two times, and seconds.
    jumps: tuple[tuple[datetime, float], ...] = ()
    jumped: bool = False
    # By how many seconds, in all, the clock went back between the run's start and the setting.
    set_back: float = 0
    # Troubles, colder readings, torques and witnesses, each with its event.
    reports: tuple[tuple[Fact, Event], ...] = ()
    remarks: tuple[str, ...] = ()
    photos: tuple[Photo, ...] = ()
    events: tuple[Event, ...] = ()
    # How many devices answered for it without sight of each other. 0 if none did.
    forks: int = 0
    # What is left of an earlier release's verdicts: see the last classes in model/events/facts.py.
    carried: tuple[Note, ...] = ()
    stored: tuple[Json, ...] = ()
    revised: tuple[facts.Revised, ...] = ()

    @property
    def run(self) -> str | None:
        return self.opening.stream if isinstance(self.opening.body, RunStarted) else None

    @property
    def worked(self) -> bool:
        """Whether anything has been done to the concrete."""
        given_up = self.state == State.ABANDONED and self.run is not None
        return bool(self.injected_at or self.fixed_by) or given_up

    @property
    def has_news(self) -> bool:
        """Whether it says anything about the hole that another account must not pass over."""
        return self.worked or bool(self.insisted or self.reports)

    def earliest_set_at(self, values: Values) -> datetime | None:
        """The earliest moment at which the anchor can have been set. A paper form gives the minute
        at best, and may give only the day."""
        typed = values.get("set_at") if self.from_paper else None
        return earliest_moment(typed, self.opening.zone) if typed else self.set_at

    def reported(self, kind: Any) -> list[tuple[Any, Event]]:
        return [pair for pair in self.reports if isinstance(pair[0], kind)] if self.reports else []

    def read_before_injection(self, name: str) -> Iterator[tuple[Any, Event, datetime | None]]:
        """Each value read for that field before injection, with its event and the time when another
        value replaced it, if one did. A value that was replaced within `_SLIP` is left out."""
        read = [
            (values[name], event) for values, event in self.read if values.get(name) is not None
        ]
        alike = [list(group) for _, group in groupby(read, key=lambda pair: pair[0])]
        for group, following in zip_longest(alike, alike[1:]):
            replaced_at = following[0][1].at if following else None
            if replaced_at is None or replaced_at - group[0][1].at >= _SLIP:
                yield from ((value, event, replaced_at) for value, event in group)

    def design_values(self, unscheduled: bool) -> Iterator[tuple[Values, Event]]:
        """The loads and other assumptions that the site has stated, with their events. Work
        without a schedule states them in its description too."""
        events = {event.id: event for event in self.events} if self.changes else {}
        said = (one for one in self.changes if one.saw is None and one.event in events)
        later = ((change.values, events[change.event]) for change in said)
        described = [(self.line.specified, self.opening)] * unscheduled
        for values, event in (*described, *self.read, *later):
            if own := stated({name: values.get(name) for name in ASSUMPTIONS}):
                yield own, event

    def last_step_at(self) -> datetime | None:
        """When the run's last step was confirmed: a form that finishes the run can have set the
        anchor no earlier. None if nothing is drilled, or the steps were confirmed in one go."""
        steps = (done.since for done in self.done.values())
        last = max(steps, default=None) if self.fixed_by else self.added_at
        return last if last and last - self.opening.at >= _IN_ONE_GO else None

    def too_old(self, now: datetime, limit: timedelta) -> tuple[str, ...]:
        """The readings that are older than the limit, and CLEANING if its last pass is."""
        return _older_than(now - limit, self.done)

    def too_old_for_paper(self, set_at: datetime, limit: timedelta) -> tuple[str, ...]:
        """Like `too_old`, at the time of setting on a form that finishes the run. A step that the
        run was about to ask again is still as old as its last answer."""
        return _older_than(set_at - limit, self.lapsed | self.done)


def _older_than(oldest: datetime, done: dict[str, Done]) -> tuple[str, ...]:
    found = [key for key in WEATHER if key in done and done[key].since < oldest]
    passes = [line.since for key, line in done.items() if key.startswith("clean-")]
    return (*found, CLEANING) if passes and max(passes) < oldest else tuple(found)


@dataclass(slots=True)
class RunLog:
    """A run as its events leave it."""

    start: Event
    opened: RunStarted
    works: dict[str, Work] = field(default_factory=dict)
    cartridge: Cartridge | None = None
    # Whether a filled hole has since been given another product or label than that cartridge's.
    label_in_doubt: bool = False
    # How the cartridge and the mixer now in use were confirmed, and when mortar last flowed.
    fitted: dict[str, Done] = field(default_factory=dict)
    flowed_at: datetime | None = None
    order: int = 0
    # Every event that moved the run on. A photo or a jump of the clock does not.
    turns: list[Event] = field(default_factory=list)
    # The answers that can still be undone, oldest first.
    answers: list[Event] = field(default_factory=list)
    withdrawn: set[str] = field(default_factory=set)
    # The answers that only report something, which a supervisor can withdraw.
    reports: list[Event] = field(default_factory=list)
    unreadable: list[Event] = field(default_factory=list)
    # Corrections that have no effect, because they came from an installer's device.
    void_corrections: list[Event] = field(default_factory=list)
    # The anchors that it began with, and the words in which each step was last stored.
    first_anchors: tuple[str, ...] = ()
    wording: dict[str, tuple[str, str, str, str]] = field(default_factory=dict)

    def anchors_of(self, event: Event) -> tuple[str, ...]:
        body = event.body
        if isinstance(body, bodies.OfARun):
            return body.anchors or self.first_anchors
        return getattr(body, "anchors", ())

    def expiry_read(self, batch: str | None) -> str | None:
        """The expiry on the cartridge in the dispenser, if it is of that batch."""
        loaded = self.cartridge
        same = loaded and loaded.batch and batch_key(loaded.batch) in batch_keys([batch or ""])
        return loaded.expiry if loaded and same else None

    def in_hand(self, work: Work) -> Values:
        """What the steps show the crew to have used, in a run that broke off before injection."""
        if work.injected_at:
            return {}
        held, loaded = dict(work.marked), self.cartridge
        # With two products in a run, the cartridge may be for another hole.
        one_product = not any("product" in other.readings for other in self.works.values())
        if loaded and loaded.confirmed and one_product:
            held["product"] = loaded.product
        if passes := [key for key in work.done if key.startswith("clean-")]:
            held["cleaning"] = passes[-1].split("-")[1]
        return {name: value for name, value in stated(held).items() if name not in work.readings}

    @property
    def stale_after(self) -> timedelta:
        return timedelta(hours=self.opened.stale_hours)


def fold_run(events: Iterable[Event]) -> RunLog | None:
    """The RunLog that a run's events give, or None until its first event has arrived."""
    ordered = format_0001.settle(in_order(events))
    if not ordered or not isinstance(opened := ordered[0].body, RunStarted):
        return None
    aside = set_aside(ordered)
    log = RunLog(ordered[0], opened, withdrawn=withdrawn(ordered, aside))
    log.first_anchors = tuple(new.id for new in opened.new)
    for event in ordered:
        _advance(log, event, event.id not in aside)
    if len({event.order for event in ordered}) < len(ordered):
        _count_forks(log, ordered)
    return log


def _advance(log: RunLog, event: Event, stands: bool) -> None:
    body, log.order = event.body, event.order
    if isinstance(body, _TURNS):
        log.turns.append(event)
    for new in getattr(body, "new", ()):
        _add(log, new, event, stands)
    works, one = _known(log, log.anchors_of(event)), (event,)
    for work in works:
        work.events += one
    if not stands:
        log.void_corrections += one if isinstance(body, bodies.Corrected) else ()
        return
    if isinstance(body, bodies.Answered):
        log.answers.append(event)
        if body.choice in _REPORTING and event.id not in log.withdrawn:
            log.reports.append(event)
    if isinstance(body, bodies.OfARun):
        _apply_facts(log, event, body, works)
    if isinstance(body, (bodies.Corrected, bodies.Withdrawn)):
        log.answers.clear()  # A supervisor has relied on them, so they cannot be undone.
    elif isinstance(body, bodies.Photographed):
        for work in works:
            work.photos += (Photo(body.photo, body.title, event.at, event.who),)
    elif isinstance(body, bodies.ClockJumped):
        _jump(log, event, body, works)
    elif isinstance(body, bodies.Malformed):
        log.unreadable.append(event)


def _known(log: RunLog, anchor_ids: Iterable[str]) -> list[Work]:
    """The accounts of those of the anchors that the run knows. The event that adds a hole may be on
    a device that has not synced yet."""
    return [log.works[anchor_id] for anchor_id in anchor_ids if anchor_id in log.works]


def _add(log: RunLog, new: NewAnchor, event: Event, stands: bool) -> None:
    earlier = list(log.works.values())[:1] if len(log.turns) > 1 else []
    work = log.works[new.id] = Work(new, log.start, log.opened.line)
    if like := earlier and (log.works.get(new.replaces or "") or earlier[0]):
        readings = like.readings.copy()
        for change in like.changes:
            readings |= change.values
        work.readings = {k: v for k, v in readings.items() if k not in (*_OF_THE_HOLE, "set_at")}
        work.done = {key: like.done[key] for key in (*CONDITIONS, "kit") if key in like.done}
        work.files, work.events = like.files, like.events
        work.read = tuple(like.design_values(unscheduled=False))
        work.stored, work.revised = like.stored, like.revised
        work.added_at = None if format_0001.is_old(event) else event.at
    if not stands:
        # Its id may be on a tag by now, so it stays in the log.
        work.state, work.remarks = State.ABANDONED, ("Never drilled: it was added by a wrong tap.",)


def _done(log: RunLog, step: Confirmed, event: Event) -> Done:
    if step.title:
        log.wording[step.key] = step.wording
    elif step.key in log.wording:
        step = step.worded(log.wording[step.key])
    at = step.at or event.at
    return Done(step, at, step.who or event.who, at)


def _apply_facts(log: RunLog, event: Event, body: bodies.OfARun, named: list[Work]) -> None:
    for fact in body.facts:
        works = named if fact.anchors is None else _known(log, fact.anchors)
        if isinstance(fact, Confirmed):
            done = _done(log, fact, event)
            key = fact.key
            for work in works:
                # A form's readings are as old as the work, however lately it was typed in.
                on_paper = work.set_at if work.from_paper and key in WEATHER else None
                work.done[key] = replace(done, since=on_paper) if on_paper else done
            for work in works if key == "marks" else ():
                line = work.revised[-1].specified if work.revised else work.line.specified
                work.marked = {name: line.get(name) for name in IN_HAND}
        elif isinstance(fact, facts.Reading):
            log.label_in_doubt |= _relabels(log.cartridge, fact, works)
            for work in works:
                _read(work, fact, event)
        elif isinstance(fact, facts.Loaded):
            log.cartridge, log.label_in_doubt = fact.cartridge, False
        elif isinstance(fact, facts.Fitted):
            log.fitted.pop(fact.part, None)
            log.fitted |= {fact.part: _done(log, fact.step, event)} if fact.step else {}
        elif isinstance(fact, facts.Flowed):
            log.flowed_at = fact.at or event.at
        elif event.id not in log.withdrawn or not isinstance(fact, _REPORTS):
            for work in works:
                _apply(log, work, fact, event)


def _relabels(cartridge: Cartridge | None, reading: facts.Reading, works: list[Work]) -> bool:
    names = [name for name in ("product", *LABEL) if name in reading.values]
    if not (cartridge and names and any(work.injection for work in works)):
        return False
    return any(reading.values[name] != getattr(cartridge, name) for name in names)


def _apply(log: RunLog, work: Work, fact: Fact, event: Event) -> None:
    match fact:
        case facts.Stored(results):
            work.stored += (results,)
        case facts.Fixed(values, assumed, whole):
            names = BUILT if whole else DRILLED
            # Two devices that did not see each other may have gone by different lines.
            both = values.keys() & work.fixed.keys() & _MAKE
            other = {n: values[n] for n in sorted(both) if work.fixed[n] not in (None, values[n])}
            if other and not format_0001.is_old(event):
                work.changes += (Change(event.id, other),)
            work.fixed = dict(zip(names, map(values.get, names), strict=True)) | work.fixed
            work.assumed, work.fixed_by = work.assumed | assumed, work.fixed_by or event
        case facts.Marked(values):
            work.marked = values
        case facts.Injected(working_min):
            work.stale = work.too_old(event.at, log.stale_after)
            work.done |= log.fitted
            work.injected_at, work.injection = event.at, fact
            work.gels_at = event.at + timedelta(minutes=working_min) if working_min else None
        case facts.Inserted(paper_time):
            set_at = paper_time or event.at
            # Nothing was set before it was injected, whatever a paper form says.
            work.set_at = max(set_at, work.injected_at or set_at) if paper_time else set_at
            work.injected_at = work.injected_at or set_at
            work.set_by, work.from_paper = event, paper_time is not None
            if paper_time:
                log.answers.clear()
        case facts.Redo(keys):
            work.lapsed |= {key: work.done[key] for key in keys if key in work.done}
            work.done = {key: done for key, done in work.done.items() if key not in keys}
        case facts.Moved(state):
            work.state = state
        case facts.Diverted(detour):
            work.detour = detour
        case facts.Remark(words):
            work.remarks += (words,)
        case facts.Insisted(findings):
            work.insisted += ((work.readings, findings),)
        case facts.Carried(note):
            # Format 0001 told a second occurrence from the first by its source.
            again = f"{note.source}; again at {local(event.at, event.zone, seconds=True)}"
            work.carried += (replace(note, source=again) if note in work.carried else note,)
        case facts.Revised():
            work.revised += (fact,)
        case _:
            work.reports += ((fact, event),)


def _read(work: Work, reading: facts.Reading, event: Event) -> None:
    if reading.file:
        work.files = (reading.file, *work.files)
    if not work.injected_at:
        work.readings = work.readings | reading.values
        work.read += ((reading.values, event),)
        if not isinstance(event.body, RunStarted):
            work.last_read = tuple(reading.values) or work.last_read
        return
    saw = event.body.saw if isinstance(event.body, bodies.Corrected) else None
    work.changes += (Change(event.id, reading.values, reading.set_at, saw),)
    if reading.set_at and not format_0001.is_old(event):
        work.jumps, work.set_back = (), 0  # The corrected time is by the clock as it is now.


def _jump(log: RunLog, event: Event, jump: bodies.ClockJumped, works: list[Work]) -> None:
    shift = timedelta(seconds=jump.shift)
    if log.flowed_at:
        log.flowed_at = log.flowed_at + shift if jump.timed else None
    for work in works:
        work.jumped = True
        work.remarks += (f"{jump.says}. The cure is not shortened.",)
        if work.set_at:
            work.jumps += ((min(event.at, event.at - shift), jump.shift),)
        elif work.gels_at:
            # After a jump that nobody timed, no working time can be vouched for.
            work.gels_at = work.gels_at + shift if jump.timed else event.at
        elif jump.timed or jump.shift < 0:
            work.done = {
                k: replace(done, since=done.since + shift) for k, done in work.done.items()
            }
        if not work.set_at and not format_0001.is_old(event):
            work.set_back -= jump.shift


def _count_forks(log: RunLog, ordered: list[Event]) -> None:
    """Sets each anchor's `forks`: how many devices answered for it without sight of each other."""
    for unsynced in (*_unsynced(log.turns), format_0001.unsynced(ordered)):
        for anchor_id, work in log.works.items():
            own = [
                e for e in unsynced if isinstance(e.body, _TURNS) and anchor_id in log.anchors_of(e)
            ]
            # Copies of one log share a device name, but show as events with the same `order`.
            devices = len({event.device for event in own})
            if devices > 1 or len({event.order for event in own}) < len(own):
                work.forks = max(2, devices, work.forks)


def _unsynced(turns: list[Event]) -> Iterator[list[Event]]:
    """Each stretch of turns whose authors did not see all that comes before them."""
    old, first = 0, None
    for place, event in enumerate(turns):
        # An earlier release cannot read today's events. Its own are looked at apart.
        saw = old if format_0001.is_old(event) else getattr(event.body, "turn", 0)
        old += format_0001.is_old(event)
        if saw < place:
            first = saw if first is None else min(first, saw)
        elif first is not None:
            yield turns[max(1, first) : place]
            first = None
    if first is not None:
        yield turns[max(1, first) :]
