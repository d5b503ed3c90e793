"""A pack card: what a supervisor typed from a mortar's pack. It claims no resistance.

A card is stored as a product file with a [card] table, so it syncs and is judged like any other.
"""

import hashlib
import re
import tomllib
import unicodedata
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import astuple, dataclass, replace
from itertools import pairwise
from typing import Any

from siteapp.catalog.product import Band, Cited, Product, Regime
from siteapp.model.errors import InputError
from siteapp.model.fields import FIELDS, YES_NO, is_blank
from siteapp.model.names import OneOf, read_element
from siteapp.model.notes import PACK, PRACTICE, Citation, Note
from siteapp.model.numbers import Quantity, duration
from siteapp.model.text import name_key, quoted, read_text

MOST_BANDS, MOST_SIZES, MOST_PASSES = 30, 40, 9
Passes = tuple[tuple[str, int], ...]

_ACTION = OneOf(
    {
        "blow": "blows, blow out, air, compressed air, blasen, ausblasen",
        "pump": "pumps, hand pump, pumpen",
        "brush": "brushes, brush out, bürsten, ausbürsten",
        "flush": "rinse, spülen",
    }
)
_TIMES = Quantity("", 1, 20, whole=True)
_MINUTES = Quantity("", 0.1, 100_000)
_IN_MINUTES = {
    "": 1, "m": 1, "min": 1, "mins": 1, "minute": 1, "minutes": 1, "s": 1 / 60, "sec": 1 / 60,
    "h": 60, "hr": 60, "hrs": 60, "hour": 60, "hours": 60, "std": 60, "d": 1440, "day": 1440,
    "days": 1440,
}  # fmt: skip
_PART_OF_A_TIME = re.compile(r"([0-9]+(?:[.,][0-9]+)?) ?([a-z]*)\.? ?")
# The sizes that a card without any takes. The step then says that the pack gives the bit.
_ANY_SIZE = (
    *(f"M{size}" for size in (6, 8, 10, 12, 14, 16, 20, 22, 24, 27, 30, 33, 36, 39)),
    *(f"Ø{size}" for size in (8, 10, 12, 13, 14, 16, 20, 22, 24, 25, 28, 32, 36, 40)),
)
# Without cleaning on the card, these passes are asked for. 0 is "as often as the pack says".
_AS_THE_PACK_SAYS: Passes = (("blow", 0), ("brush", 0), ("blow", 0))
_TWO_THIRDS = 2 / 3


@dataclass(frozen=True, slots=True)
class Card:
    """Temperatures are °C, times minutes, bits mm and the cartridge ml."""

    name: str
    maker: str
    entered_by: str
    bands: tuple[Band, ...]
    # None where the pack does not cover wet concrete.
    wet_factor: float | None = None
    flooded: bool = False
    cleaning: Passes = ()
    sizes: tuple[tuple[str, float], ...] = ()
    drillings: tuple[str, ...] = ("hammer",)
    cartridge: float | None = None

    @property
    def id(self) -> str:
        """The name in small letters, digits and hyphens."""
        plain = unicodedata.normalize("NFKD", self.name.lower().replace("+", " plus"))
        words = re.findall("[a-z0-9]+", plain.encode("ascii", "ignore").decode())
        # A name in another script has little or nothing left, so its hash tells it apart.
        if not all(c.isascii() or not c.isalnum() for c in plain) or not words:
            words.append(hashlib.sha256(self.name.encode()).hexdigest()[:6])
        return "-".join(words)


def read_card(typed: Mapping[str, object]) -> Card:
    """The card that was typed or stored. One InputError names everything that is wrong."""
    values, problems = {}, []
    for name in typed.keys() - _READERS.keys():
        problems.append(f"{quoted(name)} is no part of a pack card.")
    for name, reader in _READERS.items():
        if not (is_blank(value := typed.get(name)) or value == []):
            try:
                values[name] = reader(value)
            except InputError as error:
                problems.append(f"{name}: {error}")
        elif name in ("name", "maker", "entered_by", "bands"):
            problems.append(f"{name} must be stated.")
    if values.get("flooded") and is_blank(typed.get("wet_factor")):
        problems.append("wet_factor must be stated for flooded holes.")
    if problems:
        raise InputError(" ".join(problems))
    return Card(**values)


def card_text(card: Card) -> str:
    """The card as a product file. This is a stored format."""
    import tomli_w

    content = {name: getattr(card, name) for name in _READERS}
    content["bands"] = [astuple(band)[:4] for band in card.bands]
    stated = {name: value for name, value in content.items() if value}
    return tomli_w.dumps({"format": 1, "card": stated})


