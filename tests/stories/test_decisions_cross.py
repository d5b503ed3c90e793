"""Decisions overlap, or are made on devices that cannot see each other."""

import pytest
from site_rig import PE_1000, Job, logged
from story_rig import (
    FAIL,
    PAIR,
    PASS,
    ROD,
    anchors_of,
    cone,
    design,
    findings,
    last_event,
    meet,
    proof_state,
    send,
    sign_off,
    status,
    still_open,
    utilisation,
)

from siteapp.services import records
from siteapp.services.review import proofs, reviews


def statuses_of(site, anchors):
    return [status(site, anchor) for anchor in anchors]


class TestABatchIsCleared:
    def test_only_the_recall_is_lifted(self, site, command):
        design(site, count=3)
        three = pulled, short, _ = logged(site) + logged(site, embedment=80) + logged(site)
        assert utilisation(site, short) == pytest.approx(1.91, abs=0.005)
        proofs.record_test(site, pulled, FAIL)
        reviews.reject(site, [pulled], "Pulled out")
        assert command("hold", batch="L2211", reason="Recalled by the maker")[0] == 0
        assert statuses_of(site, three) == ["rejected", "on_hold", "on_hold"]
        assert command("release", project="Depot", batch="L2211", reason="Not this lot")[0] == 0
        assert statuses_of(site, three) == ["rejected", "on_hold", "cured"]
        assert "overloaded" not in findings(site, short, "released")

    def test_a_supervisors_own_hold_stays_and_later_work_is_free(self, site, command):
        cracked, sound = logged(site, **ROD, count=2)
        reviews.hold(site, [cracked], "A crack runs past it")
        reviews.hold_batch(site, "L2211", "Recalled by the maker")
        assert command("release", batch="L2211", reason="Not this lot")[0] == 0
        (later,) = logged(site, **ROD)
        assert statuses_of(site, [cracked, sound, later]) == ["on_hold", "cured", "cured"]

    def test_an_anchor_with_two_recalled_batches_waits_for_both(self, site):
        job = Job(site, PE_1000).until("set").answer("ran_out", batch="M7", expiry="6/27").until()
        for batch in ("L2211", "M7"):
            reviews.hold_batch(site, batch, "Recalled by the maker")
        reviews.release_batch(site, "L2211", "Not this lot")
        assert job.record().status == "on_hold"
        reviews.release_batch(site, "M7", "Nor this one")
        assert job.record().status == "curing"

    def test_clearing_it_for_one_project_leaves_the_others_held(self, site):
        both = logged(site, **ROD) + logged(site, **ROD, project="Bridge")
        reviews.hold_batch(site, "L2211", "Recalled by the maker")
        assert reviews.release_batch(site, "L2211", "Tested here", "Depot") == 1
        assert statuses_of(site, both) == ["cured", "on_hold"]

    def test_a_recall_that_the_release_did_not_see_stands(self, site, tablets):
        (anchor,) = logged(site, **ROD)
        reviews.hold_batch(site, "L2211", "The labels are in doubt")
        send(site, other := tablets())
        reviews.release_batch(site, "L2211", "The labels are right")
        reviews.hold_batch(other, "L2211", "The hardener is faulty")
        meet(site, other)
        assert status(site, anchor) == "on_hold"


class TestTheOfficeAcceptsWhileTheSiteObjects:
    @pytest.fixture
    def anchor(self, site):
        design(site)
        return logged(site)[0]

    @pytest.fixture
    def crew(self, site, anchor, tablets):
        send(site, crew := tablets())
        return crew

    @pytest.mark.parametrize("first", ["office", "tablet"])
    def test_the_rejection_stands_on_both(self, site, crew, anchor, time, first):
        reviews.reject(crew, [anchor], "It turns by hand")
        time.passes(hours=1)
        sign_off(site)
        assert status(site, anchor) == "accepted"
        meet(*((site, crew) if first == "office" else (crew, site)))
        assert (status(site, anchor), status(crew, anchor)) == ("rejected", "rejected")
        assert still_open(site) != []

    @pytest.mark.parametrize(
        "objects",
        [
            pytest.param(lambda crew, a: reviews.hold(crew, [a], "A crack"), id="hold"),
            pytest.param(lambda crew, a: reviews.inspect(crew, [a], "Rust", False), id="defect"),
            pytest.param(lambda crew, a: proofs.record_test(crew, a, FAIL), id="failed test"),
        ],
    )
    def test_so_does_a_hold_that_a_release_did_not_see(self, site, crew, anchor, objects):
        objects(crew, anchor)
        reviews.hold(site, [anchor], "Wait for the drawing")
        reviews.accept(site, [anchor], "The drawing has come")
        meet(site, crew)
        assert status(site, anchor) == "on_hold"

    def test_an_acceptance_answers_no_note_that_it_did_not_see(self, site, crew, anchor):
        reviews.note(crew, [anchor], "The rod leans")
        sign_off(site)
        meet(site, crew)
        assert (status(site, anchor), len(still_open(site))) == ("accepted", 1)
        reviews.note(site, [anchor], "It is within the tolerance", to=None)
        assert still_open(site) == []

    def test_a_release_that_saw_the_rejection_lifts_it(self, site, crew, anchor):
        reviews.reject(crew, [anchor], "It turns by hand")
        send(crew, site)
        reviews.release(site, [anchor], "It was the nut that turned")
        reviews.accept(site, [anchor])
        meet(site, crew)
        assert status(crew, anchor) == "accepted"


