"""Answers from the design check: what load a fixing carries, and how deep it must be."""

from dataclasses import replace

from siteapp.chat.answers.variants import Sweep
from siteapp.chat.reply import REFUSED, UNKNOWN, MissingError, Reply
from siteapp.design.check import check
from siteapp.design.result import (
    BAR_METHOD,
    METHOD_NAMES,
    CheckResult,
    percent,
    resistance_text,
    verdict,
)
from siteapp.design.sizing import at_depth, least_embedment
from siteapp.model.description import BAR_USES, EDGES, Description
from siteapp.model.names import element_kind
from siteapp.model.notes import Values
from siteapp.model.numbers import at_least
from siteapp.services.work.planning import NO_METHOD
from siteapp.workflows.plan.calculation import calculate

_KEYS = (
    "tension_resistance", "shear_resistance",
    "recommended_tension", "recommended_shear", "required_embedment", "development_length",
)  # fmt: skip
_LOADED = ("ok", "utilisation", "governing")


def laid_out(facts: Values, stated: Description, out: Reply) -> Description:
    """The description to check, with a load "on each" anchor multiplied up to the whole group.

    Raises MissingError if the layout is needed: a group's load is never simply divided.
    """
    count, placed = facts.get("count", 1), facts.keys() & {"columns", "rows", "positions"}
    spaced = bool(stated.spacing_x or stated.spacing_y or stated.positions)
    if facts.get("corner") and "edge" not in facts:
        raise MissingError("edge")
    if not spaced and (count > 1 or placed):
        if placed or (stated.loaded and not facts.get("each") and "mark" not in facts):
            raise MissingError("spacing", why="Or say that the load is on each anchor.")
        out.assumed.append("one anchor, far from any other")
    if spaced and not placed and count != 2:
        raise MissingError("columns", why="Such as “2 x 2”, or “3 in a row”.")
    if facts.get("each") and (anchors := len(stated.layout)) > 1:
        loads = {
            n: getattr(stated, n) * anchors for n in ("tension", "shear_y") if getattr(stated, n)
        }
        stated = stated.but(**loads)
    if "edge" in facts and "shear" in facts:
        out.assumed.append("the shear acts towards the edge")
    return stated


def _stated(s: Sweep, out: Reply, *needed: str) -> Description:
    kinds = {element_kind(element) for element in s.elements}
    s.require(*needed, *["steel"] * ("rebar" not in kinds))
    for name in ("concrete", "seismic", "edge", "spacing", "thickness", "cover"):
        if name in s.either:
            why = "One figure may be the cube or the cylinder strength." * (name == "concrete")
            raise MissingError(name, why=why)
    if len({trial.chosen["steel"] for trial in s.good}) > 1:
        raise MissingError("steel")
    stated = s.plan.case.stated
    if stated.steel and s.product.steel_named(s.facts["steel"]) is None:
        out.assumed.append(f"steel: {stated.steel}")
    return laid_out(s.facts, stated, out)


def _report(result: CheckResult, out: Reply) -> None:
    for note in result.refusals:
        out.status = REFUSED
        out.say(note.message, note.source)
    for note in result.warnings:
        out.say(f"Note: {note.message}", note.source)
    assumed = [words for words in result.assumed if not words.startswith(EDGES)]
    edges = len(result.assumed) - len(assumed)
    out.assumed += assumed + ["no edge near" if edges == len(EDGES) else "no other edge"] * (
        edges > 0
    )


def _length_of_a_bar(s: Sweep, out: Reply) -> None:
    """The embedment of an anchorage or a lap, and whether a stated one is enough."""
    stated = _stated(s, out, "element")
    made = calculate(stated, s.product)
    assert made, "every product has this check"
    result = made.check
    if [note.code for note in result.refusals] == ["f_bd"]:
        raise MissingError("f_bd", why=result.refusals[0].message)
    source, needed = f"Checked to {METHOD_NAMES[BAR_METHOD]}", result.required_embedment
    if needed:
        line = f"The {stated.use} needs an embedment of {at_least(needed)} mm."
        out.say(line, source, required_embedment=needed)
        out.values["development_length"] = result.development_length
    if "embedment" in s.facts:
        if not result.refusals:
            out.say(verdict(result), source, ok=result.ok, utilisation=result.utilisation)
    elif needed:
        # The depth that was checked only stood in. If the needed one does not fit, a note says so.
        result = replace(result, refusals=())
    elif "yield" in result.modes:
        out.status, result = REFUSED, replace(result, refusals=())
        out.say(" ".join(result.advice or ()), source, required_embedment=None)
    _report(result, out)


