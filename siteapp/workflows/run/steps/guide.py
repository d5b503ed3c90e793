"""Which step comes next: a pure function of the run's standing and the time."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import asdict, replace
from datetime import datetime, timedelta

from siteapp.catalog.product import Product
from siteapp.model.errors import InputError
from siteapp.model.events.facts import Detour, State
from siteapp.model.notes import PRACTICE, Note
from siteapp.workflows.fields import BUILT, MEASURED, described
from siteapp.workflows.plan.instructions import Instruction
from siteapp.workflows.plan.plan import make_plan
from siteapp.workflows.run import dispenser
from siteapp.workflows.run.anchor import Anchor
from siteapp.workflows.run.answers.undo import undoable
from siteapp.workflows.run.state import Run
from siteapp.workflows.run.steps import conditions, pages
from siteapp.workflows.run.steps.problems import changes_for, problems_for
from siteapp.workflows.run.steps.step import Step
from siteapp.workflows.run.work import CLEANING
from siteapp.workflows.standing.findings import notes_of
from siteapp.workflows.standing.rules import held_by, label_faults

# All holes go through one stage before any starts on the next.
_STAGES = (
    *conditions.TITLES, "kit", "before-drill", "drill", "water", "clean", "before-cartridge",
    "witness", "cartridge", "marks", "before-mixer", "mixer", "inject",
)  # fmt: skip
CLEANING_STAGES = ("water", "clean", "before-cartridge")
_RIPE = ("cured", "accepted")


def next_step(run: Run, now: datetime, zone: str) -> Step:
    urgent = _urgent(run, now)
    preparing = None if urgent else _preparing(run, now, zone)
    step = urgent or preparing or _finishing(run, now, zone)
    last, token = undoable(run, now), f"{len(run.turns)}:{step.key}"
    # A tap confirms what the screen showed, so it must not be taken for a revised line.
    if preparing and (revision := run.revision(BUILT)):
        token += f":{revision}"
    return replace(
        step,
        problems=problems_for(run, step),
        changes=changes_for(run),
        undo=last.says if last else None,
        token=token,
    )


def with_advice(step: Step, products: Iterable[Product]) -> Step:
    """The step with its refusals naming the products on this device that would do, if it is a STOP.
    That advice depends on the device, so it is no part of a finding."""
    advice: dict[Note, Note] = {}
    for anchor in step.anchors if step.key == "objection" else ():
        if (product := anchor.versions[-1].product) and anchor.plan.refusals:
            with suppress(InputError):
                plan = make_plan(described(anchor.facts), product, anchor.plan.allowances, products)
                advice |= zip(anchor.plan.refusals, plan.case.refusals, strict=False)
    return replace(step, notes=tuple(advice.get(note, note) for note in step.notes))


def due(anchor: Anchor) -> str | None:
    """What the installer still has to do here: "work" now, or "torque" after the cure."""
    active = anchor.state == State.ACTIVE
    if anchor.work.detour == Detour.FILL or (
        active and (not anchor.set_at or _needs_wedge(anchor))
    ):
        return "work"
    if active and not (anchor.open or anchor.review.rejected) and _after_the_cure(anchor):
        return "torque"
    return None


def _needs_wedge(anchor: Anchor) -> bool:
    """Whether the element still has to be wedged. It is too late for that where the direction
    became known only from a paper form or a correction."""
    work = anchor.work
    if "wedge" in work.done or work.from_paper or not anchor.plan.has_step("wedge"):
        return False
    return not any(one.saw is not None and "direction" in one.values for one in work.changes)


def _after_the_cure(anchor: Anchor) -> Instruction | None:
    if "torque" not in anchor.done and anchor.plan.has_step("torque"):
        return anchor.plan.instruction("torque")
    return anchor.plan.instruction("gap") if anchor.gap_open else None


def steps_in(anchor: Anchor, *stages: str) -> tuple[str, ...]:
    """The keys of the anchor's steps in those stages. The "water" stage brings "witness" with it,
    since what a witness saw no longer holds once the hole has to be cleaned again."""
    keys = [told.key for told in anchor.plan.steps if told.stage in stages]
    if "clean" in stages:
        keys += (key for key in anchor.done if key.startswith("clean-") and key not in keys)
    return (*keys, *["witness"] * ("water" in stages))


def lapsed(anchor: Anchor, now: datetime) -> tuple[str, ...]:
    """The steps of an empty hole that were done, but have to be done again before it is injected:
    because they are too old or the plate has been found colder, or because they now ask for other
    passes or another rod."""
    if anchor.injected_at or not anchor.log or not anchor.done:
        return ()
    keys = anchor.work.too_old(now, anchor.log.stale_after)
    keys += ("temperature",) * _colder_since(anchor, now)
    changed = {told.stage for told in anchor.plan.steps if _was_other(anchor, told)}
    if CLEANING in keys or "clean" in changed:
        keys += steps_in(anchor, *CLEANING_STAGES)
    keys += ("marks",) * ("marks" in changed)
    return tuple(key for key in keys if key in anchor.done)


def _colder_since(anchor: Anchor, now: datetime) -> bool:
    """Whether colder concrete was read on the plate since this hole's own reading. A reading that
    another device's clock dates after `now` is ignored, as a new one would not come after it."""
    own = anchor.done.get("temperature")
    return bool(own and any(own.since <= event.at < now for _, event in anchor.colder))


