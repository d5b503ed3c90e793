"""Finished work that is entered from a paper form. Whatever is wrong with it is still logged."""

from dataclasses import replace
from datetime import datetime, timedelta

from siteapp.model import facts
from siteapp.model.bodies import Answered, Line, RunStarted
from siteapp.model.dates import local, to_utc
from siteapp.model.description import Description
from siteapp.model.errors import InputError
from siteapp.model.facts import Fact, Mishap, State
from siteapp.model.notes import Json
from siteapp.workflows.context import Context
from siteapp.workflows.fields import BUILT, LABEL, MEASURED, described, distances, stated
from siteapp.workflows.fixing import differences
from siteapp.workflows.run import conditions
from siteapp.workflows.run.act import confirmed
from siteapp.workflows.run.hole import Hole
from siteapp.workflows.run.opening import Place, differing, line_for, opened, reading
from siteapp.workflows.run.work import CLEANING
from siteapp.workflows.standing.assessment import AnchorPlan, plan_for
from siteapp.workflows.standing.findings import DESIGN

# What stopped a run for one of these reasons may well have passed by the time of the work.
_PASSING = (*MEASURED, "ice", "cure_unknown", "stopped")


def moment_set(typed: str, context: Context) -> datetime:
    moment = to_utc(typed, context.zone)
    earliest = to_utc(f"{typed}T00:00", context.zone) if len(typed) == 10 else moment
    # A watch may run a little ahead of the device.
    if (earliest - context.now).total_seconds() > 300:
        raise InputError(
            f"set_at: {typed} is in the future. Check it, its time zone, and this device's clock."
        )
    return min(moment, context.now) if len(typed) == 10 else moment


def _line_then(place: Place, set_at: datetime) -> Line | None:
    """The revision that was in force when the work was done, if it asked for something else."""
    if place.fixing is None:
        return None
    earlier = [body.line for event, body in place.fixing.revisions if event.at <= set_at]
    changed = earlier and differences(earlier[-1].specified, place.fixing.specified)
    return earlier[-1] if changed and set(changed) & set(BUILT) else None


def from_paper(form: Description, count: int, context: Context, place: Place) -> RunStarted:
    set_at = moment_set(form.set_at or "", context)
    line = line_for(form, count, context, place)
    then = _line_then(place, set_at)
    drawn = line.specified
    if then:
        drawn = stated(drawn | {name: then.specified.get(name) for name in BUILT})
    readings = differing(form, drawn, context, place)
    values = stated(drawn | readings)
    described(values)
    product = place.files.get(then.file) if then and "product" not in readings else None
    product = product or place.product(values["product"], context)
    plan = plan_for(values, product, context.allowances)
    found = reading(readings, line, product, context)
    found += _finished(form, values, readings, plan, set_at, context)
    if then:
        when = local(set_at, context.zone)
        found.append(facts.Remark(f"What the form leaves out is taken from the line as of {when}."))
    if place.fixing and not place.planned:
        found.append(facts.Trouble(Mishap.NOT_SCHEDULED, source=DESIGN))
    start = opened(line, context, place, *found)
    return replace(start, afterwards=True, says="Entered afterwards, from paper")


def finishing(form: Description, hole: Hole, context: Context, place: Place) -> Answered:
    """For an anchor whose run broke off. What the run recorded stays."""
    assert hole.log
    set_at = moment_set(form.set_at or "", context)
    readings = stated(differing(form, hole.facts, context, place))
    if readings.keys() & set(LABEL):
        readings |= {name: getattr(form, name) for name in LABEL}
    if not hole.injected_at:
        # What was read long before the work says nothing about it.
        stale = set(hole.work.too_old(set_at, hole.log.stale_after)) - {CLEANING}
        readings |= {name: getattr(form, name) for name in stale}
    values = stated(hole.facts | readings)
    product = hole.versions[-1].product if "product" not in readings else None
    product = product or place.product(values["product"], context)
    lasting = tuple(one.seen for one in hole.objections if one.note.code not in _PASSING)
    found: list[Fact] = [facts.Insisted(lasting)] if lasting and hole.work.worked else []
    found += facts.Moved(State.ACTIVE), *reading(readings, hole.work.line, product, context)
    if hole.work.detour == facts.Detour.MEASURE and not readings.keys() & set(distances(values)):
        found.append(facts.Trouble(Mishap.NOT_MEASURED))
    plan = plan_for(values, product, context.allowances)
    own = _finished(form, values, hole.work.readings | readings, plan, set_at, context)
    kept = hole.done.keys() - readings.keys()
    found += (one for one in own if not (isinstance(one, facts.Confirmed) and one.key in kept))
    found.append(facts.Diverted())
    turn, says = len(hole.log.turns), "Finished from paper"
    return Answered("paper", "paper", anchors=(hole.id,), facts=tuple(found), turn=turn, says=says)


def _finished(
    form: Description,
    values: Json,
    read: Json,
    plan: AnchorPlan,
    set_at: datetime,
    context: Context,
) -> list[Fact]:
    fixed = {name: values[name] for name in BUILT if name in values and name not in read}
    assumed = {} if "cleaning" in values else {"cleaning": plan.cleaning}
    found: list[Fact] = [facts.Fixed(fixed, assumed, whole=True), facts.Inserted(set_at)]
    asked = (key for key in conditions.asked_for(plan) if key in values)
    found += (replace(conditions.answered(k, values[k], ", from paper"), done=False) for k in asked)
    if len(form.set_at or "") == 10:
        words = "Only the day of setting was given, so its latest moment was taken."
        found.append(facts.Remark(words))
    # The gap is filled after the cure. Before that, the form can only be repeating the design.
    cured = plan.cure_min and set_at + timedelta(minutes=plan.cure_min) <= context.now
    if form.gap_filled and cured and plan.has_step("gap"):
        found.append(replace(confirmed(plan.instruction("gap"), "from paper", False), told=""))
    return found
