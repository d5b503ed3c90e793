"""Only a plain answer moves a run on. Anything else is kept, in the installer's own words."""

import pytest
from site_rig import B1, PE_1000, Job, logged, schedule, statuses

from siteapp.services import records
from siteapp.services.review import proofs


def history(job, number=1):
    return " ".join(str(event.payload) for event in job.record(number).events)


def test_apart_from_picks_the_other_holes(site, new_talk):
    job = Job(site, count=3).until("hole")
    reply = new_talk(job.id).record("dry apart from hole 2")
    assert (reply.values["step"], job.numbers) == ("hole", [2])
    assert [job.record(n).built["hole"] for n in (1, 3)] == ["dry", "dry"]


def test_but_sets_the_others_and_puts_a_problem_on_the_one(site, new_talk):
    job = Job(site, count=3).until("set")
    new_talk(job.id).record("set but number 2 is loose")
    assert [job.record(n).status for n in (1, 2, 3)] == ["curing", "on_hold", "curing"]
    assert "number 2 is loose" in history(job, 2)


def test_one_that_sticks_out_is_asked_for_and_is_that_much_short(site, new_talk):
    job = Job(site, count=3).until("set")
    talk = new_talk(job.id)
    assert talk.say("all in but one is sticking out 20mm").missing == ["anchors"]
    talk.record("3")
    assert [job.record(n).built["embedment"] for n in (1, 2, 3)] == [110, 110, 90]


@pytest.mark.parametrize(
    ("step", "text"),
    [
        ("mixer", "done, still streaky"),
        ("clean-CAC-2", "brushed once"),
        ("drill", "done, flurbled"),
        ("set", "couldn't get it all the way in"),
        ("cure", "it's still soft"),
        ("clean-CAC-3", "oil got in the hole"),
    ],
)
def test_a_yes_to_anything_left_over_is_no_confirmation(site, new_talk, step, text):
    job = Job(site).until(step)
    talk = new_talk(job.id)
    talk.record(text)
    assert (job.record().status, text in history(job)) == ("on_hold", True)


def test_later_is_no_confirmation(site, new_talk):
    job = Job(site).until("drill")
    assert "Not confirmed" in new_talk(job.id).say("ok will do it later").answer
    assert job.step.key == "drill"


def test_words_that_were_no_problem_go_on_the_record_with_the_confirmation(site, new_talk):
    job = Job(site).until("drill")
    talk = new_talk(job.id)
    assert "Is something wrong?" in talk.say("drilled, kettle is on").answer
    talk.record("no")
    assert (job.step.key, job.codes()) == ("clean-CAC-1", [])
    assert "kettle is on" in history(job)


def test_the_label_of_another_product_stops_the_run(site, new_talk):
    job = Job(site, PE_1000).until("cartridge")
    reply = new_talk(job.id).record("the label says WIT-PE 510, batch L9 exp 09/27")
    assert job.step.title == "STOP"
    assert "WIT-PE 510" in reply.answer


@pytest.mark.parametrize(
    ("step", "text"), [("temperature", "batch L2211 exp 03/27"), ("cartridge", "yes")]
)
def test_an_answer_to_another_question_is_no_answer(site, new_talk, step, text):
    job = Job(site).until(step)
    turns = len(job.run.turns)
    new_talk(job.id).say(text, "yes")
    assert (job.step.key, len(job.run.turns)) == (step, turns)


def test_not_knowing_yet_is_kept_and_confirms_nothing(site, new_talk):
    job = Job(site).until("direction")
    talk = new_talk(job.id)
    talk.say("not sure yet, waiting on the drawing")
    assert "waiting on the drawing" in talk.memory["words"]
    assert job.step.key == "direction"


def test_harm_in_mid_run_is_answered_at_once_and_records_nothing(site, new_talk):
    job = Job(site).until("set")
    talk, turns = new_talk(job.id), len(job.run.turns)
    assert talk.say("all in", "got some in my eye").values["guidance"] == ["first-aid-eyes"]
    talk.say("yes")
    assert len(job.run.turns) == turns


def test_a_failed_anchor_in_the_log_is_held_with_the_words_that_told_of_it(site, new_talk):
    ids = logged(site, "C7", product="UH 300", element="M12", steel="8.8", embedment=110, count=2)
    talk = new_talk()
    offer = talk.say("C7 number 2 spins when I tighten it").options[0]
    talk.record(offer.text)
    held = records.find(site, ids[1])
    assert [records.find(site, ids[0]).status, held.status] == ["cured", "on_hold"]
    assert "spins when I tighten it" in " ".join(note.message for note in held.deviations)


def test_soft_mortar_offers_to_hold_its_batch(site, new_talk):
    logged(site, "C7", product="UH 300", element="M12", steel="8.8", embedment=110, count=2)
    talk = new_talk()
    talk.say("uh 300 still tacky the next morning")
    assert talk.say("hold the batch").missing == ["batch"]
    talk.record("L2211")
    assert set(statuses(site).values()) == {"on_hold"}


def test_what_is_next_comes_from_the_log(site, new_talk):
    schedule(site, B1)
    reply = new_talk().say("what's next for me")
    assert "To install: B1 (Level 2, Depot), 4 ×" in reply.answer
    assert reply.options[0].text == "start B1"


def test_questions_on_proof_tests_are_answered_from_the_log(site, new_talk):
    schedule(site, B1)
    (anchor,) = logged(site, count=1)
    proofs.draw(site, "Depot")
    talk = new_talk()
    assert [one["id"] for one in talk.say("which anchors need testing").values["anchors"]] == [
        anchor
    ]
    loads = talk.say("what is the proof load for B1").values["proof_loads"]
    assert loads[anchor] == pytest.approx(1.5 * 45 / 1.4)
    test = {"load": 20, "hold": "1 min", "movement": 3, "gauge": "G-7", "result": "fail"}
    proofs.record_test(site, anchor, test)
    assert "FAILED at 20 kN" in talk.say("did B1 pass its pull test").answer


@pytest.mark.parametrize("text", ["will rain hurt it", "does cold matter", "is it cured"])
def test_a_question_without_its_mark_is_no_bad_news(site, new_talk, text):
    reply = new_talk(Job(site).until("cure").id).say(text)
    assert "confirmation" not in reply.missing
