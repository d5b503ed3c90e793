"""One rule at a time, against the ETA's tables and arithmetic that is written out here.

Unless a test says otherwise: M16 in 8.8, 125 deep, in cracked C20/25.
"""

from math import hypot, pi, sqrt

import pytest
from design.design_support import codes, resistance, shown
from design.en1992.support import M16, m16, run
from pytest import approx

BOND = 9 * pi * 16 * 125 / 1000  # Table C3
CONE = 7.7 * sqrt(20) * 125**1.5 / 1000  # Table C2
PAIR = {"columns": 2, "spacing_x": 150}
FOUR = PAIR | {"rows": 2, "spacing_y": 150}


def v0_edge(c, k=1.7):
    return k * 16 ** (0.1 * sqrt(125 / c)) * 125 ** (0.1 * (16 / c) ** 0.2) * sqrt(20 * c**3) / 1000


def test_one_anchor_without_loads():
    result = m16()
    assert {name: mode["resistance"] for name, mode in result["modes"].items()} == approx(
        {
            "steel_tension": 125 / 1.5,
            "bond": BOND / 1.5,
            "cone": CONE / 1.5,
            "steel_shear": 63 / 1.25,
            "pryout": 2 * CONE / 1.5,
        }
    )
    assert (result["tension_resistance"], result["shear_resistance"]) == approx((CONE / 1.5, 50.4))
    assert (result["ok"], result["utilisation"], result["anchor_tensions"]) == (True, 0, [0])


def test_the_defaults_are_listed():
    result = run(element="M16", steel="8.8", embedment=80, edge_front=60)
    named = {line.split(":")[0] for line in result["assumed"]}
    assert named >= {
        "thickness", "sustained", "dense_reinforcement", "splitting_reinforcement", "edge_left",
        "edge_reinforcement", "gamma_c", "lever_arm", "seismic", "cracked", "temperature_range",
    }  # fmt: skip
    assert (shown(result, "bond", "ψ_sus"), shown(result, "cone", "ψ_re,N")) == approx((0.9, 0.9))


@pytest.mark.parametrize(
    ("fields", "tau", "gamma"),
    [
        ({"temperature_range": "III", "sustained": 1}, 7.5 * 0.75, 1.5),
        ({"temperature_range": "IV", "sustained": 0.8}, 6.5 * 0.86, 1.5),
        ({"working_life": 100, "sustained": 1}, 6.5 * 0.6, 1.5),
        ({"concrete": "C50/60", "cracked": False}, 15 * 1.1, 1.5),
        ({"hole": "flooded"}, 9, 1.5 * 1.4),
        ({"drilling": "hollow", "gamma_c": 1.2}, 9, 1.2 * 1.2),
        ({"element": "IG-M10"}, 9, 1.5),
        ({"element": "Ø16", "steel": None}, 6.5, 1.5),
    ],
)
def test_bond(fields, tau, gamma):
    assert resistance(m16(**fields), "bond") == approx(tau * pi * 16 * 125 / 1000 / gamma)


def test_the_installation_factor_leaves_shear_alone():
    result = m16(hole="flooded", edge_front=100, thickness=300)
    assert resistance(result, "edge") == approx(v0_edge(100) / 1.5)
    assert resistance(m16(hole="flooded"), "pryout") == approx(2 * CONE / 1.5)


@pytest.mark.parametrize(
    ("element", "steel", "tension", "shear", "bending"),
    [
        ("M10", "5.8 HDG", 27 / 1.5, 16 / 1.25, 33 / 1.25),
        ("IG-M20", "A4-70", 124 / 2.86, 40 / 2.38, 325 / 2.38),
        ("Ø12", None, 113 * 0.54 / 1.4, 0.5 * 113 * 0.54 / 1.5, 1.2 * 170 * 0.54 / 1.5),
    ],
)
def test_steel(element, steel, tension, shear, bending):
    result = m16(element=element, steel=steel)
    assert resistance(result, "steel_tension") == approx(tension)
    assert resistance(result, "steel_shear") == approx(shear)
    bent = m16(element=element, steel=steel, lever_arm=50)
    assert resistance(bent, "steel_shear") == approx(bending / 50)


