"""Decisions, corrections, notes, witnesses, and what a photo cannot show."""

import pytest
from site_rig import PE_1000, UH_300, Job, logged, statuses

from siteapp.model.errors import InputError, NotAllowedError, RefusedError
from siteapp.model.people import User
from siteapp.model.search import Search
from siteapp.services import records
from siteapp.services.accounts import accounts
from siteapp.services.review import proofs, reviews
from siteapp.services.schedule import projects
from siteapp.services.work import runs
from siteapp.workflows.run.steps.step import Answer


def signed_in(site, name, role):
    accounts.add(site, name, role, "a long password")
    return site.as_user(User(name, role))


def flagged(site, flag):
    return list(statuses(site, flag=flag))


def hints(job):
    return {hint.code for hint in job.record().hints}


def test_accepting_many_is_all_or_nothing(site):
    cured, curing = logged(site, **UH_300, count=2), Job(site).until().anchor(1)
    with pytest.raises(RefusedError, match="curing time has not passed"):
        reviews.accept(site, [*cured, curing])
    assert statuses(site, status="accepted") == {}
    assert (reviews.accept(site, cured), reviews.accept(site, cured)) == (2, 0)
    assert records.find(site, cured[0]).cured_at is not None


def test_a_hold_is_released_with_a_reason_and_its_deviation_stays(site, time):
    job = Job(site).until("set").answer("set_late")
    anchors = [job.anchor(1)]
    time.passes(hours=2)
    for act in (reviews.release, reviews.accept):
        with pytest.raises(InputError, match="reason"):
            act(site, anchors, " ")
    assert job.step.idle
    reviews.release(site, anchors, "Pull test passed")
    assert (job.record().status, job.codes(), job.step.key) == ("cured", ["late"], "torque")
    assert job.record().to_json()["released"][0]["decision"].endswith("Pull test passed")


def test_what_comes_to_light_later_undoes_an_acceptance(site):
    anchors = logged(site, **UH_300)
    reviews.accept(site, anchors)
    reviews.inspect(site, anchors, "No cracks", sound=True)
    assert statuses(site) == {"B1/1": "accepted"}
    for _ in range(2):
        reviews.inspect(site, anchors, "Rust", sound=False)
        assert statuses(site) == {"B1/1": "on_hold"}
        reviews.release(site, anchors, "Only a stain")
        assert statuses(site) == {"B1/1": "cured"}


def test_a_correction_is_a_new_event_and_the_original_stays(site):
    anchors = logged(site, **PE_1000, temperature=None)
    reviews.correct(site, anchors, {"temperature": "12", "batch": "L2212"}, "From the site diary")
    assert statuses(site, batch="L2212") == {"B1/1": "curing"}
    record = records.find(site, anchors[0])
    ((closed, why),) = record.review.closed
    assert (closed.code, why) == ("cure_unknown", "Corrected by Crew A: From the site diary")
    assert (record.cure_min, record.batches, record.status) == (28 * 60, ("L2212",), "curing")
    assert record.events[0].payload["facts"][0]["values"]["batch"] == "L2211"
    assert "batch L2211 → L2212" in record.remarks[-1]
    with pytest.raises(InputError, match="revised schedule"):
        reviews.correct(site, anchors, {"tension": 1}, "Less load")


def test_a_correction_for_the_worse_is_a_hold(site):
    anchors = logged(site, **UH_300)
    reviews.correct(site, anchors, {"expiry": "2025-01"}, "Misread")
    assert [note.code for note in records.find(site, anchors[0]).deviations] == ["expired"]


def test_notes_go_both_ways_and_a_double_tap_once(site):
    anchors = logged(site, **UH_300)
    for _ in range(2):
        reviews.note(site.with_tap("a" * 32), anchors, "Plate is bent")
    assert (flagged(site, "note"), flagged(site, "reply")) == (["B1/1"], [])
    reviews.note(site, anchors, "Swap it", "installer")
    assert (flagged(site, "note"), flagged(site, "reply")) == ([], ["B1/1"])
    assert len(records.find(site, anchors[0]).review.events) == 2


def test_a_batch_is_held_in_one_act_in_every_project(site):
    (
        logged(site, **UH_300),
        logged(site, **UH_300, project="Other"),
        logged(site, "C", **UH_300, batch="X"),
    )
    assert reviews.hold_batch(site, "l2211", "Recalled") == 2
    assert records.count(site, Search(status="on_hold")) == 2


def test_an_installer_may_hold_and_note_but_not_decide(site):
    anchors, crew = logged(site, **UH_300), signed_in(site, "Crew B", "installer")
    for act in (
        lambda: reviews.accept(crew, anchors),
        lambda: reviews.reject(crew, anchors, "No"),
        lambda: reviews.release(crew, anchors, "Fine"),
        lambda: reviews.correct(crew, anchors, {"batch": "X"}, "Slip"),
        lambda: reviews.inspect(crew, anchors, "Fine", True),
        lambda: proofs.draw(crew, "Depot"),
        lambda: projects.configure(crew, "Depot", {"witness": "none"}),
    ):
        with pytest.raises(NotAllowedError):
            act()
    assert reviews.hold(crew, anchors, "Cracked beside it") == 1


def test_a_project_can_require_a_witness(site):
    projects.configure(site, "Depot", {"witness": "sustained"})
    assert "witness" not in Job(site).until().seen
    job = Job(site).until("witness", direction="overhead")
    assert flagged(site, "witness") == ["B14/2"]
    given = Answer(job.step.token, "witnessed", {"witness": "Anyone"})
    with pytest.raises(NotAllowedError):
        runs.answer(signed_in(site, "Crew B", "installer"), job.id, given, None)
    with pytest.raises(InputError, match="someone other"):
        job.answer("witnessed", witness="crew a")
    runs.answer(signed_in(site, "Site office", "supervisor"), job.id, given, None)
    job.answer("reclean").until("witness").answer("not_done").until()
    assert job.codes() == ["not_done"]
    (anchor,) = logged(site, **UH_300, direction="horizontal")
    assert records.find(site, anchor).deviations[0].code == "no_witness"


def test_steps_confirmed_implausibly_fast_and_work_entered_afterwards(site, time):
    steady = Job(site).until("drill")
    time.passes(minutes=3)
    assert (hints(steady.until()), hints(Job(site).until())) == (set(), {"too_fast"})
    assert records.find(site, logged(site, **UH_300)[0]).hints[0].code == "afterwards"
    time.jumps(hours=1)
    assert hints(steady) == {"clock"}


def test_far_fewer_cartridges_than_the_holes_need(site):
    job = Job(site, PE_1000, count=14).until("inject")
    while not job.step.idle:
        job.answer("same_cartridge") if job.step.key == "cartridge" else job.usual()
    # 1.5 × 440 ml is passed by the thirteenth hole of 54.3 ml.
    short = [n for n in range(1, 15) if "few_cartridges" in {h.code for h in job.record(n).hints}]
    assert short == [13, 14]
