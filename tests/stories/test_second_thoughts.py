"""A later word, release or replacement does not hide what the log held before it."""

import pytest
from site_rig import PE_1000, Job, logged
from story_rig import (
    BARS,
    FAIL,
    HELD,
    PAIR,
    anchors_of,
    crew_of,
    design,
    findings,
    finish,
    meet,
    one_hole,
    only,
    outcome,
    regardless,
    status,
)

from siteapp.model.errors import InputError
from siteapp.services import records
from siteapp.services.review import proofs, reviews
from siteapp.services.schedule import projects

PE = PE_1000 | {"steel": None, "tension": 10}


def assert_held_in_the_end(site, time, anchor):
    time.passes(days=20)
    assert outcome(site, anchor) == HELD


def test_a_corrected_date_under_another_line_needs_the_depth(site, time):
    design(site)
    time.passes(days=3)
    design(site, embedment=200, tension=80)
    time.passes(days=3)
    (anchor,) = logged(site, set_at="2026-03-07")
    with pytest.raises(InputError, match="Correct embedment as well"):
        reviews.correct(site, [anchor], {"set_at": "2026-03-03"}, "The sheet says the 3rd")
    reviews.correct(site, [anchor], {"set_at": "2026-03-03", "embedment": 125}, "Measured")
    assert_held_in_the_end(site, time, anchor)


@pytest.mark.parametrize("how", ["form", "line", "silent"])
def test_diamond_stated_after_a_form_keeps_the_forms_cleaning(site, time, how):
    design(site, **PE, **({"cleaning": "CAC"} if how == "line" else {}))
    (anchor,) = logged(
        site, set_at=time.wall.isoformat(), **({"cleaning": "CAC"} if how == "form" else {})
    )
    Job(site, run=records.find(site, anchor).run).answer("change:drilling", drilling="diamond")
    assert_held_in_the_end(site, time, anchor)


@pytest.mark.parametrize("stated", [{"sustained": 0}, {"tension": 0}])
def test_a_kinder_value_on_a_form_does_not_waive_the_witness(site, time, stated):
    design(site, direction="overhead", sustained=1, tension=20)
    projects.configure(site, "Depot", {"witness": "sustained"})
    time.passes(hours=1)
    (anchor,) = logged(site, set_at=time.wall.isoformat(), **stated)
    assert_held_in_the_end(site, time, anchor)


def test_sustained_tension_from_a_moment_needs_a_witness(site, time):
    wall = {"direction": "horizontal", "sustained": 1, "plate_x": 500, "plate_y": 200}
    design(site, **PAIR | wall | {"tension": 0, "moment_y": 5})
    projects.configure(site, "Depot", {"witness": "sustained"})
    time.passes(hours=1)
    ids = logged(site, set_at=time.wall.isoformat(), count=2)
    assert_held_in_the_end(site, time, ids[0])


def test_replacement_keeps_the_sites_load(site, tablets, time):
    design(site, tension=30)
    crew = crew_of(site, tablets)
    job = one_hole(crew, tension=50).until("drill").answer("hit_steel").until()
    design(site, tension=25, cracked=True)
    meet(site, crew)
    assert_held_in_the_end(site, time, job.anchor(2))


@pytest.mark.parametrize(
    "typed",
    [
        "L2211 or L2212",
        "L2211 - L2212",
        "L2211 (x2)",
        "L2211 / L2212",
        "L2211 & L2212",
        "Lot# L2211",
        "L2211\nL2212",
        "B/N L2211",
    ],
)
def test_a_recall_finds_a_batch_among_other_words(site, time, typed):
    design(site)
    (anchor,) = logged(site, batch=typed)
    reviews.hold_batch(site, "L2211", "Recall")
    assert_held_in_the_end(site, time, anchor)


def test_second_tablet_measures_a_thin_slab_at_a_set_anchor(site, tablets, time):
    design(site, thickness=250)
    crew = crew_of(site, tablets)
    job = one_hole(site).until("drill").answer("change:thickness", thickness=240).until()
    time.passes(hours=1)
    one_hole(crew).until("drill").answer("change:thickness", thickness=130).answer("leave")
    meet(site, crew)
    assert_held_in_the_end(site, time, only(job))


