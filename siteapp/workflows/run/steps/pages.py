"""Each kind of step, with its words and its answers."""

from dataclasses import replace
from datetime import datetime, timedelta

from siteapp.design.cleaning import CLEANING_NAMES
from siteapp.model.dates import local
from siteapp.model.description import TEXTS
from siteapp.model.events.facts import Cartridge, State
from siteapp.model.fields import FIELDS
from siteapp.model.notes import PRACTICE, Citation, Note
from siteapp.workflows.fields import BUILT, LABEL, distances
from siteapp.workflows.plan.instructions import Instruction
from siteapp.workflows.records.record import STATUSES
from siteapp.workflows.run import dispenser
from siteapp.workflows.run.anchor import Anchor
from siteapp.workflows.run.steps.step import Choice, Step, ids, numbers
from siteapp.workflows.run.work import CONDITIONS
from siteapp.workflows.schedule.fixing import differences
from siteapp.workflows.standing.findings import notes_of

Anchors = tuple[Anchor, ...]
# The field whose change lifts a finding, where the finding's code is not its name.
MENDS = {
    "embedment_min": "embedment",
    "embedment_max": "embedment",
    "reach": "dispenser",
    "cure_unknown": "temperature",
    "ice": "temperature",
}
_RING_WITHIN = timedelta(minutes=5)


def _told(told: Instruction, anchors: Anchors, *choices: Choice) -> Step:
    return Step(told.key, told.title, told.text, anchors, told.citation, choices=choices)


def _led_by(words: str, told: Instruction) -> Instruction:
    return replace(told, text=f"{words} {told.text}")


def instruction(told: Instruction, anchors: Anchors) -> Step:
    anchor_ids, plan = ids(anchors), anchors[0].plan
    choices = [Choice("done", "Done", anchor_ids)]
    problems = [Choice("not_done", "This was not done", anchor_ids, pick=True)]
    if len(anchors) > 1:
        problems.insert(0, Choice("done:some", "Done for only some holes", anchor_ids, pick=True))
    if told.key == f"clean-{plan.cleaning}-1":
        choices += [
            Choice(
                f"change:{way}", f"Use {CLEANING_NAMES[way]}", anchor_ids, values={"cleaning": way}
            )
            for way in plan.cleaning_allowed
            if way != plan.cleaning and way != "HDB"
        ]
    return replace(_told(told, anchors, *choices), problems=tuple(problems))


def kit(anchors: Anchors) -> Step:
    plan = anchors[0].plan
    text = "\n".join(f"• {tool.text} ({tool.citation.basis})" for tool in plan.kit)
    told = Instruction("kit", "kit", "Kit", text, Citation(plan.document, "sheet"))
    return warned(instruction(told, anchors))


def warned(step: Step) -> Step:
    notes = (note for anchor in step.anchors for note in anchor.plan.warnings)
    return replace(step, notes=tuple(dict.fromkeys((*step.notes, *notes))))


def briefed(step: Step) -> Step:
    """The step with the schedule's remarks, drawing and revision for its holes."""
    notes = (
        Note(name, f"{FIELDS[name].label}: {anchor.specified[name]}", "The schedule")
        for anchor in step.anchors
        for name in TEXTS
        if name in anchor.specified
    )
    return replace(step, notes=tuple(dict.fromkeys((*step.notes, *notes))))


def _mendable(anchor: Anchor, revised: bool) -> list[str]:
    """The fields whose change may lift a hole's objections, the likeliest first."""
    codes = [one.note.code for one in anchor.objections if one.note.code != "stopped"]
    named = [MENDS.get(code, code) for code in codes]
    named += ["steel"] * ("incomplete" in codes and "steel" not in anchor.facts)
    read = [name for name in anchor.work.last_read if name not in CONDITIONS or name in named]
    weather = [name for name in anchor.work.last_read if name in CONDITIONS and not revised]
    changed = [name for name in differences(anchor.specified, anchor.facts) if name in BUILT]
    # The installer can mend what is built, but not the engineer's loads.
    changed = [name for name in changed if name in anchor.specified] + ["embedment"] * revised
    found = [*read, *named, *(name for name in weather if name != "young_concrete"), *changed]
    return [name for name in found if name in FIELDS] if codes else []


