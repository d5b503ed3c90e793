"""What is wrong with a product file. Loading stops at the first mistake; a review lists all."""

from collections.abc import Iterable
from dataclasses import dataclass

from siteapp.catalog.product import Conditions, Facts
from siteapp.model.errors import InputError

MOST_MISTAKES = 200


@dataclass(frozen=True, slots=True)
class Problem:
    key: str
    message: str


class TooManyMistakesError(Exception):
    """The file has so many mistakes that a longer list would help nobody."""


class Mistakes:
    def __init__(self, *, stop_at_first: bool) -> None:
        self._stop_at_first = stop_at_first
        self.found: list[Problem] = []
        # The values that the file tried to give, but that could not be read, each with the cases
        # that it was meant for. They are named once, and not a second time as missing.
        self.unread: dict[str, list[Conditions]] = {}

    def add(self, key: str, message: str) -> None:
        if self._stop_at_first:
            raise InputError(f"{key}: {message}")
        if len(self.found) >= MOST_MISTAKES:
            raise TooManyMistakesError
        self.found.append(Problem(key, message))

    def lose(self, key: str, conditions: Conditions) -> None:
        self.unread.setdefault(key, []).append(conditions)

    def is_unread(self, key: str, facts: Facts) -> bool:
        """Whether a value that could not be read may have been meant for these facts."""
        return any(
            all(facts[name] in allowed for name, allowed in conditions.items() if name in facts)
            for conditions in self.unread.get(key, ())
        )


def nearest(word: str, known: Iterable[str], likeness: float = 0.6) -> str | None:
    """The known word that a misspelt one most probably stands for."""
    from difflib import get_close_matches

    by_small_letters = {name.lower(): name for name in known}
    near = get_close_matches(word[:60].lower(), by_small_letters, 1, likeness)
    return by_small_letters[near[0]] if near else None
