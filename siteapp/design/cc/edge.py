"""Concrete edge failure under the CC method."""

from bisect import bisect_right

from siteapp.design.case import Case
from siteapp.design.cc import sources
from siteapp.design.factors import BORROWED_CORNER, side_factors
from siteapp.design.geometry import Grid, Row, angle_to, edges_in_reach, edges_of, shear_direction
from siteapp.design.result import Mode, verify
from siteapp.design.terms import least, product, root
from siteapp.design.working import Working, lines_of
from siteapp.model.errors import InputError

_SAME_ANGLE = 0.05  # degrees; components typed to three or four figures miss an angle by this


def edge_mode(
    case: Case, w: Working, grid: Grid, action: float, h: float, concrete: list[float]
) -> Mode | None:
    """Edge failure at the weakest edge, or None if no edge is near enough to count.

    The row nearest to an edge takes the whole shear, whichever way that points.
    """
    edges, direction = edges_of(case.stated), shear_direction(case.stated)
    resistances = []
    for name in edges_in_reach(edges, case.embedment, case.diameter):
        side, row = name.removeprefix("edge_"), grid.row_along(name)
        c = w.put("c", least(w.name(f"c_{side}", edges[name]), h / 1.5), sources.EDGE_LIMITS, "mm")
        factors = [
            w.name("n_row", row.count),
            w.read("V⁰_Rd,c", case.need("v0_rd_c"), "kN"),
            *concrete,
            _direction(case, w, angle_to(name, direction)),
            _spacing_and_edge(case, w, row, c),
            *side_factors(w, name, edges, c, BORROWED_CORNER),
        ]
        resistances.append(w.put(f"V_Rd,c,{side}", product(factors), sources.EDGE, "kN"))
    if not resistances:
        return None
    worst, *others = sorted(resistances)
    mode = verify(w, "β_V,c", action, worst, sources.SHEAR)
    # The edges that do not govern are shown by their last line only.
    mode.working += tuple(line for other in others for line in lines_of(other)[-1:])
    return mode


def _spacing_and_edge(case: Case, w: Working, row: Row, c: float) -> float:
    """Ψ_s-c,V for each anchor of the row. The formula for n anchors also holds for two."""
    c_min = w.read("c_min", case.need("edge_min"), "mm")
    if row.count == 1:
        width = c / c_min
    else:
        n = w.name("n_row", row.count)
        s = w.put("s", least(w.name("s_row", row.spacing), 3 * c), sources.EDGE_LIMITS, "mm")
        width = (3 * c + (n - 1) * s) / (3 * n * c_min)
    return w.put("Ψ_s-c,V", width * root(c / c_min), sources.EDGE_SPACING)


def _direction(case: Case, w: Working, angle: float) -> float:
    """f_β,V for an angle in degrees, read at the next lower angle of the product's table.

    No formula is printed and the table curves upwards, so interpolating would overstate it.
    """
    angles, factors = case.need("shear_angles").value, case.need("f_beta_v")
    if len(angles) != len(factors.value) or angles[:1] != (0,) or list(angles) != sorted(angles):
        raise InputError(
            f"The product file of {case.product.name} must give shear_angles in rising order "
            "from 0, and one f_beta_v for each."
        )
    at = bisect_right(angles, angle + _SAME_ANGLE) - 1
    # On a point of the table, between two equal ones or past the last, the factor is as printed.
    flat = factors.value[at] == factors.value[min(at + 1, len(angles) - 1)]
    printed = flat or angle - angles[at] <= _SAME_ANGLE
    source = factors.citation if printed else sources.BETWEEN_ANGLES
    return w.put(f"f_β,V({angle:.1f}°)", factors.value[at], source)
