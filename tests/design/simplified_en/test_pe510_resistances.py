"""WIT-PE 510's tables of resistances and distances, one value per bar."""

import pytest
from design.design_support import BARS, TYPICAL, resistance, shown, tabulated


def figures(text):
    return [float(figure) for figure in text.split()]


def across(read, **fields):
    return [read(tabulated(bar, **fields)) for bar in BARS]


def printed(text, rounding=0.05):
    return pytest.approx(figures(text), abs=rounding + 1e-9)


@pytest.mark.parametrize(
    ("mode", "cracked", "row"),
    [
        ("steel_tension", False, "19.6 31.0 44.4 60.5 79.0 123.4 177.6 192.9 242.0 315.9"),
        ("bond", False, "13.4 18.8 27.6 31.4 35.9 61.0 90.5 86.4 124.4 158.0"),
        ("bond", True, "5.7 9.4 13.8 17.0 19.4 30.5 45.2 47.1 62.2 79.0"),
        ("cone", False, "16.8 20.0 27.0 32.7 32.7 51.9 71.3 71.3 103.9 121.7"),
        ("cone", True, "11.7 14.0 18.9 22.9 22.9 36.3 49.9 49.9 72.7 85.2"),
        ("steel_shear", False, "9.2 14.5 20.7 28.2 36.9 57.6 82.9 90.0 112.9 147.4"),
    ],
)
def test_tables_1_2_8_and_19(mode, cracked, row):
    assert across(lambda r: resistance(r, mode), cracked=cracked) == printed(row)


@pytest.mark.parametrize(
    ("concrete", "cracked", "design", "recommended", "characteristic"),
    [
        (
            "C20/25", False,
            "13.4 18.8 27.0 31.4 32.7 51.9 71.3 71.3 103.9 121.7",
            "9.6 13.5 19.3 22.4 23.4 37.1 50.9 50.9 74.2 86.9",
            "27.5 39.6 56.8 66.0 68.8 109.0 149.7 149.7 218.2 255.6",
        ),
        (
            "C50/60", False,
            "14.7 20.7 30.4 34.6 39.5 67.1 99.5 95.0 136.8 173.8",
            "10.5 14.8 21.7 24.7 28.2 48.0 71.1 67.9 97.7 124.1",
            "27.5 43.5 62.2 72.6 82.9 141.0 209.0 199.6 287.4 364.9",
        ),
        (
            "C20/25", True,
            "5.7 9.4 13.8 17.0 19.4 30.5 45.2 47.1 62.2 79.0",
            "4.1 6.7 9.9 12.2 13.9 21.8 32.3 33.7 44.4 56.4",
            "12.1 19.8 29.0 35.7 40.8 64.1 95.0 99.0 130.6 165.9",
        ),
        (
            "C50/60", True,
            "6.3 10.4 15.2 18.7 21.4 33.6 49.8 51.8 68.4 86.9",
            "4.5 7.4 10.9 13.4 15.3 24.0 35.5 37.0 48.9 62.1",
            "13.3 21.8 31.9 39.3 44.9 70.5 104.5 108.9 143.7 182.5",
        ),
    ],
)  # fmt: skip
def test_summary_tables_in_tension(concrete, cracked, design, recommended, characteristic):
    def unfactored(result):
        concrete_modes = min(resistance(result, "bond"), resistance(result, "cone"))
        return min(1.4 * resistance(result, "steel_tension"), 2.1 * concrete_modes)

    results = across(lambda result: result, concrete=concrete, cracked=cracked)
    assert [r["tension_resistance"] for r in results] == printed(design)
    assert [r["tension_resistance"] / 1.4 for r in results] == printed(recommended)
    # The rounding of the design tables is multiplied by the partial factor too.
    assert [unfactored(r) for r in results] == printed(characteristic, 0.05 + 2.1 * 0.05)


