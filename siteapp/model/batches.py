"""Batches of mortar: reading one from a cartridge's label, and telling whether two are the same.

A label gives the batch as plain text, or as a GS1 code. Such a code is a row of numbered parts
("application identifiers"): 01 is the article, 10 the batch, and 17 the expiry as YYMMDD.
"""

import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

from siteapp.model.dates import last_day, read_short_date
from siteapp.model.errors import InputError
from siteapp.model.text import printable, quoted, read_text

LONGEST_BATCH = 40
LONGEST_CODE = 500
# What ends a part of variable length in a scanned code, and how it is shown in a text box.
SEPARATOR, SHOWN_SEPARATOR = "\x1d", "␝"

_SEPARATORS = re.compile(rf"[{SEPARATOR}{SHOWN_SEPARATOR}]|<GS>|\{{GS\}}", re.IGNORECASE)
# A scanner may first name the kind of symbol that it read. These kinds always hold a GS1 code.
_SYMBOL = re.compile(r"\][A-Za-z][0-9]")
_GS1_SYMBOLS = ("]C1", "]e0", "]d2", "]Q3", "]J1", "]E0", "]E4")
_BRACKETED = re.compile(r"\( ?(?:0[012]|1[0157]|21) ?\)|\([0-9]{2,4}\).*\( ?10 ?\)")
_LINK = re.compile(r"https?://", re.IGNORECASE)
_ARTICLE = re.compile(r"0[12]([0-9]{14})")
# What may be a code within a sentence: bracketed parts, or one word. A link must name an article.
_IN_A_SENTENCE = re.compile(
    r"\(0[12]\)[0-9 ]{13,}[0-9](?: ?\([0-9]{2,4}\) ?[^ (]+)*"
    r"|(?:\(1[0157]\) ?[^ (]*[0-9][^ (]*)(?: ?\([0-9]{2,4}\) ?[^ (]+)*"
    r"|(?<![^ :#=])(?:\]Q[0-9])?https?://[^ ]+/01/[0-9]{8}[^ ]*"
    rf"|(?<![^ :#=])[{SEPARATOR}{SHOWN_SEPARATOR}]?(?:\][A-Za-z])?[0-9][^ ]*",
    re.IGNORECASE,
)
# GS1 allows a batch 20 characters, so only text longer than that is sure to be more than a batch.
_LONGEST_GS1_BATCH = 20
_DATE = r"[1-4][0-9](?:0[1-9]|1[0-2])(?:[0-2][0-9]|3[01])"
_BEFORE_THE_BATCH = re.compile(r"(?:0[12][0-9]{14})?(?:1[135][0-9]{6})*10")
_ENDS_IN_DATES = re.compile(rf"(.+?)((?:11{_DATE})?1[57]{_DATE}(?:11{_DATE})?)")
# A label's second bar code: an expiry, and then the batch. All in digits, it could be a batch.
_WITHOUT_ARTICLE = re.compile(rf"1[57]{_DATE}10(?![0-9]+$).+")

# The words that stand before a batch on a label, as they read without spaces and punctuation.
_CAPTIONS = re.compile(
    r"(?:(?:lot|batches|batch|chargen(?=nr|nummer)|charge|chb|code|number|nummer|no|nr)(?=.))+"
)
_BETWEEN_BATCHES = re.compile(r"[,;+&]| and | or ", re.IGNORECASE)
# A batch of letters and digits among other words, as in "BN L2211 exp 03/27". Digits or a single
# letter beside it may be more of the same batch, so those do not set it apart.
_AMONG_WORDS = re.compile(
    r"(?:^|(?<=[^ ]{2} ))([A-Za-z]+[0-9]{3,}[A-Za-z]?)(?=$| [A-Za-z][^ ])",
)
_NOT_KNOWN = ("", "unknown", "notknown", "na", "none", "nil", "tbc", "tba", "illegible", "missing")
# Without a digit, several words are a remark rather than a batch, and so are these single ones.
_EXCUSE = re.compile(
    r"\w\w \w\w|^(un[a-z]{4,}|lost|torn|gone|forgot\w*|same|ditto)$", re.IGNORECASE
)


