"""Filling in what is to be recorded, reading it back, and writing it after a yes."""

import secrets
from datetime import datetime

from siteapp.chat.acting.step_answers import holes_in, label_in, label_of, narrowed, value_in
from siteapp.chat.language.question import Question
from siteapp.chat.memory import Draft, State
from siteapp.chat.reply import NEEDS_MORE, Option, Reply, options_of
from siteapp.model.description import Description
from siteapp.model.errors import InputError, StaleAnswerError
from siteapp.model.notes import Values
from siteapp.services.review import reviews
from siteapp.services.site import Site
from siteapp.services.work import runs
from siteapp.workflows.run.answers.answer import SAID
from siteapp.workflows.run.state import Run
from siteapp.workflows.run.steps.step import ANSWER_FIELDS, Answer, Choice, Step, numbers
from siteapp.workflows.wording.questions import ask_for

CANCEL = Option("Cancel", "cancel")
_MOST_TO_TAP = 24


def new_draft(site: Site, act: str, token: str = "", choice: str = "") -> Draft:
    return Draft(act, secrets.token_hex(16), site.now().isoformat(), token, choice)


def read_back(draft: Draft, *lines: str) -> Reply:
    draft.wants = ""
    said = [*lines, "Nothing is recorded until you say yes."]
    return Reply(NEEDS_MORE, said, missing=["confirmation"], options=options_of("Yes", "No"))


def ask_value(site: Site, draft: Draft, name: str, facts: Values, question: str = "") -> Reply:
    draft.wants = name
    ask = ask_for(name, ANSWER_FIELDS[name], facts, site.catalog)
    unit = f", in {ask.field.unit}" if ask.field.unit else ""
    line = question or f"{ask.field.label.rstrip('?')}{unit}? {ask.hint}".strip()
    options = [Option(label, str(value)) for value, label in ask.options]
    return Reply(NEEDS_MORE, [line], missing=[name], options=[*options, CANCEL])


def _choice(draft: Draft, step: Step, name: str = "") -> Choice:
    choice = next((one for one in step.offered if one.id == (name or draft.choice)), None)
    if choice is None or draft.token != step.token:
        raise StaleAnswerError("The run has moved on, so that was not recorded.")
    return choice


def next_for(site: Site, draft: Draft, run: Run, step: Step) -> Reply:
    """Asks for what the answer still lacks, or else reads it back."""
    choice = _choice(draft, step)
    if not set(draft.anchors) <= set(choice.anchor_ids):
        covered = numbers(run.anchors[anchor_id] for anchor_id in choice.anchor_ids)
        raise InputError(f"“{choice.label}” can be said only of no. {covered} now.")
    if not draft.anchors and choice.pick and len(choice.anchor_ids) > 1:
        draft.wants = "anchors"
        labels = [
            f"No. {run.anchors[anchor_id].number}" for anchor_id in choice.anchor_ids[:_MOST_TO_TAP]
        ]
        line = f"{choice.label}: which holes? Say their numbers, or all."
        options = [*options_of(*labels, "All"), CANCEL]
        return Reply(NEEDS_MORE, [line], missing=["anchors"], options=options)
    anchors = [run.anchors[anchor_id] for anchor_id in draft.anchors or choice.anchor_ids]
    draft.values = {
        n: ANSWER_FIELDS[n].reader(v) for n, v in draft.values.items() if n in choice.asks
    }
    if "witness" in choice.asks and site.user:
        # The witness is whoever is signed in, and the read-back must not name another.
        site.require_supervisor("witness an injection")
        draft.values["witness"] = site.name
    if name := next((name for name in choice.asks if name not in draft.values), None):
        return ask_value(site, draft, name, anchors[0].facts)
    values = [
        f"{ANSWER_FIELDS[name].label.rstrip('?').lower()} {ANSWER_FIELDS[name].show(value)}"
        for name, value in draft.values.items()
    ]
    what = ", ".join(values if choice is step.entry else [label_of(step, choice), *values])
    if "note" in draft.values:
        what = f"{choice.label}: “{draft.values['note']}”"
    elif values and choice.id.startswith(("change:", "mend:")):
        what = f"a change to {values[0]}"
    elif choice in step.choices:
        what = f"{step.title}: {what}"
    lines = [f"Record for {run.specified['mark']} no. {numbers(anchors)}: {what}?"]
    if rest := _others(draft, step):
        named = numbers(run.anchors[anchor_id] for anchor_id in rest[1])
        lines.append(
            f"And for no. {named}: {step.title}: {_choice(draft, step, draft.others).label}?"
        )
    if choice.id == "deviation":
        lines.append(f"That puts no. {numbers(anchors)} on hold.")
    return read_back(draft, *lines)


