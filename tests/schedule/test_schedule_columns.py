import tomllib

import pytest
from schedule.schedule_files import checks, fields, one, places, read, text

from siteapp.catalog.catalog import DATA
from siteapp.model.fields import FIELDS
from siteapp.schedule.vocabulary import read_header, translated

WORDS = tomllib.loads((DATA / "schedule.toml").read_text(encoding="utf-8"))
NEEDED = ["Mark", "Product", "Size", "hef"]
FIXING = ["A1", "UH 300", "M12", 100]


def test_each_word_of_the_vocabulary_means_one_thing():
    for kind in ("columns", "loose", "undirected", "members", "each"):
        for name, words in WORDS[kind].items():
            for word in words.split(", "):
                assert (read_header(word).field, read_header(word).kind) == (name, kind), word
    for name, field in FIELDS.items():
        assert read_header(name).field == read_header(field.label).field == name
        for value, words in WORDS["values"].get(name, {}).items():
            for word in words.split(", "):
                assert field.reader(translated(name, word)) == field.reader(value)


def test_a_german_schedule():
    file = (
        "Pos.;Mörtel;Groesse;Stahlgüte;Setztiefe in cm;Anzahl;Bohrverfahren;Richtung;"
        "gerissen (J/N);N_Ed [kN];Dauerlastanteil [%]\n"
        "1.10;Hilti HIT-RE 500;M 16;hit-v 8,8;12,5;4 Stk.;Diamant;über Kopf;nein;1.200,5;70\n"
    )
    assert fields(file) == [
        {
            "mark": "1.10", "product": "hit-re-500", "element": "M16", "steel": "HIT-V 8.8",
            "embedment": 125, "count": 4, "drilling": "diamond", "direction": "overhead",
            "cracked": False, "tension": 1200.5, "sustained": 0.7,
        }
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("header", "cell", "name", "value"),
    [
        ("Hole depth (m)", "0,25", "hole_depth", 250),
        ("hole_depth_mm", "25 cm", "hole_depth", 250),
        ("Bohrtiefe\n/ cm", "25", "hole_depth", 250),
        ("Design tension NEd [N]", "12500", "tension", 12.5),
        ("Max. tension per anchor", "5 kN", "tension", 5),
        ("Shear VEd,x", "−3", "shear_x", -3),
        ("Shear (x) [kN]", "3", "shear_x", 3),
        ("Qty", "4x", "count", 4),
        ("Drilling", "hammer.", "drilling", "hammer"),
        ("Mx [Nm]", "500", "moment_x", 0.5),
        ("Sustained %", "50", "sustained", 0.5),
        ("Sustained", "50 %", "sustained", 0.5),
        ("No. off", "6 no.", "count", 6),
        ("No.", "6", "count", 6),
        ("Tension", "–", "tension", None),
        ("Load direction", "down", "direction", None),
    ],
)
def test_headers_and_units(header, cell, name, value):
    assert fields(one({header: cell}))[0].get(name) == value


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        *((h, 5) for h in ("Load", "NEk", "Tension (SLS)", "Working load", "Zuglast char.", "N")),
        *((h, 5) for h in ("Uplift", "Moment", "F [kN]", "Min tension", "Tension (latest)")),
        ("Tension [kg]", 500),
        ("Tension [kN/m]", 5),
        ("Hole depth [in]", 120),
        ("Tension", "TBC"),
        ("Tension", "#REF!"),
        ("Tension", "10-12"),
        ("Sustained [%]", 0.7),
        ("Steel", "08. Aug"),
        ("Steel", "8/8/2026"),
        ("Richtung", "Decke"),
        ("Bohrtiefe", 90),
        ("Setztiefe", 120),
        ("Qty", 10_001),
    ],
)
def test_what_cannot_be_trusted_is_a_problem(header, cell):
    assert [column for _, column in places(one({header: cell}))] == [header]


@pytest.mark.parametrize(
    ("columns", "said"),
    [
        ({"NEd": 7, "NEk": 5}, "NEk"),
        ({"Rod length": 160}, "Rod length"),
        ({"Depth": 160}, "Depth"),
        ({"Depth": 160, "embedment": None}, "Depth"),
        ({"Proof load [kN]": 9}, "Proof load"),
        ({"Spacing": 100}, "stood alone"),
    ],
)
def test_what_may_matter_is_pointed_out(columns, said):
    assert fields(one(columns))
    assert said in checks(one(columns))


