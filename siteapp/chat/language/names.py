"""Products, steels and chemicals as the catalogue names them. Nothing here is matched loosely."""

import re
from collections.abc import Iterable
from functools import lru_cache

from siteapp.catalog.product import Product
from siteapp.chat.language.tokens import Token, key_of, tidy, tokenise
from siteapp.chat.language.vocabulary import data

_MOST_TOKENS = 9
_STRENGTH = re.compile(r"([0-9.]+) ?% ?")


def _key(name: str) -> str:
    return key_of(tokenise(tidy(name)))


def without_strength(chemical: str) -> str:
    return _STRENGTH.sub("", chemical)


def strength_of(chemical: str) -> float | None:
    return float(match[1]) if (match := _STRENGTH.match(chemical)) else None


class Names:
    def __init__(self, products: Iterable[Product]) -> None:
        self.products: dict[str, str] = {}
        self.steels: dict[str, str] = {}
        self.chemicals: dict[str, str] = {}
        self.makers: dict[str, set[str]] = {}
        self.titles: dict[str, str] = {}
        # A product's own name without its model, such as "epcon" and "witpe".
        self.ranges: dict[str, set[str]] = {}
        # The letters of a name, such as "witpe" and "pe": with another number, another product.
        self.stems: set[str] = set()
        # Such as "pe1000", and "1000" alone.
        self.endings: set[str] = set()
        for product in products:
            self._add(product)

    def _add(self, product: Product) -> None:
        makers = {_key(product.maker), _key(product.maker.replace("ü", "ue"))}
        for maker in makers:
            self.makers.setdefault(maker, set()).add(product.id)
        self.titles[product.id] = product.name
        self.ranges.setdefault(_key(product.name.rsplit(maxsplit=1)[0]), set()).add(product.id)
        for name in (product.id, product.name, *product.aliases):
            tokens = tokenise(tidy(name))
            for maker in ("", *makers):
                self.products.setdefault(maker + key_of(tokens), product.id)
            if len(tokens) > 1 and tokens[-1].number:
                self.endings |= {key_of(tokens[-2:]), tokens[-1].word}
                self.stems |= {key_of(tokens[:-1]), tokens[0].word}
        for steel in product.steels:
            for name in (steel.name, *steel.aliases):
                self.steels.setdefault(_key(name), name)
            # "HIT-V" stands for any grade of that rod.
            if " " in steel.name and not steel.name[0].isdigit():
                self.steels.setdefault(_key(rod := steel.name.split()[0]), rod)
        for chemical in product.chemicals:
            for name in (chemical.name, *chemical.aliases):
                self.chemicals[_key(without_strength(name))] = without_strength(chemical.name)


@lru_cache(maxsize=8)
def names_of(products: tuple[Product, ...]) -> Names:
    return Names(products)


def longest(table: dict[str, str], tokens: list[Token], at: int) -> tuple[str, int] | None:
    """The table's value for the longest name that starts at a token, and the index after it."""
    key, found = "", None
    for end in range(at + 1, min(len(tokens), at + _MOST_TOKENS) + 1):
        token = tokens[end - 1]
        both = end - at > 1 and token.number and tokens[end - 2].number
        key += "|" * both + (key_of([token]) if "," in token.word else token.word)
        if key in table:
            found = table[key], end
    return found


def steels_meant(product: Product, element: str, typed: str) -> list[str]:
    """The product's steels for this element that `typed` may mean, or else `typed` itself."""
    steels = product.steels_for(element)
    if (named := product.steel_named(typed)) in steels:
        return [str(named)]
    if family := data("words")["steels"].get(typed):
        found = [steel for steel in steels if re.search(family["names"], steel)]
    else:
        # A maker's own rod of the grade stands for that grade, as it does in a comparison.
        found = [steel for steel in steels if typed in steel.split()]
    return found or [typed]
