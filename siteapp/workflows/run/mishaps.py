"""What the answers do when a hole differs, or something goes wrong."""

from collections.abc import Callable
from dataclasses import replace

from siteapp.model.events import stamp
from siteapp.model.fields import FIELDS
from siteapp.model.notes import PRACTICE, Json, Note
from siteapp.model.numbers import duration
from siteapp.workflows.run import conditions, dispensing
from siteapp.workflows.run.act import Act
from siteapp.workflows.run.assess import assess
from siteapp.workflows.run.hole import Hole
from siteapp.workflows.run.plates import OF_THE_PLATE, distances
from siteapp.workflows.run.step import ids
from siteapp.workflows.run.usual import (
    condition_line,
    label_line,
    new_cartridge,
    set_effect,
    told_line,
)
from siteapp.workflows.times import covers, times_at

_DECIDE = "Do not load it; have the supervisor decide."
_CLEANING = ("water", "clean", "before-cartridge")
# Facts of one hole in one place, which a hole drilled in its stead does not take over.
_OF_THE_HOLE = ("embedment", "hole_depth", "batch", "expiry")


def _keys(hole: Hole, *stages: str) -> list[str]:
    """What a witness saw no longer holds once the hole has to be cleaned again."""
    keys = [told["key"] for told in hole.plan["steps"] if told["stage"] in stages]
    return keys + ["witness"] * ("water" in stages)


def _implied(hole: Hole, values: Json, specified: Json) -> Json:
    """The stated change, and what follows from it."""
    changes, depth = dict(values), hole.plan["hole_depth"]
    if "hole_depth" in values:
        embedment = hole.facts["embedment"]
        wanted = embedment if hole.injected_at else max(embedment, specified["embedment"])
        if (possible := min(wanted, values["hole_depth"])) != embedment:
            changes["embedment"] = possible
    elif "embedment" in values and ("drill" in hole.done or "hole_depth" in hole.facts):
        changes["hole_depth"] = max(depth, values["embedment"])
    if "drilling" in values and not _cleaned(hole):
        changes["cleaning"] = None
    if "product" in values:
        changes["cartridge"] = None
    if "drill" in hole.done and values.keys() & {"product", "element"}:
        changes |= {name: hole.plan[name] for name in ("bit", "drilling")}
    return {k: v for k, v in changes.items() if k in values or v != hole.facts.get(k)}


def _cleaned(hole: Hole) -> bool:
    return any(key in hole.done for key in _keys(hole, "clean"))


def _change(act: Act, mending: bool = False) -> None:
    for hole in act.holes:
        effect = act.assess(hole, _implied(hole, act.values, hole.specified))
        if asked := [key for key in act.values if key in conditions.asked_of(hole)]:
            effect["done"] = [condition_line(key, act.values[key], hole) for key in asked]
        if mending and act.values.keys() & {"hole_depth", "embedment", "bit", "drilling"}:
            effect["redo"] = _keys(hole, "drill", "marks", *_CLEANING)
        elif not hole.injected_at and act.values.keys() & {"hole_depth", "embedment", "element"}:
            effect["redo"] = _keys(hole, "marks")
        elif not hole.injected_at and act.values.get("hole", "dry") == "flooded":
            effect["redo"] = _keys(hole, *_CLEANING)
        act.effects.append((hole.id, effect))
    if shared := {name: value for name, value in act.values.items() if name in OF_THE_PLATE}:
        # A hole that is still empty may yet be put right, so it must not hold one that is set.
        named, final = ids(act.holes), any(hole.injected_at for hole in act.holes)
        for hole in act.run.on_plates_of(named):
            if (
                hole.id not in named
                and hole.state != "abandoned"
                and (final or not hole.injected_at)
            ):
                act.effects.append((hole.id, act.assess(hole, shared)))


def _measured(act: Act) -> None:
    effect: Json = {"detour": None, "done": [act.done(act.step.text.partition("\n")[2])]}
    if act.variant:
        message = f"The hole was moved, and its distances were not measured. {_DECIDE}"
        effect["done"] = [act.done("not measured", ok=False)]
        effect["deviations"] = act.fault("moved", message)
    act.each(**effect)


def _reclean(act: Act) -> None:
    what = "Water ran back into the hole" if act.values else "Dirt got into the hole"
    for hole in act.holes:
        # Water in the hole leaves the concrete wet, whatever it looks like once it is out again.
        flooded = "flooded" in (act.values.get("hole"), hole.facts.get("hole"))
        state = "flooded" if flooded else "wet"
        effect = act.assess(hole, {"hole": state}) if act.values else {}
        if act.values:
            effect["done"] = [condition_line("hole", state, hole)]
        effect |= {"redo": _keys(hole, *_CLEANING), "remarks": [f"{what}: cleaning began again."]}
        act.effects.append((hole.id, effect))


def _record(act: Act) -> None:
    for hole in act.holes:
        notes = [note.to_json() for note in hole.objections]
        act.effects.append((hole.id, {"deviations": notes, "objections": []}))