def _was_other(anchor: Anchor, told: Instruction) -> bool:
    """Whether the step was confirmed in other words. Format 0001 kept only the title."""
    step = anchor.done[told.key].step if told.key in anchor.done else None
    return step is not None and (step.title, step.told or told.text) != (told.title, told.text)


def _lapses_at(run: Run, anchors: tuple[Anchor, ...]) -> datetime | None:
    """When the mixer will have gelled, or a reading have gone stale."""
    read = (h.done[key].since for h in anchors for key in (*MEASURED, "hole") if key in h.done)
    ends = [moment + run.log.stale_after for moment in read]
    spent_at = dispenser.mixer_spent_at(run, anchors[0])
    return min([*ends, *[spent_at] * bool(spent_at)], default=None)  # type: ignore[type-var]


def _urgent(run: Run, now: datetime) -> Step | None:
    """The step that cannot wait, if any: setting elements in gelling mortar, then wedging them."""
    wet = [anchor for anchor in run.active if anchor.injected_at and not anchor.set_at]
    if anchors := [anchor for anchor in wet if not anchor.work.detour] or wet:
        return pages.setting(tuple(anchors), now)
    anchors = [anchor for anchor in run.active if anchor.set_at and _needs_wedge(anchor)]
    return (
        pages.instruction(anchors[0].plan.instruction("wedge"), tuple(anchors)) if anchors else None
    )


def _preparing(run: Run, now: datetime, zone: str) -> Step | None:
    empty = [anchor for anchor in run.active if not anchor.injected_at]
    if objected := tuple(anchor for anchor in empty if anchor.objections):
        return pages.objection(objected, revised=bool(run.revision()))
    if not empty:
        return None
    if moved := [anchor for anchor in empty if anchor.work.detour == Detour.MEASURE]:
        return pages.measuring(moved[0])
    wanted = [(_wanted(run, anchor, now), anchor) for anchor in empty]
    if all(_STAGES.index(told.stage) >= _STAGES.index("cartridge") for told, _ in wanted):
        # With two products in a run, the one in the dispenser is finished first.
        wanted = [pair for pair in wanted if dispenser.in_dispenser(run, pair[1])] or wanted
    first = min((told for told, _ in wanted), key=lambda t: (_STAGES.index(t.stage), t.key))
    anchors = tuple(anchor for told, anchor in wanted if told == first)
    # The cartridge and the mixer serve every hole still to be filled, whatever its own step.
    alike = tuple(anchor for anchor in empty if anchor.plan.product == anchors[0].plan.product)
    return _page(run, first, anchors, alike, now, zone)


