import random
from dataclasses import replace

import pypdfium2
import pytest
from reports.report_samples import MM, boxes, overlaps, pages, words

from siteapp.catalog.catalog import DATA, load_product
from siteapp.design.check import check
from siteapp.design.terms import Line
from siteapp.model.description import EDGES, Description
from siteapp.model.notes import Citation, Note
from siteapp.reports.calculation.document import calculation_pdf
from siteapp.workflows.plan.calculation import Calculation, calculate

PE_510, PE_1000 = (load_product(DATA / "products" / f"wit-pe-{n}.toml") for n in (510, 1000))
PAIR = {"element": "Ø16", "embedment": 200, "columns": 2, "spacing_x": 150, "edge_front": 120}
LOADED = PAIR | {"tension": 10, "shear_y": -4, "thickness": 300, "plate_x": 260, "plate_y": 120}


def calculated(fields, product=PE_510, **changes):
    stated = Description.read(fields)
    return Calculation(stated, product, replace(check(stated, product).result(), **changes))


def text_of(calculation):
    """Of all pages, each of which must be tidy."""
    printed = calculation_pdf(calculation)
    assert printed.warnings == []
    for number, page in enumerate(pages(printed)):
        assert overlaps(page) == []
        assert all(x0 > 14 and y0 > 8 and x1 < 200 and y1 < 288 for x0, y0, x1, y1 in boxes(page))
        assert f"Page {number + 1} of {printed.pages}" in words(printed, number)
    return " ".join(words(printed, number) for number in range(printed.pages))


def test_it_holds_what_an_engineer_signs_for():
    named = {"project": "Łódź depot", "mark": "C12", "location": "Grid C/4"}
    text = text_of(calculated(LOADED | named, advice=["Ø12 would pass too."]))
    for expected in (
        *named.values(), "Würth WIT-PE 510", PE_510.document, PE_510.revision,
        "Simplified EN 1992-4", "Passes at", "Ø12 would pass too.", "Edge front 120 mm",
        "Cracked concrete yes", "Recommended load, tension", "The plate is 260 × 120",
        "V_y = -4 kN", "1 -75 0 5", "ψ⁰_sus", "√", "Checked by", "model-labelled",
    ):  # fmt: skip
        assert expected in text


@pytest.mark.parametrize(("product", "fields"), [(PE_510, LOADED), (PE_1000, PAIR)])
def test_every_step_is_printed_once_and_then_referred_to(product, fields):
    calculation = calculated(fields, product)
    text = text_of(calculation)
    lines = [line for mode in calculation.check.modes.values() for line in mode.working]
    for line in lines:
        assert all(half in text for half in line.expression.split(" = "))
    repeated = next(line for line in lines if " = " in line.expression and lines.count(line) > 1)
    assert text.count(repeated.expression.split(" = ")[0]) == 1
    assert "From above:" in text


@pytest.mark.parametrize(("spacing", "scale"), [(150, 4), (1500, 40)])
def test_the_plan_is_true_to_its_stated_scale(spacing, scale):
    printed = calculation_pdf(calculated(PAIR | {"spacing_x": spacing}))
    (number,) = [n for n in range(printed.pages) if f"plan at 1:{scale} " in words(printed, n)]
    paths = pages(printed)[number].get_objects(filter=[pypdfium2.raw.FPDF_PAGEOBJ_PATH])
    # Only the anchors are curves, which take more segments than any box or arrow.
    discs = [p for p in paths if pypdfium2.raw.FPDFPath_CountSegments(p.raw) > 10]
    first, second = (disc.get_bounds()[0] / MM for disc in discs)
    assert (second - first) * scale == pytest.approx(spacing, rel=0.002)


def test_a_tr_069_check_asks_to_be_confirmed():
    assert "must confirm this check" in text_of(calculated(PAIR, PE_1000))


def test_without_loads_there_are_only_resistances():
    text = text_of(calculated(PAIR))
    assert "No load stated. Design resistance" in text
    assert "Utilisation" not in text
    assert "Passes" not in text


def test_a_refused_check_gives_every_reason_and_no_figure():
    calculation = calculated(LOADED | {"moment_x": 2, "moment_y": -1, "torsion": 1})
    text = text_of(calculation)
    for note in calculation.check.refusals:
        assert f"{note.message} — {note.source}" in text
    assert "not verified" in text
    assert "FAILURE MODES" not in text
    assert "WORKING" not in text