def _others(draft: Draft, step: Step) -> tuple[Choice, tuple[str, ...]] | None:
    """The plain answer for the holes that the problem is not about, and their ids. A rod that is
    merely short of its mark is set as well."""
    if not draft.others:
        return None
    choice, short = _choice(draft, step, draft.others), draft.choice == "change:embedment"
    rest = [one for one in choice.anchor_ids if short or one not in draft.anchors]
    return (narrowed(step, choice, rest), tuple(rest)) if rest else None


def fill(draft: Draft, q: Question, run: Run, step: Step) -> None:
    """Puts the message into the draft as the value that was asked for. Raises InputError."""
    if q.scanned and draft.wants in ("batch", "expiry"):
        draft.values |= label_in(q, draft.values.get("expiry"))
    elif draft.wants != "anchors":
        both = label_in(q) if draft.wants == "batch" else {}
        draft.values |= both | {draft.wants: value_in(q, draft.wants)}
    elif {"all", "both", "every"} & set(q.words) and not q.tagged("number", "not"):
        draft.anchors = list(_choice(draft, step).anchor_ids)
    elif not (named := holes_in(q, run, alone=True)):
        raise InputError("Say the numbers of the holes that it is about, or all.")
    elif not {"but", "except", "apart", "not"} & set(q.words):
        draft.anchors = named
    elif q.words[0] in ("all", "both", "every", "everything"):
        draft.anchors = [one for one in _choice(draft, step).anchor_ids if one not in named]
    else:
        raise InputError("Say only the numbers of the holes that it is about.")


def write(site: Site, draft: Draft, state: State) -> str:
    """Records a confirmed draft, and gives the sentence that says so.

    The services check it all again, as they do for a tap on a screen.
    """
    run, who = state.run or "", site.name
    if draft.act == "start":
        stated = Description.read(draft.values | {"installer": who})
        state.run = runs.start(site, stated, draft.tap).id
        return "The run has started."
    if draft.act == "again":
        state.run = runs.same_again(site, run, who, draft.tap).id
        return "The run has started."
    if draft.act == "note":
        reviews.note(site.with_tap(draft.tap), draft.anchors, draft.values.get("note", ""))
        return "The note is left for the supervisor."
    if draft.act == "hold":
        state.words = ""
        reviews.hold(site, draft.anchors, draft.values.get("note"))
        return "On hold. Do not load it, and tell the supervisor."
    if draft.act == "recall":
        state.words, batch = "", draft.values.get("batch", "")
        count = reviews.hold_batch(site.with_tap(draft.tap), batch, draft.values.get("note"))
        return f"Batch {batch} is on hold. Anchors that have it so far: {count}."
    if draft.act == "undo":
        runs.undo(site, run, draft.token, who)
        return "Undone."
    at, token = datetime.fromisoformat(draft.at), draft.token
    said = "" if state.words == draft.values.get("note") else state.words
    step = runs.step_of(site, runs.load(site, run)) if draft.others else None
    if step and step.token == token and (rest := _others(draft, step)):
        # The other holes come first, since they may be in mortar that is gelling.
        first = Answer(token, rest[0].id, {}, rest[1], at, draft.tap[::-1])
        token = runs.step_of(site, runs.answer(site, run, first, who)).token
    values = {**draft.values, SAID: said}
    anchor_ids = tuple(draft.anchors) or None
    runs.answer(site, run, Answer(token, draft.choice, values, anchor_ids, at, draft.tap), who)
    state.words = ""
    return "Recorded, with your words." if said else "Recorded."
