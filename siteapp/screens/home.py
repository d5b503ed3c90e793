"""The first screen. It is drawn before the log is opened, so other screens are imported late."""

from collections.abc import Awaitable, Callable
from functools import partial

from textual.app import ComposeResult

from siteapp.model.errors import SiteError
from siteapp.model.notes import Values
from siteapp.model.search import Search
from siteapp.screens.parts.page import Page
from siteapp.screens.parts.widgets import Scroller, Tap, Taps, Words

_MOST_NOTES, _LONGEST_NOTE = 2, 90


class HomeScreen(Page[None]):
    AUTO_FOCUS = "#install"
    # The automatic syncs that the screen has caught up with, and the buttons that it then listed.
    _rounds = 0
    _listed: tuple[object, ...] = ()

    def compose(self) -> ComposeResult:
        """Lays out the fixed buttons. What the log adds comes a moment after the first frame, and
        has the middle to itself, so that no button moves under a finger."""

        def tap(label: str, steps: Callable[[], Awaitable[None]], id: str, look: str = "") -> Tap:
            button = Tap(label, partial(self.flow, steps), look, id)
            button.styles.line_pad = 0  # A style sheet cannot set it to 0.
            return button

        yield Words("siteapp: bonded anchors and rebar", "heading")
        yield Taps(
            tap("Install", self._install, "install", "main"),
            tap("Ask", self._chat, "ask"),
            classes="fixed",
        )
        yield Scroller(Words(classes="problem"), Words(id="outcome"), Taps(id="runs"))
        yield Taps(
            tap("Curing board", self._board, "board"),
            tap("Records, scan tag", self._records, "records"),
            tap("Plan", self._plan, "plan"),
            tap("Design check", self._check, "check"),
            *([] if self.site.user else [tap("Sync", self._sync, "sync")]),
            tap("Settings", self._settings, "settings"),
            tap("Supervise", self._supervise, "supervise"),
            Tap("Quit", self.app.exit, id="quit"),
            classes="fixed short",
        )

    def action_back(self) -> None:
        """There is nothing behind the first screen."""

    def on_screen_resume(self) -> None:
        if self.shell.drawn:
            self.call_after_refresh(self._show_runs)

    async def on_screen_suspend(self) -> None:
        """Clears the list of runs. Otherwise the old list would show for a frame on coming back,
        and a tap meant for it would hit the new one."""
        await self.query_one("#runs").remove_children()

    def on_mount(self) -> None:
        self.set_interval(1, self.tick)

    async def tick(self) -> None:
        if self.shell.sync and self.shell.sync.rounds != self._rounds and not self.busy:
            await self._show_runs(unasked=True)

    async def _show_runs(self, unasked: bool = False) -> None:
        if self.app.screen is not self:
            return
        self.shell.start_sync()
        problems = [f"Not loaded: {problem}" for problem in self.site.catalog.problems]
        try:
            taps = self._run_taps() + self._office_taps()
            self.query_one("#supervise").visible = self.site.supervises
            self._show_unsent()
        except SiteError as error:
            taps, problems = [], [str(error), *problems]
        self.query_one(".problem", Words).say("\n".join(problems))
        before, self._listed = self._listed, tuple(str(tap.label) for tap in taps)
        if unasked and before == self._listed:
            return  # A button must not vanish under a finger for nothing.
        listed = self.query_one("#runs")
        with self.app.batch_update():
            await listed.remove_children()
            await listed.mount(*taps)
        if taps and taps[0].has_class("resume") and not unasked:
            taps[0].focus()
        elif self.focused is None:
            self.query_one("#install").focus()

    def _show_unsent(self) -> None:
        from siteapp.services.sync import sync_client

        if sync := self.shell.sync:
            self._rounds, standing = sync.rounds, sync_client.standing(self.site)
            unsent = standing.unsent + standing.photos_unsent
            label = "Sync" + (f" ({unsent} unsent)" if unsent else "")
            self.query_one("#sync", Tap).label = "Sync: look!" if sync.attention else label

    def _run_taps(self) -> list[Tap]:
        from siteapp.screens.parts.alarm import Alarm
        from siteapp.services import records
        from siteapp.services.work import runs

        alarm = self.shell.alarm = self.shell.alarm or Alarm(self.shell, self.site)
        taps, others = [], {}
        for run in runs.unfinished(self.site):
            label = f"Resume {run.specified['mark']}: {runs.step_of(self.site, run).title}"
            # A sync brings other crews' runs. They can be taken over, but do not ring here.
            if self.site.user or run.turns[-1].device == self.site.database.device:
                alarm.watch(run)
                taps.append(Tap(label, partial(self.flow, self._resume, run.id), "main resume"))
            else:
                others[run.id] = f"{label} ({run.turns[-1].who})"
        if others:
            taps.append(Tap("Runs on other devices", partial(self.flow, self._take_over, others)))
        if last := runs.latest(self.site):
            again = f"Same again: {last.specified['count']} × {last.specified['mark']}"
            taps.append(Tap(again, partial(self.flow, self._again, last.id), id="again"))
            taps.append(Tap("Same, but…", partial(self.flow, self._install, last.specified)))
        curing = records.count(self.site, Search(status="curing"))
        self.query_one("#board", Tap).label = "Curing board" + (f" ({curing})" if curing else "")
        return taps

    def _office_taps(self) -> list[Tap]:
        """What the supervisor has for the installer: planned work, and notes."""
        from siteapp.services import records

        taps = []
        if planned := records.count(self.site, Search(status="planned")):
            label = f"From the schedule ({planned})"
            taps.append(Tap(label, lambda: self.flow(self._schedule), id="schedule"))
        notes = [*records.search(self.site, Search(flag="reply", order="newest"), _MOST_NOTES + 1)]
        for record in notes[:_MOST_NOTES]:
            words = record.review.open_notes[-1].says.removeprefix("Note for the installer: ")
            cut = words if len(words) <= _LONGEST_NOTE else f"{words[:_LONGEST_NOTE]}…"
            label = f"Note on {record.label}: {cut}"
            taps.append(Tap(label, partial(self.flow, self._record, record.id), "row"))
        if notes[_MOST_NOTES:]:
            taps.append(Tap("All notes", partial(self.flow, self._records, "reply"), id="notes"))
        return taps

    async def _schedule(self) -> None:
        from siteapp.screens.install.run import RunScreen
        from siteapp.screens.install.schedule import ScheduleScreen

        if run := await self.visit(ScheduleScreen()):
            await self.visit(RunScreen(run))

    async def _supervise(self) -> None:
        from siteapp.screens.supervise.dashboard import supervise

        await supervise(self)

    async def _record(self, anchor: str) -> None:
        from siteapp.screens.records.record import RecordScreen
        from siteapp.services import records

        await self.visit(RecordScreen(records.find(self.site, anchor)))

    async def _resume(self, run: str) -> None:
        from siteapp.screens.install.run import RunScreen
        from siteapp.services.work import runs

        await self.visit(RunScreen(runs.load(self.site, run)))

    async def _take_over(self, labels: dict[str, str]) -> None:
        text = "If the other device goes on with it too, its anchors go on hold."
        if run := await self.choose("Take over a run", labels, text):
            await self._resume(run)

    async def _sync(self) -> None:
        from siteapp.screens.device.sync import SyncScreen

        if self.shell.sync:
            await self.visit(SyncScreen(self.shell.sync))

    async def _again(self, last: str) -> None:
        from siteapp.screens.install.run import RunScreen
        from siteapp.services.work import runs

        who = await self.installer()
        if who and (run := await self.save(lambda: runs.same_again(self.site, last, who))):
            await self.visit(RunScreen(run))

    async def _install(self, fields: Values | None = None, planning: bool = False) -> None:
        from siteapp.screens.install.description import DescribeScreen
        from siteapp.screens.install.run import RunScreen

        if run := await self.visit(DescribeScreen(fields or {}, planning)):
            await self.visit(RunScreen(run))

    async def _chat(self) -> None:
        from siteapp.screens.install.chat import ChatScreen

        await self.visit(ChatScreen())

    async def _plan(self) -> None:
        await self._install(planning=True)

    async def _check(self) -> None:
        from siteapp.screens.design.check import CheckScreen

        await self.visit(CheckScreen({}))

    async def _board(self) -> None:
        from siteapp.screens.install.board import BoardScreen

        await self.visit(BoardScreen())

    async def _records(self, flag: str | None = None) -> None:
        from siteapp.screens.records.search import RecordsScreen

        await self.visit(RecordsScreen(flag))

    async def _settings(self) -> None:
        from siteapp.screens.device.settings import SettingsScreen

        await self.visit(SettingsScreen())
