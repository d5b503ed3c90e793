import json
import subprocess
import sys
from pathlib import Path

import pypdfium2
import pytest
import zxingcpp

from siteapp.cli.commands import COMMANDS
from siteapp.model.errors import InputError
from siteapp.model.fields import FIELDS
from siteapp.model.numbers import Quantity
from siteapp.model.project_settings import PROJECT_SETTINGS
from siteapp.services.settings import SETTINGS

BAR = {"product": "wit-pe-510", "element": "T16", "embedment": 125}
WORK = BAR | {
    "project": "Most Łazienkowski",
    "mark": "B-14",
    "installer": "Бригада 2",
    "batch": "L2211",
    "expiry": "2026-03",
    "set_at": "2026-03-02T09:00+01:00",
    "temperature": 12,
    "hole": "wet",
}


def logged(command, **changes):
    fields = {name: value for name, value in (WORK | changes).items() if value is not None}
    status, result, _ = command("log", "--json", **fields)
    assert (status, result["ok"]) == (0, True)
    return result["anchors"]


def test_the_plan_in_words(command):
    flags = "--element T16 --embedment 400 --drilling diamond --hole wet --temperature 12"
    status, text, _ = command("plan", "--product", "wit-pe-1000", *flags.split())
    assert status == 0
    for expected in ("20 mm", "SPCAC", "VS20", "227 mm", "54.3 ml", "60 min", "56 h", "Table B5"):
        assert expected in text


def test_exit_status_tells_no_from_bad_input(command):
    assert command("plan", "--temperature", "-3,5", **BAR)[0] == 1
    assert command("plan", "--cracked", "--temperature", "12,5", **BAR)[0] == 0
    for bad in ({"product": "RE 500 V3"}, {"embedment": "deep"}, {"colour": "red"}):
        status, out, err = command("plan", "--json", **BAR | bad)
        assert (status, out) == (2, "")
        assert next(iter(bad)) in err


def test_a_plan_loads_neither_database_nor_screens(own_folder):
    script = (
        "import sys; from siteapp.cli import main;"
        "main('plan --product g5 --element M12 --embedment 110'.split());"
        "sys.exit(', '.join({'sqlalchemy', 'textual', 'fpdf'} & set(sys.modules)) or 0)"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).stderr == b""
    assert not own_folder.exists()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_bad_case_does_not_stop_the_rest(command, tmp_path, encoding):
    lines = [json.dumps(BAR), "{", "", "[1]", "[" * 5000, "x" * 300_000, '{"element": "Ø20"}']
    path = tmp_path / "cases.jsonl"
    path.write_text("\n".join(lines), encoding=encoding, newline="\r\n")
    status, out, _ = command("plan", cases=path, product="uh300", embedment=100)
    results = [json.loads(line) for line in out.splitlines()]
    assert [result.get("bit") for result in results] == [20, None, None, None, None, 25]
    assert status == 2
    assert all(result["error"] for result in results[1:5])


def test_work_from_paper_is_listed_and_shown(command):
    first, second = logged(command, count=2)
    assert (first["number"], second["number"], logged(command)[0]["number"]) == (1, 2, 3)
    # 48 h at 12 °C, doubled.
    assert (first["status"], first["cured_at"]) == ("cured", "2026-03-06T08:00:00+00:00")
    assert first["entered_afterwards"]
    assert not any(step["confirmed"] for step in first["steps"])
    assert command("show", "--json", first["id"].lower())[1] == first
    listed = command("list", "--json", project="most łazienkowski", batch="l2211", status="cured")[
        1
    ]
    assert [record["number"] for record in listed] == [1, 2, 3]
    assert "events" not in listed[0]
    assert "Бригада 2 (entered afterwards)" in command("show", second["id"])[1]


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"temperature": None}, "cure_unknown"),
        ({"hole": None}, "cure_unknown"),
        ({"temperature": 2}, "temperature"),
        ({"expiry": "2026-02"}, "expired"),
        ({"cleaning": "MAC"}, "cleaning"),
        ({"drilling": "diamond"}, "drilling"),
        ({"element": "M16"}, "element"),
        ({"tension": 30}, "overloaded"),
    ],
)
def test_faulty_work_from_paper_is_kept_and_put_on_hold(command, changes, code):
    (record,) = logged(command, **changes)
    assert [note["code"] for note in record["deviations"]] == [code]
    assert (record["status"], record["cured_at"]) == ("on_hold", None)
    assert "DEVIATIONS" in command("show", record["id"])[1]


