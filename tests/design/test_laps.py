"""Anchorages and laps, against the figures of Hilti's 2020 handbook and separate arithmetic."""

from dataclasses import replace
from math import pi, sqrt

import pytest
from design.design_support import PE_510, codes, resistance, run

from siteapp.catalog.card import card_text, read_card
from siteapp.catalog.catalog import DATA, load_product
from siteapp.catalog.reader import read_product
from siteapp.design.sizing import least_embedment
from siteapp.model.allowances import Allowances
from siteapp.model.description import Description
from siteapp.workflows.plan.calculation import calculate
from siteapp.workflows.plan.comparison import compare

FILE = DATA / "products" / "wit-pe-1000.toml"
PE_1000, G5 = load_product(FILE), load_product(DATA / "products" / "epcon-g5.toml")
TYPED = {"name": "Grip 7", "maker": "Acme", "entered_by": "Ann", "bands": ["5, 40, 5, 60"]}
CARD = read_product(card_text(read_card(TYPED)))
# The handbook's bar: Ø16 at yield, with f_bd 2.3 and α_lb 1.
BAR = {
    "element": "Ø16", "embedment": 800, "use": "anchorage", "f_bd": 2.3, "alpha_lb": 1,
    "bond_conditions": "good",
}  # fmt: skip
LAP = {"use": "lap", "lap_gap": 0, "end_cover": 0}
AREA, F_YD = pi * 64, 500 / 1.15
BASIC = 4 * F_YD / 2.3


def checked(product=PE_1000, **fields):
    return run(product, **BAR | fields)


def needed(product=PE_1000, **fields):
    return checked(product, **fields)["required_embedment"]


def line(result, symbol):
    (lines,) = result["further"].values()
    return next(one for one in lines if one["symbol"] == symbol)


def test_the_handbooks_figures():
    assert round(needed()) == 756
    assert round(needed(edge_front=200)) == 529
    assert round(line(checked(), "l_b,min")["value"]) == 227
    assert round(line(checked(**LAP), "l_0,min")["value"]) == 340


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"bond_conditions": None}, BASIC / 0.7),
        ({"tension": 50}, 4 * (50_000 / AREA) / 2.3),
        ({"tension": 100, "columns": 2, "spacing_x": 200}, 4 * (50_000 / AREA) / 2.3),
        ({"tension": 5}, 160),
        ({"tension": 5, "alpha_lb": None}, 240),
        ({"edge_front": 200, "compression": True}, BASIC),
        # Half the clear spacing, 32 mm, is less than the cover.
        ({"edge_front": 200, "columns": 2, "spacing_x": 80}, 0.85 * BASIC),
        ({"edge_front": 200, "spacing_x": 80}, 0.85 * BASIC),
        ({"columns": 2, "spacing_x": 400}, BASIC),
        (LAP, 1.5 * BASIC),
        (LAP | {"lapped_share": 0.2}, BASIC),
        (LAP | {"lapped_share": "50 %"}, sqrt(2) * BASIC),
        (LAP | {"edge_front": 200, "compression": True}, 1.5 * BASIC),
        (LAP | {"lap_gap": 64, "end_cover": 30}, 1.5 * BASIC + 30),
        (LAP | {"lap_gap": 90, "end_cover": 30}, 1.5 * BASIC + 26 + 30),
        ({"use": "lap"}, 1.5 * BASIC),
        (LAP | {"tension": 5}, 240),
        (LAP | {"tension": 5, "element": "Ø10", "alpha_lb": 1.2}, 240),
    ],
)
def test_the_length_is_just_enough(fields, expected):
    assert needed(**fields) == pytest.approx(expected)
    assert checked(**fields | {"embedment": expected + 0.01})["ok"]
    short = checked(**fields | {"embedment": expected - 0.5})
    assert not short["ok"]
    assert short["required_embedment"] == pytest.approx(expected)


def test_in_compression_the_least_length_is_greater_and_no_tension_is_claimed():
    result = checked(compression=True)
    assert line(result, "l_b,min")["value"] == pytest.approx(0.6 * BASIC)
    assert (result["tension_resistance"], result["anchor_tensions"]) == (None, [0])


def test_past_yield_no_length_is_enough():
    result = checked(tension=88, embedment=1000)
    assert resistance(result, "yield") == pytest.approx(AREA * F_YD / 1000)
    assert (result["ok"], result["governing"]) == (False, "yield")
    assert result["required_embedment"] is None


def test_what_a_lap_assumes_is_shown():
    assumed = " ".join(checked(use="lap", alpha_lb=None)["assumed"])
    unstated = ("lap_gap: 0 (not stated", "end_cover: 0 (not stated")
    for words in (*unstated, "lapped_share: 1", "alpha_lb: 1.5", "yield"):
        assert words in assumed


