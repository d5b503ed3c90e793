"""Anchors on one plate stand or fall together: the group is checked with the worst of them.

An anchor's mates are the other anchors on its plate. The slab is the concrete member under it.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

from siteapp.design.result import BAR_METHOD, CheckResult
from siteapp.model.description import BAR_USES, LOADS
from siteapp.model.events import format_0001
from siteapp.model.events.bodies import NewAnchor
from siteapp.model.events.event import canonical
from siteapp.model.events.facts import State
from siteapp.model.names import strengths
from siteapp.model.notes import Values
from siteapp.model.numbers import spans
from siteapp.workflows.fields import (
    ENGINEERS,
    GRID,
    OF_THE_PLATE,
    OF_THE_SLAB,
    is_loaded,
    on_a_plate,
    stated,
)
from siteapp.workflows.records.record import PlateStanding
from siteapp.workflows.run.anchor import Anchor
from siteapp.workflows.standing.assessment import check_for, plan_for, worst_of
from siteapp.workflows.standing.bars import check_of_a_bar
from siteapp.workflows.standing.versions import Version

_DISTANCES = tuple(name for name in OF_THE_PLATE if name != "positions")


@dataclass(slots=True)
class Trial:
    """One version of an anchor's values, checked on its plate."""

    anchor: Anchor
    version: Version
    # The check with the values stated on site, and the check with the engineer's. `others` names
    # the fields in which the two differ; without any, `as_drawn` is None.
    on_site: CheckResult | None
    as_drawn: CheckResult | None
    others: list[str]
    # What its findings rest on, once a rule has worked that out.
    grounds: Values | None = None

    @property
    def loaded(self) -> bool:
        return is_loaded(self.version.facts) or is_loaded(self.version.design.specified)

    @property
    def check(self) -> CheckResult | None:
        """The check that counts: that with the site's values, unless the engineer's values give a
        worse one that fails."""
        drawn, own = self.as_drawn, self.on_site
        if self.others and drawn is None and own and own.ok and own.method == BAR_METHOD:
            # The engineer's values give no check, and the site cannot supply one that passes.
            return None
        return worst_of(self.on_site, drawn) if drawn and not drawn.ok else self.on_site

    @property
    def fails(self) -> bool:
        """Whether the check counts against the anchor. One that the design method cannot work out
        does not, as long as no load is stated and the approval covers the anchor."""
        check = self.check
        if check is None or check.ok:
            return False
        return self.loaded or check.worked_out or not self._approved()

    def _approved(self) -> bool:
        """Whether the product's approval covers it, with the engineer's values as well."""
        version, specified = self.version, self.version.design.specified
        if version.plan.refusals or not (self.others and version.product):
            return not version.plan.refusals
        drawn = stated(version.facts | {name: specified.get(name) for name in self.others})
        return not plan_for(drawn, version.product, version.plan.allowances).refusals


def is_set(anchor: Anchor) -> bool:
    return anchor.injected_at is not None and anchor.alive


def accounts(plate: Iterable[Anchor]) -> list[Anchor]:
    """Every account of each of these anchors. Where an anchor has several, any may be true."""
    return [account for anchor in plate for account in (anchor, *anchor.others)]


def trials_of(anchor: Anchor, plate: Sequence[Anchor]) -> list[Trial]:
    """A Trial for each version of the anchor's values, checked together with its mates.

    A mate that is set always counts. An empty hole may yet be put right, so it counts only for
    empty holes of other runs; its own run keeps its holes in step with it.
    """

    def counts(mate: Anchor) -> bool:
        begun = mate.state == State.ACTIVE and mate.run != anchor.run and not anchor.injected_at
        return mate.id != anchor.id and (is_set(mate) or (begun and mate.alive))

    mates = [version for mate in accounts(plate) if counts(mate) for version in mate.as_built]
    mates = list({id(version.facts): version for version in mates}.values())
    slab = [values for values, _ in anchor.slab]
    versions = [
        *filter(None, (_on_that_slab(one, slab) for one in anchor.as_built)),
        *anchor.versions,
    ]
    # Without a schedule, each entry on a plate brings its own design values.
    demand = _loads_stated_on(plate) if anchor.fixing else _demand_on(plate)
    versions[:0] = filter(None, (_under_those_loads(one, demand) for one in anchor.as_built))
    rivals = [] if anchor.fixing else _rival_demands(anchor, plate)
    return [
        _trial(anchor, one, _tightened([one, *mates], slab, demand, rivals)) for one in versions
    ]


