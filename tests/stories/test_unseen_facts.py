"""No correction, decision or revision covers a fact that it could not see."""

import pytest
from site_rig import Job, logged
from story_rig import (
    BAR,
    FAIL,
    HELD,
    PAIR,
    PASS,
    ROD,
    anchors_of,
    assert_not_loadable,
    crew_of,
    design,
    findings,
    finish,
    meet,
    one_hole,
    only,
    outcome,
    record,
    regardless,
    send,
    sign_off,
    status,
    still_open,
)

from siteapp.services import backups
from siteapp.services.review import proofs, reviews
from siteapp.services.schedule import projects


def test_a_correction_does_not_settle_a_thin_slab_that_it_never_saw(site, time, tablets):
    design(site, **PAIR)
    first = only(one_hole(site).until())
    crew = crew_of(site, tablets)
    time.passes(hours=1)
    one_hole(crew).until("drill").answer("change:thickness", thickness=150).answer("leave")
    time.passes(hours=1)
    reviews.correct(site, [first], {"thickness": 380}, "From the as-built drawing")
    meet(site, crew)
    assert status(site, first) == "on_hold"


def test_a_correction_does_not_replace_a_cold_reading_that_it_never_saw(site, time, tablets):
    design(site, **BAR)
    crew = crew_of(site, tablets)
    one = only(one_hole(crew).until("objection", temperature=2))
    time.passes(hours=1)
    finish(site, one, time.wall, temperature=None)
    reviews.correct(site, [one], {"temperature": 20}, "From the site diary")
    meet(site, crew)
    time.passes(hours=13)
    assert outcome(site, one) == HELD


def entered_twice(site, time, tablets):
    design(site)
    crew = crew_of(site, tablets)
    job = one_hole(crew).until()
    finish(site, only(job), time.wall)
    meet(site, crew)
    time.passes(hours=2)
    reviews.accept(site, [only(job)], "One anchor, entered twice")
    meet(site, crew)
    return crew, job


def test_an_anchor_entered_twice_and_then_abandoned_is_not_accepted(site, time, tablets):
    crew, job = entered_twice(site, time, tablets)
    job.answer("abandon", note="It pulled out by hand")
    meet(site, crew)
    assert status(site, only(job)) == "on_hold"


def test_an_anchor_entered_twice_and_then_disturbed(site, time, tablets):
    crew, job = entered_twice(site, time, tablets)
    job.answer("disturbed")
    meet(site, crew)
    assert status(site, only(job)) == "on_hold"


@pytest.mark.parametrize(
    ("form", "recall"),
    [
        ("L2211", "L2211/L2212"),
        ("L2211 L2212", "L2212"),
        ("L2211/L2212", "L2212"),
        ("Lot no. L2211", "l2211"),
        ("L2211", "L2211 and L2212"),
    ],
)
def test_a_recall_finds_it(site, form, recall):
    design(site)
    (one,) = logged(site, batch=form)
    reviews.hold_batch(site, recall, "Maker's recall")
    assert outcome(site, one) == HELD


def test_a_second_recall_crosses_the_lift_of_the_first(site, tablets):
    design(site)
    (one,) = logged(site)
    reviews.hold_batch(site, "L2211", "Doubt")
    other = crew_of(site, tablets)
    reviews.release_batch(site, "L2211", "Fine")
    reviews.hold_batch(other, "L2211", "Maker's recall")
    meet(site, other)
    assert outcome(site, one) == HELD


def test_a_top_up_from_a_recalled_cartridge(site, time):
    design(site)
    job = one_hole(site).until("set").answer("ran_out", batch="L9", expiry="2027-01").until()
    reviews.hold_batch(site, "L9", "Recall")
    time.passes(hours=2)
    assert outcome(site, only(job)) == HELD


def test_a_corrected_date_makes_the_mortar_expired(site):
    design(site)
    (one,) = logged(site, expiry="2026-02", set_at="2026-02-01T08:00Z")
    sign_off(site)
    reviews.correct(site, [one], {"set_at": "2026-03-01T08:00Z"}, "Typo")
    assert outcome(site, one) == HELD


