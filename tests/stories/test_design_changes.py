"""The engineer revises a line while, or after, its anchors are set."""

import pytest
from site_rig import PE_510, PE_1000, Job, logged
from story_rig import (
    PAIR,
    PASS,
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
    schedule_file,
    send,
    sign_off,
    status,
    still_open,
    utilisation,
)

from siteapp.services.review import proofs, reviews
from siteapp.services.schedule import projects

# A bar takes its grade from the product's document.
BAR = {"steel": None, "tension": 20}


@pytest.fixture
def crew(site, tablets):
    """A tablet that has the usual line, and is then out of reach."""
    design(site)
    send(site, crew := tablets())
    return crew


def guided(site):
    return Job(site, {}, mark="B1").until().anchor(1)


def on_paper(site):
    return logged(site)[0]


class TestTheDepthIsRevisedWhileATabletIsOffline:
    @pytest.mark.parametrize("first", ["office", "tablet"])
    def test_the_record_keeps_the_depth_that_was_drilled(self, site, crew, time, first):
        job = Job(crew, {}, mark="B1").until("drill")
        send(crew, site)
        design(site, embedment=200, tension=80)
        assert "125 mm" in job.step.text
        anchor = job.until().anchor(1)
        time.passes(hours=1)
        meet(*((site, crew) if first == "office" else (crew, site)))
        shown = record(site, anchor)
        assert (shown["embedment"], shown["built"]["embedment"]) == (125, 125)
        assert shown["specified"]["embedment"] == 200
        assert utilisation(site, anchor) == pytest.approx(1.56, abs=0.005)
        assert (shown["status"], shown["cured_at"]) == ("on_hold", None)
        assert "overloaded" in findings(site, anchor)

    @pytest.mark.parametrize("work", [guided, on_paper])
    def test_so_does_work_that_the_office_never_knew_was_begun(self, site, crew, time, work):
        design(site, element="M20", embedment=200, tension=80)
        anchor = work(crew)
        time.passes(hours=1)
        meet(site, crew)
        shown = record(site, anchor)
        assert (shown["element"], shown["embedment"]) == ("M16", 125)
        assert utilisation(site, anchor) == pytest.approx(80 / cone(125))
        assert shown["status"] == "on_hold"

    def test_a_revision_that_arrives_after_the_drilling_stops_the_run(self, site, crew):
        job = Job(crew, {}, mark="B1").until("cartridge")
        design(site, embedment=200, tension=80)
        meet(site, crew)
        assert "overloaded" in objections(job)
        anchor = regardless(job).anchor(1)
        assert (record(crew, anchor)["embedment"], status(crew, anchor)) == (125, "on_hold")

    def test_a_revision_that_arrives_before_the_drilling_is_followed(self, site, crew, time):
        job = Job(crew, {}, mark="B1").until("drill")
        design(site, embedment=200, tension=80)
        meet(site, crew)
        assert "200 mm" in job.until("drill").step.text
        anchor = job.until().anchor(1)
        time.passes(hours=1)
        meet(site, crew)
        assert (record(site, anchor)["embedment"], status(site, anchor)) == (200, "cured")
        # The steel governs now: 125 kN over 1.5, by the ETA's Table C1.
        assert utilisation(site, anchor) == pytest.approx(80 / (125 / 1.5))


