"""Finished work that is entered from a paper form. Whatever is wrong with it is still logged."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import UTC, datetime, timedelta

from siteapp.model.dates import earliest_moment, to_utc
from siteapp.model.description import Description
from siteapp.model.errors import InputError
from siteapp.model.events import facts
from siteapp.model.events.bodies import Answered, Line, RunStarted
from siteapp.model.events.facts import Fact, Mishap, State
from siteapp.model.names import either
from siteapp.model.notes import Values
from siteapp.workflows.context import Context
from siteapp.workflows.fields import BUILT, IN_HAND, LABEL, WEATHER, described, distances, stated
from siteapp.workflows.plan.result import Plan
from siteapp.workflows.run.anchor import Anchor
from siteapp.workflows.run.answers.act import confirmed
from siteapp.workflows.run.answers.usual import unaccounted_for, without_a_mixer
from siteapp.workflows.run.opening import Place, differing, line_for, opened, reading
from siteapp.workflows.run.steps import conditions
from siteapp.workflows.run.steps.pages import MENDS
from siteapp.workflows.run.work import BEFORE_THE_LAST_STEP, CLEANING
from siteapp.workflows.schedule.fixing import differences
from siteapp.workflows.standing.assessment import plan_for
from siteapp.workflows.standing.findings import DESIGN

# A revision that was replaced sooner than this was a slip, and is not taken to have been built to.
_BRIEFLY = timedelta(hours=1)


def moment_set(typed: str, context: Context) -> datetime:
    moment = to_utc(typed, context.zone)
    # A watch may run a little ahead of the device.
    if (earliest_moment(typed, context.zone) - context.now).total_seconds() > 300:
        raise InputError(
            f"set_at: {typed} is in the future. Check it, its time zone, and this device's clock."
        )
    return min(moment, context.now) if len(typed) == 10 else moment


def _line_then(
    form: Description,
    free: Iterable[str],
    context: Context,
    place: Place,
) -> Line | None:
    """The revision that the work was done to, if it differs from the present one in the `free`
    fields, which no step has fixed. Raises InputError if the form does not tell."""
    if place.fixing is None or len(revisions := place.fixing.revisions) == 1:
        return None
    start, end = (
        earliest_moment(form.set_at or "", context.zone),
        moment_set(form.set_at or "", context),
    )
    ends = [*(event.at for event, _ in revisions[1:]), datetime.max.replace(tzinfo=UTC)]
    spans = [
        (event.at, until, body.line) for (event, body), until in zip(revisions, ends, strict=True)
    ]
    lasting = [span for span in spans if span[1] - span[0] > _BRIEFLY]
    found = [
        line
        for since, until, line in (spans if start == end else lasting)
        if since <= end and start < until
    ]
    found = found or [next(line for _, until, line in lasting if start < until)]
    unstated = [name for name in free if getattr(form, name) is None]

    def differing_from(line: Line) -> list[str]:
        return [
            name for name in differences(found[0].specified, line.specified) if name in unstated
        ]

    if unclear := dict.fromkeys(name for line in found[1:] for name in differing_from(line)):
        names = either(unclear, "and")
        if start == end:
            raise InputError(f"The line was revised during the work. State {names} as built.")
        raise InputError(
            f"The line was revised on {form.set_at}. State {names} as built, or give set_at its "
            "time of day."
        )
    return found[0] if differing_from(place.fixing.line) else None


def _taken_from(then: Line | None, form: Description) -> list[Fact]:
    words = (
        f"What the form leaves out is taken from the line as it was on {(form.set_at or '')[:10]}."
    )
    return [facts.Remark(words)] if then else []


def _insisted_on(form: Description, context: Context, place: Place) -> Values:
    """The product, size, steel and cleaning that the form states. They are kept even where they
    repeat the line, since a run's steps may say otherwise."""
    said = stated({name: getattr(form, name) for name in (*IN_HAND, "cleaning")})
    return said | ({"product": place.product(form.product, context).id} if form.product else {})


def from_paper(form: Description, count: int, context: Context, place: Place) -> RunStarted:
    set_at = moment_set(form.set_at or "", context)
    line, then = line_for(form, count, context, place), _line_then(form, BUILT, context, place)
    drawn = line.specified
    if then:
        drawn = stated(drawn | {name: then.specified.get(name) for name in BUILT})
    readings = differing(form, drawn, context, place)
    readings |= _insisted_on(form, context, place) if place.fixing else {}
    values = stated(drawn | readings)
    described(values)
    product = place.files.get(then.file) if then and "product" not in readings else None
    product = product or place.product(values["product"], context)
    plan = plan_for(values, product, context.allowances)
    found = reading(readings, line, product, context)
    found += _finished(form, values, readings, plan, set_at, context)
    found += _taken_from(then, form)
    if place.fixing and not place.planned:
        found.append(facts.Trouble(Mishap.NOT_SCHEDULED, source=DESIGN))
    start = opened(line, context, place, *found)
    return replace(start, afterwards=True, says="Entered afterwards, from paper")


