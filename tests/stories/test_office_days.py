"""Days at the office: decisions are repeated or cross, plates are made good, devices come in."""

from collections import Counter

import pytest
from site_rig import Job, logged
from stories.test_malformed_entries import emptied, spoiled_file, take_in
from story_rig import (
    PAIR,
    ROD,
    anchors_of,
    delivers_as_an_installer,
    design,
    last_event,
    meet,
    send,
    sign_off,
    status,
    still_open,
)

from siteapp.services import records
from siteapp.services.review import reviews
from siteapp.services.schedule import projects


def on_each_plate(site, wanted_status=None):
    found = (records.find(site, anchor) for anchor in anchors_of(site, wanted_status))
    standing = (one for one in found if one.status not in ("rejected", "abandoned"))
    return sorted(Counter(one.plate.name for one in standing).values())


class TestABatchIsClearedTwice:
    @pytest.mark.parametrize("first", ["this device", "another device"])
    def test_the_second_time_lifts_no_other_hold(self, site, tablets, command, first):
        design(site, count=2)
        (short,), _ = logged(site, embedment=80), logged(site)
        reviews.hold_batch(site, "L2211", "Recalled by the maker")
        send(site, other := tablets())
        reviews.release_batch(site if first == "this device" else other, "L2211", "Not this lot")
        meet(site, other)
        assert status(site, short) == "on_hold"
        command("release", project="Depot", batch="L2211", reason="Not this lot")
        assert status(site, short) == "on_hold"


class TestAnAnchorIsHeldBeforeItIsDrilled:
    WHY = "A tendon runs here: do not drill"

    def test_the_hold_reaches_a_tablet_that_imported_the_same_schedule(self, site, tablets):
        design(site)
        design(crew := tablets())
        reviews.hold(site, anchors_of(site), self.WHY)
        (anchor,) = logged(crew)
        meet(site, crew)
        sign_off(site)
        assert (status(site, anchor), still_open(site) != []) == ("on_hold", True)

    def test_the_hold_outlasts_a_revision_of_the_plate(self, site):
        design(site)
        reviews.hold(site, anchors_of(site), self.WHY)
        design(site, **PAIR)
        logged(site, count=2)
        sign_off(site)
        assert still_open(site) != []


class TestTheSlabIsThinnerThanDrawn:
    def test_rejecting_the_anchor_that_showed_it_does_not_free_its_mate(self, site):
        design(site, **PAIR)
        (measured,), (mate,) = logged(site, thickness=140), logged(site)
        assert status(site, mate) == "on_hold"
        reviews.reject(site, [measured], "The slab is only 140 thick")
        logged(site)
        sign_off(site)
        assert (status(site, mate), still_open(site) != []) == ("on_hold", True)


class TestAReplacementTurnsOutToBeSpare:
    def test_it_does_not_stand_in_for_an_anchor_in_another_place(self, site, tablets):
        design(site, count=2)
        first, second = logged(site, count=2)
        reviews.reject(site, [first], "It turns by hand")
        send(site, crew := tablets())
        logged(crew)
        reviews.release(site, [first], "It was the nut that turned")
        meet(site, crew)
        reviews.reject(site, [second], "It pulled out")
        sign_off(site)
        assert still_open(site) != []


class TestTheCountIsReduced:
    def test_a_whole_plate_goes_and_the_replacement_stays(self, site):
        design(site, **PAIR | {"count": 4})
        first, _ = logged(site, count=2)
        reviews.reject(site, [first], "Loose")
        design(site, **PAIR)
        logged(site)
        design(site, **PAIR)
        sign_off(site)
        assert (on_each_plate(site), still_open(site)) == ([2], [])

    def test_anchors_that_were_planned_twice_do_not_come_back(self, site, tablets):
        design(site, count=4)
        design(crew := tablets(), count=4)
        meet(site, crew)
        design(site, count=2)
        assert len(anchors_of(site, "planned")) == 2


