"""Which of many patterns a text could match, told from its words without running them.

Most patterns cannot match without one of a few runs of letters, such as "deleted" or "omit". These
triggers are worked out from the pattern itself, so nobody has to keep a second list of words.
"""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from importlib import import_module
from typing import Any

# The parser behind `re` has no public name.
_PARSER = import_module("re._parser")
_REPEATS = ("MAX_REPEAT", "MIN_REPEAT", "POSSESSIVE_REPEAT")
# In triggers and in words, every digit is written as 0.
_ZEROS = str.maketrans("123456789", "000000000")


class Triggers:
    def __init__(self, patterns: Sequence[str]) -> None:
        # A set of patterns is a number, with one bit for each.
        self._always = 0
        self._by_trigger: dict[str, int] = {}
        for place, pattern in enumerate(patterns):
            triggers = _needed(_PARSER.parse(pattern))
            self._always |= (not triggers) << place
            for trigger in triggers:
                self._by_trigger[trigger] = self._by_trigger.get(trigger, 0) | 1 << place
        self._longest = max(map(len, self._by_trigger), default=0)
        self._of_word = lru_cache(maxsize=65536)(self._search)

    def __call__(self, text: str) -> int:
        """The patterns that may match, as one bit for each. The others cannot."""
        found = self._always
        for word in text.translate(_ZEROS).split():
            found |= self._of_word(word)
        return found

    def _search(self, word: str) -> int:
        found, known = 0, self._by_trigger
        for start in range(len(word)):
            for end in range(start + 1, min(len(word), start + self._longest) + 1):
                found |= known.get(word[start:end], 0)
        # A digit of another script matches \d too, so such a word rules nothing out.
        return found if word.isascii() or not any(map(str.isdecimal, word)) else -1


def _needed(items: Iterable[tuple[Any, Any]]) -> set[str]:
    """Texts of which every match of a parsed pattern has one. Empty if there are none."""
    choices: list[set[str]] = []
    run = ""
    for code, value in items:
        kind = str(code)
        if kind == "LITERAL" and not chr(value).isspace():
            run += chr(value).translate(_ZEROS)
            continue
        choices.append({run} if run else set())
        run = ""
        if kind == "BRANCH":
            each = [_needed(branch) for branch in value[1]]
            choices.append(set().union(*each) if all(each) else set())
        elif kind == "SUBPATTERN" or (kind in _REPEATS and value[0]):
            choices.append(_needed(value[-1]))
        elif kind == "IN" and [str(member) for _, member in value] == ["CATEGORY_DIGIT"]:
            choices.append({"0"})
    choices.append({run} if run else set())
    return max(choices, key=_rarity)


def _rarity(triggers: set[str]) -> float:
    """Few triggers and long ones are met in fewer texts."""
    return 1 / sum(8.0 ** -min(len(one), 6) for one in triggers) if triggers else 0
