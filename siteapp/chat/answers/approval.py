"""Whether something is allowed, and the refusal when it is not."""

from siteapp.chat.answers.installation import pump_rule
from siteapp.chat.answers.variants import Sweep, Trial
from siteapp.chat.reply import REFUSED, MissingError, Option, Reply
from siteapp.model.names import either
from siteapp.workflows.plan.plan import make_plan

# Refusals that depend only on the size or the steel. With no others, the chat can answer "yes, for
# these sizes" and need not ask for more.
_OF_SOME_SIZES = {"hole", "drilling", "seismic", "steel", "use", "element"}
# Neither starts with yes or no, which would mean the opposite after "is it too cold?".
_OUTSIDE, _INSIDE = "Not allowed: that is outside the approval.", "The approval covers that"
_LISTS = {
    "hole": "holes", "direction": "directions", "drilling": "drillings", "concrete": "concretes",
    "cracked": "covers_cracked", "seismic": "seismic_categories", "working_life": "working_lives",
    "temperature_range": "temperature_ranges", "cartridge": "cartridges", "dispenser": "reach",
}  # fmt: skip


def _codes(trial: Trial) -> set[str]:
    return {note.code for note in trial.plan.case.refusals}


def refuse(s: Sweep, out: Reply) -> None:
    """Writes the refusal when no trial passed, with the reasons of the one that came nearest."""
    out.status = REFUSED
    if not s.trials:
        kind = {"rod": "threaded rods", "sleeve": "sleeves", "rebar": "rebar"}[s.facts["kind"]]
        line = f"{s.product.name} does not cover {kind}. Use {either(s.product.elements)}."
        out.say(line, s.product.document)
        return
    largest_first = _codes(s.trials[0]) & {"embedment_max", "reach"} and "embedment" in s.facts
    nearest = min(s.trials[:: -1 if largest_first else 1], key=lambda trial: len(_codes(trial)))
    stated, sized = nearest.plan.case.stated, len(s.elements) == 1
    plan = make_plan(stated, s.product, s.site.settings.allowances, s.site.catalog)
    out.say(_OUTSIDE)
    for note in plan.case.refusals:
        message = note.message if sized else note.message.replace(f" with {stated.element}", "")
        out.say(message, note.source)
    out.values["refusals"] = [note.code for note in plan.case.refusals]
    case, codes = plan.case, _codes(nearest)
    if "cleaning" in codes:
        out.values["cleaning_allowed"] = list(case.cleanings)
    if sized and case.diameter:
        if codes & {"embedment", "embedment_min", "embedment_max"}:
            out.values |= {key: case.value(key) for key in ("embedment_min", "embedment_max")}
        grows = case.least.keys() & {"cover"} or "thickness_min" in codes
        if "embedment" in s.facts or not grows:
            out.values |= {
                key: getattr(plan, key)
                for key in codes
                if hasattr(plan, key) and key.endswith("_min")
            }
        elif codes & {"edge_min", "thickness_min"}:
            out.assumed.append(f"embedment: the least, {case.embedment:g} mm; deeper needs more")
    elif case.diameter and codes & {"edge_min", "spacing_min", "thickness_min", "bit"}:
        out.assumed.append(f"element: {case.element}, since no size passes")
    if "cleaning" in codes and "cracked" not in s.facts and s.but(cracked=False).good:
        out.say("If the engineer confirms that the concrete is non-cracked, it is allowed.")
        out.options.append(Option("It is non-cracked", "and if it is non-cracked"))


def exceeded(s: Sweep, out: Reply) -> bool:
    """Refuses a stated torque, air pressure or brush width that is outside the sheet's limit.

    Gives whether the reply is now a refusal. A plan takes none of these as an input.
    """
    applied, bar = s.facts.get("applied_torque"), s.facts.get("pressure")
    if applied is not None:
        torques = [trial.plan.max_torque or 0 for trial in s.good]
        if all(torques) and applied > max(torques) and len(set(torques)) == 1:
            out.status = REFUSED
            line = f"{applied:g} Nm is more than the {torques[0]:g} Nm allowed."
            out.say(line, s.source("max_torque"), max_torque=torques[0])
            out.assumed += s.assumed("steel")
    if bar is not None and (air := s.plan.case.find("air_pressure")) and bar < air.value:
        out.status = REFUSED
        line = f"{bar:g} bar is too little. The air must be at {air.value:g} bar or more."
        out.say(line, air.citation, air_pressure=air.value)
    if (width := s.facts.get("brush_width")) and width < (s.figures("brush_min")[0] or 0):
        out.status, least = REFUSED, s.plan.brush_min
        line = f"A brush of {width:g} mm is too small. It must be at least {least:g} mm across."
        out.say(line, s.source("brush"), brush_min=least)
        out.assumed += s.assumed("drilling", "bit")
    return out.status == REFUSED


def allowed(s: Sweep, out: Reply) -> None:
    if "air_temperature" in s.facts and s.plan.cure_min is None:
        raise MissingError("temperature", why="The limits go by the concrete, not the air.")
    if "length" in s.facts:
        s.require("embedment")
    if "cartridge_temperature" in s.facts and not s.plan.cartridge_temperatures:
        out.say("The sheet gives no cartridge temperature, so I cannot say: see the pack.")
        out.sources.append(s.product.document)
        return
    # A depth that nobody stated, and that the tools do not reach, is no objection.
    trials = [t for t in s.trials if not (t.chosen.get("embedment") and _codes(t) == {"reach"})]
    codes = {code for trial in trials for code in _codes(trial)}
    if "embedment" not in s.facts:
        codes.discard("reach")
    if codes - _OF_SOME_SIZES:
        try:
            s.agreed(lambda plan: plan.ok, trials)
        except MissingError as error:
            raise MissingError(*error.fields, why=pump_rule(s) * ("cleaning" in codes)) from None
    out.say(f"{_INSIDE}{_for_some(s)}.", s.product.document)
    anchors_only = "uses" not in s.product.values and s.plan.cover_min is None
    if s.facts.get("use") in ("connection", "lap") and anchors_only:
        out.say("That is as an anchor: the sheet has no rules for lapped bars. Ask the engineer.")
    if "dispenser" in s.facts and "embedment" not in s.facts and "reach" in s.product.values:
        out.say("How deep that dispenser reaches goes by the size.")
    for name in (s.facts.keys() | s.either.keys()) & _LISTS.keys():
        if cited := s.plan.case.find(_LISTS[name]):
            out.sources.append(str(cited.citation))


def _for_some(s: Sweep) -> str:
    """Words that limit a yes to the sizes, steels and seismic categories that passed."""
    parts = []
    for category in s.either.get("seismic", [None]):
        good = [t for t in s.good if t.chosen.get("seismic") == category]
        sizes = list(dict.fromkeys(trial.chosen["element"] for trial in good))
        which = f"only for {either(sizes, 'and')}" if len(sizes) < len(s.elements) else ""
        steels = list(dict.fromkeys(trial.chosen["steel"] for trial in good))
        if sizes and steels != [s.facts.get("steel")]:
            which += f" in {either(steels)}"
        if category:
            which = f"{category} {which.strip()}" if sizes else f"not {category}"
        parts.append(which.strip())
    return f", {'; '.join(parts)}" if any(parts) else ""
