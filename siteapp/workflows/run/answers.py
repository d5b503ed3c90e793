"""From an answer to the payload of its event."""

from siteapp.model.errors import InputError, StaleAnswerError
from siteapp.model.events import canonical
from siteapp.model.fields import read_fields
from siteapp.model.names import either
from siteapp.model.notes import Json
from siteapp.workflows.run import mishaps, usual
from siteapp.workflows.run.act import Act
from siteapp.workflows.run.assess import Context
from siteapp.workflows.run.guide import next_step
from siteapp.workflows.run.state import Run
from siteapp.workflows.run.step import ANSWER_FIELDS, Answer

_ACTIONS = usual.ACTIONS | mishaps.ACTIONS


def decide(run: Run, answer: Answer, context: Context) -> Json:
    step = next_step(run, context.now, context.zone)
    choice = next((choice for choice in step.offered if choice.id == answer.choice), None)
    if answer.token != step.token or choice is None:
        raise StaleAnswerError("The run has moved on, so that tap was not recorded.")
    anchors = choice.anchors if answer.anchors is None else answer.anchors
    if not anchors or not set(anchors) <= set(choice.anchors):
        raise InputError("Choose at least one of the holes that this answer covers.")
    values = read_fields(answer.values, {name: ANSWER_FIELDS[name] for name in choice.asks})
    if missing := [name for name in choice.asks if name not in values]:
        raise InputError(f"{either(missing, 'and')} must be stated.")
    if "product" in values:
        values["product"] = context.find(values["product"]).id
    holes = [hole for hole in run.holes.values() if hole.id in anchors]
    act = Act(run, step, choice, holes, choice.values | values, context)
    _ACTIONS[choice.id.partition(":")[0]](act)
    shown = ", ".join(ANSWER_FIELDS[name].show(value) for name, value in values.items())
    if choice is step.entry:
        says = f"{step.title}: {shown}"
    else:
        label = (
            f"{choice.label} differs"
            if choice in step.changes and choice not in step.choices
            else choice.label
        )
        says = f"{step.title}: {label}" + (f" ({shown})" if shown else "")
    effects = merged(act.effects)
    touched = [hole.id for hole in holes] + [a for effect in effects for a in effect["anchors"]]
    return {
        "step": step.key,
        "choice": choice.id,
        "values": act.values,
        "says": says,
        "anchors": list(dict.fromkeys(touched)),
        "effects": effects,
        **act.shared,
    }


def merged(effects: list[tuple[str, Json]]) -> list[Json]:
    """One entry for all the holes that an effect has in common."""
    alike: dict[str, Json] = {}
    for anchor, effect in effects:
        alike.setdefault(canonical(effect), effect | {"anchors": []})["anchors"].append(anchor)
    return list(alike.values())
