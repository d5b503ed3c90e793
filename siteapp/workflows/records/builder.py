"""From an anchor's standing to its record."""

import hashlib
from dataclasses import replace
from datetime import datetime

from siteapp.model.events.bodies import Answered
from siteapp.model.events.facts import Detour, State, Witnessed
from siteapp.model.notes import PRACTICE, Citation, Note, Values
from siteapp.model.numbers import figure
from siteapp.workflows.plan.result import Plan
from siteapp.workflows.records.record import PLANNED, Record, StepLine
from siteapp.workflows.run.anchor import Anchor
from siteapp.workflows.run.steps import conditions
from siteapp.workflows.run.steps.guide import due
from siteapp.workflows.run.work import Done
from siteapp.workflows.schedule.fixing import changes_in_words, differences, fingerprint
from siteapp.workflows.standing import decisions
from siteapp.workflows.standing.findings import DESIGN, LOG, notes_of
from siteapp.workflows.standing.rules import DUPLICATE

# The thresholds of hints are general practice. Drilling and cleaning one hole takes longer than
# this, even with a hollow bit.
_LEAST_SECONDS = 10
# A cartridge that has filled this many times what it holds cannot have filled the holes.
_OVERDRAWN = 1.5


def digest(anchor: Anchor) -> str:
    hashes = dict.fromkeys(event.hash for event in (*anchor.events, *anchor.digested))
    return hashlib.sha256("\n".join([anchor.id, *hashes]).encode()).hexdigest()


def installer_of(anchor: Anchor) -> str:
    """The name of whoever set the anchor, or else of whoever began its run."""
    if done := anchor.done.get("set"):
        return done.who
    return str(anchor.facts.get("installer") or (anchor.work.opening.who if anchor.run else ""))


def record_of(anchor: Anchor, now: datetime, url: str | None = None, steps: bool = True) -> Record:
    work, specified, status = anchor.work, anchor.specified, anchor.status(now)
    loadable = status in ("curing", "cured", "accepted")
    checked = (anchor.worst or anchor).check if work.injected_at and status != "abandoned" else None
    revised, still_due = _revised(anchor), due(anchor)
    return Record(
        id=anchor.id,
        run=anchor.run,
        project=specified["project"],
        mark=specified["mark"],
        number=anchor.number,
        location=anchor.facts.get("location"),
        status=status,
        as_of=now,
        zone=work.opening.zone,
        installer=installer_of(anchor),
        entered_afterwards=work.from_paper,
        specified=specified,
        built=anchor.facts,
        plan=_plan(anchor),
        batches=anchor.batches,
        set_at=anchor.set_at,
        cure_min=anchor.cure_min if loadable and anchor.set_at else None,
        initial_cure_at=anchor.after(anchor.initial_cure_min) if loadable else None,
        cured_at=anchor.cured_at if loadable else None,
        steps=_steps(anchor) if steps and anchor.run else (),
        deviations=notes_of(anchor.findings),
        remarks=(*work.remarks, *anchor.remarks, *_remarks(anchor, revised)),
        as_designed=anchor.design.check,
        as_built=checked,
        digest=digest(anchor),
        events=anchor.events,
        url=url,
        torque_due=status in ("cured", "accepted") and still_due == "torque",
        photos=work.photos,
        hints=_hints(anchor, revised),
        review=anchor.review,
        plate=anchor.plate,
        scheduled=anchor.fixing.count if anchor.fixing else None,
        disputed=bool(anchor.fixing and anchor.fixing.rivals),
        gap_open=bool(anchor.set_at and anchor.alive and anchor.gap_open),
        wedge_open=bool(anchor.set_at and anchor.alive and still_due == "work"),
        fill_open=anchor.fill_open,
        releasable=anchor.releasable,
        unreadable=anchor.unreadable,
        seen=decisions.fingerprint(anchor),
    )


def _plan(anchor: Anchor) -> Plan:
    plan = anchor.plan
    if anchor.run:
        return plan
    size: Values = {"element": plan.element, "embedment": plan.embedment}
    if stored := (anchor.work.line.results or {}).get("plan"):
        return Plan.from_json(size | stored | {"steps": []})
    return Plan(**size, **{name: getattr(plan, name) for name in PLANNED})


def _line(done: Done, asked: StepLine | None) -> StepLine:
    step = done.step
    if step.title:
        line = StepLine(step.title, Citation(step.source, step.basis))
    else:
        line = asked or StepLine(conditions.TITLES.get(step.key, step.key), PRACTICE)
    at, who = (done.at, done.who) if step.done else (None, "")
    return replace(line, detail=step.detail, at=at, who=who, told=step.told)


def _steps(anchor: Anchor) -> tuple[StepLine, ...]:
    """The plan's steps in order, confirmed or not; then whatever else was done."""
    wanted = {
        key: StepLine(conditions.TITLES[key], conditions.citation_of(key, anchor))
        for key in conditions.asked_of(anchor)
    }
    wanted["kit"] = StepLine("Kit", PRACTICE)
    wanted |= {told.key: StepLine(told.title, told.citation) for told in anchor.plan.steps}
    wanted.pop("cure", None)
    done = {key: _line(one, wanted.get(key)) for key, one in anchor.done.items()}
    if anchor.state == State.ABANDONED:
        wanted = {key: line for key, line in wanted.items() if key in done}
        if anchor.work.detour == Detour.FILL:
            citation = anchor.plan.fill_citation
            wanted["fill"] = StepLine("Fill abandoned hole", citation)
    return tuple((wanted | done).values())


