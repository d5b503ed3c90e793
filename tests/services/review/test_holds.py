"""Ways in which an anchor that should be on hold might show as cured or accepted."""

import pytest
from site_rig import B1, HEADER, UH_300, Job, logged, schedule, statuses

from siteapp.model.errors import DamagedError, RefusedError
from siteapp.model.search import Search
from siteapp.services import records
from siteapp.services.review import reviews

PLATE = f"{HEADER},columns,spacing_x,edge_front,thickness"


def codes(site, anchor):
    record = records.find(site, anchor)
    return [note.code for note in record.deviations if note not in record.review.released]


def test_an_unknown_cure_takes_the_longest_in_the_table(site, time):
    anchors = logged(site, **UH_300, temperature=None, set_at="2026-03-02T07:55Z")
    reviews.release(site, anchors, "Nobody measured it")
    assert "not known" in records.find(site, anchors[0]).headline
    time.passes(hours=9)
    # Table B5: 5 h at -5 °C, and twice that wet
    with pytest.raises(RefusedError, match="10 h"):
        reviews.accept(site, anchors, "Looks hard")
    time.passes(hours=1)
    assert reviews.accept(site, anchors) == 1


def test_a_revision_that_adds_an_edge_counts_and_what_was_recorded_stays(site):
    schedule(site, B1.replace(",45", ",30"))
    reviews.accept(site, anchors := logged(site, concrete="C20/25"))
    line = B1.replace(",45", ",30,60").replace("C25/30", "C40/50")
    schedule(site, line, header=f"{HEADER},edge_front")
    record = records.find(site, anchors[0])
    assert (record.status, record.built["edge_front"], record.built["concrete"]) == (
        "on_hold",
        60,
        "C20/25",
    )


def test_the_site_cannot_talk_a_load_down(site):
    schedule(site, B1.replace(",45", ",60"))
    (anchor,) = logged(site, tension=5)
    assert codes(site, anchor) == ["design_values"]
    assert records.find(site, anchor).as_built.utilisation > 1


def test_a_short_anchor_and_a_moved_one_on_one_plate_count_together(site):
    schedule(site, B1.replace(",45", ",75,2,400,400,400"), header=PLATE)
    logged(site, embedment=115)
    (moved,) = logged(site, edge_front=160)
    # Two cones of 115 mm, each cut at 160 mm from its axis
    cones = 2 * 55 * 115**1.5 / 1500 * (160 + 172.5) / 345 * (0.7 + 0.3 * 160 / 172.5)
    assert records.find(site, moved).as_built.utilisation == pytest.approx(75 / cones)
    logged(site, embedment=105)  # 95 % alone
    logged(site, edge_front=130)  # 95 % alone, and 110 % together
    assert list(statuses(site).values()) == ["cured", "cured", "on_hold", "on_hold"]


def test_a_moved_hole_on_a_grid_can_be_logged(site):
    schedule(site, B1.replace(",45", ",60,2,400,400,400"), header=PLATE)
    (anchor,) = logged(site, positions=[[-150, 0], [150, 0]])
    utilisation = records.find(site, anchor).as_built.utilisation
    assert utilisation == pytest.approx(60 / (55 * 125**1.5 / 1500 * 675 / 375))


def test_a_release_does_not_cover_the_same_thing_happening_again(site, time):
    anchors = logged(site, **UH_300)
    for depth, status in ((80, "on_hold"), (110, "cured"), (80, "on_hold")):
        time.passes(minutes=1)
        reviews.correct(site, anchors, {"embedment": depth}, "Measured")
        assert statuses(site) == {"B1/1": status}
        reviews.release(site, anchors, "The engineer agrees")
    reviews.correct(site, anchors, {"batch": "L9"}, "Misread")
    assert statuses(site) == {"B1/1": "cured"}
    job = Job(site).until().answer("disturbed")
    reviews.release(site, [job.anchor(1)], "Only a knock")
    assert job.answer("disturbed").record().status == "on_hold"


