"""From the engineer's spreadsheet to the handover pack."""

import json

import pypdfium2
from site_rig import Job

from siteapp.model.search import Search
from siteapp.services import records

AS_EXCEL_SAVES_IT = (
    "Stair core, revision C;;;;;;\r\n;;;;;;\r\n"
    "Pos.;Mortar;Size;Setztiefe [cm];Anzahl;Concrete;NEd [kN]\r\n"
    "T1;Würth WIT-PE1000;T 12;30;4;c 30/37;21,5\r\n"
    "T2;pe 510;Ø 16;25;2;C25/30;18\r\n"
    "Total;;;;6;;\r\n"
).encode("cp1252")
WITH_MISTAKES = (
    b"mark,product,element,embedment,concrete\nT9,pe 510,T16,250,C30\nT8,pe 510,T16,400,\n"
)
PROJECT = ("--project", "Depot", "--json")


def test_a_whole_job(site, time, command, tmp_path, monkeypatch):
    monkeypatch.setattr("siteapp.services.site.Clock", time.clock)
    (path := tmp_path / "schedule.csv").write_bytes(WITH_MISTAKES)
    status, result, _ = command("import", path, *PROJECT)
    assert (status, [problem["row"] for problem in result["problems"]]) == (1, [2, 3])
    path.write_bytes(AS_EXCEL_SAVES_IT)
    status, result, _ = command("import", path, *PROJECT)
    assert (status, result["fixings"][0]["embedment"], result["fixings"][0]["tension"]) == (
        0,
        300,
        21.5,
    )

    sound = Job(site, {}, mark="T1").until()
    late = Job(site, {}, mark="T2").until("set").answer("set_late", 2).until()
    assert (late.codes(1), late.codes(2)) == ([], ["late"])
    assert command("proof", sound.anchor(1))[0] == 1
    time.passes(days=2)

    assert (
        command("release", late.anchor(2), "--reason", "Ten seconds; the engineer agrees")[0] == 0
    )
    assert command("proof", "--draw", *PROJECT)[0] == 0
    failed = records.summaries(site, Search(flag="test", mark="T1"))[0].id
    readings = {"load": 12, "hold": 10, "movement": 3, "gauge": "G-7", "result": "fail"}
    command("proof", failed, **readings)
    assert records.count(site, Search(flag="test", mark="T1")) == 3
    assert command("reject", failed, "--reason", "Pulled out at 12 kN")[0] == 0
    assert command("accept", "--mark", "T2", *PROJECT)[0] == 0

    assert command("export", "-o", tmp_path / "register.json", *PROJECT)[0] == 0
    register = json.loads((tmp_path / "register.json").read_text(encoding="utf-8"))
    assert sorted(record["status"] for record in register) == [
        *["accepted"] * 2, *["cured"] * 3, "planned", "rejected",
    ]  # fmt: skip
    assert command("handover", "-o", tmp_path / "pack.pdf", *PROJECT)[0] == 0
    pack = pypdfium2.PdfDocument(tmp_path / "pack.pdf")
    text = " ".join(" ".join(page.get_textpage().get_text_range().split()) for page in pack)
    for words in ("NOT COMPLETE", "the engineer agrees", "Pulled out at 12 kN", *sound.run.anchors):
        assert words in text
    assert command("verify")[0] == 0
