"""The terminal app in a browser: its page, and who may keep a connection for how long."""

import asyncio
import re
from contextlib import suppress
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from aiohttp import WSMsgType, web

from siteapp.model.errors import InputError, StorageError
from siteapp.services.accounts import sessions
from siteapp.web.routes import OPTIONS, Routes, Visit
from siteapp.web.terminal.assets import ASSETS, asset

if TYPE_CHECKING:
    from siteapp.web.terminal.process import AppProcess

routes = Routes()
PER_USER = 3
MESSAGE_BYTES = 8192
_BYTES_PER_SECOND = 50_000
_ACCOUNT_SECONDS = 2
_HEARTBEAT_SECONDS = 20
_CLOSING_SECONDS = 2
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; font-src 'self'; "
    "connect-src 'self'; img-src data:; form-action 'none'; base-uri 'none'; "
    "frame-ancestors 'none'"
)

# A socket's close code, and words for the user. The page reconnects unless the code is 4000 or up.
Ending = tuple[int, str]
DROPPED = (1001, "")
QUIT = (4000, "The app is closed.")
SIGNED_OUT = (4001, "You are signed out.")
FAILED = (4002, "The app stopped on an error. Every step confirmed before that is saved.")
FULL = (4003, "Every terminal on this server is in use. The phone pages do the same work.")
TOO_MANY = (4003, f"You have {PER_USER} terminals open. Close one, or use the phone pages.")


@dataclass(eq=False, slots=True)
class _Seat:
    """One open terminal. Setting `leave` asks it to end, and `left` is set once it has."""

    user: str | None
    # The page's own random name, by which it takes its seat back.
    page: str
    leave: asyncio.Event = field(default_factory=asyncio.Event)
    left: asyncio.Event = field(default_factory=asyncio.Event)


_SEATS = web.AppKey("terminal seats", set[_Seat])


def set_up(app: web.Application) -> None:
    async def shut_down(app: web.Application) -> None:
        await _unseat(list(app[_SEATS]))

    app[_SEATS] = set()
    app.on_shutdown.append(shut_down)


async def _unseat(seats: list[_Seat]) -> None:
    for seat in seats:
        seat.leave.set()
    for seat in seats:
        await seat.left.wait()


@routes.on("GET", "/terminal")
def terminal_page(visit: Visit) -> web.Response:
    response = visit.render("terminal.html")
    response.headers["Content-Security-Policy"] = _POLICY
    return response


for _name in ASSETS:
    routes.on("GET", f"/terminal/{_name}")(asset)


@routes.on("GET", "/terminal/socket")
async def terminal_socket(visit: Visit) -> web.StreamResponse:
    socket = web.WebSocketResponse(heartbeat=_HEARTBEAT_SECONDS, max_msg_size=MESSAGE_BYTES)
    if not socket.can_prepare(visit.request):
        raise InputError("This address is for the terminal's websocket. Open /terminal.")
    await socket.prepare(visit.request)
    # Shielded, so that the process is ended even if this handler is cancelled.
    code, words = await asyncio.shield(_admit(visit, socket))
    with suppress(TimeoutError):
        await asyncio.wait_for(socket.close(code=code, message=words.encode()), _CLOSING_SECONDS)
    return socket


def _given(visit: Visit, name: str, pattern: str) -> str:
    return visit.query(name) if re.fullmatch(pattern, visit.query(name)) else ""


async def _admit(visit: Visit, socket: web.WebSocketResponse) -> Ending:
    seats = visit.request.app[_SEATS]
    seat = _Seat(visit.site.name, _given(visit, "page", "[0-9a-f]{32}"))
    # A page often knows before the server does that its connection is dead.
    await _unseat([s for s in seats if seat.page and (s.user, s.page) == (seat.user, seat.page)])
    if len(seats) >= visit.request.app[OPTIONS].terminals:
        return FULL
    if sum(other.user == seat.user for other in seats) >= PER_USER:
        return TOO_MANY
    seats.add(seat)
    try:
        return await _attend(visit, socket, seat)
    finally:
        seats.remove(seat)
        seat.left.set()


async def _attend(visit: Visit, socket: web.WebSocketResponse, seat: _Seat) -> Ending:
    from siteapp.web.terminal.process import COLUMNS, ROWS, AppProcess, bounded

    resume = {
        "run": _given(visit, "run", "[0-9a-f]{32}"),
        "theme": _given(visit, "theme", "sun|night"),
    }
    width = bounded(int(_given(visit, "width", "[0-9]{1,9}") or 80), COLUMNS)
    height = bounded(int(_given(visit, "height", "[0-9]{1,9}") or 24), ROWS)
    process = AppProcess(visit.site, socket, resume)
    try:
        await process.start(width, height)
    except OSError:
        return FAILED
    reasons = (_listen(socket, process), _ended(process), _signed_out(visit), _unseated(seat))
    waits = [asyncio.create_task(reason) for reason in reasons]
    try:
        return await next(asyncio.as_completed(waits))
    finally:
        for wait in waits:
            wait.cancel()
        await asyncio.wait(waits)
        await process.stop()


async def _listen(socket: web.WebSocketResponse, process: "AppProcess") -> Ending:
    with suppress(ConnectionError):
        async for message in socket:
            if message.type is WSMsgType.TEXT:
                await process.obey(message.data)
                # Faster than any hand or scanner, but a flood cannot take the server's time.
                await asyncio.sleep((len(message.data) + 100) / _BYTES_PER_SECOND)
    return DROPPED


async def _ended(process: "AppProcess") -> Ending:
    return QUIT if await process.ended_well() else FAILED


async def _signed_out(visit: Visit) -> Ending:
    while True:
        await asyncio.sleep(_ACCOUNT_SECONDS)
        # While the log cannot be read, the app can neither show it nor add to it.
        with suppress(StorageError):
            user = await asyncio.to_thread(sessions.user_of, visit.site, visit.token)
            if user != visit.site.user:
                return SIGNED_OUT


async def _unseated(seat: _Seat) -> Ending:
    await seat.leave.wait()
    return DROPPED
