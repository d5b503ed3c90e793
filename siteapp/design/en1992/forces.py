"""The loads at [0, 0], shared out among the anchors. Forces are kN."""

import math
from dataclasses import dataclass

from siteapp.design.en1992 import sources
from siteapp.design.en1992.formulas import E_CONCRETE, E_STEEL
from siteapp.design.en1992.group import TOLERANCE, Group, Points, group_of
from siteapp.design.en1992.inputs import Inputs
from siteapp.design.en1992.plate import Bearing, on_anchors_alone, on_concrete
from siteapp.design.en1992.scope import refuse
from siteapp.design.geometry import centroid
from siteapp.design.terms import Line, as_term, greater, root, sum_of
from siteapp.design.working import Working, lines_of
from siteapp.model.notes import Note
from siteapp.model.numbers import figure

_NOTHING = 1e-9  # kN or kNm; a smaller load only upsets the divisions
_SLACK = 1e-6  # of the highest tension; an anchor with less lies on the neutral axis
_GROUTED = Note(
    "stand_off",
    "The plate is taken to bear on the concrete or on grout. If it stands on nuts, some anchors "
    "are in compression, which is not checked: ask the engineer.",
    str(sources.PLATE),
)


@dataclass(slots=True)
class Tensions:
    """The tension on each anchor, in kN.

    `group` holds the anchors in tension, or every anchor if there is no tension at all.
    """

    each: tuple[float, ...]
    total: float
    group: Group
    even: bool = True
    # From that group's centroid to the resultant of its tensions.
    e_x: float = 0.0
    e_y: float = 0.0
    compression: float = 0.0
    z: float = 0.0
    working: tuple[Line, ...] = ()


@dataclass(slots=True)
class Shears:
    """The shear on the group in kN. `each` has each anchor's, but only under torsion."""

    x: float
    y: float
    torsion: float = 0.0  # kNmm, about the centroid
    each: Points = ()
    working: tuple[Line, ...] = ()


def share_loads(given: Inputs, w: Working) -> tuple[Tensions, Shears] | None:
    """The anchors' tensions and shears, or None after refusing a layout that cannot carry them."""
    stated, anchors = given.case.stated, given.anchors
    n, v_x, v_y = _load(stated.tension), _load(stated.shear_x), _load(stated.shear_y)
    m_x, m_y, m_t = _load(stated.moment_x), _load(stated.moment_y), _load(stated.torsion)
    if not (stated.positions or m_x or m_y or m_t):
        # A grid is centred on the load, so its anchors share it evenly.
        return Tensions((n / anchors.n,) * anchors.n, n, anchors), Shears(v_x, v_y)
    x_0, y_0 = centroid(stated.positions) if stated.positions else (0.0, 0.0)
    off_centre = math.hypot(x_0, y_0)
    if off_centre < _NOTHING or (anchors.n == 1 and off_centre <= TOLERANCE):
        x_0 = y_0 = off_centre = 0.0
    elif off_centre > TOLERANCE and not (n and (v_x or v_y)):
        given.case.assumed["eccentricity"] = (
            "eccentricity: none for the resistance to a load that is not stated "
            f"(the anchors' centroid is at [{figure(x_0)}, {figure(y_0)}])"
        )

    tensions: Tensions | None
    if m_x or m_y or (n and off_centre):
        tensions = _uneven(given, w, n, m_x, m_y)
    else:
        tensions = Tensions((n / anchors.n,) * anchors.n, n, anchors)
    torsion = 1000.0 * m_t - x_0 * v_y + y_0 * v_x
    if abs(torsion) < _NOTHING:
        shears = Shears(v_x, v_y)
    elif anchors.n > 1:
        shears = _twisted(w, anchors.points, (x_0, y_0), (v_x, v_y, m_t))
    else:
        message = "One anchor cannot carry a shear that misses it. Centre it on the load at [0, 0]."
        refuse(given.case, "eccentricity", message, sources.SHARING)
        return None
    return (tensions, shears) if tensions else None


def _load(stated: float | None) -> float:
    return stated if stated and abs(stated) > _NOTHING else 0.0


