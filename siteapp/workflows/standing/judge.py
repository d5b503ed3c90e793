"""The one function that gives every anchor its standing.

It is pure: devices that hold the same events give the same standing, in whatever order they came.
Time enters only in `Hole.status`, which tells curing from cured.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime

from siteapp.catalog.product import Product
from siteapp.model import format_0001
from siteapp.model.events import VERSION, Entry, Event
from siteapp.model.facts import State
from siteapp.workflows import streams
from siteapp.workflows.fixing import Fixing, fold_fixing
from siteapp.workflows.project import Project, project_settings, witness_rules_at
from siteapp.workflows.run.hole import Hole
from siteapp.workflows.run.state import Run
from siteapp.workflows.run.work import RunLog, Work, fold_run
from siteapp.workflows.standing import cure, decisions, earlier, plates, rules, sharing
from siteapp.workflows.standing.assessment import worst_of
from siteapp.workflows.standing.decisions import Recalls
from siteapp.workflows.standing.findings import Finding, distinct
from siteapp.workflows.standing.versions import Version, versions_of


@dataclass(slots=True)
class Evidence:
    """All that bears on some whole plates."""

    events: dict[str, list[Event]]
    # The stream of each anchor's line, whether or not there is a schedule.
    wanted: dict[str, str]
    # The product files that the events name, by revision.
    files: dict[str, Product] = field(default_factory=dict)

    def supposing(self, entries: Iterable[Entry], who: str, at: datetime, zone: str) -> "Evidence":
        """The evidence as it would be with these events."""
        events, wanted = dict(self.events), dict(self.wanted)
        for stream, body in entries:
            before = events.get(stream, [])
            order = max((event.order for event in before), default=0) + 1
            name = f"{stream}#{order}"
            event = Event(
                name, "", 0, stream, order, body.kind, VERSION, who, at, zone, {}, "", "", body
            )
            events[stream] = [*before, event]
            if stream.startswith(streams.FIXING):
                wanted |= {new.id: stream for new in getattr(body, "new", ())}
        return Evidence(events, wanted, self.files)


@dataclass(slots=True)
class Book:
    """The judge's ruling."""

    holes: dict[str, Hole] = field(default_factory=dict)
    runs: dict[str, Run] = field(default_factory=dict)
    fixings: dict[str, Fixing] = field(default_factory=dict)
    plates: dict[str, list[Hole]] = field(default_factory=dict)


def judge(evidence: Evidence) -> Book:
    book = _findings(evidence)
    baseline = _baseline(evidence, book)
    for name, plate in book.plates.items():
        for hole in plate:
            for account in (hole, *hole.others):
                _decide(account, baseline.get(hole.id))
            elsewhere = (event for other in hole.others for event in other.work.events)
            line = hole.fixing.events_of(hole.id) if hole.fixing else ()
            hole.events = (*line, *elsewhere, *hole.work.events, *earlier.history(hole))
        standing = plates.standing_of(name, plate)
        for account in plates.accounts(plate):
            account.plate = standing
        if len(plate) > 1:
            earlier.digest_the_worst(plate)
    return book


def _baseline(evidence: Evidence, book: Book) -> dict[str, tuple[Finding, ...]]:
    """The findings that events of format 0001 give by themselves, where its verdicts need them."""
    begun = (hole for hole in book.holes.values() if hole.said or hole.run)
    if not (needing := [hole.id for hole in begun if earlier.needs_baseline(hole)]):
        return {}
    old = {name: list(filter(format_0001.is_old, own)) for name, own in evidence.events.items()}
    if old != evidence.events:
        book = _findings(replace(evidence, events=old))
    return {name: book.holes[name].findings if name in book.holes else () for name in needing}


def _decide(hole: Hole, baseline: Sequence[Finding] | None) -> None:
    covers = {} if baseline is None else earlier.carry_over(hole, baseline)
    decisions.apply_decisions(hole, covers)
    if hole.state == State.ACTIVE and not hole.injected_at:
        passed = [seen for _, findings in hole.work.insisted for seen in findings]
        hole.objections += tuple(one for one in decisions.stops(hole) if not one.is_among(passed))


