import re
from datetime import date

import pytest
from openpyxl.comments import Comment
from openpyxl.styles import Font
from schedule.schedule_files import (
    FIELDS,
    TABLE,
    checks,
    edited,
    fields,
    one,
    places,
    read,
    unzipped,
    workbook,
    zipped,
)

from siteapp.model.errors import InputError

SHEET = "xl/worksheets/sheet1.xml"


def with_cell(place, value, form="General"):
    def change(sheet):
        sheet[place] = value
        sheet[place].number_format = form

    return workbook(change=change)


def test_a_workbook_gives_the_rows_of_the_clean_file():
    assert fields(workbook()) == FIELDS
    assert fields(workbook([[str(c) if c else c for c in row] for row in TABLE])) == FIELDS


def test_other_writers_prefixes_and_cells_without_a_place():
    parts = unzipped(workbook([[c or "-" for c in row] for row in TABLE]))
    xml = re.sub(r' r="\w+"', "", parts[SHEET])
    xml = re.sub(r"<(/?)(?=\w)", r"<\1x:", xml).replace("xmlns=", "xmlns:x=")
    assert fields(zipped(parts | {SHEET: xml})) == FIELDS


def test_shared_strings_in_runs_as_excel_writes_them():
    parts = unzipped(with_cell("B4", 424242))
    links = "xl/_rels/workbook.xml.rels"
    link = '<Relationship Id="s" Type="x/sharedStrings" Target="strings.xml"/></Relationships>'
    parts[links] = parts[links].replace("</Relationships>", link)
    parts["xl/strings.xml"] = (
        "<sst><si><t>unused</t></si>"
        "<si><r><t>Ro</t></r><r><t>of_x000D_</t></r><rPh><t>ru</t></rPh></si></sst>"
    )
    assert fields(edited(zipped(parts), 't="n"><v>424242', 't="s"><v>1')) == FIELDS


@pytest.mark.parametrize(
    ("place", "value", "form", "name", "wanted"),
    [
        ("A3", 101, "General", "mark", "101"),
        ("A3", 7, "000", "mark", "007"),
        ("A3", 1.1, "0.00", "mark", "1.10"),
        ("D3", 12, '"M"0', "element", "M12"),
        ("E3", 8.8, "0.00", "steel", "8.8"),
        ("E3", "8,8", "@", "steel", "8.8"),
        ("F3", 110.00000000000001, "General", "embedment", 110),
        ("F3", 11, '0.0\\ "cm"', "embedment", 110),
        ("H3", 1.125, "#,##0.0;[Red]-#,##0.0", "tension", 1.125),
        ("H3", 1e-15, "0.00E+00", "tension", 0),
    ],
)
def test_what_excel_does_to_values(place, value, form, name, wanted):
    assert fields(with_cell(place, value, form))[1][name] == wanted


@pytest.mark.parametrize(
    ("place", "value", "form", "said"),
    [
        ("A3", date(2026, 2, 1), "d-mmm", "made a date"),
        ("E3", date(2026, 8, 8), "dd. mmm", "made a date"),
        ("H3", "=3+4", "General", "no saved result"),
        ("H3", "#DIV/0!", "General", "#DIV/0!"),
        ("H3", True, "General", "not a number"),
        ("H3", 0.5, "0%", "kN"),
        ("H3", 7000, "0.0,", "thousands"),
    ],
)
def test_cells_without_a_value_to_trust(place, value, form, said):
    (problem,) = read(with_cell(place, value, form)).problems
    assert problem.row == 3
    assert said in problem.message


def test_a_formula_gives_its_saved_result():
    assert fields(edited(workbook(), "<v>7</v>", "<f>3+4</f><v>7</v>")) == FIELDS
    empty = edited(workbook(), 't="n"><v>7</v>', 't="str"><f>""</f><v></v>')
    assert "tension" not in fields(empty)[1]


def test_a_total_s_formula_needs_no_result():
    assert fields(workbook([*TABLE, ["Gesamt", *[None] * 5, "=SUM(G2:G4)"]])) == FIELDS


@pytest.mark.parametrize("header", ["Sustained", "Sustained [%]"])
def test_a_percent_format(header):
    def save(rows):
        return workbook(rows, lambda sheet: setattr(sheet["E2"], "number_format", "0%"))

    assert fields(one({header: 0.7}, save))[0]["sustained"] == 0.7


