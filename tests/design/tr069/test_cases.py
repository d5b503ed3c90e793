"""Apart from one second-hand example, each figure is worked out here from the ETA's values."""

from math import pi, sqrt

import pytest
from design.design_support import codes, resistance, run, shown

from siteapp.catalog.catalog import DATA, load_product
from siteapp.catalog.reader import read_product
from siteapp.design.result import CheckResult, verdict

FILE = DATA / "products" / "wit-pe-1000.toml"
PE_1000 = load_product(FILE)
BAR = {"element": "Ø16", "embedment": 300}
ROW = BAR | {"concrete": "C30/37", "columns": 3, "spacing_x": 200, "edge_front": 68}
# ROW with hammer drilling in poor bond: c_d = 68 − 8, c_max = (200 − 16) / 2.
ROW_FACTORS = 0.7 * 6 * (30 / 25) ** 0.32 * (25 / 16) ** 0.6 * (112 / 300) ** 0.66
ROW_COVER = (60 / 16) ** 0.3 * (92 / 60) ** 0.28


def checked(**fields):
    result = run(PE_1000, **fields)
    assert result["refusals"] == []
    return result


def bond(symbol, **fields):
    return shown(checked(**fields), "bond_splitting", symbol)


def test_a_row_along_an_edge():
    result = checked(**ROW, tension=60)
    area = (450 + 400 + 450) * (68 + 450) / 900**2
    expected = {
        "yield": 3 * pi * 8**2 * 500 / 1.15 / 1000,
        "cone": 7.7 * sqrt(30) * 300**1.5 * area * (0.7 + 0.3 * 68 / 450) / 1.5 / 1000,
        "bond_splitting": 3 * ROW_FACTORS * ROW_COVER * pi * 16 * 300 / 1.5 / 1000,
    }
    assert {name: resistance(result, name) for name in result["modes"]} == pytest.approx(expected)
    assert {mode["action"] for mode in result["modes"].values()} == {60}
    assert result["utilisation"] == pytest.approx(60 / expected["cone"])
    assert result["anchor_tensions"] == [20, 20, 20]


def test_the_example_of_hiltis_handbook():
    """It is known only at second hand, with its layout and concrete inferred, so it corroborates
    and does not prove. Its cone of 133.4 kN has ψ_M = 1.05, which the app leaves out."""
    ours = "a_k = 6.0\nsp1 = 0.32\nsp2 = 0.60\nsp3 = 0.30\nsp4 = 0.28\nlb1 = 0.66"
    theirs = "a_k = 4.4\nsp1 = 0.29\nsp2 = 0.27\nsp3 = 0.68\nsp4 = 0\nlb1 = 0.60"
    text = FILE.read_text(encoding="utf-8")
    assert ours in text
    bars = {"element": "Ø12", "embedment": 168, "columns": 3, "spacing_x": 114}
    concrete = {"concrete": "C30/37", "cracked": False, "bond_conditions": "good"}
    result = run(read_product(text.replace(ours, theirs)), **bars, **concrete)
    assert round(shown(result, "bond_splitting", "τ_Rk"), 1) == 10.0
    assert resistance(result, "bond_splitting") / 3 == pytest.approx(42.1, abs=0.05)
    assert resistance(result, "cone") * 1.05 == pytest.approx(133.4, rel=0.001)


def test_diamond_holes_have_their_own_exponents():
    cover = (60 / 16) ** 0.36 * (92 / 60) ** 0.29
    tau = 5.9 * (30 / 25) ** 0.28 * (25 / 16) ** 0.53 * cover * (112 / 300) ** 0.65
    assert bond("τ_Rk", **ROW, drilling="diamond", bond_conditions="good") == pytest.approx(tau)


def test_a_thin_bar_counts_as_12_mm_in_the_size_factor():
    tau = 0.7 * 6 * 0.8**0.32 * (25 / 12) ** 0.6 * (46 / 8) ** 0.3 * (56 / 150) ** 0.66
    assert bond("τ_Rk", element="Ø8", embedment=150, edge_left=50) == pytest.approx(tau)


