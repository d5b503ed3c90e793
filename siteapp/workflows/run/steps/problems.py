"""The paths off the usual way: what can go wrong at a step, and what can differ."""

from collections.abc import Callable

from siteapp.model.description import EDGES
from siteapp.model.events.facts import State
from siteapp.model.fields import FIELDS
from siteapp.workflows.run.anchor import Anchor
from siteapp.workflows.run.state import Run
from siteapp.workflows.run.steps.step import Choice, Step, ids

_CHANGEABLE = (
    "hole_depth", "embedment", "cleaning", "hole", "temperature", "drilling", "bit", "direction",
    *EDGES, "spacing_x", "spacing_y", "positions", "element", "steel", "product", "cartridge",
    "dispenser", "drilling_aid", "cartridge_temperature", "air_temperature", "thickness",
)  # fmt: skip


def changes_for(run: Run) -> tuple[Choice, ...]:
    if not (anchors := run.active):
        return ()
    first = anchors[0]
    applies = {
        "spacing_x": first.facts.get("columns", 1) > 1,
        "spacing_y": first.facts.get("rows", 1) > 1,
        "positions": "positions" in first.facts,
        "drilling_aid": "drilling_aid" in first.plan.facts,
        "air_temperature": first.plan.facts["times_follow_air"],
    }
    return tuple(
        Choice(f"change:{name}", FIELDS[name].label, ids(anchors), pick=True, asks=(name,))
        for name in _CHANGEABLE
        if applies.get(name, True)
    )


def problems_for(run: Run, step: Step) -> tuple[Choice, ...]:
    """The choices for what can go wrong: the step's own first, then those for any hole of the
    run."""
    found = list(step.problems)

    def offer(name: str, label: str, test: Callable[[Anchor], object], *asks: str) -> None:
        if anchors := [anchor for anchor in run.active if test(anchor)]:
            found.append(Choice(name, label, ids(anchors), pick=True, asks=asks))

    def empty(anchor: Anchor) -> bool:
        return anchor.injected_at is None

    def cleaned(anchor: Anchor) -> bool:
        return empty(anchor) and any(key.startswith("clean-") for key in anchor.done)

    offer("hit_steel", "Hit steel: abandon", lambda anchor: empty(anchor) and "kit" in anchor.done)
    offer("reclean:wet", "Water ran back in", cleaned, "hole")
    offer("reclean", "Dirt got in: clean again", cleaned)
    offer("colder", "Colder during the cure", lambda anchor: anchor.set_at, "coldest")
    offer("disturbed", "Moved or loaded too soon", lambda anchor: anchor.set_at)
    offer("leave", "Leave out for now", empty)
    if left := [anchor for anchor in run.anchors.values() if anchor.state == State.LEFT]:
        found.append(Choice("take_up", "Take up a hole left out", ids(left), pick=True))
    offer("abandon", "Abandon and replace", lambda anchor: True, "note")
    offer("deviation", "Something else went wrong", lambda anchor: True, "note")
    offer("remark", "Add a remark", lambda anchor: True, "note")
    on_step = {choice.id for choice in step.choices}
    return tuple(choice for choice in found if choice.id not in on_step)
