"""Least edge distance, spacing, thickness and cover, and whether the stated ones keep to them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import combinations

from siteapp.design.case import Case, Limit
from siteapp.design.terms import greater, lesser
from siteapp.model.description import EDGES
from siteapp.model.notes import Note
from siteapp.model.numbers import at_least, figure

_SLACK = 1e-6  # so that a distance typed as exactly the least one passes
# What approvals usually ask of a member beside a margin, taken where a file does not say.
_USUAL_BITS, _USUAL_FLOOR = 2, 100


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


@dataclass(frozen=True, slots=True)
class Distance:
    """A distance in mm against its least. `stated` is None where it was not stated, and `least`
    where the product gives none. `working` is the formula of a least that is worked out."""

    label: str
    stated: float | None
    least: Limit | None
    working: str = ""

    @property
    def kept(self) -> bool | None:
        if self.stated is None or self.least is None:
            return None
        return self.stated >= self.least.value - _SLACK


def distances_of(case: Case) -> tuple[Distance, ...]:
    """What `check_distances` has verified, for a calculation to print."""
    if not case.diameter:
        return ()
    stated, least = case.stated, case.least
    working = {
        name: text
        for name, value, text in _workings(case)
        if name in least and abs(value - least[name].value) <= _SLACK
    }
    edges = [(f"Edge {n[5:]}", "edge", c) for n in EDGES if (c := getattr(stated, n)) is not None]
    rows = [
        *(edges or [("Edge distance", "edge", None)]),
        ("Spacing", "spacing", stated.least_spacing),
        ("Member thickness", "thickness", stated.thickness),
    ]
    return tuple(
        Distance(label, value, least.get(name), working.get(name, ""))
        for label, name, value in rows
    )


def _workings(case: Case) -> Iterator[tuple[str, float, str]]:
    """The name, value and formula of each least distance that the product gives by a formula."""
    rules, depth, d = distance_rules(case), case.embedment, case.diameter
    if rules.cover:
        base, slope, floor = rules.cover
        text = f"cover + d / 2 = max({base.value:g} + {slope:g} · {depth:g}, {floor:g}) + {d:g} / 2"
        yield "edge", max(base.value + slope * depth, floor) + d / 2, text
    if clear := case.value("clear_spacing_min"):
        times = case.value("clear_spacing_diameters", 0)
        text = f"clear spacing + d = max({clear:g}, {times:g} · {d:g}) + {d:g}"
        yield "spacing", max(clear, times * d) + d, text
    if rules.behind:
        behind, floor = rules.behind
        text = f"{depth:g} + {behind.value:g}"
        bits = case.value("thickness_bits", _USUAL_BITS)
        if bits and behind.value == bits * case.facts["bit"]:
            text = f"{depth:g} + {bits:g} · {case.facts['bit']:g}"
        text = f"max({text}, {floor:g})" if floor else text
        yield "thickness", max(depth + behind.value, floor), f"h_ef + concrete behind = {text}"
    if rules.typical and depth > rules.typical[1]:
        printed, at_depth = rules.typical
        text = f"h_typ · h_ef / h_ef,typ = {printed.value:g} · {depth:g} / {at_depth:g}"
        yield "thickness", printed.value * depth / at_depth, text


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
        behind = max(margin.value, case.value("thickness_bits", _USUAL_BITS) * case.facts["bit"])
        source = str(margin.citation)
        if not (case.find("thickness_bits") and case.find("thickness_floor")):
            source += ", with the usual least thickness where the file gives none (practice)"
        rules.behind = Limit(behind, source), case.value("thickness_floor", _USUAL_FLOOR)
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
