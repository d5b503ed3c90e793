"""Steel, pry-out and concrete edge. Actions and resistances are those of the whole group."""

import math

from siteapp.design.factors import from_table, psi_alpha, side_factors
from siteapp.design.geometry import edges_in_reach, shear_at, shear_direction
from siteapp.design.result import Mode, verify
from siteapp.design.simplified_en import basic, sources
from siteapp.design.simplified_en.inputs import Inputs
from siteapp.design.terms import least, product, root
from siteapp.design.working import Working, lines_of
from siteapp.model.description import EDGES

_AT_EDGE = {name: f"V_Rd,c,{name.removeprefix('edge_')}" for name in EDGES}
_NO_SHARE = 1e-9  # what rounding leaves of a shear that points straight away from an edge


def shear_modes(
    given: Inputs, w: Working, tension: dict[str, Mode]
) -> tuple[dict[str, Mode], float]:
    """The modes, and the greatest shear in the stated direction that all of them allow."""
    case, stated = given.case, given.case.stated
    action = w.name("V_Ed", math.hypot(stated.shear_x or 0, stated.shear_y or 0))
    steel = w.put("V_Rd,s,g", given.n * basic.steel_shear(case, w), sources.STEEL_SHEAR, "kN")
    pulled = least(
        w.name("N_Rd,p,g", tension["bond"].resistance),
        w.name("N_Rd,c,g", tension["cone"].resistance),
    )
    pryout = w.put("V_Rd,cp,g", w.read("k_8", case.need("k8")) * pulled, sources.PRYOUT, "kN")
    modes = {
        "steel_shear": verify(w, "β_V,s", action, steel, sources.VERIFICATION),
        "pryout": verify(w, "β_V,cp", action, pryout, sources.VERIFICATION),
    }
    allowed = min(steel, pryout)
    if found := _edges(given, w):
        share, resistance = min(found, key=lambda pair: float(pair[1]) / pair[0])
        if share < 1 - _NO_SHARE:
            action = w.put("V_Ed,∥", action * share, sources.EDGE, "kN")
        edge = modes["edge"] = verify(w, "β_V,c", action, resistance, sources.VERIFICATION)
        # The edges that do not govern are shown by their last line only.
        edge.working += tuple(
            line for _, other in found if other is not resistance for line in lines_of(other)[-1:]
        )
        allowed = min(allowed, edge.resistance / share)
    return modes, float(allowed)


def _edges(given: Inputs, w: Working) -> list[tuple[float, float]]:
    """For each edge that must be verified: its share of the shear, and its resistance."""
    case = given.case
    near = edges_in_reach(given.edges, case.embedment, case.diameter)
    direction = shear_direction(case.stated)
    loaded = [(name, *shear_at(name, direction)) for name in near]
    loaded = [(name, share, angle) for name, share, angle in loaded if share > _NO_SHARE]
    if not loaded:
        return []
    depth = given.h_ef / given.d
    common = [
        w.read("V⁰_Rd,c", case.need("v0_rd_c"), "kN"),
        given.f_b,
        from_table(case, w, "f_hef,V", ("depth_ratios", "f_hef_v"), depth, beyond=0),
        *given.on_concrete,
    ]
    return [
        (
            share,
            w.put(
                _AT_EDGE[name], product(common + _edge(given, w, name, angle)), sources.EDGE, "kN"
            ),
        )
        for name, share, angle in loaded
    ]


def _edge(given: Inputs, w: Working, name: str, angle: float) -> list[float]:
    source, c_1 = sources.EDGE, w.name("c_1", given.edges[name])
    keys = ("edge_ratios", "f_c1_v")
    factors = [from_table(given.case, w, "f_c1,V", keys, c_1 / given.d, beyond=4 / 3)]
    row = given.grid.row_along(name)
    if row.count > 1:
        # Two anchors of the nearest row take the whole group's shear, however many there are.
        factors.append(w.put("f_s,V", least(2, 1 + w.name("s", row.spacing) / (3 * c_1)), source))
    factors += side_factors(w, name, given.edges, c_1, source)
    factors.append(w.put("f_α", psi_alpha(w.name("α_V", angle)), source))
    factors.append(w.put("f_h,V", least(1, root(given.h / (1.5 * c_1))), sources.EDGE_THICKNESS))
    return factors