def test_a_held_batch_reaches_later_work_and_stops_a_run(site):
    logged(site, **UH_300)
    reviews.hold_batch(site, "l2211", "Recalled")
    assert codes(site, logged(site, **UH_300)[0]) == ["recalled"]
    job = Job(site).until("label")
    assert "Recalled" in job.step.notes[0].message
    assert job.answer("cartridge", batch="L3", expiry="2027-03").until().codes() == []


def test_rejecting_plans_no_more_than_the_schedule_has(site):
    schedule(site, B1)
    *_, fourth, surplus = logged(site, count=5)
    reviews.reject(site, [surplus], "Entered twice")
    for act in (reviews.reject, reviews.release, reviews.reject):
        act(site, [fourth], "Second thoughts")
    assert len(statuses(site, status="planned")) == 1


def test_paper_fills_a_planned_anchor_that_is_on_hold(site):
    schedule(site, B1.replace(",4,", ",1,"))
    reviews.hold(site, planned := list(records.ids(site, Search())), "Wait for the scan")
    assert (logged(site), codes(site, planned[0])) == (planned, ["held"])


@pytest.mark.sqlite
@pytest.mark.parametrize("change", ["at = 'garbage'", "payload = '{}'", "payload = '['"])
def test_a_damaged_entry_is_called_so(site, change):
    (anchor,) = logged(site, **UH_300)
    with site.database.write() as session:
        session.connection().exec_driver_sql(
            f"UPDATE event SET {change} WHERE kind = 'run_started'"
        )
    with pytest.raises(DamagedError, match="damaged"):
        records.find(site, anchor)


def test_no_tap_from_before_a_revision_can_be_undone(site):
    schedule(site, B1)
    job = Job(site, {}, mark="B1", count=1).until("drill").answer("change:embedment", embedment=200)
    assert job.step.undo
    schedule(site, B1.replace(",45", ",60"))
    assert job.step.undo is None


@pytest.mark.parametrize(
    ("line", "stated"),
    [
        (B1.replace(",45", ","), {"embedment": 80, "tension": 1}),
        (B1.replace(",45", ","), {"concrete": "C20/25"}),
        (B1.replace(",45", ","), {"cracked": True}),
        (B1.replace(",45", ",60"), {"columns": 2, "spacing_x": 400}),
    ],
)
def test_what_the_site_states_hides_nothing(site, line, stated):
    schedule(site, line)
    assert codes(site, logged(site, **stated)[0]) == ["not_as_specified"]


def test_a_lower_load_hides_nothing_on_a_plate(site):
    schedule(site, B1.replace(",45", ",75,2,400,400,400"), header=PLATE)
    logged(site, embedment=105, tension=40)
    assert codes(site, logged(site, edge_front=130, tension=40)[0]) == ["design_values"]


def test_two_open_runs_on_one_plate_count_together(site):
    schedule(site, B1.replace(",45", ",75,2,400,400,400"), header=PLATE)
    one, other = (Job(site, {}, mark="B1", count=1).until("drill") for _ in range(2))
    assert one.answer("change:embedment", embedment=105).step.key == "drill"
    assert "110 %" in other.answer("change:edge_front", edge_front=130).step.notes[0].message


def test_a_correction_keeps_a_cold_spell(site):
    job = Job(site).until().answer("colder", coldest=0)
    reviews.correct(site, [job.anchor(1)], {"hole": "wet"}, "It had rained")
    # Table B5: 3.5 h at 0 °C, and twice that wet
    assert job.record().cure_min == 420


def test_a_batch_can_be_held_again_and_a_later_setting_undoes_an_acceptance(site):
    anchors = logged(site, **UH_300, temperature=None)
    for _ in range(2):
        reviews.hold_batch(site, "L2211", "Recalled")
        assert statuses(site) == {"B1/1": "on_hold"}
        reviews.accept(site, anchors, "Tested")
    reviews.correct(site, anchors, {"set_at": "2026-03-02T07:59Z"}, "Wrong day")
    assert statuses(site) == {"B1/1": "curing"}


@pytest.mark.parametrize("act", [reviews.reject, reviews.hold])
def test_a_decision_stops_a_run_that_has_not_injected(site, act):
    job = Job(site).until("cartridge")
    act(site, [job.anchor(1)], "Wrong place")
    assert job.step.title == "STOP"
    assert job.answer("record").until().record().set_at
