"""Which anchors of the log a message names: by id, mark, batch or place."""

import re
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise

from siteapp.chat.intents import ID
from siteapp.chat.question import Question
from siteapp.chat.tokens import tidy, tokenise
from siteapp.model.search import Search
from siteapp.services import records
from siteapp.services.site import Site
from siteapp.workflows.card import Card, card_of

_BATCH = re.compile(
    r"\b(?:batch(?:es)?|bacth|btach|lot|charge)(?:\s+(?:number|no|nr|code|is))*[\s:.#]*"
    r"((?:[A-Za-z]{1,3}[ -])?[\w/-]*[0-9][\w/-]*)",
    re.IGNORECASE,
)
_NUMBERED = ("/", "no", "number", "nr", "#", "hole", "anchor", ".", ",")
_SHORT = {"lvl": "level", "lv": "level"}
_LONGEST_MARK, _MOST_LOOKS = 5, 8


@dataclass(slots=True)
class Found:
    # None where the message names no anchor, mark or batch.
    cards: list[Card] | None = None
    # What was named, and is not in the log.
    lacking: list[str] = field(default_factory=list)
    batch: str | None = None


def words_of(text: str) -> list[str]:
    tokens = tokenise(tidy(text))
    return [_SHORT.get(t.word, t.word) for t in tokens if t.word.isalnum() or t.number]


@lru_cache(maxsize=4096)
def _key(text: str) -> str:
    return "|".join(word.lstrip("0") if word.isdigit() else word for word in words_of(text))


def batch_in(text: str) -> str | None:
    return match[1] if (match := _BATCH.search(text)) else None


def _near(site: Site, name: str) -> list[Card]:
    """Narrowed by the first letters only: the log may space or hyphenate the rest otherwise."""
    first = re.match(r"[a-z]*", name.lower())
    return records.cards(site, Search(words=_SHORT.get(first[0], first[0]) if first else ""))


def _of_batch(site: Site, batch: str) -> list[Card]:
    return [card for card in _near(site, batch) if _key(batch) in map(_key, card.batches)]


def _of_mark(site: Site, words: list[str], at: int) -> list[Card]:
    """The longest mark that starts here, and of it the numbers that follow."""
    near = _near(site, words[at])
    keys = {mark: _key(mark) for mark in {card.mark for card in near}}
    for end in range(min(len(words), at + _LONGEST_MARK), at + 1, -1):
        key = _key(" ".join(words[at:end]))
        if not words[end - 1].isalnum() or key not in keys.values():
            continue
        cards, rest = [card for card in near if keys[card.mark] == key], words[end:]
        numbers: set[int] = set()
        for before, word in pairwise(rest):
            if before not in (*_NUMBERED, "and") and not before.isdigit():
                break
            if word.isdigit() and (before != "," or numbers):
                numbers.add(int(word))
        return [card for card in cards if not numbers or card.number in numbers]
    return []


def named_in(site: Site, q: Question) -> Found:
    if ids := ID.findall(q.text):
        return Found([card_of(records.find(site, one)) for one in ids[:_MOST_LOOKS]])
    if batch := batch_in(q.text):
        return Found(_of_batch(site, batch), batch=batch)
    words = [token.word for token in q.tokens]
    codes = {_key(span.text).partition("|")[0]: span.text for span in q.tagged("code")}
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
        if cards := _of_mark(site, words, at) or _of_batch(site, typed):
            found.cards = [
                *(found.cards or ()),
                *(c for c in cards if c not in (found.cards or ())),
            ]
        elif words[at] in codes and not _placed(site, typed):
            found.lacking.append(typed)
    return found


def _is_at(card: Card, place: str) -> bool:
    names = (card.location or "", card.project, card.mark, card.installer)
    return any(f"|{_key(place)}|" in f"|{_key(name)}|" for name in names)


def _placed(site: Site, place: str) -> bool:
    return any(_is_at(card, place) for card in _near(site, place))


def places_in(site: Site, q: Question) -> tuple[list[str], list[str]]:
    """The places, projects and people named that the log has; and those that it has not."""
    known: list[str] = []
    lacking: list[str] = []
    inside = False
    for at, span in enumerate(q.spans[:60]):
        after = q.at(at + 1)
        inside = inside or span.value in ("on", "in", "at", "for", "by", "from", "project")
        lettered = after.has("code") or (
            len(after.text) == 1 and after.text.isupper() and after.text != "I"
        )
        if span.has("place") and (after.has("number") or lettered):
            if not span.has("hole", "anchor", "marks") and span.value != "number":
                place = f"{span.text} {after.value if after.has('number') else after.text}"
                (known if _placed(site, place) else lacking).append(place)
        elif span.has("unknown", "code") or (
            inside and len(span.text) > 3 and not q.at(at).has("today", "yet", "place")
        ):
            if _placed(site, span.text):
                known.append(span.text)
            elif span.has("unknown") and inside:
                lacking.append(span.text)
    return known, lacking


def scheduled(site: Site, mark: str, project: str | None) -> list[Card]:
    """The planned anchors of a mark, if they are all of one project."""
    planned = [
        c
        for c in (_near(site, mark) if mark else ())
        if c.run is None and _key(c.mark) == _key(mark)
    ]
    planned = [
        c
        for c in planned
        if c.status == "planned" and (not project or _key(project) == _key(c.project))
    ]
    return planned if len({card.project for card in planned}) == 1 else []


def at_places(cards: list[Card], places: list[str]) -> list[Card]:
    return [card for card in cards if all(_is_at(card, place) for place in places)]
