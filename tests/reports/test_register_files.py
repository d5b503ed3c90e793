import csv
import json
import sys
import tracemalloc
from datetime import datetime
from functools import partial

import openpyxl
import pytest
from reports.project_sample import build, log
from site_rig import UH_300

from siteapp.cli.progress import terminal_progress
from siteapp.model.errors import CancelledError, InputError, NotFoundError, StorageError
from siteapp.reports import register, workbook
from siteapp.reports.register import SUFFIXES, export_register
from siteapp.reports.register_columns import COLUMNS
from siteapp.services import records
from siteapp.services.schedule import projects

FORMULAS = ["=1+1", "+A1", "-2+3", "@SUM(A1)", "＝2+2"]


def read(path):
    if path.suffix == ".json":
        return json.loads(path.read_bytes())
    if path.suffix == ".csv":
        with path.open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))
    names, *rows = openpyxl.load_workbook(path).active.values
    return [dict(zip(names, row, strict=True)) for row in rows]


def exported(site, path):
    count = export_register(site, "depot", path)
    rows = read(path)
    assert count == len(rows)
    return {f"{row['mark']}/{row['number']}": row for row in rows}


def test_a_workbook_keeps_numbers_text_and_times_apart(site, tmp_path):
    build(site)
    rows = exported(site, tmp_path / "r.xlsx")
    first = rows["A1/1"]
    assert (first["batch"], first["steel"], first["embedment"]) == ("0042", "8.8", 110)
    assert first["set_at"] == datetime.fromisoformat("2026-03-01T09:30")
    assert (first["status"], first["accepted_by"]) == ("accepted", "Crew A")
    assert 0 < first["utilisation_as_designed"] < rows["A1/5"]["utilisation_as_built"]
    assert rows["A1/6"]["temperature"] == -5
    assert (rows["A1/2"]["proof_test"], rows["A1/2"]["proof_load"]) == ("extra", 11)
    assert "5°" in rows["A1/5"]["deviations"]
    assert "letter 17" in rows["A1/5"]["decisions"]
    assert (rows["D4/1"]["element"], rows["D4/1"]["decisions"]) == ("Ø16", "Not released")
    assert rows["D4/1"]["cured_at"] is rows["A1/6"]["cured_at"] is None
    assert (rows["C3/1"]["as_designed"], rows["C3/1"]["as_built"]) == ("overloaded", None)
    assert (rows["B14/1"]["as_built"], rows["B14/1"]["utilisation_as_built"]) == ("no load", None)


def test_a_csv_file_is_marked_as_utf_8_and_keeps_negative_numbers(site, tmp_path):
    build(site)
    rows = exported(site, path := tmp_path / "r.csv")
    assert path.read_bytes().startswith(b"\xef\xbb\xbfid,project,mark,number,")
    assert (rows["A1/6"]["temperature"], rows["D4/1"]["element"]) == ("-5", "Ø16")
    assert rows["A1/1"]["set_at"] == "2026-03-01T09:30:00+01:00"


def test_json_holds_each_record_with_its_history(site, tmp_path):
    a1 = build(site)
    row = exported(site, tmp_path / "r.json")["A1/7"]
    assert row == json.loads(json.dumps(records.find(site, a1[6]).to_json()))
    assert {"scheduled", "amended", "note"} <= {event["kind"] for event in row["events"]}


def test_no_text_becomes_a_formula(site, tmp_path):
    for text in FORMULAS:
        log(site, **UH_300, mark=text, installer=text, batch=text, location=f"<a&b>;{text}")
    log(site, **UH_300, mark="Z", location="-1", installer="#N/A")
    rows = exported(site, tmp_path / "r.csv")
    for text in FORMULAS:
        row = rows[f"'{text}/1"]
        assert (row["batch"], row["location"]) == (f"'{text}", f"<a&b>;'{text}")
    assert rows["Z/1"]["location"] == "-1"
    rows = exported(site, path := tmp_path / "r.xlsx")
    assert [rows[f"{text}/1"]["location"] for text in FORMULAS] == [f"<a&b>;{t}" for t in FORMULAS]
    sheet = openpyxl.load_workbook(path).active
    assert {cell.data_type for row in sheet for cell in row} == {"s", "n", "d"}