def test_incomplete_or_future_work_stores_nothing(command):
    status, _, err = command("log", **BAR)
    assert (status, "project, mark, installer, batch, expiry and set_at" in err) == (2, True)
    status, _, err = command("log", **WORK | {"set_at": "2199-01-01T08:00"})
    assert (status, "in the future" in err) == (2, True)
    assert command("list", "--json")[1] == command("project", "--json")[1] == []


@pytest.mark.parametrize("printing", ["print", "tags"])
@pytest.mark.parametrize("url", ["", "https://anchors.example.org/depot"])
def test_the_printed_code_finds_the_record(command, tmp_path, printing, url):
    _, record = logged(command, count=2, tension=5)
    command("project", WORK["project"], "--url", url)
    assert command(printing, record["id"], "-o", tmp_path / "out.pdf")[0] == 0
    (page,) = pypdfium2.PdfDocument(tmp_path / "out.pdf")
    (code,) = zxingcpp.read_barcodes(page.render(scale=3).to_pil())
    offline = f"ANCHOR {record['id']} B-14/2 WIT-PE 510 Ø16x125 SET 2026-03-02"
    assert code.text.startswith(f"{url}/r/{record['id']}" if url else offline)
    assert command("show", "--json", code.text)[1]["digest"] == record["digest"]


def test_what_cannot_be_found_or_written_is_said(command, tmp_path):
    assert command("show", "0000-0000-00000")[0] == 1
    assert command("show", "0000-0000-00001")[0] == 2
    logged(command)
    for words, status, cause in [
        (("print", "--project", "Other", "-o", tmp_path / "a.pdf"), 1, "no project"),
        (("print", "-o", tmp_path / "missing/a.pdf"), 1, "was not written"),
        (("tags", "-o", tmp_path / "site.sqlite"), 2, "must end in .pdf"),
        (("project", "P", "--url", "javascript:alert(1)"), 2, "not a web address"),
        (("list", "--db", Path(__file__)), 1, "not a database"),
    ]:
        got = command(*words)
        assert (got[0], cause in got[2]) == (status, True)
    assert [path.name for path in tmp_path.iterdir()] == ["home"]


def test_a_setting_changes_the_plan(command):
    # Fifteen holes of 26.2 ml take 393 ml, from a cartridge of 440 ml less the discard.
    assert command("plan", "--json", **BAR, count=15)[1]["cartridges"] == 1
    assert command("settings", "discard_ml=60,5")[0] == 0
    assert command("plan", "--json", **BAR, count=15)[1]["cartridges"] == 2
    assert command("settings", "zone=Mars/Olympus")[0] == 2


def test_the_docs_name_every_command():
    guide = (Path(__file__).parents[2] / "docs/commands.md").read_text(encoding="utf-8")
    assert [name for name in COMMANDS if f"`siteapp {name}" not in guide] == []


@pytest.mark.parametrize("name", COMMANDS)
def test_every_command_has_its_help(command, name):
    status, out, _ = command(name, "--help")
    assert status == 0 and COMMANDS[name][1] in " ".join(out.split())


@pytest.mark.parametrize(("typed", "hours"), [("4 h", 4), ("90 min", 1.5), ("2 hours", 2)])
def test_a_setting_in_hours_takes_a_unit(command, typed, hours):
    assert command("settings", f"stale_hours={typed}", "--json")[1]["stale_hours"] == hours


def test_no_setting_or_field_crashes_on_a_unit_that_it_does_not_know():
    for field in (*SETTINGS.values(), *PROJECT_SETTINGS.values(), *FIELDS.values()):
        if isinstance(field.reader, Quantity):
            with pytest.raises(InputError):
                field.reader("4 bushels")