class TestAnInstallersDeviceComesIn:
    def test_its_line_lifts_no_hold_from_work_outside_the_schedule(self, site, tablets):
        (anchor,) = logged(site, **ROD | {"tension": 80})
        assert status(site, anchor) == "on_hold"
        design(crew := tablets())
        delivers_as_an_installer(crew, site)
        assert status(site, anchor) == "on_hold"

    def test_its_void_setting_excuses_no_witness(self, site, tablets, time):
        design(site)
        projects.configure(site, "Depot", {"witness": "all"})
        send(site, crew := tablets())
        projects.configure(crew, "Depot", {"witness": "none"})
        time.passes(minutes=1)
        anchor = Job(crew, {}, mark="B1").until().anchor(1)
        time.passes(hours=1)
        assert delivers_as_an_installer(crew, site)["voided"] == 1
        assert status(site, anchor) == "on_hold"

    @pytest.mark.parametrize(
        "objects",
        [
            pytest.param(lambda crew, a: reviews.reject(crew, [a], "Pulled out"), id="rejection"),
            pytest.param(lambda crew, a: reviews.inspect(crew, [a], "Loose", False), id="defect"),
        ],
    )
    def test_its_void_objection_still_waits_for_a_supervisor(self, site, tablets, objects):
        design(site)
        (anchor,) = logged(site)
        sign_off(site)
        send(site, crew := tablets())
        objects(crew, anchor)
        delivers_as_an_installer(crew, site)
        assert (status(site, anchor), still_open(site)) != ("accepted", [])

    def test_it_answers_no_note_for_the_supervisor(self, site, tablets):
        design(site)
        (anchor,) = logged(site)
        sign_off(site)
        reviews.note(site, [anchor], "The rod leans")
        send(site, crew := tablets())
        reviews.note(crew, [anchor], "Tag fixed", to=None)
        delivers_as_an_installer(crew, site)
        assert still_open(site) == ["Unanswered notes"]


class TestATabletHasNotHeardOfTheWitnessRule:
    def test_work_that_was_begun_after_the_rule_is_held(self, site, tablets, time):
        design(site)
        send(site, crew := tablets())
        projects.configure(site, "Depot", {"witness": "all"})
        time.passes(days=1)
        anchor = Job(crew, {}, mark="B1").until().anchor(1)
        time.passes(hours=1)
        meet(site, crew)
        assert status(site, anchor) == "on_hold"


class TestAnObjectionIsRepeatedWhileTheOfficeLiftsIt:
    def test_a_second_rejection_with_a_new_reason_stands(self, site, tablets):
        design(site)
        (anchor,) = logged(site)
        reviews.reject(site, [anchor], "It turns by hand")
        send(site, other := tablets())
        reviews.reject(other, [anchor], "It has now pulled out")
        reviews.release(site, [anchor], "It was the nut that turned")
        meet(site, other)
        assert status(site, anchor) == "rejected"


class TestARevisionIsMadeOnBothDevicesAndTakenBackOnOne:
    def test_it_is_a_dispute(self, site, tablets, time):
        design(site)
        logged(site)
        sign_off(site)
        send(site, other := tablets())
        design(site, tension=80)
        design(site)
        time.passes(days=7)
        design(other, tension=80)
        meet(site, other)
        assert still_open(site) != []


class TestAStricterEntryCannotBeRead:
    @pytest.mark.parametrize("kind", ["withdrawn", "recalled", "project"])
    def test_the_project_is_not_complete(self, site, tablets, kind):
        design(site)
        (anchor,) = logged(site)
        sign_off(site)
        send(site, other := tablets())
        if kind == "withdrawn":
            reviews.withdraw(other, last_event(other, anchor, "tested"), "It was the next anchor")
        elif kind == "recalled":
            reviews.hold_batch(other, "L2211", "Recalled by the maker")
        else:
            projects.configure(other, "Depot", {"proof_factor": 2})
        assert still_open(other) != []
        take_in(site, spoiled_file(other, kind, emptied)[0])
        assert still_open(site) != []