def finishing(form: Description, anchor: Anchor, context: Context, place: Place) -> Answered:
    """The event that finishes, from a paper form, an anchor whose run broke off. The form fills in
    what the run does not know. Where the two differ, both values are kept, and both are judged."""
    work, log = anchor.work, anchor.log
    assert log
    set_at = moment_set(form.set_at or "", context)
    held = log.in_hand(work)
    free = [name for name in BUILT if name not in work.fixed | work.readings | held]
    then, drawn = _line_then(form, free, context, place), anchor.facts | held
    if then:
        drawn = stated(drawn | {name: then.specified.get(name) for name in free})
    typed = stated(differing(form, drawn, context, place))
    typed |= {"cleaning": form.cleaning} if form.cleaning else {}
    if typed.keys() & set(LABEL):
        typed |= {name: getattr(form, name) for name in LABEL}
    outdated = _outdated(anchor, form, context)
    known = {name for name in (*work.fixed, *stated(work.readings)) if name not in outdated}
    if any(key.startswith("clean-") for key in work.done):
        known.add("cleaning")
    first = {name: getattr(form, name) for name in outdated}
    first |= {name: value for name, value in typed.items() if name not in known}
    second = {name: value for name, value in typed.items() if name in known}
    if expiry := _expiry_read_in_the_run(anchor, form):
        first, second = first | {"expiry": expiry}, second | {"expiry": form.expiry}
    values = stated(drawn | first)
    product = place.files.get(then.file) if then else anchor.versions[-1].product
    if not product or "product" in typed or product.id != drawn["product"]:
        product = place.product((drawn | typed)["product"], context)
    found = [facts.Moved(State.ACTIVE), *reading(first, work.line, product, context)]
    found += _left_open(anchor, form)
    if not anchor.injected_at and CLEANING in work.too_old_for_paper(set_at, log.stale_after):
        found.append(facts.Redo(("witness",)))  # The witness saw a hole that has waited since.
    plan = plan_for(values, product, context.allowances)
    plan = replace(plan, cleaning=anchor.plan.cleaning) if anchor.injected_at else plan
    if (last_step := work.last_step_at()) and last_step > set_at:
        set_at = last_step
        found.append(facts.Remark(BEFORE_THE_LAST_STEP))
    own = _finished(form, values, work.readings | first, plan, set_at, context)
    kept = anchor.done.keys() - first.keys()
    found += (one for one in own if not (isinstance(one, facts.Confirmed) and one.key in kept))
    found += (*[facts.Reading(second)] * bool(second), *_taken_from(then, form), facts.Diverted())
    turn, says = len(log.turns), "Finished from paper"
    return Answered(
        "paper", "paper", anchors=(anchor.id,), facts=tuple(found), turn=turn, says=says
    )


def _outdated(anchor: Anchor, form: Description, context: Context) -> list[str]:
    """The names of the run's readings that say nothing about the work: those that were too old even
    at the earliest time that the form can mean, and those that stopped the run, if the form gives a
    later one."""
    if anchor.injected_at or anchor.log is None:
        return []
    earliest = earliest_moment(form.set_at or "", context.zone)
    stale = anchor.work.too_old_for_paper(earliest, anchor.log.stale_after)
    stopped_by = {MENDS.get(one.note.code, one.note.code) for one in anchor.objections}
    return [
        name
        for name in WEATHER
        if name in stale or (name in stopped_by and getattr(form, name) is not None)
    ]


def _expiry_read_in_the_run(anchor: Anchor, form: Description) -> str | None:
    """The expiry that the run read for the form's batch, if it differs from the form's."""
    read = anchor.log.expiry_read(form.batch) if anchor.log and not anchor.injected_at else None
    return read if read != form.expiry else None


def _left_open(anchor: Anchor, form: Description) -> list[Fact]:
    """What the run knew to be wrong, and would have recorded at a later step."""
    found: list[Fact] = []
    measured = any(getattr(form, name) is not None for name in distances(anchor.facts))
    if anchor.work.detour == facts.Detour.MEASURE and not measured:
        found.append(facts.Trouble(Mishap.NOT_MEASURED))
    if anchor.work.detour == facts.Detour.REFILL:
        found.append(facts.Trouble(Mishap.NOT_FULL))
    if anchor.log and not anchor.injected_at:
        found += (*without_a_mixer(anchor.log), *unaccounted_for(anchor.log))
    return found


def _finished(
    form: Description,
    values: Values,
    read: Values,
    plan: Plan,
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