def share_the_slab(plate: Sequence[Anchor]) -> None:
    """Adds to each anchor's `slab` what was stated about the member at the plate's other holes.

    The slab is the same under the whole plate, even if the hole that showed it is given up.
    """
    everyone = accounts(plate)
    for mate in (one for one in everyone if one.run):
        for values, event, replaced_at in _seen_of_the_slab(mate):
            for anchor in (one for one in everyone if one is not mate):
                # Of two runs at one hole the later has the last word, unless the hole was filled.
                filled = anchor.injected_at and anchor.injected_at < mate.work.opening.at
                if anchor.id == mate.id and not filled:
                    continue
                # A reading that was replaced still counts for anchors injected before that.
                if replaced_at and not (anchor.injected_at and anchor.injected_at < replaced_at):
                    continue
                # Only a set hole's last reading can itself be corrected.
                if (mate.set_at and not replaced_at) or not _settled(anchor, values, event):
                    anchor.slab += ((values, event),)


def _seen_of_the_slab(mate: Anchor) -> Iterator[tuple[Values, str, datetime | None]]:
    """Each value that the site has stated about the member at that hole, the id of the event, and
    when a later reading there replaced it."""
    work = mate.work
    read = {*work.readings, *(name for change in work.changes for name in change.values)}
    # Without a schedule, the whole description is the crew's own word.
    for name in (name for name in OF_THE_SLAB if name in read or not mate.fixing):
        last = work.opening
        for value, last, replaced_at in work.read_before_injection(name):
            if replaced_at:
                yield {name: value}, last.id, replaced_at
        for value in dict.fromkeys(one.facts[name] for one in mate.as_built if name in one.facts):
            yield {name: value}, last.id, None


def _settled(anchor: Anchor, values: Values, event: str) -> bool:
    """Whether a supervisor who could see that reading has corrected the anchor's own value."""
    changes = anchor.work.changes
    return any(event in (one.saw or ()) and values.keys() <= one.values.keys() for one in changes)


def _worst_slab(facts: Values, slab: list[Values]) -> Values:
    """The least thickness, the weakest concrete and any cracking among `facts` and `slab`. It gives
    only fields that `slab` states."""
    seen, worst = [facts, *slab], dict[str, Any]()
    if any("thickness" in one for one in slab):
        worst["thickness"] = min(one["thickness"] for one in seen if "thickness" in one)
    if any("concrete" in one for one in slab):
        classes: list[str] = [one["concrete"] for one in seen if "concrete" in one]
        worst["concrete"] = min(classes, key=strengths)
    if any(one.get("cracked") for one in slab):
        worst["cracked"] = True
    return worst


def _on_that_slab(version: Version, slab: list[Values]) -> Version | None:
    """The version worked out again with the worst values of `slab`. None if they change nothing, or
    the product file is missing."""
    facts, product = version.facts | _worst_slab(version.facts, slab), version.product
    if product is None or facts == version.facts:
        return None
    plan = plan_for(facts, product, version.plan.allowances)
    return replace(version, facts=facts, plan=plan, check=check_for(facts, product))


def _under_those_loads(version: Version, demand: Values) -> Version | None:
    """The version with its plate's loads, where they are greater and its product has no design
    check to take them into. Otherwise None."""
    if version.product is None or version.product.method:
        return None
    facts = version.facts
    greater = {n: demand[n] for n in LOADS if abs(demand.get(n, 0)) > abs(facts.get(n, 0))}
    return replace(version, facts=facts | greater) if greater else None


def _loads_stated_on(plate: Sequence[Anchor]) -> Values:
    """The greatest of each load that the work on a scheduled plate has stated, and that no revision
    has seen. It is the plate's, so it outlasts the anchor whose entry gave it."""
    said = [one.work.unseen_loads for one in accounts(plate) if one.injected_at]
    names = {name for loads in said for name in loads}
    return {name: max((loads.get(name, 0) for loads in said), key=abs) for name in names}


def _demand_on(plate: Sequence[Anchor]) -> Values:
    """The engineer's values that any entry on the plate states, with the greatest of each load."""
    lines = [anchor.specified for anchor in plate]
    demand = {name: line[name] for line in lines for name in ENGINEERS if name in line}
    for name in demand.keys() & set(LOADS):
        loads: list[float] = [line.get(name, 0) for line in lines]
        demand[name] = max(loads, key=abs)
    return demand


def _rival_demands(anchor: Anchor, plate: Sequence[Anchor]) -> list[Values]:
    """For each other description on an unscheduled plate, the engineer's values in which it differs
    from this anchor's, apart from the loads and the slab."""
    own, names = anchor.specified, [n for n in ENGINEERS if n not in (*LOADS, *OF_THE_SLAB)]
    lines = (mate.specified for mate in plate)
    other = ({n: line[n] for n in names if n in line and line[n] != own.get(n)} for line in lines)
    return list({canonical(values): values for values in other if values}.values())


