"""Figures from vendors' design software, for other mortars, matched to 0.1 %.

As transcribed in simonhansen8/Befaestning-i-beton and Constratum/engineering-standards.
"""

import pytest
from design.design_support import resistance, shown
from design.en1992.support import PLAIN, m16, other_mortar, run

from siteapp.design.en1992 import formulas


def close(expected):
    return pytest.approx(expected, rel=1e-3)


def concrete_modes(result):
    return [resistance(result, mode) for mode in ("bond", "cone", "pryout")]


def test_eight_anchors_under_all_six_loads():
    result = run(
        other_mortar(9.5 * (30 / 20) ** 0.1, 18), **PLAIN, element="M20", steel="8.8",
        embedment=205, concrete="C30/37", gamma_c=1.45, columns=4, rows=2, spacing_x=170,
        spacing_y=210, plate_x=600, plate_y=300, tension=169, shear_x=81, shear_y=-1,
        moment_x=3.38, moment_y=8.1, torsion=-1.62,
    )  # fmt: skip
    tensions = [24.248, 19.484, 14.719, 9.954, 32.296, 27.531, 22.766, 18.002]
    assert result["anchor_tensions"] == close(tensions)
    assert concrete_modes(result) == close([175.178, 170.175, 393.088])
    assert result["modes"]["steel_tension"]["utilisation"] == close(32.296 / (196 / 1.5))


def test_two_anchors_on_a_plate_that_bears():
    result = run(
        other_mortar(9.5 * (25 / 20) ** 0.1, 18), **PLAIN, element="M30", steel="8.8",
        embedment=200, concrete="C25/30", gamma_c=1.45, columns=2, spacing_x=150, plate_x=250,
        plate_y=220, shear_y=-50.2, moment_x=5.5,
    )  # fmt: skip
    assert result["anchor_tensions"] == close([30.271, 30.271])
    lines = {line["symbol"]: line["value"] for line in result["further"]["Tension on each anchor"]}
    assert lines["C_Ed"] == close(60.541)
    assert concrete_modes(result) == close([157.855, 159.321, 187.749])


def test_two_anchors_between_three_edges():
    result = run(
        other_mortar(8.5, 18), **PLAIN, element="M12", steel="8.8", embedment=100, thickness=250,
        columns=2, spacing_x=100, edge_front=160, edge_left=160, edge_right=164, shear_y=-10,
    )  # fmt: skip
    assert concrete_modes(result) == close([28.994, 30.609, 57.988])
    assert shown(result, "edge", "V⁰_Rk,c") == close(24.637)
    assert resistance(result, "edge") == close(13.058)


def test_the_formulas_take_plain_numbers():
    alpha, beta = formulas.edge_exponents(d=12, l_f=100, c_1=160)
    assert formulas.v0_edge(1.7, 12, alpha, 100, beta, f_ck=20, c_1=160) == close(24.637)
    assert formulas.n0_cone(7.7, f_ck=20, h_ef=100) * (400 / 300) / 1.5 == close(30.609)


@pytest.mark.parametrize(("cleaning", "percent", "ok"), [("CAC", 88, True), ("MAC", 105, False)])
def test_the_hand_pump_overloads_what_compressed_air_carries(cleaning, percent, ok):
    result = m16(concrete="C25/30", cracked=False, tension=45, cleaning=cleaning)
    assert (round(100 * result["utilisation"]), result["ok"]) == (percent, ok)
    assert result["governing"] == "cone"
