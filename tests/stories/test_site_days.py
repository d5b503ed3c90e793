"""Ordinary days at the hole and on paper: revisions, broken-off runs, weather and clocks."""

from contextlib import suppress

import pytest
from site_rig import PE_510, PE_1000, Job, logged
from story_rig import (
    HELD,
    ROD,
    anchors_of,
    design,
    findings,
    finish,
    outcome,
    record,
    regardless,
    send,
    status,
)

from siteapp.model.errors import InputError, SiteError
from siteapp.services.review import reviews

DEEPER = {"embedment": 200, "tension": 80}
SEISMIC = {"seismic": "C1", "cracked": True, "tension": 5, "shear_y": 25, "gap_filled": True}
# An M16 rod carries this shear in grade 8.8, but not in 5.8.
SHEARED = {"tension": 0, "shear_y": 45}


class TestPaperComesAfterARevision:
    """The crew drilled the 125 that it had. The line now says 200 deep and 80 kN."""

    @pytest.mark.parametrize("died_at", ["temperature", "drill"])
    def test_a_run_that_broke_off_keeps_the_depth_of_its_day(self, site, time, died_at):
        design(site)
        anchor = Job(site, {}, mark="B1").until(died_at).anchor(1)
        time.passes(minutes=20)
        set_at = time.wall
        time.passes(days=1)
        design(site, **DEEPER)
        finish(site, anchor, set_at)
        assert (record(site, anchor)["embedment"], outcome(site, anchor)) == (125, HELD)

    def test_a_sheet_with_only_the_day_does_not_get_that_evenings_depth(self, site, time):
        design(site)
        time.passes(days=1, hours=9)
        design(site, **DEEPER)
        time.passes(days=1)
        with suppress(InputError):  # Asking for the time or the depth would do as well.
            logged(site, set_at="2026-03-03")
        (anchor,) = anchors_of(site)
        assert outcome(site, anchor) != ("accepted", True)

    def test_work_from_before_the_first_import_does_not_get_the_latest_depth(self, site, time):
        design(site)
        time.passes(days=7)
        design(site, **DEEPER)
        (anchor,) = logged(site, set_at="2026-03-01T08:00Z")
        assert (record(site, anchor)["embedment"], outcome(site, anchor)) == (125, HELD)


class TestTheRodIsOfAnotherGrade:
    def test_a_revision_does_not_change_a_rod_that_is_already_marked(self, site, tablets, time):
        design(site, steel="5.8", tension=0, shear_y=20)
        send(site, crew := tablets())
        job = Job(crew, {}, mark="B1").until("inject")
        design(site, steel="8.8", **SHEARED)
        send(site, crew)
        told = []
        while not (step := job.step).idle and step.title != "STOP":
            told += step.key, step.text, *(note.message for note in step.notes)
            job.usual()
        asked = job.step.title == "STOP" or "kit" in told or "8.8" in " ".join(told)
        assert asked or job.record().built["steel"] == "5.8"

    def test_same_again_shows_the_kit_when_the_rod_was_revised(self, site):
        design(site, steel="5.8", tension=0, shear_y=20, count=2)
        first = Job(site, {}, mark="B1", count=1).until()
        design(site, steel="8.8", **SHEARED, count=2)
        assert "kit" in first.again().until().seen

    def test_same_again_keeps_the_rod_that_the_crew_stated(self, site, time):
        design(site, tension=0, shear_y=20, count=2)
        first = Job(site, {}, mark="B1", count=1, steel="5.8").until()
        second = first.again().until()
        assert "kit" in second.seen or second.record().built["steel"] == "5.8"


class TestPaperContradictsTheRun:
    def test_it_was_not_set_before_it_was_drilled(self, site, time):
        """14:30 is written as 2:30. The cure takes 12 h."""
        time.passes(hours=5, minutes=20)
        job = Job(site, PE_510).until("drill")
        time.passes(minutes=2)
        anchor = job.until("inject").anchor(1)
        time.passes(minutes=30)
        with suppress(InputError):
            finish(site, anchor, "2026-03-02T02:30")
        assert status(site, anchor) != "cured"

    def test_a_rod_set_days_after_the_injection_is_late_without_a_time_of_day(self, site, time):
        design(site)
        anchor = Job(site, {}, mark="B1").until("set").anchor(1)
        time.passes(days=4)
        finish(site, anchor, "2026-03-05")
        assert outcome(site, anchor) == HELD

    def test_a_cored_hole_that_was_cleaned_as_a_hammer_hole_is_held(self, site, time):
        anchor = Job(site, PE_1000).until("inject").anchor(1)
        set_at = time.wall
        time.passes(days=2)
        finish(site, anchor, set_at, drilling="diamond")
        assert (status(site, anchor), findings(site, anchor)) == ("on_hold", {"cleaning"})

    def test_the_paper_does_not_wipe_out_a_mixer_that_was_not_fitted(self, site, time):
        design(site)
        anchor = Job(site, {}, mark="B1").until("mixer").answer("mixer:not_done").anchor(1)
        set_at = time.wall
        time.passes(hours=2)
        finish(site, anchor, set_at)
        assert outcome(site, anchor) == HELD

    def test_nor_the_wet_concrete_that_was_seen_minutes_before(self, site, time):
        anchor = Job(site, PE_510).until("inject", temperature=6, hole="wet").anchor(1)
        set_at = time.wall
        time.passes(hours=13)
        finish(site, anchor, set_at, temperature=20, hole="dry")
        assert status(site, anchor) != "cured"