def test_released_expiry_and_a_second_unseen_expired_batch(site, tablets, time):
    design(site)
    crew = crew_of(site, tablets)
    job = one_hole(crew).until("label", expiry="2026-01").answer("excuse").until("set")
    meet(site, crew)
    reviews.release(site, [only(job)], "The maker has retested L2211")
    job.answer("ran_out", batch="L9", expiry="2026-02").until()
    meet(site, crew)
    assert_held_in_the_end(site, time, only(job))


def test_released_failure_and_a_mates_higher_load(site, time):
    design(site, **PAIR | {"tension": 20})
    (one,) = logged(site)
    proofs.record_test(site, one, FAIL)
    reviews.release(site, [one], "Enough for 10 kN each")
    logged(site, tension=75)
    assert_held_in_the_end(site, time, one)


@pytest.mark.parametrize("steel_hit", [False, True])
def test_sites_load_outlasts_a_rejected_replacement(site, time, steel_hit):
    design(site, **PAIR)
    (one,) = logged(site)
    job = one_hole(site, tension=120).answer("record").until("drill")
    if steel_hit:
        job.answer("hit_steel")
    regardless(job)
    assert status(site, one) == "on_hold"
    reviews.reject(site, [list(job.run.anchors)[-1]], "Crooked")
    logged(site, set_at=time.wall.isoformat())
    assert_held_in_the_end(site, time, one)


@pytest.mark.parametrize(
    "what",
    [
        {"product": "hit-re-500", "element": "M16", "embedment": 125},
        {"product": "hit-re-500", "element": "T16", "embedment": 160},
        {"product": "hit-re-500", "element": "M16", "embedment": 125, "steel": "HIT-V 8.8"},
        {"product": "epcon-g5", "element": "M16", "embedment": 125},
    ],
)
def test_a_released_cold_does_not_cover_a_deep_frost_without_a_check(site, time, what):
    (anchor,) = logged(site, **what, temperature=4)
    reviews.release(site, [anchor], "One degree short")
    time.passes(days=20)
    reviews.accept(site, [anchor])
    Job(site, run=records.find(site, anchor).run).answer("change:temperature", temperature=-15)
    assert_held_in_the_end(site, time, anchor)


def test_frost_that_is_read_again_and_again_is_no_slip(site, time):
    design(site, **BARS)
    first = only(one_hole(site).until())
    time.passes(hours=1)
    job = one_hole(site).until("objection", temperature=2)
    for temperature in (2, 2, 6):
        time.passes(minutes=8)
        job.answer("mend:temperature", temperature=temperature)
    assert_held_in_the_end(site, time, first)


@pytest.mark.parametrize(
    "typed",
    [
        "BN L2211", "B/No. L2211", "Batch code L2211", "L2211 exp 03/27", "L2211 x2",
        "L2211 M1834",
    ],
)  # fmt: skip
def test_a_recall_finds_the_batch_as_forms_write_it(site, time, typed):
    design(site)
    (anchor,) = logged(site, batch=typed)
    reviews.hold_batch(site, "L2211", "Recall")
    assert_held_in_the_end(site, time, anchor)


def test_a_finishing_forms_load_counts_after_an_earlier_revision(site, time):
    design(site)
    anchor = only(one_hole(site).until("set"))
    design(site, tension=44)
    finish(site, anchor, time.wall, tension=80)
    assert_held_in_the_end(site, time, anchor)


def test_a_finishing_forms_load_outlasts_a_rejection(site, time):
    design(site)
    anchor = only(one_hole(site).until("set"))
    finish(site, anchor, time.wall, tension=80)
    assert "overloaded" in findings(site, anchor)
    reviews.reject(site, [anchor], "Overloaded")
    (replacement,) = logged(site, set_at=time.wall.isoformat())
    assert_held_in_the_end(site, time, replacement)


