"""Whether a question gets a figure from the sheets, or guidance.

The reader of figures knows few words. Whatever it leaves over may be the point of the question, so
those words are looked up in the guidance before its figure is trusted.
"""

from collections.abc import Iterable
from functools import cache

from siteapp.chat.answers import follow_ups, guidance, refusals, terms
from siteapp.chat.guidance import search, signs
from siteapp.chat.guidance.entries import Entry, entries
from siteapp.chat.guidance.search import Ranking
from siteapp.chat.guidance.stems import words_in
from siteapp.chat.language.clauses import asks, to_the_point
from siteapp.chat.language.question import Question
from siteapp.chat.language.spans import Span
from siteapp.chat.language.topics import ALLOWED, tags_of, topics_of
from siteapp.chat.language.vocabulary import data
from siteapp.chat.memory import State
from siteapp.chat.reply import ANSWERED, NEEDS_MORE, REFUSED, UNKNOWN, Option, Reply
from siteapp.model.names import either
from siteapp.model.notes import Values
from siteapp.services.site import Site

# Scores of the search. Below the first, a match is chance. From the second on, the words left over
# are more likely the question than its setting. From the third on, the match may be plain.
_SLIGHT, _TELLING, _PLAIN = 2.5, 5.0, 8.0
# What a message must score if it has no word of the trade.
_OF_THE_TRADE = 3.5
# A score is clearly ahead of another if it is this many times as great.
_AHEAD, _A_LITTLE_AHEAD = 1.5, 1.15
# With so many words left over, a message is about more than its figure.
_MOSTLY_UNREAD = 3
_OF_THE_WORK = {"element", "temperature", "embedment", "tension", "shear"}
# Topics whose figures hold whatever else has gone wrong.
_NO_VERDICTS = {
    "bit",
    "brush",
    "mixer",
    "mortar",
    "cartridges",
    "edge",
    "spacing",
    "thickness",
    "plug",
}
_ONLY_THE_FIGURE = Option("Only the figure from the sheet", follow_ups.GO_ON.text)
# A span with one of these tags is understood in any question.
_FRAMING = (
    "product", "maker", "element", "grade", "concrete_class", "chemical", "number", "stop", "what",
    "how", "how_long", "how_much", "how_many", "when", "need", "least", "most", "size", "range",
    "and", "or", "follow", "opener", "soft", "link", "at", "if", "thanks", "help", "request",
    "correction", "hole", "concrete", "mortar", "anchor", "one", "can", "temperature", "member",
    "trade", "each", "within", "any", "be", "seismic", "to", "under", "over", "times", "cover",
    "life", "edge", "spacing", "thickness", "depth", "drill", "class", "method", "verb_cover",
    "about", "weather",
)  # fmt: skip


@cache
def _harmless() -> frozenset[str]:
    return frozenset(f"{data('guidance')['passed_over']} {data('guidance')['harmless']}".split())


def _left_over(spans: Iterable[Span], topics: list[str]) -> list[str]:
    """The words that play no part in the figure that is asked for."""
    tags = {*_FRAMING, *(tag for topic in topics for tag in tags_of(topic))}
    unread = (
        span
        for span in spans
        if not (span.used or span.has(*tags) or any("=" in t or ":" in t[:7] for t in span.tags))
        or span.after("beyond:")
    )
    words = (word for span in unread for word in words_in(span.text))
    return [word for word in words if word not in _harmless()]


def facts_in(q: Question, state: State, known: Values) -> Values:
    """What is known of the work: from the run, the last question and this one."""
    if q.tagged("foreign"):
        return {}
    said = (state.said if "mark" not in known else {}) | q.said
    return known | {name: values[0] for name, values in said.items() if len(values) == 1}


def needs_guidance(q: Question) -> bool:
    """Whether the message is more like a question for guidance than like any other."""
    found = search.ranked(words_in(q.text))
    return found.best >= max(_SLIGHT, _A_LITTLE_AHEAD * found.rival)