def _revised(anchor: Anchor) -> str | None:
    """How the line has changed since the run began, beyond what the history says already."""
    work = anchor.work
    before = work.revised[-1].specified if work.revised else work.line.specified
    if not anchor.run or not (changed := differences(before, anchor.specified)):
        return None
    return f"The schedule was revised: {changes_in_words(before, anchor.specified, changed)}."


def _remarks(anchor: Anchor, revised: str | None) -> list[str]:
    remarks = [revised] if revised else []
    if anchor.worst:
        remarks.append(f"The group is checked with its worst anchor, no. {anchor.worst.number}.")
    for test in (test for test in anchor.review.tests if not test.counts):
        remarks.append(f"The proof test at {test.load:g} kN does not count: {test.why_not}.")
    return remarks


def _hints(anchor: Anchor, revised: str | None) -> tuple[Note, ...]:
    """What is worth a supervisor's look, but is no reason for a hold."""
    work, found = anchor.work, []
    if anchor.alive and anchor.plate.lacks:
        message = f"Do not load its plate: {anchor.plate.wants}. Set what it lacks."
        found.append(Note("plate_lacking", message, DESIGN))
    if anchor.set_at and anchor.alive and anchor.gap_open:
        message = "The design counts on a filled gap, and that is not recorded yet."
        found.append(Note("gap", message, DESIGN))
    if anchor.fixing and anchor.fixing.rivals:
        message = "Two devices scheduled this mark differently. Import the right schedule again."
        found.append(Note("schedule_disputed", message, LOG))
    if revised and _drilled_before_the_revision(anchor):
        found.append(Note("revised", revised, DESIGN))
    else:
        found += [one.hint for one in work.revised if one.hint][-1:]
    if anchor.twins and not anchor.fixing:
        found.append(DUPLICATE)
    for witness, _ in work.reported(Witnessed)[-1:]:
        if not witness.signed_in:
            message = f"The witness, {witness.name}, was entered on a device without accounts."
            found.append(Note("witness", message, "The project's rule (practice)"))
    practice = {
        "few_cartridges": _overdrawn(anchor),
        "entered_twice": _no_later_than_the_replaced(anchor),
        "afterwards": _afterwards(anchor),
        "clock": work.jumped and "The device's clock jumped during the work or the cure.",
        "too_fast": _too_fast(anchor),
    }
    return (
        *found,
        *(Note(code, words, str(PRACTICE)) for code, words in practice.items() if words),
    )


def _drilled_before_the_revision(anchor: Anchor) -> bool:
    if (drilled := anchor.work.fixed_by) is None:
        return False
    then = drilled.body.revision if isinstance(drilled.body, Answered) else ""
    return then != fingerprint(anchor.work.line.specified, anchor.specified)


def _afterwards(anchor: Anchor) -> str | None:
    if not anchor.work.from_paper:
        return None
    if anchor.work.set_by is anchor.work.opening:
        return "Entered afterwards, so no step was confirmed at the hole."
    return "Its run broke off, and the rest was entered afterwards."


def _no_later_than_the_replaced(anchor: Anchor) -> str | None:
    """The words of a hint if a replacement's form looks like that of the anchor that it replaces.
    It is no hold, since crews do write one time for a whole day's work."""
    before = anchor.replaced
    if not (before and anchor.work.from_paper and anchor.set_at and before.set_at):
        return None
    if anchor.set_at > before.set_at:
        return None
    return (
        f"Its form has it set no later than no. {before.number}, which it replaces. Check that "
        "this is not the old form, entered again."
    )


def _overdrawn(anchor: Anchor) -> str | None:
    """The words of a hint if one cartridge is said to have filled far more than it holds."""
    injection, size = anchor.work.injection, anchor.plan.cartridge
    topped_up = any(one.saw is None and "batch" in one.values for one in anchor.work.changes)
    if not (injection and size) or topped_up or injection.poured_ml <= _OVERDRAWN * size:
        return None
    return (
        f"Holes that need {figure(injection.poured_ml, 0)} ml were filled from one {size:g} ml "
        "cartridge. Check that they are full."
    )


def _too_fast(anchor: Anchor) -> str | None:
    """The words of a hint if drilling and cleaning were confirmed too soon to be true. Time counts
    from the run's start, since a crew may well do several steps and then confirm them."""
    work = anchor.work
    if not (work.injection and work.injected_at):
        return None
    count = len(anchor.log.anchors_of(work.fixed_by)) if anchor.log and work.fixed_by else 1
    seconds = (work.injected_at - work.opening.at).total_seconds()
    if not 0 <= seconds < _LEAST_SECONDS * count + 20:
        return None
    anchors = "one hole" if count == 1 else f"{count} holes"
    return (
        f"Drilling and cleaning {anchors} was confirmed within {seconds:.0f} s of the run's start."
    )
