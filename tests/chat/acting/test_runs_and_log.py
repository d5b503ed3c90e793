from datetime import timedelta

import pytest
from site_rig import PE_1000, START, Job


def test_a_whole_run_in_plain_words(site, new_talk):
    talk = new_talk()
    talk.record("start a run: 2 M12 8.8 110 deep UH 300, mark B-14, project Depot North, level 2")
    talk.record("going down", "twelve", "cartridge is 20 degrees", "it's damp", "yes", "done")
    assert talk.say("what bit?").values["bit"] == 14
    assert "confirmation" not in talk.say("not drilled yet").missing
    talk.record("drilled", "blown out", "brushed", "done", "batch L2211 exp 03/27", "marked")
    assert talk.record("done", "injecting").deadline == START + timedelta(minutes=10)
    assert talk.record("all in").values["step"] == "cure"
    record = Job(site, run=talk.memory["run"]).record()
    assert (record.project, record.mark, record.location) == ("Depot North", "B-14", "level 2")
    assert (record.status, record.cure_min, record.batches) == ("curing", 120, ("L2211",))
    assert "Curing until 2026-03-02 11:00" in talk.say("when can I load it").answer


def test_a_start_asks_for_what_it_lacks_and_refuses_what_is_not_covered(site, new_talk):
    talk = new_talk()
    asked = [
        talk.say(text).missing[0] for text in ("start a run", "pe510", "T12", "200", "S4", "P")
    ]
    assert asked == ["product", "element", "embedment", "mark", "project", "count"]
    assert talk.record("3").values["step"] == "direction"
    assert talk.say("start a run 2 T12 900 deep pe510 mark S5").status == "refused"
    assert talk.say("start a run 2 M12 110 deep re500 v3 mark S5").status == "unknown"


@pytest.mark.parametrize("step", ["direction", "drill"])
def test_hitting_steel_waits_for_a_yes(site, new_talk, step):
    job = Job(site).until(step)
    talk = new_talk(job.id)
    assert "abandon" in talk.say("hit rebar at 80").answer.lower()
    talk.say("no", "yes")
    talk.say("hit rebar at 80", "what bit?", "yes")
    assert job.record(1).status == "in_progress"
    talk.record("hit rebar at 80")
    assert job.record(1).status == "abandoned"


def test_holes_changes_and_undo(site, new_talk):
    job = Job(site, count=3).until("drill")
    talk = new_talk(job.id)
    assert talk.say("hit steel").missing == ["anchors"]
    assert "no hole 9" in talk.say("9").answer
    talk.record("1 and 2")
    assert [job.record(n).status for n in (1, 2, 3)] == ["abandoned"] * 2 + ["in_progress"]
    assert talk.record("hole 3 is only 100 deep").values["step"] == "objection"
    assert talk.record("undo").values["step"] == "drill"


def test_an_answer_is_timed_from_when_it_was_said_and_recorded_once(site, new_talk, time):
    job = Job(site).until("inject")
    talk = new_talk(job.id)
    talk.say("start injecting")
    before = talk.memory
    time.passes(seconds=40)
    assert talk.say("yes").deadline == START + timedelta(minutes=3)
    turns, talk.memory = len(job.run.turns), before
    assert talk.say("yes").status == "answered"
    assert len(job.run.turns) == turns


def test_a_yes_after_the_run_has_moved_on_records_nothing(site, new_talk):
    job = Job(site).until("drill")
    talk = new_talk(job.id)
    talk.say("done")
    turns = len(job.usual().run.turns)
    assert "moved on" in talk.say("yes").answer
    assert len(job.run.turns) == turns


def test_a_what_if_does_not_linger_in_a_run(site, new_talk):
    talk = new_talk(Job(site).until("drill", hole="wet").id)
    assert talk.say("cure time?", "what if it's dry").values["cure_min"] == 30
    assert talk.say("how long is the cure").values["cure_min"] == 60


def test_a_note_is_left_once(site, new_talk):
    job, talk = Job(site, count=2).until(), new_talk()
    talk.say("leave a note for the supervisor on b-14 no 2: washer is missing")
    before = talk.memory
    talk.say("yes")
    talk.memory = before
    talk.say("yes")
    notes = [[e.payload["says"] for e in job.record(n).events if e.kind == "note"] for n in (1, 2)]
    assert notes == [[], ["Note for the supervisor: washer is missing"]]


def test_the_log(site, new_talk, time):
    Job(site, count=2, location="Level 2, soffit").until()
    Job(site, PE_1000, mark="H12", location="Level 12").until(batch="X-77")
    Job(site, mark="B140", location="Level 2").until("set").answer("set_late")

    def marks(text):
        reply = new_talk().say(text)
        assert "safe" not in reply.answer.lower()
        return [f"{one['mark']}/{one['number']}" for one in reply.values["anchors"]], reply.answer

    found, answer = marks("what's still curing on level 2")
    assert found == ["B14/1", "B14/2"]
    assert "2026-03-02 09:30" in answer
    assert marks("what is still curing on level 3")[0] == []
    assert marks("where did batch x77 go")[0] == ["H12/1"]
    assert marks("what is on hold")[0] == ["B140/1"]
    assert marks("can H12 be loaded yet")[1].startswith("No")
    assert marks("can B-14 be loaded yet")[1].startswith("No")
    time.passes(minutes=30)
    found, answer = marks("is b14/2 safe to load")
    assert (found, answer.splitlines()[0]) == (["B14/2"], "Minimum curing time passed.")
    assert marks("is B140 ready")[1].startswith("No")
    anchor = new_talk().say("status of h12").values["anchors"][0]["id"]
    assert marks(f"can {anchor.lower()} be loaded")[0] == ["H12/1"]
    assert new_talk().say("torque for B14").values["max_torque"] == 40
    assert new_talk().say("can B15 be loaded yet").status == "unknown"


def test_a_scheduled_mark_starts_by_its_name(site, new_talk, command, tmp_path):
    (tmp_path / "s.csv").write_text("mark,product,element,embedment,count\nW-1,PE 1000,T16,400,6\n")
    command("import", tmp_path / "s.csv", project="Depot")
    talk = new_talk()
    assert "Not installed yet" in talk.say("can w1 be loaded").answer
    assert "W-1 no. 1–6" in talk.record("start w1").answer
