"""Describing a job, to plan it or to install it. What is needed is asked for page by page."""

from dataclasses import dataclass, field

from textual.app import ComposeResult
from textual.containers import Horizontal

from siteapp.model.description import Description
from siteapp.model.errors import InputError
from siteapp.model.notes import Values
from siteapp.screens.parts.form import FormScreen
from siteapp.screens.parts.text_page import ReadingScreen
from siteapp.screens.parts.widgets import Scroller, Tap, Words
from siteapp.services.site import Site
from siteapp.services.work import planning, runs
from siteapp.workflows.run.state import Run
from siteapp.workflows.wording.plan_text import heading, plan_sections
from siteapp.workflows.wording.questions import FOR_A_PLAN, FOR_A_RUN, WHAT, WHERE


class DescribeScreen(FormScreen[Run]):
    def __init__(self, fields: Values, planning: bool = False) -> None:
        super().__init__(fields, FOR_A_PLAN if planning else FOR_A_RUN, (*WHAT, *WHERE))
        self._planning = planning

    def compose(self) -> ComposeResult:
        yield self.bar("Plan" if self._planning else "Install")
        yield Scroller()
        with Horizontal(classes="line"):
            main, other = ("main", "") if self._planning else ("", "main")
            yield Tap("Show the plan", lambda: self.flow(self._show_plan), main, id="plan")
            yield Tap("Start", lambda: self.flow(self._start), other, id="start")

    def on_mount(self) -> None:
        self.flow(self._begin)

    async def _begin(self) -> None:
        fresh = not self.fields
        if fresh and not self._planning and (last := runs.latest(self.site)):
            self.fields = {k: v for k, v in last.specified.items() if k in ("project", "location")}
        needed = WHAT if self._planning else (*WHERE, *WHAT, "count")
        if not ((self._planning or await self.installer()) and await self.fill(needed)):
            self.give(None)
            return
        await self.draw()
        self.query_one("#plan" if self._planning else "#start").focus()

    async def draw(self) -> None:
        review = _review(self.site, self.fields)
        words = Words("\n".join(review.problems), "problem"), Words("\n".join(review.remarks))
        await self.query_one(Scroller).show(*words, self.field_taps(review.facts))

    async def _show_plan(self) -> None:
        plan = planning.plan(self.site, Description.read(self.fields))
        await self.visit(ReadingScreen(heading(plan), plan_sections(plan)))

    async def _start(self) -> None:
        who = await self.installer()
        if who and await self.fill(WHERE):
            stated = Description.read(self.fields | {"installer": who})
            if run := await self.save(lambda: runs.start(self.site, stated)):
                self.give(run)


@dataclass(slots=True)
class _Review:
    """What is refused or overloaded, what else is worth a glance, and the defaults taken."""

    problems: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    facts: Values = field(default_factory=dict)


def _review(site: Site, fields: Values) -> _Review:
    review = _Review()
    try:
        stated = Description.read(fields)
        plan = planning.plan(site, stated)
        review.facts = plan.facts | {"hole_depth": plan.hole_depth}
        review.problems = [f"REFUSED: {n.message} ({n.source})" for n in plan.refusals]
        if plan.ok:
            bit = f"{plan.bit:g} mm" if plan.bit else "as on the pack"
            review.remarks.append(f"Bit {bit}, cleaning {plan.cleaning}.")
            if stated.has_demand and (check := planning.check(site, stated, working=False)):
                (review.remarks if check.ok else review.problems).append(check.summary())
    except InputError as error:
        review.problems.append(str(error))
    return review
