"""Time passes on site, and what happened becomes known late."""

from datetime import UTC, datetime, timedelta

import pytest
from site_rig import PE_510, PE_1000, START, FakeTime, Job, logged
from story_rig import (
    PAIR,
    PASS,
    ROD,
    SHEET,
    anchors_of,
    cone,
    counting,
    design,
    findings,
    meet,
    objections,
    proof_state,
    record,
    regardless,
    send,
    sign_off,
    status,
    still_open,
    utilisation,
)

from siteapp.model.errors import RefusedError
from siteapp.model.search import Search
from siteapp.services import records
from siteapp.services.review import proofs, reviews
from siteapp.services.work import runs

CLEANING = ["clean-CAC-1", "clean-CAC-2", "clean-CAC-3"]
SEISMIC = {"seismic": "C1", "cracked": True, "tension": 5, "shear_y": 25, "gap_filled": True}


class TestCleanHolesWait:
    """PE 510 cures in 10 h at 25 °C and in 60 h at 6 °C, by its "Working and curing times"."""

    @pytest.mark.parametrize("left_at", ["cartridge", "inject"])
    def test_monday_asks_for_the_conditions_and_the_cleaning_again(self, site, time, left_at):
        job = Job(site, PE_510, count=2).until(left_at, temperature=25)
        time.passes(days=3)
        job.until("inject", temperature=6)
        assert {"temperature", "hole", *CLEANING} <= set(job.seen)
        assert "drill" not in job.seen
        job.until()
        for number in (1, 2):
            assert (job.record(number).cure_min, job.codes(number)) == (60 * 60, [])
        time.passes(hours=59)
        assert job.record().status == "curing"
        time.passes(hours=1)
        assert job.record().status == "cured"

    def test_a_monday_that_is_too_cold_stops_the_run(self, site, time):
        job = Job(site, PE_510).until("cartridge", temperature=25)
        time.passes(days=3)
        assert "temperature" in objections(job.until("temperature").usual(temperature=2))

    def test_a_warmer_monday_has_its_own_cure(self, site, time):
        job = Job(site, PE_510).until("cartridge", temperature=6)
        time.passes(days=3)
        assert job.until(temperature=25).record().cure_min == 10 * 60

    def test_only_the_holes_that_were_left_overnight_are_asked_about(self, site, time):
        job = Job(site, count=5).until("set").usual()
        time.passes(hours=15)
        assert job.until("clean-CAC-1", temperature=7, hole="wet").numbers == [4, 5]
        job.until()
        # UH 300, Table B5: 30 min at 20 °C, 2 h at 7 °C, and twice that wet.
        assert [job.record(n).cure_min for n in range(1, 6)] == [30, 30, 30, 240, 240]

    def test_a_product_that_goes_by_the_air_is_asked_for_that_too(self, site, time):
        job = Job(site, product="epcon-g5").until("cartridge")
        time.passes(hours=15)
        job.until(air_temperature=10)
        # G5 sets in 2 h at 20 °C, and in 6 h at 10 °C.
        assert job.record().cure_min == 6 * 60

    @pytest.mark.parametrize(
        ("setting", "minutes", "asked"),
        [(None, 239, False), (None, 241, True), (1, 61, True), (8, 479, False), (8, 481, True)],
    )
    def test_the_wait_is_four_hours_unless_it_is_set(self, site, time, setting, minutes, asked):
        if setting:
            site.change_settings({"stale_hours": setting})
        job = Job(site, PE_510).until("cartridge")
        time.passes(minutes=minutes)
        job.until()
        assert [key in job.seen for key in ("temperature", *CLEANING)] == [asked] * 4
        assert job.codes() == []

    def test_a_stricter_setting_elsewhere_holds_no_finished_work(self, site, tablets, time):
        site.change_settings({"stale_hours": 1})
        job = Job(crew := tablets(), PE_510).until("cartridge")
        time.passes(hours=3)
        anchor = job.until().anchor(1)
        meet(site, crew)
        assert (status(site, anchor), findings(site, anchor)) == ("curing", set())