@pytest.mark.parametrize(
    ("links", "added"),
    [
        ({"k_m": 12, "k_tr": 0.02}, 0.24),
        ({"k_m": 6, "k_tr": 0.3}, 0.3),
        ({"k_m": 12}, 0),
        ({"k_tr": 0.05}, 0),
    ],
)
def test_links(links, added):
    assert bond("τ_Rk", **ROW | links) == pytest.approx(ROW_FACTORS * (ROW_COVER + added))


@pytest.mark.parametrize(
    ("layout", "c_d", "c_max"),
    [
        ({"columns": 2, "spacing_x": 116}, 50, 50),
        ({"columns": 2, "spacing_x": 900, "edge_front": 68}, 60, 210),
        ({"columns": 2, "spacing_x": 900, "edge_front": 68, "edge_right": 108}, 60, 100),
        ({"rows": 2, "spacing_y": 316, "edge_left": 68}, 60, 150),
        ({"columns": 2, "spacing_x": 316, "rows": 2, "spacing_y": 116}, 50, 150),
        ({"columns": 2, "spacing_x": 116, "rows": 2, "spacing_y": 316}, 50, 50),
        ({"positions": [[-300, 0], [-58, 0], [58, 0], [300, 0]]}, 50, 50),
        ({"edge_front": 68}, 60, 60),
        ({"edge_left": 68}, 60, 60),
    ],
)
def test_covers(layout, c_d, c_max):
    assert (bond("c_d", **BAR | layout), bond("c_max", **BAR | layout)) == (c_d, c_max)


@pytest.mark.parametrize(
    ("fields", "tau", "gamma"),
    [
        ({}, 16 * 0.8 * 0.87, 1.5),
        ({"cracked": False, "sustained": 0}, 16, 1.5),
        ({"sustained": 0.9, "gamma_c": 1.2}, 16 * 0.9 * 0.87, 1.2),
        ({"concrete": "C50/60", "working_life": 100}, 16 * 2.5**0.1 * 0.8 * 0.87, 1.5),
        ({"temperature_range": "II", "drilling": "air", "hole": "wet"}, 12 * 0.68 * 0.87, 1.5),
        ({"hole": "flooded"}, 16 * 0.8 * 0.87, 1.8),
        ({"drilling": "hollow"}, 13 * 0.8 * 0.87, 1.5),
        ({"drilling": "hollow", "hole": "flooded", "element": "Ø10", "embedment": 200},
         13 * 0.8 * 0.84, 1.8),
        ({"drilling": "diamond", "concrete": "C40/50"}, 12 * 2**0.2 * 0.77 * 0.91, 1.5),
        ({"drilling": "diamond", "hole": "flooded"}, 12 * 0.77 * 0.91, 2.1),
        ({"drilling": "diamond", "working_life": 100, "temperature_range": "II"},
         9.5 * 0.7 * 0.91, 1.5),
        ({"embedment": 640}, 16 * 0.8 * 0.87 * 0.5**0.66, 1.5),
        ({"element": "Ø40", "embedment": 400}, 15 * 0.8 * 0.95, 1.8),
    ],
)  # fmt: skip
def test_a_lone_bar_far_from_edges_has_the_pull_out_limit(fields, tau, gamma):
    fields = BAR | fields
    result, surface = checked(**fields), pi * int(fields["element"][1:]) * fields["embedment"]
    assert resistance(result, "bond_splitting") == pytest.approx(tau * surface / gamma / 1000)
    assert any(line.startswith("cover: too large to split") for line in result["assumed"])
    assert result["tension_resistance"] == checked(**fields, edge_left=99_999)["tension_resistance"]


