"""What is said in place of any figure: other products, other materials, words not understood."""

from itertools import takewhile

from siteapp.catalog.catalog import Catalog
from siteapp.chat.language.question import Doubt, Question
from siteapp.chat.language.topics import Topics, topics_of
from siteapp.chat.language.vocabulary import data, small_words
from siteapp.chat.reply import REFUSED, UNKNOWN, Reply, options_of
from siteapp.model.names import either
from siteapp.model.notes import Values

HELP = (
    "I answer from the makers' sheets: times, bit, brush, cleaning, plug, mortar, torque, limits, "
    "resistance, what is allowed and which product suits. I have guidance on trouble and health. "
    "I also read the log, and can take you through a run."
)
EXAMPLES = (
    "Cure time", "Drill bit", "Cleaning", "How much mortar", "Torque", "What is still curing",
    "Start a run", "Help list",
)  # fmt: skip
_OF_THE_TRADE = (
    "product", "maker", "element", "kind", "grade", "concrete_class", "mortar", "cartridge", "cure",
    "working", "formwork", "bit", "drill", "hole", "hole_depth", "brush", "plug", "torque", "mixer",
    "fill_mark", "dispenser", "capacity", "development", "seismic", "edge", "spacing", "trade",
    "hole=flooded", "cracked=true", "cracked=false", "direction=overhead", "clearance", "seeking",
)  # fmt: skip
_DISTANCES = {
    "edge": {"edge", "cover", "edge_front", "edge_back", "edge_left", "edge_right"},
    "spacing": {"spacing", "spacing_x", "spacing_y", "positions"},
    "thickness": {"thickness"},
}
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


def off_the_subject(q: Question, in_a_conversation: bool) -> bool:
    """Whether the message is about something other than anchors.

    Everyday words such as "rain", "deep" and "how long" do not show that it is about them.
    """
    if q.tagged(*_OF_THE_TRADE) or q.after("drilling=") or q.after("cleaning="):
        return False
    if q.said.keys() - {"hole", "direction", "temperature", "elapsed", "count"}:
        return False
    if q.tagged("small_talk"):
        return True
    other = [s for s in q.tagged("ordinary", "unknown", "counted") if s.value.isalpha()]
    other = [span for span in other if span.value not in small_words()]
    if in_a_conversation:
        # "Does it matter if it is damp" goes on; "will it rain tomorrow" does not.
        stated = q.said.keys() - ({"hole"} if q.tagged("rain") else set())
        return bool(other and q.tagged("rain") and not stated and not q.tagged("if", "can"))
    return bool(other) and not (q.tagged("unit:°C", "unit:°F") and q.tagged("load", "wait", "can"))


def unused_words(q: Question, topics: Topics, said: Values) -> None:
    """Adds a doubt if a design question names an edge, spacing or thickness without a figure.

    The check would otherwise be made as if that limit were not there.
    """
    if not {"resistance", "required", "sizing"} & set(topics.asked):
        return
    for place, span in enumerate(q.spans):
        near = q.spans[max(0, place - 4) : place + 3]
        if span.used or q.denied(place) or any(s.has("remote", "not") for s in near):
            continue
        for name, given in _DISTANCES.items():
            if span.has(name) and name not in topics.asked and not said.keys() & given:
                line = f"You said “{span.text}”, which changes what it holds. What is it, in mm?"
                q.doubts.append(Doubt(line, name))


def unknown_words(q: Question, product_carried: bool) -> None:
    """Adds a doubt for each unknown word that may be a product or a condition.

    Other unknown words are listed among the assumptions, as left out.
    """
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
        q.assumed.append(f"{either(passed[:5], 'and')}, which I do not know, was left out")
