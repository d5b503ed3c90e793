"""For a phone that loses its connection: the steps to come, and taps that arrive too late."""

from collections.abc import Iterator

from siteapp.model.dates import local
from siteapp.model.events.bodies import Answered, Missed
from siteapp.model.events.event import Entry
from siteapp.model.events.facts import Fact, Mishap, Remark, Trouble
from siteapp.model.text import printable
from siteapp.workflows.context import Context
from siteapp.workflows.run.answers.answer import decide
from siteapp.workflows.run.state import Run
from siteapp.workflows.run.steps.guide import next_step
from siteapp.workflows.run.steps.step import Answer, Choice, Step
from siteapp.workflows.standing.judge import Evidence, judge

_MOST_AHEAD = 12
# Answers that say "as instructed", so that the step after them is known beforehand.
_USUAL = ("done", "same_cartridge", "cartridge:same", "mixer", "inject", "set")
# If one of these is not taken, the step is asked again and nothing is lost but the tap.
_ASKED_AGAIN = ("state", "done", "same_cartridge", "cartridge", "mixer", "remark")


def usual_choice(step: Step) -> Choice | None:
    return step.choices[0] if step.choices and step.choices[0].id in _USUAL else None


def steps_ahead(run: Run, evidence: Evidence, context: Context) -> Iterator[Step]:
    """The step now, and those that follow while every answer is the usual one, given at once."""
    for _ in range(_MOST_AHEAD):
        yield (step := next_step(run, context.now, context.zone))
        if (choice := usual_choice(step)) is None:
            return
        entry = Entry(run.id, decide(run, Answer(step.token, choice.id), context))
        evidence = evidence.supposing([entry], run.start.who, context.now, context.zone)
        run = judge(evidence).runs[run.id]


def confirmed_elsewhere(run: Run, answer: Answer) -> bool:
    """Whether that step has already been given this same usual answer, as when a run is open
    twice."""
    turn, key, *_ = (*answer.token.split(":"), "")
    taken = (event.body for number, event in enumerate(run.turns) if str(number) == turn)
    same = any(
        isinstance(b, Answered) and (b.step, b.choice) == (key, answer.choice) for b in taken
    )
    return same and answer.choice in _USUAL


def missed(run: Run, answer: Answer, context: Context) -> Missed:
    """The event that logs a tap which waited for a connection and no longer fits the run. It is a
    remark if the step is simply asked again, and otherwise holds the anchors."""
    named = [anchor_id for anchor_id in answer.anchor_ids or () if anchor_id in run.anchors]
    anchor_ids = named or [anchor.id for anchor in run.active] or list(run.anchors)
    typed = printable(", ".join(str(value)[:200] for value in answer.values.values()))[:400]
    what = f"“{answer.waited}”" + (f" ({typed})" if typed else "")
    words = (
        f"{what} was tapped at {local(context.now, context.zone, seconds=True)} without a "
        "connection, and did not fit the run when it arrived."
    )
    harmless = answer.choice.partition(":")[0] in _ASKED_AGAIN
    fact: Fact = Remark(words) if harmless else Trouble(Mishap.MISSED_TAP, words)
    says = f"Not applied: {what}"
    return Missed(anchors=tuple(anchor_ids), facts=(fact,), says=says, tap=answer.tap)
