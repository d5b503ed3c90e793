"""Reads the text of a product file into a Product."""

import hashlib
import re
import tomllib
from functools import lru_cache
from typing import Any

from siteapp.catalog.card import product_of, read_card
from siteapp.catalog.completeness import METHOD_NEEDS, require_complete
from siteapp.catalog.keys import CITATION, CONDITIONS, SECTIONS, ListOf
from siteapp.catalog.mistakes import Mistakes
from siteapp.catalog.product import Band, Chemical, OwnStep, Product, Regime, Steel
from siteapp.catalog.section import UNREAD, Section, prose
from siteapp.catalog.tables import Columns, Tables, read_columns
from siteapp.model.errors import InputError
from siteapp.model.fields import FIELDS
from siteapp.model.names import OneOf, read_element
from siteapp.model.notes import Citation, Note
from siteapp.model.numbers import Quantity
from siteapp.model.text import read_text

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
        content = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"is not valid TOML: {error}") from None
    return product_in(content, text, Mistakes(stop_at_first=True))


def product_in(content: dict[str, Any], text: str, mistakes: Mistakes) -> Product:
    """The product in a parsed file. If reading went on after a mistake, it has only what could be
    read, and is fit for nothing but finding further mistakes."""
    top = Section(content, mistakes)
    top.expect(("format", "card") if "card" in content else SECTIONS["top"])
    top.take("format", OneOf({1: ""}))
    if "card" in top.rest:
        card = read_card(top.section("card").rest)
        return product_of(card, text, revision_of(text))
    document = top.take("document")
    columns = read_columns(top.section("columns"))
    steels = tuple(s for entry in top.sections("steel") for s in _steels(entry, columns, document))
    certain = "steel" not in mistakes.unread
    if not steels and certain:
        top.wrong("steel", "is missing. [[steel]] entries list the elements.")
    elements = tuple(dict.fromkeys(element for steel in steels for element in steel.elements))
    known = {"element": frozenset(elements), "steel": frozenset(s.name for s in steels)}
    tables = Tables(document, columns, known if steels and certain else {})
    for table in top.sections("table"):
        tables.read(table)
    tables.finish(mistakes)
    times = top.section("times").expect(SECTIONS["times"])
    product = Product(
        id=top.take("id", _slug) or "",
        name=top.take("name") or "",
        maker=top.take("maker") or "",
        document=document,
        aliases=top.take("aliases", _NAMES, ()) or (),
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
            (
                tables.conditions(s.expect([*SECTIONS["warning"], *CONDITIONS])),
                _warning(s, document),
            )
            for s in top.sections("warning")
        ),
        chemicals=tuple(c for s in top.sections("chemicals") for c in _chemicals(s, document)),
        values={key: tuple(cells) for key, cells in tables.values.items()},
        text=text,
    )
    require_complete(product, mistakes)
    return product


def _slug(value: object) -> str:
    text = read_text(value, 40)
    if not re.fullmatch(r"[a-z0-9][a-z0-9_-]*", text):
        raise InputError("may hold only small letters, digits, hyphens and underscores.")
    return text


def _steels(entry: Section, columns: Columns, document: str) -> list[Steel]:
    citation = entry.expect(SECTIONS["steel"]).citation(document)
    sizes, names = _elements(entry, columns), entry.take_list("names", read_text)
    if None in (*sizes, *names):
        entry.mistakes.lose("steel", {})
    aliases, read = _aliases(entry, names), tuple(filter(None, sizes))
    return [Steel(name, aliases[name], read, citation) for name in names if name is not None]


def _elements(entry: Section, columns: Columns) -> tuple[str | None, ...]:
    name = entry.rest.get("elements")
    if not isinstance(name, str) or name == UNREAD:
        return entry.take_list("elements", read_element)
    condition, headings = columns.get(name, ("", (None,)))
    if condition == "element" or not headings:
        return headings or (None,)
    entry.wrong("elements", "must be a list in [brackets], or name [columns] of elements.")
    return (None,)


