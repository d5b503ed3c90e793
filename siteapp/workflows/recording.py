"""From an anchor's standing to its record."""

import hashlib
from dataclasses import replace
from datetime import datetime

from siteapp.model.bodies import Answered
from siteapp.model.facts import Detour, State, Witnessed
from siteapp.model.notes import PRACTICE, Citation, Json, Note
from siteapp.model.numbers import figure
from siteapp.workflows.fixing import changes_in_words, differences, fingerprint
from siteapp.workflows.record import Record, StepLine
from siteapp.workflows.run import conditions
from siteapp.workflows.run.guide import due
from siteapp.workflows.run.hole import Hole
from siteapp.workflows.run.work import Done
from siteapp.workflows.standing import decisions
from siteapp.workflows.standing.findings import DESIGN, LOG, notes_of
from siteapp.workflows.standing.rules import DUPLICATE

# What a planned anchor's record shows of its plan.
_OF_A_PLANNED_ANCHOR = (
    "product", "product_name", "maker", "document", "revision", "assumed", "warnings", "drilling",
    "bit", "cleaning", "hole_depth", "cartridge", "counted_ml", "brush", "brush_min", "plug",
    "piston_plug", "mixer_extension", "max_torque",
)  # fmt: skip
# The thresholds of hints are general practice. Drilling and cleaning one hole takes longer than
# this, even with a hollow bit.
_LEAST_SECONDS = 10
# A cartridge that has filled this many times what it holds cannot have filled the holes.
_OVERDRAWN = 1.5


def digest(hole: Hole) -> str:
    hashes = dict.fromkeys(event.hash for event in (*hole.events, *hole.digested))
    return hashlib.sha256("\n".join([hole.id, *hashes]).encode()).hexdigest()


def installer_of(hole: Hole) -> str:
    """Whoever set it, or else whoever began."""
    if done := hole.done.get("set"):
        return done.who
    return str(hole.facts.get("installer") or (hole.work.opening.who if hole.run else ""))


def record_of(hole: Hole, now: datetime, url: str | None = None, steps: bool = True) -> Record:
    work, specified, status = hole.work, hole.specified, hole.status(now)
    loadable = status in ("curing", "cured", "accepted")
    checked = (hole.worst or hole).check if work.injected_at and status != "abandoned" else None
    revised = _revised(hole)
    return Record(
        id=hole.id,
        run=hole.run,
        project=specified["project"],
        mark=specified["mark"],
        number=hole.number,
        location=hole.facts.get("location"),
        status=status,
        as_of=now,
        zone=work.opening.zone,
        installer=installer_of(hole),
        entered_afterwards=work.from_paper,
        specified=specified,
        built=hole.facts,
        plan=_plan(hole),
        batches=hole.batches,
        set_at=hole.set_at,
        cure_min=hole.cure_min if loadable and hole.set_at else None,
        initial_cure_at=hole.after(hole.initial_cure_min) if loadable else None,
        cured_at=hole.cured_at if loadable else None,
        steps=_steps(hole) if steps and hole.run else (),
        deviations=notes_of(hole.findings),
        remarks=(*work.remarks, *hole.remarks, *_remarks(hole, revised)),
        as_designed=hole.design.check.content if hole.design.check else None,
        as_built=checked.content if checked else None,
        digest=digest(hole),
        events=hole.events,
        url=url,
        torque_due=status in ("cured", "accepted") and due(hole) == "torque",
        photos=work.photos,
        hints=_hints(hole, revised),
        review=hole.review,
        plate=hole.plate,
        scheduled=hole.fixing.count if hole.fixing else None,
        disputed=bool(hole.fixing and hole.fixing.rivals),
        gap_open=bool(hole.set_at and hole.alive and hole.gap_open),
        wedge_open=bool(hole.set_at and hole.alive and due(hole) == "work"),
        unreadable=hole.unreadable,
        seen=decisions.fingerprint(hole),
    )


def _plan(hole: Hole) -> Json:
    content = hole.plan.content
    if hole.run:
        return content
    stored = (hole.work.line.results or {}).get("plan")
    return (stored or {key: content[key] for key in _OF_A_PLANNED_ANCHOR}) | {"steps": []}


def _line(done: Done, asked: StepLine | None) -> StepLine:
    step = done.step
    if step.title:
        line = StepLine(step.title, Citation(step.source, step.basis))
    else:
        line = asked or StepLine(conditions.TITLES.get(step.key, step.key), PRACTICE)
    at, who = (done.at, done.who) if step.done else (None, "")
    return replace(line, detail=step.detail, at=at, who=who, told=step.told)


