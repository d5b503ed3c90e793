"""One turn of a conversation: takes a message and the memory, gives a reply and new memory."""

from functools import cached_property
from typing import TYPE_CHECKING

from siteapp.chat.answers import follow_ups, guidance, questions, refusals
from siteapp.chat.guidance import search, signs
from siteapp.chat.guidance.stems import words_in
from siteapp.chat.language import intents
from siteapp.chat.language.question import CHAT_FIELDS, Question
from siteapp.chat.language.reader import read
from siteapp.chat.language.topics import topics_of
from siteapp.chat.language.vocabulary import run_phrases
from siteapp.chat.memory import State
from siteapp.chat.reply import ANSWERED, GUIDANCE, NEEDS_MORE, REFUSED, UNKNOWN, Option, Reply
from siteapp.model.description import Description
from siteapp.model.errors import InputError, NotAllowedError, NotFoundError, StaleAnswerError
from siteapp.model.notes import Json, Values
from siteapp.services.site import Site

if TYPE_CHECKING:
    from siteapp.chat.acting.run import Driver

LONGEST = 500
# How many earlier turns a front shows.
MOST_SHOWN = 10
# With fewer words than this, a word of the log is the point of the question.
_A_SHORT_QUESTION = 6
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
    if intents.command_in(q) in ("hold", "recall"):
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
        """Tries each way of reading the message, in this order. The first that replies has it."""
        readings = (
            self._harm,
            self._what_was_asked_for,
            self._button,
            self._failed_anchor,
            self._command,
            self._step,
            self._stray_yes_or_no,
            self._log,
        )
        reply = next(filter(None, (reading(q) for reading in readings)), None)
        return reply or self._question(q)

    @property
    def _facts(self) -> Values:
        return (self.driver.facts if self.in_a_run else {}) | self.known

    def _answers_a_question(self, q: Question) -> bool:
        """Whether the message gives the value that a question about the sheets waits for."""
        return self.state.asked in (*q.said, *q.either)

    def _harm(self, q: Question) -> Reply | None:
        if not (found := signs.harm_in(words_in(q.text))):
            return None
        self.state.draft = self.state.asked = None
        if self.state.run:
            self.driver.keep(q.text)
        return guidance.with_titles(guidance.in_full(self.site, found[0], {}), found)

    def _what_was_asked_for(self, q: Question) -> Reply | None:
        """A yes or a no to what was read back, or the value that a draft lacks."""
        state, said = self.state, intents.reply_in(q)
        if (draft := state.draft) is None:
            return None
        cancelled = "cancel" in q.words
        if said == "no" and draft.in_doubt and self.in_a_run and not (draft.wants or cancelled):
            return self.driver.nothing_wrong(draft)
        if said == "no" and (not draft.wants or cancelled or draft.act != "answer"):
            state.draft, state.words, line = None, "", "Nothing was recorded."
            return self.driver.shown(line) if self.in_a_run else Reply(lines=[line])
        if said == "yes" and not draft.wants:
            return self.driver.confirm(draft)
        news = intents.is_question(q) or signs.failure_in(words_in(q.text))
        if draft.wants == "note" or (draft.wants and not news):
            return self.driver.fill(draft, q)
        # A yes must only ever mean the last thing that was read back.
        state.draft = None
        return None

    def _button(self, q: Question) -> Reply | None:
        """One of the step's own answers, or a title of the help list."""
        at_a_step = self.in_a_run and not self._answers_a_question(q)
        if at_a_step and (reply := self.driver.tapped(q.text)):
            self.state.asked = None
            return reply
        facts = questions.facts_in(q, self.state, self._facts)
        return guidance.tapped(self.site, q.text, facts)

    def _failed_anchor(self, q: Question) -> Reply | None:
        """What to do about it, and the hold: in the open run, or of any anchor in the log."""
        if not (found := signs.failure_in(words_in(q.text))) or intents.command_in(q) == "note":
            return None
        facts = questions.facts_in(q, self.state, self._facts)
        reply, self.state.asked = guidance.in_full(self.site, found[0], facts), None
        own_run = self.in_a_run and not (q.tagged("code") or intents.ID.search(q.text))
        if own_run and (proposed := self.driver.hear(q, failed=True)):
            proposed.lines.insert(0, found[0].text)
            proposed.sources, proposed.values = reply.sources[:1], reply.values
            return proposed
        self.state.words = q.text
        related = search.ranked(words_in(q.text)).entries
        return guidance.with_titles(reply, [*found, *related])

    def _command(self, q: Question) -> Reply | None:
        if self._answers_a_question(q) or not (command := intents.command_in(q)):
            return None
        state, site = self.state, self.site
        state.asked = None
        if command == "guide":
            return guidance.help_list()
        from siteapp.chat.acting import new_run, notes

        if command == "start":
            state.draft, reply = new_run.begin(site, q.text, self.known)
        elif command == "note":
            state.draft, reply = notes.note(site, q, self.driver.run)
        elif command in notes.ACTS:
            state.draft, reply = notes.hold(site, command, state.words, self.driver.run)
        else:
            reply = self.driver.command(command)
        return reply

    def _step(self, q: Question) -> Reply | None:
        """In a run, whatever is not a question is about the step."""
        if self._answers_a_question(q) or intents.opens_as_a_question(q):
            return None
        said, topics = intents.reply_in(q), topics_of(q)
        confirming = run_phrases("done").covers(q.words) and not (said or topics.asked)
        mishap = intents.mishap_in(q, intents.TROUBLE)
        if "product" not in q.said and (mishap or confirming):
            self.driver.take_up()
        # "Anchors on hold" asks for a list, where "waiting on the drawing" is news.
        listing = q.after("status=") and (intents.asks_for_a_list(q) or len(q.words) < 4)
        if not self.in_a_run or listing or self.driver.is_a_request(q):
            return None
        try:
            reply = self.driver.hear(q)
        except InputError:
            self.driver.keep(q.text)
            raise
        self.state.asked = None if reply else self.state.asked
        return reply

    def _stray_yes_or_no(self, q: Question) -> Reply | None:
        if not intents.reply_in(q) or q.has("thanks"):
            return None
        if self.in_a_run:
            return self.driver.shown("Nothing was recorded.")
        return refusals.helping(UNKNOWN, "Nothing is waiting for a yes or a no.")

    def _log(self, q: Question) -> Reply | None:
        if self._answers_a_question(q):
            return None
        named = intents.names_a_record(q) or intents.asks_for_a_list(q)
        named = named or len(q.words) < _A_SHORT_QUESTION
        wanted = intents.about_proof_tests(q) or intents.about_the_log(q)
        if wanted and not named and questions.needs_guidance(q):
            return None
        if intents.about_proof_tests(q) and not q.after("status="):
            from siteapp.chat.records import work
            from siteapp.chat.records.search import named_in

            if reply := work.proof_tests(self.site, q, named_in(self.site, q)):
                return reply
        if intents.about_the_log(q) and (reply := self._from_the_log(q)):
            return reply
        asking = q.has("when", "yet", "can") or q.words[:1] in (["is"], ["are"])
        loading = not q.said and q.has("load", "cure") and asking
        return self.driver.standing(q) if loading and self.in_a_run else None

    def _question(self, q: Question) -> Reply:
        """A figure from the sheets, or guidance. In a run, the trouble behind a question for
        guidance can be recorded with one more tap."""
        reply = questions.answer(self.site, q, self.state, self._facts)
        if reply.status in (GUIDANCE, UNKNOWN) and self.in_a_run and not q.has("thanks"):
            self.driver.keep(q.text)
            reply.options.append(Option("Record a problem", "problem"))
        elif guidance.HOLD in reply.options:
            self.state.words = q.text
        return reply

    def _from_the_log(self, q: Question) -> Reply | None:
        from siteapp.chat.records import log
        from siteapp.chat.records.search import named_in

        found = named_in(self.site, q)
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
