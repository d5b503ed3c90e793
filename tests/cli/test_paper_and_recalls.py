"""Paper work on a named anchor, recalls, withdrawals and the criteria of a proof test."""

import json

import pytest
from site_rig import B1, PAPER, Job, logged, schedule, statuses

from siteapp.model.search import Search
from siteapp.services import records

WORK = {name: value for name, value in PAPER.items() if name != "project"}
READINGS = {"load": 50, "hold": 60, "movement": "0,2", "gauge": "G7"}


@pytest.fixture(autouse=True)
def planned(site, time, monkeypatch):
    """The ids of four planned anchors, each used to 88 % at 125 deep."""
    monkeypatch.setattr("siteapp.services.site.Clock", time.clock)
    schedule(site, B1)
    return list(records.ids(site, Search()))


def standing(site):
    return list(statuses(site).values())


@pytest.mark.parametrize("by", ["number", "id", "tag"])
def test_paper_goes_on_the_anchor_that_is_named(site, command, planned, by):
    which = {
        "number": {"project": "Depot", "mark": "B1", "number": 2},
        "id": {"anchor": planned[1].lower()},
        "tag": {"anchor": records.find(site, planned[1]).tag},
    }[by]
    status, result, _ = command("log", "--json", embedment=80, **WORK, **which)
    assert (status, [one["id"] for one in result["anchors"]]) == (0, [planned[1]])
    assert standing(site) == ["planned", "on_hold", "planned", "planned"]


@pytest.mark.parametrize(
    "which", [{"anchor": ""}, {"anchor": "B1"}, {"number": " "}, {"number": 0}, {"number": "1,5"}]
)
def test_an_unreadable_anchor_is_not_taken_for_the_next_one(site, command, which):
    assert command("log", project="Depot", mark="B1", **WORK, **which)[0] == 2
    assert standing(site) == ["planned"] * 4


def test_each_case_may_name_its_anchor(site, command, planned, tmp_path):
    cases = [{"number": 4}, {"anchor": planned[2]}, {"number": 4}, {"anchor": 7}]
    (path := tmp_path / "paper.jsonl").write_text("\n".join(map(json.dumps, cases)))
    out = command("log", cases=path, project="Depot", mark="B1", **WORK)[1]
    assert [json.loads(line)["ok"] for line in out.splitlines()] == [True, True, False, False]
    assert standing(site) == ["planned", "planned", "cured", "cured"]


def test_paper_finishes_a_run_that_was_left(site, time, command):
    anchor = Job(site, {}, mark="B1", count=1).until("marks").anchor(1)
    time.passes(hours=3)
    assert command("log", anchor=anchor, **WORK | {"set_at": "2026-03-02T08:30Z"})[0] == 0
    assert standing(site) == ["cured", "planned", "planned", "planned"]


@pytest.mark.parametrize(
    ("expiry", "read", "status"), [("270900", "2027-09", "cured"), ("250300", "2025-03", "on_hold")]
)
def test_a_scanned_code_gives_batch_and_expiry(command, planned, expiry, read, status):
    code = f"]d2010401234567890110L2211\x1d17{expiry}\x1d2112345678901234567890"
    work = {name: value for name, value in WORK.items() if name != "expiry"} | {"batch": code}
    (record,) = command("log", "--json", anchor=planned[0], **work)[1]["anchors"]
    assert (record["batch"], record["expiry"], record["status"]) == ("L2211", read, status)
    assert [one["id"] for one in command("list", "--json", batch=code)[1]] == planned[:1]


@pytest.fixture
def mixed(site, command):
    """Of one batch, the first is rejected, the second too short and the third sound."""
    first, _, _ = (logged(site, embedment=depth)[0] for depth in (125, 80, 125))
    assert command("reject", first, reason="Pulled out")[0] == 0


@pytest.mark.parametrize("scope", [{}, {"project": "Depot"}])
def test_releasing_a_recalled_batch_lifts_only_the_recall(site, command, mixed, scope):
    assert command("hold", batch="L2211", reason="Recalled", **scope)[0] == 0
    assert standing(site)[:3] == ["rejected", "on_hold", "on_hold"]
    for _ in range(2):
        assert command("release", batch="lot l-2211", reason="Cleared", **scope)[0] == 0
        assert standing(site)[:3] == ["rejected", "on_hold", "cured"]


@pytest.mark.parametrize(
    "which", [{"batch": "L2211", "status": "on_hold"}, {"mark": "B1"}, {"location": "Level 2"}]
)
def test_a_bulk_release_leaves_rejected_anchors(site, command, mixed, which):
    assert command("release", "--json", project="Depot", reason="Fine", **which)[1]["changed"] == 1
    assert standing(site)[:3] == ["rejected", "cured", "cured"]
    same = {name: value for name, value in which.items() if name != "status"}
    assert command("accept", project="Depot", reason="Fine", **same)[0] == 0
    assert standing(site)[:3] == ["rejected", "accepted", "accepted"]
    assert command("release", project="Depot", status="rejected", reason="Wrong anchor")[0] == 0
    assert standing(site)[0] == "cured"


def test_a_recall_waits_for_its_batch(site, command):
    status, out, _ = command("hold", batch="(01)04012345678901(10)L2211", reason="Recalled")
    assert status == 0 and "Batch L2211 is recalled" in out
    logged(site)
    logged(site, batch="L22110")
    assert standing(site)[:2] == ["on_hold", "cured"]


def test_a_test_on_the_wrong_anchor_is_withdrawn(site, command):
    (anchor,) = logged(site)
    command("proof", anchor, result="fail", **READINGS)
    events = command("show", anchor, "--json")[1]["events"]
    (test,) = (event["id"] for event in events if event["kind"] == "tested")
    assert test in command("show", anchor)[1]
    assert command("withdraw", test)[0] == command("withdraw", test, reason=" ")[0] == 2
    for other in (events[0]["id"], "0" * 32):
        assert command("withdraw", other, reason="A mistake")[0] != 0
    assert standing(site)[0] == "on_hold"
    status, result, _ = command("withdraw", test, "--json", reason="It was B2/1", by="Site office")
    assert (status, result["ok"], standing(site)[0]) == (0, True, "cured")
    shown = command("show", anchor)[1]
    assert "It was B2/1" in shown and test not in shown


def test_a_project_says_what_a_pass_must_meet(site, command):
    first, second, third = logged(site, count=3)
    (usual,) = command("project", "Depot", "--json")[1]
    assert (usual["proof_hold"], usual["proof_movement"]) == (30, 1)
    assert command("project", "Depot", proof_hold=120, proof_movement="0,5")[0] == 0
    assert command("project", "Depot", proof_movement="far")[0] == 2
    passed = READINGS | {"result": "pass", "hold": 120, "movement": "0,5"}
    assert command("proof", first, **passed | {"hold": 119})[0] == 1
    assert command("proof", second, **passed | {"movement": "0,6"})[0] == 1
    assert command("proof", third, **passed)[0] == 0


def test_how_long_a_hole_may_wait_is_a_setting(command):
    assert command("settings", "--json")[1]["stale_hours"] == 4
    assert command("settings", "stale_hours=soon")[0] == 2
    assert command("settings", "stale_hours=1,5", "--json")[1]["stale_hours"] == 1.5
