"""Each anchor is checked again with what happened."""

import pytest
from site_rig import Job

from siteapp.model.search import Search
from siteapp.services import records

M16 = {
    "product": "wit-uh-300", "element": "M16", "steel": "8.8", "embedment": 125,
    "concrete": "C25/30", "cracked": False, "tension": 45, "sustained": 0,
}  # fmt: skip
PAIR = M16 | {"columns": 2, "spacing_x": 400, "tension": 90, "count": 4}
# The cone, 11 √25 × 125^1.5 / 1.5, governs. The hand pump divides it by γ_inst = 1.2.
CONE = 11 * 5 * 125**1.5 / 1500


def utilisations(record):
    return record.as_designed.utilisation, record.as_built.utilisation


def test_the_hand_pump_is_warned_of_before_it_is_used(site):
    job = Job(site, M16).until("clean-CAC-1").answer("change:MAC")
    assert job.step.title == "STOP"
    assert "This makes 105 % of the design resistance, against 88 %" in job.step.notes[0].message
    job.answer("mend:cleaning", cleaning="CAC").until()
    assert job.record().status == "curing"
    assert utilisations(job.record()) == pytest.approx((45 / CONE, 45 / CONE))


def test_over_100_per_cent_is_a_hold(site):
    job = Job(site, M16).until("clean-CAC-1").answer("change:MAC").answer("record").until()
    assert (job.record().status, job.codes()) == ("on_hold", ["overloaded"])
    assert utilisations(job.record()) == pytest.approx((45 / CONE, 1.2 * 45 / CONE))


def test_a_change_that_still_passes_is_no_hold(site):
    job = Job(site, M16).until("inject").answer("change:embedment", embedment=120).until()
    assert job.record().status == "curing"
    assert job.record().as_built.utilisation == pytest.approx(45 / (55 * 120**1.5 / 1500))


def test_a_flooded_hole_counts(site):
    job = Job(site, M16, tension=30).until(hole="flooded")
    assert utilisations(job.record()) == pytest.approx((30 / CONE, 1.4 * 30 / CONE))


def test_another_product_is_a_hold_even_where_it_passes(site):
    bar = {"product": "wit-uh-300", "element": "Ø12", "embedment": 200, "tension": 2}
    job = Job(site, bar).until("cartridge").answer("change:mortar", product="PE 510")
    job.answer("record").until()
    assert job.codes() == ["product"]
    assert job.record().as_built.method == "simplified-en-1992-4"
    assert job.record().as_built.ok


def test_a_group_is_checked_with_its_worst_anchor(site):
    job = Job(site, PAIR).until().answer("change:cleaning", 2, cleaning="MAC")
    assert [job.codes(n) for n in (1, 2, 3, 4)] == [["group"], ["overloaded"], [], []]
    assert job.record(1).as_built.utilisation == pytest.approx(1.2 * 45 / CONE)
    assert job.record(3).as_built.utilisation == pytest.approx(45 / CONE)
    assert [r.number for r in records.search(site, Search(status="on_hold"))] == [1, 2]
    job.undo()
    assert records.count(site, Search(status="on_hold")) == 0


def test_a_moved_hole_moves_the_whole_plate(site):
    job = Job(site, PAIR).until().answer("change:spacing_x", 1, spacing_x=300)
    assert [job.record(n).built["spacing_x"] for n in (1, 2, 3)] == [300, 300, 400]
    assert job.record(2).as_built.utilisation == pytest.approx(90 / (CONE * 675 / 375))


def test_a_replaced_hole_is_measured(site):
    job = Job(site, M16, edge_left=400, thickness=300).until("drill").answer("hit_steel")
    assert (job.step.key, job.numbers) == ("measure", [2])
    job.answer("change:edge_left", edge_left=80)
    assert [note.code for note in job.step.notes] == ["overloaded"]
    job.answer("mend:edge_left", edge_left=350).answer("measured").until()
    assert (job.record(2).status, job.record(2).built["edge_left"]) == ("curing", 350)


def test_a_replaced_hole_that_was_not_measured_is_held(site):
    job = Job(site, M16, edge_left=400).until("drill").answer("hit_steel").answer("measured:not")
    assert job.until().codes(2) == ["moved"]


def test_a_connection_below_its_least_length_stops_the_run(site):
    bar = {"product": "epcon-g5", "element": "T25", "use": "connection", "embedment": 380}
    job = Job(site, bar, tension=100).until("drill").answer("change:embedment", embedment=315)
    assert {note.code for note in job.step.notes} == {"embedment_min"}