def test_a_refused_check_with_figures_recommends_nothing():
    refusal = Note("embedment_min", "Go at least 375 mm deep.", "Table 9 (sheet)")
    text = text_of(calculated(LOADED, ok=False, refusals=[refusal]))
    assert "for information only" in text
    assert "Design resistance, tension" in text
    assert "Recommended" not in text
    assert "Passes" not in text


def test_lengths_displacements_and_further_working():
    line = Line("L_b", "2 · a = 2 · 157.1", 314.2, "mm", Citation("Example 1", "sheet"))
    text = text_of(
        calculated(
            LOADED,
            required_embedment=374.2,
            development_length=314.2,
            bars_needed=7,
            displacements={"δ_N,DLS": 0.24},
            further={"development length": [line]},
        )
    )
    assert "Required embedment 375 mm The least whole mm at which this check passes" in text
    assert "Development length 315 mm L_b in the working of Development length" in text
    assert "Bars needed 7 n_req of the working, rounded up" in text
    assert "Displacement δ_N,DLS 0.24 mm" in text
    assert "L_b 2 · a = 2 · 157.1 314.2 mm Example 1 (sheet)" in text


def test_a_hundred_anchors_are_all_listed():
    grid = {"columns": 10, "rows": 10, "spacing_x": 100, "spacing_y": 100, "tension": 100}
    text = text_of(calculated(PAIR | grid))
    assert "9 × 100" in text
    assert "100 450 450 1" in text


scatter = random.Random(1)


@pytest.mark.parametrize(
    "fields",
    [
        {"positions": [[scatter.uniform(-900, 900) for _ in "xy"] for _ in range(100)]},
        {"positions": [[100_000, -100_000]], "edge_left": 1},
        {"columns": 100, "spacing_x": 100_000, "tension": 100_000, "shear_x": -100_000},
        {"rows": 100, "spacing_y": 1, "plate_x": 100_000, "plate_y": 1, "thickness": 10},
        dict.fromkeys(EDGES, 1) | {"embedment": 10_000, "thickness": 100_000},
        dict.fromkeys(EDGES, 100_000) | {"element": "M39", "embedment": 10},
        {"tension": 100_000, "shear_x": 100_000, "edge_right": 50},
        {"project": "W" * 80, "mark": "W" * 40, "location": "W" * 120, "steel": "W" * 40},
    ],
)
def test_extremes_stay_on_the_page(fields):
    text_of(calculated({"element": "Ø16", "embedment": 200} | fields))


def test_a_text_longer_than_a_page_is_not_cut():
    assert text_of(calculated(PAIR, advice=["lorem " * 4000])).count("lorem") == 4000


def test_what_users_type_stays_text_and_a_missing_glyph_is_named():
    typed = r"**a** <b>b</b> {nb} (c\) [d](e)"
    assert typed in text_of(calculated(PAIR | {"location": typed}))
    (warning,) = calculation_pdf(calculated(PAIR | {"mark": "锚"})).warnings
    assert "U+951A" in warning


def test_the_least_distances_are_shown_as_verified():
    # Table B1 asks 30 + 0.06 × 200 mm of cover, and 4 × 16 mm between the bars.
    text = text_of(calculate(Description.read(PAIR | {"edge_left": 49}), PE_1000))
    assert "Edge front 120 mm 50 mm Verified cover + d / 2 = max(30 + 0.06 · 200, 32)" in text
    assert "Edge left 49 mm 50 mm TOO SMALL" in text
    assert "Spacing 150 mm 80 mm Verified" in text
    assert "Member thickness none not given Not verified" in text


def test_splitting_says_that_it_takes_no_thickness_factor_and_sums_show_their_parts():
    uh_300 = load_product(DATA / "products" / "wit-uh-300.toml")
    text = text_of(calculate(Description.read(LOADED | {"moment_y": 0.2}), uh_300))
    assert "Splitting takes no thickness factor" in text
    assert "ΣN_i N_1 + N_2 =" in text
    assert "h_ef the embedment" in text


def test_a_lap_prints_its_working_and_whose_bond_strength_it_uses():
    lap = PAIR | {"use": "lap", "f_bd": 2.3, "embedment": 700, "tension": 40}
    text = text_of(calculate(Description.read(lap), PE_1000))
    for expected in ("EN 1992-1-1", "WORKING: Lap length", "2.3 MPa The engineer's figure"):
        assert expected in text
