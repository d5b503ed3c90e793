"""The drawing in a calculation: the plan to scale, a section, the loads and a caption.

Places are mm on the paper, with y running down.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import combinations, count, groupby, pairwise

from siteapp.model.description import BAR_USES, EDGES, LOADS, Description
from siteapp.model.fields import FIELDS
from siteapp.model.names import element_kind
from siteapp.model.numbers import figure
from siteapp.reports.pdf.flow import Cell, Row, Setter
from siteapp.reports.pdf.pages import Part
from siteapp.reports.pdf.paper import (
    BLACK,
    DARK,
    LIGHT,
    MID,
    PALE,
    WHITE,
    Box,
    Disc,
    Shape,
    Stroke,
    Text,
)
from siteapp.reports.pdf.typeface import POINT, Typeface
from siteapp.workflows.plan.calculation import Calculation
from siteapp.workflows.plan.sketch import Sketch, sketch_of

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
        """Draws text with its middle level with `at` if there is room, and gives whether it did.

        `at` is the text's left end for an `align` of 0, and its right end for 1.
        """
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
        """Draws an arrow. With two heads it is the vector of a moment."""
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
        """Draws a dimension line with its figure.

        The figure goes below a level line. Beside an upright one, `side` is -1 for left, 1 for
        right.
        """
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


# Room for dimensions on the left and below, and for the axes' names on the other two sides.
_LEFT, _RIGHT, _ABOVE, _BELOW = 22, 6, 6, 13
_MOST_IN_A_CHAIN = 5
_SHEAR_ARROW = 11

# One dimension: the coordinates at which it starts and ends, and its figure.
Span = tuple[float, float, str]


def draw_plan(
    pen: Pen, stated: Description, sketch: Sketch, diameter: float, width: float, most: float
) -> tuple[float, float]:
    """Draws the plan from the top left corner, at most `most` mm tall.

    Gives the n of its scale 1:n, and its height in mm.
    """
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
    """The dimensions along one axis, from edge to edge. Equal spacings in a row make one."""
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
    """Draws the anchors, and numbers each one whose number would cover nothing else."""
    nearest = min((math.dist(a, b) for a, b in combinations(places, 2)), default=math.inf)
    radius = max(diameter / 2, min(0.6, nearest / 3))
    size = SIZE if nearest > 6 else 5
    for x, y in places:
        pen.shapes.append(Disc(x, y, radius))
        pen.taken.append((x - radius, y - radius, x + radius, y + radius))
    for number, (x, y) in enumerate(places, 1):
        pen.label((x + 0.5 * radius + 0.2, y - radius - 0.19 * size), str(number), 0, size)


_DEEPEST, _HALF_WIDTH, _STICKS_OUT = 32, 9, 5
_SYMBOLS = dict(zip(LOADS, ("N", "V_x", "V_y", "M_x", "M_y", "T"), strict=True))
_ARM = 10


def draw_section(pen: Pen, stated: Description, diameter: float, x: float, top: float) -> float:
    """Draws a section through one anchor, with its axis at x. Gives the y below the drawing."""
    embedment, thickness = stated.embedment or 0, stated.thickness
    hole = stated.hole_depth or embedment
    # A very thick member would shrink the anchor to a dot, so it is cut off.
    whole = thickness if thickness and thickness <= 4 * hole else None
    scale = scale_for(max(whole or 1.25 * hole, hole) / _DEEPEST)
    face, bar = top + 4 + _STICKS_OUT, min(max(diameter / scale, 0.4), _HALF_WIDTH)
    left, right = x - _HALF_WIDTH, x + _HALF_WIDTH
    bottom = face + (whole or 1.25 * hole) / scale
    pen.label((x, top + 1.5), f"Section, 1:{scale:g}")
    bore = Box(x - bar / 2 - 0.3, face, bar + 0.6, hole / scale, WHITE)
    pen.shapes += [
        Box(left, face, 2 * _HALF_WIDTH, bottom - face, PALE),
        bore,
        bore._replace(ink=MID, line=0.1),
        Box(x - bar / 2, face - _STICKS_OUT, bar, _STICKS_OUT + embedment / scale, BLACK),
    ]
    pen.line((left, face), (right, face), weight=0.6)
    tip = face + embedment / scale
    pen.line((left - 3, tip), (x, tip), ink=MID)
    pen.dimension((left - 2, face), (left - 2, tip), figure(embedment))
    below = max(bottom, face + hole / scale)
    if whole:
        pen.line((left, bottom), (right, bottom), weight=0.6)
        pen.dimension((right + 2, face), (right + 2, bottom), figure(whole), side=1)
    else:
        words = f"{figure(thickness)} thick, cut off" if thickness else "thickness not stated"
        pen.label((x, below + 2.2), words, ink=DARK)
    return below + 6


def draw_loads(pen: Pen, stated: Description, x: float, top: float) -> float:
    """Draws each load as an arrow, as seen from the fixture. Gives the y below the drawing."""
    loads = {name: value for name in LOADS if (value := getattr(stated, name))}
    if not loads:
        return top
    pushed = stated.compression and stated.use in BAR_USES
    pen.label((x, top + 1.5), "Loads, in plan; N pushes" if pushed else "Loads, in plan")
    along_y = [loads.get(name, 0) for name in ("shear_y", "moment_y")]
    y = top + (_ARM + 7 if max(along_y) > 0 else 8)
    pen.shapes += [Disc(x, y, 1.3, line=0.3), Disc(x, y, 0.45)] if "tension" in loads else []
    for name, value in loads.items():
        sign, moment = math.copysign(1, value), name.startswith("moment")
        if name == "tension":
            pen.label((x + 1.4, y + 2.2), "N", 0)
        elif name == "torsion":
            _turn(pen, x, y, sign)
        else:
            u, v = (sign, 0) if name.endswith("x") else (0, -sign)
            # A moment lies beyond the shear on the same axis, so that both can be seen.
            near, far = (0.6 * _ARM + 1, _ARM + 3) if moment else (1.6, 0.6 * _ARM + 0.5)
            tip = x + far * u, y + far * v
            pen.arrow((x + near * u, y + near * v), tip, heads=1 + moment)
            beside = (tip[0] - u, y - 2.4) if u else (x + 1.5, tip[1] - v)
            pen.label(beside, _SYMBOLS[name], 0.5 if u else 0)
    y += _ARM + 3 if min(along_y) < 0 else 5
    for name, value in loads.items():
        y += 2.9
        pen.label((x - 11, y), f"{_SYMBOLS[name]} = {FIELDS[name].show(value)}", 0)
    return y + 3


def _turn(pen: Pen, x: float, y: float, sign: float) -> None:
    """Draws the curved arrow for torsion. Positive torsion turns x towards y."""
    angles = [math.radians(225 + sign * step) for step in range(-30, 31, 5)]
    points = [(x + 5.5 * math.cos(a), y - 5.5 * math.sin(a)) for a in angles]
    pen.line(*points[:-2], weight=0.3)
    pen.arrow(points[-4], points[-1], 0.3)
    pen.label((x - 4.5, y + 5), "T", 1)


_BESIDE = 46
_TALLEST, _TALLEST_CROWDED, _CROWD = 85, 150, 16


def drawing(setter: Setter, width: float, calculation: Calculation) -> Part:
    stated, pen = calculation.stated, Pen(setter.typeface)
    sketch, diameter = sketch_of(stated), _diameter(calculation)
    most = _TALLEST_CROWDED if len(sketch.anchors) > _CROWD else _TALLEST
    scale, height = draw_plan(pen, stated, sketch, diameter, width - _BESIDE, most)
    middle = width - _BESIDE / 2
    beside = draw_loads(pen, stated, middle, draw_section(pen, stated, diameter, middle, 1.5))

    words = ["Dimensions are mm. A heavy line is an edge; elsewhere the concrete goes on."]
    words += [
        f"The {edge.name.removeprefix('edge_')} edge is {figure(edge.distance)} mm away, "
        "beyond the drawing."
        for edge in sketch.edges
        if edge.at is None
    ]
    if stated.plate_x and stated.plate_y:
        words.append(f"The plate is {figure(stated.plate_x)} × {figure(stated.plate_y)}.")
    if stated.loaded:
        words.append("The loads act where the axes cross.")
    if stated.shear_x or stated.shear_y:
        words.append("The arrow there is the resultant shear.")
    if stated.moment_x or stated.moment_y:
        words.append("Double arrows are moments, by the right-hand rule.")
    title = Cell(0, width, f"DRAWING: plan at 1:{scale:g} when printed on A4 at 100 %")
    caption = setter.row(Cell(0, width, " ".join(words), ink=DARK))
    return Part(setter.heading(width, title), [Row(max(height, beside), pen.shapes), caption])


def _diameter(calculation: Calculation) -> float:
    """The element's diameter in mm, or 0 for an element that the product does not have."""
    element = calculation.stated.element or ""
    if element not in calculation.product.elements:
        return 0
    cited = calculation.product.find(
        "diameter", {"element": element, "kind": element_kind(element)}
    )
    return float(cited.value) if cited else 0