def test_the_area_of_three_anchors_in_an_l():
    result = m16(positions=[[0, 0], [100, 0], [0, 200]], edge_left=60)
    assert shown(result, "cone", "A_c,N") == approx((60 + 187.5) * 575 + 100 * 375)


def test_a_narrow_member_takes_a_shallower_cone():
    result = m16(**PAIR, edge_front=90, edge_back=60, edge_left=120)
    area = (120 + 150 + 120) * (90 + 60)
    expected = 7.7 * sqrt(20) * 80**1.5 / 1000 * area / 240**2 * (0.7 + 0.3 * 60 / 120)
    assert resistance(result, "cone") == approx(expected / 1.5)


@pytest.mark.parametrize(("thickness", "c_cr"), [(161, 300), (200, 225), (250, 125), (900, 125)])
def test_splitting(thickness, c_cr):
    share = (100 + c_cr) / (2 * c_cr) * (0.7 + 0.3 * 100 / c_cr)
    result = m16(edge_left=100, thickness=thickness)
    assert resistance(result, "splitting") == approx(CONE * share / 1.5)


@pytest.mark.parametrize(
    ("fields", "verified"),
    [
        ({"edge_left": 125}, False),
        ({"edge_left": 149, **PAIR}, True),
        ({"edge_left": 150, **PAIR}, False),
        ({"edge_left": 60, "splitting_reinforcement": True}, False),
        ({"edge_left": 60, "splitting_reinforcement": True, "cracked": False}, True),
    ],
)
def test_when_splitting_is_verified(fields, verified):
    assert ("splitting" in m16(thickness=300, **fields)["modes"]) == verified


def test_the_front_row_takes_all_shear_towards_the_edge_and_its_share_along_it():
    slab = FOUR | {"edge_front": 100, "thickness": 300}
    square = v0_edge(100) * 450 / 300 / 1.5
    edge = m16(**slab, shear_x=12, shear_y=-8)["modes"]["edge"]
    assert (edge["action"], edge["resistance"]) == approx((10, square / hypot(0.8, 0.3)))
    away = m16(**slab, shear_x=12, shear_y=8)["modes"]["edge"]
    assert (away["action"], away["resistance"]) == approx((6, 2 * square))
    assert "edge" not in m16(**slab, shear_y=8)["modes"]
    assert m16(**slab)["shear_resistance"] == approx(square)


def test_the_edge_of_a_thin_member_and_of_a_narrow_one():
    thin = m16(edge_front=200, thickness=200, cracked=False)
    assert resistance(thin, "edge") == approx(v0_edge(200, 2.4) * 2 / 3 * sqrt(1.5) / 1.5)
    narrow = m16(edge_front=500, edge_left=150, edge_right=150, thickness=180, shear_y=-5)
    expected = v0_edge(120) * 300 * 180 / (4.5 * 120**2) * (0.7 + 0.3 * 150 / 180)
    assert resistance(narrow, "edge") == approx(expected / 1.5)


def test_edge_reinforcement_counts_in_cracked_concrete_only():
    slab = {"edge_front": 100, "edge_reinforcement": True}
    assert resistance(m16(**slab), "edge") == approx(1.4 * v0_edge(100) / 1.5)
    assert resistance(m16(**slab, cracked=False), "edge") == approx(v0_edge(100, 2.4) / 1.5)


def test_a_far_edge_is_not_verified():
    assert ["edge" in m16(edge_front=c)["modes"] for c in (1249, 1250)] == [True, False]


def test_a_hole_moved_back_does_not_relieve_the_edge():
    def ratio(moved):
        points = [[-75, -75], [75, moved - 75], [-75, 75], [75, 75 - moved]]
        return m16(positions=points, edge_front=100, shear_x=10)["modes"]["edge"]["utilisation"]

    assert ratio(2) == approx(ratio(0))


