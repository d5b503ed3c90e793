"""The word lists in data/chat, and the mending of typos ("slips") in those words."""

import tomllib
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, lru_cache
from itertools import product

from siteapp.catalog.catalog import DATA
from siteapp.model.notes import Json

_ENDINGS = ("s", "es", "ed", "d", "ing", "ly", "er")
# One letter makes another name or another chemical, so no slip is mended towards these.
_EXACT = frozenset({"foreign", "suffix", "chemical"})


@cache
def data(name: str) -> Json:
    return tomllib.loads((DATA / "chat" / f"{name}.toml").read_text(encoding="utf-8"))


def _spellings(phrases: str) -> Iterator[tuple[str, ...]]:
    for phrase in phrases.split(","):
        places = [
            [*word.removesuffix("?").split("|"), *[""] * word.endswith("?")]
            for word in phrase.split()
        ]
        for words in product(*places):
            yield tuple(filter(None, words))


class Phrases:
    """Finds the longest phrase that starts at a word, with its tags in the order listed."""

    def __init__(self, by_tag: Mapping[str, str]) -> None:
        self.tags: dict[tuple[str, ...], list[str]] = {}
        for tag, phrases in by_tag.items():
            for words in _spellings(phrases):
                self.tags.setdefault(words, []).append(tag)
        self._longest = max(map(len, self.tags))

    def at(self, words: Sequence[str], start: int) -> tuple[int, list[str]]:
        for length in range(min(self._longest, len(words) - start), 0, -1):
            if tags := self.tags.get(tuple(words[start : start + length])):
                return length, tags
        return 0, []

    def within(self, words: Sequence[str]) -> list[tuple[str, int, int]]:
        """Each tag with its phrase's start and end, the longest phrase first."""
        found = [(start, *self.at(words, start)) for start in range(len(words))]
        found.sort(key=lambda one: -one[1])
        return [(tag, start, start + length) for start, length, tags in found for tag in tags]

    def covers(self, words: Sequence[str]) -> bool:
        start = 0
        while length := self.at(words, start)[0]:
            start += length
        return 0 < start == len(words)


@cache
def lexicon() -> Phrases:
    words, answers = data("words"), data("answers")
    return Phrases(
        words["values"]
        | words["tags"]
        | {f"unit:{unit}": phrases for unit, phrases in words["units"].items()}
        | {f"family:{name}": steel["words"] for name, steel in words["steels"].items()}
        | {f"beyond:{name}": entry["words"] for name, entry in answers["beyond"].items()}
    )


@cache
def run_phrases(table: str) -> Phrases:
    return Phrases(data("run")[table])


@cache
def unit_words() -> frozenset[str]:
    tagged = lexicon().tags.items()
    return frozenset(
        words[0] for words, tags in tagged if any(t.startswith(("unit:", "depth")) for t in tags)
    )


@cache
def _ordinary() -> frozenset[str]:
    return frozenset(data("ordinary")["words"].split())


@cache
def _no_slips() -> frozenset[str]:
    return frozenset(data("ordinary")["no_slips"].split())


@cache
def small_words() -> frozenset[str]:
    return frozenset(data("ordinary")["small"].split())


@cache
def _meaningful() -> dict[str, bool]:
    """Each word of a phrase, and whether a slip may be mended towards it."""
    found: dict[str, bool] = {}
    for phrases in (lexicon(), *map(run_phrases, ("answers", "done", "commands"))):
        for words, tags in phrases.tags.items():
            for word in words:
                found[word] = found.get(word, False) or not _EXACT.issuperset(tags)
    # What may stand beside a plain answer is no slip, but nothing is mended towards it either.
    beside = (word for words in run_phrases("beside").tags for word in words)
    return dict.fromkeys(beside, False) | found


def is_known(word: str) -> bool:
    if word in _meaningful() or word in _ordinary():
        return True
    stems = [word.removesuffix(ending) for ending in _ENDINGS if word.endswith(ending)]
    return any(len(s) > 2 and {s, f"{s}e", s[:-1] * (s[-1] == s[-2])} & _ordinary() for s in stems)


def _slips(typed: str, word: str, most: int) -> int:
    """The count of letters added, dropped, changed or swapped. It is exact only up to `most`."""
    while typed and word and typed[0] == word[0]:
        typed, word = typed[1:], word[1:]
    if not typed or not word:
        return len(typed) + len(word)
    if most == 0 or abs(len(typed) - len(word)) > most:
        return most + 1
    rests = [(typed[1:], word), (typed, word[1:]), (typed[1:], word[1:])]
    if typed[1::-1] == word[:2]:
        rests.append((typed[2:], word[2:]))
    return 1 + min(_slips(*rest, most - 1) for rest in rests)


@cache
def _by_initial(letter: str) -> list[str]:
    mendable = [word for word, may in _meaningful().items() if may]
    return [word for word in [*mendable, *sorted(_ordinary())] if word[0] == letter]


@lru_cache(maxsize=4096)
def mended(word: str) -> tuple[str, ...]:
    """The word that was meant, or the two that ran together. Left as it is where in doubt."""
    if not 3 <= len(word) <= 20 or not word.isalpha() or is_known(word) or word in _no_slips():
        return (word,)
    most = 2 if len(word) >= 8 else 1
    near = {w: n for w in _by_initial(word[0]) if (n := _slips(word, w, most)) <= most}
    near = {w: n for w, n in near.items() if abs(len(w) - len(word)) < 2}
    if len(word) <= 4:
        # In a short word, a changed letter is as likely another word.
        near = {w: n for w, n in near.items() if set(w) == set(word) or len(w) > len(word) > 3}
    best = [w for w, slips in near.items() if slips == min(near.values())]
    values = {tag for w in best for tag in lexicon().tags.get((w,), ()) if "=" in tag}
    if best and len(values) <= 1:
        return (max(best, key=lambda w: ((w,) in lexicon().tags, sorted(w) == sorted(word))),)
    for cut in range(2, len(word) - 2):
        if all(_meaningful().get(part) for part in (word[:cut], word[cut:])):
            return word[:cut], word[cut:]
    return (word,)
