"""How an anchor's standing under this release differs from that under the one before."""

from dataclasses import dataclass
from datetime import datetime

from siteapp.model.dates import local
from siteapp.model.events.bodies import Corrected, Decision
from siteapp.model.events.event import stamp
from siteapp.model.events.format_0001 import is_old
from siteapp.model.notes import Json
from siteapp.workflows.records.record import Record
from siteapp.workflows.records.summary import summary_of
from siteapp.workflows.run.anchor import Anchor

# The statuses of a set anchor. Only time tells them apart, so moving between them is no change.
_SET = ("curing", "cured")
_CAUTIONS = ("plate_lacking", "gap", "schedule_disputed")


@dataclass(frozen=True, slots=True)
class Standing:
    """How an anchor stood before the upgrade, or just after it and why."""

    status: str
    # When the cure ends, as ISO 8601 text in UTC.
    cured_at: str | None
    reason: str = ""

    def status_at(self, now: datetime) -> str:
        if self.status not in _SET:
            return self.status
        cured = self.cured_at and datetime.fromisoformat(self.cured_at) <= now
        return "cured" if cured else "curing"


def difference(before: Json, record: Record) -> Standing | None:
    """The anchor's new standing with the reasons, or None if nothing has changed. `before` is its
    summary as the earlier release stored it."""
    if not before:
        return None
    summary, reasons = summary_of(record), list[str]()
    moved = before["status"] != summary.status and not {before["status"], summary.status} <= set(
        _SET
    )
    open_ = [note.message for note in record.holds]
    if moved and summary.status == "on_hold":
        reasons += open_
    elif moved:
        reasons.append(_why(before["status"], record))
    if record.set_at and before["embedment"] != summary.embedment:
        reasons.append(f"Its embedment is {summary.embedment:g} mm, not {before['embedment']:g}.")
    if _outcome(before["as_built"]) != _outcome(summary.as_built) and summary.as_built:
        reasons.append(f"As built: {summary.as_built}")
    if not moved and before["cured_at"] != stamp(summary.cured_at):
        end = (
            local(summary.cured_at, summary.zone, up=True)
            if summary.cured_at
            else "an unknown time"
        )
        reasons.append(f"Its cure ends at {end}.")
    if before["proof"] != summary.proof:
        why = [test.why_not for test in record.review.tests if not test.counts]
        reasons.append(f"Its proof test does not count: {why[-1]}." if why else "Its test counts.")
    if record.set_at:
        reasons += (hint.message for hint in record.hints if hint.code in _CAUTIONS)
    after = Standing(summary.status, stamp(summary.cured_at), " ".join(reasons))
    return after if reasons else None


def _outcome(verdict: str | None) -> str | None:
    """The verdict up to its first colon, so that a reworded refusal does not count as a change."""
    return verdict and verdict.partition(":")[0]


def _why(before: str, record: Record) -> str:
    if record.status == "rejected":
        return "The decision that lifted its rejection may not have seen it."
    if record.status == "abandoned":
        return record.remarks[-1]
    if before == "abandoned":
        return "Its plate needs it: it replaces another anchor than the one that shared its number."
    if before == "accepted":
        return "Its acceptance did not see all that is now known of it."
    return "It is worked out again from what was recorded."


def decided_since(anchor: Anchor) -> bool:
    events = (event for event in anchor.events if not is_old(event))
    return any(isinstance(event.body, Decision | Corrected) for event in events)