@dataclass(frozen=True, slots=True)
class Label:
    """What a cartridge's label says. Only a GS1 code brings the expiry with it."""

    batch: str
    expiry: str | None = None

    def as_fields(self, typed_expiry: str | None = None) -> dict[str, str]:
        """The batch, and the expiry if there is one, as a description's fields. Of a scanned and a
        typed expiry, the earlier counts."""
        expiries = [expiry for expiry in (typed_expiry, self.expiry) if expiry]
        return {"batch": self.batch} | ({"expiry": min(expiries, key=last_day)} if expiries else {})


@lru_cache(maxsize=4096)
def batch_key(text: str) -> str:
    """Equal for one batch, however it was spaced, captioned or scanned. It never raises.

    "l 2211", "LOT L-2211" and "(10)L2211" have one key, which "2211" and "L22110" do not share.
    Spaces go before the caption does, so "NO123" and "No. 123" cannot come out differently. The
    price is that a batch which really begins with NO also matches the same batch without it:
    a recall may then hold too much, but never too little.
    """
    with suppress(InputError):
        text = read_label(text).batch
    plain = unicodedata.normalize("NFKC", printable(text)).casefold()
    key = "".join(filter(str.isalnum, re.sub(r"^b/no?\b", "", plain.replace("n°", "no"))))
    caption = _CAPTIONS.match(key)
    return (key[caption.end() :] if caption else key) or plain


def batch_keys(batches: Iterable[str]) -> list[str]:
    """The keys by which a recall or a search finds these batch texts.

    A paper form may name two cartridges, as "L2211, L2212", so each part gets a key too. A slash
    may also be part of one batch, so it separates batches only if they are equally long.
    """
    return list(dict.fromkeys(key for text in batches for key in _keys_of(text)))


@lru_cache(maxsize=4096)
def _keys_of(text: str) -> tuple[str, ...]:
    parts = [batch_key(part) for part in _BETWEEN_BATCHES.split(text)]
    slashed = [batch_key(part) for part in text.split("/")]
    parts += slashed if len(set(map(len, slashed))) == 1 else ()
    parts += map(batch_key, batches_in(re.sub(r" \(.*\)$", "", text)))  # "L2211 (x2)"
    parts += map(batch_key, _AMONG_WORDS.findall(text))
    return batch_key(text), *(part for part in parts if re.search("[0-9]", part))


def batches_in(text: str) -> list[str]:
    """Each batch of a list such as "L2211, L2212". Any other text is one batch."""
    parts = [part.strip() for part in _BETWEEN_BATCHES.split(text)]
    if not all(re.search("[0-9]", part) for part in parts):
        return [text]
    return [batch for part in parts for batch in _of_one_series(part)]


def _of_one_series(text: str) -> list[str]:
    """The text split into batches at its spaces and slashes, or else the whole text as one batch.

    A space or a slash may be part of one batch, so the text is split only if the parts look like
    numbers of one series: they have one pattern of letters and digits, and either begin with a
    letter or, with a slash, differ only in their last two characters.
    """
    parts = re.split(" - |[ /]+", text)
    # Drop a caption in front, such as "Lot no." or "Batches".
    while len(parts) > 2 and not re.search("[0-9]", parts[0]):
        del parts[0]
    keys = [batch_key(part) for part in parts]
    if len({re.sub("[0-9]", "0", key) for key in keys}) > 1 or not re.search("[0-9]{3}", keys[0]):
        return [text]
    neighbours = "/" in text and len(keys[0]) > 3 and len({key[:-2] for key in keys}) == 1
    return parts if keys[0][0].isalpha() or neighbours else [text]


@lru_cache(maxsize=4096)
def names_a_batch(text: str) -> bool:
    """Whether the text is a batch, and not what people write when they do not know the batch, such
    as "?" or "not recorded"."""
    if "".join(filter(str.isalnum, text.casefold())) in _NOT_KNOWN:
        return False
    return bool(re.search("[0-9]", text)) or not _EXCUSE.search(text)


def read_batch(value: object) -> str:
    """The batch as it was typed, or the batch that a GS1 code holds."""
    return read_label(value).batch


def batch_sought(text: str) -> str:
    """What to search for: the batch that a GS1 code holds, or else the text as it stands."""
    return read_batch(text) if is_code(text) else text


