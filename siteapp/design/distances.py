"""Least edge distance, spacing, thickness and cover, and whether the stated ones keep to them."""

import math
from dataclasses import dataclass, field
from itertools import combinations

from siteapp.design.case import Case, Limit
from siteapp.design.terms import greater, lesser
from siteapp.model.description import EDGES
from siteapp.model.notes import Note
from siteapp.model.numbers import at_least, figure

_SLACK = 1e-6  # so that a distance typed as exactly the least one passes


@dataclass(slots=True)
class Rules:
    """The product's least distances, as far as they are known without the embedment."""

    fixed: dict[str, Limit] = field(default_factory=dict)
    # The least cover: its base in mm, its growth per mm of embedment, and its floor in mm.
    cover: tuple[Limit, float, float] | None = None
    # The least thickness: the concrete needed behind the anchor, and its floor, both in mm.
    behind: tuple[Limit, float] | None = None
    # A thickness, and the embedment that it is printed for.
    typical: tuple[Limit, float] | None = None
    refusal: Note | None = None


def check_distances(case: Case, rules: Rules | None = None) -> None:
    _find_limits(case, rules or distance_rules(case))
    stated = case.stated
    if limit := case.least.get("edge"):
        for name in EDGES:
            if (edge := getattr(stated, name)) is not None and edge < limit.value:
                _require(case, "edge", edge, f"The {name[5:]} edge distance")
    if stated.positions:
        if len(stated.positions) > 1:
            nearest = min(math.dist(a, b) for a, b in combinations(stated.positions, 2))
            _require(case, "spacing", nearest, "The spacing")
    else:
        along_x = stated.spacing_x if (stated.columns or 1) > 1 else math.inf
        along_y = stated.spacing_y if (stated.rows or 1) > 1 else math.inf
        _require(case, "spacing", lesser(along_x or 0, along_y or 0), "The spacing")
    if stated.thickness is not None:
        _require(case, "thickness", stated.thickness, "The member's thickness")
        if stated.thickness <= case.hole_depth:
            case.refuse(
                "through_hole",
                f"A hole of {case.hole_depth:g} mm goes through a member of "
                f"{stated.thickness:g} mm. Use a shorter embedment.",
            )


def _require(case: Case, name: str, value: float, what: str) -> None:
    limit = case.least.get(name)
    if limit and value < limit.value - _SLACK:
        cover = case.least.get("cover") if name == "edge" else None
        why = f", for a cover of {at_least(cover.value)} mm" if cover else ""
        message = (
            f"{what} of {figure(value)} mm is too small. "
            f"It must be at least {at_least(limit.value)} mm{why}."
        )
        case.refusals.append(Note(f"{name}_min", message, limit.source))


def distance_rules(case: Case) -> Rules:
    rules, diameter = Rules(), case.diameter
    for name in ("edge", "spacing"):
        if cited := case.find(f"{name}_min"):
            _raise_to(rules.fixed, name, cited.value, str(cited.citation))
    if clear := case.find("clear_spacing_min"):
        gap = max(clear.value, case.value("clear_spacing_diameters", 0) * diameter)
        _raise_to(rules.fixed, "spacing", gap + diameter, str(clear.citation))
    if base := case.find("cover_base"):
        if slope := case.value("cover_slope"):
            floor = case.value("cover_diameters", 0) * diameter
            rules.cover = Limit(base.value, str(base.citation)), slope, floor
        else:
            message = f"{case.facts['drilling'].capitalize()} drilling needs a drilling aid or rig."
            rules.refusal = Note("drilling_aid", message, str(base.citation))
    if margin := case.find("thickness_margin"):
        behind = max(margin.value, case.value("thickness_bits", 0) * case.facts["bit"])
        rules.behind = Limit(behind, str(margin.citation)), case.value("thickness_floor", 0)
    if typical := case.find("thickness_typical"):
        printed = Limit(typical.value, str(typical.citation))
        rules.typical = printed, case.need("embedment_typical").value
    return rules


def _find_limits(case: Case, rules: Rules) -> None:
    least, depth = case.least, case.embedment
    least.update(rules.fixed)
    if rules.refusal:
        case.refusals.append(rules.refusal)
    if rules.cover:
        base, slope, floor = rules.cover
        cover = max(base.value + slope * depth, floor)
        _raise_to(least, "cover", cover, base.source)
        _raise_to(least, "edge", cover + case.diameter / 2, base.source)
    if rules.behind:
        behind, floor = rules.behind
        _raise_to(least, "thickness", greater(depth + behind.value, floor), behind.source)
    if rules.typical:
        printed, at_depth = rules.typical
        ratio = max(1, depth / at_depth)
        grown = ", in proportion to the embedment (practice)" if ratio > 1 else ""
        _raise_to(least, "thickness", printed.value * ratio, printed.source + grown)


def _raise_to(limits: dict[str, Limit], name: str, value: float, source: str) -> None:
    if name not in limits or value > limits[name].value:
        limits[name] = Limit(value, source)
