"""Influence factors that more than one method uses. Lengths are mm."""

import math
from bisect import bisect_right

from siteapp.design.case import Case
from siteapp.design.geometry import Row, beside
from siteapp.design.terms import cos_and_sin, root, up_to_one
from siteapp.design.working import Working
from siteapp.model.errors import InputError
from siteapp.model.notes import Citation

BORROWED_CORNER = Citation(
    "Simplified EN 1992-4 method, II.3; this sheet has no factor for a side edge", "practice"
)
_GAMMA_C = Citation("EN 1992-4: the tables hold its recommended γ_c", "practice")
# The partial factor for concrete that EN 1992-4 recommends, and that the makers' tables hold.
USUAL_GAMMA_C = 1.5
_SIDE_EDGES = (("f_c2,V", "c_2"), ("f_c2,V′", "c_2′"))


def f_spacing(n: float, s: float, s_cr: float) -> float:
    """The share of a lone anchor's resistance that each of n in a row keeps."""
    return up_to_one((1 + (n - 1) * s / s_cr) / n)


def f_edge_area(c: float, c_cr: float) -> float:
    """The share of the cone that an edge leaves."""
    return up_to_one((1 + c / c_cr) / 2)


def psi_s(c: float, c_cr: float) -> float:
    """ψ_s: the reduction for the stresses that an edge at c disturbs, beyond the lost area."""
    return up_to_one(0.7 + 0.3 * c / c_cr)


def psi_re(h_ef: float) -> float:
    """ψ_re: the reduction for a shallow anchor, where dense reinforcement lets the cover spall."""
    return up_to_one(0.5 + h_ef / 200.0)


def psi_sus(psi_0: float, alpha_sus: float) -> float:
    """ψ_sus: the reduction for creep, where the share `alpha_sus` of the tension is sustained."""
    return up_to_one(psi_0 + 1.0 - alpha_sus)


def psi_alpha(degrees: float) -> float:
    """ψ_α,V for shear at an angle to an edge: 1 when square to it, 2 when along it."""
    cos, sin = cos_and_sin(degrees)
    return 1.0 / root(cos**2.0 + (0.5 * sin) ** 2.0)


def f_corner(c_2: float, c_1: float) -> float:
    """The reduction for a side edge at c_2, under shear on the edge at c_1."""
    return up_to_one((0.5 + c_2 / (3 * c_1)) * (0.7 + 0.3 * c_2 / (1.5 * c_1)))


def per_spacing(factor: float, row: Row) -> float:
    """A row's factor: that of a pair of anchors, applied once for each spacing.

    It never gives more than the row's true area would.
    """
    return factor if row.count == 2 else factor ** (row.count - 1)


def side_factors(
    w: Working, edge: str, edges: dict[str, float], c_1: float, source: Citation
) -> list[float]:
    """f_corner for each edge that meets the loaded one."""
    return [
        w.put(f, f_corner(w.name(c, distance), c_1), source)
        for (f, c), distance in zip(_SIDE_EDGES, beside(edge, edges), strict=False)
    ]


def gamma_factors(case: Case, w: Working) -> list[float]:
    """The factor, in a list, that adapts a tabulated concrete resistance to the stated γ_c.

    The list is empty where γ_c is the one that the tables were made with.
    """
    gamma_c = case.settle("gamma_c", USUAL_GAMMA_C)
    if gamma_c == USUAL_GAMMA_C:
        return []
    return [w.put("f_γ", USUAL_GAMMA_C / w.name("γ_c", gamma_c), _GAMMA_C)]


def from_table(
    case: Case, w: Working, symbol: str, keys: tuple[str, str], x: float, *, beyond: float
) -> float:
    """A factor that is printed only as a table of points, `keys` being its two rows.

    Such factors are power laws, so the curve between two points is one too: a straight line
    would overstate a convex table. Past the last point it grows as x^beyond, and below the first
    it carries on the curve of the first two.
    """
    xs, cited = case.need(keys[0]).value, case.need(keys[1])
    ys = cited.value
    if not 1 < len(xs) == len(ys) or list(xs) != sorted(set(xs)):
        raise InputError(
            f"The product file of {case.product.name} must give two or more {keys[0]} in rising "
            f"order, and one {keys[1]} for each."
        )
    at = max(0, bisect_right(xs, x) - 1)
    last = at == len(xs) - 1
    power = beyond if last else math.log(ys[at + 1] / ys[at]) / math.log(xs[at + 1] / xs[at])
    return w.put(symbol, ys[at] * (x / xs[at]) ** power if power else ys[at], cited.citation)
