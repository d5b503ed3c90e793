"""Groups tokens into spans. A span is a product, a size, a phrase or a number, with tags.

Names are found first and are matched exactly. Phrases come after them.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from siteapp.chat.language.dictation import with_digits
from siteapp.chat.language.names import Names, longest
from siteapp.chat.language.tokens import Token, key_of, tokenise
from siteapp.chat.language.vocabulary import is_known, lexicon, mended, unit_words
from siteapp.model.names import is_concrete_class

_SUBJECTS = {"air", "concrete", "member", "mortar", "cartridge", "temperature", "weather", "stored"}


@dataclass(slots=True)
class Span:
    text: str
    tags: set[str]
    value: str = ""
    glued: bool = False
    dashed: bool = False
    # Whether it was read as part of a value. If so, it names no topic.
    used: bool = False

    def has(self, *tags: str) -> bool:
        return not self.tags.isdisjoint(tags)

    def after(self, prefix: str) -> list[str]:
        return sorted(tag.removeprefix(prefix) for tag in self.tags if tag.startswith(prefix))


def tokens_of(text: str, names: Names) -> list[Token]:
    """The text's tokens, with dictated numbers as digits and typos mended outside names."""
    tokens = with_digits(tokenise(text, names.endings), names.endings, unit_words())
    kept: set[int] = set()
    for at, token in enumerate(tokens):
        for table in (names.products, names.steels, names.chemicals):
            if found := longest(table, tokens, at):
                kept.update(range(at, found[1]))
        if token.word in names.stems or token.word in names.makers:
            kept.add(at)
    return [
        Token(word, token.start, token.end, token.glued, token.dashed)
        for at, token in enumerate(tokens)
        for word in ((token.word,) if at in kept else _words(token, text))
    ]


def _words(token: Token, text: str) -> tuple[str, ...]:
    """The token as mended words. The "air's" of "air's 5" becomes "air" and "is"."""
    short = text[token.start : token.end].lower().endswith(("'s", "’s"))
    if short and _SUBJECTS.intersection(lexicon().tags.get((token.word[:-1],), ())):
        return token.word[:-1], "is"
    return mended(token.word)


_SIZED = {"m": "M", "igm": "IG-M"} | dict.fromkeys(("ø", "t", "h", "n", "y", "d", "phi"), "Ø")
_LEAST_SIZE = 6  # H2 and T1 are marks on a drawing
_INCHES = re.compile(
    r"(?:[1-9] ?/ ?(?:2|4|8|16)(?![0-9])(?: ?(?:\"|”|inch(?:es)?|in\b|ths?))?|# ?[0-9]{1,2}"
    r"|(?:half|(?:three )?quarters?|(?:three|five|seven) eighths?)(?: an| of an)?[ -]inch)",
    re.IGNORECASE,
)
_STOPS = frozenset(",.;?!()")


Found = tuple[Iterable[str], str, int] | None


