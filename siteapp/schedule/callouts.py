"""Cells that say more than a name: "4 No. M16 8.8", "T16@200", "UH 300 or equal approved"."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace

from siteapp.catalog.catalog import Catalog
from siteapp.catalog.product import Product
from siteapp.model.errors import InputError
from siteapp.model.names import element_kind, read_element
from siteapp.model.notes import Values
from siteapp.model.text import printable, quoted
from siteapp.schedule.clues.materials import bare_steel, is_steel
from siteapp.schedule.vocabulary import pattern, sounds_like

_CALL_OUT = re.compile(
    r"(?:(?P<count>[1-9][0-9]{0,3}) ?"
    r"(?:nos?\.?|nr\.?|off|no\.? off|pcs\.?|stk\.?|stück|st\.|[x×*/-])? ?)?"
    r"(?P<element>(?:ig[- ]?m|dm\.?|ds? ?=|[mø⌀∅φϕthnydb]) ?[1-9][0-9]?)(?![0-9])(?: ?mm)?"
    r"(?: ?[x×*] ?(?P<length>[0-9]{1,4})(?: ?mm)?(?: l(?:on)?g\b\.?)?(?![0-9.,][0-9]|[0-9]))?"
    r"(?: ?(?P<by>@|at|/|-|alle|,? ?[aes] ?=) ?(?P<spacing>[0-9]{2,4}|[0-9]{1,2}[.,]5)"
    r"(?![0-9.,][0-9]|[0-9]) ?(?P<unit>mm|cm)?"
    r"(?: ?(?:c/c|crs|ctrs|cts|centres|centers|cc)\b\.?)?)?",
    re.IGNORECASE,
)
_EMBEDMENT = re.compile(
    r"[,;]? (?:(?P<before>[0-9]{2,4}) ?(?:mm)? (?:min\.? )?embed(?:ment|ded)?\b\.?"
    r"|(?:embed(?:ment|ded)?\.?|hef)[ =:]+(?P<after>[0-9]{2,4}) ?(?:mm)?)$",
    re.IGNORECASE,
)
_BARE = re.compile(r"([1-9][0-9]?) ?(?:mm)?(?: ?(?:dia\.?|diameter|ø))?", re.IGNORECASE)
_GRADE = re.compile(r"(?:[4568]|1[02])[.,][689]")
# German drawings write Ø12/15 for a spacing in cm. Below the first of these figures it cannot be
# in mm, as no bars are set so close. Up to the second it could be in either.
_ONLY_CM, _LEAST_SPACING = 40, 50


class UnknownMortarError(InputError):
    """The catalogue lacks this mortar, and a pack card would add it."""

    def __init__(self, mortar: str) -> None:
        # The name is shown in a command, so it has nothing that a shell would act on.
        name = re.sub(r'["$`\\!]', "", mortar)
        super().__init__(
            f"{quoted(mortar)} is not in the catalogue. If it is on the van, add a pack card from "
            f'its label: `siteapp product add --name "{name}" ...`.'
        )
        self.mortar = mortar


@dataclass(frozen=True, slots=True)
class CallOut:
    text: str
    # A canonical element, or a bare diameter that the rest of the row has to settle.
    element: str
    count: int | None = None
    steel: str | None = None
    # In mm. The length may be that of the rod or of its embedment.
    length: int | None = None
    spacing: int | None = None
    # Whether it has words that no field holds, such as a finish.
    says_more: bool = False
    # In mm, where the cell ends in words such as "125 embed."
    embedment: int | None = None


def read_product(text: str, catalog: Catalog) -> str:
    """The id of the product that a cell names."""
    name = pattern("or_equal").sub("", printable(text)).strip(" ,;") or text
    for spelling in (text, name, pattern("mortar_words").sub("", name)):
        with suppress(InputError):
            return catalog.find(spelling).id
    if sounds_like("mechanical", name):
        raise InputError(
            f"{quoted(name)} is a mechanical or cast-in anchor, and only bonded ones can be "
            "imported. Leave the line out, and have it recorded elsewhere."
        )
    if sounds_like("no_name", name) or len(name) > 80 or not re.search(r"[^\W\d_]", name):
        raise InputError(f"{quoted(name)} does not name one mortar. Write the one that is used.")
    if catalog.problems:
        raise InputError(
            f"{quoted(name)} is not in the catalogue. Not loaded: {' '.join(catalog.problems)}"
        )
    raise UnknownMortarError(name)


def read_call_out(text: str, header: str, catalog: Catalog) -> str | CallOut:
    """The element that a cell names, as a CallOut if the cell says more than that, or less."""
    try:
        return read_element(text)
    except InputError as error:
        refusal = error
    text = printable(text)
    if deep := _EMBEDMENT.search(text[-60:]):
        rest = read_call_out(text[: -len(deep[0])], header, catalog)
        call = rest if isinstance(rest, CallOut) else CallOut(text, rest)
        return replace(call, text=text, embedment=int(deep["before"] or deep["after"]))
    if bare := _BARE.fullmatch(text):
        rod, bar = sounds_like("of_rods", header), sounds_like("of_bars", header)
        return f"{'M' if rod else 'Ø'}{bare[1]}" if rod != bar else CallOut(text, bare[1])
    for found in _CALL_OUT.finditer(text[:120]):
        before, after = text[: found.start()], text[found.end() :]
        if before[-1:].isalnum() or after[:1].isalnum() or re.search("[0-9][.,]$", before):
            continue
        rest = pattern("finish").sub(" ", f"{before} {after}")
        words = pattern("element_words").sub(" ", rest)
        steel = " ".join(re.sub(r"[()]", " ", words).split()).strip(" ,;-/.")
        known = _GRADE.fullmatch(steel) or any(one.steel_named(steel) for one in catalog)
        if steel and not known and not is_steel(steel):
            continue
        # In BS 8666 a bar's letter is its grade, and B is the usual one.
        element = read_element(re.sub(r"(?i)^(b|dm\.?|ds? ?=)", "Ø", found["element"]))
        spacing = _spacing(found, element)
        count, length = (int(found[name]) if found[name] else None for name in ("count", "length"))
        more = bool(length) or rest != f"{before} {after}"
        return CallOut(text, element, count, steel or None, length, spacing or None, more)
    raise refusal


def gives_embedment(text: str) -> bool:
    return bool(_EMBEDMENT.search(text[-60:]))


def _spacing(found: re.Match[str], element: str) -> int:
    """The spacing of a call-out in mm, or 0 if it has none."""
    figure, unit = float((found["spacing"] or "0").replace(",", ".")), (found["unit"] or "").lower()
    if figure and not unit and figure < _LEAST_SPACING:
        if figure >= _ONLY_CM or found["by"] == "-" or element[0] != "Ø":
            raise InputError(f"the spacing in {quoted(found.string)} may be in cm. Write its unit.")
        unit = "cm"
    return int(figure * (10 if unit == "cm" else 1))


def spell_out(call: CallOut, fields: Values, product: Product | None, usual: str) -> None:
    """Puts what a call-out says into a row's fields. Raises InputError where the two differ.

    `usual` is the M or Ø that the table's titles speak of, if they speak of only one.
    """
    fields["element"] = call.element
    if call.element.isdecimal():
        fields["element"] = _kind_of(call, fields, product, usual) + call.element
    if call.embedment and fields.setdefault("embedment", call.embedment) != call.embedment:
        raise InputError(f"{quoted(call.text)} gives another embedment than its column. Mend one.")
    if call.length and "embedment" not in fields:
        raise InputError(
            f"{quoted(call.text)} may give the rod's length rather than its embedment. "
            "Give the size alone, such as M12, and state the embedment."
        )
    if call.length and call.length < fields["embedment"]:
        raise InputError(f"{quoted(call.text)} is shorter than its embedment. Mend one of them.")
    spacing = None if call.spacing == fields.get("spacing_y") else call.spacing
    for name, value in (("count", call.count), ("steel", call.steel), ("spacing_x", spacing)):
        if value is None:
            continue
        stated = fields.setdefault(name, value)
        both = {stated, value}
        if name == "steel" and product:
            both = {steel_of(product, str(one)) for one in both}
        if len(both) > 1:
            raise InputError(
                f"{quoted(call.text)} gives the {name} as {value}, but another column as "
                f"{stated}. State it once."
            )


def steel_of(product: Product, text: str) -> str:
    """The product's name for a steel, which may come with other words, as in "Gr 8.8 HDG"."""
    return product.steel_named(text) or product.steel_named(bare_steel(text)) or text


def _kind_of(call: CallOut, fields: Values, product: Product | None, usual: str) -> str:
    """The M or Ø of a bare diameter, where the product, steel or titles leave only one."""
    elements = product.elements if product else ()
    if product and (named := product.steel_named(steel_of(product, fields.get("steel", "")))):
        elements = next(steel.elements for steel in product.steels if steel.name == named)
    kinds = {element_kind(element) for element in elements} - {"sleeve"}
    if len(kinds) > 1 and usual and "steel" not in fields:
        return usual
    if len(kinds) != 1:
        size = call.element
        raise InputError(f"{quoted(call.text)} may be a rod or a bar. Write M{size} or Ø{size}.")
    return "M" if kinds == {"rod"} else "Ø"
