"""Finds the anchors of the log that a message names: by id, mark, batch or place."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import pairwise

from siteapp.chat.language.intents import ID
from siteapp.chat.language.question import Question
from siteapp.chat.language.tokens import tidy, tokenise
from siteapp.model.batches import read_batch
from siteapp.model.search import Search
from siteapp.services import records
from siteapp.services.schedule import projects
from siteapp.services.site import Site
from siteapp.workflows.records.summary import Summary, summary_of

_SHORT = {"lvl": "level", "lv": "level"}
_JOINTS = ("", "-", " ", ".", "_", "/")
# MOST_READ is the sum of four pages, each four times as long as the one before.
_FIRST_PAGE, MOST_READ = 100, 8500


def words_of(text: str) -> list[str]:
    tokens = tokenise(tidy(text))
    return [_SHORT.get(t.word, t.word) for t in tokens if t.word.isalnum() or t.number]


@lru_cache(maxsize=4096)
def key_of(text: str) -> str:
    return "|".join(word.lstrip("0") if word.isdigit() else word for word in words_of(text))


def _paddings(words: list[str]) -> list[list[str]]:
    return [
        [word.lstrip("0").zfill(width) if word.isdigit() else word for word in words]
        for width in (1, 2, 3)
    ]


def _spellings(typed: str) -> list[str]:
    """The ways a typed mark may be spelt in the log, such as "b14" and "b-014" for "B 14".

    Each of them costs one look-up in an index.
    """
    found = [typed.lower()]
    if words := re.findall(r"[^\W\d_]+|\d+", typed.lower()):
        for first, *rest in (words, *_paddings(words)):
            found += [first + one + two.join(rest) for one in _JOINTS for two in (one, "", "-")]
    return list(dict.fromkeys(found))


def of_mark(site: Site, typed: str, status: str | None = None) -> list[Summary]:
    # Most words are no mark, and the index of words says so at once.
    if not any(records.summaries(site, Search(words=words), 1) for words in _beginnings(typed)):
        return []
    return [
        summary
        for project in projects.projects(site)
        for mark in _spellings(typed)
        for summary in records.summaries(site, Search(project.name, status, mark=mark))
    ]


def of_batch(site: Site, typed: str) -> list[Summary]:
    """The summaries of a batch's anchors. Spacing is ignored, but a leading zero counts."""
    return records.summaries(site, Search(batch=typed))


def _beginnings(typed: str) -> list[str]:
    words = words_of(typed)
    return list(dict.fromkeys(" ".join(one) for one in (words, *_paddings(words))))


def paged(site: Site, wanted: Search) -> Iterator[Summary]:
    """Yields up to MOST_READ summaries, read in growing pages so that stopping early is cheap."""
    offset, size = 0, _FIRST_PAGE
    while offset < MOST_READ:
        page = records.summaries(site, wanted, size, offset)
        yield from page
        if len(page) < size:
            return
        offset, size = offset + size, 4 * size


def is_at(summary: Summary, place: str) -> bool:
    names = (summary.location or "", summary.project, summary.mark, summary.installer)
    return any(f"|{key_of(place)}|" in f"|{key_of(name)}|" for name in names)


def words_for(site: Site, place: str) -> list[str]:
    """Each spelling under which the log has that place, project or person."""
    return [
        words
        for words in _beginnings(place)
        if words and any(is_at(summary, place) for summary in paged(site, Search(words=words)))
    ]


def narrowed(site: Site, wanted: Search, places: list[str]) -> Search:
    """A search that holds every anchor at those places, and few others."""
    found = [wanted.words]
    for place in places:
        spelt = [set(words.split()) for words in words_for(site, place)]
        found += set.intersection(*spelt) if spelt else []
    return replace(wanted, words=" ".join(found))


_BATCH = re.compile(
    r"\b(?:batch(?:es)?|bacth|btach|lot|charge)(?:\s+(?:number|no|nr|code|is))*[\s:.#]*"
    r"((?:[A-Za-z]{1,3}[ -])?[\w/-]*[0-9][\w/-]*)",
    re.IGNORECASE,
)
_NUMBERED = ("/", "no", "number", "nr", "#", "hole", "anchor", ".", ",")
_LONGEST_MARK, _MOST_LOOKS = 5, 8


