"""One line of the schedule, as its events leave it."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from siteapp.model.description import TEXTS
from siteapp.model.events import format_0001
from siteapp.model.events.bodies import Line, Malformed, NewAnchor, Planned, Scheduled
from siteapp.model.events.event import Event, canonical, in_order, set_aside
from siteapp.model.fields import FIELDS
from siteapp.model.notes import Values

# A change in these asks nothing new of an anchor that is already set.
_NO_PART_OF_THE_DESIGN = ("project", "mark", "location", "count", *TEXTS)

Revision = tuple[Event, Scheduled]


@dataclass(slots=True)
class Fixing:
    # Every revision that stands, oldest first, and those of them that no other has replaced.
    revisions: list[Revision]
    in_force: list[Revision]
    # Each planned anchor, with the event that planned it.
    planned: dict[str, tuple[NewAnchor, Event]] = field(default_factory=dict)
    withdrawn: set[str] = field(default_factory=set)
    # Events that cannot be read, and that no revision has followed.
    unreadable: list[Event] = field(default_factory=list)
    # Whether its only line is void. That still serves the anchors which it planned.
    void: bool = False

    @property
    def line(self) -> Line:
        """The line that is shown. In a dispute, anchors are judged against its rivals too."""
        return self.in_force[-1][1].line

    @property
    def specified(self) -> Values:
        return self.line.specified

    @property
    def rivals(self) -> list[Line]:
        shown = self.in_force[-1][1]
        return [other.line for _, other in self.in_force[:-1] if not alike(other, shown)]

    @property
    def count(self) -> int:
        """How many anchors it asks for."""
        return max(0 if one.removed else one.line.specified["count"] for _, one in self.in_force)

    def events_of(self, anchor_id: str) -> list[Event]:
        own = [self.planned[anchor_id][1]] if anchor_id in self.planned else []
        return list({one.id: one for one in (*(e for e, _ in self.revisions), *own)}.values())


def fold_fixing(events: Iterable[Event]) -> Fixing | None:
    """The Fixing that a line's events give, or None until one that states the line has arrived."""
    ordered = format_0001.settle(in_order(events))
    void = set_aside(ordered)
    revisions = [(e, e.body) for e in ordered if isinstance(e.body, Scheduled)]
    standing = [one for one in revisions if one[0].id not in void] or revisions[:1]
    if not standing:
        return None
    fixing = Fixing(standing, _in_force(revisions, standing), void=standing[0][0].id in void)
    places: dict[int, str] = {}
    for event in ordered:
        body = event.body
        if isinstance(body, Scheduled | Planned):
            # Even a void event's anchors stay, since their tags may have been printed.
            for new in body.new:
                fixing.planned[new.id] = _numbered(new, places, format_0001.is_old(event)), event
        if isinstance(body, Scheduled) and event.id not in void:
            fixing.withdrawn = fixing.withdrawn.union(body.withdrawn).difference(body.restored)
        if isinstance(body, Malformed) and event.order >= standing[-1][0].order:
            fixing.unreadable += [] if event.id in void else [event]
    return fixing


def _numbered(new: NewAnchor, places: dict[int, str], keep: bool) -> NewAnchor:
    """Two devices may give one number to anchors for different places, such as the replacements of
    two rejected ones. Both are needed, so the second takes the next number.

    With `keep` it does not: a number that an earlier release showed may be on a printed tag.
    `places` says what each number so far is for.
    """
    place = new.replaces or f"no. {new.number}"
    if not keep and places.get(new.number, place) != place:
        same = (number for number, other in places.items() if other == place)
        new = replace(new, number=next(same, max(places) + 1))
    places.setdefault(new.number, place)
    return new


def alike(one: Scheduled, other: Scheduled) -> bool:
    if one.removed or other.removed:
        return one.removed == other.removed
    same = one.line.file == other.line.file
    return same and not differences(one.line.specified, other.line.specified, design_only=False)


def _in_force(revisions: list[Revision], standing: list[Revision]) -> list[Revision]:
    if len(standing) == 1:
        return standing
    bodies = {event.id: body for event, body in revisions}
    replaced: set[str] = set()
    waiting = [earlier for _, body in standing for earlier in body.replaces]
    while waiting:
        if (name := waiting.pop()) not in replaced and name in bodies:
            replaced.add(name)
            waiting += bodies[name].replaces

    def is_replaced(event: Event, body: Scheduled) -> bool:
        """Whether a later revision replaces this one. Two devices that made the same change count
        as writing one revision: what replaces either replaces both, unless the other was written
        only afterwards."""
        later = (name for one, its in standing if one.at >= event.at for name in its.replaces)
        twins = (bodies[name] for name in later if name in bodies)
        same = (twin.replaces == body.replaces and alike(body, twin) for twin in twins)
        return event.id in replaced or any(same)

    return [one for one in standing if not is_replaced(*one)] or standing[-1:]


def differences(before: Values, after: Values, design_only: bool = True) -> list[str]:
    """The names of the fields that differ. They are compared as shown, since positions are tuples
    when read and lists when stored. `design_only` leaves out the location, the count and
    the remarks."""
    if before == after:
        return []
    ignored = _NO_PART_OF_THE_DESIGN if design_only else ("project", "mark")
    return [
        name
        for name, one in FIELDS.items()
        if before.get(name) != after.get(name)
        and name not in ignored
        and one.show(before.get(name)) != one.show(after.get(name))
    ]


def fingerprint(before: Values, after: Values, names: Iterable[str] | None = None) -> str:
    """A short name for how the design has changed, or some fields of it. Empty if it has not."""
    changed = [name for name in differences(before, after) if names is None or name in names]
    text = canonical({name: after.get(name) for name in changed})
    return hashlib.sha256(text.encode()).hexdigest()[:8] if changed else ""


def changes_in_words(before: Values, after: Values, names: Iterable[str]) -> str:
    def show(name: str, fields: Values) -> str:
        return FIELDS[name].show(fields[name]) if name in fields else "unstated"

    return "; ".join(f"{name} {show(name, before)} → {show(name, after)}" for name in names)
