"""The upgrade judges old anchors again. It lifts no hold, and keeps what was decided."""

from datetime import datetime, timedelta

import pytest
from site_rig import Job, schedule
from upgrade.old_logs import BEFORE, OLD, by_id, holds, record

from siteapp.model.search import Search
from siteapp.services import records, upgrade
from siteapp.services.review import dashboard, handover, proofs, reviews
from siteapp.services.work import runs

# Anchors that the released version showed as cured or accepted, and how they really stand.
FAULTY = {
    "Deeper/1": "on_hold",
    "Heavier/1": "on_hold",
    "Moment/1": "on_hold",
    "Crossed/1": "rejected",
    "Diamond/1": "on_hold",
    "Ice/1": "on_hold",
    "Clock/1": "on_hold",
    **{f"Recall/{number}": "on_hold" for number in (2, 3, 4, 5)},
}
# Own/1 was set with a user's own product file, which this log does not have.
SOUND = ("Sound/1", "Sound/2", "Steel/2", "Own/1", "Overhead/1", "Recall/6", "AtTorque/1")
# These have a finding that a supervisor released, or accepted with a reason.
DECIDED = ("Short/1", "Expired/1", "Scanned/1", "Knocked/1", "Unmeasured/1", "Cleared/2")
# These were accepted, and what their marks lack is no fault of theirs.
ACCEPTED = ("Four/3", "Four/4", "Four/5", "Pair/2", "Gap/1", "Retest/1", "Hasty/1", "Hasty/2")
PASS = {"load": 50, "hold": 60, "movement": 0.2, "gauge": "G1", "result": "pass"}


def statuses(site, labels):
    return {label: record(site, label).status for label in labels}


def as_before(labels):
    return {label: OLD[label]["status"] for label in labels}


def revise(site, mark, tension):
    line = f"{mark},Level 2,UH 300,M16,8.8,125,1,C25/30,no,0,{tension}"
    assert schedule(site, line, project=mark).ok


def test_faulty_anchors_are_found_and_no_others(arrived):
    assert set(as_before(FAULTY).values()) == {"cured", "accepted"}
    assert statuses(arrived, FAULTY) == FAULTY
    assert statuses(arrived, SOUND) == as_before(SOUND)
    listed = {summary.id: summary.status for summary in records.summaries(arrived, Search())}
    assert listed == {anchor: one.status for anchor, one in by_id(arrived).items()}


def test_each_is_held_for_its_own_fault(upgraded):
    wanted = {
        "Deeper/1": "overloaded",
        "Heavier/1": "overloaded",
        "Diamond/1": "cleaning",
        "Ice/1": "ice",
        "Clock/1": "clock",
        "Recall/5": "recalled",
    }
    for label, code in wanted.items():
        assert code in holds(record(upgraded, label)), label
    deeper = record(upgraded, "Deeper/1").to_json()
    assert deeper["embedment"] == 125
    assert deeper["as_built"]["utilisation"] == pytest.approx(1.56, abs=0.01)


def test_no_hold_is_lifted_and_no_cure_shortened(arrived):
    """Edge, Corrected and Relabelled were put right by a correction, but never released."""
    now = by_id(arrived)
    for old in BEFORE:
        new = now[old["id"]]
        if (old["label"], old["status"]) == ("Four/5", "abandoned"):
            # It was taken for a double of the other replacement, but its plate needs both.
            assert new.status == "planned"
        elif old["status"] in ("on_hold", "rejected", "abandoned"):
            assert new.status == old["status"], old["label"]
            assert holds(new) >= set(old["holds"]), old["label"]
        if old["cured_at"] and new.cured_at:
            assert new.cured_at >= datetime.fromisoformat(old["cured_at"]), old["label"]


def test_old_releases_and_acceptances_still_cover(arrived):
    assert statuses(arrived, DECIDED + ACCEPTED) == as_before(DECIDED + ACCEPTED)
    assert all(record(arrived, label).to_json()["released"] for label in DECIDED)


