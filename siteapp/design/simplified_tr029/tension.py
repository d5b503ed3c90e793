"""Steel, bond, cone and splitting. Actions and resistances are those of the whole group."""

from siteapp.design.factors import f_edge_area, per_spacing, psi_re, psi_s
from siteapp.design.narrow import Zone
from siteapp.design.result import Mode, verify
from siteapp.design.simplified_tr029 import sources
from siteapp.design.simplified_tr029.inputs import Inputs
from siteapp.design.terms import least, most, product
from siteapp.design.working import Working


def tension_modes(given: Inputs, w: Working) -> tuple[dict[str, Mode], dict[str, Zone]]:
    """The modes, and what spacing and edges did to each of those in concrete."""
    case, h_ef = given.case, given.h_ef
    action = w.name("N_Ed", case.stated.tension or 0)

    def mode(suffix: str, *factors: float) -> Mode:
        group = w.put(f"N_Rd,{suffix},g", product([given.n, *factors]), sources.TENSION, "kN")
        return verify(w, f"β_N,{suffix}", action, group, sources.TENSION)

    on_all = list(given.f_gamma)
    if case.settle("dense_reinforcement", True):
        on_all.append(w.put("f_re,N", psi_re(h_ef), sources.REINFORCEMENT))
    depth = h_ef / w.read("h_ef,typ", case.need("embedment_typical"), "mm")
    lone_bond = [
        w.read("N⁰_Rd,p", case.need("n0_rd_p"), "kN"),
        given.f_b_bond,
        w.put("f_h,p", depth, sources.DEPTH),
    ]
    lone_cone = [
        w.read("N⁰_Rd,c", case.need("n0_rd_c"), "kN"),
        given.f_b,
        w.put("f_h,N", depth**1.5, sources.DEPTH),
    ]
    cone = _placement(given, w, "N", w.put("c_cr,N", 1.5 * h_ef, sources.CRITICAL, "mm"))
    splitting = _placement(given, w, "sp", _splitting_edge(given, w))
    by_thickness = w.put("ψ_h,sp", 1.0, sources.NO_THICKNESS_FACTOR)
    modes = {
        "steel_tension": mode("s", w.read("N_Rd,s", case.need("n_rd_s"), "kN")),
        "bond": mode("p", *lone_bond, *cone.factors, *on_all),
        "cone": mode("c", *lone_cone, *cone.factors, *on_all),
        "splitting": mode("sp", *lone_cone, *splitting.factors, *on_all, by_thickness),
    }
    return modes, {"bond": cone, "cone": cone, "splitting": splitting}


def _splitting_edge(given: Inputs, w: Working) -> float:
    """c_cr,sp in mm.

    The sheet's three ranges of h / h_ef meet, so they are one line held between two limits.
    """
    case, h_ef = given.case, given.h_ef
    base, slope = case.need("split_edge_base"), case.need("split_edge_slope").value
    low, high = case.need("split_edge_least").value, case.need("split_edge_most").value
    c_cr = least(most(base.value * h_ef - slope * given.h, low * h_ef), high * h_ef)
    return w.put("c_cr,sp", c_cr, base.citation, "mm")


def _placement(given: Inputs, w: Working, suffix: str, c_cr: float) -> Zone:
    """f_1 and f_2 for every edge, and f_3 for every spacing along each axis."""
    s_cr = w.put(f"s_cr,{suffix}", 2 * c_cr, sources.CRITICAL, "mm")
    factors = []
    for name, distance in given.edges.items():
        side = name.removeprefix("edge_")
        c = w.name(f"c_{side}", distance)
        factors += [
            w.put(f"f_1,{suffix},{side}", psi_s(c, c_cr), sources.EDGE_DISTANCE),
            w.put(f"f_2,{suffix},{side}", f_edge_area(c, c_cr), sources.EDGE_DISTANCE),
        ]
    for axis, row in (("x", given.grid.x), ("y", given.grid.y)):
        if row.count > 1:
            s = w.name(f"s_{axis}", row.spacing)
            f_3 = w.put(f"f_3,{suffix},{axis}", least(1, 0.5 * (1 + s / s_cr)), sources.SPACING)
            factors.append(per_spacing(f_3, row))
    return Zone(factors, s_cr)
