"""Bond-splitting: the cover splits along the bar, unless the bar pulls out first."""

import math

from siteapp.design.factors import psi_sus
from siteapp.design.terms import least, most, product
from siteapp.design.tr069 import sources
from siteapp.design.tr069.inputs import Inputs
from siteapp.design.working import Working
from siteapp.model.description import EDGES

_ETA_1 = {"good": 1, "poor": 0.7}
_MOST_K_TR = 0.05
_MOST_SIDE_RATIO = 3.5
_ALONG = {"x": ("s_x", *EDGES[:2]), "y": ("s_y", *EDGES[2:])}


def bond_splitting(given: Inputs, w: Working) -> float:
    """N_Rd,sp of the group in kN. Every bar is given the covers of the worst one."""
    source = sources.BOND_SPLITTING
    lb1 = w.read("lb1", given.case.need("lb1"))
    if covers := _covers(given, w):
        tau = least(_splitting(given, w, covers, lb1), _pull_out(given, w, lb1))
    else:
        # τ_sp grows with the cover without bound, which leaves only its limit.
        given.case.assumed["cover"] = (
            "cover: too large to split (no edge and no other bar is stated), "
            "so only the pull-out limit counts"
        )
        tau = _pull_out(given, w, lb1)
    force = w.put("τ_Rk", tau, source, "MPa") * w.name("π", math.pi) * given.phi * given.l_b
    per_bar = w.put("N_Rd,sp", force / (1000 * given.gamma_m), source, "kN")
    return w.put("N_Rd,sp,g", given.n * per_bar, source, "kN")


def _covers(given: Inputs, w: Working) -> dict[str, float]:
    """The concrete between the bar's surface and each edge, and half of that between bars."""
    source, phi, covers = sources.BOND_SPLITTING, given.phi, {}
    for name, distance in given.edges.items():
        side = name.removeprefix("edge_")
        covers[name] = w.put(f"cover_{side}", w.name(f"c_{side}", distance) - phi / 2, source, "mm")
    for name, row in (("s_x", given.grid.x), ("s_y", given.grid.y)):
        if row.count > 1:
            covers[name] = w.put(
                f"c_s,{name[-1]}", (w.name(name, row.spacing) - phi) / 2, source, "mm"
            )
    return covers


def _splitting(given: Inputs, w: Working, covers: dict[str, float], lb1: float) -> float:
    case, source, phi = given.case, sources.BOND_SPLITTING, given.phi
    sp1, sp2, sp3, sp4 = (w.read(key, case.need(key)) for key in ("sp1", "sp2", "sp3", "sp4"))
    gaps = list(covers.values())
    c_d = w.put("c_d", least(*gaps) if gaps[1:] else gaps[0], source, "mm")
    c_max = w.put("c_max", _side_cover(given, covers, c_d), sources.SIDE_COVER, "mm")
    confinement = (c_d / phi) ** sp3 * (c_max / c_d) ** sp4
    if k_m := case.settle("k_m", 0, "no links are counted"):
        k_tr = least(w.name("K_tr,stated", case.settle("k_tr", 0)), _MOST_K_TR)
        confinement += w.name("k_m", k_m) * w.put("K_tr", k_tr, source)
    factors = [
        w.put("η_1", _ETA_1[case.settle("bond_conditions", "poor")], source),
        w.read("A_k", case.need("a_k")),
        (given.f_ck / 25) ** sp1,
        (25 / most(phi, 12)) ** sp2,
        w.put("f_conf", confinement, source),
        (7 * phi / given.l_b) ** lb1,
    ]
    return w.put("τ_Rk,sp", product(factors), source, "MPa")


def _side_cover(given: Inputs, covers: dict[str, float], c_d: float) -> float:
    """The least concrete along the row, which is never less than c_d."""
    if given.grid.count == 1:
        # A lone bar has no row, so its nearest edge may be the one at its side.
        return c_d
    along = _ALONG["x" if given.grid.x.count > 1 else "y"]
    return least(*(covers[name] for name in along if name in covers), _MOST_SIDE_RATIO * c_d)


def _pull_out(given: Inputs, w: Working, lb1: float) -> float:
    case, source = given.case, sources.PULL_OUT
    exponent, share = case.need("psi_c_exponent"), w.name("α_sus", case.settle("sustained", 1))
    factors = [
        w.read("τ_Rk,ucr", case.need("tau_rk"), "MPa"),
        w.put("ψ_c", (given.f_ck / 20) ** exponent.value, exponent.citation),
        w.put("ψ_sus", psi_sus(w.read("ψ⁰_sus", case.need("psi_sus")), share), source),
    ]
    if case.facts["cracked"]:
        factors.append(w.read("Ω_cr", case.need("omega_cr")))
    factors.append(least(1, 20 * given.phi / given.l_b) ** lb1)
    return w.put("τ_Rk,max", product(factors), source, "MPa")
