"""What supervisors' decisions come to. Each covers what it saw, and no more."""

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import replace

from siteapp.model.batches import batch_key, batch_keys
from siteapp.model.dates import local
from siteapp.model.events import bodies, format_0001
from siteapp.model.events.bodies import Cleared, Decision, Reader, Recalled
from siteapp.model.events.event import Event, canonical, in_order, set_aside, stamp, withdrawn
from siteapp.model.events.facts import Seen
from siteapp.model.notes import Note
from siteapp.model.text import search_key
from siteapp.workflows.run.anchor import Anchor
from siteapp.workflows.standing.cure import hard_at
from siteapp.workflows.standing.findings import LOG, Finding
from siteapp.workflows.standing.proof import judged_test

_WITHDRAWABLE = (bodies.Holding, bodies.Noted)


class Recalls:
    """Every recall that stands. It also reaches anchors that are set, or synced, after it."""

    def __init__(self, events: Iterable[Event] = ()) -> None:
        ordered = in_order(events)
        void = set_aside(ordered)
        gone = void | withdrawn(ordered, void)
        self._by_batch: dict[str, list[Event]] = {}
        self._lifts: list[tuple[Event, Cleared]] = []
        for event in (event for event in ordered if event.id not in gone):
            if batch := recalled_batch(event):
                self._by_batch.setdefault(batch_key(batch), []).append(event)
            elif isinstance(event.body, Cleared):
                self._lifts.append((event, event.body))

    def __bool__(self) -> bool:
        return bool(self._by_batch)

    def of(self, batches: Iterable[str], project: str | None) -> list[Event]:
        """The recalls of these batches in the project, including those that were lifted. Without a
        project, the recalls in any project."""
        keys, place = batch_keys(batches), project and search_key(project)
        found = (event for key in keys for event in self._by_batch.get(key, ()))
        return [e for e in found if not place or getattr(e.body, "project", None) in (None, place)]

    def lift_of(self, recall: Event, project: str | None) -> Event | None:
        """The event that lifted the recall in that project, if any. Without a project, one that
        lifted it everywhere that it held."""
        places = None, search_key(project) if project else getattr(recall.body, "project", None)
        lifts = (
            e for e, lift in self._lifts if recall.id in lift.recalls and lift.project in places
        )
        return next(lifts, None)

    def in_force(self, batches: Iterable[str], project: str | None) -> list[Event]:
        return [event for event in self.of(batches, project) if not self.lift_of(event, project)]


def recalled_batch(event: Event) -> str | None:
    """The batch that the event recalls, even if the rest of the event cannot be read. None if it is
    no recall."""
    if isinstance(event.body, Recalled):
        return event.body.batch
    batch = event.payload.get("batch") if event.kind == Recalled.kind else None
    return batch if isinstance(batch, str) else None


def gather(anchor: Anchor, own: Sequence[Event], recalls: Recalls) -> None:
    """Fills in the anchor's `said` and its review's events, from its own stream and the recalls of
    its batches, and sets whether it is rejected."""
    if not (own or recalls):
        return
    events, project = format_0001.settle(in_order(own)), anchor.specified["project"]
    for recall in recalls.of(anchor.batches, project):
        lift = recalls.lift_of(recall, project)
        # A batch that was cleared before it was used leaves no mark on the record.
        if not (lift and anchor.injected_at and lift.at < anchor.injected_at):
            events += [recall, *([lift] if lift and lift not in events else [])]
    if not events:
        return
    anchor.said = tuple(
        sorted(events, key=lambda e: (e.order, e.kind == "rejected", e.device, e.id))
    )
    void = set_aside(anchor.said)
    gone = void | withdrawn(anchor.said, void)
    standing = [event for event in anchor.said if event.id not in gone]
    review = anchor.review
    review.events = tuple(e for e in standing if not isinstance(e.body, bodies.Closed))
    lifting = (e.body for e in standing if isinstance(e.body, bodies.Accepted | bodies.Released))
    lifted = {name for body in lifting for name in body.saw}
    review.rejected = any(e.kind == "rejected" and e.id not in lifted for e in standing)


def apply_decisions(anchor: Anchor, covers: dict[str, Sequence[Seen]]) -> None:
    """Fills in the anchor's open findings and the rest of its review, once its findings are known.

    `covers` has, by event id, the findings covered by decisions of format 0001, which did not store
    them.
    """
    review, anchor.open = anchor.review, anchor.findings
    if log := anchor.log:
        review.withdrawable = tuple(one for one in log.reports if anchor.id in log.anchors_of(one))
    review.withdrawable += anchor.inherited
    if not anchor.said:
        return
    void = set_aside(anchor.said)
    closings = [
        (e, e.body) for e in anchor.said if isinstance(e.body, bodies.Closed) and e.id not in void
    ]
    decisions = []
    for event in review.events:
        if isinstance(body := event.body, Decision):
            # A finding that went away and came back is a new one, unless the decision saw it go.
            spent = {
                key
                for closed_by, closing in closings
                if event.id in closing.saw
                or (closed_by.device != event.device and closed_by.id not in body.saw)
                for key in closing.keys
            }
            seen = (one for one in covers.get(event.id, body.covers) if one.key not in spent)
            decisions.append((event, replace(body, covers=tuple(seen))))
    _release(anchor, decisions)
    _accept(anchor, decisions)
    _read_notes(anchor)
    review.sampled = any(isinstance(event.body, bodies.Sampled) for event in review.events)
    tests = ((e, e.body) for e in review.events if isinstance(e.body, bodies.Tested))
    review.tests = tuple(judged_test(anchor, test, event) for event, test in tests)
    review.withdrawable += tuple(e for e in review.events if isinstance(e.body, _WITHDRAWABLE))
    present = {finding.note for finding in anchor.findings}
    closed = {note: one.why for _, one in closings for note in one.notes if note not in present}
    review.closed = tuple(closed.items())


