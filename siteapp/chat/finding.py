"""Which anchors of the log a message names: by id, mark, batch or place."""

import re
from dataclasses import dataclass, field
from itertools import pairwise

from siteapp.chat.intents import ID
from siteapp.chat.lookup import key_of, of_batch, of_mark, words_for
from siteapp.chat.question import Question
from siteapp.model.batches import read_batch
from siteapp.services import records
from siteapp.services.site import Site
from siteapp.workflows.card import Card, card_of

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
    cards: list[Card] | None = None
    # What was named, and is not in the log.
    lacking: list[str] = field(default_factory=list)
    batch: str | None = None


def batch_in(text: str) -> str | None:
    return match[1] if (match := _BATCH.search(text)) else None


def _of_mark(site: Site, q: Question, at: int) -> list[Card]:
    """The longest mark that starts here, and of it the numbers that follow."""
    tokens = q.tokens
    for end in range(min(len(tokens), at + _LONGEST_MARK), at + 1, -1):
        typed = " ".join(token.word for token in tokens[at:end] if token.word.isalnum())
        joined = all(token.glued or len(token.word) == 1 for token in tokens[at + 2 : end])
        if not (joined and tokens[end - 1].word.isalnum() and (cards := of_mark(site, typed))):
            continue
        numbers: set[int] = set()
        for before, word in pairwise(token.word for token in tokens[end:]):
            if before not in (*_NUMBERED, "and") and not before.isdigit():
                break
            if word.isdecimal() and (before != "," or numbers):
                numbers.add(int(word))
        return [card for card in cards if not numbers or card.number in numbers]
    return []


def named_in(site: Site, q: Question) -> Found:
    if ids := ID.findall(q.text):
        return Found([card_of(records.find(site, one)) for one in ids[:_MOST_LOOKS]])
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
        if cards := _of_mark(site, q, at) or of_batch(site, typed):
            found.cards = list({c.id: c for c in (*(found.cards or ()), *cards)}.values())
        elif words[at] in codes and not words_for(site, typed):
            found.lacking.append(typed)
    return found


def places_in(site: Site, q: Question, found: Found) -> tuple[list[str], list[str]]:
    """The places, projects and people named that the log has; and those that it has not."""
    known: list[str] = []
    lacking: list[str] = []
    inside = False
    named = {key_of(name) for card in found.cards or () for name in (card.mark, *card.batches)}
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


def scheduled(site: Site, mark: str, project: str | None) -> list[Card]:
    """The planned anchors of a mark, in every project unless one is named."""
    planned = of_mark(site, mark, "planned") if mark else []
    return [card for card in planned if not project or key_of(project) == key_of(card.project)]
