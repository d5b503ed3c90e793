"""Steps that come after a wait: conditions that are asked again, and filling the gap."""

import pytest
from site_rig import PE_510, UH_300, Job

SEISMIC = UH_300 | {"concrete": "C25/30", "seismic": "C1", "shear_x": 5, "gap_filled": True}


def test_conditions_and_cleaning_are_asked_again_after_a_weekend(site, time, new_talk):
    job = Job(site, PE_510).until("cartridge", temperature=25)
    talk = new_talk(job.id)
    time.passes(days=3)
    assert talk.say("what next").values["step"] == "temperature"
    assert "confirmation" not in talk.say("done").missing
    assert talk.record("6").values["step"] != "temperature"
    steps = []
    while (key := job.step.key) != "cartridge":
        steps.append(key)
        talk.record({"hole": "it's dry", "cartridge_temperature": "20"}.get(key, "done"))
    assert "hole" in steps and any(key.startswith("clean") for key in steps)
    assert talk.say("how long is the cure").values["cure_min"] == 60 * 60
    assert job.until().record().cure_min == 60 * 60


def test_injecting_is_not_taken_after_the_wait(site, time, new_talk):
    job = Job(site, PE_510).until("inject")
    talk = new_talk(job.id)
    time.passes(days=3)
    assert "confirmation" not in talk.say("start injecting").missing
    assert job.step.key == "temperature"


@pytest.fixture
def at_the_gap(site, time, new_talk):
    job = Job(site, SEISMIC).until()
    time.passes(hours=1)
    talk = new_talk(job.id)
    assert talk.record("torqued").values["step"] == "gap"
    return job, talk


@pytest.mark.parametrize(
    ("words", "filled"),
    [
        ("done", True),
        ("filled", True),
        ("the gap is filled", True),
        ("skipped", False),
        ("the gap is not filled", False),
        ("didn't fill the gap", False),
    ],
)
def test_the_gap_is_filled_or_skipped(at_the_gap, words, filled):
    job, talk = at_the_gap
    assert talk.record(words).values["step"] != "gap"
    assert bool(job.record().built.get("gap_filled")) is filled


@pytest.mark.parametrize(
    "words", ["gap not filled yet", "nearly filled", "not sure it is filled", "is the gap filled?"]
)
def test_other_words_about_the_gap_record_nothing(at_the_gap, words):
    job, talk = at_the_gap
    assert "confirmation" not in talk.say(words).missing
    talk.say("yes")
    assert job.step.key == "gap"
