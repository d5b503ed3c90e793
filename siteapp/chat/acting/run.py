"""Drives a run from the chat. The run supplies each step; no installation rule is kept here."""

from siteapp.chat.acting import drafts, new_run, notes, step_answers
from siteapp.chat.answers import log
from siteapp.chat.language.intents import is_question, mishap_in
from siteapp.chat.language.question import Question
from siteapp.chat.language.topics import topics_of
from siteapp.chat.language.vocabulary import run_phrases
from siteapp.chat.memory import Draft, State
from siteapp.chat.reply import NEEDS_MORE, REFUSED, UNKNOWN, Reply, options_of
from siteapp.chat.search import Found
from siteapp.model.dates import local
from siteapp.model.errors import InputError, NotFoundError, StaleAnswerError
from siteapp.model.fields import FIELDS
from siteapp.model.notes import Values
from siteapp.services import records
from siteapp.services.site import Site
from siteapp.services.work import runs
from siteapp.workflows.records.summary import summary_of
from siteapp.workflows.run.state import Run
from siteapp.workflows.run.steps.step import Choice, Step, numbers


class Driver:
    def __init__(self, site: Site, state: State) -> None:
        self.site, self.state = site, state
        self.run: Run | None = None
        self._load()

    def _load(self) -> None:
        try:
            self.run = runs.load(self.site, self.state.run) if self.state.run else None
        except NotFoundError:
            self.run = self.state.run = None

    def take_up(self) -> None:
        """Opens the user's newest unfinished run, unless the conversation has one open.

        While no name is known, anyone's run will do.
        """
        if self.run is None:
            name = self.site.name
            own = [run for run in runs.unfinished(self.site) if name in (None, run.start.who)]
            self.state.run = own[0].id if own else None
            self._load()

    @property
    def step(self) -> Step:
        if self.run is None:
            raise NotFoundError("No run is open. Say “start a run”.")
        return runs.step_of(self.site, self.run)

    @property
    def facts(self) -> Values:
        """The facts that all the anchors of the current step share."""
        anchors = self.step.anchors
        shared = anchors[0].facts.items()
        return {
            k: v for k, v in shared if k in FIELDS and all(a.facts.get(k) == v for a in anchors)
        }

    def shown(self, *first: str) -> Reply:
        step, out = self.step, Reply(lines=list(first))
        assert self.run
        out.say(f"{step.title} · {self.run.specified['mark']} no. {numbers(step.anchors)}")
        for note in step.notes:
            out.say(f"! {note.message}", note.source)
        if step.text:
            out.say(step.text, step.citation)
        if step.deadline:
            out.say(f"Working time until {local(step.deadline, self.site.zone, seconds=True)}.")
        labels = [choice.label for choice in step.choices] + ["Same again"] * step.idle
        out.options = options_of(*labels, "Problem", *["Undo"] * bool(step.undo))
        out.values |= {"run": self.run.id, "step": step.key}
        return out

    def standing(self, q: Question) -> Reply | None:
        """Answers "when can I load it" from the log, for the anchors of the open run.

        Gives None while no anchor of the run has been set.
        """
        if not self.run or not any(anchor.set_at for anchor in self.run.anchors.values()):
            return None
        named = step_answers.holes_in(q, self.run) or list(self.run.anchors)
        summaries = [summary_of(record) for record in records.with_ids(self.site, named)]
        return log.answer(self.site, q, Found(summaries), [])

    def command(self, name: str) -> Reply:
        self.take_up()
        step = self.step
        if name in ("problems", "changes"):
            choices = step.problems if name == "problems" else step.changes
            labels = [step_answers.label_of(step, choice) for choice in choices]
            more = ["A hole differs"] * (name == "problems" and bool(step.changes))
            line = "What went wrong?" if name == "problems" else "What differs?"
            return Reply(NEEDS_MORE, [line], options=[*options_of(*more, *labels), drafts.CANCEL])
        if name == "undo" and step.undo is None:
            return self.shown("There is nothing to undo.")
        if name not in ("undo", "again"):
            return self.shown()
        assert self.run
        self.state.draft = draft = drafts.new_draft(self.site, name, step.token)
        if name == "undo":
            return drafts.read_back(draft, f"Take back “{step.undo}”? It stays in the history.")
        specified = self.run.specified
        return drafts.read_back(draft, f"Start another {specified['count']} × {specified['mark']}?")

    def tapped(self, text: str) -> Reply | None:
        choice = self.run and step_answers.tapped(self.step, text)
        return self._propose(choice, {}, None) if choice else None

    def hear(self, q: Question) -> Reply | None:
        """The reply to a message that answers the current step, or None for any other."""
        if self.run is None or is_question(q):
            return None
        step = self.step
        if found := step_answers.heard(q, step):
            named = step_answers.holes_in(q, self.run)
            everything = {"all", "both"} & set(q.words) and not {"but", "except"} & set(q.words)
            return self._propose(
                *found, named or (list(found[0].anchor_ids) if everything else None)
            )
        if mishap_in(q) and not topics_of(q).asked:
            reply = self.command("problems")
            reply.lines.insert(0, "That does not fit this step, so nothing was recorded.")
            return reply
        confirms = len(q.words) <= 4 and not q.said and run_phrases("done").within(q.words)
        if confirms or "expiry" in step_answers.label_in(q):
            return self.shown("That does not answer this step, so nothing was recorded.")
        return None

    def _propose(self, choice: Choice, values: Values, anchor_ids: list[str] | None) -> Reply:
        step = self.step
        choice = step_answers.narrowed(step, choice, anchor_ids or list(choice.anchor_ids))
        draft = drafts.new_draft(self.site, "answer", step.token, choice.id)
        draft.values, draft.anchors = values, anchor_ids or []
        return self._onward(draft)

    def _onward(self, draft: Draft) -> Reply:
        self.state.draft = None
        if draft.act == "start":
            reply = new_run.next_to_start(self.site, draft)
        elif draft.act == "note":
            reply = notes.next_for_note(self.site, draft)
        else:
            step = self.step
            assert self.run
            reply = drafts.next_for(self.site, draft, self.run, step)
        self.state.draft = None if reply.status == REFUSED else draft
        return reply

    def fill(self, draft: Draft, q: Question) -> Reply:
        if draft.wants == "installer":
            # Asked for once on a device, as the screens do.
            self.site.change_settings({"installer": q.text})
            return self.confirm(draft)
        try:
            if draft.act == "note" and draft.wants == "anchors":
                draft.anchors = notes.anchors_for_note(self.site, q, self.run)
            elif draft.act != "answer":
                draft.values[draft.wants] = step_answers.value_in(q, draft.wants)
            elif self.run:
                drafts.fill(draft, q, self.run, self.step)
            return self._onward(draft)
        except InputError as error:
            draft.values.pop(draft.wants, None)
            draft.anchors = [] if draft.wants == "anchors" else draft.anchors
            reply = self._onward(draft)
            reply.lines.insert(0, str(error))
            return reply

    def confirm(self, draft: Draft) -> Reply:
        if not self.site.name:
            return drafts.ask_value(self.site, draft, "installer", {}, "What is your name?")
        try:
            said, status = drafts.write(self.site, draft, self.state), None
        except StaleAnswerError:
            said, status = "The run has moved on, so that was not recorded.", UNKNOWN
        # The last question's conditions may no longer be the run's.
        self.state.draft, self.state.said, self.state.either = None, {}, {}
        self._load()
        reply = self.shown(said) if self.run else Reply(lines=[said])
        reply.status = status or reply.status
        return reply