def _abandon(act: Act, why: str) -> None:
    act.shared["of"] = [act.run.specified["project"], act.run.specified["mark"]]
    for hole in act.holes:
        anchor, number = act.context.new_anchor()
        keeps = [*conditions.TITLES, "kit"]
        new = {"id": anchor, "number": number, "plate": hole.plate}
        new |= {"replaces": hole.id, "keeps": keeps}
        act.shared.setdefault("new", []).append(new)
        remark = f"Abandoned: {why} Replaced by number {number}."
        fill = None if hole.injected_at else "fill"
        effect = {"state": "abandoned", "detour": fill, "objections": [], "remarks": [remark]}
        act.effects.append((hole.id, effect))
        done = {key: line for key, line in hole.done.items() if key in keeps}
        fresh = Hole(anchor, number, design=hole.design, facts=hole.facts, plan=hole.plan)
        fresh.check, fresh.done = hole.check, done
        effect = assess(fresh, {n: hole.specified.get(n) for n in _OF_THE_HOLE}, act.context)
        remark = f"Drilled in place of number {hole.number}, so not where that one was planned."
        detour = "measure" if distances(hole.facts) else None
        act.effects.append((anchor, effect | {"remarks": [remark], "detour": detour}))


def _take_up(act: Act) -> None:
    """A hole that stood open may have got wet or dirty, and the weather has moved on."""
    for hole in act.holes:
        redo = [*conditions.FRESH, *_keys(hole, *_CLEANING)]
        done = {key: line for key, line in hole.done.items() if key not in redo}
        effect = act.assess(replace(hole, done=done), dict.fromkeys(conditions.FRESH))
        act.effects.append((hole.id, effect | {"state": "active", "redo": redo}))


def _colder(act: Act) -> None:
    coldest = act.values["coldest"]
    reading = f"{FIELDS['temperature'].show(coldest)} was read during the cure"
    for hole in act.holes:
        product = act.context.find(hole.plan["product"])
        effect: Json = {"remarks": [f"{reading}, which does not change it."]}
        if coldest < (least := product.bands[0].coldest):
            message = (
                f"{reading}, below {product.name}'s {least:g} °C. The cure is unknown. {_DECIDE}"
            )
            note = Note("cure_too_cold", message, str(product.bands_citation))
            effect = {"deviations": [note.to_json()], "cure_min": None, "initial_cure_min": None}
        elif covers(product, coldest) and hole.cure_min:
            times = times_at(product, hole.plan["facts"], coldest, coldest)
            if times.cure > hole.cure_min:
                remark = f"{reading}, which lengthens it to {duration(times.cure)}."
                effect = {"cure_min": times.cure, "initial_cure_min": times.initial_cure}
                effect["remarks"] = [remark]
        act.effects.append((hole.id, effect))


def _ran_out(act: Act) -> None:
    hole, context = act.holes[0], act.context
    used = hole.plan["counted_ml"] * len(act.holes) % dispensing.usable_ml(hole)
    fitted = {"cartridge": label_line(hole, act.values), "mixer": told_line(hole, "mixer")}
    cartridge = new_cartridge(hole, act.values) | {"used_ml": used}
    act.shared |= {"cartridge": cartridge, "fitted": fitted, "flowed_at": stamp(context.now)}
    faults = dispensing.label_faults(act.values, context.now, context.zone)
    remark = f"Filled in part from a new cartridge: {fitted['cartridge']['detail']}."
    more = {"deviations": [note.to_json() for note in faults]} if faults else {}
    act.each(
        batches=[act.values["batch"]], remarks=[remark], hints={"few_cartridges": None}, **more
    )


def _set_badly(code: str, detail: str, message: str) -> Callable[[Act], None]:
    def action(act: Act) -> None:
        act.each(**set_effect(act, detail), deviations=act.fault(code, f"{message} {_DECIDE}"))

    return action


def _deviate(act: Act, code: str, message: str) -> None:
    act.each(deviations=[Note(code, f"{message} {_DECIDE}", str(PRACTICE)).to_json()])


def _said(act: Act) -> str:
    return f"“{act.values['note']}”"


ACTIONS: dict[str, Callable[[Act], None]] = {
    "change": _change,
    "mend": lambda act: _change(act, mending=True),
    "measured": _measured,
    "reclean": _reclean,
    "record": _record,
    "leave": lambda act: act.each(state="left"),
    "take_up": _take_up,
    "hit_steel": lambda act: _abandon(act, "the drill hit steel."),
    "gelled": lambda act: _abandon(act, "the mortar gelled before the element was in."),
    "abandon": lambda act: _abandon(act, f"{_said(act)}."),
    "refill": lambda act: act.each(detour="refill", remarks=["No mortar at the mouth at first."]),
    "short": _set_badly("not_full", "no mortar at the mouth", "No mortar showed at the mouth."),
    "set_late": _set_badly("late", "after the working time", "Set after the working time."),
    "ran_out": _ran_out,
    "colder": _colder,
    "disturbed": lambda act: _deviate(act, "disturbed", "Moved or loaded before the cure ended."),
    "turned": lambda act: _deviate(act, "turned", "It turned or came out when tightened."),
    "deviation": lambda act: _deviate(act, "reported", f"The installer reports: {_said(act)}."),
    "remark": lambda act: act.each(remarks=[f"The installer remarks: {_said(act)}."]),
}
