"""What all of the method's modes start from, with the design defaults filled in."""

from dataclasses import dataclass

from siteapp.design.case import Case
from siteapp.design.factors import USUAL_GAMMA_C
from siteapp.design.geometry import Grid, edges_of, grid_of
from siteapp.design.scope import assume_no_edges
from siteapp.design.tr069 import sources
from siteapp.design.working import Working
from siteapp.model.names import strengths


@dataclass(slots=True)
class Inputs:
    case: Case
    grid: Grid
    edges: dict[str, float]
    n: float
    phi: float
    l_b: float
    f_ck: float
    gamma_m: float


def gather(case: Case, w: Working) -> Inputs:
    grid, edges = grid_of(case.stated), edges_of(case.stated)
    assert grid, "an irregular layout is refused before this"
    # Without these in the product's file, nothing has refused a bar that has no cover.
    case.need("cover_base")
    case.need("clear_spacing_min")
    assume_no_edges(case)
    if case.stated.thickness is None:
        case.assumed["thickness"] = "thickness: more than the hole's depth"
    gamma_c = w.name("γ_c", case.settle("gamma_c", USUAL_GAMMA_C))
    gamma_inst = w.read("γ_inst", case.need("gamma_inst"))
    return Inputs(
        case=case,
        grid=grid,
        edges=edges,
        n=w.name("n", grid.count),
        phi=w.name("φ", case.diameter),
        l_b=w.name("l_b", case.embedment),
        f_ck=w.name("f_ck", strengths(case.facts["concrete"])[0]),
        gamma_m=w.put("γ_M", gamma_c * gamma_inst, sources.VERIFICATION),
    )