@dataclass(slots=True)
class Found:
    # None where the message names no anchor, mark or batch.
    summaries: list[Summary] | None = None
    # What was named, and is not in the log.
    lacking: list[str] = field(default_factory=list)
    batch: str | None = None


def batch_in(text: str) -> str | None:
    return match[1] if (match := _BATCH.search(text)) else None


def _of_mark(site: Site, q: Question, at: int) -> list[Summary]:
    """The summaries of the longest mark that starts at this token.

    If anchor numbers follow the mark, only those anchors are given.
    """
    tokens = q.tokens
    for end in range(min(len(tokens), at + _LONGEST_MARK), at + 1, -1):
        typed = " ".join(token.word for token in tokens[at:end] if token.word.isalnum())
        joined = all(token.glued or len(token.word) == 1 for token in tokens[at + 2 : end])
        if not (joined and tokens[end - 1].word.isalnum() and (summaries := of_mark(site, typed))):
            continue
        numbers: set[int] = set()
        for before, word in pairwise(token.word for token in tokens[end:]):
            if before not in (*_NUMBERED, "and") and not before.isdigit():
                break
            if word.isdecimal() and (before != "," or numbers):
                numbers.add(int(word))
        return [summary for summary in summaries if not numbers or summary.number in numbers]
    return []


def named_in(site: Site, q: Question) -> Found:
    if ids := ID.findall(q.text):
        return Found([summary_of(records.find(site, one)) for one in ids[:_MOST_LOOKS]])
    if batch := read_batch(q.scanned) if q.scanned else batch_in(q.text):
        return Found(of_batch(site, batch), batch=batch)
    words = [token.word for token in q.tokens]
    codes = {key_of(span.text).partition("|")[0]: span.text for span in q.tagged("code")}
    starts = [
        at
        for at, word in enumerate(words[:-1])
        if word.isalpha()
        and words[at + 1].isdigit()
        and (len(word) < 3 or word in codes or q.tokens[at + 1].glued)
    ]
    found = Found()
    for at in starts[:_MOST_LOOKS]:
        typed = q.text[q.tokens[at].start : q.tokens[at + 1].end]
        if summaries := _of_mark(site, q, at) or of_batch(site, typed):
            found.summaries = list(
                {c.id: c for c in (*(found.summaries or ()), *summaries)}.values()
            )
        elif words[at] in codes and not words_for(site, typed):
            found.lacking.append(typed)
    return found


def places_in(site: Site, q: Question, found: Found) -> tuple[list[str], list[str]]:
    """The places, projects and people named that the log has; and those that it has not."""
    known: list[str] = []
    lacking: list[str] = []
    inside = False
    named = {
        key_of(name)
        for summary in found.summaries or ()
        for name in (summary.mark, *summary.batches)
    }
    for at, span in enumerate(q.spans[:60]):
        after = q.at(at + 1)
        if span.has("code") and key_of(span.text) in named:
            continue
        inside = inside or span.value in ("on", "in", "at", "for", "by", "from", "project")
        lettered = after.has("code") or (
            len(after.text) == 1 and after.text.isupper() and after.text != "I"
        )
        if span.has("place") and (after.has("number") or lettered):
            if not span.has("hole", "anchor", "marks") and span.value != "number":
                place = f"{span.text} {after.value if after.has('number') else after.text}"
                (known if words_for(site, place) else lacking).append(place)
        elif span.has("unknown", "code") or (
            inside
            and len(span.text) > 3
            and not span.has("today", "yet", "place", "log")
            and not span.after("status=")
        ):
            if words_for(site, span.text):
                known.append(span.text)
            elif span.has("unknown") and inside:
                lacking.append(span.text)
    return known, lacking


def scheduled(site: Site, mark: str, project: str | None) -> list[Summary]:
    """The planned anchors of a mark, in every project unless one is named."""
    planned = of_mark(site, mark, "planned") if mark else []
    return [
        summary for summary in planned if not project or key_of(project) == key_of(summary.project)
    ]
