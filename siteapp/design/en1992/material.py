"""What the approval gives for one element, steel, concrete and way of setting it."""

import math
from dataclasses import dataclass
from functools import lru_cache

from siteapp.catalog.product import Cited, Facts, Product
from siteapp.design.en1992 import sources
from siteapp.design.en1992.formulas import K_9
from siteapp.design.terms import least
from siteapp.design.working import Working
from siteapp.model.names import strengths

_SPLIT_KEYS = ("split_edge_base", "split_edge_slope", "split_edge_least", "split_edge_most")
_DISPLACEMENT_KEYS = {
    "none": ("delta_n0", "delta_n_inf", "delta_v0", "delta_v_inf"),
    "C2": ("delta_n_dls", "delta_n_uls", "delta_v_dls", "delta_v_uls"),
}


@dataclass(frozen=True, slots=True)
class Material:
    """The approval's values for a case. Steel resistances are one anchor's design values in kN."""

    cracked: bool
    d: float
    girth: float
    area: float
    f_ck: float
    k_1: float
    k_8: float
    k_9: float
    tau: float
    tau_ucr: float
    psi_0_sus: float
    gamma_inst: float
    n_rd_s: float
    v_rd_s: float
    l_f_max: float
    # Base, slope, least and most of c_cr,sp.
    split: tuple[Cited, ...]
    # Two for tension and two for shear, or none where the approval has none.
    displacements: tuple[Cited, ...]


@lru_cache(maxsize=2048)
def material_of(product: Product, choices: frozenset[tuple[str, object]], w: Working) -> Material:
    """The Material for a case's choices. Cached, since no length or load bears on it."""
    facts = dict(choices)
    seismic = str(facts["seismic"])
    cracked = facts["cracked"] = bool(facts["cracked"]) or seismic != "none"

    def read(symbol: str, key: str, unit: str = "") -> float:
        return w.read(symbol, product.need(key, facts), unit)

    d = w.name("d", float(product.need("diameter", facts).value))
    n_rk, v_rk = _steel(product, facts, w)
    if seismic != "none":
        n_rk = read("k_N,eq", "seismic_tension_share") * n_rk
        v_rk = read("k_V,eq", "seismic_shear_share") * v_rk
    tau = read("ψ_c", "psi_c") * read("τ_Rk,C20/25", "tau_rk", "MPa")
    sound = product.need("tau_rk", facts | {"cracked": False, "seismic": "none"})
    found = [product.find(key, facts) for key in _DISPLACEMENT_KEYS.get(seismic, ())]
    return Material(
        cracked=cracked,
        d=d,
        girth=w.name("π", math.pi) * d,
        area=product.need("area", facts).value,
        f_ck=w.name("f_ck", float(strengths(str(facts["concrete"]))[0])),
        k_1=read("k_1", "k1"),
        k_8=read("k_8", "k8"),
        k_9=w.put("k_9", K_9[cracked], sources.EDGE),
        tau=w.put("τ_Rk", tau, sources.BOND, "MPa"),
        tau_ucr=w.read("τ_Rk,ucr", sound, "MPa"),
        psi_0_sus=read("ψ⁰_sus", "psi_sus"),
        gamma_inst=read("γ_inst", "gamma_inst"),
        n_rd_s=w.put("N_Rd,s", n_rk / read("γ_Ms,N", "gamma_ms_n"), sources.STEEL_TENSION, "kN"),
        v_rd_s=w.put(
            "V_Rd,s",
            read("k_7", "k7") * v_rk / read("γ_Ms,V", "gamma_ms_v"),
            sources.STEEL_SHEAR,
            "kN",
        ),
        l_f_max=_longest_in_shear(product, facts, w, d),
        split=tuple(product.need(key, facts) for key in _SPLIT_KEYS),
        displacements=tuple(filter(None, found)) if all(found) else (),
    )


def _steel(product: Product, facts: Facts, w: Working) -> tuple[float, float]:
    """N_Rk,s and V⁰_Rk,s in kN: tabulated, or else worked out from the bar's section."""
    if tabulated := product.find("n_rk_s", facts):
        shear = product.need("v_rk_s", facts)
        return w.read("N_Rk,s", tabulated, "kN"), w.read("V⁰_Rk,s", shear, "kN")
    area, share = product.need("area", facts), product.need("shear_share", facts)
    breaking = w.read("A_s", area, "mm²") * w.read("f_uk", product.need("f_uk", facts), "MPa")
    return (
        w.put("N_Rk,s", breaking / 1000, area.citation, "kN"),
        w.put("V⁰_Rk,s", share.value * breaking / 1000, share.citation, "kN"),
    )


def bending(product: Product, facts: Facts, w: Working) -> float:
    """One anchor's design resistance in bending, in Nm."""
    if tabulated := product.find("m_rk_s", facts):
        m_rk = w.read("M⁰_Rk,s", tabulated, "Nm")
    else:
        factor = product.need("bending_factor", facts)
        modulus = w.read("W_el", product.need("section_modulus", facts), "mm³")
        f_uk = w.read("f_uk", product.need("f_uk", facts), "MPa")
        m_rk = w.put("M⁰_Rk,s", factor.value * modulus * f_uk / 1000, factor.citation, "Nm")
    gamma = w.read("γ_Ms,V", product.need("gamma_ms_v", facts))
    return w.put("M⁰_Rd,s", m_rk / gamma, sources.LEVER_ARM, "Nm")


def _longest_in_shear(product: Product, facts: Facts, w: Working, d: float) -> float:
    fixed = product.find("l_f_max", facts)
    if fixed and not product.find("l_f_diameters", facts):
        return w.read("l_f,max", fixed, "mm")
    diameters = product.need("l_f_diameters", facts)
    longest = least(diameters.value * d, fixed.value) if fixed else diameters.value * d
    return w.put("l_f,max", longest, diameters.citation, "mm")
