"""Plans for every value that an unstated size, depth or grade could have.

An answer that all of them share needs no question. One that differs names the field to ask for.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice
from itertools import product as crossed
from typing import Any, TypeVar

from siteapp.catalog.product import Cited, Product
from siteapp.chat.language.names import steels_meant
from siteapp.chat.reply import MissingError
from siteapp.design.approval import resolve
from siteapp.model.description import Description
from siteapp.model.fields import FIELDS
from siteapp.model.names import element_kind
from siteapp.model.notes import Values
from siteapp.services.site import Site
from siteapp.workflows.plan.plan import WorkedPlan, make_plan

Value = TypeVar("Value")
# Where a product has no least or greatest embedment, this many diameters stand for them.
_SHALLOW, _DEEP = 10, 30
_MOST_CHOICES = 8


@dataclass(frozen=True, slots=True)
class Trial:
    # What was chosen for each open field. An unstated embedment is 0 (least) or 1 (deep).
    chosen: Values
    plan: WorkedPlan


def described(facts: Values) -> Description:
    """The description that the chat's facts amount to.

    An edge is taken as the front one, with the shear towards it: the worst that the words allow.
    """
    fields = {name: value for name, value in facts.items() if name in FIELDS}
    if "hole_depth" in fields:
        fields.setdefault("embedment", fields["hole_depth"])
    if edge := facts.get("edge"):
        fields["edge_front"] = edge
        if facts.get("corner"):
            fields.setdefault("edge_left", edge)
    if spacing := facts.get("spacing"):
        fields = {"columns": 2} | fields | {"spacing_x": spacing, "spacing_y": spacing}
    elif "columns" in fields and not fields.keys() & {"spacing_x", "spacing_y"}:
        fields.setdefault("count", fields.pop("columns") * fields.pop("rows", 1))
    if shear := facts.get("shear"):
        fields |= {"shear_x": None, "shear_y": -shear}
    return Description.read(fields)


class Sweep:
    """One product's plans for the stated facts: a trial for each way of filling in the rest.

    `trials` holds them all, and `good` those that are not refused.
    """

    def __init__(self, site: Site, product: Product, facts: Values, either: Values) -> None:
        self.site, self.product, self.facts, self.either = site, product, facts, either
        self.trials = list(self._trials())
        if "drilling" in either and not any(trial.plan.ok for trial in self.trials):
            # The words left the drilling open, so they are no reason to refuse.
            self.either = {name: values for name, values in either.items() if name != "drilling"}
            self.trials = list(self._trials())
        self.good = [trial for trial in self.trials if trial.plan.ok]

    def planned(self, stated: Description) -> WorkedPlan:
        return make_plan(stated, self.product, self.site.settings.allowances)

    def but(self, **changes: object) -> "Sweep":
        return Sweep(self.site, self.product, self.facts | changes, self.either)

    @property
    def elements(self) -> list[str]:
        if "element" in self.facts:
            return [self.facts["element"]]
        offered = self.either.get("element") or self.product.elements
        offered = [e for e in offered if self.facts.get("kind") in (None, element_kind(e))]
        return [e for e in offered if e in self.product.elements] or offered[:1]

    def _trials(self) -> Iterator[Trial]:
        others = {name: values for name, values in self.either.items() if name != "element"}
        for values in islice(crossed(*others.values()), _MOST_CHOICES):
            chosen = dict(zip(others, values, strict=True))
            stated = described(self.facts | chosen)
            for element in self.elements:
                typed = stated.steel
                for steel in [*steels_meant(self.product, element, typed)] if typed else [typed]:
                    one = stated.but(element=element, steel=steel)
                    yield from self._at_depths(one, {"element": element, "steel": steel} | chosen)

    def _at_depths(self, stated: Description, chosen: Values) -> Iterator[Trial]:
        case = resolve(stated.but(embedment=stated.embedment or 1), self.product)
        if cover := (self.facts | chosen).get("cover"):
            stated = stated.but(edge_front=cover + case.diameter / 2)
        if stated.embedment or not case.diameter:
            yield Trial(chosen, self.planned(stated.but(embedment=stated.embedment or 100)))
            return
        least = case.value("embedment_min", _SHALLOW * case.diameter)
        deep = case.value("embedment_max", max(least, _DEEP * case.diameter, 300))
        for number, depth in enumerate((least, deep)):
            yield Trial(chosen | {"embedment": number}, self.planned(stated.but(embedment=depth)))

    @property
    def plan(self) -> WorkedPlan:
        """The plan of the first trial that passed. Read from it only what all agree on."""
        return self.good[0].plan

    def agreed(
        self, read: Callable[[WorkedPlan], Value], trials: list[Trial] | None = None
    ) -> Value:
        """What `read` gives for every trial that passed, or for every one of `trials`.

        If they differ, raises MissingError with the fields that make the difference.
        """
        results = [(trial.chosen, read(trial.plan)) for trial in trials or self.good]
        if all(result == results[0][1] for _, result in results):
            return results[0][1]
        open_fields = [n for n in results[0][0] if len({c.get(n) for c, _ in results}) > 1]
        if "steel" in open_fields and "element" in open_fields:
            open_fields.remove("steel")
        deciding = [name for name in open_fields if _decides(name, results)]
        raise MissingError(*(deciding or open_fields[:1] or ["element"]))

    def figures(self, *keys: str) -> list[Any]:
        return self.agreed(lambda plan: [getattr(plan, key) for key in keys])

    def cited(self, key: str) -> Cited | None:
        self.agreed(lambda plan: plan.case.value(key))
        return self.plan.case.find(key)

    def require(self, *names: str) -> None:
        """Raises MissingError unless these fields are stated or can have only one value.

        It is for figures that change with every millimetre, where the two depths that are tried
        prove nothing by agreeing.
        """
        case = self.plan.case
        known = {*self.facts}
        if len({trial.chosen["element"] for trial in self.trials}) == 1:
            known.add("element")
            if "hole_depth" in known or case.value("embedment_max") == case.value("embedment_min"):
                known.add("embedment")
        if missing := [name for name in names if name not in known]:
            raise MissingError(*missing)

    def source(self, key: str) -> str:
        return self.plan.sources.get(key, "")

    def assumed(self, *names: str) -> list[str]:
        """The plan's own words for those defaults, as far as every trial shares them."""
        found = [{trial.plan.case.assumed.get(name) for trial in self.good} for name in names]
        return [str(words) for shared in found if len(shared) == 1 for words in shared if words]


def _decides(name: str, results: list[tuple[Values, Any]]) -> bool:
    """Whether two trials that differ only in this field have different results."""
    seen: dict[tuple[object, ...], object] = {}
    for chosen, result in results:
        rest = tuple(value for key, value in chosen.items() if key != name)
        if seen.setdefault(rest, result) != result:
            return True
    return False
