"""The design check: what the approval covers, then the product's own method."""

from functools import cache
from importlib import import_module
from typing import Protocol, cast

from siteapp.catalog.product import Product
from siteapp.design.approval import resolve
from siteapp.design.case import Case
from siteapp.design.result import BAR_METHOD, Check, Outcome
from siteapp.design.working import BARE, SHOWN, Working
from siteapp.model.description import BAR_USES, Description
from siteapp.model.notes import PRACTICE, Note

# The module or package of each method. It is imported on first use, so a plan never waits for it.
METHODS = {
    "simplified-en-1992-4": "simplified_en",
    "en-1992-4": "en1992",
    "simplified-tr-029": "simplified_tr029",
    "tr-069": "tr069",
    "cc": "cc",
    BAR_METHOD: "laps",
}
# Refusals that go by a bar's depth. The length that it needs is given in spite of them.
_OF_THE_DEPTH = frozenset(
    ("embedment_min", "embedment_max", "edge_min", "thickness_min", "through_hole")
)
_NO_BAR_USE = Note(
    "use",
    "f_bd, lapped_share and compression count only where use is anchorage or lap. This is not the "
    "length of either.",
    str(PRACTICE),
)


class Method(Protocol):
    def refuse_uncovered(self, case: Case) -> None:
        """Adds to the case a refusal for each thing that the method does not cover.

        It runs on a refused case too, so that the user learns of every obstacle at once.
        """

    def calculate(self, case: Case, w: Working) -> Outcome:
        """The method's figures. It may add a refusal too, which fails the check."""


@cache
def _method(name: str) -> Method:
    return cast(Method, import_module(f"siteapp.design.{METHODS[name]}"))


def check(stated: Description, product: Product, *, working: bool = True) -> Check | None:
    """The design check by the product's method, or None if its file names no method. An anchorage
    or a lap is checked to EN 1992-1-1 with any product.

    Raises InputError if a needed field is blank.
    """
    if stated.use in BAR_USES:
        return _check_a_bar(stated, product, SHOWN if working else BARE)
    if product.method is None:
        return None
    method, case = _method(product.method), resolve(stated, product)
    method.refuse_uncovered(case)
    if stated.f_bd or stated.lapped_share or stated.compression:
        case.warnings.append(_NO_BAR_USE)
    if case.refusals:
        return Check(product.method, case, Outcome())
    if stated.steel is None and case.facts["kind"] != "rebar":
        stated.require("steel")
    return Check(product.method, case, method.calculate(case, SHOWN if working else BARE))


def _check_a_bar(stated: Description, product: Product, w: Working) -> Check:
    method, case = _method(BAR_METHOD), resolve(stated, product)
    method.refuse_uncovered(case)
    if any(note.code not in _OF_THE_DEPTH for note in case.refusals):
        return Check(BAR_METHOD, case, Outcome())
    return Check(BAR_METHOD, case, method.calculate(case, w))
