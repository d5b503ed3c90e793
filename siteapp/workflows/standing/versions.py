"""An anchor's values: the line in force, what the steps have fixed, and what was read on site.

An anchor can have several versions of them, and is judged by all. Only a supervisor takes one away:
- each thing that the installer stated after injection is a version, beside what was stated before;
- so is what was stated when the installer went past a STOP;
- so is each of two corrections, or of two revisions of the line, that did not see each other.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

from siteapp.catalog.product import Product
from siteapp.design.result import CheckResult
from siteapp.model.description import EDGES, LOADS
from siteapp.model.events.bodies import Line
from siteapp.model.events.facts import Seen
from siteapp.model.notes import Json, Values
from siteapp.workflows.fields import LABEL, on_a_plate, stated
from siteapp.workflows.plan.result import Plan
from siteapp.workflows.run.work import Change, Work
from siteapp.workflows.schedule.fixing import differences
from siteapp.workflows.standing.assessment import check_for, plan_for, unknown_mortar

Files = Mapping[str, Product]
# The key under which a corrected time of setting is kept among the readings.
_MOMENT = "moment"


@dataclass(slots=True)
class Design:
    """A line's values, with the plan and the design check that they give."""

    specified: Values
    plan: Plan
    check: CheckResult | None
    # Whether its product file is at hand.
    found: bool = False


@dataclass(slots=True)
class Version:
    """One set of values that an anchor may have, under one line, with its plan and its check."""

    design: Design
    facts: Values
    # None while its file is not at hand. The plan and the check are then those that were stored.
    product: Product | None
    plan: Plan
    check: CheckResult | None
    # Whether the plan and the check are those of these very values.
    checked: bool = True
    # The time of setting, if a supervisor has corrected it.
    set_at: datetime | None = None
    # For what was stated at a STOP: only these findings count.
    only: tuple[Seen, ...] | None = None


def design_of(line: Line, files: Files, count: int | None = None) -> Design:
    """The line's plan and check: worked out from its product file, or without that file as they
    were stored. `count` replaces the line's count with that of the anchor's own run."""
    specified = line.specified | {"count": count} if count else line.specified
    if (product := files.get(line.file)) and product.id == specified["product"]:
        plan = plan_for(specified, product, line.allowances)
        return Design(specified, plan, check_for(specified, product), found=True)
    if results := line.results:
        check = results["as_designed"] and CheckResult.from_json(results["as_designed"])
        named = {key: specified[key] for key in ("element", "embedment")}
        named["product_name"] = results["product_name"]
        return Design(specified, Plan.from_json(results["plan"] | named), check)
    return Design(specified, Plan.blank(specified), None)


def versions_of(work: Work, lines: Sequence[Line], files: Files) -> list[Version]:
    """Every version of the anchor's values, under each of the lines. The last is the one that is
    shown: the latest readings, under the last line."""
    found = []
    count = work.line.specified["count"] if work.run else None
    for line in lines:
        design = design_of(line, files, count)
        for readings, only in _readings(work):
            version = _version(work, line, design, readings, files)
            version.only = only
            found.append(version)
    return found


def _readings(work: Work) -> Iterator[tuple[Values, tuple[Seen, ...] | None]]:
    for readings, findings in work.insisted:
        yield _corrected(readings, {}, work.changes, 0), findings
    readings, sources = work.readings, dict[str, int]()
    found = [_corrected(readings, sources, work.changes, 0)]
    for place, change in enumerate(work.changes):
        values = _values(change)
        readings, sources = readings | values, sources | dict.fromkeys(values, place)
        version = _corrected(readings, sources, work.changes, place + 1)
        found = [*(one for one in found if one != version), version]
    yield from ((version, None) for version in found)


def _values(change: Change) -> Values:
    return change.values | {_MOMENT: change.set_at} if change.set_at else change.values


def _corrected(
    readings: Values, sources: dict[str, int], changes: Sequence[Change], start: int
) -> Values:
    """The readings with the supervisors' corrections applied, from `changes[start]` on.

    `sources` has the index of the change that gave each value. A correction replaces such a value
    only if it saw that change.
    """
    sources = dict(sources)
    for place in range(start, len(changes)):
        if (saw := changes[place].saw) is None:
            continue
        for name, value in _values(changes[place]).items():
            source = sources.get(name, -1)
            if source >= 0 and changes[source].event not in saw:
                continue
            # A hole may have had two cartridges. A correction is of the last one's label.
            later = (one for one in changes[source + 1 : place] if one.event in saw)
            if name in LABEL and any(one.saw is None and name in one.values for one in later):
                continue
            readings, sources[name] = readings | {name: value}, place
    return readings


