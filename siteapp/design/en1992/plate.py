"""A rigid plate on anchors that only pull and concrete that only pushes back.

The plate stays plane, so an anchor at (x, y) carries max(0, a + b x + c y). Where that is
negative, the concrete bears instead. Forces are in any one unit, and lengths in mm.
"""

import math
from dataclasses import dataclass

from siteapp.design.en1992.group import TOLERANCE, Edges, Points
from siteapp.design.geometry import centroid

# A plane (a, b, c), or a load: its force, and that force times its x and times its y.
Triple = tuple[float, float, float]
# The sums of 1, x, y, x², xy and y² over what bears: a symmetric 3 × 3 stiffness.
_Sums = tuple[float, float, float, float, float, float]

_BALANCED = 1e-10  # of the load
_GOOD_ENOUGH = 1e-6  # where rounding stops the search short, as on a plate tens of metres wide
_MOST_STEPS = 400


@dataclass(frozen=True, slots=True)
class Bearing:
    plane: Triple
    compression: float = 0.0
    centre: tuple[float, float] = (0.0, 0.0)


def on_anchors_alone(points: Points, force: float) -> Bearing | None:
    """How a plate that touches no concrete bears a tension at [0, 0]. None if it would tip."""
    x_0, y_0 = centroid(tuple(points))
    about = [(x - x_0, y - y_0) for x, y in points]
    turn = math.atan2(2 * sum(x * y for x, y in about), sum(x * x - y * y for x, y in about)) / 2
    b = c = 0.0
    for u, v in ((math.cos(turn), math.sin(turn)), (-math.sin(turn), math.cos(turn))):
        arms, offset = [x * u + y * v for x, y in about], -x_0 * u - y_0 * v
        if max(map(abs, arms)) > TOLERANCE:
            slope = force * offset / sum(arm * arm for arm in arms)
            b, c = b + slope * u, c + slope * v
        elif abs(offset) > TOLERANCE:
            return None
    a = force / len(points) - b * x_0 - c * y_0
    return Bearing((a, b, c)) if all(a + b * x + c * y > -1e-9 * force for x, y in points) else None


def on_concrete(points: Points, outline: Edges, modulus: float, load: Triple) -> Bearing | None:
    """How the plate bears the load on anchors and concrete, or None if no balance is found.

    `modulus` is E_c / (E_s A_s). This is Newton's method on the plate's energy. That is convex, so
    halving any step that fails to lower it leads to the one balance from any start.
    """
    left, right, front, back = outline
    corners = ((left, front), (right, front), (right, back), (left, back))
    reach = max(right - left, back - front) / 2
    size = abs(load[0]) + (abs(load[1]) + abs(load[2])) / reach
    f, f_x, f_y = load[0] / size, load[1] / size, load[2] / size
    # The first guess has every anchor pull, and a spring against tipping.
    plane = _solve(_anchors(points, (1.0, 0.0, 0.0)), (f, f_x, f_y), 0.01, reach)
    start, step, share, lowest = plane, (0.0, 0.0, 0.0), 1.0, math.inf
    best, least_left_over = Bearing(plane), _GOOD_ENOUGH
    for _ in range(_MOST_STEPS):
        a, b, c = plane
        n, x, y, xx, xy, yy = _anchors(points, plane)
        zone = _pressed(corners, plane, modulus)
        k = (n + zone[0], x + zone[1], y + zone[2], xx + zone[3], xy + zone[4], yy + zone[5])
        held, held_x, held_y = _times(k, plane)
        energy = a * (held / 2 - f) + b * (held_x / 2 - f_x) + c * (held_y / 2 - f_y)
        if energy > lowest + 1e-10 * abs(lowest):
            share /= 2
        else:
            rest = (f - held, f_x - held_x, f_y - held_y)
            left_over = abs(rest[0]) + (abs(rest[1]) + abs(rest[2])) / reach
            if left_over < least_left_over:
                best, least_left_over = _bearing(plane, zone, size), left_over
                if left_over < _BALANCED:
                    break
            # A trace of stiffness everywhere, or a plate on one line of anchors would spin freely.
            start, step, share, lowest = plane, _solve(k, rest, 1e-12, reach), 1.0, energy
        plane = (start[0] + share * step[0], start[1] + share * step[1], start[2] + share * step[2])
    return best if least_left_over < _GOOD_ENOUGH else None


def _bearing(plane: Triple, zone: _Sums, size: float) -> Bearing:
    push, push_x, push_y = _times(zone, plane)
    scaled = (plane[0] * size, plane[1] * size, plane[2] * size)
    if push > -_GOOD_ENOUGH:
        return Bearing(scaled)
    return Bearing(scaled, -push * size, (push_x / push, push_y / push))


def _anchors(points: Points, plane: Triple) -> _Sums:
    a, b, c = plane
    n = s_x = s_y = xx = xy = yy = 0.0
    for x, y in points:
        if a + b * x + c * y > 0:
            n, s_x, s_y = n + 1, s_x + x, s_y + y
            xx, xy, yy = xx + x * x, xy + x * y, yy + y * y
    return n, s_x, s_y, xx, xy, yy


def _pressed(corners: Points, plane: Triple, modulus: float) -> _Sums:
    """The part of the plate beyond the neutral axis, integrated as a fan of triangles."""
    a, b, c = plane
    zone = []
    x_0, y_0 = corners[-1]
    lift_0 = a + b * x_0 + c * y_0
    for x, y in corners:
        lift = a + b * x + c * y
        if (lift < 0) != (lift_0 < 0):
            t = lift_0 / (lift_0 - lift)
            zone.append((x_0 + t * (x - x_0), y_0 + t * (y - y_0)))
        if lift < 0:
            zone.append((x, y))
        x_0, y_0, lift_0 = x, y, lift
    n = s_x = s_y = xx = xy = yy = 0.0
    for index in range(2, len(zone)):
        (x_0, y_0), (x_1, y_1), (x_2, y_2) = zone[0], zone[index - 1], zone[index]
        area = modulus * ((x_1 - x_0) * (y_2 - y_0) - (x_2 - x_0) * (y_1 - y_0)) / 2
        x, y = x_0 + x_1 + x_2, y_0 + y_1 + y_2
        n, s_x, s_y = n + area, s_x + area * x / 3, s_y + area * y / 3
        xx += area * (x * x + x_0 * x_0 + x_1 * x_1 + x_2 * x_2) / 12
        xy += area * (x * y + x_0 * y_0 + x_1 * y_1 + x_2 * y_2) / 12
        yy += area * (y * y + y_0 * y_0 + y_1 * y_1 + y_2 * y_2) / 12
    return n, s_x, s_y, xx, xy, yy


def _times(k: _Sums, plane: Triple) -> Triple:
    (n, x, y, xx, xy, yy), (a, b, c) = k, plane
    return n * a + x * b + y * c, x * a + xx * b + xy * c, y * a + xy * b + yy * c


def _solve(k: _Sums, load: Triple, spring: float, reach: float) -> Triple:
    """The plane at which stiffness `k` balances the load, found by elimination.

    A spring is added to each of the three ways of moving, so that there is always a solution.
    """
    (n, x, y, xx, xy, yy), (f, f_x, f_y) = k, load
    spring *= n + 1
    n, turning = n + spring, spring * reach * reach
    xx, xy, yy = xx - x * x / n + turning, xy - x * y / n, yy - y * y / n + turning
    f_x, f_y = f_x - f * x / n, f_y - f * y / n
    c = (f_y - f_x * xy / xx) / max(yy - xy * xy / xx, turning)
    b = (f_x - xy * c) / xx
    return (f - x * b - y * c) / n, b, c
