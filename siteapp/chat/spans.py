"""A span is a product, a size, a phrase or a number. Each carries tags."""

from dataclasses import dataclass

from siteapp.chat.names import Names, longest
from siteapp.chat.spoken import with_digits
from siteapp.chat.tokens import Token, tokenise
from siteapp.chat.vocabulary import lexicon, mended, unit_words

_SUBJECTS = {"air", "concrete", "member", "mortar", "cartridge", "temperature", "weather", "stored"}


@dataclass(slots=True)
class Span:
    text: str
    tags: set[str]
    value: str = ""
    glued: bool = False
    dashed: bool = False
    # Whether a value has taken it for its own, so that it names no topic.
    used: bool = False

    def has(self, *tags: str) -> bool:
        return not self.tags.isdisjoint(tags)

    def after(self, prefix: str) -> list[str]:
        return sorted(tag.removeprefix(prefix) for tag in self.tags if tag.startswith(prefix))


def tokens_of(text: str, names: Names) -> list[Token]:
    """With dictated numbers as digits, and slips mended in all but names."""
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
    """The "air's" of "air's 5" is a noun and a verb."""
    short = text[token.start : token.end].lower().endswith(("'s", "’s"))
    if short and _SUBJECTS.intersection(lexicon().tags.get((token.word[:-1],), ())):
        return token.word[:-1], "is"
    return mended(token.word)