def test_torsion_alone_pries_out_one_anchor():
    result = m16(**PAIR, torsion=1.5)  # 10 kN on each
    assert result["modes"]["steel_shear"]["utilisation"] == approx(10 / 50.4)
    alone = CONE * (187.5 + 75) / 375 * (0.7 + 0.3 * 75 / 187.5)
    assert result["modes"]["pryout"]["utilisation"] == approx(10 / (2 * alone / 1.5))
    assert result["shear_resistance"] == approx(m16(**PAIR)["shear_resistance"])


def test_torsion_alone_loads_an_edge():
    edge = m16(**PAIR, torsion=1.5, edge_front=100)["modes"]["edge"]
    assert (edge["action"], edge["resistance"]) == approx((10, v0_edge(100) * 1.5 / 1.5 / 1.5))


def test_a_load_off_the_centroid():
    result = m16(positions=[[-50, 0], [150, 0]], tension=20, shear_y=8)
    assert result["anchor_tensions"] == approx([15, 5])
    assert result["modes"]["steel_tension"]["utilisation"] == approx(15 / (125 / 1.5))
    assert result["modes"]["steel_shear"]["utilisation"] == approx(6 / 50.4)
    assert resistance(result, "cone") == approx(CONE * 575 / 375 / (1 + 100 / 375) / 1.5)


def test_a_plate_bears_only_where_there_is_concrete():
    bent = PAIR | {"moment_x": 2, "plate_x": 250}
    cut = m16(**bent, plate_y=400, edge_front=100)["anchor_tensions"]
    assert cut == approx(m16(**bent, plate_y=200)["anchor_tensions"])


@pytest.mark.parametrize(("restrained", "alpha"), [(None, 1), (True, 2)])
def test_a_lever_arm(restrained, alpha):
    result = m16(lever_arm=40, restrained=restrained, tension=25, shear_x=2)
    assert resistance(result, "steel_shear") == approx(alpha * 266 * (1 - 0.3) / 40 / 1.25)
    assert "steel_interaction" not in result["modes"]


def test_a_tiny_lever_arm_is_no_better_than_none():
    result = m16(lever_arm=1, tension=50, shear_x=2)
    assert resistance(result, "steel_shear") == approx(50.4 * sqrt(1 - 0.6**2))


def test_interaction():
    modes = m16(tension=20, shear_x=20)["modes"]
    assert modes["steel_interaction"]["utilisation"] == approx(0.24**2 + (20 / 50.4) ** 2)
    assert modes["concrete_interaction"]["action"] == approx(
        (30 / CONE) ** 1.5 + (15 / CONE) ** 1.5
    )


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"moment_x": 1}, ["plate_needed"]),
        ({"moment_y": 1, "plate_x": 200}, ["plate_needed"]),
        ({**PAIR, "plate_x": 160, "plate_y": 100}, ["outside_plate"]),
        ({"torsion": 0.1}, ["torsion"]),
        ({"positions": [[20, 0]], "shear_y": 1}, ["eccentricity"]),
        ({"positions": [[20, 0]], "tension": 1}, ["eccentricity"]),
        ({"positions": [[20, 0], [200, 0]], "tension": 1}, ["eccentricity"]),
        ({"lever_arm": 20, "edge_back": 1249}, ["lever_arm_edge"]),
        ({"lever_arm": 20, "seismic": "C1"}, ["lever_arm_seismic"]),
        ({"lever_arm": 20, "tension": 84, "shear_x": 1}, ["lever_arm_tension"]),
        ({"element": "M99", "torsion": 1}, ["element", "torsion"]),
    ],
)
def test_what_is_not_covered_is_refused_by_name(fields, expected):
    result = run(**M16 | fields)
    assert (codes(result["refusals"]), result["ok"]) == (expected, False)
