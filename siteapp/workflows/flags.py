"""Why an anchor needs someone's attention."""

from siteapp.model.facts import State
from siteapp.workflows.record import Record
from siteapp.workflows.run.hole import Hole

# The most pressing first.
FLAGS = {
    "witness": "Waiting for a witness",
    "hold": "On hold",
    "upgraded": "Standing changed at the upgrade",
    "plate": "Its plate lacks an anchor",
    "note": "Note for the supervisor",
    "design": "Planned, but fails its design check",
    "hint": "Worth a closer look",
    "test": "Drawn for a proof test",
    "reply": "Note for the installer",
}


def flags_of(hole: Hole, record: Record, upgraded: bool = False) -> list[str]:
    if record.status == "abandoned":
        return ["upgraded"] * upgraded + ["note"] * (hole.review.note_for == "supervisor")
    review, open_ = hole.review, record.status not in ("accepted", "rejected")
    waiting = hole.state == State.ACTIVE and "drill" in hole.done and not hole.injected_at
    raised = {
        "witness": waiting and "witness" not in hole.done and hole.needs_witness,
        "hold": record.status == "on_hold",
        "upgraded": upgraded,
        "plate": hole.alive and hole.plate.lacks,
        "note": review.note_for == "supervisor",
        "design": not hole.work.worked and record.as_designed and not record.as_designed["ok"],
        "hint": open_ and record.hints,
        "test": review.proof == "due",
        "reply": review.note_for == "installer",
    }
    return [flag for flag in FLAGS if raised[flag]]
