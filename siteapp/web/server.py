"""The web server, one process on one port: its routes, background work, start and stop."""

import asyncio
import signal
import ssl
import sys
from collections.abc import AsyncIterator, Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

from aiohttp import web

from siteapp.model.errors import NotFoundError, SiteError, StorageError
from siteapp.services import lookup as lookups
from siteapp.services.jobs import Workshop
from siteapp.services.site import Site
from siteapp.services.sync.auto_sync import AutoSync
from siteapp.web import api, files, progress
from siteapp.web.accounts import devices, people, sign_in
from siteapp.web.design import calculators
from siteapp.web.guard import SLOW, add_headers, guarded
from siteapp.web.install import chat, paper, run, schedule
from siteapp.web.install import help as help_list
from siteapp.web.records import records, tag
from siteapp.web.routes import FORM_BYTES, OPTIONS, SITE, Options, Route, Visit
from siteapp.web.supervise import acts, dashboard, pack_cards, paperwork, review, schedule_import
from siteapp.web.terminal import terminal

ROUTES: list[Route] = [
    *sign_in.routes,
    *run.routes,
    *records.routes,
    *schedule.routes,
    *acts.routes,
    *paper.routes,
    *review.routes,
    *dashboard.routes,
    *schedule_import.routes,
    *paperwork.routes,
    *pack_cards.routes,
    *progress.routes,
    *calculators.routes,
    *people.routes,
    *files.routes,
    *api.routes,
    *devices.routes,
    *chat.routes,
    *help_list.routes,
    *terminal.routes,
]
_WATCH_SECONDS = 5

HEALTH_SECONDS = 5


def make_app(site: Site, options: Options) -> web.Application:
    site.now()  # opens the log, and compares the clock with it, before any request does
    app = web.Application(client_max_size=FORM_BYTES)
    app[SITE], app[OPTIONS] = site, options
    app[tag.LOOKUP], app[tag.MISSES] = lookups.Lookup(site), tag.Misses()
    app.on_response_prepare.append(add_headers)
    app.cleanup_ctx.append(_background)
    terminal.set_up(app)
    for start in ("/r", "/R"):
        app.router.add_get(start + "/{id:.*}", tag.tag_page)
    app.router.add_get("/healthz", _health)
    for route in ROUTES:
        app.router.add_route(route.method, route.path, guarded(route))
    app.router.add_get("/{other:.*}", guarded(Route("GET", "", _no_such_page, "", 0, False)))
    return app


def _no_such_page(_visit: Visit) -> web.Response:
    raise NotFoundError("There is no such page.")


async def _health(request: web.Request) -> web.Response:
    try:
        await asyncio.wait_for(asyncio.to_thread(request.app[SITE].database.ping), HEALTH_SECONDS)
    except (SiteError, TimeoutError):
        return web.Response(status=503, text="The database does not answer.\n")
    return web.Response(text="ok\n")


async def _background(app: web.Application) -> AsyncIterator[None]:
    async def watch_the_clock() -> None:
        told = ""
        while True:
            await asyncio.sleep(_WATCH_SECONDS)
            await asyncio.to_thread(site.now)
            if sync.attention != told:
                site.notices.append(f"Sync with the office: {(told := sync.attention)}")
            while site.notices:
                print(f"siteapp: {site.notices.pop(0)}", file=sys.stderr)

    site = app[SITE]
    (sync := AutoSync(site)).start()
    app[SLOW] = ThreadPoolExecutor(1)
    app[progress.WORKSHOP] = Workshop()
    watching = asyncio.create_task(watch_the_clock())
    yield
    watching.cancel()
    await asyncio.to_thread(sync.stop)
    app[SLOW].shutdown(wait=False, cancel_futures=True)
    await asyncio.to_thread(app[progress.WORKSHOP].close)
    app[tag.LOOKUP].close()


async def serve(
    app: web.Application,
    host: str,
    port: int,
    tls: ssl.SSLContext | None,
    listening: Callable[[int], None],
) -> None:
    """Serves until SIGINT, SIGTERM or SIGHUP. `listening` is told the port, in case it was 0."""
    # A thread that makes a PDF then hands the interpreter back to the event loop sooner.
    sys.setswitchinterval(0.001)
    stopped = asyncio.Event()
    for name in ("SIGINT", "SIGTERM", "SIGHUP"):
        with suppress(NotImplementedError, AttributeError):
            asyncio.get_running_loop().add_signal_handler(getattr(signal, name), stopped.set)
    # No access log: addresses hold invitations and anchors' ids.
    runner = web.AppRunner(app, access_log=None, shutdown_timeout=5)
    await runner.setup()
    try:
        try:
            await web.TCPSite(runner, host, port, ssl_context=tls).start()
        except OSError as error:
            raise StorageError(f"Cannot listen on {host}, port {port}: {error.strerror}.") from None
        listening(runner.addresses[0][1])
        await stopped.wait()
    finally:
        await runner.cleanup()
