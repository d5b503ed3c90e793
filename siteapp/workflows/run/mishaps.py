"""The facts that the answers state when a hole differs, or something goes wrong."""

from collections.abc import Callable
from dataclasses import replace

from siteapp.model import facts
from siteapp.model.bodies import NewAnchor
from siteapp.model.facts import Detour, Mishap, State
from siteapp.model.fields import FIELDS
from siteapp.model.notes import Json
from siteapp.model.numbers import duration
from siteapp.workflows.fields import OF_THE_PLATE, described, distances, stated
from siteapp.workflows.run import conditions, dispensing
from siteapp.workflows.run.act import Act, confirmed
from siteapp.workflows.run.guide import CLEANING_STAGES, steps_in
from siteapp.workflows.run.hole import Hole
from siteapp.workflows.run.step import ids
from siteapp.workflows.run.usual import inserted, label_read, new_cartridge
from siteapp.workflows.times import covers, times_at


def _implied(hole: Hole, values: Json) -> Json:
    """The stated change, and what follows from it."""
    changes, drilled = dict(values), hole.work.fixed_by is not None
    if "hole_depth" in values:
        embedment = hole.facts["embedment"]
        wanted = embedment if hole.injected_at else max(embedment, hole.specified["embedment"])
        changes["embedment"] = min(wanted, values["hole_depth"])
    elif "embedment" in values and (drilled or "hole_depth" in hole.facts):
        changes["hole_depth"] = max(hole.plan.hole_depth or 0, values["embedment"])
    if "drilling" in values and not any(key in hole.done for key in steps_in(hole, "clean")):
        changes["cleaning"] = None
    if "product" in values:
        changes["cartridge"] = None
    return {k: v for k, v in changes.items() if k in values or v != hole.facts.get(k)}


def _change(act: Act, mending: bool = False) -> None:
    names, context = act.values.keys(), act.context
    file = context.file_of(context.find(act.values["product"])) if "product" in names else None
    for hole in act.holes:
        changes = _implied(hole, act.values)
        described(stated(hole.facts | changes))
        act.add(hole.id, facts.Reading(changes, file))
        for key in (key for key in names if key in conditions.asked_of(hole)):
            act.add(hole.id, conditions.answered(key, act.values[key]))
        if hole.injected_at:
            continue
        # A deeper anchor than the hole was drilled for means more drilling, and so more dust.
        deeper = changes.get("embedment", 0) > (hole.plan.hole_depth or 0) and "drill" in hole.done
        if deeper or (mending and names & {"hole_depth", "embedment", "bit", "drilling"}):
            act.add(hole.id, facts.Redo(steps_in(hole, "drill", "marks", *CLEANING_STAGES)))
        elif names & {"hole_depth", "embedment", "element"}:
            act.add(hole.id, facts.Redo(steps_in(hole, "marks")))
        elif act.values.get("hole") == "flooded":
            act.add(hole.id, facts.Redo(steps_in(hole, *CLEANING_STAGES)))
    if shared := {name: value for name, value in act.values.items() if name in OF_THE_PLATE}:
        # A hole that is still empty may yet be moved, so it must not hold one that is set. But
        # moving it does not make the slab any thicker.
        named = ids(act.holes)
        final = "thickness" in shared or any(hole.injected_at for hole in act.holes)
        for hole in act.run.on_plates_of(named):
            others = hole.id not in named and hole.state != State.ABANDONED
            if others and (final or not hole.injected_at):
                act.add(hole.id, facts.Reading(shared))


def _measured(act: Act) -> None:
    if act.variant:
        act.each(act.confirmed("not measured", done=False), act.trouble(Mishap.NOT_MEASURED))
    else:
        act.each(act.confirmed(act.step.text.partition("\n")[2]))
    act.each(facts.Diverted())


def _reclean(act: Act) -> None:
    what = "Water ran back into the hole" if act.values else "Dirt got into the hole"
    for hole in act.holes:
        if act.values:
            # Water in the hole leaves the concrete wet, whatever it looks like once it is out.
            flooded = "flooded" in (act.values["hole"], hole.facts.get("hole"))
            state = "flooded" if flooded else "wet"
            act.add(hole.id, facts.Reading({"hole": state}), conditions.answered("hole", state))
        redo = facts.Redo(steps_in(hole, *CLEANING_STAGES))
        act.add(hole.id, redo, facts.Remark(f"{what}: cleaning began again."))