def _trial(anchor: Anchor, version: Version, tightened: list[tuple[Version, Values]]) -> Trial:
    facts, specified = version.facts, version.design.specified

    bar = specified.get("use") in BAR_USES

    def worst(instead: Values) -> CheckResult | None:
        members = [(version, facts), *tightened] if instead or bar else tightened
        checks = (
            check_of_a_bar(one, stated(values | instead))
            if bar
            else check_for(stated(values | instead), one.product)
            for one, values in members
            if one.product
        )
        own = None if instead and version.product else version.check
        # Of equally bad checks the first counts, and a bar's has the refusals that its own lacks.
        return worst_of(*checks, own) if bar else worst_of(own, *checks)

    others = [name for name in ENGINEERS if facts.get(name) != specified.get(name)]
    as_drawn = worst({name: specified.get(name) for name in ENGINEERS}) if others else None
    if len(others) > 1:
        # One value that the site gives too kindly must not hide another that it finds worse.
        drawn = _worse_as_drawn(facts, {name: specified.get(name) for name in others}, worst, bar)
        mixed = worst(drawn)
        if drawn and mixed and mixed.worked_out and worst_of(as_drawn, mixed) is not as_drawn:
            as_drawn, others = mixed, list(drawn)
    return Trial(anchor, version, worst({}), as_drawn, others)


def _worse_as_drawn(
    facts: Values, drawn: Values, checked: Callable[[Values], CheckResult | None], bar: bool
) -> Values:
    """Those of the engineer's values that are worse for the anchor than the site's. `bar` is
    whether the line is an anchorage or a lap, for which no load at all means the bar's yield."""

    def used(instead: Values) -> float:
        return (check.utilisation if (check := checked(instead)) else None) or 0

    worse: Values = {}
    unclear: Values = {}
    for name, value in drawn.items():
        own = facts.get(name)
        if name in LOADS and not (bar and name == "tension" and not (value and own)):
            worse |= {name: value} if abs(value or 0) > abs(own or 0) else {}
        elif name == "concrete" and own and value:
            worse |= {name: value} if strengths(value) < strengths(own) else {}
        elif name == "cracked":
            worse |= {name: value} if own is False else {}
        else:
            unclear[name] = value
    for name, value in unclear.items():
        worse |= {name: value} if used(worse | {name: value}) > used(worse) else {}
    return worse


def _tightened(
    members: list[Version], slab: list[Values], demand: Values, rivals: list[Values]
) -> list[tuple[Version, Values]]:
    """Each member with its values made as bad as the plate's: the smallest distances, the worst
    slab, the plate's demand, each rival demand and each moved layout. Members that this does not
    change are left out. A hole that was moved changes the distances for the whole group."""
    if len(members) == 1 and not (slab or rivals) and demand.items() <= members[0].facts.items():
        return []
    tight: Values = {}
    for name in _DISTANCES:
        if values := [one.facts[name] for one in members if name in one.facts]:
            tight[name] = min(values)
    tight |= _worst_slab(tight, slab)
    drawn = canonical(members[0].design.specified.get("positions"))
    layouts = {canonical(p): p for one in members if (p := one.facts.get("positions"))}
    moved = [dict.fromkeys(GRID) | {"positions": p} for text, p in layouts.items() if text != drawn]
    merged = (
        (one, stated(one.facts | _lacking(one, demand) | rival | tight | more))
        for one in members
        for more in moved or [{}]
        for rival in ({}, *rivals)
    )
    return [(one, facts) for one, facts in merged if facts != one.facts]


def _lacking(version: Version, demand: Values) -> Values:
    """What the version's own entry leaves out of the demand, or gives a lower load for."""
    own = version.facts
    return {
        name: value
        for name, value in demand.items()
        if name not in own or (name in LOADS and abs(own[name]) < abs(value))
    }


def name_the_worst(plate: Iterable[Anchor]) -> None:
    """Fills in `worst` and `failing` for the set anchors of a plate. Each anchor's check assumes
    that the whole group is like it, so the worst check is the group's."""
    checked = [
        (anchor, anchor.check) for anchor in accounts(plate) if is_set(anchor) and anchor.check
    ]
    failing = tuple(anchor for anchor, check in checked if not check.ok)
    for anchor, worst in worse_mates(checked):
        anchor.worst = worst
    for anchor, _ in checked:
        anchor.failing = failing


def worse_mates(checked: Sequence[tuple[Anchor, CheckResult]]) -> list[tuple[Anchor, Anchor]]:
    """Each anchor whose check is better than the worst, paired with the anchor that has the
    worst."""
    if len(checked) < 2:
        return []
    worst, its = max(checked, key=lambda pair: pair[1].badness)
    return [(anchor, worst) for anchor, check in checked if its.badness > check.badness]


