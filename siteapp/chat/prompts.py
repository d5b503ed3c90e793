"""Asking for one missing field, with answers to tap."""

from collections.abc import Sequence

from siteapp.catalog.catalog import Catalog
from siteapp.chat.language.names import steels_meant
from siteapp.chat.language.question import CHAT_FIELDS
from siteapp.chat.reply import NEEDS_MORE, Option, Reply, options_of
from siteapp.model.names import element_kind
from siteapp.model.notes import Values
from siteapp.workflows.wording.questions import ask_for

_QUESTIONS = {
    "product": "Which product?",
    "element": "Which size of rod or bar?",
    "embedment": "How deep is it embedded, in mm?",
    "temperature": "What is the concrete's temperature, in °C?",
    "steel": "Which steel?",
    "drilling": "How is the hole drilled?",
    "count": "How many holes?",
    "tension": "What is the design load in tension, in kN?",
    "f_bd": "What is f_bd, in MPa?",
    "concrete": "Which concrete class?",
    "cracked": "Is the concrete cracked?",
    "seismic": "Which seismic category?",
    "columns": "How are the anchors laid out?",
    "spacing": "What is the spacing, in mm?",
    "edge": "How far is the edge, in mm?",
    "project": "Which project?",
    "mark": "What is the fixing's mark on the drawing?",
    "installer": "What is your name?",
}
# Other programs know only a description's fields, so `missing` names these for the chat's own.
_FIELD_OF = {
    "edge": "edge_front",
    "cover": "edge_front",
    "spacing": "spacing_x",
    "shear": "shear_y",
}
_FIXED = {
    "drilling": ("Hammer drill", "Air drill", "Hollow bit", "Diamond core"),
    "cracked": ("Cracked", "Non-cracked"),
    "seismic": ("C1", "C2"),
}


def field_of(field: str) -> str:
    return _FIELD_OF.get(field, field)


def _options(name: str, facts: Values, either: Values, catalog: Catalog) -> list[Option]:
    if name == "product":
        return options_of(*(product.name for product in catalog))
    if name in ("element", "concrete") and either.get(name):
        return options_of(*either[name])
    values = [str(value) for value, _ in ask_for(name, CHAT_FIELDS[name], facts, catalog).options]
    if name == "element":
        values = [value for value in values if facts.get("kind") in (None, element_kind(value))]
    elif name == "steel" and facts.keys() >= {"steel", "product", "element"}:
        values = steels_meant(catalog.find(facts["product"]), facts["element"], facts["steel"])
    return options_of(*_FIXED.get(name, values))


def ask_back(
    fields: Sequence[str], why: str, facts: Values, either: Values, catalog: Catalog
) -> Reply:
    name = fields[0]
    if name == "embedment" and "length" in facts:
        why = f"{facts['length']:g} mm may be the rod's length rather than its embedment."
    question = _QUESTIONS.get(name, f"{CHAT_FIELDS[name].label}?")
    options = _options(name, facts, either, catalog)
    line = f"{question} {why}".strip()
    return Reply(NEEDS_MORE, [line], missing=list(fields), options=options)
