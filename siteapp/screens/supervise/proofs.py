"""Proof tests: a project's lots and their samples, and the entry of one test."""

import asyncio
from functools import partial

from textual.app import ComposeResult
from textual.widget import Widget

from siteapp.model.notes import Values
from siteapp.screens.parts.page import Page
from siteapp.screens.parts.paging import PER_PAGE, ListScreen
from siteapp.screens.parts.progress import work
from siteapp.screens.parts.widgets import Scroller, Tap, Taps, Words
from siteapp.screens.supervise.acts import counted
from siteapp.services.review import proofs
from siteapp.services.schedule.projects import project_named
from siteapp.workflows.review.proof_tests import TEST_FIELDS, Lot, ProofLoad, rule_in_words

_MOST_OFFERED = 40


class LotsScreen(ListScreen[None]):
    empty = "No anchor is set yet."

    def __init__(self, project: str) -> None:
        super().__init__()
        self._project, self._rule = project, ""
        # One gauge usually serves for a day's tests.
        self._kept: Values = {}

    def compose(self) -> ComposeResult:
        yield self.bar(f"Proof tests: {self._project}")
        yield Scroller()
        yield Tap("Draw the sample", lambda: self.flow(self._draw_sample), id="draw")

    def above(self) -> list[Widget]:
        return [Words(self._rule)]

    async def rows(self) -> list[Widget]:
        self._rule = rule_in_words(project_named(self.site, self._project))
        lots = await asyncio.to_thread(proofs.lots, self.site, self._project)
        lots.sort(key=lambda lot: not (lot.to_draw or lot.with_proof("due")))
        lacking, tap = sum(lot.to_draw for lot in lots), self.query_one("#draw", Tap)
        tap.label = f"Draw {lacking} at random" if lacking else "Nothing to draw"
        tap.disabled = not lacking
        return [
            Tap(f"{lot.name}\n{lot.standing}", partial(self.flow, self._open, lot), "row")
            for lot in lots[self.start : self.start + PER_PAGE + 1]
        ]

    async def _draw_sample(self) -> None:
        if await self.installer():
            await work(self, "Drawing", lambda _: proofs.draw(self.site, self._project), False)
            await self.draw()

    async def _open(self, lot: Lot) -> None:
        due = lot.with_proof("due")[:_MOST_OFFERED]
        labels = {n: f"Test {summary.label}\n{summary.id}" for n, summary in enumerate(due)}
        failed = ", ".join(summary.label for summary in lot.with_proof("failed"))
        text = f"{lot.standing}." + (f" Failed: {failed}." if failed else "")
        if (chosen := await self.choose(lot.name, labels, text)) is None:
            return
        summary = due[chosen]
        wanted = proofs.load_for(self.site, summary.id)
        if entered := await self.visit(ProofScreen(summary.id, summary.label, wanted, self._kept)):
            self._kept = {"gauge": entered.test.gauge}
            await self.draw()


class ProofScreen(Page[proofs.Entered]):
    """The entry of one proof test. The load and its warnings come first: they are needed before the
    jack is pumped."""

    AUTO_FOCUS = "#go"

    def __init__(self, anchor: str, label: str, wanted: ProofLoad, values: Values) -> None:
        super().__init__()
        self._anchor, self._label, self._wanted, self._values = anchor, label, wanted, dict(values)

    def compose(self) -> ComposeResult:
        yield self.bar(f"Proof test: {self._label}")
        yield Scroller()
        yield Tap("Enter the readings", lambda: self.flow(self._go_on), "main", id="go")

    async def on_mount(self) -> None:
        await self._draw()

    @property
    def _missing(self) -> list[str]:
        return [name for name in TEST_FIELDS if name not in self._values]

    async def _draw(self) -> None:
        notes = self._wanted.warnings(self._values.get("load"))
        warnings = "\n".join(f"! {note.message} ({note.source})" for note in notes)
        taps = [
            Tap(
                f"{field.label}: {field.show(value)}", partial(self.flow, self._change, name), "row"
            )
            for name, field in TEST_FIELDS.items()
            if (value := self._values.get(name)) is not None
        ]
        words = Words(self._wanted.words), Words(warnings, "problem")
        await self.query_one(Scroller).show(*words, Taps(*taps))
        go = self.query_one("#go", Tap)
        go.label = "Enter the readings" if self._missing else "Save the test"
        go.focus()

    async def _edit(self, name: str) -> bool:
        if (value := await self.ask(name, TEST_FIELDS[name], self._values)) is not None:
            self._values[name] = value
        return value is not None

    async def _change(self, name: str) -> None:
        await self._edit(name)
        await self._draw()

    async def _go_on(self) -> None:
        if missing := self._missing:
            for name in missing:
                if not await self._edit(name):
                    break
            await self._draw()
        elif await self.installer():
            await self._save()

    async def _save(self) -> None:
        write = partial(proofs.record_test, self.site, self._anchor, self._values)
        # After a failure the whole project is read, to draw more.
        if entered := await work(self, "Saving the test", lambda _: write(), stoppable=False):
            lines = [f"{entered.says}.", *(f"! {note.message}" for note in entered.test.warnings)]
            if entered.drawn:
                lines.append(f"Drawn from this lot as well: {counted(len(entered.drawn))}.")
            await self.tell(self._label, "\n".join(lines))
            self.give(entered)