class Spanner:
    def __init__(self, text: str, tokens: list[Token], names: Names) -> None:
        self._text, self._tokens, self._names = text, tokens, names
        self._words = [token.word for token in tokens]

    def spans(self) -> list[Span]:
        readers = (
            self._product, self._steel, self._chemical, self._other_product, self._concrete,
            self._inches, self._element, self._code,
        )  # fmt: skip
        spans, at = [], 0
        while at < len(self._tokens):
            named = next(filter(None, (reader(at) for reader in readers)), None)
            tags, value, end = named or self._plain(at)
            first = self._tokens[at]
            spans.append(Span(self._typed(at, end), set(tags), value, first.glued, first.dashed))
            at = end
        return spans

    def _typed(self, at: int, end: int) -> str:
        return self._text[self._tokens[at].start : self._tokens[end - 1].end]

    def _at(self, at: int) -> Token:
        return self._tokens[at] if 0 <= at < len(self._tokens) else Token(" ", 0, 0)

    def _tags(self, at: int) -> list[str]:
        return lexicon().at(self._words, at)[1] if at >= 0 else []

    def _measures(self, at: int) -> bool:
        """Whether a unit or "deep" follows the number here."""
        word = self._at(at + 1).word
        sized = word in _SIZED and self._at(at + 2).number and self._at(at + 2).glued
        wordy = word in ("min", "bar", "bars", "embedment", "depth", "hef", "c", "m", "t", "h", "n")
        # The first word of a phrase such as "far in" measures nothing by itself.
        unit = any(tag.startswith(("unit:", "depth")) for tag in self._tags(at + 1))
        return unit and not sized and (self._at(at + 1).glued or not wordy)

    def _product(self, at: int) -> Found:
        if not (found := longest(self._names.products, self._tokens, at)):
            return None
        name, end = found
        after, typed = self._at(end), self._text[self._at(end).start : self._at(end).end]
        versioned = self._at(end + 1).number and not self._measures(end + 1)
        if after.word == "(" and "suffix" in self._tags(end + 1):
            return ["foreign"], name, end + 2 + self._at(end + 2).number
        if after.word == "plus":
            other = not longest(self._names.products, self._tokens, end + 1)
        elif after.word == "+":
            other = after.glued
        elif after.word in ("a", "r", "e", "s", "x"):
            other = after.word != "s" if after.glued else typed.isupper() and after.word != "x"
        elif after.word.isalpha() and not is_known(after.word):
            named = any(reader(end) for reader in (self._steel, self._chemical, self._element))
            named = named or after.word in self._names.stems or after.word in self._names.makers
            other = not named and (after.glued or len(typed) <= 3 or typed[0].isupper())
        else:
            other = "suffix" in self._tags(end) or (after.word == "mark" and versioned)
        if other:
            return ["foreign"], name, end + 1 + versioned
        return ["product"], name, end + (after.word == "s" and after.glued)

    def _other_product(self, at: int) -> Found:
        names, word = self._names, self._words[at]
        if word in names.makers:
            return ["maker"], word, at + 1
        for end in (at + 2, at + 1):
            stem, after = "".join(self._words[at:end]), self._at(end)
            if stem not in names.stems or len(stem) < 2 or end > len(self._words):
                continue
            if after.number and not self._measures(end) and after.word[0] != "-":
                return ["foreign"], "", end + 1
            if not is_known(stem):
                coded = after.word.isalpha() and len(after.word) < 4 and self._at(end + 1).number
                coded = coded and after.word not in ("at", "in", "for", *_SIZED)
                return (["foreign"], "", end + 2) if coded else (["maker"], stem, end)
        length, tags = lexicon().at(self._words, at)
        if "foreign" in tags:
            numbered = self._at(at + length).number and not self._measures(at + length)
            return ["foreign"], "", at + length + numbered
        return None

    def _steel(self, at: int) -> Found:
        word, before = self._words[at], self._at(at - 1).word
        found = longest(self._names.steels, self._tokens, at)
        graded = before in ("grade", "class", "gr") or self._at(at + 1).word == "grade"
        if not found and (word in ("10.9", "12.9", "6.8") or (graded and "." in word[1:-1])):
            found = word, at + 1
        elif not found and re.fullmatch(r"a[24]\|[0-9]{2,3}", key_of(self._tokens[at : at + 3])):
            found = f"A{self._words[at + 1]}-{self._words[at + 2]}", at + 3
        if not found:
            return None
        name, end = found
        if end == at + 1 and self._at(at).number:
            reading = self._measures(at) or {"temperature", "depth"} & {*self._tags(at - 1)}
            if not graded and (reading or before in ("at", "@")):
                return None
        elif word == "has" and not self._at(at + 1).dashed:
            shouted = self._typed(at, at + 1).isupper() and not self._text.isupper()
            rod = end > at + 1 or "kind=rod" in self._tags(end) or self._element(end)
            if not shouted and (not rod or before in ("it", "he", "she", "job", "site", "that")):
                return None
        return ["grade"], name, end

    def _chemical(self, at: int) -> Found:
        found = longest(self._names.chemicals, self._tokens, at)
        return found and (["chemical"], *found)

    def _concrete(self, at: int) -> Found:
        start = at + (self._words[at] == "c")
        first, slash = self._at(start), self._at(start + 1).word == "/"
        second = self._at(start + 1 + slash)
        if not re.fullmatch(r"[1-9][0-9]{1,2}|8", first.word):
            return None
        lettered = start > at and (first.glued or not self._at(at - 1).number)
        paired = second.word.isdigit() and len(second.word) < 4
        if paired and (lettered or slash) and 2 <= int(second.word) - int(first.word) <= 15:
            end = start + 2 + slash
            exact = is_concrete_class(int(first.word), int(second.word))
            if (exact and lettered and slash) or not self._measures(end - 1):
                return ["concrete_class"], f"{first.word}/{second.word}", end
        return (["concrete_class"], first.word, start + 1) if lettered else None

    def _inches(self, at: int) -> Found:
        match = _INCHES.match(self._text, self._tokens[at].start)
        if not match or (self._at(at).glued and self._at(at - 1).word != "("):
            return None
        if "place" in self._tags(at - 1) or self._at(at + 3).word in ("full", "of"):
            return None
        return ["inches"], "", sum(token.start < match.end() for token in self._tokens)

    def _element(self, at: int) -> Found:
        end = at + (2 if self._words[at : at + 2] == ["ig", "m"] else 1)
        letters, size = "".join(self._words[at:end]), self._at(end)
        if letters not in _SIZED or not re.fullmatch("[1-9][0-9]?", size.word):
            return None
        before = self._at(at - 1)
        unit = before.number and (self._at(at).glued or letters == "h" or "." in before.word)
        unit = unit and (self._at(at).glued or "kind=rebar" not in self._tags(end + 1))
        if int(size.word) < _LEAST_SIZE or (unit and not size.glued):
            return None
        tail = self._at(end + 1)
        suffixed = tail.word == "mm" or (tail.word == "s" and tail.glued)
        return ["element"], _SIZED[letters] + size.word, end + 1 + suffixed

    def _code(self, at: int) -> Found:
        """Finds unknown letters followed by a number: a mark, a batch or some other product."""
        word, after = self._words[at], self._at(at + 1)
        if not (word.isalpha() and after.word.isdigit()) or lexicon().at(self._words, at)[0] > 1:
            return None
        if len(word) == 1:
            unit = self._at(at - 1).number and not after.glued
            coded = word != "x" and not unit and (after.glued or word not in "aisu")
        else:
            coded = not is_known(word) and (after.glued or len(word) <= 3)
        return (["code"], "", at + 2) if coded and not self._measures(at + 1) else None

    def _plain(self, at: int) -> tuple[Iterable[str], str, int]:
        word = self._words[at]
        length, tags = lexicon().at(self._words, at)
        # The C of "20 degrees C30/37" and the M of "5 kN M12" begin the next name.
        if length > 1 and self._at(at + length).glued:
            last = at + length - 1
            if self._concrete(last) or self._element(last):
                length, tags = lexicon().at(self._words[:last], at)
        if length:
            kinds = ["kind"] * any(tag.startswith("kind=") for tag in tags)
            return [*tags, *kinds], " ".join(self._words[at : at + length]), at + length
        if any(c.isdigit() for c in word):
            return ["number"], word, at + 1
        if word in _STOPS:
            return ["stop"], word, at + 1
        unknown = word.isalpha() and len(word) > 1 and not is_known(word)
        return ["unknown" if unknown else "ordinary"], word, at + 1
