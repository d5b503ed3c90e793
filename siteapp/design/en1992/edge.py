"""Concrete edge failure: each near edge against the row of anchors nearest to it."""

import math
from dataclasses import dataclass

from siteapp.design.case import Default
from siteapp.design.en1992 import formulas, sources
from siteapp.design.en1992.forces import Shears
from siteapp.design.en1992.group import NO_EDGE, TOLERANCE, Axis, axis_of
from siteapp.design.en1992.inputs import Inputs
from siteapp.design.en1992.scope import far_edge
from siteapp.design.factors import psi_alpha, psi_s
from siteapp.design.result import Mode, verify
from siteapp.design.terms import lesser, root
from siteapp.design.working import Working, lines_of

_REINFORCED = Default("edge_reinforcement", False)
_NO_SHARE = 1e-9  # what rounding leaves of a shear that points straight away from an edge


@dataclass(frozen=True, slots=True)
class _Side:
    name: str
    across: int  # the axis that is square to the edge: 0 for x, 1 for y
    outward: int
    symbol: str


_SIDES = tuple(
    _Side(name, across, outward, f"V_Rd,c,{name}")
    for name, across, outward in (
        ("left", 0, -1),
        ("right", 0, 1),
        ("front", 1, -1),
        ("back", 1, 1),
    )
)


def edge_mode(given: Inputs, w: Working, shears: Shears, real: bool) -> tuple[Mode, float] | None:
    """Edge failure at the worst edge and its ratio, or None if no near edge is loaded.

    Unless `real`, the shear only gives the direction, and the mode's action is 0.
    """
    anchors, far = given.anchors, far_edge(given.case)
    if anchors.nearest >= far:
        return None
    found: dict[int, tuple[float, float, float, float]] = {}
    slight = _NO_SHARE * (abs(shears.x) + abs(shears.y) + abs(shears.torsion) / far)
    for index, c_1 in enumerate(anchors.edges):
        if c_1 >= far:
            continue
        side = _SIDES[index]
        for row, members in _rows(given, w, side, bool(shears.each)):
            towards, along, moment = _on_row(given, side, row, members, shears)
            action = math.hypot(towards, along)
            if action > slight:
                angle = math.degrees(math.atan2(along, towards))
                resistance = _resistance(given, w, side, c_1, row, angle, moment / action)
                ratio = action / float(resistance)
                if index not in found or ratio > found[index][0]:
                    found[index] = ratio, towards, along, resistance
    if not found:
        return None
    ratio, towards, along, resistance = max(found.values())
    if real:
        squared = w.name("V_⊥", towards) ** 2.0 + w.name("V_∥", along) ** 2.0
        action = w.put("V_Ed,c", root(squared), sources.FRONT_ROW, "kN")
    else:
        action = w.name("V_Ed", 0.0)
    mode = verify(w, "β_V,c", action, resistance, sources.VERIFICATION)
    if mode.working:
        # The edges that do not govern are shown by their last line only.
        others = (lines_of(other)[-1] for *_, other in found.values() if other is not resistance)
        mode.working += tuple(others)
    return mode, ratio


def _rows(given: Inputs, w: Working, side: _Side, twisted: bool) -> list[tuple[Axis, list[int]]]:
    """The rows to verify at this edge, each with the indexes of its anchors.

    The indexes are left out for a grid without torsion. Where the front is ragged, either its
    foremost anchors or all of it can be the worse, so both are given.
    """
    anchors = given.anchors
    whole = anchors.x if side.across else anchors.y
    if anchors.is_grid and not twisted:
        return [(whole, [])]
    out = [side.outward * point[side.across] for point in anchors.points]
    foremost, least = max(out), given.case.least.get("spacing")
    depths = [TOLERANCE] if anchors.is_grid or not least else [TOLERANCE, least.value - TOLERANCE]
    rows: list[tuple[Axis, list[int]]] = []
    for depth in depths:
        members = [index for index, at in enumerate(out) if foremost - at <= depth]
        if anchors.is_grid:
            rows.append((whole, members))
        elif not rows or members != rows[0][1]:
            at = sorted({anchors.points[index][1 - side.across] for index in members})
            before = w.name("c_2", float(whole.before) + (at[0] - whole.at[0]))
            after = w.name("c_2′", float(whole.after) + (whole.at[-1] - at[-1]))
            rows.append((axis_of(w, "s_2", at, before, after), members))
    return rows


