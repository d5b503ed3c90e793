"""A schedule comes in, is worked from, and is revised."""

import math

import pytest
from site_rig import B1, HEADER, UH_300, Job, logged, schedule, statuses

from siteapp.model.description import Description
from siteapp.model.errors import CancelledError, InputError
from siteapp.model.search import Search
from siteapp.services import backups, records
from siteapp.services.review import dashboard, reviews
from siteapp.services.schedule import projects, schedules
from siteapp.services.work import runs

CONE = 11 * 5 * 125**1.5 / 1500


def started(site, first=None, **fields):
    stated = Description.read({"project": "depot", "mark": "b1", "installer": "Crew A"} | fields)
    return Job(site, run=runs.start(site, stated, first=first).id)


def test_each_line_is_planned_and_checked_and_an_overload_is_flagged(site):
    preview = schedule(site, B1, "B2,,UH 300,M16,8.8,125,1,C25/30,no,0,60")
    assert [(c.mark, c.added, bool(c.flag)) for c in preview.changes] == [
        ("B1", 4, False),
        ("B2", 1, True),
    ]
    first, *_, last = records.search(site, Search())
    assert (first.status, first.run, first.as_built) == ("planned", None, None)
    assert first.as_designed.utilisation == pytest.approx(45 / CONE)
    assert [summary.id for summary in records.summaries(site, Search(flag="design"))] == [last.id]


def test_every_problem_comes_in_one_pass_and_nothing_is_stored(site):
    lines = (
        "A1,wit-uh-300,M12x160,,C25/30",
        "A2,wit-pe-1000,#5,400,C25/30",
        "A3,wit-pe-510,Ø16,250,C30",
        "A4,wit-pe-510,Ø16,400,C25/30",
        "A4,wit-pe-510,Ø12,120,C25/30",
        "A5,wit-pe-510,Ø12,120,C25/30",
    )
    preview = schedule(site, *lines, header="mark,product,element,hef,concrete")
    found = [(problem.row, problem.column) for problem in preview.reading.problems]
    assert found == [(2, "element"), (3, "element"), (4, "concrete"), (5, "hef"), (6, "mark")]
    assert "320" in preview.reading.problems[3].message
    assert (statuses(site), projects.projects(site)) == ({}, [])


def test_a_dry_run_and_a_cancelled_import_store_nothing(site):
    def cancel(stage, done, _total):
        if stage == "Storing" and done:
            raise CancelledError

    assert schedule(site, B1, dry_run=True).changes[0].added == 4
    with pytest.raises(CancelledError):
        schedule(site, *(B1.replace("B1", f"B{n}") for n in range(201)), progress=cancel)
    assert (statuses(site), projects.projects(site)) == ({}, [])


def test_importing_again_adds_nothing(site):
    schedule(site, B1)
    started(site, count=2).until("clean-CAC-1").answer("hit_steel", 1)
    before = backups.verify(site).heads
    assert [change.kind for change in schedule(site, B1, project="DEPOT").changes] == ["unchanged"]
    assert backups.verify(site).heads == before


def test_a_run_takes_planned_anchors_and_asks_only_for_the_conditions(site):
    schedule(site, B1)
    planned = [summary.id for summary in records.summaries(site, Search())]
    job = started(site, first=planned[2], count=1).until()
    assert (job.record().id, job.record().built["embedment"]) == (planned[2], 125)
    assert [(summary.number, n) for summary, n in schedules.work_left(site, Search(), 9)] == [
        (1, 3)
    ]
    assert list(job.again().run.anchors) == planned[:1]
    with pytest.raises(InputError, match="2 anchors of b1 left"):
        started(site, count=3)
    with pytest.raises(InputError, match="begun already"):
        started(site, first=planned[2])


def test_a_hole_left_undrilled_goes_back_to_the_schedule(site):
    schedule(site, B1)
    started(site).until("drill").answer("leave", 4).until()
    assert started(site).until().record().number == 4
    assert set(statuses(site).values()) == {"curing"}