class TestTheDrillingIsCorrected:
    def on_paper(self, site, time, **stated):
        return logged(site, **PE_1000, **stated)[0]

    def guided(self, site, time, **stated):
        anchor = Job(site, PE_1000, **stated).until().anchor(1)
        time.passes(days=1)
        return anchor

    @pytest.mark.parametrize("work", [on_paper, guided])
    def test_a_diamond_hole_that_was_never_flushed_is_held(self, site, time, command, work):
        anchor = work(self, site, time)
        assert status(site, anchor) == "cured"
        assert command("correct", anchor, set="drilling=diamond", reason="It was cored")[0] == 0
        assert status(site, anchor) == "on_hold"
        assert "cleaning" in findings(site, anchor)
        reviews.correct(site, [anchor], {"drilling": "hammer"}, "That was the next one")
        assert (status(site, anchor), findings(site, anchor)) == ("cured", set())

    def test_so_is_one_that_the_installer_puts_right_after_setting(self, site):
        job = Job(site, PE_1000).until().answer("change:drilling", drilling="diamond")
        assert job.record().status == "on_hold"
        assert "cleaning" in job.codes()

    def test_a_hammer_hole_that_was_left_to_a_hollow_bit_is_held(self, site):
        job = Job(site, ROD, tension=20, drilling="hollow").until()
        reviews.correct(site, [job.anchor(1)], {"drilling": "hammer"}, "It was a solid bit")
        assert job.record().status == "on_hold"
        assert "cleaning" in job.codes()

    def test_a_drilling_that_needs_the_same_cleaning_is_not_held(self, site, time):
        anchor = self.guided(site, time)
        reviews.correct(site, [anchor], {"drilling": "air"}, "It was the air drill")
        assert (status(site, anchor), findings(site, anchor)) == ("cured", set())

    @pytest.mark.parametrize("work", [on_paper, guided])
    def test_a_hole_that_was_cleaned_as_a_diamond_hole_is_not_held(self, site, time, work):
        assert status(site, work(self, site, time, drilling="diamond")) == "cured"


class TestWaterFreezesInAHole:
    @pytest.fixture(autouse=True)
    def light_load(self, site):
        """A flooded hole carries 1.4 times less, and that must not be what holds it."""
        design(site, tension=30)

    def test_a_flooded_hole_below_zero_is_held(self, command):
        cold = SHEET | {"hole": "flooded", "temperature": -3}
        (shown,) = command("log", "--json", project="Depot", mark="B1", **cold)[1]["anchors"]
        assert shown["status"] == "on_hold"
        (finding,) = shown["deviations"]
        assert finding["code"] == "ice"
        assert "practice" in finding["source"]

    def test_a_guided_run_is_stopped(self, site):
        job = Job(site, {}, mark="B1").until("hole", temperature=-3).usual(hole="flooded")
        assert objections(job) == {"ice"}
        assert regardless(job).record().status == "on_hold"

    def test_a_correction_can_bring_the_ice_and_take_it_away(self, site):
        (anchor,) = logged(site, hole="flooded", temperature=3)
        reviews.correct(site, [anchor], {"temperature": -3}, "The sign was left out")
        assert (status(site, anchor), findings(site, anchor)) == ("on_hold", {"ice"})
        reviews.correct(site, [anchor], {"hole": "dry"}, "The flooded one was the next")
        assert (status(site, anchor), findings(site, anchor, "closed")) == ("cured", {"ice"})

    @pytest.mark.parametrize(("hole", "temperature"), [("dry", -3), ("flooded", 3)])
    def test_frost_alone_or_water_alone_is_not_held(self, site, hole, temperature):
        (anchor,) = logged(site, hole=hole, temperature=temperature)
        assert status(site, anchor) == "cured"


