"""Words that can fill two fields. The clause decides; where it does not, both stay open."""

import re

from siteapp.chat.clauses import asks, clause_at, is_past, is_present, spans_in
from siteapp.chat.question import Question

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
    """It is the hand pump only where it is used, judged or cleaned with: pumps are bolted down."""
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
    """Makes it the way of drilling, if the nearest verb of its clause is to drill."""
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
    """What is said of the hole outweighs the weather, and what holds now outweighs what did."""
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
    """In "the compressor is broken, will the hand pump do", only the pump is to be judged."""
    tools = [at for at, span in enumerate(q.spans) if span.after("cleaning=")]
    asked = [at for at in tools if asks(spans_in(q, clause_at(q, at)))]
    if len(asked) == 1:
        for at in set(tools) - set(asked):
            q.at(at).tags = {"ordinary"}
