"""A batch is found however it was written, and a proof test must meet its criteria."""

import pytest
from site_rig import Job, logged
from story_rig import (
    PASS,
    ROD,
    SHEET,
    anchors_of,
    counting,
    design,
    findings,
    meet,
    objections,
    proof_state,
    send,
    status,
    still_open,
)

from siteapp.model.search import Search
from siteapp.services import records
from siteapp.services.review import proofs, reviews
from siteapp.services.schedule import projects

# In a GS1 code, (01) is the article, (17) the expiry as YYMMDD, and (10) the batch.
LABEL = "(01)04012345678901(17)270900(10)L2211"
SPELLINGS = ["l 2211", "L-2211", "LOT L2211", LABEL]


def labelled(expiry):
    return f"(01)04012345678901(17){expiry}(10)L2211"


class TestABatchWasWrittenInManyWays:
    def test_a_recall_holds_them_all_but_no_longer_number(self, site, command):
        same = [logged(site, **ROD, batch=batch)[0] for batch in SPELLINGS]
        (longer,) = logged(site, **ROD, batch="L22110")
        code, result, _ = command("hold", "--json", batch="L2211", reason="Recalled by the maker")
        assert code == 0
        assert result["changed"] == 4
        assert [findings(site, anchor) for anchor in same] == [{"recalled"}] * 4
        assert (anchors_of(site, "on_hold"), status(site, longer)) == (same, "cured")

    @pytest.mark.parametrize("typed", SPELLINGS)
    def test_the_supervisor_may_write_it_in_any_of_those_ways(self, site, typed):
        (anchor,) = logged(site, **ROD, batch="L2211")
        assert list(records.ids(site, Search(batch=typed))) == [anchor]
        assert reviews.hold_batch(site, typed, "Recalled by the maker") == 1
        assert status(site, anchor) == "on_hold"
        assert reviews.release_batch(site, "Lot: l2211", "Not this lot") == 1
        assert status(site, anchor) == "cured"

    def test_no_near_number_is_held(self, site):
        for batch in ("L221", "2211", "AL2211", "L2211A", "L02211", f"{LABEL}0"):
            logged(site, **ROD, batch=batch)
        assert reviews.hold_batch(site, "L2211", "Recalled by the maker") == 0
        assert len(anchors_of(site, "cured")) == 6

    def test_a_correction_to_the_recalled_batch_is_held_and_one_away_from_it_is_not(self, site):
        both = wrong, right = logged(site, **ROD, batch="M7") + logged(site, **ROD)
        reviews.hold_batch(site, "L2211", "Recalled by the maker")
        reviews.correct(site, [wrong], {"batch": "lot l-2211"}, "The sheets were swapped")
        reviews.correct(site, [right], {"batch": "M7"}, "The sheets were swapped")
        assert [status(site, anchor) for anchor in both] == ["on_hold", "cured"]


class TestARecallComesBeforeTheBatchIsUsed:
    def test_it_waits_for_the_batch(self, site, command):
        design(site, count=2)
        code, result, _ = command("hold", "--json", batch="L2211", reason="Recalled by the maker")
        assert code == 0
        assert result["changed"] == 0
        (recalled,), (other,) = logged(site), logged(site, batch="M7")
        assert (status(site, recalled), findings(site, recalled)) == ("on_hold", {"recalled"})
        assert status(site, other) == "cured"

    def test_it_stops_a_run_at_the_cartridge(self, site):
        assert reviews.hold_batch(site, "L2211", "Recalled by the maker") == 0
        job = Job(site, ROD).until("cartridge").usual(batch="l 2211")
        assert objections(job) == {"recalled"}
        assert job.answer("cartridge", batch="M7", expiry="2027-03").until().codes() == []

    def test_it_meets_work_that_was_done_offline(self, site, tablets):
        (anchor,) = logged(crew := tablets(), **ROD)
        reviews.accept(crew, [anchor])
        reviews.hold_batch(site, "L2211", "Recalled by the maker")
        meet(crew, site)
        assert status(crew, anchor) == "on_hold"

    def test_one_for_a_project_leaves_the_others_alone(self, site):
        design(site)
        reviews.hold_batch(site, "L2211", "It froze in this site's store", "Depot")
        both = logged(site) + logged(site, **ROD, project="Bridge")
        assert [status(site, anchor) for anchor in both] == ["on_hold", "cured"]


