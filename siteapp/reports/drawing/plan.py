"""The plan of a fixing, to scale."""

import math
from collections.abc import Sequence
from itertools import combinations, groupby, pairwise

from siteapp.model.description import EDGES, Description
from siteapp.model.numbers import figure
from siteapp.reports.drawing.pen import SIZE, Pen, Point, scale_for
from siteapp.reports.paper import DARK, LIGHT, MID, PALE, WHITE, Box, Disc
from siteapp.workflows.sketch import Sketch

# Room for dimensions on the left and below, and for the axes' names on the other two sides.
_LEFT, _RIGHT, _ABOVE, _BELOW = 22, 6, 6, 13
_MOST_IN_A_CHAIN = 5
_SHEAR_ARROW = 11

# From, to and the figure of one dimension.
Span = tuple[float, float, str]


def draw_plan(
    pen: Pen, stated: Description, sketch: Sketch, diameter: float, width: float, most: float
) -> tuple[float, float]:
    """Draws from the top left corner, at most `most` tall. Gives the scale and the height."""
    boxes = [sketch.view, sketch.plate or sketch.view, (0, 0, 0, 0)]
    left, front = (min(box[side] for box in boxes) for side in (0, 1))
    right, back = (max(box[side] for box in boxes) for side in (2, 3))
    across = width - _LEFT - _RIGHT
    scale = scale_for(max((right - left) / across, (back - front) / (most - _ABOVE - _BELOW)))
    start = _LEFT + (across - (right - left) / scale) / 2

    def at(x: float, y: float) -> Point:
        return start + (x - left) / scale, _ABOVE + (back - y) / scale

    def rectangle(box: Sequence[float], ink: int, line: float = 0) -> Box:
        size = (box[2] - box[0]) / scale, (box[3] - box[1]) / scale
        return Box(*at(box[0], box[3]), *size, ink, line)

    pen.shapes.append(rectangle(sketch.view, PALE))
    if sketch.plate:
        pen.shapes += [rectangle(sketch.plate, WHITE), rectangle(sketch.plate, DARK, 0.3)]
    x0, y0, x1, y1 = sketch.view
    sides = [(x0, y0, x0, y1), (x1, y0, x1, y1), (x0, y0, x1, y0), (x0, y1, x1, y1)]
    faces = {edge.name: edge.at for edge in sketch.edges if edge.at is not None}
    for name, side in zip(EDGES, sides, strict=True):
        if name in faces:
            pen.line(at(*side[:2]), at(*side[2:]), weight=0.6)

    (west, south), (east, north), (x, y) = at(left, front), at(right, back), at(0, 0)
    pen.line((west, y), (east, y), ink=MID, dash=1.5)
    pen.line((x, south), (x, north), ink=MID, dash=1.5)
    pen.arrow((east, y), (east + 3.5, y), 0.15)
    pen.arrow((x, north), (x, north - 3.5), 0.15)
    pen.label((east + 4, y), "x", 0)
    pen.label((x + 1.2, north - 3), "y", 0)

    xs, ys = zip(*sketch.anchors, strict=True)
    for a, b, text in _chain(xs, faces.get("edge_left"), faces.get("edge_right")):
        ends = [at(end, 0)[0] for end in (a, b)]
        for end in ends:
            pen.line((end, south + 0.8), (end, south + 5), ink=LIGHT)
        pen.dimension((ends[0], south + 4), (ends[1], south + 4), text)
    for a, b, text in _chain(ys, faces.get("edge_front"), faces.get("edge_back")):
        ends = [at(0, end)[1] for end in (a, b)]
        for end in ends:
            pen.line((west - 0.8, end), (west - 5, end), ink=LIGHT)
        pen.dimension((west - 4, ends[0]), (west - 4, ends[1]), text)

    if stated.shear_x or stated.shear_y:
        angle = math.atan2(stated.shear_y or 0, stated.shear_x or 0)
        reach = min(_SHEAR_ARROW, 0.4 * min(east - west, south - north) + 2)
        pen.arrow((x, y), (x + reach * math.cos(angle), y - reach * math.sin(angle)))
    _anchors(pen, [at(*anchor) for anchor in sketch.anchors], diameter / scale)
    return scale, south + _BELOW


def _chain(coordinates: Sequence[float], before: float | None, after: float | None) -> list[Span]:
    """From edge to edge through the anchors. A run of equal spacings is one dimension."""
    stops = sorted(set(coordinates))
    spans: list[Span] = []
    for gap, same in groupby(pairwise(stops), lambda pair: figure(pair[1] - pair[0])):
        run = list(same)
        spans.append((run[0][0], run[-1][1], f"{len(run)} × {gap}" if run[1:] else gap))
    if len(spans) > _MOST_IN_A_CHAIN:
        spans = [(stops[0], stops[-1], figure(stops[-1] - stops[0]))]
    if before is not None:
        spans.insert(0, (before, stops[0], figure(stops[0] - before)))
    if after is not None:
        spans.append((stops[-1], after, figure(after - stops[-1])))
    return spans


def _anchors(pen: Pen, places: list[Point], diameter: float) -> None:
    """Each is numbered where its number covers no other anchor or number."""
    nearest = min((math.dist(a, b) for a, b in combinations(places, 2)), default=math.inf)
    radius = max(diameter / 2, min(0.6, nearest / 3))
    size = SIZE if nearest > 6 else 5
    for x, y in places:
        pen.shapes.append(Disc(x, y, radius))
        pen.taken.append((x - radius, y - radius, x + radius, y + radius))
    for number, (x, y) in enumerate(places, 1):
        pen.label((x + 0.5 * radius + 0.2, y - radius - 0.19 * size), str(number), 0, size)
