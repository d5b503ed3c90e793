"""A finger on /terminal in Chromium, a bare socket to it, and the processes behind both."""

import asyncio
import inspect
import json
import re
import subprocess
from contextlib import asynccontextmanager
from datetime import UTC, datetime

from site_rig import USUAL

EXPIRY = f"{datetime.now(UTC).year + 1}-03"
_VIEW = "const { terminal } = await import('/static/terminalview.js');"
_LINES = f"""async () => {{ {_VIEW}
    const line = (_, row) =>
        terminal.buffer.active.getLine(row).translateToString(false, 0, terminal.cols);
    return Array.from({{ length: terminal.rows }}, line);
}}"""
# A step takes no tap in its first moments, in case a glove has bounced.
_BOUNCE_SECONDS = 0.4


async def eventually(look, seconds=30):
    async with asyncio.timeout(seconds):
        while True:
            found = look()
            if found := await found if inspect.isawaitable(found) else found:
                return found
            await asyncio.sleep(0.05)


def _processes():
    listed = subprocess.check_output(["ps", "-Aww", "-o", "pid=,ppid=,args="], text=True)
    rows = (line.split(None, 2) for line in listed.splitlines())
    return {int(row[0]): int(row[1]) for row in rows if row[-1].endswith("siteapp.cli.child")}


def children(server):
    return {pid for pid, parent in _processes().items() if parent == server}


async def gone(pids, seconds=10):
    await eventually(lambda: not pids & _processes().keys(), seconds)


class Finger:
    def __init__(self, page):
        self.page = page

    async def open(self, query=""):
        await self.page.goto(f"/terminal{query}")
        await self.connected()
        return self

    async def connected(self):
        await self.page.locator("#notice").wait_for(state="hidden", timeout=40_000)

    async def lines(self):
        return await self.page.evaluate(_LINES)

    async def see(self, pattern):
        """The middle of the last match on the screen, in cells, once it has stopped moving."""
        places = [None]

        async def look():
            rows = enumerate(await self.lines())
            found = [(sum(m.span()) / 2, y + 0.5) for y, s in rows for m in re.finditer(pattern, s)]
            places.append(found[-1] if found else None)
            return places[-1] == places[-2] and places[-1]

        try:
            return await eventually(look, 20)
        except TimeoutError:
            raise AssertionError("\n".join([f"no {pattern}", *await self.lines()])) from None

    async def point(self, column, row):
        area, lines = await self.page.locator(".xterm-screen").bounding_box(), await self.lines()
        x = area["x"] + area["width"] * column / len(lines[0])
        return x, area["y"] + area["height"] * row / len(lines)

    async def tap(self, *labels):
        """Buttons, by how their labels begin."""
        for label in labels:
            place = await self.see(rf"(?<=[│║█ ]){re.escape(label)}(?!\w)(?=.*[│║█])")
            await self.page.touchscreen.tap(*await self.point(*place))

    async def enter(self, value):
        await self.see("⌫")
        for key in [*str(value), "OK"]:
            place = await self.see(rf"│ *{re.escape(key)} *(?=│)" if key != "OK" else "OK")
            await self.page.touchscreen.tap(*await self.point(*place))

    async def swipe(self, start, end):
        """Between two rows, down the middle."""
        x, top = await self.point(15, start)
        _, bottom = await self.point(15, end)
        session = await self.page.context.new_cdp_session(self.page)
        for part in range(11):
            points = [{"x": x, "y": top + (bottom - top) * part / 10}]
            kind = "touchMove" if part else "touchStart"
            await session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
        await session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

    async def at(self, step):
        await self.see(re.escape(step.title[:30]))
        await asyncio.sleep(_BOUNCE_SECONDS)

    async def until(self, job, *keys):
        """Answers as usual. `job` only reads from the log which step is due."""
        answers = USUAL | {"expiry": EXPIRY}
        while (step := job.step).key not in keys and not step.idle:
            await self.at(step)
            wanted = [c for c in step.choices if c.values == {step.key: answers.get(step.key, "")}]
            if step.entry and not wanted:
                await self.enter(answers[step.key])
            else:
                choice = (wanted or step.choices)[0]
                await self.tap(" ".join(choice.label.split()[:2]))
                for name in choice.asks:
                    await self.see(name.title())
                    await self.enter(answers[name])
            await self._taken(job, step)

    async def _taken(self, job, step):
        try:
            await eventually(lambda: job.step.token != step.token, 20)
        except TimeoutError:
            raise AssertionError("\n".join([f"stuck at {step.key}", *await self.lines()])) from None


class Socket:
    def __init__(self, socket):
        self.socket, self.output, self.state = socket, "", None

    async def read(self):
        """False once it is closed."""
        # Not receive's own timeout, which every heartbeat starts afresh.
        message = await asyncio.wait_for(self.socket.receive(), 30)
        if isinstance(message.data, bytes):
            self.output += message.data.decode(errors="replace")
        elif isinstance(message.data, str):
            kind, *values = json.loads(message.data)
            self.state = values[0] if kind == "state" else self.state
        else:
            self.words = message.extra
            return False
        return True

    async def see(self, text):
        while text not in self.output:
            assert await self.read(), f"closed before {text}: {self.socket.close_code}"

    async def ending(self):
        while await self.read():
            pass
        return self.socket.close_code


@asynccontextmanager
async def socket_of(visitor, address, **query):
    async with visitor.session.ws_connect("/terminal/socket", origin=address, params=query) as ws:
        yield Socket(ws)