def test_text_that_a_cell_cannot_hold_does_not_spoil_the_workbook(tmp_path):
    with (path := tmp_path / "r.xlsx").open("wb") as file:
        workbook.write_workbook(file, COLUMNS, [["a\uffffb", "x" * 40_000, "<r><t>a&b</r>"]], 1)
    (row,) = read(path)
    assert row["id"] == "a\ufffdb"
    assert row["project"].endswith("[cut short]")
    assert row["mark"] == "<r><t>a&b</r>"


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_an_empty_project_gives_a_file_without_rows(site, tmp_path, suffix):
    log(site, **UH_300, mark="A", project="Other")
    projects.configure(site, "Depot", {})
    assert exported(site, tmp_path / f"r{suffix}") == {}
    assert export_register(site, None, tmp_path / f"r{suffix.upper()}") == 1


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize("at", [0, 50, 60])
def test_cancelling_leaves_what_was_there(site, tmp_path, suffix, at):
    def cancel(_stage, done, _total):
        if done == at:
            raise CancelledError

    log(site, **UH_300, mark="A", count=60)
    (folder := tmp_path / "out").mkdir()
    (path := folder / f"r{suffix}").write_text("before")
    with pytest.raises(CancelledError):
        export_register(site, "Depot", path, cancel)
    assert [file.read_text() for file in folder.iterdir()] == ["before"]


def test_what_cannot_be_written_is_refused(site, tmp_path, monkeypatch):
    log(site, **UH_300, mark="A", count=2)
    monkeypatch.setattr(workbook, "MOST_ROWS", 1)
    for project, name, error in [
        ("Depot", "site.sqlite", InputError),
        ("Depot", "r.xlsx", InputError),
        ("Depo", "r.csv", NotFoundError),
        ("Depot", "nowhere/r.csv", StorageError),
    ]:
        with pytest.raises(error):
            export_register(site, project, tmp_path / name)
        assert not (tmp_path / name).exists()


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_no_writer_keeps_its_rows(site, tmp_path, monkeypatch, suffix):
    record = records.find(site, log(site, **UH_300, mark="A")[0])

    def peak(count):
        monkeypatch.setattr(records, "search", lambda *_, **__: iter([record] * count))
        tracemalloc.start()
        try:
            export_register(site, None, tmp_path / f"r{suffix}")
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    peak(1)
    assert peak(500) < 2 * peak(50)


def test_the_command_writes_the_register(site, command, tmp_path):
    log(site, **UH_300, mark="A", count=2)
    path = tmp_path / "r.xlsx"
    wanted = {"ok": True, "file": str(path), "anchors": 2}
    assert command("export", "-o", path, "--json") == (0, wanted, "")
    assert command("export", "-o", path, project="Depot") == (0, f"Wrote {path}: 2 anchors.\n", "")
    assert command("export", "-o", tmp_path / "r.xls")[0] == 2
    assert command("export", "-o", path, project="Nowhere")[0] == 1


def test_ctrl_c_leaves_no_file(site, command, tmp_path, monkeypatch):
    def interrupt(_record):
        raise KeyboardInterrupt

    log(site, **UH_300, mark="A")
    monkeypatch.setattr(register, "values_of", interrupt)
    (folder := tmp_path / "out").mkdir()
    assert command("export", "-o", folder / "r.xlsx")[0] == 130
    assert list(folder.iterdir()) == []


def test_progress_shows_on_a_terminal_and_is_wiped(capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    reading = partial(terminal_progress(), "Reading")
    reading(1, 9)
    reading(9, 9)
    assert capsys.readouterr() == ("", f"\rReading: 1 of 9\r\r{' ' * 15}\r")
