"""Answers about least and greatest distances, and about what a document lists."""

from bisect import bisect_left
from collections.abc import Callable
from contextlib import suppress

from siteapp.chat.answers.variants import Sweep
from siteapp.chat.reply import MissingError, Reply
from siteapp.design.result import METHOD_NAMES
from siteapp.model.names import either
from siteapp.model.numbers import at_least

Answerer = Callable[[Sweep, Reply], None]
_LEAST = {
    "edge": "Least edge distance: {} mm, to the axis.",
    "spacing": "Least spacing: {} mm, from axis to axis.",
    "thickness": "Least member thickness: {} mm.",
    "cover": "Least cover: {} mm.",
}
_DEEPEST_HOLE = 10_000


def least(name: str) -> Answerer:
    def answer(s: Sweep, out: Reply) -> None:
        key = f"{name}_min"
        (value,) = s.figures(key)
        if value is None:
            out.say(f"The sheet gives no least {name} of its own for this.", s.product.document)
            out.values[key] = None
            if name == "cover":
                least("edge")(s, out)
            return
        out.say(_LEAST[name].format(at_least(value)), s.source(key), **{key: value})
        covered = s.plan.cover_min is not None
        if name == "edge" and covered:
            least("cover")(s, out)
        out.assumed += s.assumed(
            "use", *["drilling", "drilling_aid"] * (covered and name != "spacing")
        )
        out.assumed += s.assumed("bit") * (name == "thickness")

    return answer


def depth(s: Sweep, out: Reply) -> None:
    s.require("element")
    shortest, deepest = s.cited("embedment_min"), s.cited("embedment_max")
    assert shortest
    line = f"Embedment: at least {shortest.value:g} mm."
    if deepest:
        line = f"Embedment: {shortest.value:g} to {deepest.value:g} mm."
        if deepest.value == shortest.value:
            line = f"Embedment: {shortest.value:g} mm, and no other."
    out.say(line, shortest.citation, deepest and deepest.citation, embedment_min=shortest.value)
    out.values["embedment_max"] = deepest and deepest.value
    _what_fits(s, out, int(shortest.value), int(deepest.value) if deepest else _DEEPEST_HOLE)
    if "embedment" not in s.facts:
        out.say("The load decides how deep it must be: see the drawing, or give me the load.")
    elif "hole_depth" not in s.facts:
        out.say(f"Drill the hole {s.plan.hole_depth:g} mm deep.")
    out.assumed += s.assumed("use")
    if "steel" not in s.facts and "steel" in shortest.conditions:
        out.assumed.append(f"steel: {s.plan.case.facts['steel']}")


def _what_fits(s: Sweep, out: Reply, shortest: int, deepest: int) -> None:
    """Adds the greatest embedment that fits here, if that is less than the sheet's greatest.

    The member, the cover, the way of cleaning or the dispenser may set that limit.
    """
    case = s.plan.case
    stated = case.stated.but(hole_depth=None, use=case.facts.get("use"))
    depths = range(shortest, deepest + 1)
    first = bisect_left(depths, True, key=lambda d: not s.planned(stated.but(embedment=d)).ok)
    if not 0 < first < len(depths):
        return
    obstacle = s.planned(stated.but(embedment=depths[first])).case.refusals[0]
    why = {
        "reach": "the mortar can be injected no deeper",
        "cleaning": "that cleaning goes no deeper",
    }
    reason = why.get(obstacle.code, "the concrete around it allows no more")
    out.say(f"At most {depths[first - 1]} mm here: {reason}.", obstacle.source)
    out.values["deepest"] = depths[first - 1]
    if obstacle.code == "reach":
        out.values["embedment_max"] = depths[first - 1]
        out.assumed += s.assumed("bit", "drilling")
        if "dispenser" not in s.facts:
            out.assumed.append("dispenser: the one that reaches furthest; a hand tool may not")


def _covered(key: str, words: str) -> Answerer:
    def answer(s: Sweep, out: Reply) -> None:
        found = [cited for trial in s.good if (cited := trial.plan.case.find(key))]
        values = list(dict.fromkeys(value for cited in found for value in cited.value))
        if not values:
            out.say("The sheet does not say.", s.product.document)
            return
        some = " Not every size has them all." * (len({cited.value for cited in found}) > 1)
        out.say(words.format(either(values)) + some, found[0].citation, **{key: values})

    return answer


drillings = _covered("drillings", "It covers {} drilling.")
holes = _covered("holes", "It covers {} holes.")
concretes = _covered("concretes", "It covers concrete {}.")
life = _covered("working_lives", "It is assessed for a working life of {} years.")


def sizes(s: Sweep, out: Reply) -> None:
    found = list(dict.fromkeys(trial.plan.case.element for trial in s.good))
    out.say(f"It covers {either(found, 'and')}.", s.product.document, elements=found)


def steels(s: Sweep, out: Reply) -> None:
    named = [steel for steel in s.product.steels if set(steel.elements) & set(s.elements)]
    names = list(dict.fromkeys(steel.name for steel in named))
    line = f"Steels: {either(names)}." + " Not every size has them all." * (len(s.elements) > 1)
    out.say(line, *(steel.citation for steel in named), steels=names)


def about(s: Sweep, out: Reply) -> None:
    product = s.product
    method = f" It is designed to {METHOD_NAMES[product.method]}." if product.method else ""
    out.say(f"{product.maker} {product.name}: {product.document}.{method}", product.document)
    with suppress(MissingError):
        sizes(s, out)
        drillings(s, out)
