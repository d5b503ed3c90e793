import pytest
from site_rig import UH_300, Job, logged, schedule

from siteapp.services import records
from siteapp.services.review import reviews
from siteapp.services.schedule import projects


@pytest.fixture
def plan(site):
    def rows(*lines, project="Depot"):
        schedule(site, *lines, header="mark,product,element,embedment,count", project=project)

    return rows


@pytest.mark.parametrize("mark", ["B1", "H12", "C1", "A4"])
def test_a_scheduled_mark_needs_nothing_more(site, new_talk, plan, mark):
    plan(f"{mark},PE 1000,T16,400,3")
    assert f"{mark} no. 1–3" in new_talk().record(f"start {mark.lower()}").answer


def test_a_mark_of_two_projects_asks_which(site, new_talk, plan):
    plan("B1,PE 1000,T16,400,3")
    plan("B-01,PE 510,T12,200,2", project="Quay")
    talk = new_talk()
    assert talk.say("start B1").missing == ["project"]
    assert "B-01 no. 1–2" in talk.record("Quay").answer


def test_what_the_supervisor_decided_is_told(site, new_talk, plan, time):
    plan("P1,PE 1000,T16,400,1")
    good, bad, freed = (Job(site, mark=mark).until().anchor(1) for mark in ("G1", "R1", "F1"))
    time.passes(hours=2)
    reviews.accept(site, [good])
    reviews.reject(site, [bad], "It turns")
    reviews.hold(site, [freed], "Check the batch")
    assert new_talk().say("can F1 be loaded").lines[0].startswith("No")
    reviews.release(site, [freed], "The batch is sound")
    for mark, first in {"P1": "No", "G1": "Minimum", "R1": "No", "F1": "Minimum"}.items():
        assert new_talk().say(f"can {mark} be loaded").lines[0].startswith(first)
    for word, mark in {"planned": "P1", "accepted": "G1", "rejected": "R1"}.items():
        assert [one["mark"] for one in new_talk().say(f"what is {word}").values["anchors"]] == [
            mark
        ]


def test_the_witness_step(site, new_talk):
    Job(site).until()
    projects.configure(site, "Depot", {"witness": "all"})
    job = Job(site, mark="W1").until("witness")
    waiting = new_talk().say("what is waiting for a witness").values["anchors"]
    assert {one["mark"] for one in waiting} == {"W1"}
    talk = new_talk(job.id)
    assert talk.say("done").missing == ["witness"]
    talk.say("cancel")
    assert "Anna Berg" in talk.say("witnessed by Anna Berg").answer
    assert talk.say("yes").values["step"] != "witness"


def test_a_question_reads_only_the_anchors_that_it_is_about(site, new_talk, plan, monkeypatch):
    plan(*(f"B{number},PE 1000,T16,400,20" for number in range(10, 40)))
    Job(site, mark="B1", location="Level 2").until(batch="L2211")
    read, real = [], records.summaries
    monkeypatch.setattr(records, "summaries", lambda *a: read.extend(some := real(*a)) or some)
    for text in ("can b-1 be loaded", "where did batch L-2211 go", "status of level 2"):
        assert {one["mark"] for one in new_talk().say(text).values["anchors"]} == {"B1"}
    assert len(read) < 20
    assert len(new_talk().say("status of B10 and B11").values["anchors"]) == 40


def test_a_sound_anchor_is_not_ready_while_its_plate_lacks_one(site, new_talk):
    sound, bad = logged(site, "P1", **UH_300, columns=2, spacing_x=200)
    assert new_talk().say(f"can {sound} be loaded").lines[0] == "Minimum curing time passed."
    reviews.reject(site, [bad], "It turns")
    reply = new_talk().say(f"can {sound} be loaded")
    assert reply.lines[0] == "No, do not load it." and "its plate" in reply.lines[1]
