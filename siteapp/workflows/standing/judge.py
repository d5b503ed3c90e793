"""The one function that gives every anchor its standing.

It is pure: devices that hold the same events give the same standing, in whatever order they came.
Time enters only in `Anchor.status`, which tells curing from cured.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime

from siteapp.catalog.product import Product
from siteapp.model.batches import names_a_batch
from siteapp.model.events import format_0001
from siteapp.model.events.event import VERSION, Entry, Event
from siteapp.model.events.facts import State
from siteapp.workflows import streams
from siteapp.workflows.run.anchor import Anchor
from siteapp.workflows.run.state import Run
from siteapp.workflows.run.work import RunLog, Work, fold_run
from siteapp.workflows.schedule.fixing import Fixing, fold_fixing
from siteapp.workflows.schedule.project import Project, project_settings, witness_rules_at
from siteapp.workflows.standing import cure, decisions, old_verdicts, plates, rules, site_values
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
class Ruling:
    """What the judge gives: anchors and runs by id, lines by stream, and each plate's anchors."""

    anchors: dict[str, Anchor] = field(default_factory=dict)
    runs: dict[str, Run] = field(default_factory=dict)
    fixings: dict[str, Fixing] = field(default_factory=dict)
    plates: dict[str, list[Anchor]] = field(default_factory=dict)


def judge(evidence: Evidence) -> Ruling:
    ruling = _findings(evidence)
    baseline = _baseline(evidence, ruling)
    for name, plate in ruling.plates.items():
        for anchor in plate:
            for account in (anchor, *anchor.others):
                _decide(account, baseline.get(anchor.id))
            elsewhere = (event for other in anchor.others for event in other.work.events)
            line = anchor.fixing.events_of(anchor.id) if anchor.fixing else ()
            anchor.events = (*line, *elsewhere, *anchor.work.events, *old_verdicts.history(anchor))
        standing = plates.standing_of(name, plate)
        for account in plates.accounts(plate):
            account.plate = standing
        if len(plate) > 1:
            old_verdicts.digest_the_worst(plate)
    return ruling


def _baseline(evidence: Evidence, ruling: Ruling) -> dict[str, tuple[Finding, ...]]:
    """The findings that events of format 0001 give by themselves, where its verdicts need them."""
    begun = (anchor for anchor in ruling.anchors.values() if anchor.said or anchor.run)
    if not (needing := [anchor.id for anchor in begun if old_verdicts.needs_baseline(anchor)]):
        return {}
    old = {name: list(filter(format_0001.is_old, own)) for name, own in evidence.events.items()}
    if old != evidence.events:
        ruling = _findings(replace(evidence, events=old))
    return {
        name: ruling.anchors[name].findings if name in ruling.anchors else () for name in needing
    }


def _decide(anchor: Anchor, baseline: Sequence[Finding] | None) -> None:
    covers = {} if baseline is None else old_verdicts.carry_over(anchor, baseline)
    decisions.apply_decisions(anchor, covers)
    if anchor.state == State.ACTIVE and not anchor.injected_at:
        passed = [seen for _, findings in anchor.work.insisted for seen in findings]
        anchor.objections += tuple(
            one for one in decisions.stops(anchor) if not one.is_among(passed)
        )


def _findings(evidence: Evidence) -> Ruling:
    """Every anchor with its findings, before any release or acceptance."""
    ruling, recalls = Ruling(), Recalls(evidence.events.get(streams.RECALLS, ()))
    accounts: dict[str, list[tuple[Work, RunLog | None]]] = {}
    for name, events in sorted(evidence.events.items()):
        if name.startswith(streams.FIXING) and (fixing := fold_fixing(events)):
            ruling.fixings[name] = fixing
        elif streams.is_run(name) and (log := fold_run(events)):
            ruling.runs[name] = Run(name, log, recalls)
            for anchor_id, work in log.works.items():
                accounts.setdefault(anchor_id, []).append((work, log))
    reader = _Reader(evidence)
    for anchor_id, place in evidence.wanted.items():
        fixing = ruling.fixings.get(place)
        if not (own := accounts.get(anchor_id)) and fixing and anchor_id in fixing.planned:
            own = [(Work(*fixing.planned[anchor_id], fixing.line, State.PLANNED), None)]
        if own:
            site_values.share_between(own, fixing, evidence.files)
            anchors = [reader.anchor(work, log, fixing, place) for work, log in own]
            anchor = ruling.anchors[anchor_id] = _of_several(anchors)
            for account in anchors:
                decisions.gather(
                    account, evidence.events.get(streams.of_anchor(anchor_id), ()), recalls
                )
            reader.anchors += anchors
            new = anchor.work.new
            begun_by = "" if fixing else new.joins or anchor.run
            ruling.plates.setdefault(f"{place}\t{new.plate}\t{begun_by}", []).append(anchor)
    _fill_the_runs(ruling, reader.anchors)
    _settle_twins(ruling, evidence)
    alike: Alike = {}
    for plate in ruling.plates.values():
        plate.sort(key=lambda anchor: (anchor.number, anchor.id))
        _pass_on_to_replacements(plate)
        _judge_plate(plate, alike)
    return ruling


