"""Which of a step's answers a sentence gives, with what values and for which anchors."""

import re
from collections.abc import Container
from contextlib import suppress
from itertools import takewhile

from siteapp.chat.acting import plain
from siteapp.chat.language.intents import TROUBLE, mishap_in, reply_in
from siteapp.chat.language.quantities import MATURE_DAYS
from siteapp.chat.language.question import Question
from siteapp.chat.language.vocabulary import is_known, run_phrases
from siteapp.chat.records.search import batch_in
from siteapp.model.batches import read_label
from siteapp.model.dates import read_expiry
from siteapp.model.errors import InputError
from siteapp.model.notes import Values
from siteapp.workflows.fields import MEASURED
from siteapp.workflows.run.state import Run
from siteapp.workflows.run.steps.step import ANSWER_FIELDS, Choice, Step

_EXPIRY = re.compile(
    r"\b(?:exp[a-z]*|use by|best before|bb|dated?|(?:good|valid|ok|fine) (?:till?|until|to))\b"
    r"(?:\s+(?:date|is|on|in))*[\s:.]*"
    r"((?:[0-9]{1,2} )?[a-z]{3,9}[ /-][0-9]{2,4}|[0-9][0-9./ -]*[0-9])",
    re.IGNORECASE,
)
_DATE = re.compile(
    r"(?<![\w/-])(?:[0-9]{1,2}[/.][0-9]{2,4}|[0-9]{4}-[0-9]{2}(?:-[0-9]{2})?)(?![\w/-])"
)
_WITNESS = re.compile(r"witnessed by (?!(?:the|my|our|a) )([^\W\d][^,;.]{1,40})", re.IGNORECASE)
_CODE = re.compile(r"[\w/-]*[0-9][\w/-]*")
_YES = ("yes", "yep", "yeah", "yup", "aye", "ya", "course", "definitely")
_LONG_AGO = {"months", "years", "year", "decades", "ages", "existing", "mature", "ancient"}


def label_of(step: Step, choice: Choice) -> str:
    changing = choice in step.changes and choice not in step.choices
    return f"Change: {choice.label.lower()}" if changing else choice.label


def tapped(step: Step, text: str) -> Choice | None:
    offered = [choice for choice in step.offered if choice is not step.entry]
    return next((c for c in offered if label_of(step, c).casefold() == text.casefold()), None)


def holes_in(q: Question, run: Run, alone: bool = False) -> list[str] | None:
    """The ids of the run's anchors that are named, as in "hole 2" or "no. 1 and 3 to 5".

    With `alone`, bare numbers count too. Gives None if no anchor is named, and raises InputError
    for a number that the run does not have.
    """
    numbers: list[int] = []
    listing, ranging = alone, False
    for token in q.tokens:
        if listing and token.word.isdigit() and len(token.word) < 6:
            first = numbers[-1] + 1 if numbers and (ranging or token.dashed) else int(token.word)
            numbers += range(first, int(token.word) + 1)[:500]
        elif token.word not in (",", "and", "&", "to", "."):
            listing = alone or token.word in plain.HOLE_WORDS
        ranging = token.word == "to"
    by_number = {anchor.number: anchor.id for anchor in run.anchors.values()}
    if stray := [number for number in numbers if number not in by_number]:
        raise InputError(f"This run has no hole {stray[0]}.")
    return [by_number[number] for number in dict.fromkeys(numbers)] or None


def label_in(q: Question, said_before: str | None = None) -> Values:
    """A cartridge's batch and expiry, as typed or scanned. Raises InputError for a bad code.

    `said_before` is an expiry from an earlier message, which a scanned one may only bring forward.
    """
    if not q.scanned:
        return _typed_label(q.text, _product_words(q))
    label = read_label(q.scanned)
    typed = _typed_label(q.text.replace(f"batch {label.batch}", " ")).get("expiry")
    return label.as_fields(read_expiry(typed) if typed else said_before)


def _product_words(q: Question) -> list[str]:
    return [word for span in q.tagged("product") for word in span.text.split()]


def _typed_label(text: str, names: Container[str] = ()) -> Values:
    """The batch and expiry in a text. `names` are words of it that name a product."""
    dated = _EXPIRY.search(text) or _DATE.search(text)
    rest = text.replace(dated[0], " ") if dated else text
    codes = [code for code in _CODE.findall(rest) if code not in names]
    batch = batch_in(rest) or (codes[0] if len(codes) == 1 and len(codes[0]) > 3 else None)
    found = {"batch": batch, "expiry": dated and dated[dated.lastindex or 0]}
    return {name: value for name, value in found.items() if value}


def value_in(q: Question, name: str) -> object:
    """The value that the message gives for the field that was asked for. Raises InputError."""
    reader = ANSWER_FIELDS[name].reader
    if name in ("batch", "expiry") and (value := label_in(q).get(name)):
        return reader(value)
    if name == "batch" and not any(map(str.isdigit, q.text)) and all(map(is_known, q.words)):
        raise InputError("That is no batch. It is printed on the cartridge, beside the expiry.")
    if name.endswith(("temperature", "coldest")) and "expiry" in label_in(q):
        raise InputError("That is a cartridge's label, and no temperature.")
    field = {"coldest": "temperature", "torque": "applied_torque"}.get(name, name)
    values = q.said.get(field, [])
    if len(values) == 1 and not q.doubts:
        return values[0]
    return reader(q.text)