def answer(site: Site, q: Question, state: State, known: Values) -> Reply:
    facts, words, topics = facts_in(q, state, known), words_in(q.text), topics_of(q)
    waited_for = state.asked in (*q.said, *q.either) and len(words) < 4
    a_term = q.has("define", "puzzled") and terms.explained(q, True)
    a_chemical = "chemical" in topics.asked and "product" in q.said and topics.outright
    if waited_for or a_term or a_chemical or q.text.lower() == follow_ups.GO_ON.text:
        return follow_ups.ask(site, q, state, known)
    of_topics = data("guidance")["topics"]
    guided = [entries()[of_topics[name]] for name in topics.asked if name in of_topics]
    if signed := [*signs.signed_in(words), *guided]:
        return _signed(site, q, state, known, signed)
    figure = follow_ups.ask(site, q, state, known)
    asked = topics.asked or state.topics
    left = _left_over(q.spans, [*asked, *topics.hinted * ("product" in facts)])
    at_the_point = _left_over(to_the_point(q), [*asked, *topics.hinted])
    stated = "product" in facts or facts.keys() & _OF_THE_WORK
    if figure.status != UNKNOWN and not left and (stated or topics.outright):
        return _with_its_conditions(figure, q, state)
    found = search.ranked(words)
    if found.entries and _is_urgent(found.entries[0]):
        found = search.ranked(signs.without_false_alarms(words))
    fits = found.best >= _SLIGHT and found.best > found.rival
    if figure.status == UNKNOWN:
        return _in_place_of_nothing(site, q, facts, figure, found) if fits else figure
    if fits and _gives_way(q, figure, found, facts, bool(at_the_point)):
        shared = {*topics.asked, *topics.hinted} & {*found.entries[0].figures} & _NO_VERDICTS
        if shared and figure.status == ANSWERED and "product" in q.said:
            figure = figure if shared & {*topics.asked} else Reply()
            return _beside(figure, guidance.in_full(site, found.entries[0], facts))
        reply, state.asked = _offered(site, found, facts), None
        reply.options += [_ONLY_THE_FIGURE] * ("product" in facts and bool(topics.asked))
        return reply
    # A yes, and "the time has passed", are verdicts on all that was said. Other figures are not.
    approving = figure.status == ANSWERED and ALLOWED in state.topics
    if approving and at_the_point:
        line = f"I did not understand {_quoted(at_the_point)}, so I cannot say that it is covered."
        figure = Reply(NEEDS_MORE, [line], options=[follow_ups.GO_ON])
    elif left and figure.status == ANSWERED and (approving or "elapsed" in q.said):
        figure.say(f"That says nothing of {_quoted(left)}.")
    related = figure.status == REFUSED or found.best >= max(_TELLING, _AHEAD * found.rival)
    if related and fits and found.best >= _PLAIN and len(left) >= _MOSTLY_UNREAD:
        # Much was not read, and it plainly points to an entry. The figure alone could mislead.
        entry = guidance.in_full(site, found.entries[0], facts)
        figure = _beside(figure, entry) if figure.status == ANSWERED else figure
    return guidance.with_titles(figure, found.entries) if fits and related else figure


def _signed(site: Site, q: Question, state: State, known: Values, signed: list[Entry]) -> Reply:
    """The reply to a question that has the signs of these entries. A figure that it also asks for
    outright comes first, unless it is a time or a yes, which the trouble may make untrue."""
    facts, topics = facts_in(q, state, known), topics_of(q)
    order = search.ranked(words_in(q.text)).entries
    first = min(signed, key=lambda one: order.index(one) if one in order else len(order))
    reply = guidance.in_full(site, first, facts)
    if "product" in q.said and topics.asked and set(topics.asked) <= _NO_VERDICTS:
        figure = follow_ups.ask(site, q, state, known)
        if figure.status == ANSWERED:
            more = _left_over(q.spans, topics.asked)
            return guidance.with_titles(_beside(figure, reply) if more else figure, signed)
    state.said |= {"product": q.said["product"]} if "product" in q.said else {}
    state.topics, state.asked = [], None
    return guidance.with_titles(reply, [*signed, *order])


