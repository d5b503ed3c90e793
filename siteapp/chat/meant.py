"""Which product and values are meant, where a message gives half a name or more than one."""

from siteapp.chat.clauses import clause_at
from siteapp.chat.names import Names
from siteapp.chat.question import SLOTS, Doubt, Question
from siteapp.chat.spans import Span
from siteapp.chat.vocabulary import small_words
from siteapp.model.names import either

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
    """There is one case in "ran out of PE 510, using PE 1000", not two."""
    for tags in (_OF_A_PRODUCT, ("element",)):
        named = [at for at, span in enumerate(q.spans) if span.has(*tags) and not q.denied(at)]
        gone = [at for at in named if _gone(q, at, named)]
        gone += [at + 2 for at in gone if q.at(at + 1).has("and", "or") and at + 2 in named]
        if {q.at(at).text for at in named} - {q.at(at).text for at in gone}:
            for at in gone:
                q.at(at).tags = {"ordinary"}
                q.assumed.append(f"“{q.at(at).text}” is not what you are using")


def _sole_product(q: Question, place: int, names: Names) -> str | None:
    """A range's name will do, as "EPCON" for EPCON G5. A maker sells many ranges, so its name
    will do only as a choice among the products that were just offered."""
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
    """Both "the Hilti one" and "the 510" may be products that the catalogue lacks."""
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
    """Two cases are each answered. One case that may be either of two is asked about."""
    unsure = [at for at, span in enumerate(q.spans) if span.has("unsure")]
    if not unsure and not (q.tagged("guess") and q.tagged("or")):
        return
    for name, values in q.said.items():
        if len(values) > 1 and not (name == "product" and q.has("fastest", "slowest")):
            shown = [q.at(at).text for at in sorted(q.placed.get(name, ()))]
            if name != "product":
                shown = [SLOTS[name].show(value) for value in values]
            line = f"Is it {either(shown)}? Find out first, as it may change the answer."
            q.doubts.append(Doubt(line, name))
    for at in unsure:
        for span in q.spans[at : clause_at(q, at).stop]:
            for name in (_HOPEFUL[tag] for tag in span.tags & _HOPEFUL.keys()):
                line = f"Is it {span.text} or not? Find out first, or ask for the worse case."
                q.doubts.append(Doubt(line, name))