def test_an_old_decision_covers_no_more_than_it_saw(upgraded):
    revise(upgraded, "Short", tension=80)
    reviews.hold_batch(upgraded, "K100", "Recalled", "Expired")
    assert "overloaded" in holds(record(upgraded, "Short/1"))
    assert holds(record(upgraded, "Expired/1")) == {"recalled"}
    assert set(statuses(upgraded, ["Short/1", "Expired/1"]).values()) == {"on_hold"}


def test_a_supervisor_can_settle_old_holds_and_new_ones(upgraded):
    released = ("Edge/1", "Edge/2", "Corrected/1", "Held/1", "Ice/1")
    reviews.release(upgraded, [OLD[label]["id"] for label in released], "The engineer agrees")
    revise(upgraded, "Heavier", tension=45)
    (test,) = (event for event in record(upgraded, "Mistaken/1").events if event.kind == "tested")
    reviews.withdraw(upgraded, test.id, "It was another anchor")
    labels = (*released, "Heavier/1", "Mistaken/1")
    assert statuses(upgraded, labels) == dict.fromkeys(labels, "cured")


def test_each_changed_anchor_is_listed_with_its_reason(upgraded):
    now = by_id(upgraded)
    changes = {change.anchor: change for change in upgrade.changes(upgraded)}
    moved = [old for old in BEFORE if now[old["id"]].status != old["status"]]
    assert {old["label"] for old in moved} >= FAULTY.keys()
    for old in moved:
        change = changes[old["id"]]
        assert (change.label, change.project) == (old["label"], old["label"].partition("/")[0])
        assert (change.before, change.after) == (old["status"], now[old["id"]].status)
    assert all(change.reason.strip() for change in changes.values())
    for label, word in (("Heavier/1", "156"), ("Recall/2", "L2211"), ("Crossed/1", "eject")):
        assert word in changes[OLD[label]["id"]].reason
    assert changes.keys().isdisjoint(OLD[label]["id"] for label in ("Sound/1", "Held/1", "Short/1"))


def test_the_supervisor_finds_the_changes_by_project(upgraded):
    wanted = [f"Recall/{number}" for number in (2, 3, 4, 5)]
    assert sorted(change.label for change in upgrade.changes(upgraded, "Recall")) == wanted
    flagged = records.summaries(upgraded, Search("Recall", flag="upgraded"))
    assert [summary.label for summary in flagged] == wanted
    assert dashboard.dashboard(upgraded, "Recall").upgraded
    assert not dashboard.dashboard(upgraded, "Sound").upgraded


def test_a_hold_placed_afterwards_is_not_put_down_to_the_upgrade(upgraded):
    reviews.hold(upgraded, [OLD["Sound/1"]["id"]], "Wait for the scan")
    assert upgrade.changes(upgraded, "Sound") == []


def test_only_a_sound_job_is_still_complete(upgraded):
    projects = ("Sound", "Disputed", "Retest", "Four", "Pair", "Gap", "Hasty")
    assert [name for name in projects if not handover.open_items(upgraded, name)] == ["Sound"]


def test_old_proof_tests_count_by_the_rules_in_force(upgraded):
    proofs.record_test(upgraded, OLD["Unmeasured/1"]["id"], PASS)
    proof = {summary.label: summary.proof for summary in records.summaries(upgraded, Search())}
    wanted = dict.fromkeys(("Retest/1", "Hasty/1", "Hasty/2"), "due")
    wanted |= dict.fromkeys(("Sound/1", "Sound/2", "Unmeasured/1"), "passed")
    assert {label: proof[label] for label in wanted} == wanted


def test_old_work_from_paper_is_no_open_run(upgraded):
    assert record(upgraded, "Overhead/1").run not in {run.id for run in runs.unfinished(upgraded)}


def test_an_old_run_that_has_waited_is_asked_for_its_conditions_again(upgraded):
    """It was cleaned days ago at 20 °C. At 6 °C, PE 510 cures in 60 h."""
    job = Job(upgraded, run=record(upgraded, "Waited/1").run).until(
        temperature=6, air_temperature=6, batch="K100"
    )
    assert "temperature" in job.seen
    assert any(key.startswith("clean-") for key in job.seen)
    done = job.record()
    assert (done.status, done.cured_at - done.set_at) == ("curing", timedelta(hours=60))