def _page(
    run: Run,
    told: Instruction,
    anchors: pages.Anchors,
    alike: pages.Anchors,
    now: datetime,
    zone: str,
) -> Step:
    stage = told.stage
    if stage in conditions.TITLES:
        return _again(conditions.condition_step(stage, anchors), run, now)
    if stage == "witness":
        return pages.witnessing(anchors)
    if stage == "kit":
        return pages.kit(anchors)
    if stage == "cartridge":
        return pages.cartridge(told, alike, dispenser.in_dispenser(run, anchors[0]), anchors[0])
    loaded = _STAGES.index(stage) > _STAGES.index("cartridge")
    if loaded and (faults := _cartridge_faults(run, now, zone)):
        return pages.bad_label(alike, faults)
    if stage == "inject":
        step = pages.injecting(told, anchors, dispenser.at_a_time(run, anchors[0]))
        return replace(step, lapses_at=_lapses_at(run, step.anchors))
    if stage == "mixer":
        return pages.mixer(told, alike, paused="mixer" in run.log.fitted)
    step = _again(pages.instruction(told, anchors), run, now)
    step = pages.briefed(step) if stage == "drill" else step
    # Warnings come with the kit list, which "same again" skips and a flood comes after.
    repeated = run.log.opened.follows is not None
    return pages.warned(step) if stage == "water" or (stage == "drill" and repeated) else step


def _again(step: Step, run: Run, now: datetime) -> Step:
    """The step with a note that says why it is asked once more, if it was done before."""
    if not any(step.key in lapsed(anchor, now) for anchor in step.anchors):
        return step
    limit = run.log.stale_after
    if any(anchor.work.too_old(now, limit) for anchor in step.anchors):
        why = f"More than {limit / timedelta(hours=1):g} h have passed, so this is asked again."
    elif step.key == "temperature":
        why = "Colder concrete was read on this plate since, so this is asked again."
    else:
        why = "This step has changed since it was done, so it is asked again."
    return replace(step, notes=(Note("stale", why, str(PRACTICE)),))


def _cartridge_faults(run: Run, now: datetime, zone: str) -> tuple[Note, ...]:
    """What the judge would find if the cartridge in the dispenser were used now."""
    cartridge = run.log.cartridge
    if cartridge is None or cartridge.excused:
        return ()
    batches = [cartridge.batch] if cartridge.batch else []
    recalls = run.recalls.in_force(batches, run.specified["project"])
    faults = label_faults(asdict(cartridge), now, zone)
    return notes_of((*faults, *(finding for recall in recalls for finding in held_by(recall))))


def _wanted(run: Run, anchor: Anchor, now: datetime) -> Instruction:
    """The first thing that an empty hole still needs."""
    done = anchor.done.keys() - set(lapsed(anchor, now))
    for key in (*conditions.asked_of(anchor), "kit"):
        if key not in done:
            return Instruction(key, key, "", "", PRACTICE)
    for told in anchor.plan.steps:
        if told.key == "cartridge" and "witness" not in done and anchor.needs_witness:
            return Instruction("witness", "witness", "", "", PRACTICE)
        if told.key == "cartridge":
            wanted = dispenser.needs_cartridge(run, anchor)
        elif told.key == "mixer":
            wanted = dispenser.needs_mixer(run, anchor, now)
        else:
            wanted = told.key not in done
        if wanted and told.stage in _STAGES:
            return told
    return anchor.plan.instruction("inject")


def _finishing(run: Run, now: datetime, zone: str) -> Step:
    if anchors := [anchor for anchor in run.anchors.values() if anchor.work.detour == Detour.FILL]:
        return pages.filling(tuple(anchors))
    ripe = [
        anchor for anchor in run.active if due(anchor) == "torque" and anchor.status(now) in _RIPE
    ]
    # Every nut is tightened before any gap is filled.
    steps = [(told, anchor) for anchor in ripe if (told := _after_the_cure(anchor))]
    if not steps:
        return pages.waiting(tuple(run.anchors.values()), now, zone)
    first = min((told for told, _ in steps), key=lambda told: told.key == "gap")
    alike = tuple(anchor for told, anchor in steps if told == first)
    return pages.torque(first, alike) if first.key == "torque" else pages.instruction(first, alike)
