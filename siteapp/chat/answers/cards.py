"""Answers about a pack card. It has the pack's times, cleaning and bits, and approves nothing."""

from siteapp.catalog.product import Product
from siteapp.chat.answers import times
from siteapp.chat.answers.variants import Sweep
from siteapp.chat.language.topics import ALLOWED, Topics
from siteapp.chat.reply import REFUSED, UNKNOWN, MissingError, Reply
from siteapp.model.names import either
from siteapp.workflows.wording.card_text import card_sections

# For each topic, the steps that answer it.
_STEPS = {
    "cleaning": "clean", "brush": "clean", "pressure": "clean", "mixer": "mixer", "plug": "mixer",
    "setting": "set",
}  # fmt: skip
_OF_THE_PACK = {"temperature", "hole", "drilling", "product", "maker", "element", "kind", "bit"}


def answer(s: Sweep, topics: Topics, out: Reply) -> None:
    card = s.product
    if not s.good:
        out.status = REFUSED
        for note in s.trials[0].plan.refusals if s.trials else ():
            out.say(note.message, note.source)
        out.lines += [f"The pack card of {card.name} has no such size."] * (not s.trials)
        return
    for topic in topics.asked:
        if topic == "times":
            times.times(s, out)
        elif topic == "temperatures":
            times.temperatures(s, out)
        elif topic == "bit" and card.values.get("bits"):
            (bit,) = s.figures("bit")
            out.say(f"Drill bit: {bit:g} mm.", card.bands_citation, bit=bit)
        elif topic in ("mortar", "how_full", "cartridges") and s.plan.mortar_ml:
            _mortar(s, out)
        elif topic in _STEPS:
            for step in (step for step in s.plan.steps if step.stage == _STEPS[topic]):
                out.say(step.text, step.citation)
        elif topic == ALLOWED and s.facts.keys() <= _OF_THE_PACK:
            out.say("The pack card has that. It is no approval.", card.bands_citation)
        elif topic in ("about", "sizes", "holes", "drillings", "steps", "cartridge_sizes"):
            _whole(card, out)
        else:
            out.status = UNKNOWN
            out.say("Its pack card does not say. Read the pack, or ask the engineer.")
    for _, note in card.warnings:
        out.say(f"Note: {note.message}", note.source)


def _mortar(s: Sweep, out: Reply) -> None:
    if missing := [name for name in ("element", "embedment") if name not in s.facts]:
        raise MissingError(*missing)
    plan = s.plan
    ml = round(plan.mortar_ml or 0, 1)
    out.say(f"About {ml:g} ml a hole, to fill two-thirds of it.", plan.sources["mortar_ml"])
    out.values["mortar_ml"] = ml
    if plan.cartridges and "count" in s.facts:
        line = f"That is {plan.cartridges} × {plan.cartridge:g} ml."
        out.say(line, plan.sources["cartridges"], cartridges=plan.cartridges)


def _whole(card: Product, out: Reply) -> None:
    for title, lines in card_sections(card)[:-1]:
        parts = (f"{line.label}: {line.text}".removeprefix(": ") for line in lines)
        out.say(f"{title}. {either(parts, 'and')}.", card.bands_citation)
