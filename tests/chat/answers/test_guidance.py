import re

import pytest
from site_rig import PE_1000, UH_300, Job

from siteapp.chat.guidance.entries import by_subject, entries, for_step, samples
from siteapp.chat.language.topics import known_topics


def test_every_entry_is_short_has_samples_and_cites_what_is_in_the_catalogue(site):
    assert len(entries()) >= 80
    assert len({entry.title for entry in entries().values()}) == len(entries())
    for entry in entries().values():
        assert len(entry.text.split()) <= 90, entry.id
        assert len(samples()[entry.id]) >= 10, entry.id
        assert set(entry.figures) <= {*known_topics(), "holes"}, entry.id
        assert entry.sheets or not entry.backed, entry.id
        assert "engineer" in entry.text or not entry.engineer, entry.id
        for product, said in entry.sheets.items():
            assert site.catalog.get(product), entry.id
            assert said["text"], entry.id
            assert said["source"], entry.id


def test_no_entry_holds_a_figure_of_its_own():
    """A figure comes from a product's sheet, and so stands under that product."""
    figure = re.compile(r"[0-9] ?(?:mm|°C|Nm|kN|bar|min|h|hours|days|%|ml)\b")
    with_figures = [entry.id for entry in entries().values() if figure.search(entry.text)]
    assert with_figures == []


def test_every_entry_can_be_reached_from_the_help_list_and_names_its_basis(new_talk):
    talk, reached = new_talk(), []
    subjects = talk.say("help list").options
    assert len(subjects) == len(by_subject())
    for subject in subjects:
        for title in talk.say(subject.text).options:
            reply = talk.say(title.text)
            assert reply.status == "guidance"
            assert reply.sources, title
            reached.append(reply.values["guidance"][0])
    assert reached == list(entries())


@pytest.mark.parametrize("fields", [UH_300, PE_1000])
def test_every_step_of_a_run_links_to_entries(site, fields):
    seen = Job(site, fields).until().seen
    assert all(for_step(key) for key in seen)
    assert "oil-in-air-or-hole" in [entry.id for entry in for_step("clean-CAC-1")]
    assert "overhead-wedges" in [entry.id for entry in for_step("set")]


@pytest.mark.parametrize(
    ("text", "entry"),
    [
        ("how long does it take to cure, also some splashed in my eye", "first-aid-eyes"),
        ("the apprentice feels dizzy", "first-aid-breathing"),
        ("what torque for M12, this one spins", "spins-or-loose"),
    ],
)
def test_harm_and_failure_come_before_the_question_that_was_waiting(new_talk, text, entry):
    talk = new_talk()
    assert talk.say("how long to cure").missing[0] == "product"
    reply = talk.say(text)
    assert (reply.status, reply.values["guidance"][0], reply.missing) == ("guidance", entry, [])


@pytest.mark.parametrize(
    "text", ["torque for an M12 eye bolt, uh 300", "no cracks, uh 300 M12 bit"]
)
def test_words_that_only_look_alarming_raise_no_alarm(new_talk, text):
    reply = new_talk().say(text)
    assert not {"first-aid-eyes", "cracked-concrete"} & {*reply.values.get("guidance", ())}


def test_an_unclear_question_gets_three_titles_to_tap(new_talk):
    talk = new_talk()
    reply = talk.say("something about the nozzle")
    assert (reply.status, len(reply.values["guidance"])) == ("guidance", 3)
    assert entries()[reply.values["guidance"][1]].text in talk.say(reply.options[1].text).answer


def test_a_sheets_own_words_are_shown_for_the_product_of_the_run(site, new_talk):
    reply = new_talk(Job(site).until("set").id).say("how do I stop the rod falling out?")
    assert "WIT-UH 300: Overhead" in reply.answer
    assert "WIT-PE 1000" not in reply.answer
    assert "Record a problem" in [option.label for option in reply.options]
