"""Characteristic resistances of the concrete around a group that is pulled, in kN.

Pry-out rests on the same ones, so the group and its eccentricity are arguments.
"""

from siteapp.design.case import Default
from siteapp.design.en1992 import formulas, sources
from siteapp.design.en1992.group import NO_EDGE, Group
from siteapp.design.en1992.inputs import Inputs
from siteapp.design.factors import psi_s
from siteapp.design.terms import greater, lesser
from siteapp.design.working import Working
from siteapp.model.notes import Citation

Eccentricity = tuple[float, float]
CENTRED = (0.0, 0.0)
_REINFORCED = Default("splitting_reinforcement", False)
_NO_OFFSET = 1e-6  # mm; what rounding leaves of a load on the centroid


class _Symbols:
    """Cone, bond and splitting have the same factors under different names."""

    def __init__(self, mark: str, area: str, source: Citation) -> None:
        self.source = source
        self.s_cr, self.c_cr, self.psi_s = f"s_cr,{mark}", f"c_cr,{mark}", f"ψ_s,{mark}"
        self.b_x, self.b_y, self.area, self.area_0 = (
            f"b_x,{mark}", f"b_y,{mark}", f"A_{area}", f"A⁰_{area}",
        )  # fmt: skip
        self.psi_ec = (("e_x", f"ψ_ec,x,{mark}"), ("e_y", f"ψ_ec,y,{mark}"))


_CONE = _Symbols("N", "c,N", sources.CONE)
_BOND = _Symbols("Np", "p,N", sources.BOND)
_SPLITTING = _Symbols("sp", "c,sp", sources.SPLITTING)


class Concrete:
    """The resistances of one anchor far from any edge, and from them those of any group."""

    __slots__ = ("given", "n0_bond", "n0_cone", "s_cr_bond", "w")

    def __init__(self, given: Inputs, w: Working) -> None:
        m, h_ef, psi_sus = given.material, given.h_ef, given.psi_sus
        self.given, self.w = given, w
        n0_bond = formulas.n0_bond(psi_sus, m.tau, m.girth, h_ef)
        self.n0_bond = w.put("N⁰_Rk,p", n0_bond, sources.BOND, "kN")
        self.n0_cone = w.put("N⁰_Rk,c", formulas.n0_cone(m.k_1, m.f_ck, h_ef), sources.CONE, "kN")
        self.s_cr_bond = formulas.s_cr_bond(m.d, psi_sus, m.tau_ucr, h_ef)

    def bond(self, group: Group, e: Eccentricity) -> float:
        w, m, source = self.w, self.given.material, sources.BOND
        s_cr = w.put(_BOND.s_cr, self.s_cr_bond, source, "mm")
        n_rk = self._placed(self.n0_bond, group, s_cr, e, _BOND)
        if group.n > 1:
            tau_c = formulas.tau_cone(m.k_1, m.f_ck, m.girth, self.given.h_ef)
            tau_c = w.put("τ_Rk,c", tau_c, source, "MPa")
            psi_0 = w.put("ψ⁰_g,Np", formulas.psi_g0(w.name("n", group.n), m.tau, tau_c), source)
            spacing = w.put("s", group.spacing(w), source, "mm")
            n_rk = n_rk * w.put("ψ_g,Np", formulas.psi_g(psi_0, spacing, s_cr), source)
        return w.put("N_Rk,p", n_rk, source, "kN")

    def cone(
        self, group: Group, e: Eccentricity, psi_m: float | None = None, within: Group | None = None
    ) -> float:
        """N_Rk,c of the group in kN.

        `within` gives the member's real edges, where `group` has notional ones between neighbours.
        """
        w, m, source = self.w, self.given.material, sources.CONE
        h_ef, n0, real = self.given.h_ef, self.n0_cone, within or group
        c_cr = 1.5 * h_ef
        if real.nearest < c_cr and (edges := sorted(real.edges))[2] < c_cr:
            c_max = w.name("c_max", edges[3] if edges[3] < c_cr else edges[2])
            s_max = w.name("s_max", max(real.x.widest, real.y.widest))
            h_ef = w.put("h′_ef", formulas.h_narrow(h_ef, c_max, s_max), sources.NARROW, "mm")
            n0 = w.put("N⁰_Rk,c", formulas.n0_cone(m.k_1, m.f_ck, h_ef), source, "kN")
        n_rk = self._placed(n0, group, w.put(_CONE.s_cr, 3.0 * h_ef, source, "mm"), e, _CONE)
        return w.put("N_Rk,c", n_rk if psi_m is None else n_rk * psi_m, source, "kN")

    def splitting(self, group: Group, e: Eccentricity) -> float | None:
        """N_Rk,sp of the group in kN, or None where splitting need not be verified."""
        if group.nearest == NO_EDGE:
            return None
        w, given, source, h_ef = self.w, self.given, sources.SPLITTING, self.given.h_ef
        base, slope, low, high = given.material.split
        c_cr = greater(base.value * h_ef - slope.value * given.h, low.value * h_ef)
        c_cr = w.put(_SPLITTING.c_cr, lesser(c_cr, high.value * h_ef), base.citation, "mm")
        if group.nearest >= (1.2 * c_cr if group.n > 1 else c_cr):
            return None
        if given.material.cracked and given.case.stated_or(_REINFORCED):
            return None
        n0 = w.put("N⁰_Rk,sp", lesser(self.n0_bond, self.n0_cone), source, "kN")
        n0 = n0 * w.put("ψ_h,sp", 1.0, sources.NO_THICKNESS_FACTOR)
        s_cr = w.put(_SPLITTING.s_cr, 2.0 * c_cr, base.citation, "mm")
        return w.put("N_Rk,sp", self._placed(n0, group, s_cr, e, _SPLITTING, c_cr), source, "kN")

    def _placed(
        self,
        n0: float,
        group: Group,
        s_cr: float,
        e: Eccentricity,
        symbols: _Symbols,
        c_cr: float | None = None,
    ) -> float:
        """n0 · A/A⁰ · ψ_s · ψ_re · ψ_ec, without the factors that do not apply."""
        w, source, n_rk = self.w, symbols.source, n0
        near_edge = group.nearest != NO_EDGE
        if near_edge or group.n > 1:
            c_cr = c_cr or w.put(symbols.c_cr, s_cr / 2.0, source, "mm")
            if group.is_grid:
                b_x = w.put(symbols.b_x, group.x.span(s_cr, c_cr), source, "mm")
                b_y = w.put(symbols.b_y, group.y.span(s_cr, c_cr), source, "mm")
                area = w.put(symbols.area, b_x * b_y, source, "mm²")
            else:
                area = group.union(w, symbols.area, float(s_cr))
            n_rk = n_rk * area / w.put(symbols.area_0, s_cr**2.0, source, "mm²")
            if near_edge:
                n_rk = n_rk * w.put(symbols.psi_s, psi_s(group.nearest, c_cr), source)
        if self.given.psi_re is not None:
            n_rk = n_rk * self.given.psi_re
        if e != CENTRED:
            for offset, (name, symbol) in zip(e, symbols.psi_ec, strict=True):
                if offset > _NO_OFFSET:
                    factor = formulas.psi_ec(w.name(name, offset), s_cr)
                    n_rk = n_rk * w.put(symbol, factor, source)
        return n_rk
