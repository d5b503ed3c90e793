"""The chat: the conversation, the last answer, and options to tap. It holds no rule."""

import math
import time
from functools import partial

from textual.app import ComposeResult
from textual.containers import Container
from textual.widgets import Input

from siteapp.chat.conversation import LONGEST, MOST_SHOWN, converse, opening
from siteapp.chat.reply import REFUSED, UNKNOWN, Reply
from siteapp.model.notes import Json
from siteapp.model.text import printable
from siteapp.screens.install.help import browse
from siteapp.screens.parts.entry import Keys
from siteapp.screens.parts.page import Page
from siteapp.screens.parts.widgets import Scroller, Tap, Taps, TextBox, Words
from siteapp.services.work import runs

# Up to this many options are pinned, so that they stay in sight under a long answer.
_MOST_PINNED = 4
_SHORT_LABEL = 14


class ChatScreen(Page[str]):
    """The chat with the assistant. On leaving, it gives the id of the run last open, if any."""

    CSS_PATH = "chat.tcss"
    AUTO_FOCUS = "Input"

    def __init__(self, run: str | None = None) -> None:
        super().__init__()
        self._first_run = run
        self._memory: Json = {}
        self._drawn_at = 0.0
        # What was said and what was answered, the latest last.
        self._turns: list[tuple[str, str]] = []
        self.reply = Reply()
        self._box = TextBox(placeholder="Ask, or say what you did", max_length=LONGEST)
        self._box.cursor_blink = False

    def compose(self) -> ComposeResult:
        yield self.bar(
            "Ask",
            Tap("Help", lambda: self.flow(browse, self, self._product), id="help"),
            Tap("Keys", self._toggle_keys, id="keys"),
        )
        yield Words(id="countdown", classes="")
        parts = ("earlier", "said", "answer", "understood", "sources")
        yield Scroller(*(Words(id=name) for name in parts), Taps(id="options"))
        yield Container(id="pinned")
        yield self._box
        yield Keys("text", self._box, self._submit)

    def on_mount(self) -> None:
        self.flow(self._open)
        self.set_interval(0.5, self.tick)

    @property
    def _product(self) -> str:
        return str(self._memory.get("said", {}).get("product", [""])[0])

    def action_back(self) -> None:
        self.give(self._memory.get("run"))

    async def _open(self) -> None:
        self.reply, self._memory = opening(self.site, self._first_run)
        await self._draw("")

    def _toggle_keys(self) -> None:
        self.toggle_class("typing")
        self._box.focus()

    def on_input_submitted(self, event: Input.Submitted) -> None:
        event.stop()
        self._submit()

    def _submit(self) -> None:
        if self._box.value.strip():
            self.flow(self._say, self._box.value)

    def _tapped(self, text: str) -> None:
        if not self.is_a_bounce(self._drawn_at):
            self.flow(self._say, text)

    async def _say(self, text: str) -> None:
        if turn := await self.save(lambda: converse(self.site, text, self._memory)):
            self.reply, self._memory = turn
            self._box.value = ""
            self.remove_class("typing")
            await self._draw(text)

    async def _draw(self, said: str) -> None:
        reply, result = self.reply, self.reply.to_json()
        self.query_one("#said", Words).say(printable(said))
        earlier = (f"» {words}\n{lead}" for words, lead in self._turns[-MOST_SHOWN:])
        self.query_one("#earlier", Words).say("\n\n".join(earlier))
        self._turns += [(printable(said), reply.lead)] * bool(said)
        answer = self.query_one("#answer", Words)
        answer.say(reply.lead)
        answer.set_class(reply.status in (REFUSED, UNKNOWN), "problem")
        self.query_one("#understood", Words).say("\n".join(reply.small_print))
        self.query_one("#sources", Words).say("\n".join(f"↳ {one}" for one in result["sources"]))
        taps = [Tap(one["label"], partial(self._tapped, one["text"])) for one in result["options"]]
        listed, pinned = self.query_one("#options"), self.query_one("#pinned")
        short = all(len(one["label"]) <= _SHORT_LABEL for one in result["options"])
        with self.app.batch_update():
            await listed.remove_children()
            await pinned.remove_children()
            listed.set_class(short, "short")
            await (pinned if len(taps) <= _MOST_PINNED else listed).mount(*taps)
        self.call_after_refresh(self._show_the_last_turn)
        self._box.focus()
        self._drawn_at = time.monotonic()
        if reply.deadline and self.shell.alarm:
            self.shell.alarm.watch(runs.load(self.site, self._memory["run"]))
        await self.tick()

    def _show_the_last_turn(self) -> None:
        top = self.query_one("#said").virtual_region.y
        self.query_one(Scroller).body.scroll_to(y=top, animate=False, immediate=True)

    async def tick(self) -> None:
        line, reply = self.query_one("#countdown", Words), self.reply
        if reply.deadline is None or reply.rings_at is None:
            line.say("")
            return
        now = self.site.clock.now()
        left, ringing = math.floor((reply.deadline - now).total_seconds()), now >= reply.rings_at
        words = "SET IT NOW" if ringing else "working time left"
        line.say("TIME IS UP" if left < 0 else f"{left // 60}:{left % 60:02} {words}")
        line.set_class(ringing, "ringing")
