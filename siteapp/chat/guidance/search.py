"""Finds the entries that fit a question best, with SQLite's FTS5.

Questions that need no guidance are in the same table, so that an entry has to beat them.
"""

import difflib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache

from siteapp.chat.guidance.entries import Entry, entries, samples
from siteapp.chat.guidance.stems import LOCK, TOKENIZER, memory, stems_of, words_in
from siteapp.chat.language.vocabulary import data, is_known

# How much a word counts in an entry's title, its cues, its sample questions and its text.
_WEIGHTS = "1, 1, 0.3, 0.2"
# The other questions are cut into rows of about as many samples as an entry has.
_SAMPLES_IN_A_ROW = 34
_MOST_WORDS = 40


@dataclass(frozen=True, slots=True)
class Ranking:
    """Scores are by BM25. They have no unit, and grow with each rare word that matches."""

    # The entries that have any of the words, the best first, and their scores.
    entries: list[Entry]
    scores: list[float]
    # The best score among the questions that need no guidance.
    rival: float

    @property
    def best(self) -> float:
        return self.scores[0] if self.scores else 0


@cache
def _passed_over() -> frozenset[str]:
    return frozenset(data("guidance")["passed_over"].split())


def _telling(words: Sequence[str]) -> list[str]:
    passed_over = _passed_over()
    return [word for word in words if not (word in passed_over or word.isdigit())]


def _rows() -> Iterator[tuple[str, ...]]:
    for entry in entries().values():
        yield entry.title, entry.cues, " ".join(samples()[entry.id]), entry.text
    for name, asked in samples().items():
        for start in range(0, len(asked), _SAMPLES_IN_A_ROW) if name not in entries() else ():
            yield "", "", " ".join(asked[start : start + _SAMPLES_IN_A_ROW]), ""


@cache
def _index() -> frozenset[str]:
    """Builds the table, whose first rows are the entries in their order. Gives all its words."""
    rows = [[" ".join(_telling(words_in(text))) for text in row] for row in _rows()]
    memory().execute(
        f"CREATE VIRTUAL TABLE entry USING fts5(title, cues, asked, text, tokenize='{TOKENIZER}')"
    )
    memory().execute("BEGIN")
    memory().executemany("INSERT INTO entry VALUES (?, ?, ?, ?)", rows)
    memory().execute("COMMIT")
    return frozenset(" ".join(text for row in rows for text in row).split())


@cache
def _alike(initial: str, length: int) -> list[str]:
    return sorted(one for one in _index() if one[0] == initial and abs(len(one) - length) < 2)


@lru_cache(maxsize=4096)
def _mended(word: str) -> str:
    """The word, or the one of the entries that it is a slip for."""
    if word in _index() or not 5 <= len(word) <= 20 or is_known(word):
        return word
    return next(iter(difflib.get_close_matches(word, _alike(word[0], len(word)), 1, 0.82)), word)


def ranked(words: Sequence[str]) -> Ranking:
    """The ranking for these words, which come from `words_in`."""
    with LOCK:
        _index()
        telling = [_mended(word) for word in _telling(words)[:_MOST_WORDS]]
        unlike = dict(zip(stems_of(telling), telling, strict=True))
        query = " OR ".join(f'"{word}"' for word in unlike.values())
        select = f"SELECT rowid, -bm25(entry, {_WEIGHTS}) FROM entry(?) ORDER BY 2 DESC, 1"
        rows = memory().execute(select, [query]).fetchall() if query else []
    listed = list(entries().values())
    own = [(listed[row - 1], score) for row, score in rows if row <= len(listed)]
    rival = max((score for row, score in rows if row > len(listed)), default=0)
    return Ranking([entry for entry, _ in own], [score for _, score in own], rival)
