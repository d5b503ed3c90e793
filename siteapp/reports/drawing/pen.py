"""A draughtsman's marks. Places are mm on the paper, with y running down."""

import math
from dataclasses import dataclass, field
from itertools import count

from siteapp.reports.paper import BLACK, DARK, Shape, Stroke, Text
from siteapp.reports.typeface import POINT, Typeface

Point = tuple[float, float]
SIZE = 6.5
_SCALES = (1, 2, 2.5, 4, 5, 7.5)


def scale_for(needed: float) -> float:
    """The n of the largest usual scale 1:n that is no larger than 1:needed."""
    return next(n * 10.0**e for e in count() for n in _SCALES if n * 10**e >= needed)


@dataclass(slots=True)
class Pen:
    typeface: Typeface
    shapes: list[Shape] = field(default_factory=list)
    # Left, top, right and bottom of what no label may cover.
    taken: list[tuple[float, float, float, float]] = field(default_factory=list)

    def line(self, *points: Point, weight: float = 0.15, ink: int = BLACK, dash: float = 0) -> None:
        self.shapes.append(Stroke(0, 0, points, weight, ink, dash))

    def label(
        self, at: Point, text: str, align: float = 0.5, size: float = SIZE, ink: int = BLACK
    ) -> bool:
        """Text whose middle is level with `at`, if there is room. `align` 0 is left, 1 right."""
        width, half = self.typeface.width(text, size), 0.5 * size * POINT
        left, y = at[0] - align * width, at[1]
        if any(
            left < x1 and x0 < left + width and y - half < y1 and y0 < y + half
            for x0, y0, x1, y1 in self.taken
        ):
            return False
        self.taken.append((left - 0.3, y - half, left + width + 0.3, y + half))
        self.shapes.append(Text(left, y + 0.7 * half, text, size, ink=ink))
        return True

    def arrow(self, tail: Point, tip: Point, weight: float = 0.4, heads: int = 1) -> None:
        """Two heads make it a moment's vector."""
        length = math.dist(tail, tip)
        u, v = (tip[0] - tail[0]) / length, (tip[1] - tail[1]) / length
        long = 1.3 + 2 * weight
        self.line(tail, (tip[0] - u * long / 2, tip[1] - v * long / 2), weight=weight)
        for head in range(heads):
            barbs = [
                (-u * long - side * v * long, -v * long + side * u * long) for side in (-0.35, 0.35)
            ]
            x, y = tip[0] - head * u * long * 0.8, tip[1] - head * v * long * 0.8
            self.shapes.append(Stroke(x, y, [(0, 0), *barbs], line=0))

    def dimension(self, start: Point, end: Point, text: str, side: int = -1) -> None:
        """Level with its figure below, or upright with it to the left (-1) or the right (1)."""
        self.line(start, end, ink=DARK)
        for x, y in (start, end):
            self.line((x - 0.7, y + 0.7), (x + 0.7, y - 0.7), weight=0.25)
        x, y = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
        # A short dimension's figure steps aside for its neighbour's.
        for step in range(3):
            if start[1] == end[1]:
                placed = self.label((x, y + 2.2 + 2.5 * step), text)
            else:
                placed = self.label((x + 1.2 * side, y + (0, -2.5, 2.5)[step]), text, side < 0)
            if placed:
                return
