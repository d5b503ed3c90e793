"""Steel, pry-out and concrete edge. Actions and resistances are those of the whole group."""

import math

from siteapp.design.case import Case
from siteapp.design.factors import BORROWED_CORNER, per_spacing, side_factors
from siteapp.design.geometry import angle_to, edges_in_reach, shear_direction
from siteapp.design.result import Mode, verify
from siteapp.design.simplified_tr029 import sources
from siteapp.design.simplified_tr029.inputs import Inputs
from siteapp.design.terms import cos_and_sin, least, product, root
from siteapp.design.working import Working, lines_of
from siteapp.model.notes import PRACTICE

# The usual k of a shallow anchor, and the embedment in mm below which it holds.
_SHALLOW_K, _SHALLOW_BELOW = 1, 60


def shear_modes(given: Inputs, w: Working, tension: dict[str, Mode]) -> dict[str, Mode]:
    case, stated, source = given.case, given.case.stated, sources.SHEAR
    action = w.name("V_Ed", math.hypot(stated.shear_x or 0, stated.shear_y or 0))
    steel = w.put("V_Rd,s,g", given.n * w.read("V_Rd,s", case.need("v_rd_s"), "kN"), source, "kN")
    pulled = least(
        w.name("N_Rd,p,g", tension["bond"].resistance),
        w.name("N_Rd,c,g", tension["cone"].resistance),
    )
    k = _pryout_factor(case, w)
    modes = {
        "steel_shear": verify(w, "β_V,s", action, steel, source),
        "pryout": verify(w, "β_V,cp", action, w.put("V_Rd,cp,g", k * pulled, source, "kN"), source),
    }
    if near := edges_in_reach(given.edges, case.embedment, case.diameter):
        worst, *others = sorted(_edge(given, w, name) for name in near)
        modes["edge"] = verify(w, "β_V,c", action, worst, source)
        # The edges that do not govern are shown by their last line only.
        modes["edge"].working += tuple(line for other in others for line in lines_of(other)[-1:])
    return modes


def _pryout_factor(case: Case, w: Working) -> float:
    if case.find("k8_shallow") or case.find("k8_shallow_below"):
        shallow = case.embedment < case.need("k8_shallow_below").value
        return w.read("k", case.need("k8_shallow" if shallow else "k8"))
    k8 = case.need("k8")
    if case.embedment < _SHALLOW_BELOW and k8.value > _SHALLOW_K:
        return w.put("k", _SHALLOW_K, PRACTICE)
    return w.read("k", k8)


def _edge(given: Inputs, w: Working, name: str) -> float:
    """The nearest row's resistance, against the whole shear whichever way that points."""
    case, d, h_ef = given.case, given.d, given.h_ef
    c, row = w.name("c", given.edges[name]), given.grid.row_along(name)
    # The sheet's table holds the factor at its greatest from 90° on.
    angle = w.name("α_V", min(90, angle_to(name, shear_direction(case.stated))))
    f_4, f_4_source = (c / h_ef) ** 1.5, sources.F_4
    if row.count > 1:
        shared = least(1, 0.5 * (1 + w.name("s", row.spacing) / (3 * c)))
        f_4, f_4_source = f_4 * per_spacing(shared, row), sources.F_4_ROW
    cos, sin = cos_and_sin(angle)
    factors = [
        w.name("n_row", row.count),
        w.read("V⁰_Rd,c", case.need("v0_rd_c"), "kN"),
        given.f_b,
        w.put("f_β", 1 / root(cos**2 + (sin / 2.5) ** 2), sources.ANGLE),
        w.put("f_h", least(1, root(given.h / (1.5 * c))), sources.THICKNESS),
        w.put("f_4", f_4, f_4_source),
        w.put("f_hef", 0.05 * (h_ef / d) ** 1.68, sources.DEPTH),
        w.put("f_c", (d / c) ** 0.19, sources.EDGE_DISTANCE),
        *side_factors(w, name, given.edges, c, BORROWED_CORNER),
        *given.f_gamma,
    ]
    return w.put(f"V_Rd,c,{name.removeprefix('edge_')}", product(factors), sources.EDGE, "kN")
