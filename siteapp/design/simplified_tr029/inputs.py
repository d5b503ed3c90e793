"""What all of the method's modes start from, with the design defaults filled in."""

from dataclasses import dataclass

from siteapp.design.case import Case
from siteapp.design.factors import gamma_factors
from siteapp.design.geometry import Grid, edges_of, grid_of
from siteapp.design.scope import assume_no_edges, settle_thickness
from siteapp.design.simplified_tr029 import sources
from siteapp.design.terms import root
from siteapp.design.working import Working
from siteapp.model.names import strengths

_TABLE_CUBE = 25  # MPa; the tables are for C20/25


@dataclass(slots=True)
class Inputs:
    case: Case
    grid: Grid
    edges: dict[str, float]
    n: float
    d: float
    h_ef: float
    h: float
    f_b: float
    f_b_bond: float
    f_gamma: list[float]


def gather(case: Case, w: Working) -> Inputs:
    grid = grid_of(case.stated)
    assert grid, "an irregular layout is refused before this"
    assume_no_edges(case)
    strength = w.name("f_ck,cube", strengths(case.facts["concrete"])[1]) / _TABLE_CUBE
    return Inputs(
        case=case,
        grid=grid,
        edges=edges_of(case.stated),
        n=w.name("n", grid.count),
        d=w.name("d", case.diameter),
        h_ef=w.name("h_ef", case.embedment),
        h=w.name("h", settle_thickness(case, "thickness_margin")),
        f_b=w.put("f_B", root(strength), sources.STRENGTH),
        f_b_bond=w.put("f_B,p", strength**0.1, sources.STRENGTH),
        f_gamma=gamma_factors(case, w),
    )
