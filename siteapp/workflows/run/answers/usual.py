"""The facts that the answers of an ordinary run state."""

from collections.abc import Callable
from dataclasses import replace

from siteapp.model.errors import InputError
from siteapp.model.events import facts
from siteapp.model.events.event import set_aside
from siteapp.model.events.facts import Cartridge, Confirmed, Fact, Mishap
from siteapp.model.notes import Values
from siteapp.model.numbers import duration, figure
from siteapp.model.text import search_key
from siteapp.workflows.fields import BUILT, DRILLED, IN_HAND, LABEL
from siteapp.workflows.run import dispenser
from siteapp.workflows.run.anchor import Anchor
from siteapp.workflows.run.answers.act import Act, confirmed
from siteapp.workflows.run.steps.conditions import answered
from siteapp.workflows.run.steps.guide import CLEANING_STAGES, steps_in
from siteapp.workflows.run.work import RunLog

# Leaving one of these out is shown on the record, but does the bond no harm.
_HARMLESS = ("kit", "marks", "torque")
# What a plan assumes where nothing is stated, and the installer is then shown.
_SHOWN_AT_DRILLING, _SHOWN_BY_INJECTION = ("drilling", "bit", "hole_depth"), ("cleaning",)


def _state(act: Act) -> None:
    key = act.step.key
    act.each(facts.Reading(act.values), answered(key, act.values[key]))
    for anchor in act.anchors if key == "hole" else ():
        # When the question comes again, water may have got into a hole that was clean.
        wetter = (anchor.facts.get("hole"), act.values[key]) == ("dry", "wet")
        cleaned = tuple(one for one in steps_in(anchor, *CLEANING_STAGES) if one in anchor.done)
        if cleaned and (wetter or act.values[key] == "flooded"):
            act.add(anchor.id, facts.Redo(cleaned))


def _fixed(anchor: Anchor, whole: bool) -> facts.Fixed:
    """The fact that fixes the values which the step showed, apart from those that earlier steps or
    readings already hold. With `whole` it is for injection, and otherwise for drilling."""
    work, names = anchor.work, BUILT if whole else DRILLED
    free = (name for name in names if name not in work.fixed and name not in work.readings)
    shown = _SHOWN_BY_INJECTION if whole else _SHOWN_AT_DRILLING
    assumed = {name: getattr(anchor.plan, name) for name in shown if name not in anchor.facts}
    return facts.Fixed({n: anchor.facts[n] for n in free if n in anchor.facts}, assumed, whole)


def _after_the_step(act: Act) -> None:
    """What follows whether the step was done or left out."""
    if act.step.key == "drill":
        for anchor in act.anchors:
            act.add(anchor.id, _fixed(anchor, whole=False))
    elif act.step.key == "marks" and act.run.revision(IN_HAND):
        for anchor in act.anchors:
            act.add(anchor.id, facts.Marked({name: anchor.facts.get(name) for name in IN_HAND}))
    elif act.step.key == "fill":
        act.each(facts.Diverted())


def _done(act: Act) -> None:
    plan, key = act.anchors[0].plan, act.step.key
    detail = ""
    if key == "drill":
        bit = f"{plan.bit:g}" if plan.bit else "as on the pack"
        detail = f"{plan.drilling}, bit {bit}, {figure(plan.hole_depth or 0)} mm deep"
    elif key == "torque" and plan.max_torque:
        detail = f"at most {plan.max_torque:g} Nm"
    act.each(act.confirmed(detail))
    _after_the_step(act)


def _not_done(act: Act) -> None:
    act.each(act.confirmed("not done", done=False))
    if act.step.key == "gap":
        # The check as built then says whether the plate does without it.
        act.each(facts.Reading({"gap_filled": False}))
    elif act.step.key not in _HARMLESS:
        act.each(act.trouble(Mishap.NOT_DONE, act.step.title))
    _after_the_step(act)


def _witnessed(act: Act) -> None:
    name, signed_in = act.values["witness"], act.context.signed_in
    if search_key(name) == search_key(act.run.start.who):
        raise InputError("The witness must be someone other than the installer.")
    detail = name if signed_in else f"{name}, as entered on the device"
    act.each(act.confirmed(detail), facts.Witnessed(name, signed_in))


def label_read(anchor: Anchor, cartridge: Cartridge) -> Confirmed:
    told = anchor.plan.instruction("cartridge")
    if not cartridge.batch:
        return confirmed(told, "label not read", done=False)
    return confirmed(told, f"batch {cartridge.batch}, expiry {cartridge.expiry}")


