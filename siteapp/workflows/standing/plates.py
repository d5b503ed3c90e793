"""Anchors on one plate stand or fall together: the group is checked with the worst of them."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from siteapp.model import format_0001
from siteapp.model.bodies import NewAnchor
from siteapp.model.description import LOADS
from siteapp.model.events import canonical
from siteapp.model.facts import State
from siteapp.model.names import strengths
from siteapp.model.notes import Json
from siteapp.model.numbers import spans
from siteapp.workflows.fields import (
    ENGINEERS,
    GRID,
    OF_THE_CONCRETE,
    OF_THE_PLATE,
    is_loaded,
    on_a_plate,
    stated,
)
from siteapp.workflows.record import PlateStanding
from siteapp.workflows.run.hole import Hole
from siteapp.workflows.standing.assessment import AnchorCheck, check_for, plan_for, worst_of
from siteapp.workflows.standing.versions import Version

_DISTANCES = tuple(name for name in OF_THE_PLATE if name != "positions")


@dataclass(slots=True)
class Trial:
    """One version of an anchor's values, checked on its plate."""

    hole: Hole
    version: Version
    # With the values stated on site; and with the engineer's, where `others` differ from those.
    on_site: AnchorCheck | None
    as_drawn: AnchorCheck | None
    others: list[str]

    @property
    def loaded(self) -> bool:
        return is_loaded(self.version.facts) or is_loaded(self.version.design.specified)

    @property
    def check(self) -> AnchorCheck | None:
        """The engineer's values count where they make it fail."""
        drawn = self.as_drawn
        return worst_of(self.on_site, drawn) if drawn and not drawn.ok else self.on_site

    @property
    def fails(self) -> bool:
        """Without a load, a gap in the design method is no fault of the anchor."""
        check = self.check
        if check is None or check.ok:
            return False
        return self.loaded or check.worked_out or bool(self.version.plan.refusals)


def is_set(hole: Hole) -> bool:
    return hole.injected_at is not None and hole.alive


def accounts(plate: Iterable[Hole]) -> list[Hole]:
    """Where an anchor has several accounts, any may be the true one."""
    return [account for hole in plate for account in (hole, *hole.others)]


def trials_of(hole: Hole, plate: Sequence[Hole]) -> list[Trial]:
    """An empty hole may yet be put right, so it counts for other empty ones but holds none that
    is set. Its own run keeps its other empty holes in step with it."""

    def counts(mate: Hole) -> bool:
        begun = mate.state == State.ACTIVE and mate.run != hole.run and not hole.injected_at
        return mate.id != hole.id and (is_set(mate) or (begun and mate.alive))

    mates = [version for mate in accounts(plate) if counts(mate) for version in mate.as_built]
    mates = list({id(version.facts): version for version in mates}.values())
    # Rejecting the anchor that showed a thin or cracked slab does not make the slab any better.
    slab = [_seen_of_the_slab(one) for one in plate if one.review.rejected]
    versions = [*filter(None, (_on_that_slab(one, slab) for one in hole.as_built)), *hole.versions]
    # Without a schedule, each entry on a plate brings its own design values.
    demand = {} if hole.fixing else _demand_on(plate)
    return [_trial(hole, one, _tightened([one, *mates], slab, demand)) for one in versions]


def _seen_of_the_slab(hole: Hole) -> Json:
    read = {name for change in hole.work.changes for name in change.values} | {*hole.work.readings}
    return stated({n: hole.facts.get(n) for n in ("thickness", *OF_THE_CONCRETE) if n in read})


def _worst_slab(facts: Json, slab: list[Json]) -> Json:
    """The thinnest, weakest and most cracked that these values, or any of `slab`, make it."""
    seen, worst = [facts, *slab], dict[str, Any]()
    if any("thickness" in one for one in slab):
        worst["thickness"] = min(one["thickness"] for one in seen if "thickness" in one)
    if any("concrete" in one for one in slab):
        classes: list[str] = [one["concrete"] for one in seen if "concrete" in one]
        worst["concrete"] = min(classes, key=strengths)
    if any(one.get("cracked") for one in slab):
        worst["cracked"] = True
    return worst


def _on_that_slab(version: Version, slab: list[Json]) -> Version | None:
    """None unless the slab is worse than the version says."""
    facts, product = version.facts | _worst_slab(version.facts, slab), version.product
    if product is None or facts == version.facts:
        return None
    plan = plan_for(facts, product, version.plan.allowances)
    return replace(version, facts=facts, plan=plan, check=check_for(facts, product))


def _demand_on(plate: Sequence[Hole]) -> Json:
    """The engineer's values that any entry on the plate states, with the greatest of each load."""
    lines = [hole.specified for hole in plate]
    demand = {name: line[name] for line in lines for name in ENGINEERS if name in line}
    for name in demand.keys() & set(LOADS):
        loads: list[float] = [line.get(name, 0) for line in lines]
        demand[name] = max(loads, key=abs)
    return demand


def _trial(hole: Hole, version: Version, tightened: list[tuple[Version, Json]]) -> Trial:
    facts, specified = version.facts, version.design.specified

    def worst(instead: Json) -> AnchorCheck | None:
        members = [(version, facts), *tightened] if instead else tightened
        checks = (
            check_for(stated(values | instead), one.product)
            for one, values in members
            if one.product
        )
        return worst_of(None if instead and version.product else version.check, *checks)

    others = [name for name in ENGINEERS if facts.get(name) != specified.get(name)]
    as_drawn = worst({name: specified.get(name) for name in ENGINEERS}) if others else None
    return Trial(hole, version, worst({}), as_drawn, others)


