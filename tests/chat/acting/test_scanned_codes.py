"""A GS1 code in a message: as the cartridge's label in a run, and as a batch to look for."""

import pytest
from site_rig import UH_300, Job, logged

CODES = [
    "(01)04012345678901(17)270900(10)AB.20C",
    "]d2010401234567890110AB.20C\x1d17270900",
    "https://id.example.org/01/04012345678901/10/AB.20C?17=270900",
]


def label_of(job):
    record = job.until().record()
    return record.batches, record.built["expiry"]


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize("before", [(), ("Enter batch and expiry",)])
def test_a_scan_answers_the_cartridge_step_at_once(site, new_talk, code, before):
    job = Job(site).until("cartridge")
    talk = new_talk(job.id)
    for text in before:
        assert talk.say(text).missing == ["batch"]
    talk.record(code)
    assert label_of(job) == (("AB.20C",), "2027-09")


@pytest.mark.parametrize(("typed", "counts"), [("05/27", "2027-05"), ("12/27", "2027-09")])
@pytest.mark.parametrize("apart", [False, True])
def test_the_earlier_expiry_counts(site, new_talk, typed, counts, apart):
    job = Job(site).until("cartridge")
    talk = new_talk(job.id)
    if apart:
        assert talk.say(f"exp {typed}").missing == ["batch"]
    talk.record(CODES[0] if apart else f"batch {CODES[0]} exp {typed}")
    assert label_of(job) == (("AB.20C",), counts)


def test_a_code_that_lacks_a_part_leaves_that_to_be_asked(site, new_talk):
    talk = new_talk(Job(site).until("cartridge").id)
    assert "holds no batch" in talk.say("(01)04012345678901(17)270900").answer
    assert talk.say("(01)04012345678901(10)L2211").missing == ["expiry"]


@pytest.mark.parametrize("question", ["{}", "where is batch {}?"])
def test_a_scan_finds_the_anchors_of_its_batch(site, new_talk, question):
    ours = logged(site, **UH_300, batch="AB.20C")
    logged(site, "B2", **UH_300, batch="AB")
    reply = new_talk().say(question.format(CODES[1]))
    assert [anchor["id"] for anchor in reply.values["anchors"]] == ours