def test_yield_is_judged_for_both_steels(site, time):
    design(site, steel="5.8", tension=30)
    job = one_hole(site).until().answer("change:steel", steel="8.8")
    time.passes(hours=2)
    proofs.record_test(site, only(job), PASS | {"load": 75})
    assert "proof_yield" in findings(site, only(job))


def test_abandoning_a_failed_anchor_still_doubles_the_sample(site, time):
    design(site, count=8)
    job = regardless(Job(site, {}, mark="B1"))
    time.passes(hours=2)
    proofs.record_test(site, job.anchor(1), FAIL)
    job.answer("abandon", 1, note="Failed")
    assert proofs.lots(site, "Depot")[0].required == 6


def test_a_failure_crosses_an_acceptance(site, tablets):
    design(site)
    (one,) = logged(site)
    crew = crew_of(site, tablets)
    proofs.record_test(crew, one, FAIL)
    sign_off(site)
    meet(site, crew)
    assert outcome(site, one) == HELD


def test_a_line_that_turns_out_overhead_needs_its_witness(site):
    projects.configure(site, "Depot", {"witness": "overhead"})
    design(site)
    (one,) = logged(site)
    design(site, direction="overhead")
    assert outcome(site, one) == HELD


def test_a_guided_down_against_a_revised_overhead(site, time):
    design(site)
    one = only(one_hole(site).until())
    design(site, direction="overhead")
    assert status(site, one) == "on_hold"


@pytest.mark.parametrize(
    "revised",
    [{"cracked": True}, {"edge_left": 60}, {"thickness": 165, "edge_left": 150}, {"steel": "A4-70"},
     {"seismic": "C2", "cracked": True}, {"element": "M20", "embedment": 200, "tension": 90}],
)  # fmt: skip
def test_an_accepted_anchor_under_a_harder_line(site, revised):
    design(site)
    (one,) = logged(site)
    sign_off(site)
    design(site, **revised)
    assert outcome(site, one) == HELD


def test_a_hand_pump_on_an_unloaded_line_is_held(site):
    design(site, tension=None, cleaning="CAC", embedment=80, element="M8")
    (one,) = logged(site, cleaning="MAC")
    built, drawn = (record(site, one)[k]["tension_resistance"] for k in ("as_built", "as_designed"))
    assert built < drawn and status(site, one) == "on_hold"


def test_a_rejected_plate_of_two_is_not_complete_with_one_replacement(site):
    design(site, **PAIR)
    reviews.reject(site, logged(site, count=2), "Wrong place")
    logged(site, count=1)
    sign_off(site)
    assert still_open(site)


def test_a_higher_count_crosses_a_sign_off(site, tablets):
    design(site)
    other = crew_of(site, tablets)
    logged(site)
    sign_off(site)
    design(other, count=2)
    meet(site, other)
    sign_off(site)
    assert still_open(site)


def test_two_devices_fill_the_same_place_of_a_pair(site, tablets):
    design(site, **PAIR)
    crew = crew_of(site, tablets)
    (one,) = logged(site, count=1)
    logged(crew, count=1)
    meet(site, crew)
    reviews.release(site, [one], "Seen")
    sign_off(site)
    assert still_open(site)


def test_a_released_overload_lapses_with_a_mates_nearer_edge(site):
    design(site, **PAIR | {"edge_left": 300})
    (one,) = logged(site, count=1, embedment=100)
    reviews.release(site, [one], "Engineer agrees")
    logged(site, count=1, edge_left=100)
    assert status(site, one) == "on_hold"


def test_a_hold_passes_through_two_abandoned_holes(site, time, tablets):
    design(site)
    crew = crew_of(site, tablets)
    reviews.hold(site, anchors_of(site), "Tendon here")
    job = one_hole(crew).until("drill").answer("hit_steel").until("drill").answer("hit_steel")
    job.until()
    meet(site, crew)
    time.passes(hours=2)
    assert outcome(site, job.anchor(3)) == HELD


def test_a_thin_slab_that_holds_a_set_mate_is_not_typed_away_next_day(site, time):
    design(site, **PAIR)
    first = only(one_hole(site).until())
    job = one_hole(site).until("drill").answer("change:thickness", thickness=150)
    job.answer("record")
    assert status(site, first) == "on_hold"
    time.passes(days=1)
    job.answer("change:thickness", thickness=400)
    assert status(site, first) == "on_hold"


