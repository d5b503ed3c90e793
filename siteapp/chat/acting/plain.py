"""Whether a message is a plain answer to a step, with nothing left over.

A word counts as harmless only if data/chat/run.toml lists it for that step, and a number only if it
is one that the step asks for. Anything else may be bad news.
"""

import re
from collections import Counter
from functools import cache
from itertools import takewhile

from siteapp.chat.language.question import Question
from siteapp.chat.language.vocabulary import Phrases, data, is_known, mended
from siteapp.chat.records.search import words_of
from siteapp.workflows.run.steps.step import Step

HOLE_WORDS = ("hole", "holes", "no", "nos", "number", "numbers", "nr", "anchor", "anchors", "#")
_TIMES = {"once": "1", "twice": "2", "thrice": "3"}
_UNITS = ("times", "x", "mm", "mil", "deep", "nm", "bit", "degrees", "deg", "c", "bar")
_BLOWS = ("blasts", "blows", "passes", "goes")
_WITHIN = ("within", "inside", "under")
_MOST_PASSES = 9
_LEAST = re.compile(r"at least ([0-9]+)|([0-9]+) times")
_PRESSURE = re.compile(r"([0-9.]+) bar")


def _kinds(step: Step) -> tuple[str, ...]:
    """The keys of run.toml that hold for this step."""
    stage = "cure" if step.idle else step.key.partition("-")[0]
    return "any", stage, *[step.title.split()[0].lower()] * (stage == "clean")


@cache
def _phrases(tables: tuple[str, ...], kinds: tuple[str, ...]) -> Phrases:
    run = data("run")
    own = {name: [run[name][kind] for kind in kinds if kind in run[name]] for name in tables}
    return Phrases({name: ", ".join(phrases) for name, phrases in own.items() if phrases})


@cache
def _slips(kinds: tuple[str, ...]) -> dict[str, str]:
    """The words that confirm a step, by what they become with a letter dropped or two swapped."""
    found = {}
    for (word,) in (phrase for phrase in _phrases(("done",), kinds).tags if len(phrase) == 1):
        for at in range(1, len(word) * (len(word) > 3)):
            found[word[:at] + word[at + 1 :]] = word
            found[word[:at] + word[at : at + 2][::-1] + word[at + 2 :]] = word
    return found


def _slip_for(word: str, step: Step) -> str:
    return word if is_known(word) else _slips(_kinds(step)).get(word, word)


def says_done(q: Question, step: Step) -> bool:
    """Whether a word of the message confirms this step. The rest may still say otherwise."""
    words = [_slip_for(word, step) for word in q.words]
    return bool(_phrases(("done",), _kinds(step)).within(words)) or q.text[0] in "👍✅✔👌"


def left_over(q: Question, step: Step, *tables: str, besides: str = "") -> list[str]:
    """The message's words that are no part of a plain answer to the step. `tables` names further
    lists of run.toml that count, and `besides` is text that has been understood already."""
    words = [_TIMES.get(word) or _slip_for(word, step) for word in q.words]
    facts = step.anchors[0].facts
    own = {facts["product"], facts["element"], facts.get("steel")}
    tables = ("done", "beside", *tables)
    phrases = _phrases(tables, _kinds(step))
    named = [span.text for span in q.spans if span.value in own or span.after(f"{step.key}=")]
    # Each of these words is understood as often as it was read, and no more.
    known = Counter(words_of(" ".join(named))) | Counter(_as_read(besides))
    known += Counter(span.value for span in q.spans if span.after(f"{step.key}="))
    covered = {at for _, start, end in phrases.within(words) for at in range(start, end)}
    never = _phrases(("never",), _kinds(step)).within(words)
    left = [word for _, start, end in never for word in words[start:end]]
    for at, word in enumerate(words):
        names_a_hole = word in HOLE_WORDS and "".join(words[at + 1 : at + 2]).isdigit()
        if at in covered or names_a_hole or _is_asked_for(words, at, q, step):
            continue
        if known[word] > 0:
            known[word] -= 1
        else:
            left.append(word)
    return left


def _as_read(text: str) -> list[str]:
    """The text's words with slips mended, as the message's own are."""
    return [part for word in words_of(text) for part in mended(word)]


def confirms_another_step(q: Question) -> bool:
    """Whether the message is a plain confirmation of some step, if not of this one."""
    kinds = tuple(data("run")["done"])
    done, beside = _phrases(("done",), kinds), _phrases(("done", "beside"), ("any",))
    phrases = (*done.within(q.words), *beside.within(q.words))
    covered = {at for _, start, end in phrases for at in range(start, end)}
    return bool(done.within(q.words)) and len(covered) == len(q.words)


