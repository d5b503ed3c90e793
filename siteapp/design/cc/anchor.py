"""Studs and bars as anchors. Actions and resistances are those of the whole group."""

import math

from siteapp.design.case import Case
from siteapp.design.cc import sources
from siteapp.design.cc.edge import edge_mode
from siteapp.design.factors import gamma_factors, per_spacing, psi_re
from siteapp.design.geometry import Grid, edges_of, grid_of
from siteapp.design.narrow import Zone, guard_narrow
from siteapp.design.result import Mode, Outcome, verify
from siteapp.design.scope import settle_thickness
from siteapp.design.terms import least, most, product
from siteapp.design.working import Working
from siteapp.model.notes import Note

_TENSION = {"steel_tension": "β_N,s", "bond": "β_N,p", "cone": "β_N,c"}
_SHEAR = {"steel_shear": "β_V,s", "pryout": "β_V,cp", "edge": "β_V,c"}


def calculate(case: Case, w: Working) -> Outcome:
    stated, grid = case.stated, grid_of(case.stated)
    assert grid, "an irregular layout is refused before this"
    _warn_of_spalling(case)
    h = w.name("h", settle_thickness(case, "thickness_typical"))
    n, h_act = w.name("n", grid.count), w.name("h_act", case.embedment)
    tension = w.name("N_Sd", stated.tension or 0)
    shear = w.name("V_Sd", math.hypot(stated.shear_x or 0, stated.shear_y or 0))

    def mode(name: str, symbol: str, *factors: float) -> tuple[str, Mode]:
        action, source = (tension, sources.TENSION) if name in _TENSION else (shear, sources.SHEAR)
        resistance = w.put(symbol, product([n, *factors]), source, "kN")
        return name, verify(w, _TENSION.get(name) or _SHEAR[name], action, resistance, source)

    def table(symbol: str, key: str) -> float:
        return w.read(symbol, case.need(key), "kN")

    concrete = [w.read("f_B", case.need("f_b")), *gamma_factors(case, w)]
    f_t = w.put("f_T", h_act / w.read("h_ef", case.need("embedment_typical"), "mm"), sources.DEPTH)
    zone = _placement(case, w, grid, h_act)
    modes = dict(
        [
            mode("steel_tension", "N_Rd,s,g", table("N_Rd,s", "n_rd_s")),
            mode("bond", "N_Rd,p,g", table("N⁰_Rd,p", "n0_rd_p"), *concrete, f_t),
            mode("cone", "N_Rd,c,g", table("N⁰_Rd,c", "n0_rd_c"), *concrete, f_t, *zone.factors),
            mode("steel_shear", "V_Rd,s,g", table("V_Rd,s", "v_rd_s")),
            mode("pryout", "V_Rd,cp,g", table("V⁰_Rd,cp", "v0_rd_cp"), *concrete, *zone.factors),
        ]
    )
    if edge := edge_mode(case, w, grid, shear, h, concrete):
        modes["edge"] = edge
    outcome = Outcome(
        modes=modes | _interaction(w, modes),
        tension_resistance=min(modes[name].resistance for name in _TENSION),
        shear_resistance=min(modes[name].resistance for name in _SHEAR if name in modes),
        anchor_tensions=((stated.tension or 0) / grid.count,) * grid.count,
    )
    guard_narrow(case, w, outcome, {"cone": zone}, pryout_from=("cone",), combine=_interaction)
    return outcome


def _placement(case: Case, w: Working, grid: Grid, h_act: float) -> Zone:
    """Ψ_s for every spacing along each axis, and Ψ_c,N for every edge."""
    factors = []
    for axis, row in (("x", grid.x), ("y", grid.y)):
        if row.count > 1:
            psi = least(1, 0.5 + w.name(f"s_{axis}", row.spacing) / (4 * h_act))
            factors.append(per_spacing(w.put(f"Ψ_s,{axis}", psi, sources.SPACING), row))
    for name, distance in edges_of(case.stated).items():
        side = name.removeprefix("edge_")
        # The formula ends at 0.995 at the critical distance, where its table has 1.
        psi = 0.27 + 0.725 * w.name(f"c_{side}", distance) / h_act if distance < h_act else 1
        factors.append(w.put(f"Ψ_c,N,{side}", psi, sources.EDGE_DISTANCE))
    return Zone(factors, 2 * case.embedment)


def _interaction(w: Working, modes: dict[str, Mode]) -> dict[str, Mode]:
    """The CC method's one interaction of tension and shear, for steel and concrete alike.

    Empty unless both loads act.
    """
    if not (modes["steel_tension"].action and modes["steel_shear"].action):
        return {}

    def highest(symbol: str, names: dict[str, str]) -> float:
        ratios = (w.name(names[name], modes[name].utilisation) for name in names if name in modes)
        return w.put(symbol, most(*ratios), sources.COMBINED)

    total = w.put("Σ", highest("β_N", _TENSION) + highest("β_V", _SHEAR), sources.COMBINED)
    return {"concrete_interaction": verify(w, "β_NV", total, 1.2, sources.COMBINED)}


def _warn_of_spalling(case: Case) -> None:
    kept = psi_re(case.embedment)
    if kept < 1 and case.settle("dense_reinforcement", True):
        message = (
            "This method has no factor for dense reinforcement, where EN 1992-4 would leave "
            f"{100 * kept:.0f} % of the bond and cone resistance. From 100 mm deep nothing is lost."
        )
        case.warnings.append(Note("dense_reinforcement", message, str(sources.DENSE)))