def _overloaded_anyway(s: Sweep, out: Reply) -> bool:
    """Says so, if the load breaks one rod in every steel. No steel or depth need be asked then."""
    element = s.facts.get("element", "")
    if "steel" in s.facts or not s.product.steels_for(element) or element_kind(element) == "rebar":
        return False
    stated, results = s.good[-1].plan.case.stated, []
    if not stated.loaded or len(stated.layout) > 1 or s.facts.get("count", 1) > 1:
        return False
    for steel in s.product.steels_for(element):
        checked = check(stated.but(steel=steel), s.product, working=False)
        if checked and not (result := checked.result()).refusals:
            of_steel = [mode.utilisation for name, mode in result.modes.items() if "steel" in name]
            results.append((max(filter(None, of_steel), default=0), steel))
    if not results or min(results)[0] <= 1:
        return False
    used, steel = min(results)
    out.status = REFUSED
    line = f"Overloaded at any depth: even in steel {steel}, the rod is at {percent(used)}."
    out.say(f"{line} It needs a larger size, or more anchors.", _method(s), ok=False)
    return True


def resistance(s: Sweep, out: Reply) -> None:
    if s.facts.get("use") in BAR_USES:
        _length_of_a_bar(s, out)
        return
    if _overloaded_anyway(s, out):
        return
    stated = _stated(s, out, "element", "embedment")
    if (made := calculate(stated, s.product)) is None:
        out.status = UNKNOWN
        out.say(NO_METHOD)
        return
    result = made.check
    if not result.refusals:
        if stated.loaded:
            out.say(" ".join([verdict(result), *(result.advice or ())]))
        whole = f" of the {len(stated.layout)} together" * (len(stated.layout) > 1)
        for title, forces in (
            (f"Design resistance{whole}", result.resistances),
            ("Unfactored", result.recommended),
        ):
            shown = [
                f"{resistance_text(force)} in {kind}" for kind, force in forces.items() if force
            ]
            out.say(f"{title}: {', '.join(shown)}.")
        if result.shear_resistance is None:
            out.say("Its design method gives no resistance in shear.")
        content = result.to_json()
        out.values |= {key: content[key] for key in (*_KEYS, *_LOADED * stated.loaded)}
        out.sources += [_method(s), result.gamma_load_source]
    _report(result, out)


def _method(s: Sweep) -> str:
    return f"{s.product.document}, checked to {METHOD_NAMES[s.product.method or '']}"


def required(s: Sweep, out: Reply) -> None:
    if s.facts.get("use") in BAR_USES:
        _length_of_a_bar(s, out)
        return
    if _overloaded_anyway(s, out):
        return
    connection = s.plan.case.facts.get("use") == "connection"
    loaded = s.plan.case.stated.loaded
    stated = _stated(s, out, "element", *["tension"] * (not loaded and not connection))
    if s.product.method is None:
        out.status = UNKNOWN
        out.say(NO_METHOD)
        return
    depth = least_embedment(stated, s.product) if loaded else None
    may_lap = not stated.use and "connection" in s.plan.case.value("uses", ())
    if depth is None and may_lap and (other := s.but(use="connection")).good:
        out.assumed.append("use: connection, since no depth passes as an anchor")
        required(other, out)
        return
    checked = check(at_depth(stated, depth) if depth else stated, s.product, working=False)
    assert checked
    result = checked.result()
    needed, bond = result.required_embedment or depth, result.development_length
    if needed:
        result = replace(result, refusals=())
        line = f"It needs an embedment of {at_least(needed)} mm."
        if bond:
            line += f" The development length alone is {at_least(bond)} mm."
        out.say(line, _method(s), required_embedment=needed, development_length=bond)
    elif not result.refusals:
        made = calculate(stated, s.product)
        out.status = REFUSED
        out.say(
            " ".join(made.check.advice or () if made else ()), _method(s), required_embedment=None
        )
    _report(result, out)
