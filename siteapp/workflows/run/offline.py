"""For a phone that loses its connection: the steps to come, and taps that arrive too late."""

from collections.abc import Iterator
from dataclasses import replace

from siteapp.model.dates import local
from siteapp.model.notes import PRACTICE, Json, Note
from siteapp.model.text import printable
from siteapp.workflows.run.answers import decide
from siteapp.workflows.run.assess import Context
from siteapp.workflows.run.guide import next_step
from siteapp.workflows.run.state import Run, advance
from siteapp.workflows.run.step import Answer, Choice, Step

_MOST_AHEAD = 12
# Answers that say "as instructed", so that the step after them is known beforehand.
_USUAL = ("done", "same_cartridge", "cartridge:same", "mixer", "inject", "set")
# If one of these is not taken, the step is asked again and nothing is lost but the tap.
_ASKED_AGAIN = ("state", "done", "same_cartridge", "cartridge", "mixer", "remark")


def usual_choice(step: Step) -> Choice | None:
    return step.choices[0] if step.choices and step.choices[0].id in _USUAL else None


def steps_ahead(run: Run, context: Context) -> Iterator[Step]:
    """The step now, and those that follow while every answer is the usual one, given at once."""
    for _ in range(_MOST_AHEAD):
        yield (step := next_step(run, context.now, context.zone))
        if (choice := usual_choice(step)) is None:
            return
        payload = decide(run, Answer(step.token, choice.id), context)
        holes = {anchor: replace(hole, done=dict(hole.done)) for anchor, hole in run.holes.items()}
        lists = {"turns": list(run.turns), "answers": list(run.answers)}
        run = replace(run, holes=holes, fitted=dict(run.fitted), **lists)  # type: ignore[arg-type]
        advance(run, replace(run.start, kind="answered", at=context.now, payload=payload))


def confirmed_elsewhere(run: Run, answer: Answer) -> bool:
    """Whether the very step was given the very answer, as when a run is open twice."""
    turn, _, key = answer.token.partition(":")
    taken = [event.payload for number, event in enumerate(run.turns) if str(number) == turn]
    same = taken and (taken[0].get("step"), taken[0].get("choice")) == (key, answer.choice)
    return bool(same) and answer.choice in _USUAL


def missed(run: Run, answer: Answer, context: Context) -> Json:
    """The payload for a tap that waited, and no longer fits the run. The log still holds it."""
    named = [anchor for anchor in answer.anchors or () if anchor in run.holes]
    anchors = named or [hole.id for hole in run.active] or list(run.holes)
    typed = printable(", ".join(str(value)[:200] for value in answer.values.values()))[:400]
    what = f"“{answer.waited}”" + (f" ({typed})" if typed else "")
    words = (
        f"{what} was tapped at {local(context.now, context.zone, seconds=True)} without a "
        "connection, and did not fit the run when it arrived."
    )
    effect: Json = {"anchors": anchors, "remarks": [words]}
    if answer.choice.partition(":")[0] not in _ASKED_AGAIN:
        note = Note("missed_tap", f"{words} Have the supervisor find out why.", str(PRACTICE))
        effect = {"anchors": anchors, "deviations": [note.to_json()]}
    return {"says": f"Not applied: {what}", "anchors": anchors, "effects": [effect]}