def test_paper_fills_the_next_planned_anchor_with_what_was_stated(site):
    schedule(site, B1)
    (anchor,) = logged(site, cleaning="MAC")
    record = records.find(site, anchor)
    assert (record.number, record.status) == (1, "on_hold")
    assert record.as_designed.utilisation == pytest.approx(45 / CONE)
    assert record.as_built.utilisation == pytest.approx(1.2 * 45 / CONE)
    assert len(logged(site, count=4)) == 4
    assert list(statuses(site).values()) == ["on_hold", "cured", "cured", "cured", "on_hold"]


def test_a_group_is_held_with_its_worst_anchor_across_entries(site):
    schedule(site, B1.replace(",45", ",90,2,400"), header=f"{HEADER},columns,spacing_x")
    logged(site), logged(site, embedment=100), logged(site, count=2)
    assert list(statuses(site).values()) == ["on_hold", "on_hold", "cured", "cured"]


def test_a_revision_checks_what_is_set_again(site):
    schedule(site, B1)
    (anchor,) = logged(site)
    (change,) = schedule(site, B1.replace(",45", ",50")).changes
    assert (change.kind, change.affected, change.words[0]) == (
        "changed",
        [anchor],
        "tension 45 kN → 50 kN",
    )
    record = records.find(site, anchor)
    assert record.as_built.utilisation == pytest.approx(50 / CONE)
    assert (record.status, record.hints[0].code) == ("cured", "revised")
    schedule(site, B1.replace(",45", ",60").replace(",125,", ",160,"))
    record, planned, *_ = records.search(site, Search())
    assert (record.status, record.built["embedment"]) == ("on_hold", 125)
    assert (planned.status, planned.built["embedment"]) == ("planned", 160)


def test_counts_go_up_and_down_and_a_line_goes_only_when_asked(site):
    schedule(site, B1, B1.replace("B1", "B2"))
    logged(site, "B2")
    preview = schedule(site, B1.replace(",4,", ",2,"))
    assert (preview.changes[0].withdrawn, preview.absent) == (2, ["B2"])
    schedule(site, B1.replace(",4,", ",3,"), replace=True)
    assert list(statuses(site, status="planned")) == ["B1/1", "B1/2", "B1/5"]
    assert list(statuses(site, status="on_hold")) == ["B2/1"]
    schedule(site, B1.replace("B1", "B2"))
    assert list(statuses(site, mark="B2").values()).count("planned") == 3
    assert statuses(site, status="on_hold") == {}
    assert backups.verify(site).problems == []


def test_work_logged_before_the_schedule_counts_towards_it(site):
    logged(site, **UH_300, count=3)
    (change,) = schedule(site, B1).changes
    assert (change.added, len(change.affected)) == (1, 3)


def test_a_rejected_anchor_is_planned_again(site):
    schedule(site, B1)
    reviews.reject(site, logged(site), "It turned")
    assert list(statuses(site, status="planned")) == ["B1/2", "B1/3", "B1/4", "B1/5"]
    assert schedule(site, B1).changes[0].kind == "unchanged"


def test_the_shopping_list(site):
    schedule(site, "W1,,PE 1000,T16,,400,30,C25/30,,,", "W2,,PE 1000,T16,,400,11,C25/30,,,")
    logged(site, "W2")
    items = {item.kind: item.to_json() for item in schedules.shopping(site, "Depot")}
    # 54.3 ml a hole, from 440 ml less the 30 discarded
    assert (
        items["cartridge"]["quantity"] == items["mixer"]["quantity"] == math.ceil(40 * 54.3 / 410)
    )
    assert (items["bit"]["what"], items["bit"]["holes"]) == ("20 mm, hammer drilling", 40)
    assert "VS20" in items["piston plug"]["what"]


def test_the_dashboard_follows_the_clock(site, time):
    schedule(site, B1, B1.replace("B1,Level 2", "B2,Roof"))
    logged(site, "B2", count=2), logged(site, "B2", cleaning="MAC")
    started(site, count=1).until()
    board = dashboard.dashboard(site, "depot")
    assert board.total == {"planned": 4, "curing": 1, "cured": 2, "on_hold": 1}
    assert board.locations["Level 2"] == {"planned": 3, "curing": 1}
    assert board.days == {"2026-03-02": {"curing": 1}, "2026-03-01": {"cured": 2, "on_hold": 1}}
    assert next(iter(board.flags.items())) == ("hold", 1)
    time.passes(hours=1)
    assert dashboard.dashboard(site, "depot").total["cured"] == 3
