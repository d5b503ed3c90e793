"""Histories in which the search once found a fault. Playing one checks every law at every step."""

import pytest
from laws.devices import three_devices
from laws.history import History
from laws.machine import OPENINGS

FOUND = {
    "a released mate, when its plate gets worse": (
        "faulty", [("release", 0, 1), ("revise", 0, "P", 125, 80)]),
    "an accepted mate, when its plate gets worse": (
        "faulty", [("accept", 0, 1, "The engineer agrees"), ("revise", 0, "P", 200, 80)]),
    "a mate whose second account is short": (
        "scheduled", [("paper", 0, 0, 80), ("work", 2, "P"), ("send", 2, 0)]),
    "a replacement, and a count raised on two devices": (
        "begun", [("reject", 2, 5), ("revise", 1, "S", 125, 80, 3), ("revise", 2, "S", 200, 80, 3),
                  ("send", 1, 2)]),
    "paper for a deeper hole, after a STOP": (
        "scheduled", [("revise", 0, "S", 125, 80), ("work", 0, "S"), ("paper", 0, 2, 200)]),
    "answers that saw each other, after a correction that did not": (
        "curing", [("correct", 0, 0, "temperature", 2), ("report", 1, 1, "colder"), ("sync",),
                   ("report", 2, 1, "warmer")]),
    "a light test, under a heavier line that cannot be checked": (
        "tested for a light load", [("revise", 0, "S", 125, 45, 2, True), ("release", 0, 2)]),
    "a replacement for each place, after a rejection that came and went": (
        "released", [("reject", 0, 1), ("release", 0, 0), ("reject", 0, 0), ("reject", 1, 1),
                     ("send", 0, 1)]),
    "paper for a moved hole, which was measured as drawn": (
        "begun", [("report", 1, 3, "hit steel"), ("paper", 1, 5, 200)]),
    "a blank on paper, where a run on another device had read the temperature": (
        "curing", [("work", 1, "S", "cartridge"), ("paper", 2, 0, None, None), ("send", 1, 2)]),
    "a place that two devices each filled again, beside one that lacks its anchor": (
        "begun", [("report", 1, 1, "hit steel"), ("reject", 1, 3), ("reject", 2, 1),
                  ("paper", 2, 1, 80), ("sync", 2)]),
    "a hold on an empty hole, which is then rejected": (
        "begun", [("hold", 0, 2), ("reject", 0, 2)]),
    "paper for a single hole that was moved": (
        "begun", [("report", 1, 5, "hit steel"), ("paper", 1, 3, 125)]),
    "a hold on an empty hole, which another device then fills and rejects": (
        "scheduled", [("hold", 1, 2), ("wait", 61), ("paper", 0, 2), ("reject", 0, 2), ("sync",)]),
}  # fmt: skip


@pytest.fixture(scope="module")
def devices():
    with three_devices() as devices:
        yield devices


@pytest.mark.parametrize(("opening", "calls"), FOUND.values(), ids=FOUND)
def test_the_laws_hold(devices, opening, calls):
    history = History(devices, OPENINGS[opening]).play(calls)
    acts = [call for call in calls if call[0] not in ("send", "sync", "wait")]
    stored = len(history.account.acts) - len(History(devices, OPENINGS[opening]).account.acts)
    assert stored >= len(acts), "An act was refused, so the history no longer tells its story."
