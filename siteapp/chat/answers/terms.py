"""What a term means, however that is asked."""

from functools import cache

from siteapp.chat.language.question import Question
from siteapp.chat.language.vocabulary import Phrases, data
from siteapp.chat.reply import Reply
from siteapp.model.notes import PRACTICE

_WHAT = {"what", "whats", "wat", "wot"}
_AROUND_A_TERM = _WHAT | {
    "is", "are", "a", "an", "and", "or", "this", "that", "exactly", "please", "mate", "cleaning",
    "concrete", "on", "in", "the", "sheet", "drawing", "eta", "then", "time",
}  # fmt: skip
# With one of these beside the term, the question is after a figure or a product.
_OF_A_FIGURE = (
    "bit", "brush", "size", "pressure", "how_many", "how_much", "how_long", "least", "most",
    "mortar", "one", "anything", "seeking", "torque", "capacity", "cure", "working", "depth",
    "edge", "spacing", "thickness", "temperature",
)  # fmt: skip


@cache
def _terms() -> Phrases:
    return Phrases({name: term["words"] for name, term in data("answers")["terms"].items()})


def _found(words: list[str]) -> dict[str, range]:
    found: dict[str, range] = {}
    for name, start, end in _terms().within(words):
        if not any(start in taken for taken in found.values()):
            found[name] = range(start, end)
    return dict(sorted(found.items(), key=lambda one: one[1].start))


def explained(q: Question, in_a_conversation: bool) -> Reply | None:
    """The meaning of a term, unless the question is after its value."""
    words, terms = q.words, data("answers")["terms"]
    found = _found(words)
    plain = [name for name in found if terms[name].get("plain")]
    inside = {words[at] for name in plain for at in found[name]}
    others = [s for s in q.spans if s.has(*_OF_A_FIGURE) and not set(s.value.split()) & inside]
    # "What is pot life" asks for the term, and "what is the pot life" for a figure.
    plain = [
        name
        for name in plain
        if not (terms[name].get("figure") and "the" in words[: found[name].start][-1:])
        or q.has("define", "puzzled")
    ]
    meant = []
    if q.tagged("element", "number"):
        # "The drawing says hef 110. What does hef mean?"
        if q.has("define", "puzzled") and all(span.used for span in others):
            meant = plain
    elif q.has("define") or (q.has("puzzled") and not q.tagged("product", "how_long")):
        meant = list(found)
    elif plain:
        rest = {word for word in words if word not in inside}
        bare = not rest - _AROUND_A_TERM and (rest & _WHAT or not (in_a_conversation and q.said))
        judged = q.has("can", "need") and not q.has("what")
        loose = not (others or judged or q.tagged("product", "maker", "follow"))
        asks = "is" in words or "whats" in words or "do" in words
        if bare or (loose and asks and (rest & _WHAT or not in_a_conversation)):
            meant = plain if bare or not q.has("can", "need") or "tell" in words else []
    out = Reply()
    for name in meant:
        out.say(terms[name]["text"], PRACTICE)
    return out if meant else None