def _on_row(
    given: Inputs, side: _Side, row: Axis, members: list[int], shears: Shears
) -> tuple[float, float, float]:
    """The shear that loads a row: towards the edge and along it in kN, and a moment in kNmm.

    The row takes the whole group's shear towards the edge, but only its own along the edge. The
    moment is that of the shear towards the edge, about the row's centre.
    """
    anchors, across = given.anchors, side.across
    if not members:
        towards, along = (shears.y, shears.x) if across else (shears.x, shears.y)
        towards *= side.outward
        return towards if towards > 0.0 else 0.0, abs(along) * len(row.at) / anchors.n, 0.0
    each = shears.each or [(shears.x / anchors.n, shears.y / anchors.n)] * anchors.n
    centre = sum(row.at) / len(row.at)
    towards = along = moment = 0.0
    for point, shear in zip(anchors.points, each, strict=True):
        if (push := side.outward * shear[across]) > 0:
            towards += push
            moment += push * (point[1 - across] - centre)
    for index in members:
        along += each[index][1 - across]
    return towards, abs(along), abs(moment) if len(members) > 1 else 0.0


def _resistance(
    given: Inputs, w: Working, side: _Side, c_1: float, row: Axis, angle: float, e: float
) -> float:
    m, h, source = given.material, given.h, sources.EDGE
    c_1 = w.name("c_1", c_1)
    c_2, c_2_max = (row.before, row.after) if row.before < row.after else (row.after, row.before)
    if c_2_max <= 1.5 * c_1 and h <= 1.5 * c_1:
        narrow = formulas.c_narrow(c_1, w.name("c_2,max", c_2_max), h, w.name("s_max", row.widest))
        c_1 = w.put("c′_1", narrow, sources.NARROW, "mm")
    l_f = w.put("l_f", lesser(given.h_ef, m.l_f_max), source, "mm")
    alpha, beta = formulas.edge_exponents(m.d, l_f, c_1)
    alpha, beta = w.put("α", alpha, source), w.put("β", beta, source)
    v0 = w.put("V⁰_Rk,c", formulas.v0_edge(m.k_9, m.d, alpha, l_f, beta, m.f_ck, c_1), source, "kN")

    s_cr, c_cr = 3.0 * c_1, 1.5 * c_1
    width = w.put("b_V", row.span(s_cr, c_cr), source, "mm")
    area = w.put("A_c,V", width * lesser(h, c_cr), source, "mm²")
    v_rk = v0 * area / w.put("A⁰_c,V", 4.5 * c_1**2.0, source, "mm²")
    if c_2 != NO_EDGE:
        v_rk = v_rk * w.put("ψ_s,V", psi_s(c_2, c_cr), source)
    v_rk = v_rk * w.put("ψ_h,V", formulas.psi_h(c_cr, h), source)
    if e > 1e-6:
        v_rk = v_rk * w.put("ψ_ec,V", formulas.psi_ec(w.name("e_V", e), s_cr), source)
    if angle:
        v_rk = v_rk * w.put("ψ_α,V", psi_alpha(w.name("α_V", angle)), source)
    if m.cracked and given.case.stated_or(_REINFORCED):
        v_rk = v_rk * w.put("ψ_re,V", formulas.PSI_RE_V, source)
    v_rk = w.put("V_Rk,c", v_rk, source, "kN")
    return w.put(side.symbol, given.reduced("edge", v_rk / given.gamma_c), source, "kN")
