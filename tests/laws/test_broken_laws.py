"""The machine's checks fail when a law is broken on purpose.

Each break patches the judge, and has a short history that passes without it. To find such a
history, call `search` and `shortened` of laws.machine while the break is in place.
"""

import pytest
from laws.checks import Broken
from laws.devices import three_devices
from laws.history import History
from laws.machine import OPENINGS

from siteapp.workflows.schedule import fixing
from siteapp.workflows.standing import decisions, plates, proof, rules, versions
from siteapp.workflows.standing.findings import Finding


def revisions_count_as_they_arrive(patch):
    patch.setattr(fixing, "in_order", list)


def an_overload_is_no_finding(patch):
    others = tuple(rule for rule in rules.RULES.on_values if rule is not rules.overload)
    patch.setattr(rules, "RULES", rules.RULES._replace(on_values=others))


def a_release_covers_a_finding_that_got_worse(patch):
    patch.setattr(Finding, "is_within", lambda finding, seen: finding.key == seen.key)


def an_acceptance_covers_what_it_did_not_see(patch):
    def accept(hole, decided):
        for event, _ in decided:
            if event.kind == "accepted":
                hole.review.accepted_at = event.at

    patch.setattr(decisions, "_accept", accept)


def an_acceptance_beats_a_rejection(patch):
    def gather(hole, own, recalls, rightly=decisions.gather):
        rightly(hole, own, recalls)
        hole.review.rejected &= not any(event.kind == "accepted" for event in hole.review.events)

    patch.setattr(decisions, "gather", gather)


def one_of_two_rival_revisions_vanishes(patch):
    patch.setattr(fixing, "_in_force", lambda _all, standing: standing[-1:])


def the_installer_has_the_last_word(patch):
    every = versions._readings
    patch.setattr(versions, "_readings", lambda work: list(every(work))[-1:])


def a_short_anchor_holds_no_mate(patch):
    patch.setattr(plates, "name_the_worst", lambda _plate: None)


def a_plate_never_lacks_an_anchor(patch):
    patch.setattr(plates, "_lacks", lambda _plate, _alive: 0)


def every_pass_counts(patch):
    patch.setattr(proof, "_why_not", lambda *_: None)


AGREED = "The engineer agrees"
BREAKS = [
    (1, revisions_count_as_they_arrive, "complete",
        [("revise", 2, "S", 200, 45), ("revise", 1, "S", 125, 10), ("sync",)]),
    (2, an_overload_is_no_finding, "curing", [("report", 1, 0, "shorter")]),
    (3, a_release_covers_a_finding_that_got_worse, "faulty",
        [("correct", 0, 2, "edge", 50), ("accept", 1, 2, AGREED), ("send", 1, 0)]),
    (3, an_acceptance_covers_what_it_did_not_see, "complete",
        [("report", 1, 0, "shorter"), ("release", 1, 0)]),
    (4, an_acceptance_beats_a_rejection, "tested for a light load",
        [("accept", 0, 1, AGREED), ("reject", 1, 1), ("send", 0, 1)]),
    (4, one_of_two_rival_revisions_vanishes, "scheduled",
        [("revise", 1, "P", 125, 80), ("revise", 2, "P", 80, 10), ("work", 0, "P"), ("sync",)]),
    (5, the_installer_has_the_last_word, "faulty", [("report", 1, 0, "deeper")]),
    (6, a_short_anchor_holds_no_mate, "curing", [("report", 1, 0, "shorter")]),
    (6, a_plate_never_lacks_an_anchor, "begun", [("reject", 0, 1)]),
    (7, every_pass_counts, "tested for a light load", [("configure", 0, "proof_hold", 60)]),
]  # fmt: skip


@pytest.fixture(scope="module")
def devices():
    with three_devices() as devices:
        yield devices


@pytest.mark.parametrize(
    ("law", "break_it", "opening", "calls"), BREAKS, ids=[one[1].__name__ for one in BREAKS]
)
def test_a_broken_law_is_caught(devices, monkeypatch, law, break_it, opening, calls):
    History(devices, OPENINGS[opening]).play(calls)
    break_it(monkeypatch)
    with pytest.raises(Broken) as caught:
        History(devices, OPENINGS[opening]).play(calls)
    assert caught.value.law == law, caught.value
