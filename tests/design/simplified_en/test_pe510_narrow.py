"""Ø16, 200 deep, in the middle of a 200 mm wall, against EN 1992-4's projected areas."""

import math

import pytest
from design.design_support import codes, resistance, run
from pytest import approx

WALL = {
    "element": "Ø16", "embedment": 200, "cracked": False, "sustained": 0,
    "edge_left": 100, "edge_right": 100,
}  # fmt: skip


def on_true_area(lone, s_cr):
    return lone * 200 / s_cr * (0.7 + 0.6 * 100 / s_cr)


BOND = on_true_area(35.904 * 1.6, 7.3 * 16 * math.sqrt(12))
CONE = on_true_area(32.7 * 1.6**1.5, 600)
SPLITTING = on_true_area(32.7 * 1.6**1.5, 960)


def test_the_makers_figures_stay_and_the_warning_gives_the_reduced_ones():
    result = run(**WALL)
    assert resistance(result, "cone") == approx(CONE * 4 / 3)
    (warning,) = result["warnings"]
    assert (result["ok"], warning["code"]) == (True, "narrow_member")
    assert [math.floor(10 * force) for force in (SPLITTING, 2 * CONE)] == [105, 352]
    assert "10.5 kN in tension and 35.2 kN in pry-out" in warning["message"]
    lines = {line["symbol"]: line["value"] for line in result["further"]["Narrow member"]}
    reduced = [lines[f"N′_Rd,{mode},g"] for mode in ("p", "c", "sp")]
    assert reduced == approx([BOND, CONE, SPLITTING], rel=1e-4)


@pytest.mark.parametrize(
    ("loads", "ok"),
    [
        ({"tension": SPLITTING}, True),
        ({"tension": SPLITTING * 1.01}, False),
        ({"tension": SPLITTING * 0.95, "shear_y": 1}, True),
        ({"tension": SPLITTING * 0.95, "shear_y": 5}, False),
    ],
)
def test_a_load_that_only_the_makers_figures_carry_is_refused(loads, ok):
    result = run(**WALL | loads)
    assert result["utilisation"] < 1
    assert (result["ok"], codes(result["refusals"])) == (ok, [] if ok else ["narrow_member"])


def test_an_overload_that_the_narrowness_does_not_touch_is_not_refused():
    result = run(**WALL, shear_x=20)
    assert (result["ok"], result["governing"], result["refusals"]) == (False, "edge", [])


def test_an_excess_of_up_to_five_per_cent_is_let_be():
    # For splitting, (1 + x)² / 4x with x = c / 480 is 1.05 at c = 308.
    for c, expected in ((310, []), (306, ["narrow_member"])):
        assert codes(run(**WALL | {"edge_left": c, "edge_right": c})["warnings"]) == expected
