"""Settles what a message leaves open: a word that fits two fields, or half a product's name."""

import re

from siteapp.chat.language.clauses import asks, clause_at, is_past, is_present, spans_in
from siteapp.chat.language.names import Names
from siteapp.chat.language.question import CHAT_FIELDS, Doubt, Question
from siteapp.chat.language.spans import Span
from siteapp.chat.language.vocabulary import small_words
from siteapp.model.names import either

_AIR_DRILLING = {"drilling=air"}
_OF_CLEANING = ("clean", "pressure", "cleaning=MAC")


def settle_senses(q: Question) -> None:
    for place, span in enumerate(q.spans):
        by_air = span.value == "air" and q.at(place - 1).value in ("with", "by", "using", "on")
        if span.has("cleaning=CAC") and span.value != "cac":
            _compressed_air(q, place)
        elif span.value == "air" and q.at(place + 1).has("not") and _a_drill(q, place + 2):
            span.tags = set(_AIR_DRILLING)
        elif by_air or span.value == "pneumatic":
            _drills(q, place)
        elif span.value in ("battery", "cordless") and _a_drill(q, place + 1):
            span.tags = {"ordinary"}
        elif span.has("cleaning=MAC") and q.at(place + 1).has("dispenser"):
            span.tags = {"dispenser=hand"}
        elif span.value == "pump":
            _pump(q, place)
        elif span.has("bit", "hole") and _in_the_fixture(q, place):
            span.tags = {"clearance"}
    _wet_or_dry(q)
    _tool_in_question(q)


def _in_the_fixture(q: Question, place: int) -> bool:
    noun = q.at(q.skip(place + 1, 1, lambda span: span.has("link"), 1))
    return q.at(place + 1).value in ("in", "through") and noun.has("fixture")


def _pump(q: Question, place: int) -> None:
    """Decides whether "pump" means the hand pump, injecting, or a machine to be bolted down.

    It stays the hand pump only where the message uses it, judges it or cleans with it.
    """
    before = q.at(q.skip(place, -1, lambda span: span.has("link"), 1))
    after = q.at(q.skip(place, 1, lambda span: span.has("link") or span.value == "it", 2))
    verb = q.at(place - 1).value in ("i", "we", "you", "to")
    if verb and (after.has("mortar", "product") or after.value in ("in", "into")):
        q.at(place).tags = {"fill"}
        return
    used = verb or before.value in ("use", "using", "with", "by", "got", "have")
    judged = after.has("can", "or", "hole") or after.value == "do" or before.has("or", "follow")
    cleans = before.value != "for" and any(
        span.has("clean", "brush", "how_many", "cleaning=CAC")
        for span in spans_in(q, clause_at(q, place))
    )
    if not (used or judged or cleans or q.asked == "cleaning"):
        q.at(place).tags = {"ordinary"}


def _a_drill(q: Question, place: int) -> bool:
    return q.at(place).has("drill") or bool(q.at(place).after("drilling="))


def _drills(q: Question, place: int) -> bool:
    """Tags the word for air as air drilling, if the nearest verb of its clause is to drill.

    Gives whether it did so.
    """
    verbs = [
        at
        for at in clause_at(q, place)
        if q.at(at).has("clean", "brush", "fill", "dispenser")
        or (_a_drill(q, at) and not q.at(at - 1).has("what", "size", "before"))
    ]
    # The verb before it wins: "drilled with compressed air and blown out".
    nearest = min(verbs, key=lambda at: (at > place + 1, abs(at - place)), default=None)
    if q.asked != "drilling":
        if nearest is None or not (verb := q.at(nearest)).has("drill", "drilling=hammer"):
            return False
        purpose = q.at(place + 1).value in ("to", "for") and nearest <= place + 3
        if (nearest > place + 1 and not purpose) or (
            verb.has("drilling=hammer") and nearest != place + 1
        ):
            return False
        verb.tags = {"ordinary"}
    q.at(place).tags = set(_AIR_DRILLING)
    return True


def _compressed_air(q: Question, place: int) -> None:
    if q.denied(place) or _drills(q, place):
        return
    cleans = any(span.has("clean") for span in spans_in(q, clause_at(q, place)))
    cleans = cleans or any(
        span.has("unit:bar") and re.fullmatch("[0-9]([.,][0-9]+)?", q.at(at - 1).value)
        for at, span in enumerate(q.spans)
    )
    if not (cleans or q.after("drilling=") or q.tagged(*_OF_CLEANING)):
        q.either["drilling"] = ["hammer", "air"]


def _wet_or_dry(q: Question) -> None:
    """Drops the words for a wet or dry hole that other words of the message outweigh.

    What is said of the hole outweighs the weather, and the present outweighs the past.
    """
    told = [at for at, span in enumerate(q.spans) if span.after("hole=")]
    direct = [at for at in told if not q.at(at).has("rain")] or told
    now = [at for at in direct if is_present(q, at)]
    for at in told:
        span = q.at(at)
        # A hole that was flooded leaves wet concrete, whatever it looks like now.
        if at not in direct or (now and is_past(q, at) and not span.has("hole=flooded")):
            span.tags = {"ordinary"}
            q.assumed.append(f"“{span.text}” is not how the hole is now")


def _tool_in_question(q: Question) -> None:
    """Keeps only the cleaning tool that is asked about, where several are named.

    In "the compressor is broken, will the hand pump do", only the pump is to be judged.
    """
    tools = [at for at, span in enumerate(q.spans) if span.after("cleaning=")]
    asked = [at for at in tools if asks(spans_in(q, clause_at(q, at)))]
    if len(asked) == 1:
        for at in set(tools) - set(asked):
            q.at(at).tags = {"ordinary"}


