"""Made-up histories of three devices keep the judge's laws. benchmarks/histories.py plays more."""

from laws.devices import three_devices
from laws.machine import search

ACTS = (
    "anchors set in a guided run", "anchors entered from paper", "revise", "correct", "test",
    "recall", "accept", "reject", "release", "withdraw", "sync",
)  # fmt: skip


def test_the_laws_hold_and_sound_work_is_not_held():
    with three_devices() as devices:
        tally = search(devices, histories=90, chosen_seed=0).tally
    assert [act for act in ACTS if not tally[act]] == []
    assert tally["seen on_hold"] and tally["seen accepted"] and tally["seen complete"]
