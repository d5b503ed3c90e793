"""Each kind of step, with its words and its answers."""

from dataclasses import replace
from datetime import datetime, timedelta

from siteapp.design.cleaning import CLEANING_NAMES
from siteapp.model.dates import local
from siteapp.model.facts import Cartridge, State
from siteapp.model.fields import FIELDS
from siteapp.model.notes import PRACTICE, Citation, Note
from siteapp.workflows.fields import BUILT, LABEL, distances
from siteapp.workflows.fixing import differences
from siteapp.workflows.instructions import Instruction
from siteapp.workflows.record import STATUSES
from siteapp.workflows.run import dispensing
from siteapp.workflows.run.hole import Hole
from siteapp.workflows.run.step import Choice, Step, ids, numbers
from siteapp.workflows.run.work import CONDITIONS
from siteapp.workflows.standing.findings import notes_of

Holes = tuple[Hole, ...]
# The field whose change lifts a finding, where the finding's code is not its name.
MENDS = {
    "embedment_min": "embedment",
    "embedment_max": "embedment",
    "reach": "dispenser",
    "cure_unknown": "temperature",
    "ice": "temperature",
}
_RING_WITHIN = timedelta(minutes=5)


def _told(told: Instruction, holes: Holes, *choices: Choice) -> Step:
    return Step(told.key, told.title, told.text, holes, told.citation, choices=choices)


def _led_by(words: str, told: Instruction) -> Instruction:
    return replace(told, text=f"{words} {told.text}")


def instruction(told: Instruction, holes: Holes) -> Step:
    anchors, plan = ids(holes), holes[0].plan
    choices = [Choice("done", "Done", anchors)]
    problems = [Choice("not_done", "This was not done", anchors, pick=True)]
    if len(holes) > 1:
        problems.insert(0, Choice("done:some", "Done for only some holes", anchors, pick=True))
    if told.key == f"clean-{plan.cleaning}-1":
        choices += [
            Choice(f"change:{way}", f"Use {CLEANING_NAMES[way]}", anchors, values={"cleaning": way})
            for way in plan.content["cleaning_allowed"]
            if way != plan.cleaning and way != "HDB"
        ]
    return replace(_told(told, holes, *choices), problems=tuple(problems))


def kit(holes: Holes) -> Step:
    plan = holes[0].plan.content
    text = "\n".join(f"• {tool['text']} ({tool['basis']})" for tool in plan["kit"])
    told = Instruction("kit", "kit", "Kit", text, Citation(plan["document"], "sheet"))
    return warned(instruction(told, holes))


def warned(step: Step) -> Step:
    notes = (note for hole in step.holes for note in hole.plan.warnings)
    return replace(step, notes=tuple(dict.fromkeys((*step.notes, *notes))))


def _mendable(hole: Hole, revised: bool) -> list[str]:
    """The fields whose change may lift a hole's objections, the likeliest first."""
    codes = [one.note.code for one in hole.objections if one.note.code != "stopped"]
    named = [MENDS.get(code, code) for code in codes]
    named += ["steel"] * ("incomplete" in codes and "steel" not in hole.facts)
    read = [name for name in hole.work.last_read if name not in CONDITIONS or name in named]
    weather = [name for name in hole.work.last_read if name in CONDITIONS and not revised]
    changed = [name for name in differences(hole.specified, hole.facts) if name in BUILT]
    # The installer can mend what is built, but not the engineer's loads.
    changed = [name for name in changed if name in hole.specified] + ["embedment"] * revised
    found = [*read, *named, *(name for name in weather if name != "young_concrete"), *changed]
    return [name for name in found if name in FIELDS] if codes else []