def _with_its_conditions(figure: Reply, q: Question, state: State) -> Reply:
    """A yes, with the titles of the entries on what that kind of work calls for."""
    if figure.status != ANSWERED or ALLOWED not in state.topics:
        return figure
    stated = (f"{name}={value}" for name, values in q.said.items() for value in values)
    named = (one for key in stated for one in data("guidance")["conditions"].get(key, ()))
    return guidance.with_titles(figure, [entries()[name] for name in named])


def _beside(figure: Reply, entry: Reply) -> Reply:
    figure.lines += [line for line in entry.lines if line not in figure.lines]
    figure.sources += entry.sources
    figure.options += entry.options
    figure.values |= entry.values
    return figure


def _gives_way(q: Question, figure: Reply, found: Ranking, facts: Values, unread: bool) -> bool:
    """Whether guidance that fits takes the place of the figure, or of a question back. `unread` is
    whether the clause that asks has words left over."""
    topics, point = topics_of(q), to_the_point(q)
    ahead = found.best >= max(_TELLING, _AHEAD * found.rival)
    if figure.status == REFUSED or (q.tagged("unit:weight") and "element" in q.said):
        return False
    if ahead and _is_urgent(found.entries[0]) and ("elapsed" in q.said or not topics.outright):
        return True
    mostly = len(_left_over(q.spans, topics.asked)) >= _MOSTLY_UNREAD
    if mostly and found.entries[0].subject == entries()["first-aid-eyes"].subject:
        return not (topics.outright and "product" in q.said) or ahead
    if "which" in topics.asked:
        unread = unread or mostly
        return unread and (ahead or not topics.outright or q.said.keys() <= {"kind"})
    if not unread and asks(point) and any(span.has("product") for span in point):
        return False  # The clause that asks is a whole question, and the rest sets the scene.
    if q.said.keys() & {"tension", "shear"} or ("product" in facts and topics.outright):
        unread = unread or mostly
        return ahead and unread and found.best >= _PLAIN and not facts.keys() & _OF_THE_WORK
    stated = "product" in facts or facts.keys() & _OF_THE_WORK
    return ahead or not (stated and (topics.outright or not unread or "product" in facts))


def _is_urgent(entry: Entry) -> bool:
    return entry.id.startswith("first-aid") or entry.subject == entries()["still-soft"].subject


def _quoted(words: list[str]) -> str:
    return either([f"“{word}”" for word in dict.fromkeys(words)][:4], "and")


def _offered(site: Site, found: Ranking, facts: Values) -> Reply:
    runner_up = max([found.rival, *found.scores[1:2]])
    urgent = _is_urgent(found.entries[0]) and found.best >= max(_TELLING, _AHEAD * found.rival)
    if urgent or found.best >= max(_PLAIN, _AHEAD * runner_up):
        return guidance.with_titles(guidance.in_full(site, found.entries[0], facts), found.entries)
    return guidance.titles(found.entries)


def _in_place_of_nothing(
    site: Site, q: Question, facts: Values, unknown: Reply, found: Ranking
) -> Reply:
    """Guidance for a question that the sheets do not answer. Another product's name still has to
    be said to be unknown, unless the question is plainly not about its figures."""
    if q.tagged("foreign"):
        return guidance.with_titles(unknown, found.entries) if found.best >= _TELLING else unknown
    least = 0.0
    if q.tagged("small_talk"):
        least = max(_TELLING, _AHEAD * found.rival)
    elif refusals.off_the_subject(q, False):
        least = max(_OF_THE_TRADE, _A_LITTLE_AHEAD * found.rival)
    return _offered(site, found, facts) if found.best > least else unknown
