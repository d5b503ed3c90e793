"""What is read from cells, titles and footnotes, and what must not be."""

import re

import pytest
from schedule.schedule_files import checks, fields, one, places, read, text
from schedule.test_free_text import BEARING, HARMLESS, each

from siteapp.schedule.texts.claims import clauses
from siteapp.schedule.texts.triggers import Triggers
from siteapp.schedule.vocabulary import claim_rules

HEAD = ["Mark", "Product", "Size", "hef"]
BASE = {"mark": "A1", "product": "wit-uh-300", "element": "M12", "embedment": 100}


def line(mark, *more):
    return [mark, "UH 300", "M12", 100, *more]


def sound(*rows):
    return [row.fields["mark"] for row in read(text(rows)).rows]


@pytest.mark.parametrize(
    ("columns", "wanted"),
    [
        ({"Nr": 9}, {"count": 9}),
        ({"Anchor no.": 9}, {"count": 9}),
        ({"Stk. gesamt": 9}, {"count": 9}),
        ({"Qty": 9, "Block A": 4, "Block B": 5}, {"count": 9}),
        ({"Host": "C30/37 XC4 XF1"}, {"concrete": "C30/37"}),
        ({"Grade": "C28/35"}, {"concrete": "C28/35"}),
        ({"Beton": "C25/30/B2"}, {"concrete": "C25/30"}),
        ({"Concrete": "N32"}, {"concrete": "C32/40"}),
        ({"f'c (MPa)": 40}, {"concrete": "C40/50"}),
        ({"Specification": "A4-70"}, {"steel": "A4-70"}),
        ({"Steel": "Gr 8.8 HDG"}, {"steel": "8.8", "remarks": "Steel: Gr 8.8 HDG"}),
        ({"Lage": "über Kopf"}, {"direction": "overhead"}),
        ({"Condition": "uncracked"}, {"cracked": False}),
        ({"Method": "Core drilled"}, {"drilling": "diamond"}),
        ({"product": None, "Anchor type": "UH 300"}, {}),
        ({"element": None, "Description": "3 No. M12"}, {"count": 3}),
        ({"element": None, "Anchors": "3 No. M12"}, {"count": 3}),
        ({"Nr": "9 No."}, {"count": 9}),
        ({"NEd Gruppe [kN]": 7}, {"tension": 7}),
        ({"element": "M12, 100 embed.", "embedment": None}, {}),
        ({"Total tension kN": 7, "V* group (kN)": 3}, {"tension": 7, "shear_y": -3}),
        ({"S/N": 1}, {}),
        ({"Use": "Crash rail"}, {"remarks": "Use: Crash rail"}),
        ({"element": "Wall", "Size": "M12"}, {"remarks": "element: Wall"}),
        (
            {"Existing concrete": "C20/25", "New concrete": "C32/40"},
            {"concrete": "C20/25", "remarks": "New concrete: C32/40"},
        ),
        ({"N* (kN)": 7, "V* (kN)": 3}, {"tension": 7, "shear_y": -3}),
        ({"Qty per plate": 4, "Tension per plate": 7}, {"count": 4, "tension": 7}),
        ({"Slab thk": 180}, {"thickness": 180}),
        ({"element": None, "Rod size & grade": "M12 8.8"}, {"steel": "8.8"}),
        ({"Existing slab thickness": 180}, {"thickness": 180}),
        ({"Deckenstärke Bestand [cm]": 18}, {"thickness": 180}),
        ({"c1": 90, "c2": 200, "VEd": 4}, {"edge_front": 90, "edge_left": 200, "shear_y": -4}),
    ],
)
def test_columns_are_read_by_their_headers_or_their_cells(columns, wanted):
    assert fields(one(columns)) == [BASE | wanted]


def test_reading_by_the_cells_is_said():
    assert '"Host" was read as the concrete, by its cells.' in read(one({"Host": "C30/37"})).notes


@pytest.mark.parametrize(
    "columns",
    [
        *({header: 12} for header in ("Block A", "Level 2", "Haus 1", "Qty to order", "Locations")),
        {"Anchors per plate": 4, "Block A": 3},
        {"Spacing": 200, "Wall length (m)": 6.4},
        {"No.": 3, "Anchors per plate": 4},
        {"Location": "Posts (6 no.)"},
        {"Required capacity (kN)": 30},
        {"Plattendicke [mm]": 180},
        {"Floor slab (mm)": 150},
        {"Member (mm)": 150},
        {"New concrete": "C32/40"},
        {"Concrete": "C30/37 uncracked"},
        {"Concrete": "C30/37 cracked", "Cracked": "no"},
        {"product": None, "Alternative": "UH 300"},
        {"element": None, "Existing bar": "T12"},
        {"c1": 200, "c2": 90, "VEd": 4},
    ],
)
def test_nothing_is_dropped_or_guessed(columns):
    reading = read(one(columns))
    assert reading.problems and not reading.rows


