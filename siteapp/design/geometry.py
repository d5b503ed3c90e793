"""Anchors and edges in plan. x runs to the right and y to the back; lengths are mm."""

import math
from dataclasses import dataclass
from itertools import pairwise

from siteapp.model.description import EDGES, Description

# The way from the anchors to each edge.
OUTWARD = {"edge_left": (-1, 0), "edge_right": (1, 0), "edge_front": (0, -1), "edge_back": (0, 1)}
_X_EDGES, _Y_EDGES = EDGES[:2], EDGES[2:]


@dataclass(slots=True)
class Row:
    """The anchors along one axis. Where their spacings differ, `spacing` is the least."""

    count: int
    spacing: float


@dataclass(slots=True)
class Grid:
    x: Row
    y: Row

    @property
    def count(self) -> int:
        return self.x.count * self.y.count

    def row_along(self, edge: str) -> Row:
        return self.y if edge in _X_EDGES else self.x


def grid_of(stated: Description) -> Grid | None:
    """The layout as full rows and columns, or None where the positions are not that."""
    if not stated.positions:
        return Grid(
            Row(stated.columns or 1, stated.spacing_x or 0),
            Row(stated.rows or 1, stated.spacing_y or 0),
        )
    xs, ys = (sorted(set(axis)) for axis in zip(*stated.positions, strict=True))
    if len(xs) * len(ys) != len(stated.positions):
        return None
    x, y = (Row(len(at), min((b - a for a, b in pairwise(at)), default=0)) for at in (xs, ys))
    return Grid(x, y)


def centroid(points: tuple[tuple[float, float], ...]) -> tuple[float, float]:
    return sum(x for x, _ in points) / len(points), sum(y for _, y in points) / len(points)


def edges_of(stated: Description) -> dict[str, float]:
    """The edges that there are, each with its distance from the nearest anchor."""
    return {name: c for name in EDGES if (c := getattr(stated, name)) is not None}


def beside(edge: str, edges: dict[str, float]) -> list[float]:
    """The distances to the edges that meet this one in a corner, nearest first."""
    return sorted(
        edges[name] for name in (_Y_EDGES if edge in _X_EDGES else _X_EDGES) if name in edges
    )


def shear_direction(stated: Description) -> tuple[float, float]:
    """The shear's direction as a unit vector. Without shear, it points at the front edge."""
    x, y = stated.shear_x or 0, stated.shear_y or 0
    if not (x or y):
        return OUTWARD["edge_front"]
    angle = math.atan2(abs(y), abs(x))
    return math.copysign(math.cos(angle), x), math.copysign(math.sin(angle), y)


def shear_at(edge: str, direction: tuple[float, float]) -> tuple[float, float]:
    """The share of the shear that loads an edge, and its angle in degrees off square to it.

    A component that points away from the edge is dropped.
    """
    (out_x, out_y), (x, y) = OUTWARD[edge], direction
    towards, along = max(0.0, x * out_x + y * out_y), abs(x * out_y - y * out_x)
    return math.hypot(towards, along), math.degrees(math.atan2(along, towards))


def projected_share(grid: Grid, edges: dict[str, float], s_cr: float) -> float:
    """EN 1992-4's A / (n A⁰): squares of side s_cr on the anchors, cut at the edges."""
    share = 1.0
    for row, names in ((grid.x, _X_EDGES), (grid.y, _Y_EDGES)):
        ends = sum(min(edges.get(name, s_cr), s_cr / 2) for name in names)
        share *= (ends + (row.count - 1) * min(row.spacing, s_cr)) / (row.count * s_cr)
    return share


def edges_in_reach(edges: dict[str, float], h_ef: float, d: float) -> list[str]:
    """The names of the edges that are near enough for EN 1992-4 to require a check in shear."""
    return [name for name, c in edges.items() if c < max(10 * h_ef, 60 * d)]


def angle_to(edge: str, direction: tuple[float, float]) -> float:
    """The shear's angle to an edge in degrees: 0 straight at it, 90 along it, 180 away from it."""
    (out_x, out_y), (x, y) = OUTWARD[edge], direction
    return math.degrees(math.atan2(abs(x * out_y - y * out_x), x * out_x + y * out_y))


def has_opposite_edges(edges: dict[str, float]) -> bool:
    return any(first in edges and second in edges for first, second in (_X_EDGES, _Y_EDGES))
