"""What a question asks about, by the rules in data/chat/topics.toml."""

import re
from dataclasses import dataclass, field
from functools import cache

from siteapp.chat.language.clauses import to_the_point
from siteapp.chat.language.question import Question
from siteapp.chat.language.spans import Span
from siteapp.chat.language.vocabulary import data

ALLOWED = "allowed"
# "What size of M12 brush" still has "brush" next after "what".
_PASSED = ("ordinary", "unknown", "link", "soft", "product", "element", "size", "least", "most")
_PASSED_VERBS = ("do", "does", "use", "i", "you", "we", "should", "can", "of", "method", "type")
_FURTHEST = 6
_OF_A_DESIGN = {"required", "sizing", "which"}


@dataclass(slots=True)
class Topics:
    # Each of these must be answered, even if the chat must first ask for a missing field.
    asked: list[str] = field(default_factory=list)
    # These are answered too, but only if no field is missing for them.
    hinted: list[str] = field(default_factory=list)
    # Whether the wording asks for a topic, rather than only naming it.
    outright: bool = False


def known_topics() -> list[str]:
    return [*data("topics"), ALLOWED]


@cache
def tags_of(topic: str) -> frozenset[str]:
    """The tags that a topic's rules look for."""
    rules = data("topics").get(topic, {})
    terms = " ".join([*rules.get("asks", ()), *rules.get("hints", ())]).split()
    return frozenset(tag for term in terms if term[0] != "-" for tag in re.split("[|>]", term))


def _follows(spans: list[Span], first: list[str], second: list[str]) -> bool:
    for place, span in enumerate(spans):
        if span.used or not span.has(*first):
            continue
        for later in spans[place + 1 : place + 1 + _FURTHEST]:
            if later.has(*second) and not later.used:
                return True
            if not (later.has(*_PASSED) or later.value in _PASSED_VERBS):
                break
    return False


@cache
def _terms(rule: str) -> list[tuple[bool, list[str], list[str]]]:
    """For each term: whether it must be absent, its tags, and those that must follow them."""
    parts = ((term[0] == "-", *term.lstrip("-").partition(">")) for term in rule.split())
    return [(no, first.split("|"), then.split("|") * bool(then)) for no, first, _, then in parts]


def _holds(rule: str, spans: list[Span], tags: set[str]) -> bool:
    for absent, first, second in _terms(rule):
        found = not tags.isdisjoint(first) and (not second or _follows(spans, first, second))
        if found == absent:
            return False
    return True


def topics_of(question: Question) -> Topics:
    """The topics that a message asks about, and those that it only hints at.

    A topic from a clause that only sets the scene is hinted, so nothing is asked for its sake.
    """
    whole, spans = _topics_in(question, question.spans), to_the_point(question)
    if len(spans) == len(question.spans):
        return whole
    asked = _topics_in(question, spans).asked
    if asked == [ALLOWED] and not any(s.used or "=" in "".join(s.tags) for s in spans):
        return whole
    # A word of the scene may also say what a vague question is after: "how much do I need".
    shared = [name for name in asked if name in whole.asked]
    if not asked or (not shared and set(whole.asked) & _OF_A_DESIGN):
        return whole
    asked = shared or asked
    hinted = [name for name in whole.asked + whole.hinted if name not in asked]
    return Topics(asked, hinted, whole.outright)


def _topics_in(question: Question, spans: list[Span]) -> Topics:
    said = question.said
    tags = {tag for span in spans if not span.used for tag in span.tags}
    tags |= {f"has:{name}" for name in (*said, *filter(question.either.get, question.either))}
    if said.keys() & {"tension", "shear"}:
        tags.add("has:load")
    if len(said.get("product", ())) > 1:
        tags.add("has:products")
    found = Topics()
    for name, rules in data("topics").items():
        if any(_holds(rule, spans, tags) for rule in rules.get("asks", ())):
            found.asked.append(name)
            if name in ("which", "required", "sizing"):
                tags.add(name)
        elif any(_holds(rule, spans, tags) for rule in rules.get("hints", ())):
            found.hinted.append(name)
    found.outright = bool(found.asked)
    if not found.asked:
        vague = {"temperature"} if question.either.get("temperature") == [] else set()
        conditions = {*said, *question.either} - {"product"} - vague
        judged = "can" in tags and not tags & {"what", "how", "how_much", "how_many", "when"}
        if judged and conditions and not (conditions <= {"element", "kind"} and found.hinted):
            found.asked.append(ALLOWED)
        elif found.hinted:
            # In "tension for an M20 near an edge", the edge is a condition and not the question.
            found.hinted.sort(key=lambda name: not (name == "resistance" and "embedment" in said))
            found.asked.append(found.hinted.pop(0))
    return found


def implied_by(facts: set[str]) -> Topics:
    """The topics for a message that states conditions but asks nothing: "PE 1000 12° wet"."""
    if facts & {"tension", "shear"}:
        return Topics(["resistance"])
    if facts - {"product"}:
        return Topics([ALLOWED], ["bit", "cleaning", "mortar", "torque"] * ("element" in facts))
    return Topics(["about"] * bool(facts))