def objection(holes: Holes, revised: bool) -> Step:
    anchors = ids(holes)
    fields = dict.fromkeys(name for hole in holes for name in _mendable(hole, revised))
    choices = (
        *(
            Choice(f"mend:{name}", f"Change: {FIELDS[name].label.lower()}", anchors, asks=(name,))
            for name in list(fields)[:2]
        ),
        Choice("leave", "Stop: leave out", anchors, pick=True),
        Choice("record", "Already done: put on hold", anchors, pick=True),
    )
    notes = notes_of(finding for hole in holes for finding in hole.objections)
    return Step("objection", "STOP", "", holes, choices=choices, notes=notes)


def measuring(hole: Hole) -> Step:
    """A hole drilled in another's stead is not where the design has it."""
    anchors, names = (hole.id,), distances(hole.facts)
    stated = ", ".join(f"{FIELDS[n].label.lower()} {FIELDS[n].show(hole.facts[n])}" for n in names)
    text = f"Mark the new hole and measure it. The check has:\n{stated}"
    choices = (
        Choice("measured", "These hold, or are more", anchors),
        *(
            Choice(f"change:{n}", f"Change: {FIELDS[n].label.lower()}", anchors, asks=(n,))
            for n in names
        ),
    )
    problems = (Choice("measured:not", "It was not measured", anchors),)
    return Step("measure", "Moved hole", text, (hole,), PRACTICE, None, choices, problems)


def witnessing(holes: Holes) -> Step:
    text = "A supervisor must see these holes, drilled and cleaned, before they are injected."
    choices = (Choice("witnessed", "Supervisor: I witness this", ids(holes), asks=("witness",)),)
    problems = (Choice("not_done", "Gone on without a witness", ids(holes), pick=True),)
    source = Citation("The project's rule", "practice")
    return Step("witness", "Witness", text, holes, source, None, choices, problems)


def cartridge(told: Instruction, holes: Holes, current: Cartridge | None, next_hole: Hole) -> Step:
    anchors = ids(holes)
    label = "New cartridge, other batch" if current else "Enter batch and expiry"
    choices = [Choice("cartridge", label, anchors, asks=LABEL)]
    if current:
        batch = current.batch or "not known"
        values = {name: getattr(current, name) for name in LABEL}
        usual = [
            Choice("same_cartridge", f"Same cartridge ({batch})", anchors),
            Choice("cartridge:same", f"New cartridge, batch {batch}", anchors, values=values),
        ]
        if not dispensing.holes_left(current, next_hole):
            usual.reverse()
            told = _led_by("The cartridge should be nearly empty.", told)
        choices = usual + choices
    problems = (
        Choice("change:mortar", "It is another product", anchors, asks=("product",)),
        Choice("cartridge:unread", "The label cannot be read", anchors),
    )
    return replace(_told(told, holes, *choices), problems=problems)


def bad_label(holes: Holes, faults: tuple[Note, ...]) -> Step:
    choices = (
        Choice("cartridge", "Take another cartridge", ids(holes), asks=LABEL),
        Choice("leave", "Stop: leave out", ids(holes), pick=True),
        Choice("excuse", "Already used: put on hold", ids(holes)),
    )
    return Step("label", "STOP", "", holes, choices=choices, notes=faults)


def mixer(told: Instruction, holes: Holes, paused: bool) -> Step:
    if paused:
        told = _led_by("The pause was longer than the working time.", told)
    problems = (
        Choice("mixer:not_done", "This was not done", ids(holes)),
        Choice("empty", "Change the cartridge", ids(holes)),
    )
    return replace(_told(told, holes, Choice("mixer", "Done", ids(holes))), problems=problems)


def injecting(told: Instruction, ready: Holes, at_a_time: int) -> Step:
    holes = ready[:at_a_time]
    if len(holes) < len(ready):
        told = replace(told, text=f"{told.text} Set these before you fill the next.")
    problems = [Choice("empty", "Change the cartridge", ids(ready))]
    if len(ready) > 1:
        problems.insert(0, Choice("inject:some", "Choose the holes to fill", ids(ready), pick=True))
    step = _told(told, holes, Choice("inject", "Start injecting", ids(holes)))
    return replace(step, problems=tuple(problems))


