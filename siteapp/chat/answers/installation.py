"""Answers about drilling, cleaning, injecting and setting. Each puts part of a plan in words."""

from contextlib import suppress

from siteapp.chat.answers.variants import Sweep
from siteapp.chat.reply import MissingError, Reply
from siteapp.design.cleaning import CLEANING_NAMES
from siteapp.model.names import either
from siteapp.model.numbers import figure
from siteapp.workflows.plan.kit import brush_words, vacuum_words
from siteapp.workflows.plan.plan import WorkedPlan


def _listed(plan: WorkedPlan, key: str, out: Reply) -> None:
    for number, told in enumerate(getattr(plan, key), 1):
        out.say(f"{number}. {told.text}", told.citation)
    figures = ("bit", "cleaning", "brush_min", "piston_plug", "mixer_extension", "mortar_ml")
    out.values |= {name: getattr(plan, name) for name in figures}


def steps(s: Sweep, out: Reply) -> None:
    s.require("element", "embedment")
    s.figures("steps")
    _listed(s.plan, "steps", out)
    out.assumed += s.assumed("drilling", "bit", "hole", "direction", "steel", "times")


def tools(s: Sweep, out: Reply) -> None:
    s.require("element", "embedment")
    s.figures("kit")
    _listed(s.plan, "kit", out)
    out.assumed += s.assumed("drilling", "bit", "direction", "count", "steel")


def clearance(s: Sweep, out: Reply) -> None:
    if cited := s.cited("clearance_hole"):
        line = f"The hole in the fixture: at most {figure(cited.value)} mm."
        if through := s.cited("clearance_push_through"):
            line += f" For setting through the fixture, {figure(through.value)} mm."
        out.say(line, cited.citation, clearance_hole=cited.value)
    else:
        out.say("The sheet gives no clearance hole for this.", s.product.document)


def engagement(s: Sweep, out: Reply) -> None:
    least, most = s.cited("thread_engagement_min"), s.cited("thread_engagement_max")
    if least and most:
        line = f"The screw must go {least.value:g} to {most.value:g} mm into the sleeve."
        out.say(line, least.citation)
        out.values |= {"thread_engagement_min": least.value, "thread_engagement_max": most.value}
    else:
        out.say("Thread engagement is given only for sleeves.", s.product.document)


def bit(s: Sweep, out: Reply) -> None:
    size, allowed = s.figures("bit", "bit_allowed")
    others = [one for one in allowed if one != size]
    also = f" {either(others)} mm is allowed too." if others else ""
    out.say(f"Drill bit: {size:g} mm.{also}", s.source("bit"), bit=size, bit_allowed=allowed)
    out.assumed += s.assumed("drilling", "bit", "use")
    if s.plan.brush_min:
        brush(s, out)


def brush(s: Sweep, out: Reply) -> None:
    if s.figures("cleaning") == ["HDB"]:
        out.say("No brush: the hollow bit cleans as it drills.", s.source("cleaning"))
        out.values["brush_min"] = None
        return
    name, least = s.figures("brush", "brush_min")
    line = f"Use {brush_words(s.plan.case)}."
    if least is None:
        line += " The sheet gives no brush size."
    out.say(line, s.source("brush"), brush=name, brush_min=least)
    with suppress(MissingError):
        out.values["bit"] = s.figures("bit")[0]
    out.assumed += s.assumed("drilling", "bit")


def pump_rule(s: Sweep) -> str:
    case = s.trials[0].plan.case
    widest, depth = case.find("pump_bit_max"), case.find("pump_depth_diameters")
    if not (widest and depth):
        return ""
    sound = "" if case.value("pump_cracked") else ", in non-cracked concrete without seismic design"
    return (
        f"The hand pump is only for a bit up to {widest.value:g} mm and a hole up to "
        f"{depth.value:g} diameters deep that is not flooded{sound}."
    )


