"""One turn of a conversation: takes a message and the memory, gives a reply and new memory."""

from functools import cached_property
from typing import TYPE_CHECKING

from siteapp.chat.answers import follow_ups, refusals
from siteapp.chat.language import intents
from siteapp.chat.language.question import CHAT_FIELDS, Question
from siteapp.chat.language.reader import read
from siteapp.chat.language.topics import topics_of
from siteapp.chat.language.vocabulary import data, run_phrases
from siteapp.chat.memory import State
from siteapp.chat.reply import ANSWERED, NEEDS_MORE, REFUSED, UNKNOWN, Option, Reply
from siteapp.model.description import Description
from siteapp.model.errors import InputError, NotAllowedError, NotFoundError, StaleAnswerError
from siteapp.model.notes import PRACTICE, Json, Values
from siteapp.services.site import Site

if TYPE_CHECKING:
    from siteapp.chat.acting.run import Driver

LONGEST = 500
_OF_A_RECORD = ("times", "allowed", "cartridge_sizes", "fill_mark", "resistance", "about")


def read_message(text: object) -> str:
    if not isinstance(text, str) or not text[: 4 * LONGEST].strip():
        raise InputError("text must be stated: the question, in words.")
    if len(text) > LONGEST:
        raise InputError(f"text: a message takes at most {LONGEST} characters.")
    return text


def converse(
    site: Site, text: object, memory: object = None, known: Description | None = None
) -> tuple[Reply, Json]:
    """The reply to one message, and the memory to pass to the next turn.

    `memory` is what the last turn returned, and `known` holds facts from outside the chat. Raises
    InputError for a message that is empty or too long, and StorageError.
    """
    text, facts = read_message(text), known.to_json() if known else {}
    if "product" in facts:
        facts["product"] = site.catalog.find(facts["product"]).id
    turn = _Turn(site, State.read(memory), facts)
    return turn.finished(turn.reply_to(text)), turn.state.to_json()


def opening(site: Site, run: str | None = None) -> tuple[Reply, Json]:
    """The reply to show before anything is said, and the memory for the first turn."""
    turn = _Turn(site, State.read({"run": run}), {})
    reply = turn.driver.shown() if turn.in_a_run else refusals.helping(ANSWERED)
    return turn.finished(reply), turn.state.to_json()


def goes_on(site: Site, text: object, memory: object) -> bool:
    """Whether a message continues the last turn: a follow-up, or a yes or no to a draft."""
    q = read(read_message(text), site.catalog)
    if State.read(memory).draft and intents.reply_in(q):
        return True
    return follow_ups.follows_on(q) and not q.tagged("product", "foreign")


