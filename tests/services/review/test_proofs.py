"""The sample, the test load, and what a failure sets off."""

import pytest
from site_rig import B1, UH_300, Job, logged, schedule

from siteapp.model.errors import RefusedError
from siteapp.services import records
from siteapp.services.review import proofs, reviews
from siteapp.services.schedule import projects

PASS = {"load": 50, "hold": "1 min", "movement": "0,1", "gauge": "G-7", "result": "pass"}
FAIL = PASS | {"load": 20, "result": "fail"}


def lot(site):
    return proofs.lots(site, "Depot")[0]


@pytest.mark.parametrize(("size", "first", "second"), [(2, 2, 2), (40, 3, 6), (161, 5, 9)])
def test_the_sample_grows_with_each_failure(site, size, first, second):
    logged(site, **UH_300, count=size)
    drawn = proofs.draw(site, "Depot")
    assert (len(drawn), proofs.draw(site, "Depot")) == (first, [])
    assert len(proofs.record_test(site, drawn[0].id, FAIL).drawn) == second - first
    assert records.find(site, drawn[0].id).status == "on_hold"
    reviews.reject(site, [drawn[0].id], "Failed its test")
    proofs.record_test(site, drawn[1].id, FAIL)
    assert (lot(site).required, len(lot(site).with_proof("due"))) == (size, size - 2)


def test_each_location_product_and_size_is_a_lot_and_the_draw_is_random(site):
    for fields in ({}, {"location": "Roof"}, {"element": "M16"}):
        logged(site, **UH_300 | fields, count=50)
    drawn = proofs.draw(site, "Depot")
    assert [one.required for one in proofs.lots(site, "Depot")] == [3, 3, 3]
    assert len({summary.number % 50 for summary in drawn}) > 3


def test_a_test_that_the_installer_chose_does_not_fill_the_sample(site):
    anchors = logged(site, **UH_300, count=10)
    proofs.record_test(site, anchors[0], PASS)
    assert lot(site).to_draw == 3


def test_no_test_before_the_cure(site):
    for anchor in (Job(site).until().anchor(1), *logged(site, **UH_300, temperature=None)):
        with pytest.raises(RefusedError, match="minimum curing time"):
            proofs.record_test(site, anchor, PASS)


def test_the_load_and_its_warnings(site):
    schedule(site, B1)
    (anchor,) = logged(site)
    wanted = proofs.load_for(site, anchor)
    # The cone, 11 √25 × 125^1.5; and 157 mm² × 640 MPa
    assert (wanted.load, wanted.resistance, wanted.yields_at) == pytest.approx(
        (1.5 * 45 / 1.4, 76.865, 100.48), rel=1e-4
    )
    assert wanted.warnings() == []
    assert [note.code for note in wanted.warnings(101)] == ["proof_resistance", "proof_yield"]
    projects.configure(site, "Depot", {"proof_factor": 1.7})
    assert [note.code for note in proofs.load_for(site, anchor).warnings()] == ["proof_resistance"]
    proofs.draw(site, "Depot")
    assert not proofs.record_test(site, anchor, PASS).test.counts
    assert len(lot(site).with_proof("due")) == 1
    assert proofs.record_test(site, anchor, PASS | {"load": 55}).test.hold == 60
    assert len(lot(site).with_proof("passed")) == 1