class TestPaperComesInOutOfOrder:
    @pytest.mark.parametrize("flag", ["anchor", "number"])
    def test_it_goes_on_the_anchor_that_is_named(self, site, command, flag):
        design(site, count=2)
        first, second = anchors_of(site)
        by_number = {"project": "Depot", "mark": "B1", "number": 2}
        which = {"anchor": second} if flag == "anchor" else by_number
        code, result, _ = command("log", "--json", embedment=80, **which, **SHEET)
        assert code == 0
        assert [(one["id"], one["number"]) for one in result["anchors"]] == [(second, 2)]
        assert (status(site, first), status(site, second)) == ("planned", "on_hold")
        assert utilisation(site, second) == pytest.approx(45 / cone(80))
        assert logged(site) == [first]
        assert (record(site, first)["embedment"], status(site, first)) == (125, "cured")

    def test_a_short_anchor_holds_its_own_plate_and_no_other(self, site, command):
        design(site, **PAIR | {"count": 4})
        assert command("log", project="Depot", mark="B1", number=3, embedment=80, **SHEET)[0] == 0
        logged(site, count=3)
        shown = [(one["number"], one["status"]) for one in command("list", "--json")[1]]
        assert shown == [(1, "cured"), (2, "cured"), (3, "on_hold"), (4, "on_hold")]

    def test_two_devices_that_each_name_their_anchor_do_not_collide(self, site, command, tablets):
        design(site, count=2)
        send(site, crew := tablets())
        assert command("log", anchor=anchors_of(site)[1], **SHEET)[0] == 0
        logged(crew)
        meet(site, crew)
        assert [status(site, anchor) for anchor in anchors_of(site)] == ["cured", "cured"]


class TestARunIsFinishedOnPaper:
    @pytest.fixture
    def finish(self, command, time):
        """Enters the sheet of an anchor that was set now, two hours later."""

        def enter(anchor, **stated):
            sheet = SHEET | {"set_at": time.wall.isoformat()} | stated
            time.passes(hours=2)
            code, _, errors = command("log", anchor=anchor, **sheet)
            assert code == 0, errors

        return enter

    @pytest.mark.parametrize("died_at", ["temperature", "clean-CAC-2", "inject", "set"])
    def test_there_is_one_anchor_and_it_is_cured(self, site, tablets, finish, died_at):
        design(site)
        send(site, crew := tablets())
        anchor = Job(crew, {}, mark="B1").until(died_at).anchor(1)
        send(crew, site)
        finish(anchor)
        assert anchors_of(site) == [anchor]
        assert (status(site, anchor), findings(site, anchor)) == ("cured", set())
        assert record(site, anchor)["entered_afterwards"]
        meet(site, crew)
        assert runs.unfinished(crew) == []

    def test_the_rest_of_a_run_outside_the_schedule_can_go_on(self, site, finish):
        job = Job(site, ROD, count=2).until("cartridge")
        finish(job.anchor(2))
        assert (job.record(1).status, job.record(2).status) == ("in_progress", "cured")
        assert job.until("inject").numbers == [1]
        assert (job.until().record(1).status, len(anchors_of(site))) == ("curing", 2)

    def test_the_paper_does_not_wipe_out_a_short_hole(self, site, finish):
        design(site)
        job = Job(site, {}, mark="B1").until("cartridge").answer("change:embedment", embedment=80)
        finish(anchor := job.answer("record").anchor(1))
        assert (record(site, anchor)["embedment"], status(site, anchor)) == (80, "on_hold")

    def test_nor_a_step_that_was_not_done(self, site, finish):
        job = Job(site, ROD).until("clean-CAC-2").answer("not_done")
        finish(anchor := job.anchor(1))
        assert (status(site, anchor), findings(site, anchor)) == ("on_hold", {"not_done"})

    def test_nor_the_batch_that_was_injected(self, site, finish):
        finish(anchor := Job(site, ROD).until("set").anchor(1), batch="M7")
        assert set(record(site, anchor)["batches"]) == {"L2211", "M7"}


