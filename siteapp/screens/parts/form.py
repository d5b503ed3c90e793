"""A description as a list of buttons, each of which asks for its field on a page of its own."""

from abc import abstractmethod
from dataclasses import replace
from functools import partial
from typing import TypeVar

from siteapp.model.description import BAR_USES
from siteapp.model.fields import FIELDS
from siteapp.model.names import element_kind
from siteapp.model.notes import Values
from siteapp.screens.parts.ask import AskScreen
from siteapp.screens.parts.page import Page
from siteapp.screens.parts.widgets import Tap, Taps
from siteapp.workflows.wording.questions import ASKED_IN_THE_RUN, ask_for

Result = TypeVar("Result")

# These go with one product, and would only be refused with another.
_OF_THE_PRODUCT = ("steel", "bit", "cartridge", "dispenser", "cleaning", "use")


class FormScreen(Page[Result]):
    def __init__(self, fields: Values, shown: tuple[str, ...], needed: tuple[str, ...]) -> None:
        super().__init__()
        self.fields, self._shown, self._needed = dict(fields), shown, needed

    @property
    def facts(self) -> Values:
        """What a question's options and current value are taken from."""
        return self.fields

    @abstractmethod
    async def draw(self) -> None: ...

    async def fill(self, needed: tuple[str, ...]) -> bool:
        """Asks for each needed field that is missing. Back goes to the question before. Gives False
        if the user goes back from the first."""
        missing, place = [name for name in needed if name not in self.fields], 0
        while 0 <= place < len(missing):
            if not await self._edit(missing[place], optional=False):
                place -= 1
                continue
            place += 1
            if missing[place - 1 : place + 1] == ["batch", "expiry"] and "expiry" in self.fields:
                place += 1  # A scanned code has brought it.
        return place >= 0

    def field_taps(self, assumed: Values) -> Taps:
        taps = [
            Tap(label, partial(self.flow, self._change, name), "row", f"field-{name}")
            for name in dict.fromkeys((*self._shown, *self.fields))
            for label in [f"{FIELDS[name].label}: {self._value(name, assumed)}"]
        ]
        return Taps(*taps, Tap("More details…", lambda: self.flow(self._more), id="more"))

    async def _edit(self, name: str, optional: bool) -> bool:
        if name == "batch":
            label = await self.ask_fields(name, FIELDS[name], self.fields)
            self.fields |= label or {}
            return label is not None
        ask = ask_for(name, FIELDS[name], self.facts, self.site.catalog)
        if name == "project":
            from siteapp.services.schedule.projects import projects

            ask = replace(ask, options=tuple((p.name, p.name) for p in projects(self.site)))
        value = await self.visit(AskScreen(ask, optional))
        if value is None:
            return False
        if name == "product" and value != self.fields.get(name):
            self.fields = {
                k: v for k, v in self.fields.items() if k not in _OF_THE_PRODUCT or v in BAR_USES
            }
        if name == "element" and element_kind(str(value)) == "rebar":
            self.fields.pop("steel", None)
        self.fields = {k: v for k, v in (self.fields | {name: value}).items() if v != ""}
        return True

    async def _change(self, name: str) -> None:
        await self._edit(name, optional=name not in self._needed)
        await self.draw()
        if found := self.query(f"#field-{name}"):
            found.first().focus()

    async def _more(self) -> None:
        hidden = (*self._shown, *self.fields, *ASKED_IN_THE_RUN)
        labels = {name: FIELDS[name].label for name in FIELDS if name not in hidden}
        if name := await self.choose("More details", labels):
            await self._change(name)

    def _value(self, name: str, assumed: Values) -> str:
        if name not in self.fields:
            value = assumed.get(name)
            return "–" if value is None else f"{FIELDS[name].show(value)} (assumed)"
        if name == "product" and (product := self.site.catalog.get(self.fields[name])):
            return product.name
        return FIELDS[name].show(self.fields[name])