def _record(act: Act) -> None:
    for hole in act.holes:
        act.add(hole.id, facts.Insisted(tuple(finding.seen for finding in hole.objections)))


def _abandon(act: Act, why: str) -> None:
    for hole in act.holes:
        anchor, number = act.context.new_anchor()
        place = hole.work.new
        act.new.append(NewAnchor(anchor, number, place.plate, hole.id, place.joins))
        act.add(
            hole.id,
            facts.Moved(State.ABANDONED),
            facts.Diverted(None if hole.injected_at else Detour.FILL),
            facts.Remark(f"Abandoned: {why} Replaced by number {number}."),
        )
        remark = f"Drilled in place of number {hole.number}, so not where that one was planned."
        detour = Detour.MEASURE if distances(hole.facts) else None
        act.add(anchor, facts.Remark(remark), facts.Diverted(detour))


def _take_up(act: Act) -> None:
    """A hole that stood open may have got wet or dirty, and the weather has moved on."""
    for hole in act.holes:
        redo = facts.Redo((*conditions.FRESH, *steps_in(hole, *CLEANING_STAGES)))
        unknown = facts.Reading(dict.fromkeys(conditions.FRESH))
        act.add(hole.id, facts.Moved(State.ACTIVE), redo, unknown)


def _colder(act: Act) -> None:
    coldest = act.values["coldest"]
    reading = f"{FIELDS['temperature'].show(coldest)} was read during the cure"
    for hole in act.holes:
        product, told = hole.versions[-1].product, f"{reading}."
        if product and hole.cure_min and coldest >= product.bands[0].coldest:
            told = f"{reading}, which does not change it."
            if covers(product, coldest):
                cure = times_at(product, hole.plan.facts, coldest, coldest).cure
                if cure > hole.cure_min:
                    told = f"{reading}, which lengthens it to {duration(cure)}."
        act.add(hole.id, facts.Colder(coldest), facts.Remark(told))


def _ran_out(act: Act) -> None:
    hole = act.holes[0]
    used = hole.plan.counted_ml * len(act.holes) % dispensing.usable_ml(hole)
    cartridge = replace(new_cartridge(hole, act.values), used_ml=used)
    label, mixer = label_read(hole, cartridge), confirmed(hole.plan.instruction("mixer"))
    act.shared += facts.Loaded(cartridge), facts.Flowed()
    act.shared += facts.Fitted("cartridge", label), facts.Fitted("mixer", mixer)
    remark = facts.Remark(f"Filled in part from a new cartridge: {label.detail}.")
    act.each(facts.Reading(act.values), remark)


def _set_badly(what: Mishap, detail: str) -> Callable[[Act], None]:
    return lambda act: act.each(*inserted(act, detail), act.trouble(what))


def _refill(act: Act) -> None:
    act.each(facts.Diverted(Detour.REFILL), facts.Remark("No mortar at the mouth at first."))


def _said(act: Act) -> str:
    return f"“{act.values['note']}”"


ACTIONS: dict[str, Callable[[Act], None]] = {
    "change": _change,
    "mend": lambda act: _change(act, mending=True),
    "measured": _measured,
    "reclean": _reclean,
    "record": _record,
    "leave": lambda act: act.each(facts.Moved(State.LEFT)),
    "take_up": _take_up,
    "hit_steel": lambda act: _abandon(act, "the drill hit steel."),
    "gelled": lambda act: _abandon(act, "the mortar gelled before the element was in."),
    "abandon": lambda act: _abandon(act, f"{_said(act)}."),
    "refill": _refill,
    "short": _set_badly(Mishap.NOT_FULL, "no mortar at the mouth"),
    "set_late": _set_badly(Mishap.LATE, "after the working time"),
    "ran_out": _ran_out,
    "colder": _colder,
    "disturbed": lambda act: act.each(facts.Trouble(Mishap.DISTURBED)),
    "turned": lambda act: act.each(facts.Trouble(Mishap.TURNED)),
    "deviation": lambda act: act.each(facts.Trouble(Mishap.REPORTED, act.values["note"])),
    "remark": lambda act: act.each(facts.Remark(f"The installer remarks: {_said(act)}.")),
}