def substance_of(product: Product) -> Card:
    """What a card says of the work, without who entered it and the size of the cartridge."""
    card = read_card(tomllib.loads(product.text)["card"])
    card = replace(card, name=name_key(card.name), maker=name_key(card.maker), entered_by="")
    return replace(card, sizes=tuple(sorted(card.sizes)), cartridge=None)


def typed_again(product: Product) -> dict[str, Any]:
    """A card's values as a form holds them, so that it can be corrected."""
    typed: dict[str, Any] = tomllib.loads(product.text)["card"]
    card = read_card(typed)
    passes = ", ".join(f"{action} {times}" for action, times in card.cleaning)
    typed |= {"bands": [astuple(band)[:4] for band in card.bands], "sizes": list(card.sizes)}
    typed |= {"cleaning": passes, "drillings": ", ".join(card.drillings)}
    return {name: value for name, value in typed.items() if value}


def _rows(value: object, most: int, what: str) -> list[Any]:
    """The items of a list, or the lines of a text."""
    rows = value.splitlines() if isinstance(value, str) else value
    if not isinstance(rows, list | tuple):
        raise InputError(f"{quoted(value)} must be a list.")
    rows = [row for row in rows if not is_blank(row)]
    if not 0 < len(rows) <= most:
        raise InputError(f"a card takes 1 to {most} {what}.")
    return rows


def _cells(row: object, count: int, example: str) -> Sequence[Any]:
    """A row's values, which commas separate. With semicolons, a comma is a decimal one."""
    cells = row
    if isinstance(row, str):
        text = read_text(row.replace("\t", ";"), 200)
        between = ";" if ";" in text else ","
        text = re.sub(r" (?:to|bis) |(?<=[0-9C]) ?(?:…|\.{2,3}) ?", between, text)
        cells = [cell.strip() for cell in text.split(between)]
        if len(cells) == 1:
            cells = text.replace(" mm", "").split()
    if not isinstance(cells, list | tuple) or len(cells) != count or any(map(is_blank, cells)):
        raise InputError(f"{quoted(row)} must be {example}.")
    return cells


def read_minutes(value: object) -> float:
    """A time such as 90, "90 min", "1.5 h" or "1 h 30 min", in minutes."""
    if not isinstance(value, str):
        return _MINUTES(value)
    text = read_text(value, 40).lower()
    parts = _PART_OF_A_TIME.findall(text)
    units = [unit for _, unit in parts]
    unclear = _PART_OF_A_TIME.sub("", text) or not parts or (len(parts) > 1 and not all(units))
    if unclear or not _IN_MINUTES.keys() >= set(units):
        raise InputError(f"{quoted(value)} is not a time such as 90, 45 min or 1 h 30 min.")
    return _MINUTES(round(sum(_MINUTES(number) * _IN_MINUTES[unit] for number, unit in parts), 3))


def read_band(row: object) -> Band:
    wanted = "four values: from °C, to °C, working time, curing time, such as 5, 10, 20, 180"
    *ends, working, cure = _cells(row, 4, wanted)
    coldest, warmest = map(FIELDS["temperature"].reader, ends)
    if warmest < coldest:
        raise InputError(f"{quoted(row)} must run from the colder temperature to the warmer.")
    band = Band(coldest, warmest, read_minutes(working), read_minutes(cure))
    if band.cure < band.working:
        raise InputError(
            f"at {band.span} the cure of {duration(band.cure)} is shorter than the working time of "
            f"{duration(band.working)}. Is it in hours? Times are minutes, unless you add h."
        )
    return band


def _bands(value: object) -> tuple[Band, ...]:
    bands = sorted(
        dict.fromkeys(map(read_band, _rows(value, MOST_BANDS, "bands"))),
        key=lambda band: (band.coldest, band.warmest),
    )
    for colder, warmer in pairwise(bands):
        # A band of one temperature may stand at the end of the one before: "30 to 40", then "40".
        at_its_end = colder.coldest < warmer.coldest == colder.warmest
        if warmer.warmest <= colder.warmest and not at_its_end:
            raise InputError(f"the bands {colder.span} and {warmer.span} cover the same range.")
        for name, what in (("cure", "cure"), ("working", "working time")):
            cold, warm = getattr(colder, name), getattr(warmer, name)
            if cold < warm:
                raise InputError(
                    f"the {what} is {duration(cold)} at {colder.span} but {duration(warm)} at "
                    f"{warmer.span}, and mortar is never quicker when colder. Check the pack, and "
                    "whether one of them is in hours."
                )
    return tuple(bands)


