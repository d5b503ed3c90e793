"""What the answers of an ordinary run do."""

from collections.abc import Callable

from siteapp.model.errors import InputError
from siteapp.model.events import stamp
from siteapp.model.fields import FIELDS
from siteapp.model.notes import Citation, Json, Note
from siteapp.model.numbers import duration, figure
from siteapp.model.text import search_key
from siteapp.workflows.hints import overdrawn
from siteapp.workflows.run import conditions, dispensing
from siteapp.workflows.run.act import Act, done
from siteapp.workflows.run.hole import Hole

# Leaving one of these out is shown on the record, but does the bond no harm.
_HARMLESS = ("kit", "marks", "torque")


def condition_line(key: str, value: object, hole: Hole, more: str = "") -> Json:
    detail = "" if value is None else FIELDS[key].show(value) + more
    citation = conditions.citation_of(key, hole)
    return done(key, conditions.TITLES[key], citation, detail, value is not None)


def told_line(hole: Hole, key: str, detail: str = "", ok: bool = True) -> Json:
    told = hole.instruction(key)
    return done(key, told["title"], Citation(told["source"], told["basis"]), detail, ok)


def _state(act: Act) -> None:
    key = act.step.key
    for hole in act.holes:
        line = condition_line(key, act.values[key], hole)
        act.effects.append((hole.id, act.assess(hole, act.values) | {"done": [line]}))


def _done(act: Act) -> None:
    plan, key = act.holes[0].plan, act.step.key
    detail = ""
    if key == "drill":
        detail = f"{plan['drilling']}, bit {plan['bit']:g}, {figure(plan['hole_depth'])} mm deep"
    elif key == "torque":
        detail = f"at most {plan['max_torque']:g} Nm"
    act.each(done=[act.done(detail)], **({"detour": None} if key == "fill" else {}))


def _not_done(act: Act) -> None:
    effect: Json = {"done": [act.done("not done", ok=False)]}
    if act.step.key == "fill":
        effect["detour"] = None
    if act.step.key not in _HARMLESS:
        message = f"Not done: {act.step.title}. Have the supervisor decide what must be redone."
        effect["deviations"] = act.fault("not_done", message)
    act.each(**effect)


def _witnessed(act: Act) -> None:
    name = act.values["witness"]
    if search_key(name) == search_key(act.run.start.who):
        raise InputError("The witness must be someone other than the installer.")
    if act.context.signed_in:
        act.each(done=[act.done(name)])
        return
    message = f"The witness, {name}, was entered on a device without accounts."
    hint = Note("witness", message, str(act.step.citation)).to_json()
    act.each(done=[act.done(f"{name}, as entered on the device")], hints={"witness": hint})


def label_line(hole: Hole, label: Json) -> Json:
    if not label.get("batch"):
        return told_line(hole, "cartridge", "label not read", ok=False)
    return told_line(hole, "cartridge", f"batch {label['batch']}, expiry {label['expiry']}")


def new_cartridge(hole: Hole, values: Json) -> Json:
    label = {name: values.get(name) for name in ("batch", "expiry")}
    state = {"used_ml": 0, "poured_ml": 0, "confirmed": True, "excused": False}
    return {"product": hole.plan["product"], **label, **state}


def _cartridge(act: Act) -> None:
    hole = act.holes[0]
    act.shared["cartridge"] = new_cartridge(hole, act.values)
    act.shared["fitted"] = {"cartridge": label_line(hole, act.values), "mixer": None}


def _same_cartridge(act: Act) -> None:
    cartridge = act.run.cartridge or {}
    # The installer sees the cartridge, and the app only estimates: there is enough for one more.
    room = min(dispensing.usable_ml(hole) - hole.plan["counted_ml"] for hole in act.holes)
    used = max(0, min(cartridge["used_ml"], room))
    act.shared["cartridge"] = cartridge | {"used_ml": used, "confirmed": True}
    act.shared["fitted"] = {"cartridge": label_line(act.holes[0], cartridge)}


def _empty(act: Act) -> None:
    full = max(dispensing.usable_ml(hole) for hole in act.holes)
    act.shared["cartridge"] = (act.run.cartridge or {}) | {"used_ml": full}


def _excuse(act: Act) -> None:
    act.shared["cartridge"] = (act.run.cartridge or {}) | {"excused": True}


def _mixer(act: Act) -> None:
    line = act.done("not done", ok=False) if act.variant else act.done()
    act.shared |= {"fitted": {"mixer": line}, "flowed_at": stamp(act.context.now)}


def _inject(act: Act) -> None:
    cartridge, plan, context = act.run.cartridge or {}, act.holes[0].plan, act.context
    faults = dispensing.label_faults(cartridge, context.now, context.zone)
    if (mixer := act.run.fitted["mixer"]).at is None:
        message = "Injected without a new mixer and the discard. Have the supervisor decide."
        faults.append(Note("mixer", message, str(mixer.citation)))
    # Unlike the estimate of what is left, this is never put right by "same cartridge".
    poured = cartridge["poured_ml"] + len(act.holes) * plan["mortar_ml"]
    for hole in act.holes:
        working = hole.plan["working_min"]
        effect = {
            "injected": {"working_min": working},
            "facts": {name: cartridge[name] for name in ("batch", "expiry")},
            "batches": [cartridge["batch"]] if cartridge["batch"] else [],
            "done": [act.done(f"working time {duration(working)}" if working else "")],
        }
        if hint := overdrawn(poured, plan["cartridge"]):
            effect["hints"] = {"few_cartridges": hint}
        if faults:
            effect["deviations"] = [note.to_json() for note in faults]
        effect |= {name: hole.plan[name] for name in ("cure_min", "initial_cure_min")}
        act.effects.append((hole.id, effect))
    used = cartridge["used_ml"] + len(act.holes) * plan["counted_ml"]
    cartridge = cartridge | {"used_ml": used, "poured_ml": poured}
    act.shared |= {"cartridge": cartridge, "flowed_at": stamp(context.now)}


def set_effect(act: Act, detail: str) -> Json:
    line = told_line(act.holes[0], "set", detail)
    return {"done": [line], "set_at": stamp(act.context.now), "detour": None}


def _set(act: Act) -> None:
    effect = set_effect(act, "mortar seen at the mouth")
    if act.variant == "in_time":
        effect["remarks"] = [
            "Setting was confirmed after the working time. The installer states that it was "
            "done within it. The cure counts from the confirmation."
        ]
    act.each(**effect)


def _torque(act: Act) -> None:
    applied, most = act.values["torque"], act.holes[0].plan["max_torque"]
    effect = {"done": [act.done(f"{applied:g} Nm")]}
    if applied > most:
        message = f"Tightened to {applied:g} Nm, past the {most:g} Nm allowed. Ask the engineer."
        effect["deviations"] = act.fault("torque", message)
    act.each(**effect)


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