def _findings(evidence: Evidence) -> Book:
    """Every anchor with its findings, before any release or acceptance."""
    book, recalls = Book(), Recalls(evidence.events.get(streams.RECALLS, ()))
    accounts: dict[str, list[tuple[Work, RunLog | None]]] = {}
    for name, events in sorted(evidence.events.items()):
        if name.startswith(streams.FIXING) and (fixing := fold_fixing(events)):
            book.fixings[name] = fixing
        elif streams.is_run(name) and (log := fold_run(events)):
            book.runs[name] = Run(name, log, recalls)
            for anchor, work in log.works.items():
                accounts.setdefault(anchor, []).append((work, log))
    reader = _Reader(evidence)
    for anchor, place in evidence.wanted.items():
        fixing = book.fixings.get(place)
        if not (own := accounts.get(anchor)) and fixing and anchor in fixing.slots:
            own = [(Work(*fixing.slots[anchor], fixing.line, State.PLANNED), None)]
        if own:
            sharing.share_between(own, fixing)
            holes = [reader.hole(work, log, fixing, place) for work, log in own]
            hole = book.holes[anchor] = _of_several(holes)
            for account in holes:
                decisions.gather(
                    account, evidence.events.get(streams.of_anchor(anchor), ()), recalls
                )
            reader.holes += holes
            new = hole.work.new
            begun_by = "" if fixing else new.joins or hole.run
            book.plates.setdefault(f"{place}\t{new.plate}\t{begun_by}", []).append(hole)
    _fill_the_runs(book, reader.holes)
    _settle_twins(book, evidence)
    alike: Alike = {}
    for plate in book.plates.values():
        plate.sort(key=lambda hole: (hole.number, hole.id))
        _pass_holds_on(plate)
        _judge_plate(plate, alike)
    return book


@dataclass(slots=True)
class _Reader:
    """Turns accounts into anchors. Most holes of a run are alike, and share their versions."""

    evidence: Evidence
    holes: list[Hole] = field(default_factory=list)
    _projects: dict[str, tuple[Project, list[Event], tuple[str, ...]]] = field(default_factory=dict)
    # For each run or line, the last versions that were worked out, and what they rest on.
    _last: dict[str, tuple[tuple[object, ...], list[Version]]] = field(default_factory=dict)

    def hole(self, work: Work, log: RunLog | None, fixing: Fixing | None, place: str) -> Hole:
        key = (
            place, work.readings, work.changes, work.insisted, work.fixed,
            work.assumed, work.files, work.stored, work.from_paper,
        )  # fmt: skip
        last = self._last.get(source := work.run or place)
        if last is None or last[0] != key:
            lines = [*fixing.rivals, fixing.line] if fixing else [work.line]
            if fixing and fixing.void and work.new.id not in fixing.slots:
                lines = [work.line]
            last = self._last[source] = key, versions_of(work, lines, self.evidence.files)
        number = work.new.number
        if fixing and work.new.id in fixing.slots:
            number = fixing.slots[work.new.id][0].number
        project, events, unreadable = self._project(place)
        hole = Hole(work, number, work.state, log, fixing, project, last[1], unreadable=unreadable)
        if log:
            then = (witness_rules_at(events, at) for at in (log.start.at, work.injected_at))
            hole.witness_rules = frozenset({log.opened.witness}.union(*then) - {"none"})
        if fixing and not log and (hole.id in fixing.withdrawn or not fixing.count):
            hole.state = State.ABANDONED
            hole.remarks = ("Never drilled: it was taken off the schedule.",)
        if work.injected_at:
            used = (version.facts.get("batch") for version in hole.as_built)
            hole.batches = tuple(dict.fromkeys(filter(None, used)))
        cure.set_the_cure(hole)
        return hole

    def _project(self, place: str) -> tuple[Project, list[Event], tuple[str, ...]]:
        """With its events, and the ids of entries about all its anchors that cannot be read."""
        if (name := streams.project_of(place)) not in self._projects:
            events, recalls = (self.evidence.events.get(n, []) for n in (name, streams.RECALLS))
            found = project_settings(events)
            unreadable = decisions.unreadable(events) + decisions.unreadable(recalls)
            self._projects[name] = Project.of(*found) if found else Project(""), events, unreadable
        return self._projects[name]


def _of_several(accounts: list[Hole]) -> Hole:
    """Of several runs' accounts of one anchor, the one that gives the latest time to load it."""
    if len(accounts) == 1:
        return accounts[0]

    def precedence(hole: Hole) -> tuple[object, ...]:
        end = hole.cured_at or hole.set_at
        return (
            hole.work.worked,
            hole.state == State.ACTIVE,
            bool(end),
            end and end.timestamp(),
            hole.run,
        )

    shown = max(accounts, key=precedence)
    for hole in accounts:
        hole.others = tuple(other for other in accounts if other is not hole)
        taken_over = shown.injected_at or (hole.state == State.LEFT and shown.state == State.ACTIVE)
        if hole is not shown and taken_over and not hole.injected_at and hole.alive:
            hole.state = State.ELSEWHERE
    batches = (batch for other in shown.others for batch in other.batches)
    shown.batches = tuple(dict.fromkeys((*batches, *shown.batches)))
    if any(other.injected_at and other.cure_min is None for other in shown.others):
        shown.cure_min = shown.initial_cure_min = None
    return shown


