"""Text and figures that name no field: a problem if they could bear on the anchor."""

import pytest
from schedule.schedule_files import fields, one, places, read, text

from siteapp.model.errors import InputError

GROUP = {"Qty": 4, "columns": 2, "rows": 2, "sx": 200, "sy": 200, "Tension": 30}
HEAD = ["Mark", "Product", "Size", "hef", *GROUP]


def line(mark):
    return [mark, "UH 300", "M12", 100, *GROUP.values()]


BEARING = """\
Omitted at rev D
VOID|On hold pending RFI 12|HOLD|Not required|Superseded by A7|entfällt|TBC|By others
Do not install|Not for construction|Removed in rev 3|cancelled by client
Loads are per anchor|Load per bolt|Lasten je Anker|Tension is for each anchor|Forces given per rod
Multiply loads by 1.5|Increase loads by 20% for wind|Also takes 12 kN shear|Loads x1.35
Loads are unfactored|SLS values, working loads|Seismic C2|Subject to fatigue|Fire rated R90
2 per bracket|6 No.|Typ x2|Both sides|Typical for 6 locations|Quantities are per floor|Add 2 more
8 off|Qty is per bracket|Repeat on levels 2 to 5|4 each side|2 Stück je Konsole|Qty now 12
Embedment 150|Increase embedment to 200mm|Drill 250 deep|Embedment includes 50 mm screed
Setztiefe 15 cm|Through 75 screed|60 mm from edge|Near slab edge|Slab is only 120 thick|@ 90 c/c
Into soffit|Overhead|Überkopf|Install horizontally|Drilled upwards|Fix to underside of slab
Diamond drilled|Core drill|Kernbohrung|Holes to be cored|Flooded holes|Inclined at 30 degrees
Fixed to blockwork|In masonry|Hollowcore planks|Mauerwerk|Into timber|Lightweight concrete
Concrete C16/20 in places|Uncracked concrete|Use M16 instead|Use expansion anchors|25 mm stand-off
Nominal loads|Loads in tonnes|Half depth only|Number of anchors to suit on site|Untergrund KS
Wand aus KS-Lochstein|Vollstein|Decke aus Lehm|Wall is built of rubble
Top 75 is screed|For 100 read 150|Wird vom Keller aus versetzt|25er Porotherm
Pier found to be something else|Same again on the opposite gable"""
HARMLESS = """\
see drawing S-101|Refer to detail 5/S-201|Checked by JK|Galvanised|Paint after installation
Handrail base plate|Coordinate with M&E|Scan for rebar before drilling|Torque to 80 Nm
Proof test 5% to 15 kN|Do not load for 24 h|Clean holes thoroughly|Core wall starters|Typical
Wand aus Stahlbeton
Holding down bolts|Masonry support angle|Overhead crane rail|Loading bay 2|Shear wall|Block A
No diamond drilling|Hammer drill only|Cracked concrete assumed|4 No.|4 per plate|Embedment 100 mm
2 nuts per anchor|Grid C/4|Level 3|50 mm projection|Plate 300x300x20|Added at rev B|Supersedes rev A
All dimensions in mm|Loads are design loads (ULS)|Loads are per group|Do not scale|Issued 12.03.2026
Install to the manufacturer's instructions|siehe Plan 4711|Brick Lane depot|Grout after fixing
Loads are factored, not characteristic|Anchors to ETA-17/0127|For construction|Colour TBC
Setting out to architect's drawings|Blow out 2x, brush 2x|Fire door frame|Spacing 200 mm
Notify the engineer if rebar is hit|Each hole to be inspected|Page 1 of 2|M12 rods with washers
Read with drawings S-100 to S-105|Steel beam to concrete wall|Pump plinth, phase 2|Qty checked"""


def each(texts):
    return texts.replace("\n", "|").split("|")


def test_a_text_that_bears_on_the_anchor_is_a_problem_as_a_remark_and_as_a_footnote():
    missed = [
        words
        for words in each(BEARING)
        if places(one(GROUP | {"Notes": words})) != [(2, "Notes")]
        or read(text([HEAD, line("A1"), [f"Note: {words}" if " " in words else words]])).rows
    ]
    assert missed == []


def test_harmless_text_is_kept_and_raises_nothing():
    flagged = [
        words
        for words in each(HARMLESS)
        if [row.fields["remarks"] for row in read(one(GROUP | {"Notes": words})).rows] != [words]
        or read(text([[words], HEAD, line("A1"), ["", words]])).problems
    ]
    assert flagged == []


def test_a_remark_that_the_columns_bear_out_is_harmless():
    stated = {"Direction": "overhead", "Drilling": "diamond", "Concrete": "C30/37"}
    assert fields(one(stated | {"Notes": "Overhead, diamond cored, C30/37"}))
    assert fields(one({"Tension": 5, "Qty": 4, "Notes": "Loads are per anchor"}))
    assert places(one(stated | {"Notes": "No diamond drilling"})) == [(2, "Notes")]