class TestAnOutOfDateCartridgeWasAlreadyUsed:
    @pytest.fixture
    def job(self, site):
        design(site)
        job = Job(site, {}, mark="B1").until("label", batch="OLD1", expiry="2025-03")
        return job.answer("excuse")

    def test_the_hold_outlasts_the_next_cartridge(self, site, time, job):
        job.until("mixer").answer("empty").answer("cartridge", batch="L2211", expiry="2027-03")
        job.until()
        time.passes(hours=1)
        assert outcome(site, job.anchor(1)) == HELD

    def test_and_the_paper(self, site, time, job):
        set_at = time.wall
        time.passes(hours=2)
        finish(site, job.anchor(1), set_at)
        assert outcome(site, job.anchor(1)) == HELD


class TestACleanHoleDoesNotStayClean:
    def test_water_that_is_found_when_the_question_comes_again(self, site, time):
        design(site, tension=30)
        job = Job(site, {}, mark="B1").until("drill")
        time.passes(hours=3)
        job.until("cartridge")
        time.passes(minutes=70)
        job.until("inject", hole="flooded")
        assert "hole" in job.seen
        assert "clean-CAC-1" in job.seen

    def test_a_hole_that_is_drilled_deeper_after_a_revision(self, site):
        design(site)
        job = Job(site, {}, mark="B1").until("cartridge")
        design(site, **DEEPER)
        job.answer("change:hole_depth", hole_depth=200).until("inject")
        assert "clean-CAC-1" in job.seen


class TestTheCureTurnsOutLonger:
    """UH 300, Table B5: 30 min at 20 °C, and 3.5 h at 2 °C."""

    @pytest.mark.parametrize("told_by", ["installer", "supervisor"])
    def test_a_nut_that_was_tightened_within_it_is_a_finding(self, site, time, told_by):
        design(site)
        job = Job(site, {}, mark="B1").until()
        time.passes(minutes=31)
        job.until("torque").usual()
        if told_by == "installer":
            job.answer("colder", coldest=2)
        else:
            reviews.correct(site, [job.anchor(1)], {"temperature": 2}, "20 was typed for 2.0")
        assert job.record().status in ("curing", "on_hold")
        time.passes(hours=4)
        assert outcome(site, job.anchor(1)) == HELD


class TestASlowClockIsPutRight:
    def test_the_jump_counts_for_a_cure_that_is_lengthened_later(self, site, time):
        job = Job(site, PE_510).until()
        time.passes(hours=13)
        time.jumps(days=3)
        job.answer("colder", coldest=6)
        # 13 of its 60 h have passed.
        assert job.record().status == "curing"

    def test_the_jump_counts_for_a_cure_that_was_unknown(self, site, time):
        job = regardless(Job(site, PE_510).until("temperature").answer("state:none"))
        time.jumps(days=1)
        reviews.correct(site, [job.anchor(1)], {"temperature": 20}, "From the site diary")
        assert job.record().status == "curing"

    def test_mortar_is_not_in_date_because_it_was_injected_in_2001(self, site, time):
        right, time.wall = time.wall, time.wall.replace(year=2001)
        site.clock.accept(time.wall - right)
        job = regardless_until_set(Job(site, PE_510), expiry="2025-03")
        time.wall = right
        job.until()
        assert job.record().status == "on_hold"


def regardless_until_set(job, **answers):
    while (step := job.step).key != "set":
        job.answer("excuse") if step.key == "label" else job.usual(**answers)
    return job


class TestWhatTheRunKnewIsKept:
    def test_an_abandoned_anchor_does_not_come_back_days_later(self, site, time):
        design(site)
        job = Job(site, {}, mark="B1").until()
        job.answer("abandon", note="It pulls out by hand")
        time.passes(days=3)
        with suppress(SiteError):
            job.undo()
        assert status(site, job.anchor(1)) != "cured"

    def test_a_thin_slab_stops_the_next_run_as_well(self, site, time):
        design(site, thickness=400)
        job = Job(site, {}, mark="B1").until("drill").answer("change:thickness", thickness=140)
        assert job.step.title == "STOP"
        anchor = job.answer("leave").anchor(1)
        time.passes(days=1)
        regardless(Job(site, {}, mark="B1"))
        time.passes(hours=1)
        assert outcome(site, anchor) == HELD

    def test_an_overhead_rod_that_was_never_wedged_is_not_complete(self, site, time):
        design(site, direction="overhead")
        anchor = Job(site, {}, mark="B1").until("wedge", direction="overhead").anchor(1)
        time.passes(days=1)
        assert outcome(site, anchor) != ("accepted", True)


class TestTheGap:
    def test_a_new_hole_does_not_inherit_the_old_ones_open_gap(self, site, time):
        design(site, **SEISMIC)
        job = Job(site, {}, mark="B1").until()
        time.passes(hours=1)
        job.until("gap").answer("not_done").answer("abandon", note="The washer is wrong")
        assert job.step.title != "STOP", [choice.id for choice in job.step.choices]

    def test_a_bar_that_counts_on_it_is_not_complete_without_it(self, site):
        design(site, **SEISMIC | {"element": "T16", "steel": None, "shear_y": 18})
        (anchor,) = logged(site)
        assert outcome(site, anchor) != ("accepted", True)


@pytest.mark.parametrize(
    "scanned",
    ["1727090010L2211", "(240)0903450200(17)270900(10)L2211", "010401234567890110L221115270900"],
)
def test_a_recall_finds_the_batch_in_other_gs1_codes(site, scanned):
    """The label's second bar code; the maker's article first; a best-before date that runs on."""
    reviews.hold_batch(site, "L2211", "The maker's recall")
    with suppress(InputError):
        (anchor,) = logged(site, **ROD, batch=scanned)
        assert status(site, anchor) == "on_hold", record(site, anchor)["batch"]