def drop_the_surplus(plate: Sequence[Anchor]) -> None:
    """Marks as abandoned each planned anchor that its plate no longer needs."""
    alive = [anchor for anchor in plate if anchor.alive]
    # Format 0001 could put anchors that were added to a mark on the wrong plate, so those stay.
    planned = (anchor for anchor in alive if not anchor.run)
    spare = [a for a in planned if a.work.new.replaces or not format_0001.is_old(a.work.opening)]
    needed = min(_places(alive), _taken(plate, alive)) if spare else 0
    for anchor in spare[::-1]:
        if _taken(plate, rest := [other for other in alive if other is not anchor]) >= needed:
            alive, anchor.state = rest, State.ABANDONED
            anchor.remarks += ("Never drilled: another anchor has its place on the plate.",)


def _replaced(plate: Sequence[Anchor]) -> dict[str, str]:
    """For each replacement, the id of the anchor that it replaces."""
    by_number = {anchor.number: anchor.id for anchor in plate}
    return {
        anchor.id: by_number.get(format_0001.number_replaced(earlier), earlier)
        for anchor in plate
        if (earlier := _as_planned(anchor).replaces)
    }


def _place_of(anchor: Anchor, replaced: dict[str, str]) -> str:
    """The id that names the anchor's place on its plate. An anchor and its replacements share one
    place, which has the id of the first of them."""
    place, left = anchor.id, dict(replaced)
    while earlier := left.pop(place, None):
        place = earlier
    return place


def _taken(plate: Sequence[Anchor], alive: Sequence[Anchor]) -> int:
    """How many places those anchors take."""
    replaced = _replaced(plate)
    return len({_place_of(anchor, replaced) for anchor in alive})


def _vacated(plate: Sequence[Anchor], alive: Sequence[Anchor]) -> tuple[str, ...]:
    """For each place that has lost its anchor, the id of the last anchor that it had."""
    replaced = _replaced(plate)
    last = {_place_of(anchor, replaced): anchor.id for anchor in plate}
    for anchor in alive:
        last.pop(_place_of(anchor, replaced), None)
    return tuple(last.values())


def _as_planned(anchor: Anchor) -> NewAnchor:
    """A run of format 0001 did not repeat which anchor a planned one replaces."""
    planned = anchor.fixing.planned.get(anchor.id) if anchor.fixing else None
    return planned[0] if planned else anchor.work.new


def _places(alive: Sequence[Anchor]) -> int:
    return max(on_a_plate(anchor.facts) for anchor in alive)


def _lacks(plate: Sequence[Anchor], alive: Sequence[Anchor]) -> int:
    lacks = max(0, _places(alive) - (_taken(plate, alive) if len(alive) > 1 else 1))
    if lacks and all(
        not anchor.fixing and format_0001.is_old(anchor.work.opening) for anchor in plate
    ):
        # Without a schedule, format 0001 could not put two entries on one plate.
        return min(lacks, sum(anchor.review.rejected for anchor in plate))
    return lacks


def places_filled(plates: Iterable[PlateStanding]) -> int:
    """How many places some anchors fill, given the plate of each. An anchor that one plate has to
    spare fills no place on another."""
    return sum(min(count, one.places - one.lacks) for one, count in Counter(plates).items())


def standing_of(name: str, plate: Sequence[Anchor]) -> PlateStanding:
    """The plate's standing: how many anchors it lacks, and what else keeps it from being loaded. A
    plate carries its load only when all its anchors stand."""
    if not (alive := [anchor for anchor in plate if anchor.alive]):
        return PlateStanding(name)
    lacks, wants = _lacks(plate, alive), None
    if lacks:
        wants = f"it lacks {'an anchor' if lacks == 1 else f'{lacks} anchors'}"
    elif held := [anchor.number for anchor in alive if anchor.open]:
        wants = f"no. {spans(held)} on hold"
    elif unset := [anchor.number for anchor in alive if not anchor.set_at]:
        wants = f"no. {spans(unset)} not set"
    elif unknown := [a.number for a in alive if not (a.cured_at or a.review.accepted_at)]:
        wants = f"no. {spans(unknown)} still curing"
    elif any(anchor.gap_open for anchor in alive):
        wants = "the gap is not filled yet"
    ends = [end for anchor in alive if (end := anchor.cured_at)] if len(alive) > 1 else []
    vacated = _vacated(plate, alive) if lacks else ()
    return PlateStanding(name, lacks, _places(alive), wants, max(ends, default=None), vacated)
