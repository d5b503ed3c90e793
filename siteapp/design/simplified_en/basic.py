"""Resistances of a lone anchor in kN, before any influence factor."""

import math

from siteapp.design.case import Case
from siteapp.design.simplified_en import sources
from siteapp.design.simplified_en.inputs import Inputs
from siteapp.design.terms import least, product
from siteapp.design.working import Working

_ROUNDING = 0.05  # kN; the tables have one decimal


def steel_tension(case: Case, w: Working) -> float:
    if printed := case.find("n_rd_s"):
        return w.read("N_Rd,s", printed, "kN")
    gamma = case.need("gamma_ms_n")
    return w.put("N_Rd,s", _breaking(case, w) / w.read("γ_Ms,N", gamma), gamma.citation, "kN")


def steel_shear(case: Case, w: Working) -> float:
    if printed := case.find("v_rd_s"):
        return w.read("V_Rd,s", printed, "kN")
    gamma, share = case.need("gamma_ms_v"), w.read("k_6", case.need("shear_share"))
    value = share * _breaking(case, w) / w.read("γ_Ms,V", gamma)
    return w.put("V_Rd,s", value, gamma.citation, "kN")


def _breaking(case: Case, w: Working) -> float:
    return w.read("A_s", case.need("area"), "mm²") * w.read("f_uk", case.need("f_uk"), "MPa") / 1000


def bond(given: Inputs, w: Working) -> list[float]:
    """N⁰_Rd,p, and its reduction in a warmer temperature range."""
    case = given.case
    if case.facts["temperature_range"] == "I":
        return [_bond_in_range_one(given, w)]
    return [_bond_in_range_one(given, w), w.read("f_T", case.need("tau_reduction"))]


def _bond_in_range_one(given: Inputs, w: Working) -> float:
    """N⁰_Rd,p in kN for temperature range I, unrounded as the maker's other tables use it.

    It is worked out from the bond strength. That is only reconstructed from the sheet, so the
    printed value prevails where the two disagree by more than rounding.
    """
    case = given.case
    printed, tau, gamma = case.need("n0_rd_p"), case.find("tau_rk"), case.find("gamma_m_bond")
    if tau and gamma:
        force = w.read("τ_Rk", tau, "MPa") * w.name("π", math.pi) * given.d * given.h_typ
        unrounded = force / (1000 * w.read("γ_Mp", gamma))
        if abs(float(unrounded) - printed.value) <= _ROUNDING:
            return w.put("N⁰_Rd,p", unrounded, printed.citation, "kN")
    return w.read("N⁰_Rd,p", printed, "kN")


def splitting(case: Case, w: Working, n0_bond: list[float], n0_cone: float) -> float:
    """N⁰_Rd,sp in kN: from the table, or else the lesser of bond and cone, as the table is made.

    The table covers only non-cracked concrete in temperature range I.
    """
    if case.facts["temperature_range"] == "I" and (printed := case.find("n0_rd_sp")):
        return w.read("N⁰_Rd,sp", printed, "kN")
    return w.put("N⁰_Rd,sp", least(product(n0_bond), n0_cone), sources.SPLITTING_BASE, "kN")
