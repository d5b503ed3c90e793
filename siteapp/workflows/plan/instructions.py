"""What the installer is told at each step, in order."""

from collections.abc import Iterator
from dataclasses import dataclass

from siteapp.catalog.product import holds
from siteapp.design.case import Case
from siteapp.model.names import either
from siteapp.model.notes import PRACTICE, Citation, Json
from siteapp.model.numbers import at_least, duration, figure
from siteapp.workflows.plan.kit import Kit, air_words, brush_words, vacuum_words
from siteapp.workflows.plan.mortar import Mortar
from siteapp.workflows.plan.times import Times

_NOUNS = {"rod": "rod", "sleeve": "sleeve", "rebar": "bar"}
_VACUUM_AGAIN = " To do that, run the bit to the bottom with the vacuum on (general practice)."
_NO_TORQUE = " Read the pack for the greatest torque before anything is tightened."
_GAP = (
    "The design counts on a filled gap between the anchor and the fixture. Inject mortar through "
    "the filling washer, with the mixer's reduction nozzle, until it comes out of the washer."
)


@dataclass(frozen=True, slots=True)
class Instruction:
    # The key names this very step; the stage is its place among the steps of any product.
    key: str
    stage: str
    title: str
    text: str
    citation: Citation

    def to_json(self) -> Json:
        return {
            "key": self.key,
            "stage": self.stage,
            "title": self.title,
            "text": self.text,
            "basis": self.citation.basis,
            "source": self.citation.source,
        }


def instructions_for(
    case: Case, kit: Kit, mortar: Mortar | None, times: Times | None
) -> Iterator[Instruction]:
    def usual(key: str, title: str, text: str) -> Instruction:
        return Instruction(key, key, title, text, case.product.steps.get(key, PRACTICE))

    noun = _NOUNS[case.facts["kind"]]
    yield from _own(case, "drill")
    yield usual("drill", "Drill", _drill(case))
    if case.facts["hole"] == "flooded":
        yield usual("water", "Empty the hole", "Get the standing water out before you clean.")
    yield from _cleaning(case)
    yield from _own(case, "cartridge")
    label = f"Read the label: it must say {case.product.name}, and be in date."
    yield usual("cartridge", "Cartridge", label)
    # Marking comes before the discard, so that no working time is spent on it.
    yield usual("marks", "Marks", _marks(case, noun, mortar))
    yield from _own(case, "mixer")
    yield usual("mixer", "New mixer, discard", _mixer(case, kit))
    yield usual("inject", "Inject", _inject(case, kit, mortar))
    within = f", within {duration(times.working)} of injecting" if times else ""
    text = f"Twist the {noun} in to its mark{within}. Mortar must show all round the mouth."
    text += " If it does not, refill at once."
    yield usual("set", "Set", text)
    if case.facts["direction"] == "overhead":
        yield usual("wedge", "Wedge", f"Wedge the {noun}, so that it cannot slide out as it cures.")
    unknown = _NO_TORQUE if noun != "bar" and not kit.torque else ""
    yield usual("cure", "Cure", _cure(noun, times) + unknown)
    if kit.torque:
        yield usual("torque", "Torque", _torque(case, kit.torque.value))
    if case.stated.gap_filled:
        # A document that has a factor for a filled gap describes the filling with the torque.
        described = case.product.values.get("alpha_gap_filled")
        citation = case.product.steps.get("torque", PRACTICE) if described else PRACTICE
        yield Instruction("gap", "gap", "Fill the gap", _GAP, citation)


def _own(case: Case, before: str) -> Iterator[Instruction]:
    for step in case.product.own_steps:
        if step.before == before and holds(step.conditions, case.facts):
            yield Instruction(
                f"own-{step.key}", f"before-{before}", step.title, step.text, step.citation
            )


def _drill(case: Case) -> str:
    facts = case.facts
    wide = (
        f"{facts['bit']:g} mm wide"
        if facts["bit"]
        else f"as wide as the pack says for {case.element},"
    )
    text = (
        f"Drill {wide} and {figure(case.hole_depth)} mm deep "
        f"({facts['drilling']} drilling). The embedment is {figure(case.embedment)} mm."
    )
    if facts.get("drilling_aid") and facts["drilling"] != "diamond":
        text += " Use the drilling aid."
    if facts["cleaning"] == "HDB":
        text += " Keep the vacuum running."
    if case.unknown_limits:
        text += f" First read the pack for the {either(case.unknown_limits, 'and')}."
    return text