def _bearing(given: Inputs, n: float, m_x: float, m_y: float) -> Bearing | None:
    case, stated, anchors = given.case, given.case.stated, given.anchors
    if not (stated.plate_x and stated.plate_y):
        if bearing := on_anchors_alone(anchors.points, n):
            case.assumed["plate_x"] = "plate_x, plate_y: too small to pry on the concrete"
            return bearing
        message = (
            "The tension acts at [0, 0], so far off the anchors that the plate tips onto the "
            "concrete. State plate_x and plate_y, or centre the positions on the load."
        )
        refuse(case, "eccentricity", message, sources.PLATE)
        return None
    # Where the plate overhangs an edge it has nothing to bear on.
    left, right, front, back = anchors.outline()
    x, y = stated.plate_x / 2, stated.plate_y / 2
    outline = (max(left, -x), min(right, x), max(front, -y), min(back, y))
    modulus = E_CONCRETE / (E_STEEL * given.material.area)
    bearing = on_concrete(anchors.points, outline, modulus, (n, -1000 * m_y, 1000 * m_x))
    if bearing is None:
        message = (
            "No balance of the plate was found for these loads. Check its size and the layout."
        )
        refuse(case, "equilibrium", message, sources.PLATE)
    elif bearing.compression and stated.lever_arm:
        case.warnings.append(_GROUTED)
    return bearing


def _uneven(given: Inputs, w: Working, n: float, m_x: float, m_y: float) -> Tensions | None:
    bearing, anchors = _bearing(given, n, m_x, m_y), given.anchors
    if bearing is None:
        return None
    # In N, so that the rounded figures in the working still give each anchor's force.
    a = w.put("N_0", 1000 * bearing.plane[0], sources.EQUILIBRIUM, "N")
    b = w.put("g_x", 1000 * bearing.plane[1], sources.EQUILIBRIUM, "N/mm")
    c = w.put("g_y", 1000 * bearing.plane[2], sources.EQUILIBRIUM, "N/mm")
    shown = []
    for number, (x, y) in enumerate(anchors.points, 1):
        force = greater(0.0, a + b * w.name("x", x) + c * w.name("y", y)) / 1000
        shown.append(w.put(f"N_{number}", force, sources.PLATE, "kN"))
    each = tuple(map(float, shown))
    slack = _SLACK * max(each)
    pulled = [point for point, force in zip(anchors.points, each, strict=True) if force > slack]
    group = anchors if len(pulled) == anchors.n else group_of(w, pulled, anchors.edges_from(pulled))
    total, (x_0, y_0) = sum(each), centroid(tuple(pulled))
    at_x = at_y = 0.0
    for (x, y), force in zip(anchors.points, each, strict=True):
        at_x, at_y = at_x + x * force / total, at_y + y * force / total
    if bearing.compression:
        shown.append(w.put("C_Ed", bearing.compression, sources.EQUILIBRIUM, "kN"))
        shown.append(w.put("x_C", bearing.centre[0], sources.EQUILIBRIUM, "mm"))
        shown.append(w.put("y_C", bearing.centre[1], sources.EQUILIBRIUM, "mm"))
    e_x, e_y, z = abs(at_x - x_0), abs(at_y - y_0), math.dist((at_x, at_y), bearing.centre)
    return Tensions(each, total, group, False, e_x, e_y, bearing.compression, z, lines_of(*shown))


def _twisted(
    w: Working, points: Points, centre: tuple[float, float], loads: tuple[float, float, float]
) -> Shears:
    source, n = sources.SHARING, w.name("n", len(points))
    v_x, v_y, m_t = w.name("V_x", loads[0]), w.name("V_y", loads[1]), w.name("T", loads[2])
    x_0, y_0 = w.name("x_0", centre[0]), w.name("y_0", centre[1])
    torsion = 1000 * m_t - x_0 * v_y + y_0 * v_x if x_0 or y_0 else 1000 * m_t
    torsion = w.put("T_0", torsion, source, "kNmm")
    arms = [(x - centre[0], y - centre[1]) for x, y in points]

    def squares() -> float:
        return sum_of([as_term(abs(arm)) ** 2 for pair in arms for arm in pair])

    polar = w.explain("Σr²", sum(x * x + y * y for x, y in arms), squares, source, "mm²")
    each, shown = [], []
    for number, (x, y) in enumerate(arms, 1):
        along_x = v_x / n - torsion * w.name("r_y", y) / polar
        along_y = v_y / n + torsion * w.name("r_x", x) / polar
        each.append((float(along_x), float(along_y)))
        shown.append(w.put(f"V_{number}", root(along_x**2 + along_y**2), source, "kN"))
    return Shears(loads[0], loads[1], float(torsion), each, lines_of(*shown))
