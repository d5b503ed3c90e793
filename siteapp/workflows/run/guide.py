"""Which step comes next: a pure function of the run's events and the time."""

from dataclasses import replace
from datetime import datetime

from siteapp.model.notes import Json, Note
from siteapp.workflows.project import needs_witness
from siteapp.workflows.review import recalled
from siteapp.workflows.run import conditions, dispensing, pages
from siteapp.workflows.run.hole import Hole
from siteapp.workflows.run.problems import changes_for, problems_for
from siteapp.workflows.run.state import Run
from siteapp.workflows.run.step import Step
from siteapp.workflows.run.undo import undoable

# All holes go through one stage before any starts on the next.
_STAGES = (
    *conditions.TITLES, "kit", "before-drill", "drill", "water", "clean", "before-cartridge",
    "witness", "cartridge", "marks", "before-mixer", "mixer", "inject",
)  # fmt: skip
_RIPE = ("cured", "accepted")


def next_step(run: Run, now: datetime, zone: str) -> Step:
    step = _urgent(run, now) or _preparing(run, now, zone) or _finishing(run, now, zone)
    last = undoable(run, now)
    return replace(
        step,
        problems=problems_for(run, step),
        changes=changes_for(run),
        undo=last.payload["says"] if last else None,
        token=f"{len(run.turns)}:{step.key}",
    )


def due(hole: Hole) -> str | None:
    """What the installer still has to do here: "work" now, or "torque" after the cure."""
    if hole.detour == "fill" or (
        hole.state == "active" and (not hole.set_at or _open(hole, "wedge"))
    ):
        return "work"
    if (
        hole.state == "active"
        and not (hole.holds or hole.review.rejected)
        and _open(hole, "torque")
    ):
        return "torque"
    return None


def _open(hole: Hole, key: str) -> bool:
    return key not in hole.done and any(step["key"] == key for step in hole.plan["steps"])


def _urgent(run: Run, now: datetime) -> Step | None:
    """Mortar that is gelling comes before everything else."""
    wet = [hole for hole in run.active if hole.injected_at and not hole.set_at]
    if holes := [hole for hole in wet if not hole.detour] or wet:
        return pages.setting(tuple(holes), now)
    holes = [hole for hole in run.active if hole.set_at and _open(hole, "wedge")]
    return pages.instruction(holes[0].instruction("wedge"), tuple(holes)) if holes else None


def _preparing(run: Run, now: datetime, zone: str) -> Step | None:
    empty = [hole for hole in run.active if not hole.injected_at]
    if objected := tuple(hole for hole in empty if hole.objections):
        return pages.objection(objected)
    if not empty:
        return None
    if moved := [hole for hole in empty if hole.detour == "measure"]:
        return pages.measuring(moved[0])
    wanted = [(_wanted(run, hole, now), hole) for hole in empty]
    first = min((told for told, _ in wanted), key=lambda t: (_STAGES.index(t["stage"]), t["key"]))
    holes = tuple(hole for told, hole in wanted if told == first)
    stage, cartridge = first["stage"], run.cartridge
    if stage in conditions.TITLES:
        return conditions.condition_step(stage, holes)
    if stage == "witness":
        return pages.witnessing(holes)
    if stage == "kit":
        return pages.kit(holes)
    if stage == "cartridge":
        # The cartridge and the mixer serve every hole still to be filled, whatever its own step.
        same = tuple(hole for hole in empty if hole.plan["product"] == holes[0].plan["product"])
        return pages.cartridge(first, same, dispensing.in_dispenser(run, holes[0]), holes[0])
    faults = dispensing.label_faults(cartridge, now, zone) if cartridge else []
    batches = [cartridge["batch"]] if cartridge and cartridge["batch"] else []
    for recall in recalled(batches, run.specified["project"], run.recalls):
        faults += [Note(**note) for note in recall.payload["deviations"]]
    loaded = _STAGES.index(stage) > _STAGES.index("cartridge")
    if cartridge and faults and loaded and not cartridge["excused"]:
        return pages.bad_label(tuple(empty), faults)
    if stage == "inject":
        step = pages.injecting(first, holes, dispensing.at_a_time(run, holes[0]))
        return replace(step, lapses_at=dispensing.mixer_spent_at(run, holes[0]))
    if stage == "mixer":
        return pages.mixer(first, tuple(empty), paused="mixer" in run.fitted)
    step = pages.instruction(first, holes)
    # Warnings come with the kit list, which "same again" skips and a flood comes after.
    again = "follows" in run.start.payload
    return pages.warned(step) if stage == "water" or (stage == "drill" and again) else step


def _wanted(run: Run, hole: Hole, now: datetime) -> Json:
    """The first thing that an empty hole still needs."""
    for key in (*conditions.asked_of(hole), "kit"):
        if key not in hole.done:
            return {"key": key, "stage": key}
    for told in hole.plan["steps"]:
        if told["key"] == "cartridge" and "witness" not in hole.done and needs_witness(hole):
            return {"key": "witness", "stage": "witness"}
        if told["key"] == "cartridge":
            wanted = dispensing.needs_cartridge(run, hole)
        elif told["key"] == "mixer":
            wanted = dispensing.needs_mixer(run, hole, now)
        else:
            wanted = told["key"] not in hole.done
        if wanted:
            return dict(told)
    return hole.instruction("inject")


def _finishing(run: Run, now: datetime, zone: str) -> Step:
    if holes := [hole for hole in run.holes.values() if hole.detour == "fill"]:
        return pages.filling(tuple(holes))
    ripe = [hole for hole in run.active if due(hole) == "torque" and hole.status(now) in _RIPE]
    if ripe:
        told = ripe[0].instruction("torque")
        return pages.torque(told, tuple(h for h in ripe if h.instruction("torque") == told))
    return pages.waiting(tuple(run.holes.values()), now, zone)
