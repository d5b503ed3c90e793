"""Call-outs, bar schedules, ditto marks and stacked headers."""

import pytest
from schedule.schedule_files import fields, one, places, read, text, workbook

HEAD = ["Mark", "Product", "Size", "hef"]
FIXING = ["A1", "UH 300", "M12", 100]


@pytest.mark.parametrize(
    ("cell", "wanted"),
    [
        ("6 No. M12 5.8", {"element": "M12", "count": 6, "steel": "5.8"}),
        ("2x M20 grade A4-70 threaded rod", {"element": "M20", "count": 2, "steel": "A4-70"}),
        ("M12-8.8", {"element": "M12", "steel": "8.8"}),
        ("M12 x 160", {"element": "M12", "remarks": "Called out as M12 x 160"}),
        ("M12x160 8.8", {"element": "M12", "steel": "8.8", "remarks": "Called out as M12x160 8.8"}),
        ("H12 @ 150 c/c", {"element": "Ø12", "spacing_x": 150}),
        ("10T12-250", {"element": "Ø12", "count": 10, "spacing_x": 250}),
        ("8 Ø 12/15 cm", {"element": "Ø12", "count": 8, "spacing_x": 150}),
        ("Ø12/15", {"element": "Ø12", "spacing_x": 150}),
        ("6 Stück Dm 14, e=12,5", {"element": "Ø14", "count": 6, "spacing_x": 125}),
        ("N16 @ 200 CTS", {"element": "Ø16", "spacing_x": 200}),
        ("B20", {"element": "Ø20"}),
    ],
)
def test_call_outs(cell, wanted):
    rest = {"mark": "A1", "product": "wit-uh-300", "embedment": 100}
    assert fields(one({"element": cell})) == [rest | wanted]


@pytest.mark.parametrize(
    "columns",
    [
        {"element": "4 No. M12", "Qty": 3},
        {"element": "M12 8.8", "Steel": "A4-70"},
        *({"element": cell} for cell in ("M12x80", "M12 or M16", "Ø12/40", "12", "T12@200 EF")),
    ],
)
def test_a_call_out_in_doubt_is_a_problem(columns):
    assert places(one(columns)) == [(2, "element")]


def test_a_bare_diameter_is_settled_by_the_header_the_product_or_the_steel():
    for columns, element in (
        ({"Bar dia": 12}, "Ø12"),
        ({"Ø": 12, "product": "PE 510"}, "Ø12"),
        ({"Size": 12, "Steel": "8.8"}, "M12"),
    ):
        assert fields(one({"element": None} | columns))[0]["element"] == element


def test_a_bar_schedule_multiplies_its_members():
    bars = {"No. of members": 4, "No. in each": 6, "Shape code": "00", "A [mm]": 900}
    assert fields(one(bars))[0]["count"] == fields(one(bars | {"Total no": 24}))[0]["count"] == 24
    for doubtful in (bars | {"Total no": 20}, {"No. of members": 4, "Qty": 6}):
        assert places(one(doubtful)) == [(2, "No. of members")]
    assert places(one({"No. of plates": 3, "Anchors per plate": 4, "NEd": 20}))


@pytest.mark.parametrize(
    "cell",
    ["UH 300 or equal approved", "UH 300 (or similar)", "WIT-UH 300 o. glw.", "UH 300 resin"],
)
def test_or_equal(cell):
    assert fields(one({"product": cell})) == fields(one({}))


def test_only_an_unknown_mortar_is_offered_a_card():
    cells = ("Acme Bond 7 or equal", "Acme throughbolt", "UH 300 or G5", "TBC")
    found = [read(one({"product": cell})).problems[0] for cell in cells]
    assert [problem.mortar for problem in found] == ["Acme Bond 7", None, None, None]
    assert 'siteapp product add --name "Acme Bond 7"' in found[0].message
    assert "mechanical" in found[1].message


@pytest.mark.parametrize("ditto", ['"', "do.", "Ditto", "〃"])
def test_a_ditto_repeats_the_row_above(ditto):
    first, second = fields(text([HEAD, FIXING, ["A2", ditto, ditto, ditto]]))
    assert second == first | {"mark": "A2"}
    assert places(text([[*HEAD, "Qty"], [*FIXING, ditto]])) == [(2, "Qty")]


@pytest.mark.parametrize("save", [text, workbook])
def test_stacked_headers(save):
    rows = [
        ["Mark", "Fixing details", "", "", "Qty", "Concrete", "", "Plate", "Design loads [kN]", ""],
        ["", "Resin", "Size", "hef", "", "Grade", "Thickness", "Thickness", "Tension", "Vx"],
        [*FIXING, 6, "C30/37", 250, 15, 12, 3],
    ]
    wanted = {"count": 6, "concrete": "C30/37", "thickness": 250, "tension": 12, "shear_x": 3}
    assert fields(save(rows)) == [fields(one({}))[0] | wanted]


def test_names_over_a_whole_header_are_not_lost():
    row = fields(text([[""] * 4 + ["Qty", "NEd"], [*HEAD, "", ""], [*FIXING, 6, 12]]))[0]
    assert (row["count"], row["tension"]) == (6, 12)


@pytest.mark.parametrize("group", ["Loads per anchor", "Per anchor", "Characteristic loads"])
def test_a_group_s_name_can_change_what_its_loads_mean(group):
    rows = [[""] * 6 + [group], [*HEAD, "rows", "sy", "Tension", "Vx"], [*FIXING, 2, 90, 0, 5]]
    reading = read(workbook(rows, lambda sheet: sheet.merge_cells("G1:H1")))
    assert reading.problems and not reading.rows


def test_a_second_edge_and_the_thickness_by_their_symbols():
    row = fields(one({"c1": 300, "Edge distance c2": 70, "h": 200}))[0]
    assert [row[name] for name in ("edge_front", "edge_left", "thickness")] == [300, 70, 200]


def test_the_headings_of_a_lap():
    row = fields(one({"Anwendung": "Stoß", "fbd [N/mm²]": "2,3", "Stoßanteil [%]": 50}))[0]
    assert [row[name] for name in ("use", "f_bd", "lapped_share")] == ["lap", 2.3, 0.5]