class TestTwoDevicesEachRejectAnAnchor:
    FOUR = PAIR | {"rows": 2, "spacing_y": 400, "count": 4, "tension": 120}

    @pytest.mark.parametrize("replaced", ["before the sync", "after the sync"])
    @pytest.mark.parametrize("line", [FOUR, {"count": 4}], ids=["a plate", "single anchors"])
    def test_one_replacement_leaves_one_more_planned(self, site, tablets, line, replaced):
        design(site, **line)
        first, second, *_ = logged(site, count=4)
        send(site, crew := tablets())
        reviews.reject(site, [first], "Loose")
        reviews.reject(crew, [second], "Bent")
        if replaced == "after the sync":
            meet(site, crew)
        logged(crew, count=1)
        meet(site, crew)
        sign_off(site)
        assert (len(anchors_of(site, "accepted")), len(anchors_of(site, "planned"))) == (3, 1)
        assert still_open(site) != []
        logged(site, count=1)
        sign_off(site)
        assert (len(anchors_of(site, "accepted")), still_open(site)) == (4, [])

    def test_the_same_anchor_rejected_twice_is_replaced_once(self, site, tablets):
        design(site, **self.FOUR)
        first, *_ = logged(site, count=4)
        send(site, crew := tablets())
        reviews.reject(site, [first], "Loose")
        reviews.reject(crew, [first], "It turns by hand")
        meet(site, crew)
        assert len(anchors_of(site, "planned")) == 1
        logged(site, count=1)
        sign_off(site)
        assert (len(anchors_of(site, "accepted")), still_open(site)) == (4, [])


class TestAPlateOutsideTheScheduleLosesAnAnchor:
    def test_the_plate_lacks_an_anchor(self, site):
        rejected, other = logged(site, **ROD | PAIR)
        hints = findings(site, other, "hints")
        reviews.reject(site, [rejected], "Loose")
        sign_off(site)
        assert status(site, other) == "accepted"
        assert still_open(site) != []
        assert findings(site, other, "hints") > hints

    def test_so_does_one_of_two_plates_from_a_guided_run(self, site, time):
        job = Job(site, ROD | PAIR, count=4).until()
        time.passes(hours=1)
        reviews.reject(site, [job.anchor(3)], "Loose")
        sign_off(site)
        assert len(anchors_of(site, "accepted")) == 3
        assert still_open(site) != []

    def test_it_is_whole_again_once_the_rejection_is_released(self, site):
        rejected, _ = logged(site, **ROD | PAIR)
        reviews.reject(site, [rejected], "Loose")
        reviews.release(site, [rejected], "It was the nut that was loose")
        sign_off(site)
        assert still_open(site) == []

    def test_a_rejected_anchor_that_is_on_no_plate_leaves_nothing_open(self, site):
        rejected, _ = logged(site, **ROD, count=2)
        reviews.reject(site, [rejected], "Not needed after all")
        sign_off(site)
        assert still_open(site) == []