def new_cartridge(anchor: Anchor, values: Values) -> Cartridge:
    return Cartridge(anchor.plan.product, values.get("batch"), values.get("expiry"))


def _in_use(act: Act) -> Cartridge:
    return act.run.log.cartridge or Cartridge(act.anchors[0].plan.product)


def _cartridge(act: Act) -> None:
    cartridge = new_cartridge(act.anchors[0], act.values)
    label = facts.Fitted("cartridge", label_read(act.anchors[0], cartridge))
    act.shared += facts.Loaded(cartridge), label, facts.Fitted("mixer")
    act.each(*unaccounted_for(act.run.log))


def _same_cartridge(act: Act) -> None:
    cartridge = _in_use(act)
    # The installer sees the cartridge, and the app only estimates: there is enough for one more.
    room = min(
        dispenser.usable_ml(anchor) - (anchor.plan.counted_ml or 0) for anchor in act.anchors
    )
    cartridge = replace(cartridge, used_ml=max(0, min(cartridge.used_ml, room)), confirmed=True)
    label = facts.Fitted("cartridge", label_read(act.anchors[0], cartridge))
    act.shared += facts.Loaded(cartridge), label


def _empty(act: Act) -> None:
    full = max(dispenser.usable_ml(anchor) for anchor in act.anchors)
    act.shared.append(facts.Loaded(replace(_in_use(act), used_ml=full)))


def _excuse(act: Act) -> None:
    act.shared.append(facts.Loaded(replace(_in_use(act), excused=True)))


def _mixer(act: Act) -> None:
    step = act.confirmed("not done", done=False) if act.variant else act.confirmed()
    act.shared += facts.Fitted("mixer", step), facts.Flowed()


def _inject(act: Act) -> None:
    cartridge, plan, count = _in_use(act), act.anchors[0].plan, len(act.anchors)
    used = round(cartridge.used_ml + count * (plan.counted_ml or 0), 6)
    poured = round(cartridge.poured_ml + count * (plan.mortar_ml or 0), 6)
    act.shared += facts.Loaded(replace(cartridge, used_ml=used, poured_ml=poured)), facts.Flowed()
    label = facts.Reading({name: getattr(cartridge, name) for name in LABEL})
    for anchor in act.anchors:
        working = anchor.plan.working_min
        step = act.confirmed(f"working time {duration(working)}" if working else "")
        act.add(anchor.id, label, _fixed(anchor, whole=True), facts.Injected(working, poured), step)
    act.each(*without_a_mixer(act.run.log))


def without_a_mixer(log: RunLog) -> list[Fact]:
    if (mixer := log.fitted.get("mixer")) is None or mixer.step.done:
        return []
    return [facts.Trouble(Mishap.NO_NEW_MIXER, source=f"{mixer.step.source} ({mixer.step.basis})")]


def unaccounted_for(log: RunLog) -> list[Fact]:
    """A Trouble if a bad cartridge was said to be used already, but no hole is recorded as filled
    from it. Otherwise an empty list."""
    aside = set_aside(log.turns)
    choices = (getattr(e.body, "choice", "") for e in reversed(log.turns) if e.id not in aside)
    last = next((one for one in choices if one.startswith(("excuse", "inject"))), None)
    if last != "excuse" or not (log.cartridge and log.cartridge.excused):
        return []
    return [facts.Trouble(Mishap.BAD_CARTRIDGE, log.cartridge.batch or "not known")]


def inserted(act: Act, detail: str) -> list[Fact]:
    step = confirmed(act.anchors[0].plan.instruction("set"), detail)
    return [step, facts.Inserted(), *[facts.Diverted()] * any(a.work.detour for a in act.anchors)]


def _set(act: Act) -> None:
    act.each(*inserted(act, "mortar seen at the mouth"))
    if act.variant == "in_time":
        words = (
            "Setting was confirmed after the working time. The installer states that it was "
            "done within it. The cure counts from the confirmation."
        )
        act.each(facts.Remark(words))


def _torque(act: Act) -> None:
    applied = act.values["torque"]
    act.each(act.confirmed(f"{applied:g} Nm"), facts.Torqued(applied))


ACTIONS: dict[str, Callable[[Act], None]] = {
    "state": _state,
    "done": _done,
    "not_done": _not_done,
    "witnessed": _witnessed,
    "cartridge": _cartridge,
    "same_cartridge": _same_cartridge,
    "empty": _empty,
    "excuse": _excuse,
    "mixer": _mixer,
    "inject": _inject,
    "set": _set,
    "torque": _torque,
}