def _cleaning(case: Case) -> Iterator[Instruction]:
    name = case.facts["cleaning"]
    if (regime := case.regime) is None:
        return
    for number, (action, times) in enumerate(regime.passes, 1):
        title, text = _pass(case, action, times)
        if number == len(regime.passes):
            text += " If dust or water gets back in, clean again."
            text += _VACUUM_AGAIN if action == "vacuum" else ""
        title = f"{title} ({name} {number}/{len(regime.passes)})"
        yield Instruction(f"clean-{name}-{number}", "clean", title, text, regime.citation)


def _pass(case: Case, action: str, times: int) -> tuple[str, str]:
    if not times:
        return action.capitalize(), (
            f"The card has no cleaning, so read the pack. {action.capitalize()} from the bottom as "
            "often as it says, with the tool that it names."
        )
    if action == "pump":
        return f"Pump {times} ×", f"Blow out from the bottom with the hand pump, {times} times."
    if action == "blow":
        return f"Blow {times} ×", (
            f"Blow out from the bottom with {air_words(case)}, at least {times} times, until no "
            "dust comes."
        )
    if action == "brush":
        return f"Brush {times} ×", (
            f"Brush to the bottom with a twist, at least {times} times. Use {brush_words(case)}."
        )
    if action == "flush":
        return "Flush", "Flush from the bottom until the water runs clear."
    return "Vacuum", (
        "The hollow bit has cleaned the hole if the vacuum ran all the while: class M, "
        f"{vacuum_words(case)} ({case.need('vacuum_pressure').citation.basis})."
    )


def _marks(case: Case, noun: str, mortar: Mortar | None) -> str:
    depth = figure(case.embedment)
    # This is where the crew holds the steel, so it is named in full.
    steel = f" {case.facts['steel']}" if case.stated.steel else ""
    text = (
        f"Mark the {noun} ({case.element}{steel}) at {depth} mm. It must be free of dirt and oil."
    )
    if case.facts["kind"] == "sleeve":
        sleeve = f"sleeve ({case.element}{steel})"
        text = f"Check that the {sleeve} is {depth} mm long, and free of dirt and oil."
    if mortar and mortar.fill_mark is not None:
        text += (
            f" Mark the mixer extension at {figure(mortar.fill_mark, 0)} mm (fill mark) and "
            f"{figure(case.hole_depth)} mm (bottom) from its tip."
        )
    return text


def _mixer(case: Case, kit: Kit) -> str:
    colour = f"an even {case.value('colour')}" if case.find("colour") else "an even colour"
    strokes = case.value("strokes")
    least = f"{strokes} full strokes" if strokes else "as much as the pack says"
    text = f"Fit a new mixer. Throw away at least {least}, and more until the mortar is {colour}."
    if kit.plug:
        text += f" Fit the extension and piston plug {case.value('plug', '')}".rstrip() + "."
    elif kit.extension:
        text += " Fit the extension."
    if kit.plug is None:
        text += " Read the pack: it says whether this hole needs a piston plug."
    return f"{text} Repeat this for each cartridge, and after a pause past the working time."


def _inject(case: Case, kit: Kit, mortar: Mortar | None) -> str:
    how = "letting the mortar push the plug out" if kit.plug else "drawing the nozzle back slowly"
    if mortar is None:
        return f"Fill from the bottom, {how}, until about two-thirds of the hole are full."
    if mortar.fill_mark is not None:
        until = f"until the {figure(mortar.fill_mark, 0)} mm mark shows"
    else:
        filled = at_least(case.hole_depth - mortar.empty_mm)
        until = f"until {filled} mm of the {figure(case.hole_depth)} mm are full"
    return f"Fill from the bottom, {how}, {until}: about {figure(mortar.counted_ml, 0)} ml."


def _cure(noun: str, times: Times | None) -> str:
    if times is None:
        return f"Do not move or load the {noun} during the cure, which goes by the temperature."
    if times.initial_cure:
        return (
            f"Do not move the {noun} for {duration(times.initial_cure)}; reinforcement and "
            f"formwork may then go on. Do not load it for {duration(times.cure)}."
        )
    return f"Do not move or load the {noun} for {duration(times.cure)}."


def _torque(case: Case, torque: float) -> str:
    text = f"After the cure, tighten with a calibrated wrench to no more than {torque:g} Nm."
    least, most = case.value("thread_engagement_min"), case.value("thread_engagement_max")
    if least and most:
        text += f" The screw must go {least:g} to {most:g} mm into the sleeve."
    return text
