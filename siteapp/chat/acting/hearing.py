"""What a message in mid-run amounts to. Only a plain answer moves the run on: anything left over
is taken for a problem, until the installer says that it is none."""

import re
from contextlib import suppress
from dataclasses import dataclass, field

from siteapp.catalog.catalog import Catalog
from siteapp.chat.acting import plain, step_answers
from siteapp.chat.acting.rewording import reworded
from siteapp.chat.language.question import Question
from siteapp.chat.language.reader import read
from siteapp.chat.language.topics import ALLOWED, tags_of, topics_of
from siteapp.chat.language.vocabulary import run_phrases, small_words
from siteapp.model.errors import InputError
from siteapp.model.notes import Values
from siteapp.workflows.run.state import Run
from siteapp.workflows.run.steps.step import Choice, Step

_EXCEPT = r"\b(?:but(?: not| for)?|except(?: for)?|apart from|other than|besides|aside from)\b"
# "Bar" is "except" only before a number, and a comma between numbers is part of a list.
_CLAUSES = re.compile(
    rf"({_EXCEPT}|(?<=all )bar(?= (?:no|number|hole|one|[0-9])))"
    r"|\b(?:though|tho|however|although)\b"
    r"|(?<![0-9])[,;]|[,;](?! ?[0-9]+\b(?! ?[a-z]{2}))|\.(?: |$)| - ",
    re.IGNORECASE,
)
_SOME = re.compile(
    r"^(?:but )?(?:only )?(?:one|two|three|some|a couple|a few|a \w+ one)\b"
    r"|\b(?:one|two|three|some|couple) "
    r"(?:of|is|are|has|have|wont|won't|rods?|bars?|studs?|holes?)\b"
    r"|\b(?:last|first|second|third|middle|end|corner|other) (?:one|two|hole|rod|bar|stud)\b",
    re.IGNORECASE,
)
_SHORT_BY = re.compile(
    r"(?:stick\w* (?:out|up)|proud|short)(?: by| about| of the mark by)* ([0-9]+) ?(?:mm|mil)"
    r"|([0-9]+) ?(?:mm|mil) (?:proud|short|sticking|too high)",
    re.IGNORECASE,
)
# These answers move the run on as a confirmation does, so they too must be plain.
_GOOD_NEWS = ("same_cartridge", "cartridge", "cartridge:same", "witnessed", "take_up", "torque")
_OF_A_REQUEST = ("link", "soft", "stop", "product", "element", "need", "thanks", "request", "size")
_ASKING_FOR = ("for", "please", "pls", "i", "me", "tell", "give", "show", "again", "this", "all")
_OF_A_LABEL = ("exp", "expiry", "expires", "date", "use", "by", "best", "before")
_MOST_OFFERED = 3
_ON_A_HOLE = re.compile(r"\b(?:on|except) ([0-9]{1,3})\b(?=$|[,.]| and )", re.IGNORECASE)
# After one of these words, a lone number is a count or a figure, and names no hole.
_COUNTED = ("of", "holes", "rods", "bars", "studs", "done", "in", "mm", "times", "x", "bar", "out")


@dataclass(slots=True)
class Hearing:
    choice: Choice
    values: Values = field(default_factory=dict)
    # The holes that it is about. None where the message does not say.
    anchors: list[str] | None = None
    # Whether the message holds more than this answer, so that its words must be kept.
    keeps_words: bool = False
    # Whether the answer is only a guess, because the words were not understood.
    in_doubt: bool = False
    # Whether it is about some of the holes, and does not say which.
    which: bool = False
    # The plain answer that the message gives for the other holes.
    others: Choice | None = None


def plain_answer(q: Question, step: Step) -> tuple[Choice, Values] | None:
    """The step's own answer, if the message gives it and nothing else."""
    usual = step.choices and step.first_is_usual and step.title != "STOP"
    bare = usual and not (step.entry or step.choices[0].values or "torque" in step.key)
    done = bare and (plain.says_done(q, step) or plain.implies_done(q, step))
    # Asked first, since in "two times from the bottom" the number is no new value.
    if done and not step.choices[0].asks and not plain.left_over(q, step):
        return step.choices[0], {}
    if (found := step_answers.heard(q, step)) and is_good_news(found[0], step):
        named = step_answers.answer_words(q, step, found[0])
        understood = " ".join([*map(str, found[1].values()), named])
        return None if plain.left_over(q, step, besides=understood) else found
    return None


def is_good_news(choice: Choice, step: Step) -> bool:
    usual = step.choices[:1] if step.first_is_usual else step.choices
    own = choice is step.entry or (choice in usual and not choice.pick)
    return own or choice.id in _GOOD_NEWS


def hear(q: Question, run: Run, step: Step, catalog: Catalog, failed: bool) -> Hearing | None:
    """What the message amounts to, or None if the run has no hole that it could be about.
    `failed` is whether it has the signs of a failed anchor."""
    for text in dict.fromkeys((reworded(q.text, step), q.text)) if not failed else ():
        whole = q if text == q.text or q.scanned else read(text, catalog, q.asked)
        if found := plain_answer(whole, step):
            return Hearing(*found, _named(whole, run, step, found[0]))
    good: tuple[Choice, Values] | None = None
    rest, excepting = list[str](), False
    for clause, after_except in _clauses(q, step, catalog):
        if not (rest or after_except) and (found := plain_answer(clause, step)):
            good = good or found
        else:
            rest.append(clause.text)
            excepting |= after_except
    news = read(", ".join(rest), catalog, q.asked) if good and rest else q
    named = _holes(news, run)
    others = [one for one in good[0].anchor_ids if one not in named] if good and named else []
    if good and others and excepting and _only_names_holes(news):
        return Hearing(*good, others)
    if (hearing := _problem(news, step, failed, bool(named))) is None:
        return None
    hearing.keeps_words = True
    hearing.anchors = named
    hearing.which = not named and bool(_SOME.search(news.text))
    if good and not good[1] and (named or hearing.which):
        hearing.others = good[0]
    if "note" in hearing.choice.asks and hearing.choice.id != "abandon":
        hearing.values = {"note": q.text[:200]}
    return hearing