def test_a_band_bears_on_the_rows_under_it_and_a_footnote_on_those_that_it_names():
    def sound(*rows):
        return [row.fields["mark"] for row in read(text([HEAD, *rows])).rows]

    assert sound(line("A1"), ["Soffit fixings"], line("A2"), ["Level 2"], line("A3")) == ["A1"]
    assert sound(line("A1"), line("A2"), ["Note: A1 is deleted"]) == ["A2"]
    assert sound(line("A1"), line("A2"), ["Rev C: A3 deleted"]) == ["A1", "A2"]
    assert sound(line("A1"), line("A4"), ["Note: loads per anchor, A4 rods"]) == []
    assert sound(line("A1*"), line("A2"), ["* overhead"]) == ["A2"]
    assert sound(line("A1"), line("A2"), ["Note: all but A1 are overhead"]) == []


def test_text_that_is_said_to_be_harmless_is_kept_as_a_remark():
    file = text([[*HEAD, "Notes"], [*line("A1"), "By the brick pier"], ["Note: soffit is painted"]])
    assert places(file) == [(2, "Notes"), (3, None)]
    (row,) = fields(file, harmless=("by the brick pier", "3"))
    assert row["remarks"] == "By the brick pier; Note: soffit is painted"


def test_too_many_notes_that_bear_on_every_row_are_refused():
    with pytest.raises(InputError, match="More than 200 titles"):
        read(text([HEAD, line("A1"), *[["Note: overhead"]] * 201]))


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        *((header, 60) for header in ("", "e", "t", "c3", "Edge 2", "Cover", "Offset", "Wibble")),
        *((header, 6) for header in ("Sets", "Total", "Qty level 2", "Lateral", "P", "Fz")),
        ("Kerb thk", 150),
        ("Offset", "60 (min)"),
        ("Revised embedment", 160),
        ("fck", 16),
        ("Layout", "2x2"),
        ("Status", "Parked"),
        ("Substrate", "Sandwich panel"),
        ("Load basis", "nominal"),
        ("Fixing position", "above"),
        ("Cored?", "yes"),
        ("Deleted", "x"),
        ("Rev", "DEL"),
        ("Unit", "cm"),
        ("Location", "Blockwork partition"),
    ],
)
def test_an_unread_column_that_could_matter_is_a_problem_until_it_is_named(header, cell):
    file, name = one({header: cell, "Qty": 2, "NEd": 5}), header or "column E"
    assert ([column for _, column in places(file)], read(file).rows) == ([name], [])
    assert fields(file, columns={name: "ignore"}) == fields(one({"Qty": 2, "NEd": 5}))


@pytest.mark.parametrize(
    "columns",
    [
        {"Unit price": 4.5, "Total": 18, "Cost [£]": 9, "Preis": "4,50 €", "Cost per anchor": 3},
        {"Location": "Roof", "Level": 2, "Floor": 3, "Grid": 4, "FFL": "+12.500", "Phase": 1},
        {"Checked by": "JK", "Date": "12.03.2026", "Sheet": 3, "Item no": 17, "Art.-Nr.": 5918},
        {"Rod length": 160, "Plate thickness": 12, "Weight [kg]": 0.4, "Torque [Nm]": 40},
        {"Status": "For construction", "Base material": "RC slab", "Deleted": "no", "Unit": "nr"},
        {"Drawing title": "Soffit and blockwork details", "Qty": 2, "Qty ordered": 10},
    ],
)
def test_ordinary_columns_bear_on_nothing(columns):
    assert fields(one(columns))


def test_a_running_number_needs_no_header():
    rows = [[number, *line(f"A{number}")] for number in (1, 2)]
    assert all(fields(text([[header, *HEAD], *rows])) for header in ("", "#", "Lp."))


def test_the_schedule_s_texts_are_kept_whatever_their_length():
    file = one({"Dwg": "S-101", "Rev": "B", "Finish": "galvanised", "Notes": "word " * 300})
    (row,) = fields(file)
    assert (row["drawing"], row["revision"], len(row["remarks"])) == ("S-101", "B", 1000)
    assert row["remarks"].startswith("Finish: galvanised; word")


def test_columns_can_be_named_where_no_header_is_known():
    file = "Repère;Résine;Tige;Ancrage [cm];Nb\nA1;UH 300;M12;11;6\n"
    names = ("mark", "product", "element", "embedment", "count")
    # The first three are told by their cells. Figures never are.
    assert [column for _, column in places(file)] == ["Ancrage [cm]", "Nb", "embedment"]
    columns = dict(zip(file.partition("\n")[0].split(";"), names, strict=True))
    assert fields(file, columns=columns) == [
        dict(zip(names, ("A1", "wit-uh-300", "M12", 110, 6), strict=True))
    ]