def cleaning(s: Sweep, out: Reply) -> None:
    (way,) = s.figures("cleaning")
    regime = s.product.regimes[way]
    passes = ", ".join(
        f"{action} {times} ×" if times > 1 else action for action, times in regime.passes
    )
    out.say(f"Clean with {CLEANING_NAMES[way]}: {passes}.", regime.citation, cleaning=way)
    if any(action in ("blow", "vacuum") for action, _ in regime.passes):
        pressure(s, out)
    try:
        allowed, ruled_out = s.figures("cleaning_allowed", "cleaning_ruled_out")
    except MissingError:
        with suppress(MissingError):
            out.values["cleaning_allowed"] = s.figures("cleaning_allowed")[0]
        if way == "CAC":
            out.say(pump_rule(s), s.source("cleaning"))
    else:
        out.values["cleaning_allowed"] = allowed
        if others := [CLEANING_NAMES[name] for name in allowed if name != way]:
            out.say(f"Also allowed: {either(others)}.", s.source("cleaning"))
        elif way == "CAC" and "MAC" in s.product.regimes:
            out.say(ruled_out["MAC"], s.source("cleaning"))
    if way == "MAC":
        out.say(pump_rule(s), s.source("cleaning"))
    with suppress(MissingError):
        if s.figures("brush_min")[0]:
            brush(s, out)
    out.assumed += s.assumed("drilling", "hole")


def pressure(s: Sweep, out: Reply) -> None:
    case = s.plan.case
    if case.facts["cleaning"] == "HDB":
        out.say(f"Vacuum: class M, {vacuum_words(case)}.", case.need("vacuum_pressure").citation)
    elif air := s.cited("air_pressure"):
        line = f"Compressed air: oil-free, at {air.value:g} bar or more."
        out.say(line, air.citation, air_pressure=air.value)


def plug(s: Sweep, out: Reply) -> None:
    case = s.plan.case
    narrowest, beyond = case.value("plug_from_bit"), case.value("plug_beyond", 0)
    try:
        (needed,) = s.figures("piston_plug")
    except MissingError as error:
        rules = [f"a bit of {narrowest:g} mm or more"] if narrowest else []
        rules += [f"a hole that is overhead or deeper than {beyond:g} mm"] if beyond else []
        raise MissingError(*error.fields, why=f"A plug goes with {' in '.join(rules)}.") from None
    if needed:
        name = ""
        with suppress(MissingError):
            name = s.figures("plug")[0] or ""
        line = f"It needs a piston plug{f' {name}' if name else ''}, on a mixer extension."
        out.values |= {"mixer_extension": True, **({"plug": name} if name else {})}
    elif narrowest and all((trial.plan.bit or 0) < narrowest for trial in s.good):
        line = f"No piston plug: the bit is under {narrowest:g} mm."
    else:
        line = "No piston plug" + (f": the hole is within {beyond:g} mm." if beyond else ".")
        if "direction" not in s.facts:
            line += _overhead(s)
    out.say(line, s.source("piston_plug"), piston_plug=needed)
    out.assumed += s.assumed("bit")


def _overhead(s: Sweep) -> str:
    above = any(trial.plan.piston_plug for trial in s.but(direction="overhead").good)
    return " That is for a hole that goes down or sideways: overhead it needs one." * above


def extension(s: Sweep, out: Reply) -> None:
    (needed,) = s.figures("mixer_extension")
    line = "No mixer extension: the nozzle reaches the bottom."
    if needed:
        named = [tool.text for tool in s.plan.kit if tool.text.startswith("Mixer extension")]
        exact = "embedment" in s.facts and named
        line = f"Yes: fit a {named[0].replace('M', 'm', 1) if exact else 'mixer extension'}."
    elif "direction" not in s.facts:
        line += _overhead(s)
    out.say(line, s.source("piston_plug"), mixer_extension=needed)
    with suppress(MissingError):
        out.values["piston_plug"] = s.figures("piston_plug")[0]
    out.assumed += s.assumed("nozzle")


def mixer(s: Sweep, out: Reply) -> None:
    case = s.plan.case
    strokes, colour = case.need("strokes"), case.value("colour", "colour")
    name = f" ({case.value('mixer')})" if case.find("mixer") else ""
    line = (
        f"Fit a new mixer{name} to each cartridge, and after a pause past the working time. Throw "
        f"away at least {strokes.value} full strokes, and more until it is an even {colour}."
    )
    out.say(line, strokes.citation, strokes=strokes.value)


def setting(s: Sweep, out: Reply) -> None:
    for step in s.plan.steps:
        if step.key in ("set", "wedge"):
            out.say(step.text, step.citation)
    if "direction" not in s.facts:
        out.say("Overhead, wedge it so that it cannot slide out as it cures.")


def torque(s: Sweep, out: Reply) -> None:
    (most,) = s.figures("max_torque")
    if most is None:
        out.say("The sheet gives no torque for rebar.", s.product.document, max_torque=None)
        return
    line = f"Tighten to no more than {most:g} Nm, and only after the cure."
    out.say(line, s.source("max_torque"), max_torque=most)
    out.assumed += s.assumed("steel")