def _aliases(entry: Section, names: tuple[str, ...]) -> dict[str, tuple[str, ...]]:
    aliases = entry.section("aliases")
    if None not in names:
        aliases.expect(names)
    return {name: aliases.take(name, _NAMES, ()) or () for name in names}


def _bands(times: Section) -> tuple[Band, ...]:
    bands: list[Band] = []
    if not (rows := times.sections("bands")):
        times.wrong("bands", "is missing.")
    # A band is compared only with a sound one just before it, so that one slip is named once.
    colder: Band | None = None
    for row in rows:
        band = Band(
            coldest=row.expect(SECTIONS["bands"]).take("from", FIELDS["temperature"].reader),
            warmest=row.take("to", FIELDS["temperature"].reader),
            working=row.take("working", _MINUTES),
            cure=row.take("cure", _MINUTES),
            initial_cure=row.take("initial_cure", _MINUTES, None),
        )
        before, colder = colder, None
        if None in (band.coldest, band.warmest, band.working, band.cure):
            continue
        if band.warmest < band.coldest or (before and band.coldest <= before.warmest):
            row.wrong("from", "bands must run from cold to warm, and not overlap.")
        elif band.cure < band.working:
            row.wrong("cure", "is shorter than the working time. Both are in minutes.")
        elif before and (band.working > before.working or band.cure > before.cure):
            key = "cure" if band.cure > before.cure else "working"
            row.wrong(key, "is longer than in the colder band before it.")
        else:
            colder = band
        bands.append(band)
    return tuple(bands)


def _regimes(cleaning: Section, document: str) -> dict[str, Regime]:
    regimes = {}
    for name in list(cleaning.rest):
        section = cleaning.section(name).expect(SECTIONS["cleaning"])
        citation, deeper = section.citation(document), {}
        for one in section.sections("deeper"):
            if (beyond := one.expect(SECTIONS["deeper"]).take("beyond", _DEPTH)) in deeper:
                one.wrong("beyond", "is given twice.")
            passes = _passes(one)
            if beyond is not None:
                deeper[beyond] = Regime(passes, citation)
        depth_max = section.take("depth_max", _DEPTH, None)
        regime = Regime(_passes(section), citation, depth_max, tuple(sorted(deeper.items())))
        if way := cleaning.read(name, FIELDS["cleaning"].reader, name):
            regimes[way] = regime
        else:
            cleaning.mistakes.lose("cleaning", {})
    return regimes


def _passes(section: Section) -> tuple[tuple[str, int], ...]:
    passes = []
    for one in section.sections("passes"):
        one.expect(SECTIONS["passes"])
        passes.append((one.take("do", _ACTION), one.take("times", Quantity("", 1, 20, True), 1)))
    if not passes:
        section.wrong("passes", "is missing.")
    return tuple(passes)


def _steps(steps: Section, document: str) -> dict[str, Citation]:
    """Where the sheet gives each usual step. One that is left out is general practice."""
    names = list(steps.expect(SECTIONS["steps"]).rest)
    return {name: steps.section(name).expect(CITATION).citation(document) for name in names}


def _own_step(section: Section, tables: Tables, document: str) -> OwnStep:
    section.expect([*SECTIONS["own_step"], *CONDITIONS])
    return OwnStep(
        key=section.take("key", _slug),
        before=section.take("before", OneOf({"drill": "", "cartridge": "", "mixer": ""})),
        title=section.take("title"),
        text=section.take("text", prose),
        citation=section.citation(document),
        conditions=tables.conditions(section),
    )


def _warning(section: Section, document: str) -> Note:
    code, message = section.take("code", _slug), section.take("message", prose)
    return Note(code, message, str(section.citation(document)))


def _chemicals(section: Section, document: str) -> list[Chemical]:
    citation = section.expect(SECTIONS["chemicals"]).citation(document)
    resistance, meaning = section.take("resistance"), section.take("meaning", prose)
    names = section.take_list("names", read_text)
    aliases = _aliases(section, names)
    return [Chemical(name, aliases[name], resistance, meaning, citation) for name in names]
