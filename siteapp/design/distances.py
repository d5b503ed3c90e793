"""Least edge distance, spacing, thickness and cover, and whether the stated ones keep to them."""

import math
from itertools import combinations

from siteapp.design.case import Case, Limit
from siteapp.model.description import EDGES
from siteapp.model.notes import Note
from siteapp.model.numbers import at_least, figure

_SLACK = 1e-6  # so that a distance typed as exactly the least one passes


def check_distances(case: Case) -> None:
    _find_limits(case)
    stated = case.stated
    for name in EDGES:
        if (edge := getattr(stated, name)) is not None:
            _require(case, "edge", edge, f"The {name[5:]} edge distance")
    if len(layout := stated.layout) > 1:
        nearest = min(math.dist(a, b) for a, b in combinations(layout, 2))
        _require(case, "spacing", nearest, "The spacing")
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


def _find_limits(case: Case) -> None:
    def limit(name: str, value: float, source: object) -> None:
        if name not in case.least or value > case.least[name].value:
            case.least[name] = Limit(value, str(source))

    depth, diameter = case.embedment, case.diameter
    for name in ("edge", "spacing"):
        if cited := case.find(f"{name}_min"):
            limit(name, cited.value, cited.citation)
    if clear := case.find("clear_spacing_min"):
        gap = max(clear.value, case.value("clear_spacing_diameters", 0) * diameter)
        limit("spacing", gap + diameter, clear.citation)
    if base := case.find("cover_base"):
        if slope := case.value("cover_slope"):
            cover = max(base.value + slope * depth, case.value("cover_diameters", 0) * diameter)
            limit("cover", cover, base.citation)
            limit("edge", cover + diameter / 2, base.citation)
        else:
            message = f"{case.facts['drilling'].capitalize()} drilling needs a drilling aid or rig."
            case.refuse("drilling_aid", message, base)
    if margin := case.find("thickness_margin"):
        behind = max(margin.value, case.value("thickness_bits", 0) * case.facts["bit"])
        limit("thickness", max(depth + behind, case.value("thickness_floor", 0)), margin.citation)
    if typical := case.find("thickness_typical"):
        ratio = max(1, depth / case.need("embedment_typical").value)
        grown = ", in proportion to the embedment (practice)" if ratio > 1 else ""
        limit("thickness", typical.value * ratio, f"{typical.citation}{grown}")