def objection(anchors: Anchors, revised: bool) -> Step:
    anchor_ids = ids(anchors)
    fields = dict.fromkeys(name for anchor in anchors for name in _mendable(anchor, revised))
    choices = (
        *(
            Choice(
                f"mend:{name}", f"Change: {FIELDS[name].label.lower()}", anchor_ids, asks=(name,)
            )
            for name in list(fields)[:2]
        ),
        Choice("leave", "Stop: leave out", anchor_ids, pick=True),
        Choice("record", "Already done: put on hold", anchor_ids, pick=True),
    )
    notes = notes_of(finding for anchor in anchors for finding in anchor.objections)
    return Step("objection", "STOP", "", anchors, choices=choices, notes=notes)


def measuring(anchor: Anchor) -> Step:
    """The step that has a replacement hole measured, since it is not where the design has it."""
    anchor_ids, names = (anchor.id,), distances(anchor.facts)
    stated = ", ".join(
        f"{FIELDS[n].label.lower()} {FIELDS[n].show(anchor.facts[n])}" for n in names
    )
    text = f"Mark the new hole and measure it. The check has:\n{stated}"
    choices = (
        Choice("measured", "These hold, or are more", anchor_ids),
        *(
            Choice(f"change:{n}", f"Change: {FIELDS[n].label.lower()}", anchor_ids, asks=(n,))
            for n in names
        ),
    )
    problems = (Choice("measured:not", "It was not measured", anchor_ids),)
    return Step("measure", "Moved hole", text, (anchor,), PRACTICE, None, choices, problems)


def witnessing(anchors: Anchors) -> Step:
    text = "A supervisor must see these holes, drilled and cleaned, before they are injected."
    choices = (Choice("witnessed", "Supervisor: I witness this", ids(anchors), asks=("witness",)),)
    problems = (Choice("not_done", "Gone on without a witness", ids(anchors), pick=True),)
    source = Citation("The project's rule", "practice")
    return Step("witness", "Witness", text, anchors, source, None, choices, problems)


def cartridge(
    told: Instruction, anchors: Anchors, current: Cartridge | None, next_hole: Anchor
) -> Step:
    anchor_ids = ids(anchors)
    label = "New cartridge, other batch" if current else "Enter batch and expiry"
    choices = [Choice("cartridge", label, anchor_ids, asks=LABEL)]
    if current:
        batch = current.batch or "not known"
        values = {name: getattr(current, name) for name in LABEL}
        usual = [
            Choice("same_cartridge", f"Same cartridge ({batch})", anchor_ids),
            Choice("cartridge:same", f"New cartridge, batch {batch}", anchor_ids, values=values),
        ]
        if not dispenser.holes_left(current, next_hole):
            usual.reverse()
            told = _led_by("The cartridge should be nearly empty.", told)
        choices = usual + choices
    problems = (
        Choice("change:mortar", "It is another product", anchor_ids, asks=("product",)),
        Choice("cartridge:unread", "The label cannot be read", anchor_ids),
    )
    return replace(_told(told, anchors, *choices), problems=problems)


def bad_label(anchors: Anchors, faults: tuple[Note, ...]) -> Step:
    choices = (
        Choice("cartridge", "Take another cartridge", ids(anchors), asks=LABEL),
        Choice("leave", "Stop: leave out", ids(anchors), pick=True),
        Choice("excuse", "Already used: put on hold", ids(anchors)),
    )
    text = "If earlier anchors got this batch too, tell the supervisor."
    return Step("label", "STOP", text, anchors, choices=choices, notes=faults)


def mixer(told: Instruction, anchors: Anchors, paused: bool) -> Step:
    if paused:
        told = _led_by("The pause was longer than the working time.", told)
    problems = (
        Choice("mixer:not_done", "This was not done", ids(anchors)),
        Choice("empty", "Change the cartridge", ids(anchors)),
    )
    return replace(_told(told, anchors, Choice("mixer", "Done", ids(anchors))), problems=problems)


def injecting(told: Instruction, ready: Anchors, at_a_time: int) -> Step:
    anchors = ready[:at_a_time]
    if len(anchors) < len(ready):
        told = replace(told, text=f"{told.text} Set these before you fill the next.")
    problems = [Choice("empty", "Change the cartridge", ids(ready))]
    if len(ready) > 1:
        problems.insert(0, Choice("inject:some", "Choose the holes to fill", ids(ready), pick=True))
    step = _told(told, anchors, Choice("inject", "Start injecting", ids(anchors)))
    return replace(step, problems=tuple(problems))


