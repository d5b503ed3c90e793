"""Describing a job, to plan it or to install it. What is needed is asked for page by page."""

from dataclasses import dataclass, field, replace
from functools import partial

from textual.app import ComposeResult
from textual.containers import Horizontal

from siteapp.model.description import Description
from siteapp.model.errors import InputError
from siteapp.model.fields import FIELDS
from siteapp.model.names import element_kind
from siteapp.model.notes import Json
from siteapp.screens.ask import AskScreen
from siteapp.screens.page import Page
from siteapp.screens.reading import ReadingScreen
from siteapp.screens.widgets import Scroller, Tap, Taps, Words
from siteapp.services import planning, projects, runs
from siteapp.services.site import Site
from siteapp.workflows.asks import ask_for
from siteapp.workflows.plan_text import heading, plan_sections
from siteapp.workflows.run.state import Run

_WHAT = ("product", "element", "embedment")
_WHERE = ("project", "mark")
_FOR_A_RUN = (*_WHERE, "location", *_WHAT, "steel", "count", "drilling", "hole_depth", "tension")
_FOR_A_PLAN = (*_WHAT, "drilling", "temperature", "hole", "direction", "count", "cracked")
_ASKED_IN_THE_RUN = ("installer", "batch", "expiry", "set_at")
# These go with one product, and would only be refused with another.
_OF_THE_PRODUCT = ("steel", "bit", "cartridge", "dispenser", "cleaning", "use")


class DescribeScreen(Page[Run]):
    def __init__(self, fields: Json, planning: bool = False) -> None:
        super().__init__()
        self._fields, self._planning = dict(fields), planning
        self._shown = _FOR_A_PLAN if planning else _FOR_A_RUN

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
        fresh = not self._fields
        if fresh and not self._planning and (last := runs.latest(self.site)):
            self._fields = {k: v for k, v in last.specified.items() if k in ("project", "location")}
        needed = _WHAT if self._planning else (*_WHERE, *_WHAT, "count")
        if not ((self._planning or await self.installer()) and await self._fill(needed)):
            self.give(None)
            return
        await self._draw()
        self.query_one("#plan" if self._planning else "#start").focus()

    async def _fill(self, needed: tuple[str, ...]) -> bool:
        """Back goes to the question before, and from the first one leaves."""
        missing, place = [name for name in needed if name not in self._fields], 0
        while 0 <= place < len(missing):
            place += 1 if await self._edit(missing[place], optional=False) else -1
        return place >= 0

    async def _edit(self, name: str, optional: bool) -> bool:
        ask = ask_for(name, FIELDS[name], self._fields, self.site.catalog)
        if name == "project":
            ask = replace(
                ask, options=tuple((p.name, p.name) for p in projects.projects(self.site))
            )
        value = await self.visit(AskScreen(ask, optional))
        if value is None:
            return False
        if name == "product" and value != self._fields.get(name):
            self._fields = {k: v for k, v in self._fields.items() if k not in _OF_THE_PRODUCT}
        if name == "element" and element_kind(str(value)) == "rebar":
            self._fields.pop("steel", None)
        self._fields = {k: v for k, v in (self._fields | {name: value}).items() if v != ""}
        return True

    async def _change(self, name: str) -> None:
        await self._edit(name, optional=name not in (*_WHAT, *_WHERE))
        await self._draw()
        if found := self.query(f"#field-{name}"):
            found.first().focus()

    async def _more(self) -> None:
        hidden = (*self._shown, *self._fields, *_ASKED_IN_THE_RUN)
        labels = {name: FIELDS[name].label for name in FIELDS if name not in hidden}
        if name := await self.choose("More details", labels):
            await self._change(name)

    async def _draw(self) -> None:
        review = _review(self.site, self._fields)
        taps = [
            Tap(label, partial(self.flow, self._change, name), "row", f"field-{name}")
            for name in dict.fromkeys((*self._shown, *self._fields))
            for label in [f"{FIELDS[name].label}: {self._value(name, review.facts)}"]
        ]
        taps.append(Tap("More details…", lambda: self.flow(self._more), id="more"))
        words = Words("\n".join(review.problems), "problem"), Words("\n".join(review.remarks))
        await self.query_one(Scroller).show(*words, Taps(*taps))

    def _value(self, name: str, assumed: Json) -> str:
        if name == "product":
            return self.site.catalog.find(self._fields[name]).name
        if name in self._fields:
            return FIELDS[name].show(self._fields[name])
        return "–" if assumed.get(name) is None else f"{FIELDS[name].show(assumed[name])} (assumed)"

    async def _show_plan(self) -> None:
        plan = planning.plan(self.site, Description.read(self._fields)).to_json()
        await self.visit(ReadingScreen(heading(plan), plan_sections(plan)))

    async def _start(self) -> None:
        who = await self.installer()
        if who and await self._fill(_WHERE):
            stated = Description.read(self._fields | {"installer": who})
            if run := await self.save(lambda: runs.start(self.site, stated)):
                self.give(run)


@dataclass(slots=True)
class _Review:
    """What is refused or overloaded, what else is worth a glance, and the defaults taken."""

    problems: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    facts: Json = field(default_factory=dict)


def _review(site: Site, fields: Json) -> _Review:
    review = _Review()
    try:
        stated = Description.read(fields)
        plan = planning.plan(site, stated).to_json()
        review.facts = plan["facts"] | {"hole_depth": plan["hole_depth"]}
        review.problems = [f"REFUSED: {n['message']} ({n['source']})" for n in plan["refusals"]]
        if plan["ok"]:
            review.remarks.append(f"Bit {plan['bit']:g} mm, cleaning {plan['cleaning']}.")
            if stated.loaded and (check := planning.check(site, stated, working=False)):
                (review.remarks if check.ok else review.problems).append(check.summary())
    except InputError as error:
        review.problems.append(str(error))
    return review