def test_a_struck_out_value_is_a_problem():
    file = workbook(change=lambda sheet: setattr(sheet["F3"], "font", Font(strike=True)))
    assert places(file) == [(3, "embedment")]


def test_hidden_rows_and_columns_are_read_and_pointed_out():
    def hide(sheet):
        sheet.row_dimensions[3].hidden = sheet.column_dimensions["H"].hidden = True

    assert fields(workbook(change=hide)) == FIELDS
    assert "row 3" in checks(workbook(change=hide))
    assert '"tension" is hidden' in checks(workbook(change=hide))


def test_merged_cells():
    def merged(cells, rows=TABLE):
        return workbook(rows, lambda sheet: sheet.merge_cells(cells))

    assert fields(merged("C3:C4")) == FIELDS
    assert fields(merged("A1:H1", [["Schedule"], *TABLE])) == FIELDS
    assert fields(merged("A3:H3", [*TABLE[:2], ["Level 2"], *TABLE[2:]])) == FIELDS
    assert places(merged("H3:H4")) == [(3, "tension"), (4, "tension")]
    assert places(merged("G3:H3")) == [(3, "count"), (3, "tension")]


def with_sheet(rows, state="visible"):
    def change(sheet):
        other = sheet.parent.create_sheet("Other", 0)
        other.sheet_state = state
        sheet.parent.active = sheet
        for row in rows:
            other.append(row)

    return workbook(change=change)


def test_the_schedule_is_found_among_other_sheets():
    assert fields(with_sheet([["Cover"], ["Depot", 2026]])) == FIELDS
    assert fields(with_sheet(TABLE[:2], "hidden")) == FIELDS
    assert '"Other" looks like a schedule' in checks(with_sheet(TABLE[:2], "hidden"))


def test_every_visible_schedule_is_read_unless_sheets_are_chosen():
    file = with_sheet([TABLE[0], ["S9", *TABLE[1][1:]]])
    assert [(row.sheet, row.fields["mark"]) for row in read(file).rows] == [
        ("Other", "S9"),
        *(("Sheet", mark) for mark in ("S1", "S2", "S3")),
    ]
    assert fields(file, sheets=("sheet",)) == FIELDS
    with pytest.raises(InputError, match=r'no sheet "Roof"\. It has "Other" and "Sheet"'):
        read(file, sheets=("Roof",))


def test_a_mark_on_two_sheets_is_a_problem():
    (problem,) = read(with_sheet(TABLE[:2])).problems
    assert (problem.place, 'row 2 of "Other"' in problem.message) == ("Sheet, row 2, mark", True)


def test_a_sheet_that_lacks_a_needed_column_is_not_silently_lost():
    file = with_sheet([["mark", "product", "element", "how far"], ["S9", "UH 300", "M12", 90]])
    assert [problem.sheet for problem in read(file).problems] == ["Other"]
    assert len(fields(file, columns={"how far": "embedment"})) == 4


def test_a_note_on_another_sheet_or_in_a_comment_counts():
    assert places(with_sheet([["All loads are characteristic"]])) == [(None, 'the sheet "Other"')]
    assert fields(with_sheet([["Rev B", "Two lines deleted"]])) == FIELDS
    file = workbook(change=lambda sheet: setattr(sheet["A3"], "comment", Comment("Omit", "JK")))
    assert places(file) == [(3, "a comment")]


def test_a_zero_that_was_never_calculated_is_no_load():
    zero = edited(workbook(), "<v>7</v>", "<f>1.5*100</f><v>0</v>")
    assert places(zero) == [(3, "tension")]
    saved = edited(zero, ' fullCalcOnLoad="1"', "", "xl/workbook.xml")
    assert fields(saved)[1]["tension"] == 0


@pytest.mark.parametrize("cell", ["<v>7</v><is><t>7</t></is>", "<is><t>7</t></is><v>7</v>"])
def test_an_inline_string_with_a_value_is_read_once(cell):
    assert fields(edited(workbook(), 't="n"><v>7</v>', f't="inlineStr">{cell}')) == FIELDS
