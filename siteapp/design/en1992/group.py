"""Any set of anchors in plan, with the edges around it and the area that it draws on."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from siteapp.design.en1992 import sources
from siteapp.design.terms import greater, lesser
from siteapp.design.working import BARE, Working
from siteapp.model.description import Description

Points = Sequence[tuple[float, float]]
# Left, right, front and back: from the nearest anchor, and NO_EDGE where there is none.
Edges = tuple[float, float, float, float]

NO_EDGE = math.inf
TOLERANCE = 0.5  # mm; positions typed in whole millimetres can miss a centre or a line by this
_EDGE_SYMBOLS = ("c_left", "c_right", "c_front", "c_back")
_MOST_STRIPS = 8  # a longer sum is no help to a reader


@dataclass(slots=True)
class Axis:
    """The anchors' distinct coordinates in rising order, and the edge before and after them."""

    at: list[float]
    before: float
    after: float
    # Pairs of how many times a spacing occurs, and that spacing in mm.
    gaps: list[tuple[float, float]]
    widest: float

    def span(self, s_cr: float, c_cr: float) -> float:
        """The length that stretches of s_cr about the anchors cover between the edges."""
        if type(s_cr) is float:
            # The same sum without the working. It is the busiest formula, so it makes no calls.
            total = self.before if self.before < c_cr else c_cr
            for times, gap in self.gaps:
                total += times * (gap if gap < s_cr else s_cr)
            return total + (self.after if self.after < c_cr else c_cr)
        total = c_cr if self.before == NO_EDGE else lesser(self.before, c_cr)
        for times, gap in self.gaps:
            total = total + (lesser(gap, s_cr) if times == 1 else times * lesser(gap, s_cr))
        return total + (c_cr if self.after == NO_EDGE else lesser(self.after, c_cr))


def axis_of(w: Working, symbol: str, at: list[float], before: float, after: float) -> Axis:
    if len(at) == 1:
        return Axis(at, before, after, [], 0.0)
    gaps = [b - a for a, b in pairwise(at)] if len(at) > 2 else None
    if not gaps or max(gaps) - min(gaps) < 1e-9:
        gap = w.name(symbol, at[1] - at[0])
        return Axis(at, before, after, [(len(at) - 1.0, gap)], gap)
    return Axis(at, before, after, [(1.0, gap) for gap in gaps], w.name(symbol, max(gaps)))


class Group:
    __slots__ = ("edges", "is_grid", "n", "nearest", "points", "x", "y")

    def __init__(
        self, w: Working, points: Points, edges: Edges, xs: list[float], ys: list[float]
    ) -> None:
        """`xs` and `ys` are the points' distinct coordinates, in rising order."""
        left, right, front, back = edges if w is BARE else map(w.name, _EDGE_SYMBOLS, edges)
        self.points = points
        self.n = len(points)
        self.edges = edges
        self.nearest = w.name("c", min(edges))
        self.x = axis_of(w, "s_x", xs, left, right)
        self.y = axis_of(w, "s_y", ys, front, back)
        self.is_grid = len(xs) * len(ys) == self.n

    def edges_from(self, points: Points) -> Edges:
        """The same edges, measured from some of the anchors."""
        xs, ys = zip(*points, strict=True)
        left, right, front, back = self.edges
        return (
            left + (min(xs) - self.x.at[0]),
            right + (self.x.at[-1] - max(xs)),
            front + (min(ys) - self.y.at[0]),
            back + (self.y.at[-1] - max(ys)),
        )

    def outline(self) -> Edges:
        """The coordinates of the four edges."""
        (left, right, front, back), xs, ys = self.edges, self.x.at, self.y.at
        return xs[0] - left, xs[-1] + right, ys[0] - front, ys[-1] + back

    def spacing(self, w: Working) -> float:
        """The spacing s in mm for the group effect in bond, where wider is on the safe side."""
        x, y = self.x.widest, self.y.widest
        mean = (x + y) / 2.0 if x and y else x or y
        if self.is_grid:
            return mean
        # Staggered anchors are further apart than their coordinates on either axis.
        apart = sum(min(math.dist(a, b) for b in self.points if b != a) for a in self.points)
        return greater(mean, w.name("s_neighbour", apart / self.n))

    def union(self, w: Working, symbol: str, side: float) -> float:
        """The projected area in mm² of anchors that are not in full rows.

        It is the union of a square of this `side` on each anchor, cut at the edges.
        """
        left, right, front, back = self.outline()
        half = side / 2
        cuts = {min(max(x + step, left), right) for x in self.x.at for step in (-half, half)}
        by_y = sorted(self.points, key=lambda point: point[1])
        widths: dict[float, float] = {}
        for start, end in pairwise(sorted(cuts)):
            height, reached = 0.0, front
            for x, y in by_y:
                if abs(x - (start + end) / 2) < half:
                    top = min(y + half, back)
                    height += top - max(y - half, reached)
                    reached = top
            if height := round(height, 9):
                widths[height] = widths.get(height, 0.0) + end - start
        if len(widths) > _MOST_STRIPS:
            return w.put(symbol, sum(b * h for h, b in widths.items()), sources.PLAN, "mm²")
        first, *others = (
            w.name(f"b_{number}", b) * w.name(f"l_{number}", h)
            for number, (h, b) in enumerate(widths.items(), 1)
        )
        return w.put(symbol, sum(others, first), sources.PLAN, "mm²")

    def alone(self, w: Working, index: int) -> "Group":
        """One anchor, with an edge half way to each neighbour."""
        own = self.points[index]
        edges = list(self.edges_from([own]))
        for x, y in self.points:
            dx, dy = x - own[0], y - own[1]
            # A neighbour that is off both axes is parted along the one where it is further.
            if dx and abs(dx) > abs(dy) - 1e-9:
                edges[dx > 0] = min(edges[dx > 0], abs(dx) / 2)
            if dy and abs(dy) > abs(dx) - 1e-9:
                edges[2 + (dy > 0)] = min(edges[2 + (dy > 0)], abs(dy) / 2)
        return group_of(w, [own], (edges[0], edges[1], edges[2], edges[3]))


def group_of(w: Working, points: Points, edges: Edges) -> Group:
    return Group(w, points, edges, sorted({x for x, _ in points}), sorted({y for _, y in points}))


def stated_group(w: Working, stated: Description, edges: Edges) -> Group:
    """The anchors of `stated.layout`. A grid's coordinates need no sorting out."""
    if stated.positions:
        return group_of(w, stated.positions, edges)
    xs, ys = _centred(stated.columns, stated.spacing_x), _centred(stated.rows, stated.spacing_y)
    return Group(w, [(x, y) for y in ys for x in xs], edges, xs, ys)


def _centred(count: int | None, step: float | None) -> list[float]:
    if not (count and step):
        return [0.0]
    if count == 2:  # by far the most common row
        return [-step / 2.0, step / 2.0]
    middle = (count - 1) / 2
    return [(index - middle) * step for index in range(count)]