class TestOverheadAnchorsComeFromPaper:
    @pytest.mark.parametrize("set_at", ["2026-03-01T08:00Z", "2026-03-02T07:55Z"])
    def test_nobody_is_offered_a_run_to_resume(self, site, tablets, set_at):
        logged(site, **ROD, count=3, direction="overhead", set_at=set_at)
        send(site, crew := tablets())
        assert runs.unfinished(site) == runs.unfinished(crew) == []
        assert records.count(site, Search(due="work")) == 0

    def test_nor_after_a_correction_to_overhead(self, site):
        anchors = logged(site, **ROD)
        reviews.correct(site, anchors, {"direction": "overhead"}, "It is in the soffit")
        assert runs.unfinished(site) == []

    def test_a_guided_run_that_has_not_wedged_is_still_offered(self, site):
        job = Job(site, ROD).until("wedge", direction="overhead")
        assert [run.id for run in runs.unfinished(site)] == [job.id]


class TestNobodyTookTheTemperature:
    def on_paper(self, site):
        return logged(site, temperature=None)[0]

    def guided(self, site):
        job = Job(site, {}, mark="B1").until("temperature").answer("state:none")
        return regardless(job).anchor(1)

    @pytest.mark.parametrize("work", [on_paper, guided])
    def test_a_test_after_nine_weeks_counts(self, site, time, command, work):
        design(site)
        anchor = work(self, site)
        time.passes(weeks=9)
        assert command("accept", anchor, reason="Nine weeks have passed")[0] == 0
        assert command("proof", "--draw", "--json", project="Depot")[1]["drawn"] == [anchor]
        assert command("proof", anchor, **PASS)[0] == 0
        assert (counting(site, anchor), proof_state(site, anchor)) == ([True], "passed")
        assert still_open(site) == []

    def test_no_test_is_taken_before_the_products_longest_cure(self, site, time):
        design(site)
        anchor = self.guided(site)
        reviews.release(site, [anchor], "Nobody measured it")
        # Table B5: 5 h at -5 °C, and twice that wet.
        time.passes(hours=9)
        with pytest.raises(RefusedError):
            proofs.record_test(site, anchor, PASS)
        time.passes(hours=1)
        assert proofs.record_test(site, anchor, PASS).test.counts

    def test_a_temperature_from_the_diary_closes_the_finding(self, site):
        design(site)
        anchor = self.on_paper(site)
        reviews.correct(site, [anchor], {"temperature": 12}, "From the site diary")
        assert (status(site, anchor), record(site, anchor)["cure_min"]) == ("cured", 60)
        assert findings(site, anchor, "closed") == {"cure_unknown"}


class TestTheScheduleGivesADirection:
    @pytest.mark.parametrize("direction", ["horizontal", "overhead"])
    def test_it_is_shown_and_offered_first(self, site, direction):
        design(site, direction=direction)
        job = Job(site, {}, mark="B1").until("direction")
        step = job.step
        assert step.choices[0].values == {"direction": direction}
        words = [step.text, step.choices[0].label, *(note.message for note in step.notes)]
        assert "schedul" in " ".join(words).lower()
        assert job.until(direction=direction).codes() == []

    def test_another_answer_is_judged(self, site):
        design(site, direction="horizontal")
        job = Job(site, {}, mark="B1").until("direction").usual(direction="down")
        assert objections(job) == {"direction"}
        shown = regardless(job).record()
        assert (shown.built["direction"], shown.status) == ("down", "on_hold")

    def test_a_wrong_tap_can_be_undone(self, site):
        design(site, direction="horizontal")
        job = Job(site, {}, mark="B1").until("direction").usual(direction="down").undo()
        shown = job.until(direction="horizontal").record()
        assert (shown.built["direction"], shown.status) == ("horizontal", "curing")

    @pytest.mark.parametrize(
        ("stated", "found"), [("overhead", {"direction"}), ("horizontal", set()), (None, set())]
    )
    def test_paper_is_judged_alike(self, site, stated, found):
        design(site, direction="horizontal")
        assert findings(site, logged(site, direction=stated)[0]) == found

    def test_a_line_without_a_direction_takes_any(self, site):
        design(site)
        assert Job(site, {}, mark="B1").until(direction="horizontal").codes() == []


