"""Words cut down to their stems, so that "spins" and "spinning" match. SQLite's FTS5 does that."""

import re
import sqlite3
import threading
import unicodedata
from collections.abc import Iterable, Sequence
from functools import cache

TOKENIZER = "porter unicode61"
# A server answers in several threads, and they share the tables that are kept in memory.
LOCK = threading.RLock()
_MOST_KEPT = 20_000
_stems: dict[str, str] = {}


@cache
def memory() -> sqlite3.Connection:
    connection = sqlite3.connect(":memory:", check_same_thread=False, isolation_level=None)
    connection.execute(f"CREATE VIRTUAL TABLE word USING fts5(text, tokenize='{TOKENIZER}')")
    connection.execute("CREATE VIRTUAL TABLE stem USING fts5vocab(word, instance)")
    return connection


def words_in(text: str) -> list[str]:
    """The text's words and numbers in small plain letters, without apostrophes."""
    plain = unicodedata.normalize("NFKD", re.sub("['’]", "", text.casefold()))
    return re.findall("[a-z]+|[0-9]+", re.sub("[\u0300-\u036f]", "", plain))


def stems_of(words: Sequence[str]) -> tuple[str, ...]:
    """The stem of each of the words, which come from `words_in`."""
    with LOCK:
        learn(words)
        return tuple(_stems[word] for word in words)


def learn(words: Iterable[str]) -> None:
    """Looks up the stems of many words at once, which is quicker than a few at a time."""
    with LOCK:
        if len(_stems) > _MOST_KEPT:
            _stems.clear()
        if new := list(set(words) - _stems.keys()):
            memory().execute("INSERT INTO word VALUES (?)", [" ".join(new)])
            for place, stem in memory().execute("SELECT offset, term FROM stem"):
                _stems[new[place]] = stem
            memory().execute("DELETE FROM word")
