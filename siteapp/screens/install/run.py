"""The guided run: one step per screen. It draws the step that it is given, and holds no rule."""

import math
import time
from collections.abc import Awaitable, Callable
from functools import partial
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Container, Horizontal
from textual.widget import Widget

from siteapp.model.errors import SiteError, StaleAnswerError
from siteapp.model.notes import Values
from siteapp.screens.parts import pictures
from siteapp.screens.parts.entry import Entry
from siteapp.screens.parts.menu import PickScreen
from siteapp.screens.parts.page import Page
from siteapp.screens.parts.widgets import Scroller, Tap, Words
from siteapp.screens.records.printing import print_menu
from siteapp.services.work import runs
from siteapp.workflows.run.state import Run
from siteapp.workflows.run.steps.step import ANSWER_FIELDS, Answer, Choice, Step, numbers
from siteapp.workflows.wording.questions import ask_for


class RunScreen(Page[None]):
    CSS_PATH = "run.tcss"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("u,ctrl+z", "undo", show=False),
        Binding("p,f2", "problem", show=False),
        Binding("a,f3", "chat", show=False),
        Binding("h,f1", "help", show=False),
    ]
    step: Step

    def __init__(self, run: Run) -> None:
        super().__init__()
        self._run = run
        self._drawn: object = None
        self._drawn_at = 0.0

    @property
    def run_id(self) -> str:
        return self._run.id

    def compose(self) -> ComposeResult:
        with Horizontal(classes="bar"):
            yield Tap("Back", self.action_back, id="back")
            yield Tap("Undo", self.action_undo, id="undo")
            yield Tap("Problem", self.action_problem, id="problem")
            yield Tap("Ask", self.action_chat, id="ask")
        yield Words(classes="heading")
        yield Words(classes="problem", id="trouble")
        yield Words(id="countdown", classes="")
        parts = ("instruction", "drawing", "source")
        words = Words(classes="problem", id="notes"), *(Words(id=name) for name in parts)
        yield Scroller(*words, Tap("Help with this step", self.action_help, id="help"))
        yield Container(id="answers")

    async def on_mount(self) -> None:
        await self.tick()
        self.set_interval(0.5, self.tick)

    async def tick(self) -> None:
        if self.busy:
            return
        try:
            self._run = runs.refreshed(self.site, self._run)
            self._say("trouble", "")
        except SiteError as error:
            self._say("trouble", str(error))
        await self._draw()

    def _say(self, name: str, text: str) -> None:
        self.query_one(f"#{name}", Words).say(text)

    async def _draw(self) -> None:
        step = self.step = runs.step_of(self.site, self._run)
        anchors = f"{self._run.specified['mark']} no. {numbers(step.anchors)}"
        self.query_one(".heading", Words).say(f"{step.title} · {anchors}")
        self._say("notes", "\n".join(f"! {note.message} ({note.source})" for note in step.notes))
        self._say("instruction", step.text)
        picture = step.drawn and pictures.section(step.anchors[0].plan, step.key)
        self._say("drawing", picture or "")
        self._say("source", str(step.citation or ""))
        self._count_down(step)
        self.query_one("#undo").disabled = step.undo is None
        if self._drawn != (drawn := (self._run.id, step.token, step.choices)):
            self._drawn = drawn
            await self._draw_answers(step)

    def _count_down(self, step: Step) -> None:
        if step.deadline is None or step.rings_at is None:
            self._say("countdown", "")
            return
        now = self.site.clock.now()
        left, ringing = (step.deadline - now).total_seconds(), now >= step.rings_at
        words = "TIME IS UP" if left < 0 else "SET IT NOW" if ringing else "working time left"
        self._say(
            "countdown", f"{pictures.large(max(0, math.floor(left)), self.size.width)}\n{words}"
        )
        self.query_one("#countdown").set_class(ringing, "ringing")

    async def _draw_answers(self, step: Step) -> None:
        parts: list[Widget] = []
        if entry := step.entry:
            name = entry.asks[0]
            ask = ask_for(name, ANSWER_FIELDS[name], {})
            parts.append(
                Entry(ask, lambda value: self.flow(self._answer, step, entry, {name: value}))
            )
        taps = [Tap(choice.label, partial(self._tapped, step, choice)) for choice in step.choices]
        if step.idle:
            taps.append(Tap("Same again", lambda: self._steady(self._again), id="again"))
            taps.append(Tap("Print", lambda: self._steady(self._print), id="print"))
        if step.first_is_usual:
            taps[0].add_class("main")
        parts.append(Container(*taps, id="choices", classes="beside" if entry or step.idle else ""))
        answers = self.query_one("#answers")
        with self.app.batch_update():
            await answers.remove_children()
            await answers.mount(*parts)
        self.query_one(Scroller).body.scroll_home(animate=False)
        self.set_focus(answers.query("Input").first() if entry else taps[0])
        self._drawn_at = time.monotonic()
        if step.deadline and self.shell.alarm:
            self.shell.alarm.watch(self._run)

    def _steady(self, flow: Callable[..., Awaitable[None]], *arguments: object) -> None:
        if not self.is_a_bounce(self._drawn_at):
            self.flow(flow, *arguments)

    def _tapped(self, step: Step, choice: Choice) -> None:
        self._steady(self._answer, step, choice, {})

    async def _answer(self, step: Step, choice: Choice, values: Values) -> None:
        anchor_ids: list[str] | None = list(choice.anchor_ids)
        if choice.pick and len(choice.anchor_ids) > 1:
            labels = {a: f"No. {self._run.anchors[a].number}" for a in choice.anchor_ids}
            anchor_ids = await self.visit(PickScreen(f"{choice.label}: which?", labels))
        if not anchor_ids:
            return
        anchor = self._run.anchors[anchor_ids[0]]
        for name in (name for name in choice.asks if name not in values):
            facts = {k: v for k, v in anchor.facts.items() if k != name}
            if (stated := await self.ask_fields(name, ANSWER_FIELDS[name], facts)) is None:
                return
            values |= {key: value for key, value in stated.items() if key in choice.asks}
        if who := await self.installer():
            given = Answer(step.token, choice.id, values, tuple(anchor_ids), self.site.now())
            await self._write(partial(runs.answer, self.site, self._run.id, given, who))

    async def _write(self, write: Callable[[], Run]) -> None:
        try:
            self._run = await self.save(write) or self._run
        except StaleAnswerError as error:
            self.notify(str(error), severity="warning", markup=False)
            self._run = runs.refreshed(self.site, self._run)
        await self._draw()

    def action_undo(self) -> None:
        self.flow(self._undo, self.step)

    async def _undo(self, step: Step) -> None:
        text = f"Take back this tap? It stays in the history.\n\n{step.undo}"
        if step.undo is None:
            return
        sure = await self.choose("Undo", {True: "Yes, undo it"}, text)
        if sure and (who := await self.installer()):
            await self._write(partial(runs.undo, self.site, self._run.id, step.token, who))

    def action_problem(self) -> None:
        self.flow(self._problem, self.step)

    async def _problem(self, step: Step) -> None:
        differs = {"differs": "A hole differs: depth, wet…"} if step.changes else {}
        chosen = await self.choose("Problem", differs | {c.id: c.label for c in step.problems})
        if chosen == "differs":
            chosen = await self.choose("What differs?", {c.id: c.label for c in step.changes})
        if chosen:
            await self._answer(step, next(c for c in step.offered if c.id == chosen), {})

    def action_help(self) -> None:
        from siteapp.screens.install.help import with_step

        self.flow(with_step, self, self.step)

    def action_chat(self) -> None:
        self.flow(self._chat)

    async def _chat(self) -> None:
        from siteapp.screens.install.chat import ChatScreen

        self._run = runs.load(self.site, await self.visit(ChatScreen(self._run.id)) or self._run.id)
        await self._draw()

    async def _again(self) -> None:
        if who := await self.installer():
            await self._write(partial(runs.same_again, self.site, self._run.id, who))

    async def _print(self) -> None:
        await print_menu(self, list(self._run.anchors))
