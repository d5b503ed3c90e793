"""Bad input to `log --anchor`, `withdraw`, `release --batch` and the settings changes nothing."""

import pytest
from site_rig import logged, shown
from story_rig import ROD, SHEET, anchors_of, design, last_event, status

from siteapp.model.errors import NotAllowedError
from siteapp.model.people import User
from siteapp.services.accounts import accounts
from siteapp.services.review import reviews

NO, BAD_INPUT = 1, 2
MARK = {"project": "Depot", "mark": "B1"}


@pytest.fixture
def anchors(site):
    """No. 1 is set and on hold, and nos. 2 and 3 are planned."""
    design(site, count=3)
    reviews.hold(site, logged(site), "A crack runs past it")
    return anchors_of(site)


@pytest.fixture
def refused(site, command, anchors):
    """Runs a command that must say why it refuses and change no record. Gives its exit status."""

    def run(*words, **fields):
        before = shown(site)
        code, _, errors = command(*words, **fields)
        assert code in (NO, BAD_INPUT), (words, fields)
        assert errors.strip()
        # The command and its flags must be known, so that the refusal is about their values.
        assert "unrecognized arguments" not in errors
        assert "invalid choice" not in errors
        assert shown(site) == before
        return code

    return run


class TestLogOnANamedAnchor:
    def test_a_number_that_no_anchor_could_have(self, refused):
        for number in ("0", "-1", "1.5", "two", "", "9" * 30):
            assert refused("log", number=number, **MARK, **SHEET) == BAD_INPUT

    def test_an_id_that_cannot_be_read(self, refused):
        for text in ("B1", "", "Z1XY-XYH5-DK9N5"):
            assert refused("log", anchor=text, **MARK, **SHEET) == BAD_INPUT

    def test_an_anchor_that_this_log_lacks(self, refused, tablets):
        (elsewhere,) = logged(tablets(), **ROD)
        assert refused("log", anchor=elsewhere, **SHEET) == NO
        assert refused("log", number=9, **MARK, **SHEET)

    def test_an_anchor_that_is_set_already(self, refused, anchors):
        assert refused("log", anchor=anchors[0], **SHEET)
        assert refused("log", number=1, **MARK, **SHEET)

    @pytest.mark.parametrize(
        "also", [{"number": 3}, {"mark": "B2"}, {"project": "Bridge"}, {"count": 2}], ids=str
    )
    def test_flags_that_contradict_the_anchor(self, refused, anchors, also):
        assert refused("log", anchor=anchors[1], **also, **SHEET)

    def test_a_number_without_its_mark(self, refused):
        assert refused("log", number=2, project="Depot", **SHEET) == BAD_INPUT

    def test_a_sheet_without_its_batch(self, refused, anchors):
        assert refused("log", anchor=anchors[1], **SHEET | {"batch": ""}) == BAD_INPUT

    def test_an_id_in_small_letters_without_hyphens_is_no_slip(self, site, command, anchors):
        typed = anchors[2].lower().replace("-", "")
        assert command("log", anchor=typed, project="depot", mark="b1", **SHEET)[0] == 0
        assert anchors_of(site, "cured") == [anchors[2]]


class TestWithdraw:
    def test_without_a_usable_reason(self, site, refused, anchors):
        for reason in ({}, {"reason": " "}, {"reason": "x" * 5000}):
            assert refused("withdraw", last_event(site, anchors[0], "held"), **reason) == BAD_INPUT

    def test_an_entry_that_is_not_there(self, refused):
        for text in ("", "%", "no such entry", "0" * 32):
            assert refused("withdraw", text, reason="A slip")

    def test_an_anchors_id_in_place_of_the_entrys(self, refused, anchors):
        assert refused("withdraw", anchors[0], reason="A slip")

    @pytest.mark.parametrize("kind", ["scheduled", "run_started", "amended", "rejected"])
    def test_the_work_the_design_and_a_rejection_stay(self, site, refused, anchors, kind):
        reviews.correct(site, anchors[:1], {"embedment": 80}, "Measured")
        reviews.reject(site, anchors[:1], "Too short")
        assert refused("withdraw", last_event(site, anchors[0], kind), reason="A slip")

    def test_a_second_withdrawal_adds_nothing(self, site, command, anchors):
        hold = last_event(site, anchors[0], "held")
        assert command("withdraw", hold, "--json", reason="A slip")[1]["ok"]
        before = shown(site)
        command("withdraw", hold, reason="A slip")
        assert (shown(site), status(site, anchors[0])) == (before, "cured")


class TestReleaseABatch:
    @pytest.mark.parametrize("act", ["hold", "release"])
    def test_an_empty_batch_is_not_every_batch(self, refused, act):
        for batch in ("", " ", "-"):
            assert refused(act, batch=batch, reason="A slip")

    def test_without_a_reason(self, site, refused):
        reviews.hold_batch(site, "L2211", "Recalled by the maker")
        assert refused("release", batch="L2211", reason=" ") == BAD_INPUT

    def test_a_project_that_the_log_lacks(self, site, refused):
        reviews.hold_batch(site, "L2211", "Recalled by the maker")
        assert refused("release", batch="L2211", project="Bridge", reason="Not this lot") == NO

    def test_a_batch_that_was_never_recalled_frees_nothing(self, site, command, anchors):
        command("release", project="Depot", batch="L2211", reason="Not this lot")
        assert status(site, anchors[0]) == "on_hold"


def test_an_installer_may_neither_withdraw_nor_clear_a_batch(site, anchors):
    reviews.hold_batch(site, "L2211", "Recalled by the maker")
    accounts.add(site, "Crew B", "installer", "a long password")
    crew = site.as_user(User("Crew B", "installer"))
    with pytest.raises(NotAllowedError):
        reviews.withdraw(crew, last_event(site, anchors[0], "held"), "A slip")
    with pytest.raises(NotAllowedError):
        reviews.release_batch(crew, "L2211", "Not this lot")


class TestRulesAndSettings:
    @pytest.mark.parametrize("rule", ["proof_hold", "proof_movement"])
    def test_a_proof_rule_that_cannot_be_read(self, command, refused, rule):
        before = command("project", "Depot", "--json")[1]
        for value in ("-1", "long", "nan", "1e99", "5 kN"):
            assert refused("project", "Depot", **{rule: value}) == BAD_INPUT
        assert command("project", "Depot", "--json")[1] == before

    def test_a_wait_that_cannot_be_read(self, command, refused):
        for value in ("-1", "0", "soon", "nan", "1e99"):
            assert refused("settings", f"stale_hours={value}") == BAD_INPUT
        assert command("settings", "--json")[1]["stale_hours"] == 4

    def test_the_wait_is_kept_until_it_is_unset(self, command):
        for typed, hours in (("2", 2), ("", 4)):
            assert command("settings", f"stale_hours={typed}")[0] == 0
            assert command("settings", "--json")[1]["stale_hours"] == hours
