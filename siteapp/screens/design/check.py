"""The design check, worked out again whenever a field changes."""

import asyncio

from textual.app import ComposeResult
from textual.containers import Horizontal

from siteapp.design.result import verdict
from siteapp.model.description import Description
from siteapp.model.errors import SiteError
from siteapp.model.names import element_kind
from siteapp.model.notes import Values
from siteapp.screens.parts.charts import mode_bars, plan_view
from siteapp.screens.parts.form import FormScreen
from siteapp.screens.parts.text_page import ReadingScreen
from siteapp.screens.parts.widgets import Scroller, Tap, Words, sections_content
from siteapp.screens.records.printing import print_calculation
from siteapp.services.work import planning
from siteapp.workflows.plan.calculation import Calculation
from siteapp.workflows.plan.comparison import comparison_sections
from siteapp.workflows.plan.sketch import sketch_of
from siteapp.workflows.wording.check_text import (
    detail_sections,
    fields_of_a_check,
    method_name,
    working_sections,
)
from siteapp.workflows.wording.plan_text import note_lines
from siteapp.workflows.wording.questions import WHAT

_PAGER = 7  # columns that the paging buttons and the padding take


class CheckScreen(FormScreen[None]):
    CSS_PATH = "check.tcss"

    def __init__(self, fields: Values) -> None:
        super().__init__(fields, fields_of_a_check(fields), WHAT)
        self.calculation: Calculation | None = None

    def compose(self) -> ComposeResult:
        yield self.bar("Check", Tap("PDF", lambda: self.flow(self._print), id="print"))
        yield Words(classes="heading")
        with Horizontal(id="panes"):
            yield Scroller(id="result")
            yield Scroller(id="form")
        with Horizontal(classes="line"):
            yield Tap("Fields", self._flip, id="flip")
            yield Tap("Working", lambda: self.flow(self._working), id="working")
            yield Tap("Compare", lambda: self.flow(self._compare), id="compare")

    def on_mount(self) -> None:
        self.flow(self._begin)

    async def _begin(self) -> None:
        filled = await self.fill(WHAT)
        if filled and element_kind(self.fields["element"]) != "rebar":
            filled = await self.fill(("steel",))
        if filled:
            await self.draw()
        else:
            self.give(None)

    def _flip(self) -> None:
        """Switches a narrow screen between the fields and the result. The verdict stays above
        both."""
        self.toggle_class("editing")
        self.query_one("#flip", Tap).label = "Result" if self.has_class("editing") else "Fields"

    async def draw(self) -> None:
        facts: Values = {}
        self._shown = fields_of_a_check(self.fields)
        try:
            stated = Description.read(self.fields)
            facts = planning.plan(self.site, stated).facts
            self.calculation = await asyncio.to_thread(planning.calculate, self.site, stated)
            line, result = verdict(self.calculation.check), self._result(self.calculation)
        except SiteError as error:
            self.calculation, line, result = None, str(error), []
        self.query_one(".heading", Words).say(line)
        await self.query_one("#result", Scroller).show(*result)
        await self.query_one("#form", Scroller).show(self.field_taps(facts))

    def _result(self, calculation: Calculation) -> list[Words]:
        check = calculation.check
        wide = self.has_class("-wide")
        width = (self.size.width * 3 // 5 if wide else self.size.width) - _PAGER
        refused = [("REFUSED", note_lines(check.refusals))] if check.refusals else []
        return [
            Words("\n".join(check.advice or ()), "problem"),
            Words(mode_bars(check, width), "picture", id="bars"),
            Words(plan_view(sketch_of(calculation.stated), width), "picture", id="sketch"),
            Words(sections_content(refused + detail_sections(check))),
            Words(f"Method: {method_name(check)}"),
        ]

    async def _working(self) -> None:
        sections = working_sections(self.calculation.check) if self.calculation else []
        titles = dict(enumerate(title for title, _ in sections))
        text = "" if titles else "Nothing was worked out."
        while (chosen := await self.choose("The working behind", titles, text)) is not None:
            await self.visit(ReadingScreen(titles[chosen], [sections[chosen]]))

    async def _compare(self) -> None:
        sizes = {True: f"All with {self.fields['element']}", False: "Each with its smallest size"}
        if (same := await self.choose("Compare the products", sizes)) is None:
            return
        stated = Description.read(self.fields)
        stated = stated if same else stated.but(element=None, steel=None)
        options = await asyncio.to_thread(planning.compare, self.site, stated)
        await self.visit(ReadingScreen("Products compared", comparison_sections(options)))

    async def _print(self) -> None:
        if self.calculation:
            await print_calculation(self, self.calculation)