class TestTheLoadIsRevisedWhileATabletIsOffline:
    def test_a_run_that_was_open_is_held(self, site, crew, time):
        job = Job(crew, {}, mark="B1").until("drill")
        send(crew, site)
        design(site, tension=80)
        anchor = job.until().anchor(1)
        time.passes(hours=1)
        meet(site, crew)
        assert (status(site, anchor), findings(site, anchor)) == ("on_hold", {"overloaded"})
        assert utilisation(site, anchor) == pytest.approx(1.56, abs=0.005)

    def test_a_plate_is_held_whichever_news_comes_first(self, site, tablets):
        design(site, **PAIR)
        crew, one, other = tablets(), tablets(), tablets()
        send(site, crew)
        design(site, **PAIR | {"tension": 120})
        plate = logged(crew, count=2)
        for source, target in ((site, one), (crew, one), (crew, other), (site, other)):
            send(source, target)
        for device in (one, other):
            assert [status(device, anchor) for anchor in plate] == ["on_hold", "on_hold"]
            assert utilisation(device, plate[0]) == pytest.approx(120 / (2 * cone(125)))

    @pytest.mark.parametrize("work", [guided, on_paper])
    def test_work_that_carries_the_new_load_is_not_held(self, site, crew, time, work):
        design(site, tension=50)
        anchor = work(crew)
        time.passes(hours=1)
        meet(site, crew)
        assert (status(site, anchor), findings(site, anchor)) == ("cured", set())
        assert utilisation(site, anchor) == pytest.approx(50 / cone(125))

    def test_taking_the_load_down_again_closes_the_finding(self, site):
        design(site)
        anchor = on_paper(site)
        design(site, tension=80)
        assert status(site, anchor) == "on_hold"
        design(site)
        assert (status(site, anchor), findings(site, anchor)) == ("cured", set())
        assert findings(site, anchor, "closed") == {"overloaded"}

    @pytest.mark.parametrize(("load", "ends"), [(55, "cured"), (80, "on_hold")])
    def test_a_release_lapses_only_if_the_overload_gets_worse(self, site, load, ends):
        design(site)
        anchor = on_paper(site)
        design(site, tension=60)
        reviews.release(site, [anchor], "The engineer accepts 117 %")
        design(site, tension=load)
        assert status(site, anchor) == ends


class TestARevisionThatNoCheckCovers:
    @pytest.mark.parametrize(
        ("line", "revision"),
        [
            pytest.param({}, {"tension": 150, "moment_x": 5}, id="a moment without a plate"),
            pytest.param({}, {"torsion": 2}, id="torsion on one anchor"),
            pytest.param(BAR | PE_1000, {"shear_y": 30}, id="shear under TR 069"),
            pytest.param(BAR | PE_510, {"moment_x": 5}, id="a moment under a table method"),
        ],
    )
    def test_an_accepted_anchor_is_held_or_the_import_is_refused(
        self, site, command, tmp_path, line, revision
    ):
        design(site, **line)
        anchor = on_paper(site)
        reviews.accept(site, [anchor])
        before = record(site, anchor)
        (path := tmp_path / "revised.csv").write_bytes(schedule_file(**line | revision))
        command("import", path, project="Depot")
        after = command("show", anchor, "--json")[1]
        refused = after["specified"] == before["specified"]
        assert after["status"] == ("accepted" if refused else "on_hold")

    def test_an_acceptance_made_offline_does_not_cover_a_new_load(self, site, crew):
        anchor = on_paper(crew)
        meet(site, crew)
        design(site, tension=150)
        reviews.accept(crew, [anchor], "Looks sound")
        meet(crew, site)
        assert status(crew, anchor) == "on_hold"

    def test_a_revision_that_still_passes_leaves_the_acceptance(self, site):
        design(site)
        anchor = on_paper(site)
        reviews.accept(site, [anchor])
        design(site, tension=48, location="Level 3")
        assert (status(site, anchor), findings(site, anchor)) == ("accepted", set())