def _steps(hole: Hole) -> tuple[StepLine, ...]:
    """The plan's steps in order, confirmed or not; then whatever else was done."""
    wanted = {
        key: StepLine(conditions.TITLES[key], conditions.citation_of(key, hole))
        for key in conditions.asked_of(hole)
    }
    wanted["kit"] = StepLine("Kit", PRACTICE)
    wanted |= {told.key: StepLine(told.title, told.citation) for told in hole.plan.steps}
    wanted.pop("cure", None)
    done = {key: _line(one, wanted.get(key)) for key, one in hole.done.items()}
    if hole.state == State.ABANDONED:
        wanted = {key: line for key, line in wanted.items() if key in done}
        if hole.work.detour == Detour.FILL:
            citation = Citation(**hole.plan.content["fill_citation"])
            wanted["fill"] = StepLine("Fill abandoned hole", citation)
    return tuple((wanted | done).values())


def _revised(hole: Hole) -> str | None:
    """How the line has changed since the run began, beyond what the history says already."""
    work = hole.work
    before = work.revised[-1].specified if work.revised else work.line.specified
    if not hole.run or not (changed := differences(before, hole.specified)):
        return None
    return f"The schedule was revised: {changes_in_words(before, hole.specified, changed)}."


def _remarks(hole: Hole, revised: str | None) -> list[str]:
    remarks = [revised] if revised else []
    if hole.worst:
        remarks.append(f"The group is checked with its worst anchor, no. {hole.worst.number}.")
    for test in (test for test in hole.review.tests if not test["counts"]):
        remarks.append(f"The proof test at {test['load']:g} kN does not count: {test['why_not']}.")
    return remarks


def _hints(hole: Hole, revised: str | None) -> tuple[Note, ...]:
    """What is worth a supervisor's look, but is no reason for a hold."""
    work, found = hole.work, []
    if hole.alive and hole.plate.lacks:
        message = f"Do not load its plate: {hole.plate.wants}. Set what it lacks."
        found.append(Note("plate_lacking", message, DESIGN))
    if hole.set_at and hole.alive and hole.gap_open:
        message = "The design counts on a filled gap, and that is not recorded yet."
        found.append(Note("gap", message, DESIGN))
    if hole.fixing and hole.fixing.rivals:
        message = "Two devices scheduled this mark differently. Import the right schedule again."
        found.append(Note("schedule_disputed", message, LOG))
    if revised and _drilled_before_the_revision(hole):
        found.append(Note("revised", revised, DESIGN))
    else:
        found += [one.hint for one in work.revised if one.hint][-1:]
    if hole.twins and not hole.fixing:
        found.append(DUPLICATE)
    for witness, _ in work.reported(Witnessed)[-1:]:
        if not witness.signed_in:
            message = f"The witness, {witness.name}, was entered on a device without accounts."
            found.append(Note("witness", message, "The project's rule (practice)"))
    practice = {
        "few_cartridges": _overdrawn(hole),
        "afterwards": _afterwards(hole),
        "clock": work.jumped and "The device's clock jumped during the work or the cure.",
        "too_fast": _too_fast(hole),
    }
    return (
        *found,
        *(Note(code, words, str(PRACTICE)) for code, words in practice.items() if words),
    )


def _drilled_before_the_revision(hole: Hole) -> bool:
    if (drilled := hole.work.fixed_by) is None:
        return False
    then = drilled.body.revision if isinstance(drilled.body, Answered) else ""
    return then != fingerprint(hole.work.line.specified, hole.specified)


def _afterwards(hole: Hole) -> str | None:
    if not hole.work.from_paper:
        return None
    if hole.work.set_by is hole.work.opening:
        return "Entered afterwards, so no step was confirmed at the hole."
    return "Its run broke off, and the rest was entered afterwards."


def _overdrawn(hole: Hole) -> str | None:
    injection, size = hole.work.injection, hole.plan.cartridge_ml
    topped_up = any(one.saw is None and "batch" in one.values for one in hole.work.changes)
    if not (injection and size) or topped_up or injection.poured_ml <= _OVERDRAWN * size:
        return None
    return (
        f"Holes that need {figure(injection.poured_ml, 0)} ml were filled from one {size:g} ml "
        "cartridge. Check that they are full."
    )


def _too_fast(hole: Hole) -> str | None:
    """From the run's start, since a crew may well do several steps and then confirm them."""
    work = hole.work
    if not (work.injection and work.injected_at):
        return None
    count = len(hole.log.anchors_of(work.fixed_by)) if hole.log and work.fixed_by else 1
    seconds = (work.injected_at - work.opening.at).total_seconds()
    if not 0 <= seconds < _LEAST_SECONDS * count + 20:
        return None
    holes = "one hole" if count == 1 else f"{count} holes"
    return f"Drilling and cleaning {holes} was confirmed within {seconds:.0f} s of the run's start."
