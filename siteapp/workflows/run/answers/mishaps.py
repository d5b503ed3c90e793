"""The facts that an answer states when a hole is not as described, or something goes wrong."""

from collections.abc import Callable
from dataclasses import replace

from siteapp.model.events import facts
from siteapp.model.events.bodies import NewAnchor
from siteapp.model.events.facts import Detour, Mishap, State
from siteapp.model.fields import FIELDS
from siteapp.model.notes import Values
from siteapp.model.numbers import duration
from siteapp.workflows.fields import OF_THE_PLATE, described, distances, stated
from siteapp.workflows.plan.times import covers, times_at
from siteapp.workflows.run import dispenser
from siteapp.workflows.run.anchor import Anchor
from siteapp.workflows.run.answers.act import Act, confirmed
from siteapp.workflows.run.answers.usual import inserted, label_read, new_cartridge
from siteapp.workflows.run.steps import conditions
from siteapp.workflows.run.steps.guide import CLEANING_STAGES, steps_in
from siteapp.workflows.run.steps.step import ids


def _implied(anchor: Anchor, values: Values) -> Values:
    """The stated change, and what follows from it."""
    changes, drilled = dict(values), anchor.work.fixed_by is not None
    if "hole_depth" in values:
        embedment = anchor.facts["embedment"]
        wanted = embedment if anchor.injected_at else max(embedment, anchor.specified["embedment"])
        changes["embedment"] = min(wanted, values["hole_depth"])
    elif "embedment" in values and (drilled or "hole_depth" in anchor.facts):
        changes["hole_depth"] = max(anchor.plan.hole_depth or 0, values["embedment"])
    cleaned = anchor.injected_at or any(key in anchor.done for key in steps_in(anchor, "clean"))
    if "drilling" in values and not cleaned:
        changes["cleaning"] = None
    if "product" in values:
        changes["cartridge"] = None
    return {k: v for k, v in changes.items() if k in values or v != anchor.facts.get(k)}


def _change(act: Act, mending: bool = False) -> None:
    names, context = act.values.keys(), act.context
    file = context.file_of(context.as_used(act.values["product"])) if "product" in names else None
    for anchor in act.anchors:
        changes = _implied(anchor, act.values)
        described(stated(anchor.facts | changes))
        act.add(anchor.id, facts.Reading(changes, file))
        for key in (key for key in names if key in conditions.asked_of(anchor)):
            act.add(anchor.id, conditions.answered(key, act.values[key]))
        if anchor.injected_at:
            continue
        # A deeper anchor than the hole was drilled for means more drilling, and so more dust.
        deeper = (
            changes.get("embedment", 0) > (anchor.plan.hole_depth or 0) and "drill" in anchor.done
        )
        if deeper or (mending and names & {"hole_depth", "embedment", "bit", "drilling"}):
            act.add(anchor.id, facts.Redo(steps_in(anchor, "drill", "marks", *CLEANING_STAGES)))
        elif names & {"hole_depth", "embedment", "element"}:
            act.add(anchor.id, facts.Redo(steps_in(anchor, "marks")))
        elif act.values.get("hole") == "flooded":
            act.add(anchor.id, facts.Redo(steps_in(anchor, *CLEANING_STAGES)))
    if shared := {name: value for name, value in act.values.items() if name in OF_THE_PLATE}:
        # A hole that is still empty may yet be moved, so it must not hold one that is set. But
        # moving it does not make the slab any thicker.
        named = ids(act.anchors)
        final = "thickness" in shared or any(anchor.injected_at for anchor in act.anchors)
        for anchor in act.run.on_plates_of(named):
            others = anchor.id not in named and anchor.state != State.ABANDONED
            if others and (final or not anchor.injected_at):
                act.add(anchor.id, facts.Reading(shared))


def _measured(act: Act) -> None:
    if act.variant:
        act.each(act.confirmed("not measured", done=False), act.trouble(Mishap.NOT_MEASURED))
    else:
        act.each(act.confirmed(act.step.text.partition("\n")[2]))
    act.each(facts.Diverted())


def _reclean(act: Act) -> None:
    what = "Water ran back into the hole" if act.values else "Dirt got into the hole"
    for anchor in act.anchors:
        if act.values:
            # Water in the hole leaves the concrete wet, whatever it looks like once it is out.
            flooded = "flooded" in (act.values["hole"], anchor.facts.get("hole"))
            state = "flooded" if flooded else "wet"
            act.add(anchor.id, facts.Reading({"hole": state}), conditions.answered("hole", state))
        redo = facts.Redo(steps_in(anchor, *CLEANING_STAGES))
        act.add(anchor.id, redo, facts.Remark(f"{what}: cleaning began again."))


def _record(act: Act) -> None:
    for anchor in act.anchors:
        act.add(anchor.id, facts.Insisted(tuple(finding.seen for finding in anchor.objections)))


def _abandon(act: Act, why: str) -> None:
    for anchor in act.anchors:
        anchor_id, number = act.context.new_anchor()
        place = anchor.work.new
        act.new.append(NewAnchor(anchor_id, number, place.plate, anchor.id, place.joins))
        act.add(
            anchor.id,
            facts.Moved(State.ABANDONED),
            facts.Diverted(None if anchor.injected_at else Detour.FILL),
            facts.Remark(f"Abandoned: {why} Replaced by number {number}."),
        )
        remark = f"Drilled in place of number {anchor.number}, so not where that one was planned."
        detour = Detour.MEASURE if distances(anchor.facts) else None
        act.add(anchor_id, facts.Remark(remark), facts.Diverted(detour))


def _take_up(act: Act) -> None:
    """Brings holes that were left out back into the run. The cleaning and the weather readings are
    asked again, since a hole that stood open may have got wet or dirty."""
    for anchor in act.anchors:
        redo = facts.Redo((*conditions.FRESH, *steps_in(anchor, *CLEANING_STAGES)))
        unknown = facts.Reading(dict.fromkeys(conditions.FRESH))
        act.add(anchor.id, facts.Moved(State.ACTIVE), redo, unknown)


def _colder(act: Act) -> None:
    coldest = act.values["coldest"]
    reading = f"{FIELDS['temperature'].show(coldest)} was read during the cure"
    for anchor in act.anchors:
        product, told = anchor.versions[-1].product, f"{reading}."
        if product and anchor.cure_min and coldest >= product.bands[0].coldest:
            told = f"{reading}, which does not change it."
            if covers(product, coldest):
                cure = times_at(product, anchor.plan.facts, coldest, coldest).cure
                if cure > anchor.cure_min:
                    told = f"{reading}, which lengthens it to {duration(cure)}."
        act.add(anchor.id, facts.Colder(coldest), facts.Remark(told))


def _ran_out(act: Act) -> None:
    anchor = act.anchors[0]
    used = (anchor.plan.counted_ml or 0) * len(act.anchors) % dispenser.usable_ml(anchor)
    cartridge = replace(new_cartridge(anchor, act.values), used_ml=used)
    label, mixer = label_read(anchor, cartridge), confirmed(anchor.plan.instruction("mixer"))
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
