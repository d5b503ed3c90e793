"""The text of a record's sections: where, who, what, conditions, cure and history."""

from typing import NamedTuple

from siteapp.model.dates import local
from siteapp.model.description import EDGES, LOADS, TEXTS
from siteapp.model.events.bodies import Accepted, Released
from siteapp.model.events.event import Event, set_aside
from siteapp.model.fields import FIELDS
from siteapp.model.numbers import duration, figure
from siteapp.reports.wording import cited
from siteapp.workflows.records.record import Record
from siteapp.workflows.schedule.fixing import changes_in_words, differences
from siteapp.workflows.wording.record_text import schedule_lines

NOT_RECORDED = "NOT RECORDED"
# With one of these, no time is given at which to load the anchor.
STOPPED = ("on_hold", "rejected", "abandoned")

_WHAT = ("element", "steel", "embedment", "hole_depth", "drilling", "bit", "cleaning")
_CONDITIONS = ("concrete", "cracked", "hole", "direction", "temperature", "cartridge_temperature")
_IF_STATED = (
    "use", "air_temperature", "young_concrete", "thickness", *EDGES, "spacing_x", "spacing_y",
)  # fmt: skip
_SHORT_LABELS = {
    "temperature": "Concrete temp.",
    "cartridge_temperature": "Cartridge temp.",
    "air_temperature": "Air temp.",
    "young_concrete": "Under 21 days old",
}
# Printed on their own lines, or no part of what an engineer specifies.
_ELSEWHERE = ("product", "project", "mark", "location", "installer", "batch", "expiry", "set_at")


class Fact(NamedTuple):
    label: str
    value: str
    stressed: bool = False


def where(record: Record) -> list[Fact]:
    facts = [
        Fact("Project", record.project),
        Fact("Mark / number", record.label),
        Fact("Location", record.location or "not stated"),
        Fact("Installer", record.installer or "not stated"),
    ]
    facts += (Fact(line.label, line.text) for line in schedule_lines(record.specified))
    if record.entered_afterwards:
        facts.append(Fact("Entry", "Entered afterwards, not during the work", True))
    return facts


def what(record: Record) -> list[Fact]:
    product = Fact("Mortar", f"{record.plan.maker} {record.plan.product_name}")
    if _differs(record, "product"):
        product = Fact("Mortar", f"{product.value}; specified {record.specified['product']}", True)
    shown = {*_WHAT, *_CONDITIONS, *_IF_STATED, *_ELSEWHERE, *TEXTS, "count"}
    changed = [name for name in FIELDS if name not in shown and _differs(record, name)]
    return [product, *_fields(record, *_WHAT, *changed)]


def conditions(record: Record) -> list[Fact]:
    stated = [name for name in _IF_STATED if name in record.built or name in record.specified]
    return _fields(record, *_CONDITIONS, *stated)


def cure(record: Record) -> list[Fact]:
    plan, zone, started = record.plan, record.zone, record.set_at is not None
    absent = NOT_RECORDED if started else "none yet"
    expiry = record.built.get("expiry")
    several = len(record.batches) > 1
    facts = [
        Fact("Batches" if several else "Batch", ", ".join(record.batches) or absent),
        Fact("Expiry (last batch)" if several else "Expiry", expiry or absent),
        Fact("Set", local(record.set_at, zone) if record.set_at else "not set"),
    ]
    if plan.working_min is not None:
        facts.append(Fact("Working time", duration(plan.working_min)))
    if record.cured_at is None or record.status in STOPPED:
        return [*facts, Fact("Load time", "None is given. Do not load.", True)]
    if record.cure_min is not None:
        facts.append(Fact("Curing time", f"at least {duration(record.cure_min)}"))
    if record.initial_cure_at:
        facts.append(Fact("Initial cure", local(record.initial_cure_at, zone, up=True)))
    when = local(record.cured_at, zone, up=True)
    if record.status != "curing" and record.cured_at <= record.as_of:
        facts.append(Fact("Cure", f"minimum curing time passed {when}"))
    else:
        facts.append(Fact("Do not load before", when, True))
    if plan.max_torque is not None:
        facts.append(Fact("Torque", f"at most {figure(plan.max_torque)} Nm"))
    return facts


def acceptance(record: Record) -> Event | None:
    """The event that accepted the anchor, or None unless its status is "accepted"."""
    events = reversed(record.review.events) if record.status == "accepted" else ()
    at = record.review.accepted_at
    return next((event for event in events if event.kind == "accepted" and event.at == at), None)


def loads(record: Record) -> str:
    """The design loads on the whole plate as one line of text, empty if there are none."""
    line = ", ".join(
        f"{FIELDS[name].label.lower()} {FIELDS[name].show(record.built[name])}"
        for name in LOADS
        if record.built.get(name)
    )
    built = record.built
    group = len(built.get("positions") or ()) or built.get("columns", 1) * built.get("rows", 1)
    return f"{line}, on a group of {group} anchors" if line and group > 1 else line


def _fields(record: Record, *names: str) -> list[Fact]:
    return [fact for name in names if (fact := _field(record, name))]


def _field(record: Record, name: str) -> Fact | None:
    """A field's stated value, or else the plan's, which is marked "as planned" or "assumed"."""
    label, show = _SHORT_LABELS.get(name, FIELDS[name].label), FIELDS[name].show
    planned = record.plan.went_by(name)
    if record.built.get(name) is not None:
        value = show(record.built[name])
    elif planned is not None:
        why = "as planned" if name in ("hole_depth", "bit", "cleaning") else "assumed"
        value = f"{show(planned)} ({why})"
    elif name in _CONDITIONS[-2:] or name in record.specified:
        value = NOT_RECORDED if record.set_at else "not recorded"
    else:
        return None
    if _differs(record, name):
        return Fact(label, f"{value}; specified {show(record.specified[name])}", True)
    return Fact(label, value)


def _differs(record: Record, name: str) -> bool:
    # Compared as printed, since positions are tuples when read and lists when stored.
    specified, show = record.specified.get(name), FIELDS[name].show
    return specified is not None and show(specified) != show(record.built.get(name))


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
    """The anchor's changes, deviations, decisions, notes and hints, for the handover pack.

    It is empty for an anchor that was set as specified and simply accepted.
    """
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
    """Whether the design specified this field.

    A client is told of a change to one, even if it passes its check and so is no deviation.
    """
    return name in record.specified and name not in OF_THE_DAY


def _tells_more(event: Event) -> bool:
    """Whether the event needs an entry of its own in the history.

    A hold, a failed test and their release do not: they are told with the deviation itself.
    """
    if isinstance(body := event.body, Accepted | Released):
        return bool(body.reason) and not (body.covers or body.named)
    return event.kind in (*_LABELS, "rejected")