class TestTheDesignCountsOnAFilledGap:
    # The rod's 63 kN in shear, times 0.7 for C1, over 1.25. An open gap halves it.
    FILLED = 63 * 0.7 / 1.25

    def steel_shear(self, job):
        return job.record().to_json()["as_built"]["modes"]["steel_shear"]["resistance"]

    def torqued(self, site, time, **changes):
        design(site, **SEISMIC | changes)
        job = Job(site, {}, mark="B1").until()
        time.passes(hours=1)
        return job.until("torque").answer("done")

    def test_the_plate_is_not_complete_until_the_step_after_torque_is_done(self, site, time):
        job = self.torqued(site, time)
        assert job.step.key == "gap"
        assert "step 13" in job.step.citation.source
        sign_off(site)
        assert still_open(site) != []
        job.answer("done")
        sign_off(site)
        assert (still_open(site), self.steel_shear(job)) == ([], pytest.approx(self.FILLED))

    def test_if_it_is_skipped_the_check_as_built_is_without_it(self, site, time):
        job = self.torqued(site, time).until("gap").answer("not_done")
        assert self.steel_shear(job) == pytest.approx(self.FILLED / 2)
        assert job.record().status == "on_hold"
        assert "overloaded" in job.codes()

    def test_one_open_gap_halves_the_whole_plate(self, site, time):
        job = self.torqued(site, time, **PAIR | {"tension": 5, "shear_y": 40})
        job.until("gap").answer("not_done", 2).until()
        # A group takes 0.85 of its anchors' seismic steel shear.
        assert self.steel_shear(job) == pytest.approx(2 * 0.85 * self.FILLED / 2)
        assert [job.record(n).status for n in (1, 2)] == ["on_hold", "on_hold"]

    def test_paper_that_says_it_is_open_is_checked_without_it(self, site):
        design(site, **SEISMIC)
        (anchor,) = logged(site, gap_filled=False)
        assert status(site, anchor) == "on_hold"
        assert utilisation(site, anchor) >= 25 / (self.FILLED / 2) - 1e-6

    @pytest.mark.parametrize(("stated", "complete"), [({"gap_filled": True}, True), ({}, False)])
    def test_paper_must_say_that_it_was_filled(self, site, command, stated, complete):
        design(site, **SEISMIC)
        assert command("log", project="Depot", mark="B1", **SHEET, **stated)[0] == 0
        sign_off(site)
        assert len(anchors_of(site, "accepted")) == 1
        assert (still_open(site) == []) is complete

    def test_a_revision_that_counts_on_it_does_not_fill_it(self, site, time):
        job = self.torqued(site, time, shear_y=10, gap_filled=False)
        sign_off(site)
        assert (job.step.idle, still_open(site)) == (True, [])
        design(site, **SEISMIC)
        sign_off(site)
        assert still_open(site) != []


class TestADevicesClockWasWrongFromTheStart:
    def set_in(self, tablets, year):
        """A bar with a 12 h cure, on a tablet whose clock shows that year."""
        wrong = FakeTime()
        wrong.wall = datetime(year, 1, 1, 8, 0, tzinfo=UTC)
        return regardless(Job(tablets(wrong), PE_1000)), wrong

    @pytest.mark.parametrize("year", [1980, 2001, 2020])
    def test_the_cure_has_not_passed_once_the_clock_is_right(self, tablets, year):
        job, _ = self.set_in(tablets, year)
        anchor = job.anchor(1)
        job.site.close()
        crew = tablets(folder=job.site.folder)
        assert (status(crew, anchor), record(crew, anchor)["cured_at"]) == ("on_hold", None)
        assert "clock" in findings(crew, anchor)

    def test_the_office_sees_it_though_the_tablet_is_never_put_right(self, site, tablets):
        job, _ = self.set_in(tablets, 2001)
        send(job.site, site)
        assert status(site, job.anchor(1)) == "on_hold"
        assert "clock" in findings(site, job.anchor(1))

    def test_the_cure_counts_from_the_time_that_a_supervisor_puts_in(self, site, tablets):
        job, _ = self.set_in(tablets, 2001)
        send(job.site, site)
        reviews.correct(site, [job.anchor(1)], {"set_at": START.isoformat()}, "From the diary")
        shown = records.find(site, job.anchor(1))
        assert (shown.status, shown.cured_at) == ("curing", START + timedelta(hours=12))
