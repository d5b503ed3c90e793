"""One line of the schedule, as its events leave it."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from siteapp.model.events import Event, in_order, set_aside
from siteapp.model.fields import FIELDS
from siteapp.model.notes import Json
from siteapp.workflows.run.hole import Hole
from siteapp.workflows.run.state import design_in

# A change in these asks nothing new of an anchor that is already set.
_NO_PART_OF_THE_DESIGN = ("project", "mark", "location", "count")


@dataclass(slots=True)
class Fixing:
    # The `scheduled` event that holds, and every one that there has been.
    latest: Event
    revisions: list[Event]
    # Each planned anchor's entry, with the event that made it.
    slots: dict[str, tuple[Json, Event]] = field(default_factory=dict)
    withdrawn: dict[str, Event] = field(default_factory=dict)

    @property
    def specified(self) -> Json:
        specified: Json = self.latest.payload["specified"]
        return specified

    @property
    def disputed(self) -> bool:
        """Whether two devices wrote different things, each without sight of the other."""
        rivals = (event for event in self.revisions if event.order == self.latest.order)
        return any(differences(event.payload["specified"], self.specified) for event in rivals)

    def planned(self, anchor: str) -> Hole:
        new, event = self.slots[anchor]
        hole = Hole(anchor, new["number"], new["plate"], "planned", event)
        hole.design, hole.facts = design_in(self.latest.payload), self.specified
        hole.plan = self.latest.payload["plan"] | {"steps": []}
        if anchor in self.withdrawn:
            hole.state = "abandoned"
            hole.remarks = ("Never drilled: it was taken off the schedule.",)
        return hole

    def events_of(self, anchor: str) -> list[Event]:
        own = [self.slots[anchor][1]] if anchor in self.slots else []
        return list({event.id: event for event in (*self.revisions, *own)}.values())


def fold_fixing(events: Iterable[Event]) -> Fixing | None:
    """None until the line itself has arrived."""
    ordered = in_order(events)
    void = set_aside(ordered)
    revisions = [event for event in ordered if event.kind == "scheduled"]
    standing = [event for event in revisions if event.id not in void] or revisions[:1]
    if not standing:
        return None
    fixing = Fixing(standing[-1], standing)
    for event in ordered:
        # Even a void event's anchors stay, since their tags may have been printed.
        fixing.slots |= {new["id"]: (new, event) for new in event.payload.get("new", ())}
        if event.id not in void:
            fixing.withdrawn |= dict.fromkeys(event.payload.get("withdrawn", ()), event)
            for anchor in event.payload.get("restored", ()):
                fixing.withdrawn.pop(anchor, None)
    return fixing


def differences(before: Json, after: Json, design_only: bool = True) -> list[str]:
    """The fields that differ. Positions are tuples when read, and lists when stored."""
    if before == after:
        return []
    ignored = _NO_PART_OF_THE_DESIGN if design_only else ("project", "mark")
    return [
        name
        for name, one in FIELDS.items()
        if name not in ignored
        and before.get(name) != after.get(name)
        and one.show(before.get(name)) != one.show(after.get(name))
    ]


def changes_in_words(before: Json, after: Json, names: Iterable[str]) -> str:
    def show(name: str, fields: Json) -> str:
        return FIELDS[name].show(fields[name]) if name in fields else "unstated"

    return "; ".join(f"{name} {show(name, before)} → {show(name, after)}" for name in names)