def _fill_the_runs(book: Book, holes: list[Hole]) -> None:
    by_work = {id(hole.work): hole for hole in holes}
    for run in book.runs.values():
        works = (work for work in run.log.works.values() if id(work) in by_work)
        run.holes = {work.new.id: by_work[id(work)] for work in works}


def _settle_twins(book: Book, evidence: Evidence) -> None:
    """Devices that each entered the same mark gave one number to several anchors."""
    numbers: dict[tuple[object, ...], list[Hole]] = {}
    for anchor, hole in book.holes.items():
        new = hole.work.new
        # Holes that replace different ones are both needed. Format 0001 did not see that.
        place = None if hole.run and format_0001.is_old(hole.work.opening) else new.replaces
        # With the plate, since only a plate's anchors are sure to be read together.
        numbers.setdefault((evidence.wanted[anchor], new.plate, hole.number, place), []).append(
            hole
        )
    for twins in (
        sorted(group, key=lambda h: h.id) for group in numbers.values() if len(group) > 1
    ):
        alive = [hole for hole in twins if hole.run or hole.state != State.ABANDONED]
        begun = [hole for hole in alive if hole.run]
        kept = begun or alive
        for hole in alive:
            if hole.run is None and hole is not kept[0]:
                hole.state = State.ABANDONED
                for heir in begun or kept[:1]:
                    heir.inherited += tuple(decisions.open_holds(hole))
                hole.remarks += (
                    "Never drilled: it was planned twice, and the other entry stands.",
                )
        worked = [hole for hole in begun if hole.work.worked]
        for hole in worked:
            hole.twins = tuple(other for other in worked if other is not hole)


def _pass_holds_on(plate: list[Hole]) -> None:
    """A hold on an empty hole is about the place, so its replacement takes it over."""
    given_up = {hole.id: hole for hole in plate if not (hole.alive or hole.injected_at)}
    for hole in plate if given_up else ():
        if before := given_up.get(hole.work.new.replaces or ""):
            hole.inherited += tuple(decisions.open_holds(before))


# For each set of all that the rules on values go by, a hole that has been judged by them.
Alike = dict[tuple[object, ...], Hole]


def _judge_plate(plate: list[Hole], alike: Alike) -> None:
    if len(plate) > 1:
        plates.drop_the_surplus(plate)
        alike = {}  # Its anchors bear on each other, so they are like no others.
    for hole in (account for account in plates.accounts(plate) if account.run):
        asked = bool(hole.injected_at), "temperature" in hole.done
        like = alike.setdefault((id(hole.versions), *asked, hole.state, hole.alive), hole)
        if like is hole:
            _judge_values(hole, plate)
        hole.check, hole.on_values, hole.objections = like.check, like.on_values, like.objections
        hole.findings = hole.on_values
    plates.name_the_worst(plate)
    for hole in plates.accounts(plate):
        found = [finding for rule in rules.RULES.on_history for finding in rule(hole)]
        hole.findings = distinct((*hole.findings, *found))
    for hole in (hole for hole in plate if hole.others):
        # What another account holds against the anchor counts as well.
        theirs = (f for other in hole.others if other.work.has_news for f in other.findings)
        hole.findings = distinct((*hole.findings, *(f for f in theirs if f.key != "conflict")))


def _judge_values(hole: Hole, plate: list[Hole]) -> None:
    trials = plates.trials_of(hole, plate)
    hole.check = worst_of(
        *(trial.check for trial in trials if trial.fails and not trial.version.only)
    )
    hole.check = hole.check or trials[-1].check
    passed = [seen for _, findings in hole.work.insisted for seen in findings]
    findings, objections = [], []
    for trial in trials:
        only = trial.version.only
        for finding in (finding for rule in rules.RULES.on_values for finding in rule(trial)):
            if only is not None:
                if any(seen.key in (finding.key, finding.note.code) for seen in only):
                    findings.append(finding)
            elif hole.injected_at or finding.is_among(passed):
                findings.append(finding)
            elif hole.state != State.ABANDONED:
                objections.append(finding)
    hole.on_values, hole.objections = distinct(findings), distinct(objections)