def test_same_again_does_not_outlive_the_cracks_on_its_plate(site, time):
    design(site, **PAIR)
    job = regardless(one_hole(site, cracked=True))
    second = only(regardless(job.again()))
    reviews.reject(site, [only(job)], "Cracks")
    assert status(site, second) == "on_hold"


def test_a_released_unknown_batch_does_not_cover_an_expiry_that_comes_later(site, time):
    design(site)
    (one,) = logged(site, batch="illegible")
    reviews.accept(site, [one], "In date, so the batch does not matter")
    reviews.correct(site, [one], {"expiry": "2025-03"}, "The cartridge was found")
    assert_not_loadable(site, one)


@pytest.mark.parametrize(
    ("typed", "recalled"),
    [
        ("L2211 L2212", "L2212"),
        ("LOT L2211 L2212", "L2212"),
        ("L2212", "LOT L2211 L2212"),
        ("2212", "LOT 2211/2212"),
        ("LOT 2211/2212", "2212"),
        ("L2212", "Batches L2211, L2212"),
        ("L2211", "Lot L2211 and L2212"),
    ],
)
def test_a_caption_before_two_batches(site, typed, recalled):
    design(site)
    (one,) = logged(site, batch=typed)
    reviews.hold_batch(site, recalled, "The maker's recall")
    assert_not_loadable(site, one)


def test_a_revision_that_never_saw_the_sites_load_does_not_drop_it(site, tablets):
    design(site)
    crew = crew_of(site, tablets)
    (one,) = logged(crew, tension=80)
    assert status(crew, one) == "on_hold"
    design(site, tension=46)
    meet(site, crew)
    assert_not_loadable(site, one)


def test_a_higher_revised_load_does_not_drop_a_still_higher_one_stated_later(site, time):
    design(site)
    job = one_hole(site).until("drill")
    design(site, tension=46)
    finish(site, only(job), time.wall, tension=80)
    time.passes(hours=3)
    assert_not_loadable(site, only(job))


def test_an_unscheduled_overload_that_the_schedule_never_saw(site, tablets):
    design(site)
    (one,) = logged(crew := tablets(), **ROD | {"tension": 80})
    meet(site, crew)
    assert_not_loadable(site, one)


def test_a_witness_rule_that_crosses_a_run_reaches_the_lists(site, time, tablets):
    design(site)
    crew = crew_of(site, tablets)
    job = one_hole(crew).until("drill")
    time.passes(minutes=30)
    projects.configure(site, "Depot", {"witness": "all"})
    time.passes(minutes=30)
    job.until()
    time.passes(hours=3)
    send(site, crew)
    assert findings(crew, only(job)) == {"no_witness"}
    assert anchors_of(crew, "cured") == [] == backups.verify(crew).problems


def test_a_load_that_the_site_stated_outlasts_a_rejection(site, time):
    design(site, **PAIR)
    (first,) = logged(site, count=1, tension=150)
    (mate,) = logged(site, count=1)
    assert status(site, mate) == "on_hold"
    reviews.reject(site, [first], "Thread damaged")
    logged(site, count=1)
    assert outcome(site, mate) == HELD


@pytest.mark.parametrize(
    "seen", [{"lever_arm": 80}, {"sustained": 1, "temperature_range": "IV"}, {"tension": 80}]
)
def test_unscheduled_design_values_that_the_schedule_never_saw(site, tablets, time, seen):
    crew, line = tablets(), {"tension": 30, "shear_x": 10}
    (anchor,) = logged(crew, **ROD | line | seen)
    assert status(crew, anchor) == "on_hold"
    design(site, **line)
    meet(site, crew)
    assert outcome(site, anchor) == HELD


def test_a_hold_on_the_place_outlasts_gelled_mortar(site, tablets, time):
    design(site)
    crew = crew_of(site, tablets)
    reviews.hold(site, anchors_of(site), "Honeycombed concrete here: do not drill")
    time.passes(hours=1)
    job = one_hole(crew).until("set")
    time.passes(minutes=10)
    job.answer("gelled").until()
    time.passes(days=5)
    meet(site, crew)
    assert outcome(site, job.anchor(2)) == HELD