def setting(anchors: Anchors, now: datetime) -> Step:
    anchor_ids, first = ids(anchors), anchors[0]
    told = first.plan.instruction("set")
    if first.work.detour:
        again = "Pull it out at once and inject more from the bottom."
        told = replace(_led_by(again, told), key="refill", title="Refill")
    else:
        told = _led_by(first.plan.instruction("inject").text, told)
    deadline = min((anchor.work.gels_at for anchor in anchors if anchor.work.gels_at), default=None)
    problems = [
        Choice("short", "Left with no mortar at the mouth", anchor_ids, pick=True),
        Choice("ran_out", "New cartridge and mixer fitted", anchor_ids, pick=True, asks=LABEL),
        Choice("set_late", "It went in late", anchor_ids, pick=True),
    ]
    if deadline and now > deadline:
        text = "The working time is over. Put nothing into gelled mortar. What happened?"
        told = replace(told, text=text)
        choices = [
            Choice("set_late", "It went in late", anchor_ids, pick=True),
            Choice("set:in_time", "In on time, mortar showing", anchor_ids, pick=True),
            Choice("gelled", "Not set: abandon", anchor_ids, pick=True),
        ]
    else:
        choices = [Choice("set", "Set, mortar at the mouth", anchor_ids)]
        choices.append(Choice("refill", "No mortar at the mouth", anchor_ids, pick=True))
        if len(anchors) > 1:
            problems.insert(0, Choice("set:some", "Only some are set", anchor_ids, pick=True))
    step = replace(_told(told, anchors, *choices), problems=tuple(problems), deadline=deadline)
    if deadline is None:
        return step
    reserve = timedelta(minutes=first.plan.working_min or 0) * dispenser.RESERVE
    return replace(step, rings_at=deadline - min(reserve, _RING_WITHIN))


def filling(anchors: Anchors) -> Step:
    text = "Fill each abandoned hole with mortar, from the bottom up."
    citation = anchors[0].plan.fill_citation
    return instruction(Instruction("fill", "fill", "Fill abandoned hole", text, citation), anchors)


def torque(told: Instruction, anchors: Anchors) -> Step:
    anchor_ids = ids(anchors)
    step = instruction(_led_by("Minimum curing time passed.", told), anchors)
    problems = (
        Choice("torque", "Enter the torque applied", anchor_ids, pick=True, asks=("torque",)),
        Choice("turned", "It turned or came out", anchor_ids, pick=True),
    )
    return replace(step, problems=step.problems + problems)


def waiting(anchors: Anchors, now: datetime, zone: str) -> Step:
    """The step for when there is nothing to confirm. It says how each hole stands."""
    groups: dict[str, list[Anchor]] = {}
    for anchor in anchors:
        groups.setdefault(_standing(anchor, now, zone), []).append(anchor)
    lines = [f"No. {numbers(group)}: {words}" for words, group in groups.items()]
    anchors = tuple(anchor for anchor in anchors if anchor.state != State.ELSEWHERE) or anchors
    notes = tuple(dict.fromkeys(note for anchor in anchors for note in anchor.holds))
    curing = [anchor for anchor in anchors if anchor.status(now) == "curing"]
    if not curing:
        return Step("end", "Run finished", "\n".join(lines), anchors, notes=notes, idle=True)
    told = curing[0].plan.instruction("cure")
    step = _told(replace(told, title="Curing", text="\n".join(lines)), anchors)
    return replace(step, notes=notes, idle=True)


def _standing(anchor: Anchor, now: datetime, zone: str) -> str:
    status, initial = anchor.status(now), anchor.after(anchor.initial_cure_min)
    if anchor.state == State.LEFT:
        return "left out."
    if anchor.state == State.ELSEWHERE:
        return "taken over by another run."
    if status == "on_hold":
        return "ON HOLD. Do not load; tell the supervisor."
    if status != "curing" or anchor.cured_at is None:
        return f"{STATUSES[status].lower()}."
    until = local(anchor.cured_at, zone, up=True)
    if initial:
        return f"no load before {until}. Formwork from {local(initial, zone, up=True)}."
    return f"do not move or load before {until}."