@pytest.mark.parametrize(
    ("fields", "newtons"),
    [
        ({"cracked": False}, 11 * sqrt(20) * 300**1.5 / 1.5),
        ({"hole": "flooded", "gamma_c": 1.4}, 7.7 * sqrt(20) * 300**1.5 / (1.4 * 1.2)),
        ({"positions": [[-1050, 0], [-50, 0], [50, 0], [1050, 0]]},
         7.7 * sqrt(20) * 300**1.5 * (900 + 1000 + 900) / 900 / 1.5),
        # Three near edges: the depth is 180 / 1.5.
        ({"edge_left": 90, "edge_right": 180, "edge_front": 150},
         7.7 * sqrt(20) * 120**1.5 * 270 * 330 / 360**2 * (0.7 + 0.3 * 90 / 180) / 1.5),
        # And with a wide spacing, 600 / 3.
        ({"edge_left": 90, "edge_right": 180, "edge_front": 150, "rows": 2, "spacing_y": 600},
         7.7 * sqrt(20) * 200**1.5 * 270 * 1050 / 600**2 * (0.7 + 0.3 * 90 / 300) / 1.5),
    ],
)  # fmt: skip
def test_the_cone(fields, newtons):
    assert resistance(checked(**BAR | fields), "cone") == pytest.approx(newtons / 1000)


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"shear_x": -1}, ["shear"]),
        ({"shear_y": 1, "lever_arm": 20}, ["shear", "lever_arm"]),
        ({"moment_x": 1, "torsion": 1}, ["moment", "torsion"]),
        ({"positions": [[0, 0], [200, 0]]}, ["eccentricity"]),
        ({"positions": [[-100, -50], [100, -50], [0, 100]]}, ["layout"]),
        ({"element": "Ø22"}, ["element"]),
        ({"element": "Ø34", "embedment": 400}, ["element"]),
        ({"element": "M12"}, ["element"]),
        ({"element": "Ø36", "embedment": 400, "drilling": "hollow"}, ["drilling"]),
        ({"element": "Ø40", "embedment": 400, "hole": "flooded"}, ["hole"]),
        ({"embedment": 159}, ["embedment_min"]),
        ({"element": "Ø8", "embedment": 99}, ["embedment_min"]),
        ({"embedment": 1401}, ["embedment_max"]),
        ({"embedment": 1001, "drilling": "hollow"}, ["embedment_max"]),
        ({"edge_back": 30 + 18 + 8 - 0.1}, ["edge_min"]),
        ({"columns": 2, "spacing_x": 79.9}, ["spacing_min"]),
        ({"seismic": "C1"}, ["seismic"]),
        ({"temperature_range": "III"}, ["temperature_range"]),
    ],
)
def test_what_is_not_covered_is_refused_by_name(fields, expected):
    result = run(PE_1000, **BAR | fields)
    assert (codes(result["refusals"]), result["ok"], result["modes"]) == (expected, False, {})


def test_shear_is_sent_to_the_right_standard():
    assert "EN 1992-1-1" in verdict(CheckResult.from_json(run(PE_1000, **BAR, shear_x=1)))


def test_the_least_length_holds_whatever_the_products_file_says():
    lax = read_product(FILE.read_text(encoding="utf-8").replace("140, 160, 200,", "140, 80, 200,"))
    assert codes(run(lax, **BAR | {"embedment": 150})["refusals"]) == ["embedment_min"]


def test_without_loads_it_gives_resistances_and_says_what_it_took():
    result = checked(**BAR, edge_back=56, columns=2, spacing_x=80, shear_x=0)
    assert (result["ok"], result["utilisation"], result["shear_resistance"]) == (True, 0, None)
    assert result["tension_resistance"] > 0
    assert codes(result["warnings"]) == ["confirm_tr069", "transverse_stress"]
    taken = {line.split(":")[0] for line in result["assumed"]}
    assert {"bond_conditions", "k_m", "sustained", "gamma_c", "cracked", "edge_left"} <= taken
