import random
from datetime import UTC, date, datetime

import pytest

from siteapp.model.dates import last_day, local, read_expiry, to_utc
from siteapp.model.description import Description
from siteapp.model.errors import InputError
from siteapp.model.fields import FIELDS
from siteapp.model.ids import ID_BITS, make_id, read_id
from siteapp.model.text import decode


@pytest.mark.parametrize(
    ("field", "typed", "value"),
    [
        ("temperature", "12,5", 12.5),
        ("temperature", "minus 3", -3),
        ("temperature", "−3 °C", -3),
        ("temperature", "50 F", 10),
        ("embedment", "40 cm", 400),
        ("embedment", "0,4 m", 400),
        ("embedment", "1,200", 1200),
        ("sustained", "30 %", 0.3),
        ("element", "T16", "Ø16"),
        ("element", "rebar 16", "Ø16"),
        ("element", "ig m8", "IG-M8"),
        ("concrete", "c25-30", "C25/30"),
        ("direction", "Soffit", "overhead"),
        ("cracked", "No", False),
        ("mark", "B\x1b[31m-14", "B[31m-14"),
    ],
)
def test_values_are_read_as_people_write_them(field, typed, value):
    assert getattr(Description.read({field: typed}), field) == value


@pytest.mark.parametrize(
    ("field", "typed", "cause"),
    [
        ("tension", "1,200", "may be 1.2 or 1200"),
        ("embedment", float("nan"), "must be between"),
        ("embedment", "-100", "must be between"),
        ("embedment", "1e999", "must be between"),
        ("embedment", True, "not text"),
        ("count", "2.5", "whole number"),
        ("element", "M12x160", "rod's length"),
        ("element", "#5", "inch size"),
        ("concrete", "C30", "cube or the cylinder"),
        ("mark", "x" * 41, "longer than 40"),
        ("embedmnet", "100", "Did you mean embedment"),
        ("expiry", "03/04/2027", "two ways"),
    ],
)
def test_bad_values_name_their_cause(field, typed, cause):
    with pytest.raises(InputError, match=cause):
        Description.read({field: typed})


def test_no_value_gives_anything_but_a_value_or_a_message():
    rng = random.Random(1)
    pieces = [*"019.,-+/ eE:TZ[]", "mm", "nan", "²", "٣", "M", "C", "\0", "\ud800", "2027", "mar"]
    read = 0
    for _ in range(20_000):
        typed = "".join(rng.choices(pieces, k=rng.randint(1, 7)))
        try:
            Description.read({rng.choice(list(FIELDS)): typed})
            read += 1
        except InputError as error:
            assert str(error).isprintable()
    assert read > 1000


@pytest.mark.parametrize(
    ("typed", "last"),
    [
        ("02/2028", date(2028, 2, 29)),
        ("3/27", date(2027, 3, 31)),
        ("Mar 2027", date(2027, 3, 31)),
        ("2027-03-15", date(2027, 3, 15)),
        ("04.03.2027", date(2027, 3, 4)),
    ],
)
def test_expiry_is_a_date_or_a_whole_month(typed, last):
    assert last_day(read_expiry(typed)) == last


def test_the_hour_that_summer_time_repeats_is_read_as_the_later_one():
    assert to_utc("2026-10-25T02:30", "Europe/Warsaw") == datetime(2026, 10, 25, 1, 30, tzinfo=UTC)


def test_a_time_to_wait_for_is_rounded_up():
    moment = datetime(2026, 7, 1, 10, 0, 1, tzinfo=UTC)
    assert local(moment, "Europe/Warsaw", up=True) == "2026-07-01 12:01 CEST"


def test_an_id_is_found_in_every_form_of_tag():
    anchor = make_id(random.Random(2).getrandbits(ID_BITS))
    forms = [
        anchor.lower().replace("-", " ").replace("0", "o").replace("1", "l"),
        f"https://site.example/anchors/r/{anchor}",
        f"HTTPS://SITE.EXAMPLE/R/{anchor}?from=tag",
        f"ANCHOR {anchor} B-14/2 WIT-UH 300 M12x110 SET 2026-03-02 09:00 CET",
    ]
    assert [read_id(form) for form in forms] == [anchor] * 4


def test_the_check_character_catches_any_one_slip_or_swap():
    symbols = make_id(random.Random(3).getrandbits(ID_BITS)).replace("-", "")
    wrong = {
        symbols[:i] + other + symbols[i + 1 :]
        for i in range(13)
        for other in "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
    }
    wrong |= {symbols[:i] + symbols[i + 1] + symbols[i] + symbols[i + 2 :] for i in range(12)}
    for typed in wrong - {symbols}:
        with pytest.raises(InputError, match="check character"):
            read_id(typed)


@pytest.mark.parametrize(
    "raw",
    ["a\nСтена".encode("cp1251"), "a\nsłup".encode("cp1250"), "a\nZoë".encode() + b"\xe9"],
)
def test_another_code_page_is_not_guessed_at(raw):
    with pytest.raises(InputError, match=r"line 2 .* UTF-8"):
        decode(raw)
