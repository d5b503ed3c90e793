"""Anchors on one plate stand or fall together: the group is checked with the worst of them."""

from collections.abc import Sequence

from siteapp.design.result import percent
from siteapp.model.description import EDGES
from siteapp.model.events import canonical
from siteapp.model.notes import Json, Note
from siteapp.workflows.run.hole import Hole

# Facts of the whole plate. A change in one of them goes for every anchor on it.
OF_THE_PLATE = (*EDGES, "spacing_x", "spacing_y", "positions", "thickness")
GRID = ("columns", "rows", "spacing_x", "spacing_y")
DESIGN = "The engineer's design"


def distances(facts: Json) -> list[str]:
    """The stated distances that moving a hole can change."""
    return [name for name in OF_THE_PLATE if name in facts and name != "thickness"]


def as_one_plate(hole: Hole, facts: Json) -> list[Json]:
    """Each anchor's facts with the tightest distances that any on its plate has, where that
    changes them. A hole that moved, moved for all."""
    members = [facts, *(other for anchor, other in hole.fellows if anchor != hole.id)]
    if len(members) == 1:
        return []
    tight: Json = {}
    for name in OF_THE_PLATE:
        if values := [one[name] for one in members if name in one and name != "positions"]:
            tight[name] = min(values)
    drawn = canonical(hole.specified.get("positions"))
    moved = (one["positions"] for one in members if "positions" in one)
    if positions := next((one for one in moved if canonical(one) != drawn), None):
        tight |= dict.fromkeys(GRID) | {"positions": positions}
    merged = ({k: v for k, v in (one | tight).items() if v is not None} for one in members)
    return [new for new, old in zip(merged, members, strict=True) if new != old]


def badness(check: Json) -> tuple[bool, bool, float, float]:
    refused = check["utilisation"] is None
    return not check["ok"], refused, check["utilisation"] or 0, -(check["tension_resistance"] or 0)


def share_the_worst(plate: Sequence[Hole]) -> None:
    """A hole's own check takes the whole group to be like it, so the worst is the group's."""
    built = [
        (hole, hole.check)
        for hole in plate
        if hole.injected_at
        and hole.check
        and hole.state != "abandoned"
        and not hole.review.rejected
    ]
    fellows = tuple((hole.id, hole.facts) for hole, _ in built)
    # A run keeps its own empty holes in step. Those of another run count as they now stand.
    begun = [hole for hole in plate if hole.state == "active" and not hole.injected_at]
    for hole in plate:
        hole.fellows = fellows + tuple((one.id, one.facts) for one in begun if one.run != hole.run)
    if len(built) < 2:
        return
    worst, its_check = max(built, key=lambda pair: badness(pair[1]))
    for hole, check in built:
        if badness(its_check) > badness(check):
            hole.worst = worst
            if check["ok"] and not its_check["ok"] and worst.deviations:
                hole.deviates(_fails_with(worst))


def _fails_with(worst: Hole) -> Note:
    utilisation = (worst.check or {})["utilisation"]
    result = f"is at {percent(utilisation)}" if utilisation else "cannot be checked"
    message = f"With no. {worst.number} on the same plate, the group {result}. Ask the engineer."
    return Note("group", message, DESIGN)
