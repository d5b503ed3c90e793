"""Steel, bond, cone and splitting. Actions and resistances are those of the whole group."""

from siteapp.design.factors import f_edge_area, f_spacing, psi_s, psi_sus
from siteapp.design.narrow import Zone
from siteapp.design.result import Mode, verify
from siteapp.design.simplified_en import basic, sources
from siteapp.design.simplified_en.inputs import Inputs
from siteapp.design.terms import least, most, product, root
from siteapp.design.working import Working
from siteapp.model.notes import Citation

_FURTHER_EDGES = (("f_cy", "c_y"), ("f_cy′", "c_y′"), ("f_cy″", "c_y″"))


def tension_modes(given: Inputs, w: Working) -> tuple[dict[str, Mode], dict[str, Zone]]:
    """The modes, and what spacing and edges did to each of those in concrete."""
    case = given.case
    action = w.name("N_Ed", case.stated.tension or 0)

    def mode(symbol: str, ratio: str, factors: list[float], source: Citation) -> Mode:
        resistance = w.put(symbol, product([given.n, *factors]), source, "kN")
        return verify(w, ratio, action, resistance, sources.VERIFICATION)

    n0_bond, n0_cone = basic.bond(given, w), w.read("N⁰_Rd,c", case.need("n0_rd_c"), "kN")
    f_hef = w.put("f_hef", (given.h_ef / given.h_typ) ** 1.5, sources.CONE)
    on_cone = [given.f_b, f_hef, *given.on_tension]
    on_bond, bond = _bond(given, w)
    cone = _placement(given, w, w.put("s_cr,N", 3 * given.h_ef, sources.CONE, "mm"), sources.CONE)
    zones = {"bond": bond, "cone": cone}
    modes = {
        "steel_tension": mode(
            "N_Rd,s,g", "β_N,s", [basic.steel_tension(case, w)], sources.STEEL_TENSION
        ),
        "bond": mode("N_Rd,p,g", "β_N,p", [*n0_bond, *on_bond, *bond.factors], sources.BOND),
        "cone": mode("N_Rd,c,g", "β_N,c", [n0_cone, *on_cone, *cone.factors], sources.CONE),
    }
    if found := _splitting(given, w):
        f_h, zones["splitting"] = found
        n0 = basic.splitting(case, w, n0_bond, n0_cone)
        factors = [n0, *on_cone, *zones["splitting"].factors, f_h]
        modes["splitting"] = mode("N_Rd,sp,g", "β_N,sp", factors, sources.SPLITTING)
    return modes, zones


def _bond(given: Inputs, w: Working) -> tuple[list[float], Zone]:
    case, source = given.case, sources.BOND
    share = w.name("α_sus", case.settle("sustained", 1))
    f_sus = w.put("f_sus", psi_sus(w.read("ψ⁰_sus", case.need("psi_sus")), share), source)
    factors = [
        w.read("f_b,p", case.need("f_b_bond")),
        w.put("f_hef,p", given.h_ef / given.h_typ, source),
        f_sus,
        *given.on_tension,
    ]
    # Not reduced for a warmer range: the wider zone is the safe side.
    tau = w.read("τ_Rk,ucr", case.need("tau_rk", cracked=False), "MPa")
    s_cr = w.put("s_cr,p", least(7.3 * given.d * root(f_sus * tau), 3 * given.h_ef), source, "mm")
    return factors, _placement(given, w, s_cr, source)


def _splitting(given: Inputs, w: Working) -> tuple[float, Zone] | None:
    """f_h and the placement, or None where splitting need not be verified."""
    case, source, h_ef, h_min = given.case, sources.SPLITTING, given.h_ef, given.h_min
    if not given.edges:
        return None
    base, slope = case.need("split_edge_base"), case.need("split_edge_slope").value
    low, high = case.need("split_edge_least").value, case.need("split_edge_most").value
    c_cr = least(most(base.value * h_ef - slope * h_min, low * h_ef), high * h_ef)
    c_cr = w.put("c_cr,sp", c_cr, base.citation, "mm")
    c_1 = w.name("c_x", min(given.edges.values()))
    if c_1 >= float(c_cr) * (1.2 if given.n > 1 else 1):
        return None
    if case.facts["cracked"] and case.settle("splitting_reinforcement", False):
        return None
    # The formula has no upper limit, but its table stops at 2.
    f_h = least((given.h / h_min) ** (2 / 3), most(1, ((h_ef + 1.5 * c_1) / h_min) ** (2 / 3)), 2)
    s_cr = w.put("s_cr,sp", 2 * c_cr, source, "mm")
    return w.put("f_h", f_h, source), _placement(given, w, s_cr, source)


def _placement(given: Inputs, w: Working, s_cr: float, source: Citation) -> Zone:
    """The factors for spacing and edges."""
    factors = []
    for row, f, n, s in (
        (given.grid.x, "f_sx", "n_x", "s_x"),
        (given.grid.y, "f_sy", "n_y", "s_y"),
    ):
        if row.count > 1:
            value = f_spacing(w.name(n, row.count), w.name(s, row.spacing), s_cr)
            factors.append(w.put(f, value, source))
    if given.edges:
        nearest, *further = sorted(given.edges.values())
        c_x, c_cr = w.name("c_x", nearest), w.put("c_cr", s_cr / 2, source, "mm")
        factors.append(w.put("f_cx,2", f_edge_area(c_x, c_cr), source))
        for (f, c), distance in zip(_FURTHER_EDGES, further, strict=False):
            factors.append(w.put(f, f_edge_area(w.name(c, distance), c_cr), source))
        factors.append(w.put("f_cx,1", psi_s(c_x, c_cr), source))
    return Zone(factors, s_cr)
