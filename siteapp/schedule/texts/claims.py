"""What a piece of free text says about a fixing, by the rules under [[claims]] in schedule.toml.

A claim is never put into a field. It is only compared with the row, and is harmless if the row's
own columns say the same.
"""

import re
import unicodedata
from dataclasses import dataclass
from enum import IntEnum
from functools import cache, lru_cache

from siteapp.model.description import LOADS
from siteapp.model.names import corrosion_rank
from siteapp.model.notes import Values
from siteapp.schedule.texts.triggers import Triggers
from siteapp.schedule.vocabulary import claim_rules, pattern

_ZEROS = str.maketrans("123456789", "000000000")
_SIGNS = str.maketrans({"×": "x", "_": " ", "(": " ", ")": " ", "[": " ", "]": " ", "’": "'"})
_ACCENTS = re.compile("[\u0300-\u036f]")
_SHORTENED = re.compile(r"\b(nos?|nr|min|max|approx|typ|ca|stk|incl|excl|rev|char|dia|pos)\.")
_CLAUSES = re.compile(r"[;!?\n|]|[.,](?![0-9])|\s[-–—]+\s|\b(?:but|aber|sondern)\b")
_FIGURES = re.compile(r"(?<![a-wyzø0-9.,/])([0-9]{1,6}(?:[.,][0-9]{1,3})?)(?![0-9/]) ?(cm\b|m\b)?")
# An endless clause is cut between words, since searching one takes the square of its length.
_LONGEST_CLAUSE = 300
_PIECE = re.compile(rf".{{1,{_LONGEST_CLAUSE}}}(?: |$)|.{{{_LONGEST_CLAUSE}}}")
_MM = {"": 1, "cm": 10, "m": 1000}


class Reach(IntEnum):
    """How readily text is taken to be about the fixings. A rule holds from its own reach up."""

    # A mark, a drawing's title or a project's name, which can only say that a line is void.
    NAME = 0
    PLACE = 1
    # A total, or another sheet of the workbook.
    ASIDE = 2
    NOTE = 3
    # Text on the fixing's own row.
    ROW = 4


@dataclass(frozen=True, slots=True)
class Rule:
    """One entry of [[claims]], where its keys are explained."""

    on: str
    says: str
    unless: str
    reach: Reach
    test: str
    fields: tuple[str, ...]
    value: object
    usual: object


@dataclass(frozen=True, slots=True)
class Claim:
    rule: Rule
    # The words that the rule's first group matched, and the lengths or counts in their clause.
    words: str = ""
    figures: tuple[float, ...] = ()
    denied: bool = False
    at_least: bool = False

    def bears_on(self, row: Values) -> bool:
        """Whether it says something that the row's fields do not."""
        rule = self.rule
        stated = [row[name] for name in rule.fields if name in row]
        loaded = any(row.get(name) for name in LOADS)
        on_a_plate: int = len(row.get("positions", ())) or row.get("columns", 1) * row.get(
            "rows", 1
        )
        match rule.test:
            case "loaded":
                return loaded and not self.denied
            case "group":
                return loaded and on_a_plate > 1
            case "shared":
                return loaded and row.get("count", on_a_plate) > on_a_plate
            case "lacking":
                return not stated and not self.denied
            case "value":
                return bool((stated or [rule.usual])[0] == rule.value) == self.denied
            case "word":
                return self.words not in (re.sub(r"\s", "", str(one)).lower() for one in stated)
            case "other word":
                return bool(stated) and self.words not in str(stated[0]).lower()
            case "cylinder":
                return not stated or not stated[0].startswith(f"C{self.words}/")
            case "stainless":
                return bool(stated) and not corrosion_rank(stated[0]) and not self.denied
            case "count":
                return bool(int(self.words) != row.get("count", on_a_plate))
            case "plate":
                return int(self.words) != on_a_plate
            case "figures" if self.at_least and stated and self.figures:
                return bool(min(stated) < max(self.figures))
            case "figures":
                return not set(stated).issuperset(self.figures)
        return True


@cache
def _rules() -> tuple[Rule, ...]:
    return tuple(
        Rule(
            one["on"],
            one["says"],
            one.get("unless", ""),
            Reach[one.get("reach", "note").upper()],
            one.get("test", "always"),
            tuple(one.get("fields", "").split()),
            one.get("value"),
            one.get("usual"),
        )
        for one in claim_rules()
    )


def claim_on(topic: str, test: str = "always", *fields: str) -> Claim:
    """A claim that comes from where a text stands, whatever its words."""
    return Claim(Rule(topic, "", "", Reach.ROW, test, fields, None, None))


def claims_of(text: str, reach: Reach) -> tuple[Claim, ...]:
    # Texts that differ only in their digits, as marks and places do, are searched only once.
    return _claims(text, reach) if _claims(text.translate(_ZEROS), reach) else ()


def topics(claims: tuple[Claim, ...], row: Values) -> list[str]:
    """What those claims bear on for one row, in words for a message."""
    return list(dict.fromkeys(claim.rule.on for claim in claims if claim.bears_on(row)))


def clauses(text: str) -> list[str]:
    """The text's clauses in lower case, without accents, and with hyphens as spaces."""
    text = text.casefold()
    if not text.isascii():
        text = _ACCENTS.sub("", unicodedata.normalize("NFKD", text))
    parts = _CLAUSES.split(_SHORTENED.sub(r"\1 ", text).translate(_SIGNS))
    spaced = (" ".join(part.replace("-", " ").split()) for part in parts)
    if len(text) < _LONGEST_CLAUSE // 2:
        return [clause for clause in spaced if clause]
    return [piece.strip() for clause in spaced for piece in _PIECE.findall(clause)]


@cache
def _compiled(words: str) -> re.Pattern[str]:
    """Most files trigger few of the rules, so each is compiled only when it is needed."""
    return re.compile(words)


@cache
def _triggers() -> Triggers:
    return Triggers([*(rule.says for rule in _rules()), pattern("innocent").pattern])


@lru_cache(maxsize=4096)
def _among(bits: int, reach: Reach) -> tuple[Rule, ...]:
    """The rules that a clause has triggered, of those that hold at this reach."""
    return tuple(rule for at, rule in enumerate(_rules()) if bits >> at & 1 and rule.reach <= reach)


@lru_cache(maxsize=8192)
def _claims(text: str, reach: Reach) -> tuple[Claim, ...]:
    found = []
    for whole in clauses(text):
        clause = pattern("lead_in").sub("", whole)
        bits = _triggers()(clause)
        if bits >> len(_rules()) & 1:
            clause = pattern("innocent").sub("~", clause)
            bits = _triggers()(clause)
        for rule in _among(bits, reach):
            says = _compiled(rule.says)
            if not says.search(clause) or (rule.unless and _compiled(rule.unless).search(clause)):
                continue
            figures = tuple(
                round(float(digits.replace(",", ".")) * _MM[unit], 3)
                for digits, unit in _FIGURES.findall(clause)
            )
            at_least = bool(pattern("at_least").search(clause))
            for said in says.finditer(clause):
                words = next(filter(None, said.groups()), "").replace(" ", "").replace(",", ".")
                denied = bool(
                    pattern("denied_before").search(
                        clause[max(0, said.start() - 60) : said.start()]
                    )
                    or pattern("denied_after").match(clause, said.end())
                )
                found.append(Claim(rule, words, figures, denied, at_least))
    return tuple(dict.fromkeys(found))