def setting(holes: Holes, now: datetime) -> Step:
    anchors, first = ids(holes), holes[0]
    told = first.plan.instruction("set")
    if first.work.detour:
        again = "Pull it out at once and inject more from the bottom."
        told = replace(_led_by(again, told), key="refill", title="Refill")
    else:
        told = _led_by(first.plan.instruction("inject").text, told)
    deadline = min((hole.work.gels_at for hole in holes if hole.work.gels_at), default=None)
    problems = [
        Choice("short", "Left with no mortar at the mouth", anchors, pick=True),
        Choice("ran_out", "New cartridge and mixer fitted", anchors, pick=True, asks=LABEL),
        Choice("set_late", "It went in late", anchors, pick=True),
    ]
    if deadline and now > deadline:
        text = "The working time is over. Put nothing into gelled mortar. What happened?"
        told = replace(told, text=text)
        choices = [
            Choice("set_late", "It went in late", anchors, pick=True),
            Choice("set:in_time", "In on time, mortar showing", anchors, pick=True),
            Choice("gelled", "Not set: abandon", anchors, pick=True),
        ]
    else:
        choices = [Choice("set", "Set, mortar at the mouth", anchors)]
        choices.append(Choice("refill", "No mortar at the mouth", anchors, pick=True))
        if len(holes) > 1:
            problems.insert(0, Choice("set:some", "Only some are set", anchors, pick=True))
    step = replace(_told(told, holes, *choices), problems=tuple(problems), deadline=deadline)
    if deadline is None:
        return step
    reserve = timedelta(minutes=first.plan.working_min or 0) * dispensing.RESERVE
    return replace(step, rings_at=deadline - min(reserve, _RING_WITHIN))


def filling(holes: Holes) -> Step:
    text = "Fill each abandoned hole with mortar, from the bottom up."
    citation = Citation(**holes[0].plan.content["fill_citation"])
    return instruction(Instruction("fill", "fill", "Fill abandoned hole", text, citation), holes)


def torque(told: Instruction, holes: Holes) -> Step:
    anchors = ids(holes)
    step = instruction(_led_by("Minimum curing time passed.", told), holes)
    problems = (
        Choice("torque", "Enter the torque applied", anchors, pick=True, asks=("torque",)),
        Choice("turned", "It turned or came out", anchors, pick=True),
    )
    return replace(step, problems=step.problems + problems)


def waiting(holes: Holes, now: datetime, zone: str) -> Step:
    """Nothing to confirm: how each hole stands."""
    groups: dict[str, list[Hole]] = {}
    for hole in holes:
        groups.setdefault(_standing(hole, now, zone), []).append(hole)
    lines = [f"No. {numbers(group)}: {words}" for words, group in groups.items()]
    holes = tuple(hole for hole in holes if hole.state != State.ELSEWHERE) or holes
    notes = tuple(dict.fromkeys(note for hole in holes for note in hole.holds))
    curing = [hole for hole in holes if hole.status(now) == "curing"]
    if not curing:
        return Step("end", "Run finished", "\n".join(lines), holes, notes=notes, idle=True)
    told = curing[0].plan.instruction("cure")
    step = _told(replace(told, title="Curing", text="\n".join(lines)), holes)
    return replace(step, notes=notes, idle=True)


def _standing(hole: Hole, now: datetime, zone: str) -> str:
    status, initial = hole.status(now), hole.after(hole.initial_cure_min)
    if hole.state == State.LEFT:
        return "left out."
    if hole.state == State.ELSEWHERE:
        return "taken over by another run."
    if status == "on_hold":
        return "ON HOLD. Do not load; tell the supervisor."
    if status != "curing" or hole.cured_at is None:
        return f"{STATUSES[status].lower()}."
    until = local(hole.cured_at, zone, up=True)
    if initial:
        return f"no load before {until}. Formwork from {local(initial, zone, up=True)}."
    return f"do not move or load before {until}."
