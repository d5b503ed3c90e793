"""Why an anchor needs someone's attention."""

from siteapp.model.events.facts import State
from siteapp.workflows.records.record import Record
from siteapp.workflows.run.anchor import Anchor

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


def flags_of(anchor: Anchor, record: Record, upgraded: bool = False) -> list[str]:
    if record.status == "abandoned":
        return ["upgraded"] * upgraded + ["note"] * (anchor.review.note_for == "supervisor")
    review, open_ = anchor.review, record.status not in ("accepted", "rejected")
    waiting = anchor.state == State.ACTIVE and "drill" in anchor.done and not anchor.injected_at
    raised = {
        "witness": waiting and "witness" not in anchor.done and anchor.needs_witness,
        "hold": record.status == "on_hold",
        "upgraded": upgraded,
        "plate": anchor.alive and anchor.plate.lacks,
        "note": review.note_for == "supervisor",
        "design": not anchor.work.worked and record.as_designed and not record.as_designed.ok,
        "hint": open_ and record.hints,
        "test": review.proof == "due",
        "reply": review.note_for == "installer",
    }
    return [flag for flag in FLAGS if raised[flag]]