def _named(q: Question, run: Run, step: Step, choice: Choice) -> list[str] | None:
    if {"all", "both"} & set(q.words) or step.key in ("cartridge", "label"):
        return list(choice.anchor_ids)
    listed = len(plain.numbers_in_front(q)) > 1 and not step.entry
    named = _holes(q, run) if listed else step_answers.holes_in(q, run)
    return named or list(choice.anchor_ids)


def _clauses(q: Question, step: Step, catalog: Catalog) -> list[tuple[Question, bool]]:
    """Each clause, and whether a word such as "except" stands before it."""
    parts = _CLAUSES.split(q.text)
    pairs = zip(parts[::2], [None, *parts[1::2]], strict=True)
    return [
        (read(text.strip(), catalog, q.asked), bool(before))
        for text, before in pairs
        if text.strip()
    ]


def _holes(q: Question, run: Run) -> list[str] | None:
    """The holes that are named, also by numbers alone: "2 and 3 are wet", "hit steel on 2"."""
    if named := step_answers.holes_in(q, run):
        return named
    numbers = plain.numbers_in_front(q)
    if len(numbers) == 1 and "".join(q.words[1:2]) in _COUNTED:
        numbers = []
    numbers = numbers or [int(number) for number in _ON_A_HOLE.findall(q.text)]
    by_number = {anchor.number: anchor.id for anchor in run.anchors.values()}
    return [by_number[n] for n in numbers] if numbers and set(numbers) <= by_number.keys() else None


def _only_names_holes(q: Question) -> bool:
    names = (*plain.HOLE_WORDS, "and", "to", "the", "rod", "bar", "stud", "rods", "bars")
    return all(word.isdigit() or word in names for word in q.words)


def _problem(q: Question, step: Step, failed: bool, names_holes: bool) -> Hearing | None:
    offered = {choice.id: choice for choice in step.offered}
    found = None
    with suppress(InputError):
        found = step_answers.heard(q, step)
    if (short := _SHORT_BY.search(q.text)) and step.key in ("set", "refill", "wedge", "cure"):
        embedment = step.anchors[0].plan.embedment - int(short[1] or short[2])
        if embedment >= 10 and (choice := offered.get("change:embedment")):
            return Hearing(choice, {"embedment": embedment})
    if found and not is_good_news(found[0], step):
        choice, values = found
        # Another product stops the run whatever else is said. Other figures may be misread.
        changes = choice.id.startswith(("change:", "mend:")) and "product" not in values
        figures = " ".join(word for word in q.words if word[-1].isdigit())
        understood = f"{figures} {' '.join(span.text for span in q.spans if span.used)}"
        if not (changes and (failed or plain.left_over(q, step, "changing", besides=understood))):
            return Hearing(choice, values)
    if found and found[0] in step.choices and found[0].values and not failed:
        # In "dry, but no. 2 is wet", the second clause is an answer of its own.
        figures = " ".join(word for word in q.words if word.isdigit() and names_holes)
        if not plain.left_over(q, step, besides=figures):
            return Hearing(*found)
    return Hearing(offered["deviation"], in_doubt=True) if "deviation" in offered else None


def is_put_off(q: Question, step: Step) -> bool:
    """Whether the message says only that the step is not done yet."""
    later = run_phrases("later").within(q.words)
    return bool(later and plain.left_over(q, step)) and not plain.left_over(q, step, "later")


def says_more(q: Question) -> bool:
    """Whether the reply to a question for one value has words that are no part of any value."""
    return any(span.value not in small_words() for span in q.tagged("ordinary", "unknown"))


def only_a_label(q: Question) -> bool:
    """Whether the message has no words but those of a batch and an expiry."""
    worded = (span.value for span in q.tagged("ordinary", "unknown"))
    return all(word in small_words() or word in _OF_A_LABEL for word in worded)


def only_names_a_figure(q: Question) -> bool:
    """Whether every word belongs to a figure of the sheets, as in "cure time for M16 please"."""
    topics = [name for name in topics_of(q).asked if name not in ("chemical", ALLOWED)]
    tags = {*_OF_A_REQUEST, *(tag for name in topics for tag in tags_of(name))} - {"not", "yet"}
    rest = (span for span in q.spans if not (span.used or span.has(*tags)))
    statement = q.doubts or {"is", "are", "was", "were"} & set(q.words)
    return bool(topics) and not statement and all(span.value in _ASKING_FOR for span in rest)


def fitting(q: Question, step: Step) -> list[Choice]:
    """The problems that the message's words point to, and then the step's own."""
    offered = {choice.id: choice for choice in step.offered}
    pointed = [
        offered[name] for name, _, _ in run_phrases("fits").within(q.words) if name in offered
    ]
    own = [choice for choice in step.problems if "not_done" in choice.id]
    return list({choice.id: choice for choice in (*pointed[:_MOST_OFFERED], *own)}.values())
