"""What is unsent, and the two ways to send it: to the office, or on a stick."""

from collections.abc import Callable
from datetime import datetime
from functools import partial

from textual.app import ComposeResult

from siteapp.model.dates import local
from siteapp.model.errors import CancelledError, SiteError, StorageError
from siteapp.model.fields import Field
from siteapp.model.text import printable
from siteapp.screens.device.stick_picker import StickScreen
from siteapp.screens.parts.ask import AskScreen
from siteapp.screens.parts.page import Page
from siteapp.screens.parts.progress import work
from siteapp.screens.parts.widgets import Scroller, Tap, Taps, Words
from siteapp.services.progress import Progress
from siteapp.services.sync import sync_client, sync_files
from siteapp.services.sync.auto_sync import AutoSync, Outcome
from siteapp.workflows.wording.questions import Ask

_ADDRESS = Field("The office's address", sync_client.read_address)
_TOKEN = Field("This device's token", sync_client.read_token)


class SyncScreen(Page[None]):
    AUTO_FOCUS = "#now"

    def __init__(self, auto: AutoSync) -> None:
        super().__init__()
        self._auto, self._rounds = auto, auto.rounds
        self._heard = self._shown = auto.last
        self._attention = ""
        # An address and a token that no office has taken yet, so that a retry needs no typing.
        self._typed: tuple[str, str] | None = None

    def compose(self) -> ComposeResult:
        yield self.bar("Sync")
        yield Words(classes="heading")
        yield Scroller(
            Words(id="office"),
            Words(classes="problem"),
            Words(id="result"),
            Taps(
                Tap("Sync now", lambda: self.flow(self._now), "main", id="now"),
                Tap("Set the office", lambda: self.flow(self._set), id="set"),
                Tap("Write to a stick", lambda: self.flow(self._write), id="write"),
                Tap("Take in from a stick", lambda: self.flow(self._take), id="take"),
            ),
        )

    def on_mount(self) -> None:
        self._draw()
        self.set_interval(1, self.tick)

    async def tick(self) -> None:
        if self._rounds != self._auto.rounds and not self.busy:
            self._draw()

    def _draw(self) -> None:
        auto = self._auto
        self._rounds = auto.rounds
        if auto.last is not self._heard:
            self._heard = self._shown = auto.last
        self._attention, auto.attention = auto.attention or self._attention, ""
        shown = self._shown or Outcome("", True)
        problems = [self._attention] if self._attention not in shown.words else []
        problems += [] if shown.ok else [shown.words]
        try:
            self._draw_standing(sync_client.standing(self.site))
        except StorageError as error:
            problems.append(str(error))
        self.query_one(".problem", Words).say("\n".join(problems))
        self.query_one("#result", Words).say(shown.words if shown.ok else "")

    def _draw_standing(self, standing: sync_client.Standing) -> None:
        unsent = standing.unsent or standing.photos_unsent
        heading = f"Unsent: {standing.waiting}" if unsent else "Nothing is unsent"
        lines = ["No office is set."]
        if standing.url:
            at = standing.last_sync and datetime.fromisoformat(standing.last_sync)
            lines = [
                f"Office: {standing.url}",
                f"Enrolled as {standing.role}. It syncs by itself when in reach.",
                f"Last sync: {local(at, self.site.zone) if at else 'never'}",
            ]
        if self._typed and self._typed[0] != standing.url:
            lines.append(f"Sync now tries {self._typed[0]}.")
        self.query_one(".heading", Words).say(heading)
        self.query_one("#office", Words).say("\n".join(lines))

    async def _run(self, title: str, task: Callable[[Progress], str], cancelled: str) -> bool:
        def told(progress: Progress) -> Outcome:
            try:
                return Outcome(task(progress), True)
            except CancelledError:
                return Outcome(f"Cancelled. {cancelled}", False)
            except SiteError as error:
                return Outcome(str(error), False)

        outcome = self._shown = await work(self, title, told)
        self._heard, self._attention = self._auto.last, ""
        if self.app.is_running:
            self._draw()
            self.query_one(Scroller).body.scroll_home(animate=False)
        return bool(outcome and outcome.ok)

    async def _now(self) -> None:
        if not self._typed and not sync_client.standing(self.site).url:
            await self._set()
            return
        url, token = self._typed or (None, None)
        task = partial(self._auto.now, url, token)
        kept = "What was exchanged is kept, and the next sync goes on from there."
        if await self._run("Syncing", lambda progress: task(progress).words, kept):
            self._typed = None

    async def _set(self) -> None:
        known = self._typed or (sync_client.standing(self.site).url, None)
        hint = "Such as https://anchors.example.org"
        url = await self.visit(AskScreen(Ask("url", _ADDRESS, "text", (), known[0], hint)))
        hint = "A supervisor makes one on the office's page /devices. The dashes may be left out."
        ask = Ask("token", _TOKEN, "text", (), known[1], hint)
        if url and (token := await self.visit(AskScreen(ask))):
            self._typed = str(url), str(token)
            await self._now()

    async def _write(self) -> None:
        if not (path := await self.visit(StickScreen(sync_files.own_name(self.site)))):
            return

        def write(progress: Progress) -> str:
            done = sync_files.write_file(self.site, path, progress)
            return (
                f"Wrote {printable(str(path))}. Entries: {done.sent}. Photos: {done.photos}. "
                "They count as unsent until a sync or a file shows that another log has them."
            )

        await self._run("Writing the file", write, "Nothing was written.")

    async def _take(self) -> None:
        who = await self.installer()
        if not who or not (path := await self.visit(StickScreen())):
            return
        name = printable(path.name)
        text = (
            f"Taking in {name} is vouching for it: its work and decisions count as they stand, "
            f"and the log records that {who} vouched. Only take in a file that you trust."
        )

        def take(progress: Progress) -> str:
            done = sync_files.read_file(self.site, path, progress)
            return f"Took in {name}. New entries: {done.received}. Photos: {done.photos}."

        if await self.choose("Vouch for this file?", {True: "I vouch for it: take it in"}, text):
            kept = "What was taken in is kept. Take the file in again for the rest."
            await self._run(f"Taking in {name}", take, kept)