_OF_A_PRODUCT = ("product", "foreign", "maker")
_OF_A_MODEL = ("unknown", "code", "foreign", "suffix")
_IN_HAND = ("have", "got", "use", "using", "sent")
# Taking these on trust would shorten a cure or raise a resistance.
_HOPEFUL = {"hole=dry": "hole", "cracked=false": "cracked"}


def _before(q: Question, place: int) -> Span:
    return q.at(q.skip(place, -1, lambda span: span.value in ("a", "an", "the", "our", "some"), 1))


def _gone(q: Question, place: int, named: list[int]) -> bool:
    if q.at(q.skip(place, 1, lambda s: s.has("link") or s.value == "has", 2)).has("spent"):
        return True
    if _before(q, place).has("specified"):
        # What was specified holds, unless another is said to be in hand.
        return any(_before(q, other).value in _IN_HAND for other in named)
    return _before(q, place).has("gone")


def set_aside(q: Question) -> None:
    """Drops a product or size that the message says is not the one in use.

    "Ran out of PE 510, using PE 1000" is one case, not two.
    """
    for tags in (_OF_A_PRODUCT, ("element",)):
        named = [at for at, span in enumerate(q.spans) if span.has(*tags) and not q.denied(at)]
        gone = [at for at in named if _gone(q, at, named)]
        gone += [at + 2 for at in gone if q.at(at + 1).has("and", "or") and at + 2 in named]
        if {q.at(at).text for at in named} - {q.at(at).text for at in gone}:
            for at in gone:
                q.at(at).tags = {"ordinary"}
                q.assumed.append(f"“{q.at(at).text}” is not what you are using")


def _sole_product(q: Question, place: int, names: Names) -> str | None:
    """The id of the one product that a range's or a maker's name stands for, or None.

    A range's name will do, as "EPCON" for EPCON G5. A maker sells many ranges, so its name will do
    only as a choice among the products that were just offered.
    """
    span, after = q.at(place), q.at(place + 1)
    ids = names.ranges.get(span.value, set())
    if q.asked == "product":
        ids = names.makers.get(span.value, ids)
    pronoun = after.text.lower() == "one" and q.at(place + 2).has("stop")
    numbered = after.has("number") and not (pronoun or q.at(place + 2).after("unit:"))
    worded = after.tags == {"ordinary"} and after.value not in small_words()
    if len(ids) > 1 or numbered or worded or q.tagged(*_OF_A_MODEL) or after.value in ("a", "+"):
        return None
    return next(iter(ids), None)


def whole_names(q: Question, names: Names) -> None:
    for place, span in enumerate(q.spans):
        if not span.has("maker") or q.denied(place) or q.at(place + 1).has(*_OF_A_PRODUCT):
            continue
        meant = _sole_product(q, place, names)
        if meant and meant not in (one.value for one in q.tagged("product")):
            span.tags, span.value = {"product"}, meant
            q.at(place + 1).used |= q.at(place + 1).text.lower() == "one"
            if meant in names.makers.get(q.at(place - 1).value, ()):
                q.at(place - 1).tags = {"ordinary"}
            q.caveat = (
                f"Assuming that “{span.text}” is {names.titles[meant]}. Check the label: "
                "this holds for no other product of that name."
            )


def half_names(q: Question, names: Names) -> None:
    """Handles a maker or a model number that stands without the rest of a product's name.

    Mostly it adds a doubt: "the Hilti one" and "the 510" may be products that the catalogue lacks.
    """
    named = bool(q.tagged("product"))
    for place, span in enumerate(q.spans):
        after, before = q.at(place + 1), q.at(place - 1)
        measured = q.at(place + 2).after("unit:") or q.at(place + 2).has("depth")
        if span.value in names.makers and before.has("what") and after.has("mortar", "one"):
            span.tags = {"ordinary"}
            q.put("maker", span.value, place)
        elif span.has("maker") and after.has("product") and span.value in names.makers:
            q.doubts.append(Doubt(f"{after.text} is not made by {span.text}.", "product"))
        elif span.has("maker") and after.has("code", "unknown", "suffix") and not named:
            span.tags, span.text, after.tags = (
                {"foreign"},
                f"{span.text} {after.text}",
                {"ordinary"},
            )
            span.value = ""
        elif span.has("maker") and not named:
            after.used |= after.has("number") and not measured
            q.doubts.append(Doubt(f"“{span.text}” is not a product's whole name.", "product"))
        elif span.has("number") and span.value in names.endings and len(span.value) > 2:
            lone = not (named or span.used or after.after("unit:") or after.has("depth"))
            if lone and before.value in ("the", "for", "with", "using") and q.asked != "embedment":
                span.used = True
                q.doubts.append(Doubt(f"“{span.text}” is not a product's whole name.", "product"))


def uncertain(q: Question) -> None:
    """Adds a doubt where the user is unsure which value holds, rather than answering for each."""
    unsure = [at for at, span in enumerate(q.spans) if span.has("unsure")]
    if not unsure and not (q.tagged("guess") and q.tagged("or")):
        return
    for name, values in q.said.items():
        if len(values) > 1 and not (name == "product" and q.has("fastest", "slowest")):
            shown = [q.at(at).text for at in sorted(q.placed.get(name, ()))]
            if name != "product":
                shown = [CHAT_FIELDS[name].show(value) for value in values]
            line = f"Is it {either(shown)}? Find out first, as it may change the answer."
            q.doubts.append(Doubt(line, name))
    for at in unsure:
        for span in q.spans[at : clause_at(q, at).stop]:
            for name in (_HOPEFUL[tag] for tag in span.tags & _HOPEFUL.keys()):
                line = f"Is it {span.text} or not? Find out first, or ask for the worse case."
                q.doubts.append(Doubt(line, name))