def read_passes(value: object) -> Passes:
    """The passes of a text such as "blow 2, brush 2, blow 2" or "2x blow; 2x brush; 2x blow"."""
    if isinstance(value, str):
        parts = re.split(r"[,;+/>→]| - |\bthen\b|\band\b", read_text(value, 300).lower())
        value = [_pass_in(part) for part in parts if part.strip()]
    rows = (_cells(row, 2, "a pass") for row in _rows(value, MOST_PASSES, "passes"))
    return tuple((str(_ACTION(action)), int(_TIMES(times))) for action, times in rows)


def _pass_in(text: str) -> tuple[str, str]:
    text = text.replace("twice", "2").replace("once", "1")
    action = re.sub(r"[0-9×.]|(?<![a-z])x(?![a-z])|\btimes\b", " ", text).strip()
    numbers = re.findall(r"[0-9]+(?:\.[0-9]+)?", text) or ["1"] * (action in ("flush", "rinse"))
    if len(numbers) != 1 or not action:
        raise InputError(
            f"{quoted(text.strip())} must be one pass and how often, as in blow 2, brush 2, blow 2."
        )
    return action, numbers[0]


def read_size(row: object) -> tuple[str, float]:
    element, bit = _cells(row, 2, "an element and its bit, such as M12, 14")
    element, bit = read_element(element), FIELDS["bit"].reader(bit)
    if bit <= _diameter(element):
        raise InputError(f"a {bit:g} mm bit is no wider than {element}.")
    return element, bit


def _sizes(value: object) -> tuple[tuple[str, float], ...]:
    return tuple(dict.fromkeys(map(read_size, _rows(value, MOST_SIZES, "sizes"))))


def _drillings(value: object) -> tuple[str, ...]:
    rows = _rows(value.split(",") if isinstance(value, str) else value, 4, "ways of drilling")
    return tuple(dict.fromkeys(map(FIELDS["drilling"].reader, rows)))


def _diameter(element: str) -> float:
    return float(re.sub("[^0-9]", "", element))


_READERS: dict[str, Callable[[object], Any]] = {
    "name": lambda value: read_text(value, 40),
    "maker": lambda value: read_text(value, 40),
    "entered_by": read_text,
    "bands": _bands,
    "wet_factor": Quantity("", 1, 5),
    "flooded": YES_NO,
    "cleaning": read_passes,
    "sizes": _sizes,
    "drillings": _drillings,
    "cartridge": FIELDS["cartridge"].reader,
}


def product_of(card: Card, text: str, revision: str) -> Product:
    """The card as a product. `text` and `revision` are those of its file."""
    document = f"Pack card of {card.name}"
    pack = Citation(f"{card.name}, from the pack, entered by {card.entered_by}", PACK)
    elements = tuple(dict.fromkeys(element for element, _ in card.sizes)) or _ANY_SIZE
    regime = Regime(card.cleaning, pack) if card.cleaning else Regime(_AS_THE_PACK_SAYS, PRACTICE)
    actions = {action for action, _ in regime.passes}
    cleaning = "SPCAC" if "flush" in actions else "MAC" if "pump" in actions else "CAC"
    values: dict[str, tuple[Cited, ...]] = {}
    for key, cited in _values(card, elements, cleaning, regime.citation, pack):
        values[key] = (*values.get(key, ()), cited)
    message = (
        f"{card.name} is known only from its pack, so no resistance is claimed. "
        "The design is the engineer's."
    )
    return Product(
        id=card.id,
        name=card.name,
        maker=card.maker,
        document=document,
        aliases=(),
        method=None,
        revision=revision,
        elements=elements,
        steels=(),
        bands=card.bands,
        bands_citation=pack,
        regimes={cleaning: regime},
        steps=dict.fromkeys(("set", "cure", *["drill"] * bool(card.sizes)), pack),
        own_steps=(),
        warnings=(({}, Note("pack_card", message, str(pack))),),
        chemicals=(),
        values=values,
        text=text,
        is_card=True,
    )


def _values(
    card: Card, elements: Sequence[str], cleaning: str, cleaned: Citation, pack: Citation
) -> Iterator[tuple[str, Cited]]:
    holes = ("dry", *["wet"] * bool(card.wet_factor), *["flooded"] * card.flooded)
    yield "holes", Cited(holes, pack, {})
    yield "drillings", Cited(card.drillings, pack, {})
    yield "cleanings", Cited((cleaning,), cleaned, {})
    yield "fill_share", Cited(_TWO_THIRDS, PRACTICE, {})
    if card.wet_factor:
        yield "wet_cure_factor", Cited(card.wet_factor, pack, {})
    if card.cartridge:
        yield "cartridges", Cited((card.cartridge,), pack, {})
    for element in elements:
        own = {"element": frozenset([element])}
        yield "diameter", Cited(_diameter(element), pack, own)
        if bits := tuple(bit for size, bit in card.sizes if size == element):
            yield "bits", Cited(bits, pack, own)