def test_a_lap_warns_of_the_gap_and_the_end_cover_until_they_are_stated():
    def warned(**fields):
        return [note["message"] for note in checked(use="lap", **fields)["warnings"]]

    assert any("State lap_gap and end_cover" in message for message in warned())
    assert not any("must be deeper" in message for message in warned(lap_gap=0, end_cover=30))


@pytest.mark.parametrize(
    ("product", "fields", "expected"),
    [
        (PE_1000, {"f_bd": None}, ["f_bd"]),
        (CARD, {"f_bd": None}, ["f_bd"]),
        (CARD, {"element": "M16"}, ["use"]),
        (G5, {"element": "M16", "steel": "8.8", "embedment": 200}, ["use"]),
        (G5, {"element": "Ø8", "embedment": 150}, ["use"]),
        (G5, {"edge_front": 80}, ["edge_min"]),
        (PE_510, {}, ["embedment_max"]),
        (PE_1000, {"embedment": 1500}, ["embedment_max"]),
        (PE_1000, {"shear_x": 1, "shear_y": 1}, ["shear"]),
        (PE_1000, {"moment_x": 1}, ["moment"]),
        (PE_1000, {"tension": 9, "positions": [[0, 0], [200, 0]]}, ["eccentricity"]),
        (CARD, {"seismic": "C1"}, ["seismic"]),
        (CARD, {"steel": "mild"}, ["steel"]),
        (CARD, {"edge_left": 8}, ["edge_min"]),
    ],
)
def test_what_is_not_covered_is_refused_by_name(product, fields, expected):
    result = checked(product, **fields)
    assert codes(result["refusals"]) == expected
    assert (result["ok"], result["modes"]) == (False, {})


def test_it_is_installed_as_the_products_connection():
    # As an anchor, G5's Ø16 may be only 250 mm deep. Its steel has f_yk 460.
    assert checked(G5)["ok"]
    assert needed(G5) == pytest.approx(4 * 400 / 2.3)
    assert needed(G5, tension=5) == 240


def test_an_unstated_grade_is_the_worst_of_the_products():
    assert needed(PE_510) == pytest.approx(BASIC)
    loaded = checked(PE_510, tension=10, embedment=300)
    assert resistance(loaded, "yield") == pytest.approx(AREA * 460 / 1150)


def test_the_working_says_whose_figures_it_uses():
    table = '\n[[table]]\nsource = "Table C2"\nbasis = "sheet"\nf_bd = 2.7\nalpha_lb = 1.25\n'
    own = replace(read_product(FILE.read_text(encoding="utf-8") + table), method=None)
    filed, stated = checked(own, f_bd=None, alpha_lb=None), checked(own)
    assert filed["required_embedment"] == pytest.approx(4 * F_YD / 2.7)
    assert line(filed, "α_lb")["value"] == 1.25
    for symbol in ("f_bd,good", "α_lb"):
        assert line(filed, symbol)["source"].startswith("Product file")
        assert "engineer" in line(stated, symbol)["source"]
    assert "engineers_f_bd" not in codes(filed["warnings"])
    assert {"engineers_f_bd", "engineers_alpha_lb"} <= set(codes(stated["warnings"]))


def test_a_pack_card_has_the_length_but_claims_no_resistance():
    result = checked(CARD)
    assert (result["ok"], round(result["required_embedment"])) == (True, 756)
    assert (result["tension_resistance"], result["recommended_tension"]) == (None, None)
    assert {"engineers_f_bd", "card_limits"} <= set(codes(result["warnings"]))
    assert needed(CARD, steel="B550B") == pytest.approx(1.1 * BASIC)


def test_f_bd_without_such_a_use_is_pointed_out():
    assert "use" in codes(checked(use=None, embedment=300)["warnings"])


def test_the_working_changes_no_result():
    shown, bare = (checked(**LAP, tension=40, edge_left=150, working=on) for on in (True, False))
    for mode in shown["modes"].values():
        mode["working"] = []
    assert shown | {"further": {}} == bare


def test_the_least_embedment_the_advice_and_the_comparison():
    stated = Description.read(BAR | {"embedment": 300})
    assert least_embedment(stated, PE_1000) == 757
    assert least_embedment(stated, PE_510) is None
    assert calculate(stated, PE_1000).check.advice == ("Ø16 passes at an embedment of 757 mm.",)
    options = compare(stated, [PE_510, CARD, PE_1000, G5], Allowances())
    depths = {one.product: one.plan and one.plan.embedment for one in options}
    assert depths == {G5.id: 696, CARD.id: 757, PE_1000.id: 757, PE_510.id: None}
    assert "757 mm does not fit" in options[-1].refusals[0].message
