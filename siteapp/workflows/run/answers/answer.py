"""From an answer to the body of its event."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace

from siteapp.model.errors import InputError, StaleAnswerError
from siteapp.model.events.bodies import Answered
from siteapp.model.events.facts import Confirmed, Fact, Fitted, Reading, Redo, Remark
from siteapp.model.fields import read_fields
from siteapp.model.names import either
from siteapp.model.text import read_text
from siteapp.workflows.context import Context
from siteapp.workflows.run.answers import mishaps, usual
from siteapp.workflows.run.answers.act import Act
from siteapp.workflows.run.state import Run
from siteapp.workflows.run.steps.guide import lapsed, next_step
from siteapp.workflows.run.steps.step import ANSWER_FIELDS, Answer

# Among an answer's values: the installer's own words, which go on the record with it.
SAID, _MOST_SAID = "said", 2000
_ACTIONS = usual.ACTIONS | mishaps.ACTIONS


def decide(run: Run, answer: Answer, context: Context) -> Answered:
    step = next_step(run, context.now, context.zone)
    choice = next((choice for choice in step.offered if choice.id == answer.choice), None)
    if answer.token != step.token or choice is None:
        raise StaleAnswerError("The run has moved on, so that tap was not recorded.")
    anchor_ids = choice.anchor_ids if answer.anchor_ids is None else answer.anchor_ids
    if not anchor_ids or not set(anchor_ids) <= set(choice.anchor_ids):
        raise InputError("Choose at least one of the holes that this answer covers.")
    typed = dict(answer.values)
    said = typed.pop(SAID, None)
    values = read_fields(typed, {name: ANSWER_FIELDS[name] for name in choice.asks})
    if missing := [name for name in choice.asks if name not in values]:
        raise InputError(f"{either(missing, 'and')} must be stated.")
    if "product" in values:
        values["product"] = context.as_used(values["product"]).id
    anchors = [anchor for anchor in run.anchors.values() if anchor.id in anchor_ids]
    act = Act(run, step, choice, anchors, choice.values | values, context)
    _bring_up_to_date(act)
    _ACTIONS[choice.id.partition(":")[0]](act)
    _clean_another_way(act)
    if said:
        act.each(Remark(f"The installer said: “{read_text(said, _MOST_SAID)}”."))
    shown = ", ".join(ANSWER_FIELDS[name].show(value) for name, value in values.items())
    if choice is step.entry:
        says = f"{step.title}: {shown}"
    else:
        differs = choice in step.changes and choice not in step.choices
        says = f"{step.title}: {choice.label}{' differs' * differs}"
        says += f" ({shown})" if shown else ""
    named = tuple(dict.fromkeys((*(anchor.id for anchor in anchors), *act.facts)))
    return Answered(
        step.key,
        choice.id,
        tuple(act.new),
        (run.specified["project"], run.specified["mark"]) if act.new else (),
        run.revision(),
        anchors=() if named == run.log.first_anchors else named,
        facts=tuple(_briefly((*act.shared, *_merged(act.facts, named)), run)),
        turn=len(run.turns),
        says=says,
        tap=answer.tap,
    )


def _bring_up_to_date(act: Act) -> None:
    """Records which steps have lapsed, and names a product file where the log lacks the run's."""
    for anchor in act.run.active:
        if keys := lapsed(anchor, act.context.now):
            act.add(anchor.id, Redo(keys))
        if anchor.versions[-1].product is None:
            with suppress(InputError):
                product = act.context.find(anchor.facts["product"])
                act.add(anchor.id, Reading({}, act.context.file_of(product)))


def _clean_another_way(act: Act) -> None:
    """A hollow bit cleans only while it drills. If such a hole has to be cleaned again, the sheet's
    other way of cleaning takes over, where it has one."""
    for anchor in (anchor for anchor in act.run.active if anchor.plan.cleaning == "HDB"):
        own = act.facts.get(anchor.id, ())
        again = {key for fact in own if isinstance(fact, Redo) for key in fact.keys}
        cleaned = any(key.startswith("clean-HDB") for key in again & anchor.done.keys())
        others = [name for name in anchor.plan.cleaning_allowed if name != "HDB"]
        if cleaned and others and "drill" not in again and "cleaning" not in act.values:
            act.add(anchor.id, Reading({"cleaning": others[0]}))


def _briefly(facts: Iterable[Fact], run: Run) -> Iterator[Fact]:
    """The facts, with a step's wording blanked where the run has already stored it. A step that
    comes again and again, such as Inject, so has its wording stored once."""
    stored = dict(run.log.wording)

    def brief(step: Confirmed) -> Confirmed:
        repeated, stored[step.key] = stored.get(step.key) == step.wording, step.wording
        return step.worded(("", "", "", "")) if repeated else step

    for fact in facts:
        if isinstance(fact, Fitted) and fact.step:
            yield replace(fact, step=brief(fact.step))
        else:
            yield brief(fact) if isinstance(fact, Confirmed) else fact


def _merged(facts: dict[str, list[Fact]], named: tuple[str, ...]) -> list[Fact]:
    """The holes' facts as one list, in which holes with the same facts share one copy of them."""
    groups: list[tuple[list[Fact], list[str]]] = []
    for anchor_id, own in facts.items():
        if alike := next((anchor_ids for others, anchor_ids in groups if others == own), None):
            alike.append(anchor_id)
        else:
            groups.append((own, [anchor_id]))
    return [
        fact if len(anchor_ids) == len(named) else replace(fact, anchors=tuple(anchor_ids))
        for own, anchor_ids in groups
        for fact in own
    ]