def test_cells_about_something_else_give_no_field():
    columns = {"Grid": "A4", "Plate steel": "A4", "Slot": "horizontal", "Member": "Wall"}
    assert {column.field for column in read(one(columns)).columns}.isdisjoint(
        ["steel", "direction"]
    )


def test_a_line_without_the_count_that_others_have_is_pointed_out():
    assert "one anchor" in checks(text([[*HEAD, "Qty"], line("A1", 4), line("A2", "")]))


@pytest.mark.parametrize(
    "title",
    [
        "ULS design loads per plate",
        "Bemessungslasten je Ankerplatte",
        "Untergrund",
        "All dimensions in mm",
    ],
)
def test_a_title_that_says_what_is_assumed_is_harmless(title):
    assert fields(text([[title], [], [*HEAD, "Qty", "NEd"], line("A1", 4, 9)]))


def test_the_title_block_and_the_notes_hold_for_each_line():
    rows = [
        ["Drawing no.", "S-12", "", "Rev", "C1"],
        ["Resin:", "Würth WIT-UH 300 or equal approved"],
        [],
        ["Mark", "Size", "hef"],
        ["A1", "M12", 100],
        ["A2", "M12 A4-70", 100],
        ["Note: existing concrete C28/35. All rods grade 8.8 UNO"],
    ]
    general = {"drawing": "S-12", "revision": "C1", "concrete": "C28/35", "remarks": rows[-1][0]}
    assert fields(text(rows)) == [
        BASE | general | {"steel": "8.8"},
        BASE | general | {"mark": "A2", "steel": "A4-70"},
    ]
    assert "gives the product" in checks(text(rows))


@pytest.mark.parametrize(
    "title",
    ["Do not use WIT-UH 300", "WIT-UH 300 at the lift pit", "Resin: WIT-UH 300 or WIT-PE 1000"],
)
def test_a_product_that_may_not_hold_for_all_is_not_taken(title):
    assert (3, "product") in places(text([[title], [], ["Mark", "Size", "hef"], ["A1", "M12", 90]]))


def test_a_note_gives_the_concrete_unless_a_column_says_otherwise():
    note = ["Note: Concrete C16/20"]
    assert fields(text([HEAD, line("A1"), note]))[0]["concrete"] == "C16/20"
    assert sound([*HEAD, "Concrete"], line("A1", "C30/37"), note) == []
    assert sound(HEAD, line("A1"), ["Note: new concrete C40/50"]) == []


def test_a_title_settles_a_bare_diameter():
    rows = [["Steckeisen Keller"], [], ["Pos", "Mörtel", "Dm", "hef"], ["A1", "UH 300", 12, 100]]
    assert fields(text(rows))[0]["element"] == "Ø12"


def test_a_footnote_keeps_out_only_its_own_lines():
    head, first, second = [*HEAD, "Tension", "Notes"], line("A1", 5, "2)"), line("A2", 5)
    assert sound(head, first, second, ["2) Working loads"]) == ["A2"]
    assert sound(head, first, second, ["1) Working loads"]) == []
    assert sound(head, first, second, ["Note: increase embedment of A2 to 150 mm"]) == ["A1"]
    assert sound(head, first, second, ["Note: A2 on hold. Do not drill."]) == ["A1"]
    assert sound(head, first, second, ["Note: A2 on hold, loads are unfactored"]) == []
    numbered = [HEAD, line("1"), line("2"), line("3")]
    assert sound(*numbered, ["Hinweis: Pos. 1 und 3 entfallen"]) == ["2"]
    assert sound(*numbered, ["Hinweis: Pos. 1 bis 3 entfallen"]) == []
    assert sound(*numbered, ["Hinweis: Pos. 1-3 entfallen"]) == []
    assert sound(HEAD, ["Zone A - blockwork"], line("A1"), ["Zone B"], line("A2")) == ["A2"]


def test_no_rule_that_matches_is_ruled_out_by_its_triggers():
    patterns = [rule["says"] for rule in claim_rules()]
    triggers = Triggers(patterns)
    for clause in clauses("|".join(each(BEARING) + each(HARMLESS))):
        matching = [at for at, pattern in enumerate(patterns) if re.search(pattern, clause)]
        assert all(triggers(clause) >> at & 1 for at in matching), clause