class TestTwoDevicesReviseOneLine:
    @pytest.fixture
    def anchor(self, site, crew):
        """It is tested and accepted, and both devices know that the project is complete."""
        anchor = on_paper(site)
        sign_off(site)
        send(site, crew)
        assert still_open(crew) == []
        return anchor

    @pytest.mark.parametrize("twice", ["office", "tablet"])
    def test_two_revisions_do_not_outvote_one(self, site, crew, twice):
        busy, other = (site, crew) if twice == "office" else (crew, site)
        design(busy, location="Level 3")
        design(busy, location="Level 3", tension=35)
        design(other, embedment=200, tension=80)
        on_paper(busy)
        meet(site, crew)
        sign_off(site)
        assert still_open(site) != []
        design(site, location="Level 3", tension=35)
        sign_off(site)
        assert still_open(site) == []

    @pytest.mark.parametrize("twice", ["office", "tablet"])
    def test_an_accepted_anchor_that_fails_either_is_held(self, site, crew, anchor, twice):
        busy, other = (site, crew) if twice == "office" else (crew, site)
        design(busy, location="Level 3")
        design(busy, location="Level 3", tension=35)
        design(other, embedment=200, tension=80)
        meet(site, crew)
        assert still_open(site) == still_open(crew) != []
        assert (status(site, anchor), record(site, anchor)["embedment"]) == ("on_hold", 125)
        assert "overloaded" in findings(site, anchor)

    @pytest.mark.parametrize("settled_at", [35, 40, 42])
    def test_harmless_rivals_are_a_dispute_until_a_third_revision(
        self, site, crew, anchor, settled_at
    ):
        design(site, tension=35)
        design(crew, tension=40)
        meet(site, crew)
        sign_off(site)
        assert status(site, anchor) == "accepted"
        assert still_open(site) != []
        design(site, tension=settled_at)
        meet(site, crew)
        assert record(crew, anchor)["specified"]["tension"] == settled_at
        assert still_open(crew) == []

    def test_a_revision_that_saw_the_other_is_no_dispute(self, site, crew, anchor):
        design(site, tension=35)
        send(site, crew)
        design(crew, tension=40)
        meet(site, crew)
        assert record(site, anchor)["specified"]["tension"] == 40
        assert still_open(site) == []

    def test_the_same_revision_on_both_is_no_dispute(self, site, crew, anchor):
        design(site, tension=40)
        design(crew, tension=40)
        meet(site, crew)
        assert (status(site, anchor), still_open(site)) == ("accepted", [])


class TestTheDemandsChangeAfterAProofTest:
    """The test load is 1.5 × the design load over 1.4: 10.7 kN for 10 kN, and 48.2 kN for 45."""

    @pytest.fixture
    def anchor(self, site):
        design(site, tension=10)
        anchor = on_paper(site)
        proofs.draw(site, "Depot")
        proofs.record_test(site, anchor, PASS | {"load": 11})
        reviews.accept(site, [anchor])
        assert still_open(site) == []
        return anchor

    def test_a_higher_load_makes_the_test_due_again(self, site, anchor):
        design(site, tension=45)
        assert (proof_state(site, anchor), counting(site, anchor)) == ("due", [False])
        assert still_open(site) != []
        proofs.record_test(site, anchor, PASS | {"load": 49})
        assert (counting(site, anchor), still_open(site)) == ([False, True], [])

    def test_so_does_a_higher_factor(self, site, anchor):
        projects.configure(site, "Depot", {"proof_factor": 2})
        assert (proof_state(site, anchor), counting(site, anchor)) == ("due", [False])

    def test_a_lower_load_leaves_the_test_good(self, site, anchor):
        design(site, tension=8)
        assert (proof_state(site, anchor), still_open(site)) == ("passed", [])

    def test_a_test_made_offline_for_the_old_load_does_not_count(self, site, tablets):
        design(site, tension=10)
        anchor = on_paper(site)
        proofs.draw(site, "Depot")
        send(site, crew := tablets())
        design(site, tension=45)
        assert proofs.record_test(crew, anchor, PASS | {"load": 11}).test.counts
        meet(site, crew)
        assert (proof_state(crew, anchor), counting(crew, anchor)) == ("due", [False])

    def test_a_test_that_turns_out_to_have_come_before_the_cure_does_not_count(self, site, time):
        design(site, **BAR | PE_510)
        on_paper(site)
        sign_off(site)
        (anchor,) = anchors_of(site, "accepted")
        # It was tested after 24 h. PE 510 takes 12 h at 20 °C, but 60 h at 6 °C.
        reviews.correct(site, [anchor], {"temperature": 6}, "From the site diary")
        time.passes(days=3)
        assert (proof_state(site, anchor), counting(site, anchor)) == ("due", [False])
