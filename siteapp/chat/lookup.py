"""Marks, batches and places in the log, however they were spaced. SQL does the narrowing."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

from siteapp.chat.tokens import tidy, tokenise
from siteapp.model.search import Search
from siteapp.services import projects, records
from siteapp.services.site import Site
from siteapp.workflows.card import Card

_SHORT = {"lvl": "level", "lv": "level"}
_JOINTS = ("", "-", " ", ".", "_", "/")
# Four growing pages.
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
    """Both "b14" and "B-014" for "B 14": each is one look in an index."""
    found = [typed.lower()]
    if words := re.findall(r"[^\W\d_]+|\d+", typed.lower()):
        for first, *rest in (words, *_paddings(words)):
            found += [first + one + two.join(rest) for one in _JOINTS for two in (one, "", "-")]
    return list(dict.fromkeys(found))


def of_mark(site: Site, typed: str, status: str | None = None) -> list[Card]:
    # Most words are no mark, and the index of words says so at once.
    if not any(records.cards(site, Search(words=words), 1) for words in _beginnings(typed)):
        return []
    return [
        card
        for project in projects.projects(site)
        for mark in _spellings(typed)
        for card in records.cards(site, Search(project.name, status, mark=mark))
    ]


def of_batch(site: Site, typed: str) -> list[Card]:
    """The search allows for spacing itself. Unlike in a mark, a leading zero counts."""
    return records.cards(site, Search(batch=typed))


def _beginnings(typed: str) -> list[str]:
    words = words_of(typed)
    return list(dict.fromkeys(" ".join(one) for one in (words, *_paddings(words))))


def paged(site: Site, wanted: Search) -> Iterator[Card]:
    """In growing pages, so that a reader who stops early has paid for little."""
    offset, size = 0, _FIRST_PAGE
    while offset < MOST_READ:
        page = records.cards(site, wanted, size, offset)
        yield from page
        if len(page) < size:
            return
        offset, size = offset + size, 4 * size


def is_at(card: Card, place: str) -> bool:
    names = (card.location or "", card.project, card.mark, card.installer)
    return any(f"|{key_of(place)}|" in f"|{key_of(name)}|" for name in names)


def words_for(site: Site, place: str) -> list[str]:
    """Each spelling under which the log has that place, project or person."""
    return [
        words
        for words in _beginnings(place)
        if words and any(is_at(card, place) for card in paged(site, Search(words=words)))
    ]


def narrowed(site: Site, wanted: Search, places: list[str]) -> Search:
    """A search that holds every anchor at those places, and few others."""
    found = [wanted.words]
    for place in places:
        spelt = [set(words.split()) for words in words_for(site, place)]
        found += set.intersection(*spelt) if spelt else []
    return replace(wanted, words=" ".join(found))
