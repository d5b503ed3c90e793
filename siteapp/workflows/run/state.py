"""A run as its events leave it.

Each event carries its effects, worked out when it was written. Reading them back needs no
catalogue and no rule, so a corrected product file or a later release never rewrites history.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from siteapp.model.events import Event, in_order
from siteapp.model.notes import Citation, Json, Note
from siteapp.workflows.record import Photo, StepLine
from siteapp.workflows.run.plates import share_the_worst


@dataclass(slots=True)
class Hole:
    id: str
    number: int
    # The number of the first anchor on its plate.
    plate: int = 0
    # "active", "left" (out of the run for now) or "abandoned"
    state: str = "active"
    facts: Json = field(default_factory=dict)
    plan: Json = field(default_factory=dict)
    check: Json | None = None
    # The anchor on its plate whose check is worse than its own, and so holds for both.
    worst: "Hole | None" = None
    done: dict[str, StepLine] = field(default_factory=dict)
    # What stands against going on, and the fields whose change may lift it.
    objections: tuple[Note, ...] = ()
    objected_fields: tuple[str, ...] = ()
    deviations: tuple[Note, ...] = ()
    remarks: tuple[str, ...] = ()
    # A step outside the plan that comes next: "refill", "fill" or "measure".
    detour: str | None = None
    batches: tuple[str, ...] = ()
    injected_at: datetime | None = None
    gels_at: datetime | None = None
    set_at: datetime | None = None
    # Minutes that later news may lengthen, but never shorten. None is "unknown".
    cure_min: float | None = None
    initial_cure_min: float | None = None
    # Seconds by which the clock has jumped since the element was set.
    shift: float = 0
    photos: tuple[Photo, ...] = ()
    events: tuple[Event, ...] = ()

    def instruction(self, key: str) -> Json:
        return dict(next(step for step in self.plan["steps"] if step["key"] == key))

    def after(self, minutes: float | None) -> datetime | None:
        if self.set_at is None or minutes is None:
            return None
        return self.set_at + timedelta(minutes=minutes, seconds=max(0, self.shift))

    @property
    def cured_at(self) -> datetime | None:
        return self.after(self.cure_min)

    def status(self, now: datetime) -> str:
        if self.state == "abandoned":
            return "abandoned"
        if self.deviations:
            return "on_hold"
        if self.set_at:
            return "cured" if self.cured_at and self.cured_at <= now else "curing"
        return "planned" if self.state == "left" and "drill" not in self.done else "in_progress"


@dataclass(slots=True)
class Run:
    id: str
    start: Event
    holes: dict[str, Hole] = field(default_factory=dict)
    # The cartridge in the dispenser: product, batch, expiry, used_ml, confirmed, excused.
    cartridge: Json | None = None
    # How the cartridge and the mixer now in use were confirmed.
    fitted: dict[str, StepLine] = field(default_factory=dict)
    # When mortar last moved through the mixer.
    flowed_at: datetime | None = None
    order: int = 0
    # Every event that moved the run on. A photo or a jump of the clock does not.
    turns: list[Event] = field(default_factory=list)
    # The answers that stand, oldest first.
    answers: list[Event] = field(default_factory=list)

    @property
    def specified(self) -> Json:
        return dict(self.start.payload["specified"])

    @property
    def active(self) -> list[Hole]:
        return [hole for hole in self.holes.values() if hole.state == "active"]

    def on_plates_of(self, anchors: Iterable[str]) -> list[Hole]:
        plates = {self.holes[anchor].plate for anchor in anchors}
        return [hole for hole in self.holes.values() if hole.plate in plates]


def fold(events: Iterable[Event]) -> Run:
    ordered = in_order(events)
    undone = {event.payload["undoes"] for event in ordered if event.kind == "undone"}
    run = Run(ordered[0].stream, ordered[0], order=ordered[-1].order)
    for event in ordered:
        stands = event.id not in undone
        if event.kind in ("run_started", "answered", "undone"):
            run.turns.append(event)
        for new in event.payload.get("new", ()):
            _add_hole(run, new, stands)
        for anchor in event.payload["anchors"]:
            run.holes[anchor].events += (event,)
        if stands:
            _apply(run, event)
    share_the_worst(run.holes.values())
    return run


def _add_hole(run: Run, new: Json, stands: bool) -> None:
    hole = run.holes[new["id"]] = Hole(new["id"], new["number"], new["plate"])
    if like := run.holes.get(new.get("replaces", "")):
        hole.facts, hole.plan, hole.check = like.facts, like.plan, like.check
        hole.done = {key: like.done[key] for key in new["keeps"] if key in like.done}
        hole.events = like.events
    if not stands:
        # Its id may be on a tag by now, so it stays in the log.
        hole.state, hole.remarks = "abandoned", ("Never drilled: it was added by a wrong tap.",)


def _line(event: Event, done: Json) -> StepLine:
    at = datetime.fromisoformat(done["at"]) if done.get("at") else event.at
    citation = Citation(done["source"], done["basis"])
    if not done["confirmed"]:
        return StepLine(done["title"], citation, done["detail"])
    return StepLine(done["title"], citation, done["detail"], at, done.get("who") or event.who)


def _apply(run: Run, event: Event) -> None:
    payload = event.payload
    if event.kind == "answered":
        run.answers.append(event)
    run.cartridge = payload.get("cartridge", run.cartridge)
    for key, done in payload.get("fitted", {}).items():
        run.fitted.pop(key, None)
        if done:
            run.fitted[key] = _line(event, done)
    if "flowed_at" in payload:
        run.flowed_at = payload["flowed_at"] and datetime.fromisoformat(payload["flowed_at"])
    if run.flowed_at and event.kind == "clock":
        shift = timedelta(seconds=payload["shift"])
        run.flowed_at = run.flowed_at + shift if payload["timed"] else None
    for effect in payload["effects"]:
        for anchor in effect["anchors"]:
            _affect(run, run.holes[anchor], event, effect)


def _affect(run: Run, hole: Hole, event: Event, effect: Json) -> None:
    if "facts" in effect:
        hole.facts = {k: v for k, v in (hole.facts | effect["facts"]).items() if v is not None}
    if "plan" in effect:
        hole.plan = hole.plan | effect["plan"]
    for name in ("check", "state", "detour", "cure_min", "initial_cure_min"):
        if name in effect:
            setattr(hole, name, effect[name])
    if "objections" in effect:
        hole.objections = tuple(Note(**note) for note in effect["objections"])
        hole.objected_fields = tuple(effect.get("objected_fields", ()))
    for key in effect.get("redo", ()):
        hole.done.pop(key, None)
    if "injected" in effect:
        hole.done |= run.fitted
        hole.injected_at, working = event.at, effect["injected"]["working_min"]
        hole.gels_at = event.at + timedelta(minutes=working) if working else None
    for done in effect.get("done", ()):
        hole.done[done["key"]] = _line(event, done)
    if "set_at" in effect:
        hole.set_at = datetime.fromisoformat(effect["set_at"])
        hole.injected_at = hole.injected_at or hole.set_at
    notes = (Note(**note) for note in effect.get("deviations", ()))
    hole.deviations = tuple(dict.fromkeys((*hole.deviations, *notes)))
    hole.remarks += tuple(effect.get("remarks", ()))
    if photo := effect.get("photo"):
        hole.photos += (Photo(photo["hash"], photo["title"], event.at, event.who),)
    hole.batches = tuple(dict.fromkeys((*hole.batches, *effect.get("batches", ()))))
    if event.kind == "clock":
        _shift(hole, event)


def _shift(hole: Hole, event: Event) -> None:
    seconds = event.payload["shift"]
    if hole.set_at:
        hole.shift += seconds
    elif hole.gels_at:
        # After a jump that nobody timed, no working time can be vouched for.
        timed = event.payload["timed"]
        hole.gels_at = hole.gels_at + timedelta(seconds=seconds) if timed else event.at