@dataclass(slots=True)
class _Reader:
    """Turns accounts into anchors. Most holes of a run are alike, and share their versions."""

    evidence: Evidence
    anchors: list[Anchor] = field(default_factory=list)
    _projects: dict[str, tuple[Project, list[Event], tuple[str, ...]]] = field(default_factory=dict)
    # For each run or line, the last versions that were worked out, and what they rest on.
    _last: dict[str, tuple[tuple[object, ...], list[Version]]] = field(default_factory=dict)

    def anchor(self, work: Work, log: RunLog | None, fixing: Fixing | None, place: str) -> Anchor:
        key = (
            place, work.readings, work.changes, work.insisted, work.fixed,
            work.assumed, work.files, work.stored, work.from_paper, work.unseen_loads,
        )  # fmt: skip
        last = self._last.get(source := work.run or place)
        if last is None or last[0] != key:
            lines = [*fixing.rivals, fixing.line] if fixing else [work.line]
            if fixing and fixing.void and work.new.id not in fixing.planned:
                lines = [work.line]
            last = self._last[source] = key, versions_of(work, lines, self.evidence.files)
        number = work.new.number
        if fixing and work.new.id in fixing.planned:
            number = fixing.planned[work.new.id][0].number
        project, events, unreadable = self._project(place)
        anchor = Anchor(
            work, number, work.state, log, fixing, project, last[1], unreadable=unreadable
        )
        if log:
            then = (witness_rules_at(events, at) for at in (log.start.at, work.injected_at))
            anchor.witness_rules = frozenset({log.opened.witness}.union(*then) - {"none"})
        anchor.withdrawn = bool(fixing and (anchor.id in fixing.withdrawn or not fixing.count))
        if anchor.withdrawn and not log:
            anchor.state = State.ABANDONED
            anchor.remarks = ("Never drilled: it was taken off the schedule.",)
        if work.injected_at:
            used = [version.facts.get("batch") for version in anchor.as_built]
            if log and log.cartridge and not work.injection and not names_a_batch(used[-1] or ""):
                used.append(log.cartridge.batch)  # The form does not know it, but the run read it.
            anchor.batches = tuple(dict.fromkeys(filter(None, used)))
        cure.set_the_cure(anchor)
        return anchor

    def _project(self, place: str) -> tuple[Project, list[Event], tuple[str, ...]]:
        """The project of a line's stream, its events, and the ids of the unreadable events that may
        bear on all its anchors."""
        if (name := streams.project_of(place)) not in self._projects:
            events, recalls = (self.evidence.events.get(n, []) for n in (name, streams.RECALLS))
            found = project_settings(events)
            unreadable = decisions.unreadable(events) + decisions.unreadable(recalls)
            self._projects[name] = Project.of(*found) if found else Project(""), events, unreadable
        return self._projects[name]


def _of_several(accounts: list[Anchor]) -> Anchor:
    """The account to show, of several accounts of one anchor. It also links them as `others`.

    One with work done comes first, then an active one, then the one that may be loaded latest.
    """
    if len(accounts) == 1:
        return accounts[0]

    def precedence(anchor: Anchor) -> tuple[object, ...]:
        end = anchor.cured_at or anchor.set_at
        return (
            anchor.work.worked,
            anchor.state == State.ACTIVE,
            bool(end),
            end and end.timestamp(),
            anchor.run,
        )

    shown = max(accounts, key=precedence)
    for anchor in accounts:
        anchor.others = tuple(other for other in accounts if other is not anchor)
        taken_over = shown.injected_at or (
            anchor.state == State.LEFT and shown.state == State.ACTIVE
        )
        if anchor is not shown and taken_over and not anchor.injected_at and anchor.alive:
            anchor.state = State.ELSEWHERE
    batches = [batch for other in shown.others for batch in other.batches]
    if shown.work.from_paper and not any(map(names_a_batch, shown.batches)):
        # The form does not know the batch, but a run that broke off has read it.
        loaded = (other.log.cartridge for other in shown.others if other.log)
        batches += (cartridge.batch for cartridge in loaded if cartridge and cartridge.batch)
    shown.batches = tuple(dict.fromkeys((*batches, *shown.batches)))
    if any(other.injected_at and other.cure_min is None for other in shown.others):
        shown.cure_min = shown.initial_cure_min = None
    return shown


def _fill_the_runs(ruling: Ruling, anchors: list[Anchor]) -> None:
    by_work = {id(anchor.work): anchor for anchor in anchors}
    for run in ruling.runs.values():
        works = (work for work in run.log.works.values() if id(work) in by_work)
        run.anchors = {work.new.id: by_work[id(work)] for work in works}


