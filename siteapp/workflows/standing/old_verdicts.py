"""Keeps the verdicts stored in format 0001 valid: its holds, its releases and its digests.

That format named a finding, which it called a deviation, by its wording. To know which of today's
findings it meant, the judge first rules on the old events alone. That ruling is the baseline.
"""

import re
from collections.abc import Sequence

from siteapp.design.result import CheckResult
from siteapp.model.description import LOADS
from siteapp.model.events import bodies
from siteapp.model.events.event import Event
from siteapp.model.events.facts import Seen, State
from siteapp.model.events.format_0001 import is_old
from siteapp.model.notes import Note
from siteapp.model.text import search_key
from siteapp.workflows.run.anchor import Anchor
from siteapp.workflows.schedule.fixing import changes_in_words, differences
from siteapp.workflows.standing import plates
from siteapp.workflows.standing.findings import DESIGN, Finding
from siteapp.workflows.standing.rules import OVERLOAD
from siteapp.workflows.standing.versions import stored_results

_OVERLOADS = ("overloaded", "group", "design_values")
_PERCENT = re.compile(r"([0-9]+) %")


def _decisions(anchor: Anchor) -> list[tuple[Event, bodies.Decision]]:
    found = ((event, event.body) for event in anchor.review.events if is_old(event))
    return [(event, body) for event, body in found if isinstance(body, bodies.Decision)]


def recorded(anchor: Anchor) -> list[Note]:
    """The deviations of the anchor's runs, as format 0001 recorded them."""
    notes = [
        note
        for one in (anchor, *anchor.others)
        if one.work.worked | (one is anchor)
        for note in one.work.carried
    ]
    return list(dict.fromkeys((*notes, *_schedule_differs(anchor))))


def _schedule_differs(anchor: Anchor) -> list[Note]:
    """The hold that format 0001 put on work whose line had been revised without the run seeing it,
    if that applies. It lasted until a further import."""
    work, fixing = anchor.work, anchor.fixing
    if not (fixing and work.fixed_by and is_old(work.fixed_by)) or anchor.state == State.ABANDONED:
        return []
    latest, revision = fixing.revisions[-1]
    before = work.revised[-1].specified if work.revised else work.line.specified
    if not is_old(latest) or not (changed := differences(before, revision.line.specified)):
        return []
    words = changes_in_words(before, revision.line.specified, changed)
    message = f"The schedule differs from what this was begun to: {words}. Import it again."
    return [Note("schedule_differs", message, DESIGN)]


def needs_baseline(anchor: Anchor) -> bool:
    if not (anchor.said or anchor.others or is_old(anchor.work.opening)):
        return False
    return bool(recorded(anchor) or any(body.named for _, body in _decisions(anchor)))


def _means(note: Note, finding: Finding) -> bool:
    """Whether an old note is about the same thing. It may end in advice that a finding lacks."""
    if not finding.derived:
        return note == finding.note
    if finding.key == OVERLOAD:
        return note.code in _OVERLOADS and "cannot be checked" not in note.message
    return note.code == finding.note.code and note.message.startswith(finding.note.message)


def _covers(note: Note, finding: Finding) -> bool:
    stated = _PERCENT.search(note.message) if finding.key == OVERLOAD else None
    worse = (
        stated
        and int(stated[1]) < 999
        and float(finding.values["utilisation"]) > (int(stated[1]) + 0.5) / 100
    )
    return _means(note, finding) and not worse


def carry_over(anchor: Anchor, baseline: Sequence[Finding]) -> dict[str, Sequence[Seen]]:
    """Adds the old deviations that no rule accounts for. Gives what each old decision covers."""
    notes, decisions = recorded(anchor), _decisions(anchor)
    own = [
        Finding(note, f"{note.code}:{note.source}:{note.message}", derived=False)
        for note in notes
        if not any(_means(note, finding) for finding in baseline)
    ]
    anchor.findings = (*own, *anchor.findings)
    released = {note for _, body in decisions for note in body.named or ()}
    # A deviation that was open stays open, even if an earlier one like it was released.
    free = [f for f in (*own, *baseline) if all(n in released for n in notes if _means(n, f))]
    covers: dict[str, Sequence[Seen]] = {}
    so_far: list[Note] = []
    for event, body in decisions:
        so_far += body.named or ()
        # An acceptance also saw what had been released before it.
        named = so_far if isinstance(body, bodies.Accepted) else body.named or ()
        covered = (f for f in free if any(_covers(note, f) for note in named))
        covers[event.id] = [_as_seen(finding, anchor, event) for finding in covered]
    return covers


def _as_seen(finding: Finding, anchor: Anchor, decision: Event) -> Seen:
    """The finding as an old decision saw it: with the loads that the line had then, if they were
    raised later."""
    revisions = [one for one in anchor.fixing.revisions if is_old(one[0])] if anchor.fixing else []
    lines = [body.line.specified for event, body in revisions if event.at <= decision.at]
    if not lines:
        return finding.seen
    then, last = lines[-1], revisions[-1][1].line.specified
    raised = (name for name in LOADS if abs(last.get(name, 0)) > abs(then.get(name, 0)))
    loads = {name: abs(then.get(name, 0)) for name in raised if name in finding.values}
    return Seen(finding.key, finding.values | loads)


def history(anchor: Anchor) -> tuple[Event, ...]:
    """The events of the anchor's own stream and its recalls, without the old recalls that only
    today's matching of batches finds. Those hold the anchor, but must not change the digest that
    its records were printed with."""
    if not anchor.said:
        return ()
    spelt = set(map(search_key, anchor.batches))
    return tuple(
        event
        for event in anchor.said
        if not (is_old(event) and isinstance(event.body, bodies.Recalled))
        or event.body.batch in spelt
    )


def digest_the_worst(plate: Sequence[Anchor]) -> None:
    """Fills in each anchor's `digested` with the events of the worst anchor on its plate, since its
    digest covers those too. While a plate has only events of format 0001, the worst is chosen by
    the checks that were stored then."""
    pairs = [(anchor, anchor.worst) for anchor in plate if anchor.worst in plate and anchor.worst]
    if all(is_old(event) for anchor in plate for event in anchor.events):
        stored = ((a, stored_results(a.work).get("check")) for a in plate if plates.is_set(a))
        pairs = plates.worse_mates(
            [(a, CheckResult.from_json(check)) for a, check in stored if check]
        )
    for anchor, worst in pairs:
        anchor.digested = worst.events