class TestALabelIsScanned:
    @pytest.fixture
    def enter(self, site, command):
        """Logs B1 with a code for its batch and no expiry. It was set on 1 March 2026."""
        design(site)
        sheet = {name: value for name, value in SHEET.items() if name != "expiry"}

        def entered(code, **more):
            stated = sheet | {"batch": code} | more
            return command("log", "--json", project="Depot", mark="B1", **stated)

        return entered

    @pytest.mark.parametrize(
        "code",
        [
            pytest.param(labelled("250300"), id="as printed"),
            pytest.param("01040123456789011725030010L2211", id="as a scanner sends it"),
            pytest.param("]d201040123456789011725030010L2211", id="with the symbol's prefix"),
            pytest.param("010401234567890110L2211\x1d17250300", id="with a group separator"),
        ],
    )
    def test_the_batch_and_the_expiry_are_read_and_it_is_out_of_date(self, site, enter, code):
        exit_status, result, errors = enter(code)
        assert exit_status == 0, errors
        (shown,) = result["anchors"]
        assert (shown["batch"], shown["expiry"][:7]) == ("L2211", "2025-03")
        assert (shown["status"], findings(site, shown["id"])) == ("on_hold", {"expired"})

    @pytest.mark.parametrize(
        ("expiry", "ends"),
        [("270900", "cured"), ("260300", "cured"), ("260301", "cured"), ("260228", "on_hold")],
    )
    def test_a_day_of_00_lasts_to_the_end_of_the_month(self, enter, expiry, ends):
        exit_status, result, errors = enter(labelled(expiry))
        assert exit_status == 0, errors
        assert result["anchors"][0]["status"] == ends

    def test_a_guided_run_reads_it_and_stops(self, site):
        job = Job(site, ROD).until("cartridge").answer("cartridge", batch=labelled("250300"))
        assert objections(job) == {"expired"}
        shown = job.answer("cartridge", batch=LABEL).until().record()
        assert (shown.batches, shown.status) == (("L2211",), "curing")

    def test_a_typed_expiry_does_not_outlast_the_labels_own(self, site, enter):
        exit_status = enter(labelled("250300"), expiry="2027-03")[0]
        (anchor,) = anchors_of(site)
        assert (exit_status, status(site, anchor)) in [(0, "on_hold"), (2, "planned")]

    @pytest.mark.parametrize("code", ["(01)04012345678901(10)L2211", labelled("251399")])
    def test_a_code_without_a_readable_expiry_is_bad_input(self, site, enter, code):
        assert enter(code)[0] == 2
        assert len(anchors_of(site, "planned")) == 1


class TestAPassThatProvesLittle:
    @pytest.fixture
    def anchor(self, site):
        """It is accepted and drawn, so only its test is open."""
        design(site)
        (anchor,) = logged(site)
        reviews.accept(site, [anchor])
        proofs.draw(site, "Depot")
        return anchor

    @pytest.mark.parametrize(
        "reading", [{"hold": 1}, {"movement": 25}, {"hold": 29}, {"movement": 1.1}], ids=str
    )
    def test_it_is_kept_but_does_not_fill_the_sample(self, site, command, anchor, reading):
        code, result, _ = command("proof", anchor, "--json", **PASS | reading)
        assert (code, result["counts"]) == (1, False)
        assert (counting(site, anchor), proof_state(site, anchor)) == ([False], "due")
        assert len(still_open(site)) == 1

    def test_thirty_seconds_and_one_millimetre_are_enough(self, site, command, anchor):
        assert command("proof", anchor, **PASS | {"hold": 30, "movement": 1})[0] == 0
        assert (proof_state(site, anchor), still_open(site)) == ("passed", [])

    @pytest.mark.parametrize("rule", [{"proof_hold": 120}, {"proof_movement": 0.05}], ids=str)
    def test_a_stricter_rule_makes_a_test_due_again(self, site, command, anchor, rule):
        assert command("proof", anchor, **PASS)[0] == 0
        assert command("project", "Depot", **rule)[0] == 0
        assert (counting(site, anchor), proof_state(site, anchor)) == ([False], "due")

    def test_a_kinder_rule_lets_one_count_until_it_is_unset(self, site, anchor):
        proofs.record_test(site, anchor, PASS | {"hold": 15, "movement": 2})
        projects.configure(site, "Depot", {"proof_hold": 10, "proof_movement": 2})
        assert (counting(site, anchor), still_open(site)) == ([True], [])
        projects.configure(site, "Depot", {"proof_hold": ""})
        assert counting(site, anchor) == [False]

    def test_a_tablet_that_tested_to_the_old_rule_learns_of_the_new(self, site, tablets, anchor):
        send(site, crew := tablets())
        projects.configure(site, "Depot", {"proof_hold": 120})
        assert proofs.record_test(crew, anchor, PASS).test.counts
        meet(site, crew)
        assert proof_state(crew, anchor) == "due"
