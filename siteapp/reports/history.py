"""What went wrong with an anchor, and what was decided, corrected and found about it."""

from typing import NamedTuple

from siteapp.model.bodies import Accepted, Released
from siteapp.model.dates import local
from siteapp.model.events import Event, set_aside
from siteapp.reports.wording import cited
from siteapp.workflows.fixing import changes_in_words, differences
from siteapp.workflows.record import Record

# Fields that say when and by whom it was done, and are no part of a design.
OF_THE_DAY = ("installer", "batch", "expiry", "set_at")
_LABELS = {
    "amended": "Correction",
    "inspected": "Inspection",
    "note": "Note",
    "withdrawn": "Withdrawal",
}


class Entry(NamedTuple):
    label: str
    text: str
    stressed: bool = False


def said(event: Event) -> str:
    return f"{event.says} ({event.who}, {local(event.at, event.zone)})"


def history_of(record: Record) -> tuple[Entry, ...]:
    """Nothing for an anchor that was set as specified and simply accepted."""
    review, entries = record.review, []
    specified, built = record.specified, record.built
    if record.set_at and (
        changed := [n for n in differences(specified, built) if _specified(n, record)]
    ):
        entries.append(Entry("As built", changes_in_words(specified, built, changed)))
    for note in record.deviations:
        entries.append(Entry("Deviation", cited(note.message, note.source)))
        if note in review.released:
            entries.append(Entry("Decision", review.released[note]))
        elif record.status == "on_hold":
            entries.append(Entry("Decision", "None yet. The anchor is on hold.", True))
    entries += [Entry("Closed", f"{note.message} {why}") for note, why in review.closed]
    void = set_aside(record.events)
    events = [event for event in record.events if event.id not in void and _tells_more(event)]
    entries += [
        Entry(_LABELS.get(event.kind, "Decision"), said(event), event.kind == "rejected")
        for event in events
    ]
    if record.status == "abandoned" and record.run:
        entries.append(Entry("Abandoned", " ".join(record.remarks) or "No reason is recorded."))
    return (*entries, *(Entry("Hint", note.message) for note in record.hints))


def _specified(name: str, record: Record) -> bool:
    """A change from the design that passes its check is no deviation, but a client is told."""
    return name in record.specified and name not in OF_THE_DAY


def _tells_more(event: Event) -> bool:
    """A hold, a failed test and their release are told with the deviation itself."""
    if isinstance(body := event.body, Accepted | Released):
        return bool(body.reason) and not (body.covers or body.named)
    return event.kind in (*_LABELS, "rejected")
