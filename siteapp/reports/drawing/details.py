"""What stands beside the plan: a section through one anchor, and the directions of the loads."""

import math

from siteapp.model.description import LOADS, Description
from siteapp.model.fields import FIELDS
from siteapp.model.numbers import figure
from siteapp.reports.drawing.pen import Pen, scale_for
from siteapp.reports.paper import BLACK, DARK, MID, PALE, WHITE, Box, Disc

_DEEPEST, _HALF_WIDTH, _STICKS_OUT = 32, 9, 5
_SYMBOLS = dict(zip(LOADS, ("N", "V_x", "V_y", "M_x", "M_y", "T"), strict=True))
_ARM = 10


def draw_section(pen: Pen, stated: Description, diameter: float, x: float, top: float) -> float:
    """With the anchor's axis at x. Gives the y below it."""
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
    """Each arrow points the way its load acts, seen from the fixture. Gives the y below them."""
    loads = {name: value for name in LOADS if (value := getattr(stated, name))}
    if not loads:
        return top
    pen.label((x, top + 1.5), "Loads, in plan")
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
    """Positive torsion turns x towards y."""
    angles = [math.radians(225 + sign * step) for step in range(-30, 31, 5)]
    points = [(x + 5.5 * math.cos(a), y - 5.5 * math.sin(a)) for a in angles]
    pen.line(*points[:-2], weight=0.3)
    pen.arrow(points[-4], points[-1], 0.3)
    pen.label((x - 4.5, y + 5), "T", 1)
