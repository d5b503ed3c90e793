"""From a run to the record of each of its anchors."""

import hashlib
from datetime import datetime

from siteapp.model.notes import PRACTICE, Citation
from siteapp.workflows.record import Record, StepLine
from siteapp.workflows.run import conditions
from siteapp.workflows.run.guide import due
from siteapp.workflows.run.state import Hole, Run


def digest(hole: Hole) -> str:
    events = (*hole.events, *(hole.worst.events if hole.worst else ()))
    text = "\n".join([hole.id, *dict.fromkeys(event.hash for event in events)])
    return hashlib.sha256(text.encode()).hexdigest()


def installer_of(hole: Hole) -> str:
    """Whoever set it, or else whoever began."""
    line = hole.done.get("set")
    return str(line.who if line else hole.facts.get("installer") or hole.events[0].who)


def record_of(run: Run, hole: Hole, now: datetime, url: str | None = None) -> Record:
    start, specified = run.start.payload, run.specified
    status = hole.status(now)
    loadable = status in ("curing", "cured")
    worst, remarks = hole.worst or hole, hole.remarks
    if hole.worst:
        remarks += (f"The group is checked with its worst anchor, no. {worst.number}.",)
    return Record(
        id=hole.id,
        run=run.id,
        project=specified["project"],
        mark=specified["mark"],
        number=hole.number,
        location=specified.get("location"),
        status=status,
        as_of=now,
        zone=run.start.zone,
        installer=installer_of(hole),
        entered_afterwards=start["afterwards"],
        specified=specified,
        built=hole.facts,
        plan=hole.plan,
        batches=hole.batches,
        set_at=hole.set_at,
        cure_min=hole.cure_min if loadable else None,
        initial_cure_at=hole.after(hole.initial_cure_min) if loadable else None,
        cured_at=hole.cured_at if loadable else None,
        steps=_steps(hole),
        deviations=hole.deviations,
        remarks=remarks,
        as_designed=start["as_designed"],
        as_built=worst.check if hole.injected_at and status != "abandoned" else None,
        digest=digest(hole),
        events=hole.events,
        url=url,
        torque_due=status == "cured" and due(hole) == "torque",
        photos=hole.photos,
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
