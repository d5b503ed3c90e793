"""Text as words, numbers and signs. Each token knows where it stood and what it touched."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass

from siteapp.model.text import printable

_ATOM = re.compile(
    r"[0-9]+(?:[.,][0-9]+)*|(?<![\w.])\.[0-9]+"
    r"|(?<=[0-9])x(?=[mthø][0-9])|ø|[^\W\d_ø]+(?:['’][^\W\d_]+)*|[^\s_]",
    re.IGNORECASE,
)
_DECIMAL_COMMA = re.compile(r"[0-9]{1,2},[0-9]{1,2}|[0-9],[0-9]{3}")
_DASHES = frozenset("-‐‑–—−")
_DIAMETER = str.maketrans(dict.fromkeys("⌀∅φϕф", "ø"))
# A dash after one of these is a sign, however it is spaced.
_BEFORE_A_SIGN = ("at", "is", "its", "to", "about", "around", "of", "temp", "@", "=", "(")


@dataclass(slots=True)
class Token:
    # In lower case, without accents and apostrophes. A number has its digits and its sign.
    word: str
    start: int
    end: int
    # Whether no space stands before it, and whether a dash does.
    glued: bool = False
    dashed: bool = False

    @property
    def number(self) -> bool:
        return self.word[-1] in "0123456789"


def tidy(text: str) -> str:
    """The text that tokens point into."""
    return printable(unicodedata.normalize("NFKC", re.sub("[º˚]", "°", text))).replace("⁄", "/")


def _folded(word: str) -> str:
    plain = unicodedata.normalize("NFKD", word.casefold().translate(_DIAMETER))
    return "".join(c for c in plain if not unicodedata.combining(c) and c not in "'’") or "'"


def _atoms(text: str) -> Iterator[Token]:
    for match in _ATOM.finditer(text):
        start, atom = match.start(), match[0]
        named = text[start - 1 : start].isalpha()
        # "12,5" is one number. "M12,110" and "300,12" are two.
        whole = "," not in atom or (_DECIMAL_COMMA.fullmatch(atom) and not named)
        for part in [atom] if whole else filter(None, re.split("(,)", atom)):
            glued = start > 0 and text[start - 1] != " "
            yield Token(_folded(part), start, start + len(part), glued)
            start += len(part)


def tokenise(text: str) -> list[Token]:
    tokens: list[Token] = []
    dash = None
    for token in _atoms(text):
        if token.word in _DASHES:
            dash = token
            continue
        if dash:
            before = tokens[-1].word if tokens else "("
            apart = not dash.glued or before in ",:;/"
            if token.number and (before in _BEFORE_A_SIGN or (token.glued and apart)):
                token = Token(f"-{token.word}", dash.start, token.end)
            else:
                token.glued, token.dashed = token.glued and dash.glued, True
        tokens.append(token)
        dash = None
    return tokens


def key_of(tokens: list[Token]) -> str:
    """Equal for "WIT-PE 1000" and "witpe1000", but not for "PE 10 00"."""
    key = ""
    for token in tokens:
        word = re.sub(r",(?=[0-9]{3}$)", "", token.word).replace(",", ".")
        key += f"|{word}" if token.number and key[-1:].isdigit() else word
    return key
