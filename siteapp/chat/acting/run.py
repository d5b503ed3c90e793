"""Drives a run from the chat. The run supplies each step; no installation rule is kept here."""

from contextlib import suppress
from dataclasses import replace

from siteapp.chat.acting import drafts, hearing, new_run, notes, plain, step_answers
from siteapp.chat.acting.hearing import Hearing
from siteapp.chat.acting.rewording import reworded
from siteapp.chat.language.question import Question
from siteapp.chat.language.reader import read
from siteapp.chat.language.topics import topics_of
from siteapp.chat.memory import MOST_WORDS, Draft, State
from siteapp.chat.records import log, work
from siteapp.chat.records.search import Found
from siteapp.chat.reply import NEEDS_MORE, REFUSED, UNKNOWN, Option, Reply, options_of
from siteapp.model.dates import local
from siteapp.model.errors import InputError, NotFoundError, StaleAnswerError
from siteapp.model.fields import FIELDS
from siteapp.model.notes import Values
from siteapp.services import records
from siteapp.services.site import Site
from siteapp.services.work import runs
from siteapp.workflows.records.summary import summary_of
from siteapp.workflows.run.state import Run
from siteapp.workflows.run.steps.step import Step, numbers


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
        if name == "step" and self.run is None:
            return work.coming_next(self.site)
        step = self.step
        if name == "step" and step.idle:
            reply, ahead = self.shown(), work.coming_next(self.site)
            return reply.say("\n".join(ahead.lines), *ahead.sources) if ahead.options else reply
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
        """The reply to one of the step's own buttons. Words that are waiting to be recorded say
        which holes it is about, and what happened."""
        if not (self.run and (choice := step_answers.tapped(self.step, text))):
            return None
        heard, words = Hearing(choice), self.state.words
        if words and "note" in choice.asks:
            heard.values = {"note": words[:200]}
        if words and choice.pick:
            with suppress(InputError):
                named = step_answers.holes_in(read(words, self.site.catalog), self.run) or ()
                heard.anchors = [one for one in named if one in choice.anchor_ids] or None
        return self._propose(heard)

    def is_a_request(self, q: Question) -> bool:
        """Whether a message that is not put as a question only names a figure, as "cure time"
        does, or is only thanks."""
        if q.has("thanks", "help") and len(q.words) <= 2:
            return all(
                span.has("thanks", "help", "stop") or span.value == "mate" for span in q.spans
            ) and not plain.says_done(q, self.step)
        if not hearing.only_names_a_figure(q):
            return False
        found = step_answers.heard(q, self.step)
        return not found or ("product" in found[1] and topics_of(q).outright)

    def hear(self, q: Question, failed: bool = False) -> Reply | None:
        """The reply to a statement in mid-run, or None if the run has no hole left that it could be
        about. `failed` is whether it has the signs of a failed anchor."""
        assert self.run
        step, labelled = self.step, "expiry" in step_answers.label_in(q)
        plainly = read(reworded(q.text, step), self.site.catalog) if step.idle else q
        if step.idle and not (failed or plain.left_over(plainly, step)):
            return self.shown("There is nothing to confirm now.")
        heard = hearing.hear(q, self.run, step, self.site.catalog, failed)
        if heard and heard.in_doubt and not failed:
            if hearing.is_put_off(q, step):
                self.keep(q.text)
                return self.shown("Not confirmed. Say when it is done.")
            a_label = labelled and "cartridge" not in step.key and hearing.only_a_label(q)
            if a_label or plain.confirms_another_step(q) or not plain.left_over(q, step):
                if len(q.words) > 2 and not a_label:
                    self.keep(q.text)
                return self.shown("That does not answer this step, so nothing was recorded.")
        if heard is None:
            return None
        if heard.keeps_words:
            self.keep(q.text)
        reply = self._propose(heard)
        if heard.in_doubt and not failed:
            reply.lines.insert(0, "That is no plain confirmation. Is something wrong?")
        if heard.in_doubt and "confirmation" in reply.missing:
            labels = (step_answers.label_of(step, one) for one in hearing.fitting(q, step))
            reply.options = [Option("Yes, hold it", "Yes"), *options_of(*labels)]
            reply.options.append(Option("No, nothing is wrong", "no"))
            reply.lines[-1] = "Either way, your words go on the record when you answer."
        return reply

    def keep(self, words: str) -> None:
        """Keeps the installer's words, to record them with the next entry."""
        if words not in self.state.words:
            self.state.words = f"{self.state.words} / {words}".removeprefix(" / ")[-MOST_WORDS:]

    def nothing_wrong(self, draft: Draft) -> Reply:
        """Records words that were in doubt as a mere remark. If they also answered the step, that
        answer is read back instead, and they go on the record with it."""
        step, words = self.step, draft.values.get("note", "")
        with suppress(InputError):
            found = step_answers.heard(read(words, self.site.catalog, step.key), step)
            if found and hearing.is_good_news(found[0], step) and step.token == draft.token:
                return self._propose(Hearing(*found))
        return self.confirm(replace(draft, choice="remark", others="", in_doubt=False))

    def _propose(self, heard: Hearing) -> Reply:
        step, anchor_ids = self.step, heard.anchors
        if heard.in_doubt and not (anchor_ids or heard.which):
            here = [one for one in step.anchor_ids if one in heard.choice.anchor_ids]
            anchor_ids = here or list(heard.choice.anchor_ids)
        choice = heard.choice
        if anchor_ids and not set(anchor_ids) <= set(choice.anchor_ids) and heard.keeps_words:
            # That problem cannot be true of those holes now, but something is wrong with them.
            choice = next((one for one in step.problems if one.id == "deviation"), choice)
            heard.values = {"note": self.state.words[-200:]}
        choice = step_answers.narrowed(step, choice, anchor_ids or list(choice.anchor_ids))
        draft = drafts.new_draft(self.site, "answer", step.token, choice.id)
        draft.values, draft.anchors, draft.in_doubt = heard.values, anchor_ids or [], heard.in_doubt
        draft.others = heard.others.id if heard.others else ""
        return self._onward(draft)

    def _onward(self, draft: Draft) -> Reply:
        self.state.draft = None
        if draft.act == "start":
            reply = new_run.next_to_start(self.site, draft)
        elif draft.act in notes.ACTS:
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
            if draft.act in notes.ACTS and draft.wants == "anchors":
                draft.anchors = notes.anchors_for_note(self.site, q, self.run)
            elif draft.act != "answer":
                draft.values[draft.wants] = step_answers.value_in(q, draft.wants)
            elif self.run:
                if draft.wants != "note" and hearing.says_more(q):
                    self.keep(q.text)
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