def _release(anchor: Anchor, decisions: list[tuple[Event, Decision]]) -> None:
    def releasing(finding: Finding) -> tuple[Event, str | None] | None:
        for event, body in decisions:
            if not isinstance(body, bodies.Rejected) and finding.is_among(body.covers):
                return event, body.reason
        for event in anchor.review.events:
            if isinstance(lift := event.body, Cleared):
                recall = finding.key.partition(":")[2]
                if recall in lift.recalls:
                    return event, lift.reason
        return None

    found = [(finding, releasing(finding)) for finding in anchor.findings]
    anchor.open = tuple(finding for finding, release in found if release is None)
    for finding, release in found:
        if release and finding.note not in anchor.holds:
            event, reason = release
            words = f"Released by {event.who}, {local(event.at, event.zone)}: {reason}"
            anchor.review.released[finding.note] = words


def _accept(anchor: Anchor, decisions: list[tuple[Event, Decision]]) -> None:
    """Sets `accepted_at` if an acceptance stands. It must have seen every finding, every rejection
    and release, and the present time of setting, and not have come before the end of the cure."""
    careful = {event.id for event, body in decisions if not isinstance(body, bodies.Accepted)}
    for event, body in decisions:
        if (
            isinstance(body, bodies.Accepted)
            and careful.issubset(body.saw)
            and all(finding.is_among(body.covers) for finding in anchor.findings)
            and anchor.set_at
            and body.set_at == anchor.set_at
            and (hard_at(anchor) or event.at) <= event.at
        ):
            anchor.review.accepted_at = event.at


def _read_notes(anchor: Anchor) -> None:
    """Fills in the notes that await an answer, and whom they are for. A later note answers those
    that it saw. So does a decision, for notes to the supervisor."""
    events = anchor.review.events

    def is_open(note: Event, to: Reader) -> bool:
        kinds = (bodies.Noted, Decision) if to == Reader.SUPERVISOR else bodies.Noted
        return not any(isinstance(e.body, kinds) and note.id in e.body.saw for e in events)

    notes = ((event, event.body.to) for event in events if isinstance(event.body, bodies.Noted))
    waiting = [(note, to) for note, to in notes if to and is_open(note, to)]
    # A note for the supervisor is the one shown, since it keeps the project from being complete.
    waiting.sort(key=lambda pair: pair[1] == Reader.SUPERVISOR)
    anchor.review.open_notes = tuple(note for note, _ in waiting)
    anchor.review.note_for = waiting[-1][1].value if waiting else None


def is_for_the_supervisor(event: Event) -> bool:
    return isinstance(event.body, bodies.Noted) and event.body.to == Reader.SUPERVISOR


def open_holds(anchor: Anchor) -> list[Event]:
    """The holds on an anchor that is given up, which no release has named."""
    decided = [event.body for event in anchor.review.events if isinstance(event.body, Decision)]
    keys = {seen.key for body in decided for seen in body.covers}
    named = {note for body in decided for note in body.named or ()}
    events = (*anchor.review.events, *anchor.inherited)
    held = ((event, event.body) for event in events if isinstance(event.body, bodies.Held))
    return [e for e, body in held if f"held:{e.id}" not in keys and named.isdisjoint(body.worded)]


def unreadable(events: Iterable[Event]) -> tuple[str, ...]:
    """The ids of the events that cannot be read, and that no supervisor has withdrawn."""
    ordered = in_order(events)
    gone = (void := set_aside(ordered)) | withdrawn(ordered, void)
    return tuple(e.id for e in ordered if isinstance(e.body, bodies.Malformed) and e.id not in gone)


def stops(anchor: Anchor) -> list[Finding]:
    """The findings that stop the run of an empty hole because it was put on hold, rejected or taken
    off the schedule."""
    reasons = [(one.key, one.note.message) for one in anchor.open if one.note.code == "held"]
    rejections = (event.id for event in anchor.review.events if event.kind == "rejected")
    if anchor.review.rejected:
        reasons.append((",".join(rejections), "It has been rejected"))
    if anchor.withdrawn:
        reasons.append(("withdrawn", "It has been taken off the schedule"))
    return [
        Finding(Note("stopped", f"{why.rstrip('.')}. Do not go on with it.", LOG), f"stopped:{key}")
        for key, why in reasons
    ]


def in_sight(anchor: Anchor) -> tuple[str, ...]:
    """The ids of the events that a decision made now would see, and that bear on what it covers."""
    closings = (event.id for event in anchor.said if isinstance(event.body, bodies.Closed))
    return *_to_answer(anchor), *closings


def _to_answer(anchor: Anchor) -> tuple[str, ...]:
    """The ids of the rejections, releases and open notes."""
    careful = (
        e for e in anchor.review.events if isinstance(e.body, bodies.Rejected | bodies.Released)
    )
    return tuple(event.id for event in (*careful, *anchor.review.open_notes))


def fingerprint(anchor: Anchor) -> str:
    """A short text that changes with anything that a supervisor should see before deciding."""
    if not (anchor.findings or anchor.said):
        return stamp(anchor.set_at) or ""
    findings = [[finding.key, finding.values] for finding in anchor.findings]
    text = canonical([findings, _to_answer(anchor), stamp(anchor.set_at)])
    return hashlib.sha256(text.encode()).hexdigest()[:12]
