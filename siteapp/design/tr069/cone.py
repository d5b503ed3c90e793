"""The concrete cone of EN 1992-4 with l_b for h_ef, on a full grid that is pulled at its centre."""

from collections import Counter
from itertools import pairwise

from siteapp.design.factors import psi_re, psi_s
from siteapp.design.terms import least, most, product, root
from siteapp.design.tr069.inputs import Inputs
from siteapp.design.tr069.sources import CONE
from siteapp.design.working import Working
from siteapp.model.description import EDGES


def cone(given: Inputs, w: Working) -> float:
    """N_Rd,c of the group in kN."""
    case = given.case
    gaps_x, gaps_y = (_gaps(axis) for axis in zip(*case.stated.layout, strict=True))
    depth = _depth(given, w, [*gaps_x, *gaps_y])
    basic = w.read("k_1", case.need("k1")) * root(given.f_ck) * depth**1.5 / 1000
    factors = [w.put("N⁰_Rk,c", basic, CONE, "kN")]
    if given.edges or given.n > 1:
        s_cr = w.put("s_cr,N", 3 * depth, CONE, "mm")
        c_cr = w.put("c_cr,N", s_cr / 2, CONE, "mm")
        b_x = w.put("b_x", _width(given, w, EDGES[:2], gaps_x, s_cr, c_cr), CONE, "mm")
        b_y = w.put("b_y", _width(given, w, EDGES[2:], gaps_y, s_cr, c_cr), CONE, "mm")
        area, lone = w.put("A_c,N", b_x * b_y, CONE, "mm²"), w.put("A⁰_c,N", s_cr**2, CONE, "mm²")
        factors.append(area / lone)
        if given.edges:
            factors.append(
                w.put("ψ_s,N", psi_s(w.name("c", min(given.edges.values())), c_cr), CONE)
            )
    if case.settle("dense_reinforcement", True):
        factors.append(w.put("ψ_re,N", psi_re(given.l_b), CONE))
    return w.put("N_Rd,c,g", product(factors) / given.gamma_m, CONE, "kN")


def _gaps(coordinates: tuple[float, ...]) -> Counter[float]:
    """The spacings along one axis, and how often each occurs."""
    return Counter(round(b - a, 9) for a, b in pairwise(sorted(set(coordinates))))


def _depth(given: Inputs, w: Working, gaps: list[float]) -> float:
    """The cone's depth in mm: l_b, or that of a shorter bar between three or more near edges."""
    near = [c for c in given.edges.values() if c < 1.5 * given.case.embedment]
    if len(near) < 3:
        return given.l_b
    depth = w.name("c_far", max(near)) / 1.5
    if gaps:
        depth = least(most(depth, w.name("s_max", max(gaps)) / 3), given.l_b)
    return w.put("l′_b", depth, CONE, "mm")


def _width(
    given: Inputs, w: Working, ends: tuple[str, ...], gaps: Counter[float], s_cr: float, c_cr: float
) -> float:
    """One side of the projected area. On a full grid the union of the squares is b_x · b_y."""
    first, last = (
        least(w.name(f"c_{end.removeprefix('edge_')}", given.edges[end]), c_cr)
        if end in given.edges
        else c_cr
        for end in ends
    )
    between = (least(gap, s_cr) if n == 1 else n * least(gap, s_cr) for gap, n in gaps.items())
    return sum(between, first) + last
