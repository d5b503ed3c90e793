"""A job whose site work is all done by chat. The office uses the commands."""

from job_rig import CODE, READINGS, SCHEDULE, TORQUE, assert_handed_over


def test_a_whole_job(site, time, new_talk, command, tmp_path, monkeypatch):
    monkeypatch.setattr("siteapp.services.site.Clock", time.clock)
    (tmp_path / "rev-a.csv").write_bytes(SCHEDULE)
    assert command("import", tmp_path / "rev-a.csv", project="Depot")[0] == 0

    talk = new_talk()
    talk.record("start B1", "going down", "twenty", "cartridge is 20 degrees", "dry", "yes", "done")
    talk.record("drilled", "blown out", "brushed", "done", CODE, "marked", "done", "injecting")
    assert talk.record("all in").values["step"] == "cure"
    assert talk.say("can B1 be loaded").lines[0].startswith("No")
    time.passes(hours=1)
    talk.record(f"both torqued to {TORQUE} Nm")
    assert talk.say("can B1 be loaded").lines[0] == "Minimum curing time passed."

    assert command("proof", "--draw", project="Depot")[0] == 0
    for anchor in talk.say("what is due for a proof test").values["anchors"]:
        assert command("proof", anchor["id"], result="pass", **READINGS)[0] == 0
    assert command("accept", project="Depot", mark="B1")[0] == 0
    assert len(talk.say("what is accepted").values["anchors"]) == 2
    assert command("handover", "-o", tmp_path / "pack.pdf", project="Depot")[0] == 0
    assert_handed_over(site, tmp_path / "pack.pdf")
