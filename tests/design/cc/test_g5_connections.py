"""EPCON G5's rebar connections: the sheet's table, its two examples and its limits."""

import pytest
from design.cc.test_g5_factors import cells
from design.cc.test_g5_resistances import G5
from design.design_support import codes, resistance, run
from pytest import approx

# length:resistance. T13 at 140 mm is misprinted as 42.9.
TABLE = """
T10 100:23.1 110:25.4 120:27.7 125:28.9 130:30.0 140:32.3
T12 120:33.2 125:34.6 130:36.0 140:38.8 145:40.2 160:44.3 165:45.7
T13 130:39.0 140:42.0 145:43.5 160:48.0 165:49.5 180:54.0
T16 160:59.1 165:61.0 180:66.5 190:70.2 200:73.9 205:75.7 220:81.3
T20 200:92.4 205:94.7 220:101.6 250:115.4 255:117.8 275:127.0
T25 250:144.3 255:147.2 275:158.7 280:161.6 315:181.8 320:184.7 340:196.3
T28 280:181.0 315:203.6 320:206.9 340:219.8 360:232.7 385:248.9
T32 320:200.6 340:213.2 360:225.7 385:241.4 395:247.6 400:250.8 440:275.9 485:304.1 515:322.9
T40 400:278.8 440:306.7 485:338.1 515:359.0 570:397.4 595:414.8 650:453.1 725:505.4
"""
BARS = ["T10", "T12", "T13", "T16", "T20", "T25", "T28", "T32", "T40"]
YIELD = dict(zip(BARS, [31.4, 45.2, 53.1, 80.4, 125.7, 196.3, 246.3, 321.7, 502.7], strict=True))
LENGTH = dict(zip(BARS, [140, 165, 180, 220, 275, 340, 385, 515, 725], strict=True))
FOOTING = {"element": "T25", "concrete": "C20/25", "tension": 650}


def connection(**fields):
    return run(G5, **{"use": "connection", "concrete": "C25/30"} | fields)


def test_the_formula_stays_at_or_just_under_the_table():
    """L_b,rqd is rounded up, which costs up to 3 %, and the table's last entries pass yield."""
    for bar, length, cell in cells(TABLE):
        found = connection(element=bar, embedment=length)["tension_resistance"]
        assert found == approx(YIELD[bar] * min(1, length / LENGTH[bar]))
        assert 0.97 * cell <= found <= cell + 0.1
        assert bar != "T25" or found == approx(cell, abs=0.1)


@pytest.mark.parametrize("bar", BARS)
def test_without_a_load_the_length_is_that_for_yield(bar):
    result = connection(element=bar, embedment=800)
    assert resistance(result, "yield") == result["tension_resistance"] == YIELD[bar]
    assert result["development_length"] == LENGTH[bar]
    assert result["required_embedment"] == max(LENGTH[bar], 15 * int(bar[1:]))
    assert (result["ok"], result["bars_needed"], result["shear_resistance"]) == (True, None, None)
    assert any("design yield" in text for text in result["assumed"])


def test_example_1():
    result = connection(**FOOTING, embedment=315, thickness=600, columns=4, spacing_x=300)
    assert result["development_length"] == approx(312.7, abs=0.05)
    assert (result["required_embedment"], result["bars_needed"]) == (375, 4)
    assert result["anchor_tensions"] == [162.5] * 4
    assert result["utilisation"] == approx(312.7 / 315, abs=2e-4)
    assert (result["ok"], codes(result["refusals"])) == (False, ["embedment_min"])
    assert "375 mm" in result["refusals"][0]["message"]
    assert connection(**FOOTING, embedment=375, thickness=600, columns=4, spacing_x=300)["ok"]


def test_example_2():
    result = connection(**FOOTING, embedment=300, thickness=380, columns=5, spacing_x=225)
    # The sheet cuts off digits twice, to 173.1 × 0.9 = 155.7. Its formula gives 173.2 and 155.9.
    assert result["tension_resistance"] / 5 == approx(196.3 * 300 / 340 * 0.9)
    assert result["tension_resistance"] / 5 == approx(155.7, abs=0.2)
    assert result["bars_needed"] == 5
    assert result["further"]["Bars needed"][-1]["value"] == approx(4.17, abs=0.005)
    assert (result["ok"], codes(result["refusals"])) == (False, ["embedment_min"])


def test_the_required_embedment_just_passes():
    case = {"element": "T40", "tension": 480, "concrete": "C20/25", "gamma_c": 1.8}
    required = connection(**case, embedment=600)["required_embedment"]
    assert required == approx(725 / 0.9 * 1.2 * 480 / 502.7)
    result = connection(**case, embedment=required)
    assert (result["ok"], result["governing"], result["bars_needed"]) == (True, "bond", 1)
    assert not connection(**case, embedment=required - 1)["ok"]


def test_past_yield_no_length_is_enough():
    result = connection(**FOOTING, embedment=2000)
    assert (result["ok"], result["governing"], result["bars_needed"]) == (False, "yield", 4)
    assert result["development_length"] is result["required_embedment"] is None


@pytest.mark.parametrize(
    ("fields", "warned"), [({}, False), ({"thickness": 650}, True), ({"edge_left": 101}, True)]
)
def test_a_length_that_the_member_has_no_room_for(fields, warned):
    # 855 mm are needed, and so 81.3 mm of cover.
    result = connection(element="T40", embedment=600, tension=480, concrete="C16/20", **fields)
    assert ("no_room" in codes(result["warnings"])) == warned


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"shear_y": -1}, ["shear"]),
        ({"shear_x": 1, "embedment": 300}, ["embedment_min", "shear"]),
        ({"moment_x": 1}, ["moment"]),
        ({"element": "T8", "embedment": 100}, ["use"]),
    ],
)
def test_refusals(fields, expected):
    result = connection(**{"element": "T25", "embedment": 400} | fields)
    assert (codes(result["refusals"]), result["modes"]) == (expected, {})


def test_a_bar_too_deep_for_an_anchor_is_a_connection():
    assert set(run(G5, element="T25", embedment=421)["modes"]) == {"yield", "bond"}
    assert "cone" in run(G5, element="T25", embedment=420)["modes"]
