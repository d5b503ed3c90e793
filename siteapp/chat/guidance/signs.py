"""Signs: words that, together, leave no doubt which entry a message needs.

A rule is groups joined by " + ", all of which must be in the message, in any order. A group is
phrases joined by "|". One that starts with "-" must be absent, and "$name" stands for a list in
data/chat/alarms.toml. Words are compared by their stems.
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache

from siteapp.chat.guidance.entries import Entry, entries
from siteapp.chat.guidance.stems import learn, stems_of, words_in
from siteapp.chat.language.vocabulary import Phrases, data

Phrase = tuple[str, ...]
# For each group: whether it must be present, and its phrases.
Rule = list[tuple[bool, frozenset[Phrase]]]
_LONGEST_PHRASE = 7


def _rule(text: str) -> Rule:
    groups = []
    for group in text.split(" + "):
        phrases = group.removeprefix("-").split("|")
        lists = (data("alarms")["lists"][p[1:]] if p.startswith("$") else p for p in phrases)
        stems = (stems_of(words_in(phrase)) for phrase in "|".join(lists).split("|"))
        groups.append((not group.startswith("-"), frozenset(stems)))
    return groups


def _compiled(rules: Mapping[str, Sequence[str]]) -> list[tuple[Entry, Rule]]:
    learn(words_in(" ".join(rule for own in rules.values() for rule in own)))
    return [(entries()[name], _rule(rule)) for name, own in rules.items() for rule in own]


@cache
def _alarms(kind: str) -> list[tuple[Entry, Rule]]:
    return _compiled(data("alarms")[kind])


@cache
def _of_entries() -> list[tuple[Entry, Rule]]:
    return _compiled({entry.id: entry.signs for entry in entries().values()})


@cache
def _innocent() -> Phrases:
    return Phrases({"innocent": data("alarms")["innocent"]})


def _matching(rules: Iterable[tuple[Entry, Rule]], words: Sequence[str]) -> list[Entry]:
    stems = stems_of(words)
    said = {
        stems[start : start + length]
        for start in range(len(stems))
        for length in range(1, _LONGEST_PHRASE + 1)
    }
    found = (
        entry
        for entry, rule in rules
        if all(wanted != said.isdisjoint(phrases) for wanted, phrases in rule)
    )
    return list(dict.fromkeys(found))


def without_false_alarms(words: Sequence[str]) -> list[str]:
    """The words, with a nought for each in a phrase such as "eye bolt" or "no cracks"."""
    words = list(words)
    for _, start, end in _innocent().within(words):
        words[start:end] = ["0"] * (end - start)
    return words


def _alarmed(kind: str, words: Sequence[str]) -> list[Entry]:
    return _matching(_alarms(kind), without_false_alarms(words))


def harm_in(words: Sequence[str]) -> list[Entry]:
    """The first-aid entries for a message which says that someone is hurt."""
    return _alarmed("harm", words)


def failure_in(words: Sequence[str]) -> list[Entry]:
    """The entries for a message which describes an anchor that has failed, or may have."""
    return _alarmed("failure", words)


def signed_in(words: Sequence[str]) -> list[Entry]:
    """The entries whose own signs are in the message."""
    return _matching(_of_entries(), words)
