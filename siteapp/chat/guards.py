"""What is said in place of any figure: other products, other materials, words not understood."""

from functools import cache
from itertools import takewhile

from siteapp.catalog.catalog import Catalog
from siteapp.chat.question import Doubt, Question
from siteapp.chat.reply import REFUSED, UNKNOWN, Reply, options_of
from siteapp.chat.topics import topics_of
from siteapp.chat.vocabulary import Phrases, data
from siteapp.model.names import either
from siteapp.model.notes import PRACTICE

HELP = (
    "I answer from the makers' sheets: times, bit, brush, cleaning, plug, mortar, torque, limits, "
    "resistance, what is allowed and which product suits. I also read the log, and can take you "
    "through a run."
)
EXAMPLES = (
    "Cure time", "Drill bit", "Cleaning", "How much mortar", "Torque", "What is still curing",
    "Start a run",
)  # fmt: skip
_AROUND_A_TERM = {
    "what", "whats", "wat", "wot", "is", "are", "a", "an", "and", "or", "this", "that", "exactly",
    "please", "mate", "cleaning", "concrete", "on", "in", "the", "sheet", "drawing", "eta", "then",
    "time",
}  # fmt: skip
_BEFORE_A_PRODUCT = ("for", "with", "using", "of", "about", "does", "use")


def helping(status: str, *lines: str) -> Reply:
    return Reply(status, [*lines, HELP], options=options_of(*EXAMPLES))


def _like_a_name(q: Question, place: int) -> bool:
    span, after = q.at(place), q.at(place + 1)
    if not span.has("unknown") or q.tagged("product", "maker"):
        return False
    if not (topics_of(q).asked or q.at(0).has("opener", "follow") or q.has("can")):
        return False
    numbered = after.has("number") and any(f"“{after.text}”" in doubt.message for doubt in q.doubts)
    capital = span.text[0].isupper() and q.at(place - 1).value in _BEFORE_A_PRODUCT
    return numbered or capital


def other_product(q: Question, catalog: Catalog) -> Reply | None:
    for place, span in enumerate(q.spans):
        if (span.has("foreign") or _like_a_name(q, place)) and not (
            q.denied(place) and "product" in q.said
        ):
            name = " ".join(
                s.text for s in takewhile(lambda s: s.has("foreign", "suffix"), q.spans[place:])
            )
            line = f"“{name or span.text}” is not in the catalogue, so I give no figure for it."
            if span.value and span.has("foreign"):
                line += f" It is another product than {catalog.find(span.value).name}."
            known = either((product.name for product in catalog), "and")
            return Reply(UNKNOWN, [line, f"Follow its own instructions. I know {known}."])
    return None


def beyond_the_sheets(q: Question) -> Reply | None:
    for place, span in enumerate(q.spans):
        if span.has("inches"):
            line = "That is an inch size, which no approval here covers. It is never rounded."
            return Reply(REFUSED, [line])
        for name in span.after("beyond:"):
            if not q.denied(place):
                entry = data("answers")["beyond"][name]
                return Reply(entry["status"], [entry["text"].format(span.text)])
    return None


@cache
def _terms() -> Phrases:
    return Phrases({name: term["words"] for name, term in data("answers")["terms"].items()})


def explained(q: Question) -> Reply | None:
    """The meaning of a term, unless the question is after its value."""
    words, terms = q.words, data("answers")["terms"]
    if q.tagged("element", "number"):
        return None
    found: dict[str, range] = {}
    for name, start, end in _terms().within(words):
        if not any(start in taken for taken in found.values()):
            found[name] = range(start, end)
    if not q.has("define"):
        # "What is CAC", and nothing more.
        rest = {word for at, word in enumerate(words) if not any(at in r for r in found.values())}
        asks = rest & {"what", "whats", "wat", "wot"} or (not rest and not q.said)
        if not asks or rest - _AROUND_A_TERM or not all(terms[n].get("plain") for n in found):
            return None
    out = Reply()
    for name in sorted(found, key=lambda name: found[name].start):
        out.say(terms[name]["text"], PRACTICE)
    return out if found else None


def unknown_words(q: Question, product_carried: bool) -> None:
    """One that may be a product or a condition is asked about. The others are listed."""
    passed = []
    for place, span in enumerate(q.spans):
        if span.has("code") and not q.at(place - 1).has("place"):
            q.doubts.append(Doubt(f"I do not know “{span.text}”."))
        elif span.has("unknown"):
            before = q.at(q.skip(place, -1, lambda s: s.value in ("a", "an", "some"), 1))
            after = q.at(place + 1)
            qualifies = after.value in ("concrete", "hole", "holes") or after.has("kind", "drill")
            if product_carried:
                q.doubts.append(Doubt(f"I do not know “{span.text}”, which may be one.", "product"))
            elif before.has("within", "product") or qualifies:
                q.doubts.append(Doubt(f"I do not know “{span.text}”, and it may matter."))
            else:
                passed.append(f"“{span.text}”")
    if passed:
        q.assumed.append(f"{either(passed[:5], 'and')}, which I do not know, changes nothing")
