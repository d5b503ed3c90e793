"""What a supervisor types from a pack, and how it is read."""

import pytest

from siteapp.catalog.card import card_text, read_band, read_card, read_passes, typed_again
from siteapp.catalog.product import Band
from siteapp.catalog.reader import read_product
from siteapp.model.errors import InputError
from siteapp.workflows.plan.times import covers, times_at

CARD = {"name": "Fix 400", "maker": "Example", "entered_by": "Site office", "bands": ["5,30,5,60"]}


def product(**changes):
    return read_product(card_text(read_card(CARD | changes)))


@pytest.mark.parametrize(
    "typed",
    [
        "-5,10,20,90",
        " -5 , 10 , 20 , 90 ",
        "−5 °C to +10 °C, 20 min, 1 h 30 min",
        "-5; 10; 20 mins; 1,5 h",
        "-5\t10\t20\t1.5 Hours",
        "-5 10 20 90",
        "-5...10, 1200 s, 90",
        ["-5", "10", "20", "1.5h"],
    ],
)
def test_a_band_as_people_type_it(typed):
    assert read_band(typed) == Band(-5, 10, 20, 90)


@pytest.mark.parametrize(
    ("temperature", "working", "cure"),
    [(5, 20, 180), (9.9, 20, 180), (10, 10, 180), (10.1, 10, 90), (20, 10, 90), (22, 4, 90),
     (25, 4, 45), (30, 2, 45)],
)  # fmt: skip
def test_shared_ends_and_gaps_are_read_on_the_safe_side(temperature, working, cure):
    card = product(bands=["30,30,2,20", "25,30,4,45", "5,10,20,180", "10,20,10,90"])
    times = times_at(card, {}, temperature, temperature)
    assert (times.working, times.cure) == (working, cure)
    assert not covers(card, 4.9) and not covers(card, 30.1)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"bands": ["5,10,20,60", "10,20,10,90"]}, "never quicker when colder"),
        ({"bands": ["5,10,8,180", "10,20,10,90"]}, "working time is 8 min at 5 to 10 °C"),
        ({"bands": ["5,10,20,3"]}, "shorter than the working time"),
        ({"bands": ["5,20,20,180", "10,15,10,90"]}, "cover the same range"),
        ({"bands": ["10,5,20,180"]}, "from the colder"),
        ({"bands": ["5,10,20,1,5"]}, "four values"),
        ({"bands": ["5,10,10-20,180"]}, "not a time"),
        ({"bands": ["5,10,20,3 weeks"]}, "not a time"),
        ({"bands": ["5,10,20,1 h 30"]}, "not a time"),
        ({"bands": ["5,10,20,180"] * 31}, "1 to 30 bands"),
        ({"bands": [], "maker": " "}, "maker must be stated. bands must be stated"),
        ({"wet_factor": "0.5"}, "wet_factor"),
        ({"flooded": True}, "wet_factor must be stated"),
        ({"sizes": ["M16,16"]}, "no wider than M16"),
        ({"sizes": ["M16"]}, "an element and its bit"),
        ({"cleaning": "blow, brush"}, "how often"),
        ({"cleaning": "blow 2, wipe 2"}, "wipe"),
        ({"cleaning": "blow 2 brush 2 wipe"}, "one pass"),
        ({"resistance": 40}, "no part of a pack card"),
    ],
)
def test_what_cannot_be_right_is_queried(changes, words):
    with pytest.raises(InputError, match=words):
        read_card(CARD | changes)


@pytest.mark.parametrize(
    "typed",
    [
        "blow 2, brush 4, blow 2",
        "2x Blow; 4x brush; 2x blow",
        "blow x2 - brush x4 - blow x2",
        "Blow out twice, brush 4 times then blow 2×",
    ],
)
def test_cleaning_as_people_type_it(typed):
    assert read_passes(typed) == (("blow", 2), ("brush", 4), ("blow", 2))


def test_names_that_differ_get_ids_that_differ():
    names = ["Fix 400", "Fix 400+", "Фикс 400", "Микс 400", "Mörtel 1", '"]\n[x', "***"]
    assert len({product(name=name).id for name in names}) == len(names)


def test_a_card_that_is_typed_again_is_the_same_card():
    more = {"cleaning": "pump 4, brush 4", "sizes": ["T16,20"], "drillings": ["hammer", "air"]}
    card = product(wet_factor="2", **more)
    assert card_text(read_card(typed_again(card))) == card.text