def implies_done(q: Question, step: Step) -> bool:
    """Whether a message without a word such as "done" still tells of the step being done, as
    "two blasts each" does. It counts only if nothing is left over."""
    stage = _kinds(step)[1]
    own = stage in data("run")["beside"] and _phrases(("beside",), (stage,)).within(q.words)
    of_all = {"each", "all", "every", "twice", "lot"} & set(q.words)
    counted = any(word[-1].isdigit() for word in q.words)
    # A nut can be on without being tight.
    return sum(map(bool, (own, of_all, counted))) > 1 and (counted or stage != "torque")


def numbers_in_front(q: Question) -> list[int]:
    """The numbers that the message opens with, as in "1, 2 and 4 are done". Numbers in words are
    counts, and name no hole."""
    front = takewhile(lambda word: word.isdecimal() or word == "and", q.words)
    return [int(word) for word in front if word != "and"] if q.text[0].isdigit() else []


def torque_in(q: Question, step: Step) -> float | None:
    """The torque that a message on the Torque step gives: one in Nm, or its one number that is
    too great for a count of holes."""
    if applied := q.said.get("applied_torque"):
        return float(applied[0]) if len(applied) == 1 else None
    numbers = {int(word) for word in q.words if word.isdecimal() and len(word) < 5}
    numbers = {n for n in numbers if n > max(anchor.number for anchor in step.anchors)}
    other_unit = {"ft", "lb", "lbs", "mm"} & set(q.words) or "element" in q.said
    return numbers.pop() if len(numbers) == 1 and not other_unit else None


def _figures_in(text: str) -> set[float]:
    return set(map(float, re.findall(r"[0-9]+(?:\.[0-9]+)?", text)))


def _is_asked_for(words: list[str], at: int, q: Question, step: Step) -> bool:
    """Whether the number at that place is the count of the step's holes, names holes, or is a
    figure that the step asks for."""
    try:
        number = float(words[at].replace(",", "."))
    except ValueError:
        return False
    if not words[at][-1].isdigit():
        return False
    log = step.anchors[0].log
    counts = {len(step.anchors), len(log.first_anchors) if log else 0}
    own = {anchor.number for anchor in step.anchors}
    plan, stage = step.anchors[0].plan, step.key.partition("-")[0]
    before, after = words[:at], "".join(words[at + 1 : at + 2])
    while before and (before[-1].isdigit() or before[-1] in ("and", "to")):
        before.pop()
    names_a_hole = before[-1:] and before[-1] in HOLE_WORDS and after not in _UNITS
    if names_a_hole and number <= max(own):
        return number in own and stage not in ("kit", "mixer")
    measures = (*_UNITS, *_BLOWS, "strokes", "pumps")
    if words[at - 1 : at] in (["first"], ["last"]) and stage != "mixer" and after not in _BLOWS:
        return False
    if words[at - 1 : at] == ["all"] and q.words[at] not in _TIMES and after not in measures:
        figure = torque_in(q, step) if stage == "torque" else plan.hole_depth
        return number in counts or number == figure
    if not before and not step.entry and len(listed := numbers_in_front(q)) > 1:
        return set(listed) <= own
    if step.key == "young_concrete":
        return "elapsed" in q.said or number > 1900 or after in ("s", "years", "months")
    if step.entry and step.key in q.said:
        return sum(word[-1].isdigit() for word in words) == 1 or number in q.said[step.key]
    if stage in ("kit", "inject") and number in _figures_in(step.text):
        return "brush" not in words[max(0, at - 2) : at + 3] or words[at - 1] == "rb"
    if stage == "set" and after in ("min", "mins", "minute", "minutes"):
        working = plan.working_min or 0
        return number < working or (number == working and words[at - 1] in _WITHIN)
    counts_passes = after in (*measures, "each") or q.words[at] in _TIMES or "x" in words[:at][-1:]
    gauged = {"gauge", "pressure", "compressor"} & set(before[-4:]) and not counts_passes
    if (after == "bar" or gauged) and (pressure := _PRESSURE.search(step.text)):
        return number >= float(pressure[1])
    if words[at - 1 : at] == ["rb"]:
        return f"RB{words[at]}" in step.text
    if stage == "clean" and (after in ("mm", "mil", "across") or number > _MOST_PASSES):
        brush = plan.brush_min or plan.bit or 0
        return number == plan.hole_depth or brush <= number <= 1.2 * brush
    if stage in ("clean", "mixer"):
        least = _LEAST.search(step.text)
        counted = after in ("holes", "done") and number in counts
        return counted or (number >= int(least[1] or least[2]) if least else True)
    figures = {
        "drill": (plan.bit, plan.hole_depth, plan.embedment),
        "marks": (plan.embedment,),
        "set": (plan.embedment,),
        "cartridge": (plan.cartridge,),
        "torque": (torque_in(q, step),),
    }
    return number in figures.get(stage, ()) or (number in counts and after not in _UNITS)