def _tightened(
    members: list[Version], slab: list[Json], demand: Json
) -> list[tuple[Version, Json]]:
    """Each member's facts with the tightest distances that any of them has, where that changes
    them. A hole that moved, moved for all."""
    if len(members) == 1 and not any(slab) and demand.items() <= members[0].facts.items():
        return []
    tight: Json = {}
    for name in _DISTANCES:
        if values := [one.facts[name] for one in members if name in one.facts]:
            tight[name] = min(values)
    tight |= _worst_slab(tight, slab)
    drawn = canonical(members[0].design.specified.get("positions"))
    layouts = {canonical(p): p for one in members if (p := one.facts.get("positions"))}
    moved = [dict.fromkeys(GRID) | {"positions": p} for text, p in layouts.items() if text != drawn]
    merged = (
        (one, stated(one.facts | _lacking(one, demand) | tight | more))
        for one in members
        for more in moved or [{}]
    )
    return [(one, facts) for one, facts in merged if facts != one.facts]


def _lacking(version: Version, demand: Json) -> Json:
    """What the version's own entry leaves out of the demand, or gives a lower load for."""
    own = version.facts
    return {
        name: value
        for name, value in demand.items()
        if name not in own or (name in LOADS and abs(own[name]) < abs(value))
    }


def name_the_worst(plate: Iterable[Hole]) -> None:
    """A hole's own check takes the whole group to be like it, so the worst is the group's."""
    checked = [(hole, hole.check) for hole in accounts(plate) if is_set(hole) and hole.check]
    failing = tuple(hole for hole, check in checked if not check.ok)
    for hole, worst in worse_mates(checked):
        hole.worst = worst
    for hole, _ in checked:
        hole.failing = failing


def worse_mates(checked: Sequence[tuple[Hole, AnchorCheck]]) -> list[tuple[Hole, Hole]]:
    """Each anchor that is better than the worst, with that one."""
    if len(checked) < 2:
        return []
    worst, its = max(checked, key=lambda pair: pair[1].badness)
    return [(hole, worst) for hole, check in checked if its.badness > check.badness]


def drop_the_surplus(plate: Sequence[Hole]) -> None:
    """A planned anchor goes once its plate no longer lacks it."""
    alive = [hole for hole in plate if hole.alive]
    # Format 0001 could put anchors that were added to a mark on the wrong plate, so those stay.
    planned = (hole for hole in alive if not hole.run)
    spare = [h for h in planned if h.work.new.replaces or not format_0001.is_old(h.work.opening)]
    needed = min(_places(alive), _taken(plate, alive)) if spare else 0
    for hole in spare[::-1]:
        if _taken(plate, rest := [other for other in alive if other is not hole]) >= needed:
            alive, hole.state = rest, State.ABANDONED
            hole.remarks += ("Never drilled: another anchor has its place on the plate.",)


def _taken(plate: Sequence[Hole], alive: Sequence[Hole]) -> int:
    """How many places those anchors take. An anchor and its replacement are for the same one."""
    by_number = {hole.number: hole.id for hole in plate}
    replaces = {
        hole.id: by_number.get(format_0001.number_replaced(earlier), earlier)
        for hole in plate
        if (earlier := _as_planned(hole).replaces)
    }
    places = set()
    for hole in alive:
        place, left = hole.id, dict(replaces)
        while earlier := left.pop(place, None):
            place = earlier
        places.add(place)
    return len(places)


def _as_planned(hole: Hole) -> NewAnchor:
    """A run of format 0001 did not repeat which anchor a planned one replaces."""
    planned = hole.fixing.slots.get(hole.id) if hole.fixing else None
    return planned[0] if planned else hole.work.new


def _places(alive: Sequence[Hole]) -> int:
    return max(on_a_plate(hole.facts) for hole in alive)


def _lacks(plate: Sequence[Hole], alive: Sequence[Hole]) -> int:
    lacks = max(0, _places(alive) - _taken(plate, alive))
    if all(not hole.fixing and format_0001.is_old(hole.work.opening) for hole in plate):
        # Without a schedule, that release could not put two entries on one plate.
        return min(lacks, sum(hole.review.rejected for hole in plate))
    return lacks


def places_filled(plates: Iterable[PlateStanding]) -> int:
    """Given each anchor's plate. One that a plate has to spare is of no use to another."""
    return sum(min(count, one.places - one.lacks) for one, count in Counter(plates).items())


def standing_of(name: str, plate: Sequence[Hole]) -> PlateStanding:
    """A plate carries its load only when all its anchors stand."""
    if not (alive := [hole for hole in plate if hole.alive]):
        return PlateStanding(name)
    lacks, wants = _lacks(plate, alive), None
    if lacks:
        wants = f"it lacks {'an anchor' if lacks == 1 else f'{lacks} anchors'}"
    elif held := [hole.number for hole in alive if hole.open]:
        wants = f"no. {spans(held)} on hold"
    elif unset := [hole.number for hole in alive if not hole.set_at]:
        wants = f"no. {spans(unset)} not set"
    elif unknown := [h.number for h in alive if not (h.cured_at or h.review.accepted_at)]:
        wants = f"no. {spans(unknown)} still curing"
    elif any(hole.gap_open for hole in alive):
        wants = "the gap is not filled yet"
    ends = [end for hole in alive if (end := hole.cured_at)] if len(alive) > 1 else []
    return PlateStanding(name, lacks, _places(alive), wants, max(ends, default=None))
