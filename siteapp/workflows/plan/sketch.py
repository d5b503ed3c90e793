"""A fixing seen from above, in mm, for every front to draw to scale. y runs to the back."""

from dataclasses import dataclass

from siteapp.design.geometry import OUTWARD, edges_of
from siteapp.model.description import Description

Box = tuple[float, float, float, float]  # left, front, right, back


@dataclass(frozen=True, slots=True)
class Edge:
    name: str
    distance: float
    # Its x or y. None for an edge so far away that it would shrink the anchors to a dot.
    at: float | None


@dataclass(frozen=True, slots=True)
class Sketch:
    anchors: tuple[tuple[float, float], ...]
    edges: tuple[Edge, ...]
    plate: Box | None
    # The concrete that is drawn. A side without an edge is cut off, not a face of the member.
    view: Box


def sketch_of(stated: Description) -> Sketch:
    anchors = stated.layout
    xs, ys = zip(*anchors, strict=True)
    plate = None
    if stated.plate_x and stated.plate_y:
        plate = (-stated.plate_x / 2, -stated.plate_y / 2, stated.plate_x / 2, stated.plate_y / 2)
    outer = {
        "edge_left": min(xs),
        "edge_front": min(ys),
        "edge_right": max(xs),
        "edge_back": max(ys),
    }
    span = max(max(xs) - min(xs), max(ys) - min(ys), stated.embedment or 100)
    distances, edges, view = edges_of(stated), [], []
    for side, (name, last) in enumerate(outer.items()):
        sign, distance = sum(OUTWARD[name]), distances.get(name)
        at = last + sign * distance if distance is not None and distance <= 4 * span else None
        if distance is not None:
            edges.append(Edge(name, distance, at))
        reach = max(sign * last, sign * plate[side] if plate else 0, 0) + span / 2
        view.append(sign * reach if at is None else at)
    return Sketch(anchors, tuple(edges), plate, (view[0], view[1], view[2], view[3]))