def _facts(work: Work, specified: Values, readings: Values) -> Values:
    facts: dict[str, Any] = specified | work.fixed
    if work.fixed:
        for name in ("steel", "direction"):
            facts[name] = facts.get(name) or specified.get(name)
        for name in (*EDGES, "thickness"):
            # Nobody measured it, so the drawing that is worse for the anchor counts.
            if name in specified and specified[name] < (facts[name] or float("inf")):
                facts[name] = specified[name]
        if on_a_plate(stated(facts)) == on_a_plate(specified):
            # The same goes for a spacing that was not drawn when the hole was drilled.
            for name in ("spacing_x", "spacing_y"):
                facts[name] = facts.get(name) or specified.get(name)
    for name, value in readings.items():
        # A load that was stated on site gives way to a revised one, if that saw it: see below.
        if name not in LOADS or specified.get(name) == work.line.specified.get(name):
            facts[name] = value
    facts = stated(facts)
    for name, value in work.unseen_loads.items():
        if abs(value) > abs(facts.get(name, 0)):
            facts[name] = value
    # Of a grid and a list of positions, the one that was stated on site is the later word.
    if "positions" in facts and not readings.keys() & {"columns", "rows"}:
        facts = {name: value for name, value in facts.items() if name not in ("columns", "rows")}
    elif "positions" in facts and not readings.get("positions"):
        del facts["positions"]
    for name in ("product", "element", "embedment"):
        facts.setdefault(name, specified[name])
    return facts


def _version(work: Work, line: Line, design: Design, readings: Values, files: Files) -> Version:
    facts = _facts(work, design.specified, readings)
    set_at = facts.pop(_MOMENT, None)
    named = [files.get(one) for one in (line.file, *work.files, work.line.file) if one]
    product = next((one for one in named if one and one.id == facts["product"]), None)
    if product is None and all(named) and not work.stored:
        # No file is missing, so the mortar had none.
        plan = unknown_mortar(facts)
        plan = _with_the_steps_of(design.plan, plan) if not work.from_paper else plan
        return Version(design, facts, None, plan, None, set_at=set_at)
    if product is None:
        return _as_stored(work, design, facts, set_at)
    allowances = work.line.allowances
    plan = plan_for(_within_the_hole(facts), product, allowances)
    # What the plan assumed and the installer was shown was done, whatever it would assume now.
    for name, value in work.assumed.items():
        if name not in facts and value is not None and not _same(getattr(plan, name, value), value):
            facts[name] = value
            plan = plan_for(_within_the_hole(facts), product, allowances)
    facts = _within_the_hole(facts)
    if not (plan.steps and plan.cleaning) and (work.changes or not work.from_paper):
        plan = _with_the_steps_of(design.plan, plan)
    return Version(design, facts, product, plan, check_for(facts, product), set_at=set_at)


def _same(one: Any, other: Any) -> bool:
    """Whether two values are equal, numbers to within 0.1. A depth is shown, and so was recorded by
    format 0001, to a tenth of a mm."""
    numbers = isinstance(one, int | float) and isinstance(other, int | float)
    return bool(abs(one - other) < 0.1 if numbers else one == other)


def _within_the_hole(facts: Values) -> Values:
    depth = facts.get("hole_depth")
    return facts | {"embedment": depth} if depth and depth < facts["embedment"] else facts


def _with_the_steps_of(designed: Plan, refused: Plan) -> Plan:
    """The refused plan with the designed plan's steps, and with no times or torque. The sheet has
    no steps for the refused values, yet the work may go on, and has to be recorded."""
    own = ("ok", "refusals", "product", "product_name", "maker", "document", "revision")
    unknown: Values = dict.fromkeys(("working_min", "initial_cure_min", "cure_min", "max_torque"))
    return replace(designed, **{key: getattr(refused, key) for key in own} | unknown)


def stored_results(work: Work) -> Json:
    """What an earlier release last worked out for the anchor. Empty if none did."""
    results: Json = {}
    for changes in work.stored:
        parts = ("facts", "plan")
        results |= changes | {n: results.get(n, {}) | changes.get(n, {}) for n in parts}
    return results


def _as_stored(work: Work, design: Design, facts: Values, set_at: datetime | None) -> Version:
    if not work.run:
        return Version(design, facts, None, design.plan, design.check)
    results = stored_results(work)
    if not results.get("plan"):
        return Version(design, facts, None, Plan.blank(facts), None, False, set_at)
    # The stored cure has any colder reading in it.
    cure = {name: results[name] for name in ("cure_min", "initial_cure_min") if name in results}
    plan = Plan.from_json(results["plan"] | cure)
    check = CheckResult.from_json(results["check"]) if results.get("check") else None
    changed = set(differences(stated(results["facts"]), facts)) - {*LABEL, "set_at"}
    return Version(design, facts, None, plan, check, not changed, set_at)
