"""From an anchor's state to its record."""

import hashlib
from datetime import datetime

from siteapp.model.notes import PRACTICE, Citation
from siteapp.workflows.hints import hints_of
from siteapp.workflows.record import Record, StepLine
from siteapp.workflows.run import conditions
from siteapp.workflows.run.guide import due
from siteapp.workflows.run.hole import Hole


def digest(hole: Hole) -> str:
    events = (*hole.events, *(hole.worst.events if hole.worst else ()))
    text = "\n".join([hole.id, *dict.fromkeys(event.hash for event in events)])
    return hashlib.sha256(text.encode()).hexdigest()


def installer_of(hole: Hole) -> str:
    """Whoever set it, or else whoever began."""
    if line := hole.done.get("set"):
        return line.who
    began = hole.opening.who if hole.opening and hole.run else ""
    return str(hole.facts.get("installer") or began)


def record_of(hole: Hole, now: datetime, url: str | None = None, steps: bool = True) -> Record:
    assert hole.opening
    specified, status = hole.specified, hole.status(now)
    loadable = status in ("curing", "cured", "accepted")
    worst, remarks = hole.worst or hole, hole.remarks
    if hole.worst:
        remarks += (f"The group is checked with its worst anchor, no. {worst.number}.",)
    return Record(
        id=hole.id,
        run=hole.run,
        project=specified["project"],
        mark=specified["mark"],
        number=hole.number,
        location=hole.facts.get("location"),
        status=status,
        as_of=now,
        zone=hole.opening.zone,
        installer=installer_of(hole),
        entered_afterwards=hole.opening.payload.get("afterwards", False),
        specified=specified,
        built=hole.facts,
        plan=hole.plan,
        batches=hole.batches,
        set_at=hole.set_at,
        cure_min=hole.cure_min if loadable else None,
        initial_cure_at=hole.after(hole.initial_cure_min) if loadable else None,
        cured_at=hole.cured_at if loadable else None,
        steps=_steps(hole) if steps and hole.run else (),
        deviations=hole.deviations,
        remarks=remarks,
        as_designed=hole.design["as_designed"],
        as_built=worst.check if hole.injected_at and status != "abandoned" else None,
        digest=digest(hole),
        events=hole.events,
        url=url,
        torque_due=status in ("cured", "accepted") and due(hole) == "torque",
        photos=hole.photos,
        hints=hints_of(hole),
        review=hole.review,
    )


def _steps(hole: Hole) -> tuple[StepLine, ...]:
    """The plan's steps in order, confirmed or not; then whatever else was done."""
    wanted = {
        key: StepLine(conditions.TITLES[key], conditions.citation_of(key, hole))
        for key in conditions.asked_of(hole)
    }
    wanted["kit"] = StepLine("Kit", PRACTICE)
    for told in hole.plan["steps"]:
        if told["key"] != "cure":
            wanted[told["key"]] = StepLine(told["title"], Citation(told["source"], told["basis"]))
    if hole.state == "abandoned":
        wanted = {key: line for key, line in wanted.items() if key in hole.done}
        if hole.detour == "fill":
            wanted["fill"] = StepLine("Fill abandoned hole", Citation(**hole.plan["fill_citation"]))
    return tuple((wanted | hole.done).values())
