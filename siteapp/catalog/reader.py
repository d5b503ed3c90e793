"""Reads the text of a product file into a Product."""

import hashlib
import re
import tomllib
from functools import lru_cache

from siteapp.catalog.card import product_of, read_card
from siteapp.catalog.completeness import METHOD_NEEDS, require_complete
from siteapp.catalog.keys import ListOf
from siteapp.catalog.product import Band, Chemical, OwnStep, Product, Regime, Steel
from siteapp.catalog.section import Section, prose
from siteapp.catalog.tables import Columns, Tables, read_columns
from siteapp.model.errors import InputError
from siteapp.model.fields import FIELDS
from siteapp.model.names import OneOf, read_element
from siteapp.model.notes import Citation, Note
from siteapp.model.numbers import Quantity
from siteapp.model.text import read_text

STEPS = ("drill", "water", "marks", "mixer", "inject", "set", "wedge", "cure", "torque", "fill")
_NAMES = ListOf(read_text)
_MINUTES = Quantity("", 0.1, 100_000)
_DEPTH = Quantity("mm", 1, 10_000)
_ACTION = OneOf(dict.fromkeys(("pump", "blow", "brush", "flush", "vacuum"), ""))


def revision_of(text: str) -> str:
    """A product file's revision: the first 12 hex digits of the SHA-256 of its text."""
    return hashlib.sha256(text.strip().encode()).hexdigest()[:12]


@lru_cache(maxsize=64)
def read_product(text: str) -> Product:
    """The product that a file's text describes. Raises InputError, naming the wrong key."""
    try:
        top = Section(tomllib.loads(text))
    except (ValueError, RecursionError) as error:
        raise InputError(f"is not valid TOML: {error}") from None
    top.take("format", OneOf({1: ""}))
    if "card" in top.rest:
        card = read_card(top.section("card").rest)
        top.done()
        return product_of(card, text, revision_of(text))
    document = top.take("document")
    columns = read_columns(top.section("columns"))
    steels = tuple(s for entry in top.sections("steel") for s in _steels(entry, columns, document))
    if not steels:
        raise top.error("steel", "is missing. [[steel]] entries list the elements.")
    elements = tuple(dict.fromkeys(element for steel in steels for element in steel.elements))
    known = {"element": frozenset(elements), "steel": frozenset(s.name for s in steels)}
    tables = Tables(document, columns, known)
    for table in top.sections("table"):
        tables.read(table)
    times = top.section("times")
    product = Product(
        id=top.take("id", _slug),
        name=top.take("name"),
        maker=top.take("maker"),
        document=document,
        aliases=top.take("aliases", _NAMES, ()),
        method=top.take("method", OneOf(dict.fromkeys(METHOD_NEEDS, "")), None),
        revision=revision_of(text),
        elements=elements,
        steels=steels,
        bands_citation=times.citation(document),
        bands=_bands(times),
        regimes=_regimes(top.section("cleaning"), document),
        steps=_steps(top.section("steps"), document),
        own_steps=tuple(_own_step(s, tables, document) for s in top.sections("own_step")),
        warnings=tuple(
            (tables.conditions(s), _warning(s, document)) for s in top.sections("warning")
        ),
        chemicals=tuple(c for s in top.sections("chemicals") for c in _chemicals(s, document)),
        values={key: tuple(cells) for key, cells in tables.values.items()},
        text=text,
    )
    top.done()
    require_complete(product)
    return product


def _slug(value: object) -> str:
    text = read_text(value, 40)
    if not re.fullmatch(r"[a-z0-9][a-z0-9_-]*", text):
        raise InputError("may hold only small letters, digits, hyphens and underscores.")
    return text


def _steels(entry: Section, columns: Columns, document: str) -> list[Steel]:
    def elements(value: object) -> tuple[str, ...]:
        if isinstance(value, str) and columns.get(value, ("",))[0] == "element":
            return columns[value][1]
        return ListOf(read_element)(value)

    citation, sizes = entry.citation(document), entry.take("elements", elements)
    names, aliases = entry.take("names", _NAMES), entry.section("aliases")
    steels = [Steel(name, aliases.take(name, _NAMES, ()), sizes, citation) for name in names]
    aliases.done()
    entry.done()
    return steels


def _bands(times: Section) -> tuple[Band, ...]:
    bands: list[Band] = []
    for row in times.sections("bands"):
        band = Band(
            coldest=row.take("from", FIELDS["temperature"].reader),
            warmest=row.take("to", FIELDS["temperature"].reader),
            working=row.take("working", _MINUTES),
            cure=row.take("cure", _MINUTES),
            initial_cure=row.take("initial_cure", _MINUTES, None),
        )
        row.done()
        if band.warmest < band.coldest or (bands and band.coldest <= bands[-1].warmest):
            raise row.error("from", "bands must run from cold to warm, and not overlap.")
        if band.cure < band.working:
            raise row.error("cure", "is shorter than the working time. Both are in minutes.")
        if bands and (band.working > bands[-1].working or band.cure > bands[-1].cure):
            key = "cure" if band.cure > bands[-1].cure else "working"
            raise row.error(key, "is longer than in the colder band before it.")
        bands.append(band)
    if not bands:
        raise times.error("bands", "is missing.")
    times.done()
    return tuple(bands)


def _regimes(cleaning: Section, document: str) -> dict[str, Regime]:
    regimes = {}
    for name in list(cleaning.rest):
        section = cleaning.section(name)
        citation, deeper = section.citation(document), {}
        for one in section.sections("deeper"):
            if (beyond := one.take("beyond", _DEPTH)) in deeper:
                raise one.error("beyond", "is given twice.")
            deeper[beyond] = Regime(_passes(one), citation)
            one.done()
        depth_max = section.take("depth_max", _DEPTH, None)
        regime = Regime(_passes(section), citation, depth_max, tuple(sorted(deeper.items())))
        regimes[cleaning.read(name, FIELDS["cleaning"].reader, name)] = regime
        section.done()
    return regimes


def _passes(section: Section) -> tuple[tuple[str, int], ...]:
    passes = []
    for one in section.sections("passes"):
        passes.append((one.take("do", _ACTION), one.take("times", Quantity("", 1, 20, True), 1)))
        one.done()
    if not passes:
        raise section.error("passes", "is missing.")
    return tuple(passes)


def _steps(steps: Section, document: str) -> dict[str, Citation]:
    """Where the sheet gives each usual step. One that is left out is general practice."""
    citations = {}
    for name in list(steps.rest):
        if name not in STEPS:
            raise steps.unknown(name, STEPS)
        section = steps.section(name)
        citations[name] = section.citation(document)
        section.done()
    return citations


def _own_step(section: Section, tables: Tables, document: str) -> OwnStep:
    step = OwnStep(
        key=section.take("key", _slug),
        before=section.take("before", OneOf({"drill": "", "cartridge": "", "mixer": ""})),
        title=section.take("title"),
        text=section.take("text", prose),
        citation=section.citation(document),
        conditions=tables.conditions(section),
    )
    section.done()
    return step


def _warning(section: Section, document: str) -> Note:
    code, message = section.take("code", _slug), section.take("message", prose)
    note = Note(code, message, str(section.citation(document)))
    section.done()
    return note


def _chemicals(section: Section, document: str) -> list[Chemical]:
    citation = section.citation(document)
    resistance, meaning = section.take("resistance"), section.take("meaning", prose)
    names, aliases = section.take("names", _NAMES), section.section("aliases")
    found = [Chemical(n, aliases.take(n, _NAMES, ()), resistance, meaning, citation) for n in names]
    aliases.done()
    section.done()
    return found
