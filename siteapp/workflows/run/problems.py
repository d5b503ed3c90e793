"""The paths off the usual way: what can go wrong at a step, and what can differ."""

from collections.abc import Callable

from siteapp.model.description import EDGES
from siteapp.model.facts import State
from siteapp.model.fields import FIELDS
from siteapp.workflows.run.hole import Hole
from siteapp.workflows.run.state import Run
from siteapp.workflows.run.step import Choice, Step, ids

_CHANGEABLE = (
    "hole_depth", "embedment", "cleaning", "hole", "temperature", "drilling", "bit", "direction",
    *EDGES, "spacing_x", "spacing_y", "positions", "element", "steel", "product", "cartridge",
    "dispenser", "drilling_aid", "cartridge_temperature", "air_temperature", "thickness",
)  # fmt: skip


def changes_for(run: Run) -> tuple[Choice, ...]:
    if not (holes := run.active):
        return ()
    first = holes[0]
    applies = {
        "spacing_x": first.facts.get("columns", 1) > 1,
        "spacing_y": first.facts.get("rows", 1) > 1,
        "positions": "positions" in first.facts,
        "drilling_aid": "drilling_aid" in first.plan.facts,
        "air_temperature": first.plan.facts["times_follow_air"],
    }
    return tuple(
        Choice(f"change:{name}", FIELDS[name].label, ids(holes), pick=True, asks=(name,))
        for name in _CHANGEABLE
        if applies.get(name, True)
    )


def problems_for(run: Run, step: Step) -> tuple[Choice, ...]:
    """Those of the step itself first, then those of any hole in the run."""
    found = list(step.problems)

    def offer(name: str, label: str, test: Callable[[Hole], object], *asks: str) -> None:
        if holes := [hole for hole in run.active if test(hole)]:
            found.append(Choice(name, label, ids(holes), pick=True, asks=asks))

    def empty(hole: Hole) -> bool:
        return hole.injected_at is None

    def cleaned(hole: Hole) -> bool:
        return empty(hole) and any(key.startswith("clean-") for key in hole.done)

    offer("hit_steel", "Hit steel: abandon", lambda hole: empty(hole) and "kit" in hole.done)
    offer("reclean:wet", "Water ran back in", cleaned, "hole")
    offer("reclean", "Dirt got in: clean again", cleaned)
    offer("colder", "Colder during the cure", lambda hole: hole.set_at, "coldest")
    offer("disturbed", "Moved or loaded too soon", lambda hole: hole.set_at)
    offer("leave", "Leave out for now", empty)
    if left := [hole for hole in run.holes.values() if hole.state == State.LEFT]:
        found.append(Choice("take_up", "Take up a hole left out", ids(left), pick=True))
    offer("abandon", "Abandon and replace", lambda hole: True, "note")
    offer("deviation", "Something else went wrong", lambda hole: True, "note")
    offer("remark", "Add a remark", lambda hole: True, "note")
    on_step = {choice.id for choice in step.choices}
    return tuple(choice for choice in found if choice.id not in on_step)
