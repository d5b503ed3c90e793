"""Taking back a wrong tap. The tap stays in the journal, and so does its undoing."""

from datetime import datetime, timedelta

from siteapp.model.errors import StaleAnswerError
from siteapp.model.events import Event
from siteapp.model.notes import PRACTICE, Json, Note
from siteapp.workflows.run.state import Run

# After this, lifting a hold or shortening a cure is no longer the mending of a wrong tap.
_GRACE = timedelta(minutes=15)
_GELLED = Note(
    "inject_undone",
    "Injecting was taken back after the working time had run out, so gelled mortar may be in "
    "the hole. Have the supervisor look at it.",
    str(PRACTICE),
)


def undoable(run: Run, now: datetime) -> Event | None:
    if not run.answers:
        return None
    last = run.answers[-1]
    grave = any({"deviations", "cure_min"} & effect.keys() for effect in last.payload["effects"])
    return None if grave and now - last.at > _GRACE else last


def undo(run: Run, token: str, now: datetime) -> Json:
    """The payload of an `undone` event."""
    last = undoable(run, now)
    if last is None or token.partition(":")[0] != str(len(run.turns)):
        raise StaleAnswerError("That can no longer be undone.")
    anchors, says = last.payload["anchors"], last.payload["says"]
    effects: list[Json] = [{"anchors": anchors, "remarks": [f"Undone as a wrong tap: {says}."]}]
    for effect in last.payload["effects"]:
        holes = [run.holes[anchor] for anchor in effect["anchors"] if "injected" in effect]
        if gelled := [hole.id for hole in holes if hole.gels_at and now > hole.gels_at]:
            effects.append({"anchors": gelled, "deviations": [_GELLED.to_json()]})
    return {"undoes": last.id, "says": f"Undo: {says}", "anchors": anchors, "effects": effects}