class _Turn:
    def __init__(self, site: Site, state: State, known: Values) -> None:
        self.site, self.state, self.known = site, state, known

    @cached_property
    def driver(self) -> "Driver":
        # Imported late: a question about the sheets never waits for the database.
        from siteapp.chat.acting.run import Driver

        return Driver(self.site, self.state)

    @property
    def in_a_run(self) -> bool:
        return bool(self.state.run and self.driver.run)

    def finished(self, reply: Reply) -> Reply:
        if self.in_a_run:
            step = self.driver.step
            reply.deadline, reply.rings_at = step.deadline, step.rings_at
            if "step" not in reply.values and not self.state.draft and not reply.options[5:]:
                reply.options.append(Option(f"Back to: {step.title}", "resume"))
        return reply

    def reply_to(self, text: str) -> Reply:
        try:
            return self._reply(read(text, self.site.catalog, self._asked()))
        except InputError as error:
            self.state.draft = None
            return Reply(NEEDS_MORE, [str(error)])
        except NotAllowedError as error:
            self.state.draft = None
            return Reply(REFUSED, [str(error)])
        except (NotFoundError, StaleAnswerError) as error:
            self.state.draft = None
            return Reply(UNKNOWN, [str(error)])

    def _asked(self) -> str | None:
        if (draft := self.state.draft) and draft.wants:
            wanted = {"coldest": "temperature", "torque": "applied_torque"}.get(
                draft.wants, draft.wants
            )
            return wanted if wanted in CHAT_FIELDS else None
        if not self.state.asked and self.in_a_run and (entry := self.driver.step.entry):
            return entry.asks[0]
        # After a question about times, "and 5?" is another temperature.
        return self.state.asked or ("temperature" if self.state.topics == ["times"] else None)

    def _reply(self, q: Question) -> Reply:
        state, said = self.state, intents.reply_in(q)
        if draft := state.draft:
            if said == "no" and (not draft.wants or "cancel" in q.words or draft.act != "answer"):
                state.draft = None
                line = "Nothing was recorded."
                return self.driver.shown(line) if self.in_a_run else Reply(lines=[line])
            if said == "yes" and not draft.wants:
                return self.driver.confirm(draft)
            if draft.wants and (draft.wants == "note" or not intents.is_question(q)):
                return self.driver.fill(draft, q)
            # A yes must only ever mean the last thing that was read back.
            state.draft = None
        waiting = state.asked and state.asked in (*q.said, *q.either)
        if not waiting and (reply := self._act(q, said)):
            state.asked = None
            return reply
        if said and not q.has("thanks"):
            return refusals.helping(UNKNOWN, "Nothing is waiting for a yes or a no.")
        known = (self.driver.facts if self.in_a_run else {}) | self.known
        if intents.about_the_log(q) and not waiting and (reply := self._from_the_log(q)):
            return reply
        loading = not q.said and q.has("load", "cure") and q.has("when", "yet", "can")
        if loading and self.in_a_run and (reply := self.driver.standing(q)):
            return reply
        return follow_ups.ask(self.site, q, state, known)

    def _act(self, q: Question, said: str | None) -> Reply | None:
        if self.in_a_run and (reply := self.driver.tapped(q.text)):
            return reply
        command = intents.command_in(q)
        if command in ("start", "note"):
            from siteapp.chat.acting import new_run, notes

            if command == "start":
                self.state.draft, reply = new_run.begin(self.site, q.text, self.known)
            else:
                self.state.draft, reply = notes.note(self.site, q, self.driver.run)
            return reply
        if command:
            return self.driver.command(command)
        advice = data("answers")["advice"]
        mishap = intents.mishap_in(q, advice)
        confirming = run_phrases("done").covers(q.words) and not said and not topics_of(q).asked
        if (
            not q.said.keys() & {"product"}
            and (mishap or confirming)
            and not intents.is_question(q)
        ):
            self.driver.take_up()
        if self.in_a_run and not q.after("status="):
            if reply := self.driver.hear(q):
                return reply
            if said:
                return self.driver.shown("Nothing was recorded.")
        if mishap and (mishap == "hit_steel" or not topics_of(q).asked):
            return Reply().say(advice[mishap], PRACTICE).say("Nothing was recorded.")
        return None

    def _from_the_log(self, q: Question) -> Reply | None:
        from siteapp.chat import search
        from siteapp.chat.answers import log

        found = search.named_in(self.site, q)
        explicit = q.tagged("log", "batch", "torque_due", "code", "place") or q.after("status=")
        if found.summaries is None and not explicit:
            return None
        if found.summaries and not found.batch and set(topics_of(q).asked) - set(_OF_A_RECORD):
            # "Torque for B14" is a question about the sheet, with that anchor's facts.
            for span in q.tagged("code"):
                span.tags = {"ordinary"}
            return follow_ups.ask(
                self.site, q, self.state, log.facts_of(self.site, found.summaries)
            )
        anchors = list(self.driver.run.anchors) if self.in_a_run and self.driver.run else []
        self.state.said, self.state.either, self.state.topics, self.state.asked = {}, {}, [], None
        return log.answer(self.site, q, found, anchors)
