"""One anchor, as the events that concern it leave it."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta

from siteapp.model.events import Event, stamp
from siteapp.model.notes import Json, Note
from siteapp.workflows.record import Photo, Review, StepLine


@dataclass(slots=True)
class Hole:
    id: str
    number: int
    # The number of the first anchor on its plate.
    plate: int = 0
    # "planned" (in no run yet), "active", "left" (out of its run for now) or "abandoned"
    state: str = "active"
    # The event that opened its run, or else the one that planned it.
    opening: Event | None = None
    # What the engineer asked for: `specified`, `as_designed` and `product_name`.
    design: Json = field(default_factory=dict)
    facts: Json = field(default_factory=dict)
    plan: Json = field(default_factory=dict)
    check: Json | None = None
    # The anchor on its plate whose check is worse than its own, and so holds for both.
    worst: "Hole | None" = None
    # The id and the facts of each anchor on its plate that is set, or begun in another run.
    fellows: tuple[tuple[str, Json], ...] = ()
    done: dict[str, StepLine] = field(default_factory=dict)
    # What stands against going on, and the fields whose change may lift it.
    objections: tuple[Note, ...] = ()
    objected_fields: tuple[str, ...] = ()
    deviations: tuple[Note, ...] = ()
    remarks: tuple[str, ...] = ()
    # No reason for a hold, but worth a supervisor's look.
    hints: tuple[Note, ...] = ()
    # A step outside the plan that comes next: "refill", "fill" or "measure".
    detour: str | None = None
    batches: tuple[str, ...] = ()
    injected_at: datetime | None = None
    gels_at: datetime | None = None
    set_at: datetime | None = None
    # Minutes that an installer's later news may lengthen, but never shorten. None is "unknown".
    cure_min: float | None = None
    initial_cure_min: float | None = None
    # Seconds by which the clock has jumped since the element was set.
    shift: float = 0
    photos: tuple[Photo, ...] = ()
    review: Review = field(default_factory=Review)
    events: tuple[Event, ...] = ()

    def instruction(self, key: str) -> Json:
        return dict(next(step for step in self.plan["steps"] if step["key"] == key))

    def after(self, minutes: float | None) -> datetime | None:
        if self.set_at is None or minutes is None:
            return None
        return self.set_at + timedelta(minutes=minutes, seconds=max(0, self.shift))

    def deviates(self, note: Note) -> None:
        self.deviations = tuple(dict.fromkeys((*self.deviations, note)))

    @property
    def specified(self) -> Json:
        specified: Json = self.design["specified"]
        return specified

    @property
    def run(self) -> str | None:
        begun = self.opening is not None and self.opening.kind == "run_started"
        return self.opening.stream if self.opening and begun else None

    @property
    def cured_at(self) -> datetime | None:
        return self.after(self.cure_min)

    @property
    def worked(self) -> bool:
        """Whether anything has been done to the concrete."""
        return (
            bool(self.injected_at)
            or "drill" in self.done
            or (self.state == "abandoned" and bool(self.run))
        )

    @property
    def holds(self) -> tuple[Note, ...]:
        """The deviations that no supervisor has released."""
        return tuple(note for note in self.deviations if note not in self.review.released)

    @property
    def accepted(self) -> bool:
        """An acceptance does not cover what came to light after it."""
        at, cured_at = self.review.accepted_at, self.cured_at
        unseen = set(self.deviations) - self.review.accepted_with
        same = self.review.accepted_as_set == stamp(self.set_at)
        return at is not None and same and not unseen and not (cured_at and cured_at > at)

    def status(self, now: datetime) -> str:
        if self.state == "abandoned":
            return "abandoned"
        if self.review.rejected:
            return "rejected"
        if self.holds:
            return "on_hold"
        if self.accepted:
            return "accepted"
        if self.set_at:
            return "cured" if self.cured_at and self.cured_at <= now else "curing"
        return "in_progress" if self.state == "active" or self.worked else "planned"
