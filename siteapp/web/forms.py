"""Fields as a page asks for them. Numbers are text boxes, which keep a decimal comma."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from siteapp.model.fields import FIELDS, Field
from siteapp.model.numbers import Quantity
from siteapp.web.routes import Visit
from siteapp.workflows.wording.questions import ASKED_IN_THE_RUN, ask_for

_HINTS = {"batch": "Type it, or scan the GS1 code, which gives the expiry too."}


@dataclass(frozen=True, slots=True)
class Input:
    name: str
    label: str
    value: str
    # Pairs of (value, label): the only choices or, where `keyboard` is set, suggestions.
    options: tuple[tuple[str, str], ...]
    keyboard: str | None
    # Some phones' number keyboards have no minus.
    signed: bool
    hint: str


def _typed(value: object, field: Field) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    return field.show(value).removesuffix(f" {field.unit}")


def inputs_for(
    visit: Visit,
    names: Iterable[str],
    values: Mapping[str, object],
    known: Mapping[str, Field] = FIELDS,
    facts: Mapping[str, object] | None = None,
) -> list[Input]:
    """The form's inputs for those fields. `facts` are an anchor's values. Without them no product
    is settled yet, so every size is offered."""
    inputs, catalog = [], visit.site.catalog
    for name in names:
        field = known[name]
        ask = ask_for(name, field, dict(facts or {}), catalog)
        options = tuple((_typed(value, field), label) for value, label in ask.options)
        keyboard = ask.keys and ("text" if ask.keys == "text" else "decimal")
        if facts is None and name in ("element", "steel", "concrete"):
            sizes = (size for product in catalog for size in product.elements)
            steels = (steel.name for product in catalog for steel in product.steels)
            offered = {"element": sorted(set(sizes), key=_by_size), "steel": dict.fromkeys(steels)}
            options, keyboard = tuple((v, v) for v in offered.get(name, ())) or options, None
        elif name == "product" and facts is None:
            keyboard = None
        elif name == "product":
            # What was really used may be any mortar, so the names are only suggestions.
            options = tuple((product.name, product.name) for product in catalog)
        value = _typed(values.get(name), field)
        if keyboard is None and value and value not in dict(options):
            options += ((value, value),)
        reader = field.reader
        if isinstance(reader, Quantity) and reader.whole:
            keyboard = "numeric"
        signed = isinstance(reader, Quantity) and reader.least < 0
        label = f"{field.label}, {field.unit}" if field.unit else field.label
        hint = ask.hint or _HINTS.get(name, "")
        inputs.append(Input(name, label, value, options, keyboard, signed, hint))
    return inputs


def _by_size(element: str) -> tuple[int, int]:
    return "MØI".index(element[0]), int(element.lstrip("IG-MØ"))


def description_inputs(
    visit: Visit, shown: tuple[str, ...], values: Mapping[str, object]
) -> tuple[list[Input], list[Input]]:
    """Two lists of inputs: the `shown` fields and any other that has a value, then the rest."""
    others = [name for name in FIELDS if name not in (*shown, *ASKED_IN_THE_RUN)]
    first = [*shown, *(name for name in others if values.get(name) not in (None, ""))]
    rest = [name for name in others if name not in first]
    return inputs_for(visit, first, values), inputs_for(visit, rest, values)


def typed_fields(typed: Mapping[str, object]) -> dict[str, object]:
    return {k: v for k, v in typed.items() if k not in ("csrf", "tap", "age", "waited") and v != ""}
