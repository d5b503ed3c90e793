"""What all of the method's modes start from, with the design defaults filled in."""

from dataclasses import dataclass

from siteapp.design.case import Case
from siteapp.design.factors import gamma_factors, psi_re
from siteapp.design.geometry import Grid, edges_of, grid_of
from siteapp.design.scope import assume_no_edges, settle_thickness
from siteapp.design.simplified_en import sources
from siteapp.design.working import Working


@dataclass(slots=True)
class Inputs:
    case: Case
    grid: Grid
    edges: dict[str, float]
    n: float
    d: float
    h_ef: float
    h_typ: float
    h: float
    h_min: float
    f_b: float
    # Factors from outside the sheet's method, present only where they apply: those for every
    # concrete mode, and those for concrete in tension.
    on_concrete: list[float]
    on_tension: list[float]


def gather(case: Case, w: Working) -> Inputs:
    grid, edges = grid_of(case.stated), edges_of(case.stated)
    assert grid, "an irregular layout is refused before this"
    assume_no_edges(case)
    h_ef = w.name("h_ef", case.embedment)

    on_concrete = gamma_factors(case, w)
    on_tension = list(on_concrete)
    if case.settle("dense_reinforcement", True):
        on_tension.append(w.put("ψ_re", psi_re(h_ef), sources.DENSE))

    return Inputs(
        case=case,
        grid=grid,
        edges=edges,
        n=w.name("n", grid.count),
        d=w.name("d", case.diameter),
        h_ef=h_ef,
        h_typ=w.read("h_ef,typ", case.need("embedment_typical"), "mm"),
        h=w.name("h", settle_thickness(case, "thickness_margin")),
        h_min=w.name("h_min", case.least["thickness"].value),
        f_b=w.read("f_b", case.need("f_b")),
        on_concrete=on_concrete,
        on_tension=on_tension,
    )