def _stated(q: Question, step: Step) -> Values:
    facts = {name: values[0] for name, values in q.said.items() if len(values) == 1}
    of_the_rod = step.key in ("marks", "set", "cure")
    if (
        "embedment" in facts
        and not of_the_rod
        and not {"embedment", "hef", "embedded"} & set(q.words)
    ):
        facts.setdefault("hole_depth", facts.pop("embedment"))
    read = [name for name in MEASURED if name in facts]
    # Asked for the cartridge's, "same as the slab, 16" is that. The air never stands for another.
    stands_in = len(read) == 1 and read != ["air_temperature"]
    if stands_in and step.key in MEASURED and step.key != "temperature":
        facts[step.key] = facts.pop(read[0])
    if step.key == "young_concrete" and "elapsed" in facts:
        facts["young_concrete"] = facts.pop("elapsed") < MATURE_DAYS * 1440
    if step.key == "young_concrete" and (said := reply_in(q)):
        facts["young_concrete"] = said == "no"
    elif step.key == "young_concrete" and not {"not", "no", "only"} & set(q.words):
        years = any(re.fullmatch("19[0-9]{2}|20[01][0-9]|202[0-5]", word) for word in q.words)
        if years or _LONG_AGO.intersection(q.words) or "".join(q.words[:1]) in _YES:
            facts.setdefault("young_concrete", False)
    ways = {"down": "down", "up": "overhead"}
    if step.key == "direction" and len(way := ways.keys() & q.words) == 1:
        facts.setdefault("direction", ways[way.pop()])
    return facts


def _in_doubt(q: Question) -> bool:
    return any(doubt.field for doubt in q.doubts) or len([t for t in q.tokens if t.number]) > 2


def _left_unfilled(q: Question) -> bool:
    """Whether the gap was skipped. "Not filled yet" and "not sure" do not say so."""
    words = set(q.words)
    denied = words & {"fill", "filled", "grout", "grouted"} and words & {"not", "didnt", "isnt"}
    return bool(denied or "unfilled" in words) and "yet" not in words and not q.has("unsure")


def heard(q: Question, step: Step) -> tuple[Choice, Values] | None:
    """The step's choice that the message's known words point to, with its values, or None. Whether
    the rest of the message allows that is decided in hearing.py."""
    offered = {choice.id: choice for choice in step.offered}
    changing = offered.get("mend:product") or offered.get("change:product")
    if changing and (product := _other_product(q, step)):
        return changing, {"product": product}
    facts = _stated(q, step)
    labelled = {}
    if q.tagged("batch") or step.key in ("cartridge", "label") or _EXPIRY.search(q.text):
        labelled = label_in(q)
    if (name := mishap_in(q, offered)) and not (name.endswith("same") and labelled):
        choice = offered[name]
        given = labelled | facts | {"coldest": facts.get("temperature"), "note": q.text[:200]}
        given["witness"] = (by := _WITNESS.search(q.text)) and by[1]
        if name == "abandon" and len(q.words) < 5:
            del given["note"]
        return choice, {key: given[key] for key in choice.asks if given.get(key) is not None}
    if mishap_in(q) == "hit_steel" and "abandon" in offered:
        return offered["abandon"], {"note": q.text[:200]}
    if mishap_in(q, TROUBLE):
        return None
    if labelled and (choice_ := offered.get("cartridge") or offered.get("ran_out")):
        return choice_, labelled
    if step.key in facts and not labelled and not (step.entry and _in_doubt(q)):
        values = {step.key: facts[step.key]}
        same = next((choice for choice in step.choices if choice.values == values), None)
        if step.entry or same:
            return (step.entry, values) if step.entry else (same or step.choices[0], {})
    if step.key == "gap" and _left_unfilled(q):
        return offered["not_done"], {}
    if "torque" in offered and (applied := plain.torque_in(q, step)):
        return offered["torque"], {"torque": applied}
    plan = step.anchors[0].plan
    known = (
        plan.facts
        | step.anchors[0].facts
        | {"hole_depth": plan.hole_depth, "product": plan.product}
    )
    for name, value in facts.items():
        change = offered.get(f"mend:{name}") or offered.get(f"change:{name}")
        if change and change.asks and known.get(name) != value and not (q.doubts or labelled):
            return change, {name: value}
    usual = step.choices and step.first_is_usual and step.title != "STOP"
    if usual and (plain.says_done(q, step) or plain.implies_done(q, step)):
        return step.choices[0], {}
    return None


def answer_words(q: Question, step: Step, choice: Choice) -> str:
    """The parts of the message that `heard` reads as a label, or as the name of that choice."""
    named = run_phrases("answers").within(q.words)
    parts = [" ".join(q.words[start:end]) for name, start, end in named if name == choice.id]
    if step.key in ("cartridge", "label"):
        parts += _typed_label(q.text, _product_words(q)).values()
        parts += [_typed_label(q.text.partition("exp")[2]).get("expiry", "")] * bool(q.scanned)
        parts += (span.text for span in q.tagged("product", "maker"))
    return " ".join([*parts, "no not" * bool(reply_in(q))])


def _other_product(q: Question, step: Step) -> str | None:
    """The name of a mortar that the message names, and that is not the run's."""
    own = step.anchors[0].plan.product
    if other := [name for name in q.said.get("product", ()) if name != own]:
        return str(other[0])
    for place, span in enumerate(q.spans):
        if span.has("foreign") and not q.denied(place):
            rest = takewhile(
                lambda one: one.has("foreign", "suffix", "number", "code"), q.spans[place:]
            )
            return " ".join(one.text for one in rest)
    return None


def narrowed(step: Step, choice: Choice, anchor_ids: list[str]) -> Choice:
    """The choice, or its ":some" variant if it is said of only some anchors: "done for hole 2"."""
    if set(anchor_ids) != set(choice.anchor_ids) and not choice.pick:
        with suppress(StopIteration):
            return next(one for one in step.problems if one.id == f"{choice.id}:some")
    return choice
