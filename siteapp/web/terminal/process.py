"""The app's process behind one websocket, and what the two may say to each other."""

import asyncio
import json
import os
import sys
from asyncio.subprocess import PIPE, Process
from collections.abc import Mapping
from contextlib import suppress

from aiohttp import web
from textual_serve.app_service import AppService
from textual_serve.download_manager import DownloadManager

from siteapp.services.site import Site

COLUMNS, ROWS = range(20, 241), range(10, 121)
_GRACE_SECONDS = 2
# Debugging aids and colour switches that were meant for the server's own terminal.
_NOT_INHERITED = ("TEXTUAL", "NO_COLOR")
# The start of a size report, which is dropped from the page's input. xterm never sends one, and
# after one with no pixels Textual divides by zero at the next click.
_SIZE_REPORT = "\x1b[48;"


def bounded(size: int, allowed: range) -> int:
    return max(allowed[0], min(allowed[-1], size))


class AppProcess(AppService):
    def __init__(self, site: Site, socket: web.WebSocketResponse, resume: Mapping[str, str]):
        """`resume` is what the page remembers of its last connection: the run and the theme."""
        super().__init__(
            "siteapp.cli.child",
            write_bytes=socket.send_bytes,
            write_str=socket.send_str,
            close=self._leave_open,
            download_manager=DownloadManager(),
        )
        assert site.user
        self._told = {
            "SITEAPP_HOME": str(site.folder),
            "SITEAPP_DB": site.location,
            "SITEAPP_VISIT": json.dumps({"name": site.user.name, "role": site.user.role, **resume}),
            # The same siteapp as this one, installed or not.
            "PYTHONPATH": os.pathsep.join(sys.path),
        }

    async def _leave_open(self) -> None:
        """Does nothing: the socket is closed later, once it is known how the process ended."""

    def _build_environment(self, width: int = 80, height: int = 24) -> dict[str, str]:
        environment = super()._build_environment(width, height)
        for name, value in os.environ.items():
            if name.startswith(_NOT_INHERITED) and environment.get(name) == value:
                del environment[name]
        return environment | {"TEXTUAL_COLOR_SYSTEM": "truecolor"} | self._told

    async def _open_app_process(self, width: int = 80, height: int = 24) -> Process:
        """Starts the app's process without a shell, which would take a signal in the app's
        place."""
        self._process = await asyncio.create_subprocess_exec(
            *(sys.executable, "-P", "-m", self.command),
            stdin=PIPE,
            stdout=PIPE,
            stderr=PIPE,
            env=self._build_environment(width, height),
            # Ctrl-C at the server must not look to the page as if its user had quit.
            start_new_session=True,
        )
        self._stdin = self._process.stdin
        return self._process

    async def on_meta(self, data: bytes) -> None:
        meta = json.loads(data)
        if meta["type"] == "state":
            await self.remote_write_str(json.dumps(["state", meta]))
        else:
            await super().on_meta(data)

    async def obey(self, text: str) -> None:
        """Acts on one message from the page. Anything unexpected is dropped."""
        try:
            message = json.loads(text)
        except (ValueError, RecursionError):
            return
        match message:
            case ["stdin", str(keys)] if _SIZE_REPORT not in keys:
                await self.send_bytes(keys.encode(errors="replace"))
            case ["text", str(typed)]:
                await self.send_meta({"type": "text", "text": typed})
            case ["resize", {"width": int(width), "height": int(height)}]:
                await self.set_terminal_size(bounded(width, COLUMNS), bounded(height, ROWS))
            case ["ping"]:
                await self.remote_write_str('["pong"]')

    async def ended_well(self) -> bool:
        """Waits until the app ends by itself, and gives whether its exit status was 0."""
        assert self._process and self._task
        await asyncio.wait([self._task])
        return await self._process.wait() == 0

    async def stop(self) -> None:
        """Ends the app. Unlike AppService.stop, it waits for no stalled socket or stuck app."""
        if not (self._process and self._task):
            return
        self._task.cancel()
        await asyncio.gather(self._task, return_exceptions=True)
        self.stdin.close()
        try:
            await asyncio.wait_for(self._process.communicate(), _GRACE_SECONDS)
        except TimeoutError:
            with suppress(ProcessLookupError):
                self._process.kill()
            await self._process.communicate()