class TestAnEntryIsMadeOnTheWrongAnchor:
    def test_a_failed_test_is_taken_back_with_a_reason(self, site, command):
        design(site, count=10)
        logged(site, count=10)
        anchor = proofs.draw(site, "Depot")[0].id
        assert command("proof", anchor, **FAIL)[0] == 1
        assert (status(site, anchor), proofs.lots(site, "Depot")[0].required) == ("on_hold", 6)
        test = last_event(site, anchor, "tested")
        assert command("withdraw", test, reason="It was the next anchor")[0] == 0
        shown = command("show", anchor, "--json")[1]
        assert (shown["status"], shown["deviations"]) == ("cured", [])
        assert findings(site, anchor, "closed") == {"proof_failed"}
        assert (proof_state(site, anchor), proofs.lots(site, "Depot")[0].required) == ("due", 3)
        assert test in [event["id"] for event in shown["events"]]
        assert "It was the next anchor" in shown["events"][-1]["payload"]["says"]

    def test_a_pass_that_is_taken_back_is_due_again(self, site):
        (anchor,) = logged(site, **ROD)
        sign_off(site)
        reviews.withdraw(site, last_event(site, anchor, "tested"), "It was the next anchor")
        assert proof_state(site, anchor) == "due"
        assert len(still_open(site)) == 1

    def test_each_withdrawal_takes_back_one_entry(self, site):
        (anchor,) = logged(site, **ROD)
        reviews.hold(site, [anchor], "A crack")
        reviews.inspect(site, [anchor], "Rust", sound=False)
        reviews.note(site, [anchor], "The rod leans")
        entries = [last_event(site, anchor, kind) for kind in ("held", "inspected", "note")]
        offered = records.find(site, anchor).review.withdrawable
        assert {event.id for event in offered} == set(entries)
        for entry, ends in zip(entries, ("on_hold", "cured", "cured"), strict=True):
            reviews.withdraw(site, entry, "It was the next anchor")
            assert status(site, anchor) == ends
        assert records.find(site, anchor).review.withdrawable == ()
        sign_off(site)
        assert still_open(site) == []

    def test_a_real_failure_on_another_device_is_not_taken_back_with_it(self, site, tablets):
        (anchor,) = logged(site, **ROD)
        send(site, crew := tablets())
        proofs.record_test(site, anchor, FAIL)
        reviews.withdraw(site, last_event(site, anchor, "tested"), "It was the next anchor")
        proofs.record_test(crew, anchor, FAIL)
        meet(site, crew)
        assert (status(site, anchor), proof_state(site, anchor)) == ("on_hold", "failed")

    def test_a_later_pass_does_not_take_a_failure_back(self, site):
        (anchor,) = logged(site, **ROD)
        proofs.record_test(site, anchor, FAIL)
        proofs.record_test(site, anchor, PASS)
        assert (status(site, anchor), proof_state(site, anchor)) == ("on_hold", "failed")

    def test_a_recall_of_the_wrong_batch_is_taken_back(self, site):
        (anchor,) = logged(site, **ROD)
        reviews.hold_batch(site, "L2211", "Recalled by the maker")
        (recall,) = records.find(site, anchor).review.withdrawable
        reviews.withdraw(site, recall.id, "The maker's letter says L2212")
        assert statuses_of(site, [anchor, *logged(site, **ROD)]) == ["cured", "cured"]

    def test_a_colder_reading_is_taken_back_with_the_cure_that_it_added(self, site):
        job = Job(site, ROD).until().answer("colder", coldest=0)
        # Table B5: 3.5 h at 0 °C, and 30 min at 20 °C.
        assert job.record().cure_min == 210
        reading = last_event(site, job.anchor(1), "answered")
        reviews.withdraw(site, reading, "That was the yard's thermometer")
        assert job.record().cure_min == 30


class TestAFigureOnAPlateWasMistyped:
    # At 50 mm the edge cuts each cone to 237.5 of its 375 mm, and ψ_s is 0.78.
    AT_50 = 75 / (2 * cone(125) * 237.5 / 375 * 0.78)

    @pytest.fixture
    def plate(self, site):
        design(site, **PAIR, edge_front=500)
        return logged(site, count=2, edge_front=50)

    def correct_the_mark(self, command, change):
        done = command("correct", project="Depot", mark="B1", set=change, reason="Mistyped")
        assert done[0] == 0

    def test_both_pass_once_the_mark_is_corrected(self, site, command, plate):
        assert [utilisation(site, anchor) for anchor in plate] == pytest.approx([self.AT_50] * 2)
        self.correct_the_mark(command, "edge_front=500")
        for anchor in plate:
            assert utilisation(site, anchor) == pytest.approx(75 / (2 * cone(125)))
            assert (status(site, anchor), findings(site, anchor)) == ("cured", set())
            assert "overloaded" in findings(site, anchor, "closed")

    def test_so_do_both_of_a_plate_outside_the_schedule(self, site, command):
        plate = logged(site, **ROD | PAIR, edge_front=50)
        assert statuses_of(site, plate) == ["on_hold", "on_hold"]
        self.correct_the_mark(command, "edge_front=500")
        assert statuses_of(site, plate) == ["cured", "cured"]

    @pytest.mark.parametrize("change", ["edge_front=60", "batch=L2212"])
    def test_a_correction_that_leaves_the_cause_lifts_nothing(self, site, command, plate, change):
        self.correct_the_mark(command, change)
        assert statuses_of(site, plate) == ["on_hold", "on_hold"]

    def test_one_anchors_depth_holds_and_frees_the_whole_plate(self, site):
        design(site, **PAIR)
        plate = logged(site, count=2)
        reviews.correct(site, plate[:1], {"embedment": 80}, "Measured")
        assert statuses_of(site, plate) == ["on_hold", "on_hold"]
        assert utilisation(site, plate[1]) == pytest.approx(75 / (2 * cone(80)))
        reviews.correct(site, plate[:1], {"embedment": 125}, "That was the next plate")
        assert statuses_of(site, plate) == ["cured", "cured"]