@pytest.mark.parametrize(
    ("then", "now"),
    [
        (PAIR | {"spacing_x": 100, "tension": 40}, PAIR),
        ({"edge_left": 60, "tension": 10}, {"edge_left": 300}),
    ],
    ids=["spacing", "edge"],
)
def test_a_corrected_date_under_another_line_needs_the_distances(site, time, then, now):
    design(site, **then)
    time.passes(days=2)
    design(site, **now)
    time.passes(days=2)
    ids = logged(site, count=now.get("count", 1), set_at="2026-03-05T08:00Z")
    with pytest.raises(InputError, match="The line was another"):
        reviews.correct(site, ids, {"set_at": "2026-03-03T08:00Z"}, "Wrong day")


def test_frost_typed_at_a_set_anchor_reaches_a_mate_that_was_set_after_it(site, time):
    design(site, **BARS)
    first = one_hole(site).until()
    time.passes(hours=1)
    mate = only(one_hole(site).until())
    time.passes(hours=4)
    first.answer("change:temperature", temperature=-2)
    assert_held_in_the_end(site, time, mate)


def test_fridays_witness_does_not_cover_mondays_form(site, time):
    design(site)
    projects.configure(site, "Depot", {"witness": "all"})
    job = one_hole(site).until("inject", witness="Site office")
    time.passes(days=3)
    finish(site, only(job), time.wall, cleaning="CAC")
    assert_held_in_the_end(site, time, only(job))


def test_a_recall_finds_the_loaded_cartridge_where_the_form_knows_no_batch(site, time):
    design(site)
    anchor = only(one_hole(site).until("inject"))
    finish(site, anchor, time.wall, batch="not recorded")
    reviews.release(site, [anchor], "All stock is in date")
    reviews.hold_batch(site, "L2211", "Recall")
    assert_held_in_the_end(site, time, anchor)


def test_an_undo_next_day_does_not_take_back_that_expired_mortar_was_used(site, time):
    design(site)
    job = one_hole(site).until("label", batch="L1", expiry="2025-01").answer("excuse")
    time.passes(days=1)
    assert not job.step.undo
    job.until()
    assert_held_in_the_end(site, time, only(job))


@pytest.mark.parametrize("route", ["next planned", "late sync"])
def test_ice_that_stopped_the_run_gives_way_to_the_form(site, tablets, time, route):
    design(site, tension=10)
    crew = crew_of(site, tablets) if route == "late sync" else site
    job = one_hole(crew).until("objection", temperature=-1, hole="flooded").answer("leave")
    time.passes(hours=3)
    logged(site, set_at=time.wall.isoformat(), temperature=8, hole="flooded")
    if crew is not site:
        meet(site, crew)
    time.passes(days=9)
    assert outcome(site, only(job)) == ("accepted", True)


@pytest.mark.parametrize(("slip", "right"), [({"cracked": True}, False), ({"tension": 450}, 45)])
def test_a_slip_in_a_design_value_is_corrected_to_the_lines_and_no_other(site, slip, right):
    design(site)
    (anchor,), (name,) = logged(site, **slip), slip
    assert status(site, anchor) == "on_hold"
    with pytest.raises(InputError, match="belongs to the design"):
        reviews.correct(site, [anchor], {"tension": 10}, "Lighter")
    reviews.correct(site, [anchor], {name: right}, "A slip on the form")
    assert outcome(site, anchor) == ("accepted", True)


@pytest.mark.parametrize("typed", ["L2211 0", "L2211 A", "X L2211", "L2211-3", "L22110 exp 03/27"])
def test_a_longer_batch_is_not_recalled_however_it_is_spaced(site, typed):
    design(site)
    (anchor,) = logged(site, batch=typed)
    reviews.hold_batch(site, "L2211", "Recall")
    assert status(site, anchor) == "cured"


def test_a_planned_anchor_that_crossed_revisions_left_goes_with_the_next_import(site, tablets):
    design(site, count=2)
    other = crew_of(site, tablets)
    for device, count in ((site, 3), (site, 2), (other, 3)):
        design(device, count=count)
    meet(site, other)
    design(site, count=2)
    assert len(anchors_of(site, "planned")) == 2