def _settle_twins(ruling: Ruling, evidence: Evidence) -> None:
    """Deals with anchors that were given one number, by devices that each entered the same mark.

    Those that were begun are kept, or else one planned one. The other planned ones are abandoned
    and pass on their holds. Those with work done become each other's `twins`.
    """
    numbers: dict[tuple[object, ...], list[Anchor]] = {}
    for anchor_id, anchor in ruling.anchors.items():
        new = anchor.work.new
        # Holes that replace different ones are both needed. Format 0001 did not see that.
        place = None if anchor.run and format_0001.is_old(anchor.work.opening) else new.replaces
        # With the plate, since only a plate's anchors are sure to be read together.
        numbers.setdefault(
            (evidence.wanted[anchor_id], new.plate, anchor.number, place), []
        ).append(anchor)
    for twins in (
        sorted(group, key=lambda a: a.id) for group in numbers.values() if len(group) > 1
    ):
        alive = [anchor for anchor in twins if anchor.run or anchor.state != State.ABANDONED]
        begun = [anchor for anchor in alive if anchor.run]
        kept = begun or alive
        for anchor in alive:
            if anchor.run is None and anchor is not kept[0]:
                anchor.state = State.ABANDONED
                for heir in begun or kept[:1]:
                    heir.inherited += tuple(decisions.open_holds(anchor))
                anchor.remarks += (
                    "Never drilled: it was planned twice, and the other entry stands.",
                )
        worked = [anchor for anchor in begun if anchor.work.worked]
        for anchor in worked:
            anchor.twins = tuple(other for other in worked if other is not anchor)


def _pass_on_to_replacements(plate: list[Anchor]) -> None:
    """Gives a replacement the holds that were put on the earlier hole while it was empty, and its
    being taken off the schedule. Both are about the place, not the hole."""
    given_up = {anchor.id: anchor for anchor in plate if not anchor.alive}
    for anchor in plate if given_up else ():
        if before := given_up.get(anchor.work.new.replaces or ""):
            anchor.replaced = before
            filled_at, holds = before.injected_at, decisions.open_holds(before)
            anchor.inherited += tuple(one for one in holds if not filled_at or one.at < filled_at)
            if anchor.fixing and anchor.id not in anchor.fixing.planned:
                anchor.withdrawn |= before.withdrawn


# A cache: by all the inputs of the rules on values, an anchor that has been judged with them.
Alike = dict[tuple[object, ...], Anchor]


def _judge_plate(plate: list[Anchor], alike: Alike) -> None:
    if len(plate) > 1:
        plates.drop_the_surplus(plate)
        alike = {}  # Its anchors bear on each other, so they are like no others.
    if len(plate) > 1 or plate[0].others:
        plates.share_the_slab(plate)
        cure.cool_the_plate(plates.accounts(plate))
    for anchor in (account for account in plates.accounts(plate) if account.run):
        asked = bool(anchor.injected_at), "temperature" in anchor.done
        slab = anchor.slab and frozenset(one for values, _ in anchor.slab for one in values.items())
        key = id(anchor.versions), *asked, anchor.state, anchor.alive, slab
        like = alike.setdefault(key, anchor)
        if like is anchor:
            _judge_values(anchor, plate)
        anchor.check, anchor.on_values, anchor.objections = (
            like.check,
            like.on_values,
            like.objections,
        )
        anchor.findings = anchor.on_values
    plates.name_the_worst(plate)
    for anchor in plates.accounts(plate):
        if found := [finding for rule in rules.RULES.on_history for finding in rule(anchor)]:
            anchor.findings = distinct((*anchor.findings, *found))
    for anchor in (anchor for anchor in plate if anchor.others):
        # What another account holds against the anchor counts as well.
        theirs = (f for other in anchor.others if other.work.has_news for f in other.findings)
        anchor.findings = distinct((*anchor.findings, *(f for f in theirs if f.key != "conflict")))


def _judge_values(anchor: Anchor, plate: list[Anchor]) -> None:
    trials = plates.trials_of(anchor, plate)
    anchor.check = worst_of(
        *(trial.check for trial in trials if trial.fails and not trial.version.only)
    )
    anchor.check = anchor.check or trials[-1].check
    passed = [seen for _, findings in anchor.work.insisted for seen in findings]
    findings, objections = [], []
    for trial in trials:
        only = trial.version.only
        for finding in (finding for rule in rules.RULES.on_values for finding in rule(trial)):
            if only is not None:
                if any(seen.key in (finding.key, finding.note.code) for seen in only):
                    findings.append(finding)
            elif anchor.injected_at or finding.is_among(passed):
                findings.append(finding)
            elif anchor.state != State.ABANDONED:
                objections.append(finding)
    anchor.on_values, anchor.objections = distinct(findings), distinct(objections)
