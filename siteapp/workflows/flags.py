"""Why an anchor needs someone's attention."""

from siteapp.workflows.project import needs_witness
from siteapp.workflows.record import Record
from siteapp.workflows.run.hole import Hole

# The most pressing first.
FLAGS = {
    "witness": "Waiting for a witness",
    "hold": "On hold",
    "note": "Note for the supervisor",
    "design": "Planned, but fails its design check",
    "hint": "Worth a closer look",
    "test": "Drawn for a proof test",
    "reply": "Note for the installer",
}


def flags_of(hole: Hole, record: Record) -> list[str]:
    if record.status == "abandoned":
        return []
    review, open_ = hole.review, record.status not in ("accepted", "rejected")
    waiting = hole.state == "active" and "drill" in hole.done and not hole.injected_at
    raised = {
        "witness": waiting and "witness" not in hole.done and needs_witness(hole),
        "hold": record.status == "on_hold",
        "note": review.note_for == "supervisor",
        "design": not hole.worked and record.as_designed and not record.as_designed["ok"],
        "hint": open_ and record.hints,
        "test": review.proof == "due",
        "reply": review.note_for == "installer",
    }
    return [flag for flag in FLAGS if raised[flag]]
