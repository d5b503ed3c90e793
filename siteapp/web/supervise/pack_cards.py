"""The catalogue's pack cards, and the form for one. It is read back before it is saved."""

from aiohttp import web

from siteapp.catalog.card import typed_again
from siteapp.model.notes import Values
from siteapp.model.numbers import figure
from siteapp.model.people import SUPERVISOR
from siteapp.services.products import pack_cards
from siteapp.services.work.photos import LARGEST_PHOTO
from siteapp.web.guard import status_of
from siteapp.web.routes import FORM_BYTES, Routes, Visit, redirect
from siteapp.web.supervise.acts import MENDABLE
from siteapp.web.templates import link
from siteapp.workflows.wording.card_text import (
    CARD_FIELDS,
    EARLIER_WORK,
    USUAL_CLEANINGS,
    USUAL_SIZES,
    card_sections,
)

routes = Routes()
# The form's tables. Each column is a name that every row repeats.
_TABLES = {"bands": ("from", "to", "working", "cure"), "sizes": ("element", "bit")}
_EMPTY_BANDS = 6


@routes.on("GET", "/products")
def listed(visit: Visit) -> web.Response:
    site = visit.site
    cards = [
        (one, card_sections(one), pack_cards.label_photo(site, one))
        for one in site.catalog
        if one.is_card
    ]
    files = [one for one in site.catalog if not one.is_card]
    saved = site.catalog.get(visit.query("saved"))
    return visit.render("supervise/products.html", cards=cards, files=files, saved=saved)


def _rows(visit: Visit, table: str) -> list[list[str]]:
    columns = map(visit.texts, _TABLES[table])
    return [[cell.strip() for cell in row] for row in zip(*columns, strict=False)]


def _typed(visit: Visit) -> Values:
    typed: Values = {name: visit.text(name) for name in CARD_FIELDS}
    typed["bands"] = [row for row in _rows(visit, "bands") if any(row)]
    typed["sizes"] = [row for row in _rows(visit, "sizes") if row[1]]
    return typed


def _form(visit: Visit, typed: Values, problem: str = "", status: int = 200) -> web.Response:
    def shown(value: object) -> object:
        return figure(value, 3) if isinstance(value, float) else value

    bands, sizes = ([list(map(shown, row)) for row in typed.get(name, ())] for name in _TABLES)
    taken = {element for element, _ in sizes}
    return visit.render(
        "supervise/pack_card.html",
        status,
        problem=problem,
        fields=CARD_FIELDS,
        typed={name: shown(value) for name, value in typed.items()},
        bands=bands + [[""] * 4] * max(2, _EMPTY_BANDS - len(bands)),
        sizes=sizes + [[size, ""] for size in (*USUAL_SIZES, "", "") if size not in taken],
        cleanings=USUAL_CLEANINGS,
    )


@routes.on("GET", "/products/new", SUPERVISOR)
def new(visit: Visit) -> web.Response:
    known = visit.site.catalog.get(name := visit.query("name"))
    return _form(visit, typed_again(known) if known and known.is_card else {"name": name})


@routes.on("POST", "/products/new", SUPERVISOR, limit=LARGEST_PHOTO + FORM_BYTES)
def add(visit: Visit) -> web.Response:
    typed = _typed(visit)
    if visit.text("act") == "change":
        return _form(visit, typed)
    try:
        card = pack_cards.draft(visit.site, typed)
        if visit.text("act") == "save":
            chosen = isinstance(visit.form.get("photo"), web.FileField)
            pack_cards.add(visit.site, typed, visit.file("photo")[1] if chosen else None)
            return redirect(link("/products", saved=card.id))
    except MENDABLE as error:
        return _form(visit, typed, str(error), status_of(error))
    names = (*CARD_FIELDS, *(name for columns in _TABLES.values() for name in columns))
    return visit.render(
        "supervise/pack_card_read_back.html",
        card=card,
        sections=card_sections(card),
        kept=[(name, value) for name in names for value in visit.texts(name)],
        earlier=EARLIER_WORK if visit.site.catalog.get(card.id) else "",
    )