def read_label(value: object) -> Label:
    """The batch, and the expiry if a GS1 code gives it. Raises InputError."""
    if not isinstance(value, str) or len(value) > LONGEST_CODE:
        return Label(read_text(value, LONGEST_BATCH))
    if not is_code(value):
        return Label(read_text(_split_symbol(value)[1], LONGEST_BATCH))
    parts = _parts(_split_symbol(value)[1])
    if "10" not in parts:
        raise InputError(
            "this code holds no batch, which is the part marked (10). "
            "Scan the other code on the label, or type the batch."
        )
    # Some makers give a best-before date (15) in place of an expiry.
    expiry = parts.get("17") or parts.get("15")
    return Label(parts["10"], read_short_date(expiry) if expiry else None)


def is_code(text: str) -> bool:
    """Whether the text is a GS1 code or a link, rather than a plain batch."""
    symbol, data = _split_symbol(text)
    if symbol in _GS1_SYMBOLS or _LINK.match(data) or _BRACKETED.match(data):
        return True
    if (SEPARATOR in data and data[:2].isdigit()) or _WITHOUT_ARTICLE.fullmatch(data):
        return True
    if not (article := _ARTICLE.match(data)):
        return False
    if len(data) > _LONGEST_GS1_BATCH:
        return True
    # So short a text may be a batch of digits. It is a code only if all of it fits one.
    rest = data[article.end() :]
    has_batch = rest.startswith("10") and len(rest) > 2
    return has_batch and (not rest.isdigit() or _has_check_digit(article[1]))


def code_in(sentence: str) -> str | None:
    """The first GS1 code among other words, exactly as it stands there."""
    for match in _IN_A_SENTENCE.finditer(re.sub(r"[\t\r\n]", " ", sentence)):
        if is_code(code := sentence[match.start() : match.end()].rstrip(".,;?!")):
            return code
    return None


def _split_symbol(text: str) -> tuple[str, str]:
    """The scanner's name for the symbol, if it sent one, and the data with plain separators."""
    text = SEPARATOR.join(map(printable, _SEPARATORS.split(text))).strip(SEPARATOR)
    symbol = match[0] if (match := _SYMBOL.match(text)) else ""
    return symbol, text[len(symbol) :].strip(SEPARATOR + " ")


def _has_check_digit(article: str) -> bool:
    from biip.checksums import gs1_standard_check_digit

    return gs1_standard_check_digit(article[:-1]) == int(article[-1])


def _parts(code: str) -> dict[str, str]:
    """Each part of a code by its number. A wrong check digit in the article does not matter."""
    # Loading biip takes a fifth of a second, and most batches are typed.
    from biip import ParseError
    from biip.gs1_digital_link_uris import GS1DigitalLinkURI
    from biip.gs1_messages import GS1Message

    if code.isdigit() and len(code) <= 14 and not code.startswith("10"):
        return {}  # This is a shop's bar code, which names only the article.
    try:
        if _LINK.match(code):
            elements = GS1DigitalLinkURI.parse(code).element_strings
        elif code.startswith("("):
            elements = GS1Message.parse_hri(code).element_strings
        else:
            elements = GS1Message.parse(_separated(code.replace(" ", ""))).element_strings
    except (ParseError, ValueError):
        raise InputError(
            f"{quoted(code)} cannot be read as a GS1 code. Scan it again, or type the batch."
        ) from None
    parts: dict[str, str] = {}
    for element in elements:
        if parts.setdefault(element.ai.ai, element.value) != element.value:
            raise InputError("these are the codes of two cartridges. Scan one at a time.")
    return parts


def _separated(code: str) -> str:
    """The code with the separator put back between a batch and an expiry that follows it.

    A scanner that acts as a keyboard often loses its separators. The batch would then run on into
    the expiry, and would match no recall. A code that has its expiry in front is left as it is.
    """
    if SEPARATOR in code or not (front := _BEFORE_THE_BATCH.match(code)):
        return code
    if ending := _ENDS_IN_DATES.fullmatch(code, front.end()):
        return front[0] + ending[1] + SEPARATOR + ending[2]
    return code
