"""One anchor's record, with its history, and what can be done about it."""

from collections.abc import Awaitable, Callable
from functools import partial

from textual.app import ComposeResult
from textual.containers import Horizontal

from siteapp.model.errors import RefusedError
from siteapp.screens.install.paper import PaperScreen
from siteapp.screens.install.run import RunScreen
from siteapp.screens.install.schedule import install_planned
from siteapp.screens.parts.page import Page
from siteapp.screens.parts.widgets import Scroller, Tap, Words, sections_content
from siteapp.screens.records.printing import print_menu
from siteapp.screens.records.qr_code import CodeScreen
from siteapp.screens.supervise import acts
from siteapp.screens.supervise.proofs import ProofScreen
from siteapp.services import records
from siteapp.services.review import proofs
from siteapp.services.work import runs
from siteapp.workflows.records.record import Record
from siteapp.workflows.records.summary import summary_of
from siteapp.workflows.wording.record_text import record_sections


class RecordScreen(Page[None]):
    def __init__(self, record: Record) -> None:
        super().__init__()
        self.record = record

    def compose(self) -> ComposeResult:
        actions = Tap("Actions", partial(self.flow, self._then_draw, self._actions), id="actions")
        yield self.bar(f"{self.record.label}\n{self.record.id}", actions)
        yield Words(classes="heading")
        yield Words(id="outcome")
        yield Scroller(Words(id="record"))
        with Horizontal(classes="line"):
            yield Tap("QR code", lambda: self.flow(self.visit, CodeScreen(self.record)), id="code")
            yield Tap("Print", lambda: self.flow(print_menu, self, [self.record.id]), id="print")
            yield Tap("Its run", partial(self.flow, self._then_draw, self._open_run), id="run")

    def on_mount(self) -> None:
        self._draw()

    def _draw(self) -> None:
        self.query_one(".heading", Words).say(self.record.headline)
        self.query_one("#record", Words).say(sections_content(record_sections(self.record)))
        tap, planned = self.query_one("#run", Tap), self.record.status == "planned"
        tap.label = "Install" if planned and not self.record.run else "Its run"
        tap.disabled = not (planned or self.record.run)
        tap.set_class(planned, "main")
        if planned:
            tap.focus()

    async def _then_draw(self, steps: Callable[[], Awaitable[None]]) -> None:
        try:
            await steps()
        except RefusedError as error:
            # The anchor may have changed while it was shown, so it is drawn again all the same.
            await self.tell("That did not work", str(error))
        self.record = records.find(self.site, self.record.id)
        self._draw()

    async def _open_run(self) -> None:
        if self.record.run:
            await self.visit(RunScreen(runs.load(self.site, self.record.run)))
        else:
            await install_planned(self, summary_of(self.record))

    async def _actions(self) -> None:
        """Offers the acts on this anchor. Those that cannot apply are left out to keep the menu
        short, and the services decide on the rest."""
        record, it, decides = self.record, [self.record.id], self.site.supervises
        is_set = record.set_at is not None
        seen, mistaken = {record.id: record.seen}, record.review.withdrawable
        offered: list[tuple[str, object, Callable[[], Awaitable[object]]]] = [
            ("Mark the note as read", self._note_is_mine, partial(acts.mark_read, self, it)),
            ("Enter from paper", record.takes_paper, self._paper),
            ("Accept", decides and is_set, partial(acts.accept, self, seen)),
            ("Reject", decides and record.run, partial(acts.reject, self, it)),
            ("Release", decides and record.releasable, partial(acts.release, self, seen)),
            ("Put on hold", True, partial(acts.hold, self, it)),
            ("Note for the supervisor", True, partial(acts.note, self, it, "supervisor")),
            ("Note for the installer", decides, partial(acts.note, self, it, "installer")),
            ("Proof test", is_set, self._test),
            ("Inspection", decides and is_set, partial(acts.inspect, self, it)),
            ("Correct", decides and is_set, partial(acts.correct, self, record)),
            ("Withdraw an entry", decides and mistaken, partial(acts.withdraw, self, record)),
        ]
        await self.offer(record.label, {label: act for label, applies, act in offered if applies})

    @property
    def _note_is_mine(self) -> bool:
        waits_for = self.record.review.note_for
        return waits_for == "installer" or (waits_for is not None and self.site.supervises)

    async def _paper(self) -> None:
        if not (who := await self.installer()):
            return
        if await self.visit(PaperScreen(self.record, who)):
            self.report("✓ The work is saved.")

    async def _test(self) -> None:
        wanted = proofs.load_for(self.site, self.record.id)
        await self.visit(ProofScreen(self.record.id, self.record.label, wanted, {}))
