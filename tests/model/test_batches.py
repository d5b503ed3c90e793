"""One batch however it is written, and GS1 codes as they are typed and scanned."""

import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from siteapp.model.batches import Label, batch_key, batches_in, code_in, read_label
from siteapp.model.description import Description
from siteapp.model.errors import InputError
from siteapp.model.fields import FIELDS, read_fields

ARTICLE = "04012345678901"
BRACKETED = f"(01){ARTICLE}(17)270900(10)L2211"
CODES = [
    BRACKETED,
    "(01) 0 4012345 67890 1 (17) 270900 (10) L2211",
    "(17)270900(10)L2211",
    f"(01){ARTICLE}(10)L2211(21)77(17)270900",
    f"(01){ARTICLE}(15)270900(10)L2211",
    f"01{ARTICLE}1727090010L2211",
    f"]d201{ARTICLE}1727090010L2211\r\n",
    f"]C101{ARTICLE}10L2211\x1d17270900",
    f"]Q3\x1d01{ARTICLE}10L2211\x1d2177\x1d17270900",
    f"\x1d01{ARTICLE}10L2211<GS>17270900",
    "]C11727090010L2211",
    "10L2211\x1d17270900",
    # The scanner lost the separator after the batch.
    f"01{ARTICLE}10L221117270900",
    f"]d201{ARTICLE}10L22111125090117270900",
    # The article's check digit is wrong.
    "(01)04012345678902(17)270900(10)L2211",
    "01040123456789021727090010L2211",
    "https://id.example.org/01/04012345678902/10/L2211?17=270900",
    f"]Q1https://id.example.org/mortar/01/{ARTICLE}/10/L2211?17=270900&linkType=all",
]
SPELLINGS = [
    "l 2211", "L-2211", "L.22 11", "LOT L2211", "LOTL2211", "Lot No. L2211", "lot#L2211",
    "Batch: L2211", "batch number L2211", "Charge L2211", "Chargen-Nr. L2211", "Ch.-B. L2211",
    "No L2211", "Nr.L2211", "№ L2211", "N° L2211", "Ｌ２２１１", "(10)L2211", "]C0L2211",
]  # fmt: skip


@pytest.mark.parametrize("text", SPELLINGS + CODES)
def test_one_batch_has_one_key(text):
    assert batch_key(text) == "l2211"


@pytest.mark.parametrize("text", ["L22110", "2211", "L221", "LL2211", "L02211", "LOT 2211"])
def test_a_longer_or_shorter_batch_has_another_key(text):
    assert batch_key(text) != "l2211"


@pytest.mark.parametrize("batch", ["NO123", "NR7A", "LOTUS5", "CHB9", "N123", "LOT", "NO"])
def test_a_batch_that_begins_like_a_caption_still_has_one_key(batch):
    written = [batch, "-".join(batch), f"LOT {batch}", f"Charge {batch}", f"(10){batch}"]
    assert len({batch_key(text) for text in written}) == 1
    assert batch_key(batch) not in ("", batch_key(batch + "0"))


@given(st.sampled_from(["", "]d2", "(01)", "(10)", "http://", f"01{ARTICLE}"]), st.text())
def test_any_text_has_a_key_and_is_read_or_refused(start, text):
    assert isinstance(batch_key(start + text), str)
    try:
        batch = read_label(start + text).batch
    except InputError:
        return
    assert batch.strip()
    assert batch_key(batch) == batch_key(start + text)


@pytest.mark.parametrize("code", CODES)
def test_a_code_gives_the_batch_and_the_expiry(code):
    stated = Description.read({"batch": code})
    assert (stated.batch, stated.expiry) == ("L2211", "2027-09")


@pytest.mark.parametrize(
    "batch", ["10234567", "17270900", "1727090010", f"01{ARTICLE}", "01040123456789021055", "(7)A"]
)
def test_a_plain_batch_is_not_taken_for_a_code(batch):
    assert read_label(batch) == Label(batch)


def test_a_batch_of_digits_in_a_code_stays_whole():
    assert read_label(f"01{ARTICLE}1055") == Label("55")
    assert read_label(f"01{ARTICLE}1725031510A17270900") == Label("A17270900", "2025-03-15")


@pytest.mark.parametrize(
    ("typed", "counts"),
    [("", "2027-09"), ("10/2027", "2027-09"), ("08/2027", "2027-08"), ("2027-09-15", "2027-09-15")],
)
def test_the_earlier_of_a_typed_and_a_scanned_expiry_counts(typed, counts):
    assert read_fields({"batch": BRACKETED, "expiry": typed})["expiry"] == counts
    assert read_fields({"expiry": typed, "batch": BRACKETED})["expiry"] == counts


def test_a_form_without_an_expiry_gets_only_the_batch():
    assert read_fields({"batch": BRACKETED}, {"batch": FIELDS["batch"]}) == {"batch": "L2211"}


@pytest.mark.parametrize(
    ("code", "message"),
    [
        (f"(01){ARTICLE}(17)270900", "holds no batch"),
        (f"01{ARTICLE}17270900", "holds no batch"),
        ("]E04012345678901", "holds no batch"),
        (f"https://id.example.org/01/{ARTICLE}", "holds no batch"),
        (f"(01){ARTICLE}(17)271300(10)L2211", "cannot be read as a GS1 code"),
        ("https://example.org/mortar", "cannot be read as a GS1 code"),
        (BRACKETED + BRACKETED.replace("L2211", "L2212"), "two cartridges"),
    ],
)
def test_a_code_that_gives_no_batch_is_refused_with_the_reason(code, message):
    with pytest.raises(InputError, match=message):
        read_fields({"batch": code})


def test_a_typed_batch_does_not_load_the_gs1_library():
    script = (
        "import sys; from siteapp.model.batches import batch_key;"
        "batch_key('LOT 10234567'); sys.exit('biip' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


@pytest.mark.parametrize("code", [code.strip("\r\n") for code in CODES])
@pytest.mark.parametrize("sentence", ["{}", "where is batch {}?", "ran out, now:{}, at hole 2"])
def test_a_code_is_found_within_a_sentence(code, sentence):
    assert code_in(sentence.format(code)) == code


@pytest.mark.parametrize(
    "sentence",
    ["drill (10) holes", "batch 10234567", "is https://example.org/r/7K2M-9QXD-4HT8C cured?"],
)
def test_other_words_are_not_taken_for_a_code(sentence):
    assert code_in(sentence) is None


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("L2211 L2212", 2), ("L2211/L2307", 2), ("2211 / 2212", 2), ("L2211 L2212, K77", 3),
        ("2211 2212", 1), ("2024/1234", 1), ("L 2211", 1), ("A1 A2", 1), ("L2211/3", 1),
    ],
)  # fmt: skip
def test_a_space_or_a_slash_parts_only_numbers_of_one_series(text, count):
    assert len(batches_in(text)) == count