@pytest.mark.parametrize("cracked", [False, True])
def test_summary_tables_in_shear(cracked):
    found = across(lambda result: result["shear_resistance"], cracked=cracked)
    assert found == printed("9.2 14.5 20.7 28.2 36.9 57.6 82.9 90.0 112.9 147.4")
    recommended = "6.5 10.3 14.8 20.2 26.3 41.1 59.2 64.3 80.7 105.3"
    assert [v / 1.4 for v in found] == printed(recommended, 0.05 + 0.05 / 1.4)
    characteristic = "13.8 21.7 31.1 42.4 55.3 86.4 124.3 135.0 169.4 221.1"
    assert [v * 1.5 for v in found] == printed(characteristic, 0.05 + 0.05 * 1.5)


@pytest.mark.parametrize(
    ("mode", "symbol", "row"),
    [
        ("bond", "s_cr,p", "219 270 328 354 375 506 607 605 678 775"),
        ("bond", "c_cr", "109 135 164 177 188 253 303 303 339 387"),
        ("cone", "s_cr,N", "240 270 330 375 375 510 630 630 810 900"),
        ("cone", "c_cr", "120 135 165 188 188 255 315 315 405 450"),
        ("splitting", "s_cr,sp", "360 420 528 600 590 816 1004 1004 1296 1440"),
        ("splitting", "c_cr,sp", "180 210 264 300 295 408 502 502 648 720"),
    ],
)
def test_tables_3_9_and_14(mode, symbol, row):
    assert across(lambda r: shown(r, mode, symbol), edge_left=100) == printed(row, 0.5)


def test_table_13():
    found = across(lambda r: shown(r, "splitting", "N⁰_Rd,sp"), edge_left=100)
    assert found == printed("13.4 18.8 27.0 31.4 32.7 51.9 71.3 71.3 103.9 121.7")


@pytest.mark.parametrize(
    ("cracked", "row"),
    [
        (False, "2.8 3.6 4.6 5.6 5.8 8.3 12.2 12.2 14.3 17.2"),
        (True, "2.0 2.5 3.2 4.0 4.1 5.9 8.6 8.6 10.2 12.2"),
    ],
)
def test_table_21(cracked, row):
    # At h_ef = 8 d and c_1 = 8 d in a thick member, only f_c1,V = 1.19 is left.
    results = [
        tabulated(d, cracked=cracked, embedment=8 * d, edge_front=8 * d, thickness=900)
        for d in BARS
    ]
    assert [resistance(result, "edge") / 1.19 for result in results] == printed(row)


@pytest.mark.parametrize(
    ("cracked", "temperature_range", "row"),
    [
        (False, "I", "6.7 6.7 6.7 5.7 5.7 5.7 5.7 5.2 5.2 5.2"),
        (False, "II", "4.5 4.5 4.5 4.0 4.0 4.0 3.6 3.6 3.6 3.6"),
        (False, "III", "2.9 2.9 2.9 2.9 2.9 2.6 2.6 2.6 2.4 2.4"),
        (True, "I", "2.9 3.3 3.3 3.1 3.1 2.9 2.9 2.9 2.6 2.6"),
        (True, "II", "1.9 2.1 2.1 2.1 1.9 1.9 1.9 1.9 1.7 1.7"),
        (True, "III", "1.2 1.2 1.2 1.2 1.2 1.2 1.2 1.2 1.2 1.2"),
    ],
)
def test_design_bond_strengths(cracked, temperature_range, row):
    forces = across(
        lambda r: resistance(r, "bond"), cracked=cracked, temperature_range=temperature_range
    )
    stresses = [1000 * n / (3.14159 * d * h) for n, d, h in zip(forces, BARS, TYPICAL, strict=True)]
    # The reduction factors are themselves rounded, to 0.005 of a stress of up to 6.7.
    assert stresses == printed(row, 0.05 if temperature_range == "I" else 0.05 + 0.005 * 6.7)


@pytest.mark.parametrize(("steel", "f_uk"), [("460A", 483), ("460B", 497)])
def test_the_other_steels(steel, f_uk):
    breaking = [area * f_uk / 1000 for area in figures("50 79 113 154 201 314 452 491 616 804")]
    tension = across(lambda r: resistance(r, "steel_tension"), steel=steel)
    shear = across(lambda r: resistance(r, "steel_shear"), steel=steel)
    assert tension == pytest.approx([force / 1.4 for force in breaking])
    assert shear == pytest.approx([force / 3 for force in breaking])
