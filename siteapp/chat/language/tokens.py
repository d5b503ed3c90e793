"""Text as words, numbers and signs. Each token knows where it stood and what it touched."""

import re
import unicodedata
from collections.abc import Container, Iterator
from dataclasses import dataclass

from siteapp.model.text import printable

_ATOM = re.compile(
    r"[0-9]+(?:[.,][0-9]+)*|(?<![\w.])\.[0-9]+"
    r"|(?<=[0-9])x(?=[mthø][0-9])|ø|[^\W\d_ø]+(?:['’][^\W\d_]+)*|[^\s_]",
    re.IGNORECASE,
)
_ONE_NUMBER = re.compile(r"[0-9]+,[0-9]{1,2}|[0-9],[0-9]{3}")
# What stands before the digits of a size, a class or a grade: M12, C20/25, A4-70.
_OF_A_NAME = re.compile(r"(?:(?<![a-z])(?:[a-wyzø]|igm)|[0-9]/|(?:a[24]|hcr)-|sus|fe)$")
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
    """The text in normalised Unicode. A token's `start` and `end` are offsets into this."""
    return printable(unicodedata.normalize("NFKC", re.sub("[º˚]", "°", text))).replace("⁄", "/")


def _folded(word: str) -> str:
    plain = unicodedata.normalize("NFKD", word.casefold().translate(_DIAMETER))
    return "".join(c for c in plain if not unicodedata.combining(c) and c not in "'’") or "'"


def _parts(atom: str, before: str, after: str, names: Container[str]) -> list[str]:
    """The atom, split at each comma that is not part of one number, as in "M12,110"."""
    first, comma, rest = atom.partition(",")
    if not comma:
        return [atom]
    stem = "".join(re.findall(r"([a-z]+)[ -]?$", before))
    if not (_OF_A_NAME.search(before) or (stem and stem + first in names)):
        force = re.fullmatch("[0-9]+,[0-9]+", atom) and after.lstrip().startswith("kn")
        if force or _ONE_NUMBER.fullmatch(atom):
            return [atom]
    return [first, comma, *_parts(rest, "", after, names)]


def _atoms(text: str, names: Container[str]) -> Iterator[Token]:
    for match in _ATOM.finditer(text):
        start, end = match.span()
        around = text[max(0, start - 12) : start].lower(), text[end : end + 4].lower()
        for part in _parts(match[0], *around, names) if len(match[0]) > 1 else [match[0]]:
            glued = start > 0 and text[start - 1] != " "
            yield Token(_folded(part), start, start + len(part), glued)
            start += len(part)


def tokenise(text: str, names: Container[str] = ()) -> list[Token]:
    """The text's tokens. `names` holds the end of each product's name, such as "pe1000"."""
    tokens: list[Token] = []
    dash = None
    for token in _atoms(text, names):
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
    """A key for matching names: equal for "WIT-PE 1000" and "witpe1000", but not "PE 10 00"."""
    key = ""
    for token in tokens:
        word = token.word
        word = re.sub(r",(?=[0-9]{3}$)", "", word).replace(",", ".") if "," in word else word
        key += f"|{word}" if token.number and key[-1:].isdigit() else word
    return key
