"""What is said in place of any figure: other products, other materials, words not understood."""

from siteapp.catalog.catalog import Catalog
from siteapp.chat.question import Doubt, Question
from siteapp.chat.reply import REFUSED, UNKNOWN, Reply, options_of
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
_QUALIFIED = ("concrete", "hole", "kind", "member", "drill", "cartridge")


def helping(status: str, *lines: str) -> Reply:
    return Reply(status, [*lines, HELP], options=options_of(*EXAMPLES))


def other_product(q: Question, catalog: Catalog) -> Reply | None:
    for place, span in enumerate(q.spans):
        if span.has("foreign") and not (q.denied(place) and "product" in q.said):
            line = f"“{span.text}” is not in the catalogue, so I give no figure for it."
            if span.value:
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


def explained(q: Question) -> Reply | None:
    """The meaning of a term, unless the question is after its value."""
    terms = data("answers")["terms"]
    plain = q.has("what") and not q.tagged(
        "product", "element", "number", "need", "can", "least", "most"
    )
    plain = (
        plain
        and not q.has("pressure", "temperature", "cure", "clean", "mortar", "brush", "size")
        or (plain and "initial" in q.words)
    )
    if not (q.has("define") or plain or len(q.spans) == 1):
        return None
    if (
        q.tagged("element", "number")
        or q.text.lower().count("mean") == q.text.lower().count("i mean") > 0
    ):
        return None
    words, out = q.words, Reply()
    taken: set[int] = set()
    for name, start, end in Phrases({n: term["words"] for n, term in terms.items()}).within(words):
        valued = words[start - 1 : start] == ["the"] or words[start - 1 : start] in (
            ["for"],
            ["in"],
            ["with"],
        )
        if q.has("define") or (terms[name].get("plain") and not valued and words[0] != "which"):
            if start not in taken and (len(q.spans) > 1 or not q.said):
                out.say(terms[name]["text"], PRACTICE, term=name)
        taken.update(range(start, end))
    out.lines = list(dict.fromkeys(out.lines))
    return out if out.lines else None


def unknown_words(q: Question, product_carried: bool) -> None:
    """One that may be a product or a condition is asked about. The others are listed."""
    passed = []
    for place, span in enumerate(q.spans):
        if span.has("code") and not q.at(place - 1).has("place"):
            q.doubts.append(Doubt(f"I do not know “{span.text}”."))
        elif span.has("unknown"):
            before = q.at(q.skip(place, -1, lambda s: s.value in ("a", "an", "the", "some"), 1))
            if product_carried:
                q.doubts.append(Doubt(f"I do not know “{span.text}”, which may be one.", "product"))
            elif before.has("within") or q.at(place + 1).has(*_QUALIFIED):
                q.doubts.append(Doubt(f"I do not know “{span.text}”, and it may matter."))
            else:
                passed.append(f"“{span.text}”")
    if passed:
        q.assumed.append(f"{either(passed[:5], 'and')}, which I do not know, changes nothing")