def test_columns_of_the_work_are_ignored_and_named():
    file = one({"Batch": "B7", "Temperature": "warm", "Project": "Depot", "Price": 3})
    assert fields(file) == fields(one({}))
    assert sum("no part of a schedule" in note for note in read(file).notes) == 3


def test_a_missing_column_is_one_problem_and_the_rest_are_still_found():
    file = one({"embedment": None, "concrete": "C30"})
    assert places(file) == [(1, "embedment"), (2, "concrete")]
    assert read(file).rows == []


def test_two_columns_may_give_one_field_if_they_agree():
    assert fields(one({"hef [cm]": 10})) == fields(one({}))


def test_shear_without_a_direction_acts_towards_the_only_edge():
    assert fields(one({"VEd": 8, "Edge distance": 90}))[0]["shear_y"] == -8
    assert places(one({"VEd": 8, "edge_left": 90})) == [(2, "VEd")]


def test_a_load_per_anchor_is_not_taken_for_a_group_s():
    assert places(one({"NEd per anchor": 8, "rows": 2, "sy": 90})) == [(2, "NEd per anchor")]


def test_a_grid_needs_its_spacing():
    assert places(one({"rows": 2})) == [(2, "spacing_y")]
    assert places(one({"rows": 2, "sy": "wide"})) == [(2, "sy")]


def test_a_running_number_is_not_a_count():
    rows = [[f"A{n}", *FIXING[1:]] for n in (1, 2, 3)]
    first = text([["No.", *NEEDED], *([n, *row] for n, row in enumerate(rows, 1))])
    last = text([[*NEEDED, "No."], *([*row, n] for n, row in enumerate(rows, 1))])
    assert "count" not in fields(first)[0]
    assert "running number" in checks(first)
    assert places(last) == [(1, "No.")]


def test_a_header_of_two_rows():
    top = [*NEEDED, "Design loads [N]", "", "Plate", ""]
    row = fields(text([top, [""] * 4 + ["NEd", "Vx", "x", "y"], [*FIXING, 9000, 500, 80, 90]]))[0]
    assert [row[name] for name in ("tension", "shear_x", "plate_x", "plate_y")] == [9, 0.5, 80, 90]


@pytest.mark.parametrize(
    ("title", "column"), [("Alle Maße in cm", "hef"), ("Loads are unfactored", "Tension")]
)
def test_a_title_that_changes_the_meaning_is_a_problem(title, column):
    assert places(text([[title], [*NEEDED, "Tension"], [*FIXING, 5]])) == [(1, column)]
    assert fields(text([[title], [*NEEDED[:3], "hef [mm]", "NEd"], [*FIXING, 5]]))


@pytest.mark.parametrize(
    ("name", "cell", "other", "value"),
    [
        *(("embedment", cell, "1", 1200) for cell in ("1,200", "1.200", "1 200", "1'200")),
        *(("embedment", cell, "1", 1200) for cell in ("1,200 m", "1.200 m", "1\u202f200 mm")),
        *(("count", cell, "1", 1200) for cell in ("1,200", "1.200")),
        ("embedment", "160.000", "1", 160),
        ("embedment", "1.200", "0,5", 1200),
        ("embedment", "1,200", "0,5", None),
        ("count", "1,000", "1", None),
        ("count", "1,000", "0.5", 1000),
        ("tension", "1,200", "1", None),
        ("tension", "1.200", "1", None),
        ("tension", "1,200", "0,5", 1.2),
        ("tension", "1,200", "0.5", 1200),
        ("tension", "1.200", "0,5", 1200),
        ("tension", "1.200", "0.5", 1.2),
        ("tension", "26,500", "1", 26.5),
        ("tension", "26,500", "0.5", None),
        ("tension", "12,500 N", "1", 12.5),
    ],
)
def test_thousands_or_decimals(name, cell, other, value):
    file = one({name: cell, "sustained": other, "steel": "8.8"})
    if value is None:
        assert places(file) == [(2, name)]
    else:
        assert fields(file)[0][name] == value


def test_a_file_with_both_decimal_marks_settles_nothing():
    assert places(one({"tension": "1,200", "Vx": "2.5", "Vy": "2,5"})) == [(2, "tension")]


def test_a_settled_number_is_pointed_out():
    assert '"1,200" was read as 1200 mm' in checks(one({"embedment": "1,200"}))
