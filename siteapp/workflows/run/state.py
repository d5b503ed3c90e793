"""A run as its events leave it.

Each event carries its effects, worked out when it was written. Reading them back needs no
catalogue and no rule, so a corrected product file or a later release never rewrites history.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta

from siteapp.model.dates import local
from siteapp.model.events import Event, in_order, set_aside
from siteapp.model.notes import Citation, Json, Note
from siteapp.workflows.record import Photo, StepLine
from siteapp.workflows.run.hole import Hole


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
    recalls: list[Event] = field(default_factory=list)
    # How much the whole journal held when this was read.
    read_at: int = 0

    @property
    def specified(self) -> Json:
        return dict(self.start.payload["specified"])

    @property
    def first(self) -> Hole:
        return next(iter(self.holes.values()))

    @property
    def active(self) -> list[Hole]:
        return [hole for hole in self.holes.values() if hole.state == "active"]

    def on_plates_of(self, anchors: Iterable[str]) -> list[Hole]:
        plates = {self.holes[anchor].plate for anchor in anchors}
        return [hole for hole in self.holes.values() if hole.plate in plates]


def fold(events: Iterable[Event]) -> Run:
    ordered = in_order(events)
    taken_back = set_aside(ordered)
    run = Run(ordered[0].stream, ordered[0])
    for event in ordered:
        advance(run, event, event.id not in taken_back)
    return run


def advance(run: Run, event: Event, stands: bool = True) -> None:
    run.order = event.order
    if event.kind in ("run_started", "answered", "undone"):
        run.turns.append(event)
    for new in event.payload.get("new", ()):
        _add_hole(run, new, stands)
    for hole in _known(run, event.payload["anchors"]):
        hole.events += (event,)
    if stands:
        _apply(run, event)


def _known(run: Run, anchors: list[str]) -> list[Hole]:
    """The event that adds a hole may be on a device that has not synced yet."""
    return [run.holes[anchor] for anchor in anchors if anchor in run.holes]


def design_in(payload: Json) -> Json:
    return {name: payload[name] for name in ("specified", "as_designed", "product_name")}


def _add_hole(run: Run, new: Json, stands: bool) -> None:
    hole = run.holes[new["id"]] = Hole(new["id"], new["number"], new["plate"], opening=run.start)
    hole.design = design_in(run.start.payload)
    if like := run.holes.get(new.get("replaces", "")) or ("replaces" in new and run.first):
        hole.design, hole.facts, hole.plan = like.design, like.facts, like.plan
        hole.done = {key: like.done[key] for key in new["keeps"] if key in like.done}
        hole.check, hole.events = like.check, like.events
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
    elif event.kind == "amended":
        run.answers.clear()  # Its check rests on them, so they can no longer be undone.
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
        lines = {done["key"]: _line(event, done) for done in effect.get("done", ())}
        # Most effects only confirm a step.
        more = len(effect) > 1 + bool(lines)
        for hole in _known(run, effect["anchors"]):
            if more:
                _affect(run, hole, event, effect)
            hole.done |= lines


def _affect(run: Run, hole: Hole, event: Event, effect: Json) -> None:
    if "facts" in effect:
        hole.facts = {k: v for k, v in (hole.facts | effect["facts"]).items() if v is not None}
    if "plan" in effect:
        hole.plan = hole.plan | effect["plan"]
    for name in ("design", "check", "state", "detour", "cure_min", "initial_cure_min"):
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
    if "set_at" in effect:
        hole.set_at = datetime.fromisoformat(effect["set_at"])
        hole.injected_at = hole.injected_at or hole.set_at
    for note in dict.fromkeys(Note(**note) for note in effect.get("deviations", ())):
        # What happens a second time is a deviation of its own: the first may have been released.
        again = f"{note.source}; again at {local(event.at, event.zone, seconds=True)}"
        hole.deviates(replace(note, source=again) if note in hole.deviations else note)
    if "hints" in effect:
        # By its code, a hint takes the place of an earlier one, or with None withdraws it.
        hints = {hint.code: hint for hint in hole.hints}
        hints |= {code: hint and Note(**hint) for code, hint in effect["hints"].items()}
        hole.hints = tuple(filter(None, hints.values()))
    if "remarks" in effect:
        hole.remarks += tuple(effect["remarks"])
    if photo := effect.get("photo"):
        hole.photos += (Photo(photo["hash"], photo["title"], event.at, event.who),)
    if "batches" in effect:
        kept = () if event.kind == "amended" else hole.batches
        hole.batches = tuple(dict.fromkeys((*kept, *effect["batches"])))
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
