"""The websocket and the process behind it, without a browser."""

import asyncio
import inspect
import json
import os
import signal
import subprocess
import sys
from importlib.metadata import version

import aiohttp
import pytest
from site_rig import Job
from textual.drivers.web_driver import WebDriver
from web.terminal.terminal_rig import children, eventually, gone, socket_of
from web_rig import PASSWORD, PEOPLE, client, served

from siteapp.cli.child import signed_in
from siteapp.model.errors import StorageError
from siteapp.model.people import User
from siteapp.screens.parts import delivery
from siteapp.services.accounts import accounts
from siteapp.services.site import Site
from siteapp.web.terminal import terminal
from siteapp.web.terminal.assets import ASSETS
from siteapp.web.terminal.process import AppProcess


@pytest.fixture
def site(own_folder, tmp_path):
    """On the real clock, and with a log that is not where the app would look by itself."""
    site = Site(str(tmp_path / "other $log.sqlite"), own_folder)
    yield site
    site.close()


def test_the_release_whose_private_parts_are_used():
    assert version("textual-serve") == "1.1.3"
    overridden = {"_build_environment", "_open_app_process", "on_meta", "stop"}
    assert overridden <= vars(AppProcess).keys() & vars(AppProcess.__base__).keys()
    assert version("textual").startswith("8.2.")
    assert {"run_input_thread", "on_meta"} <= vars(WebDriver).keys()
    assert "self._input_reader = " in inspect.getsource(WebDriver.__init__)
    assert b"new WebSocket" not in ASSETS["xterm.js"][1]()


async def test_everything_needs_sign_in_and_the_socket_our_origin(site):
    async with served(site) as address, client(address) as stranger:
        for route in terminal.routes:
            assert (await stranger.get(route.path)).status == 303
        async with client(address, "installer") as crew:
            for visitor, origin, status in (
                (stranger, address, 401), (crew, "http://other.example", 403), (crew, None, 403),
            ):  # fmt: skip
                with pytest.raises(aiohttp.WSServerHandshakeError, match=str(status)):
                    await visitor.session.ws_connect("/terminal/socket", origin=origin)
            assert (await crew.get("/terminal/socket")).status == 400
            page = await crew.get("/terminal")
            assert "unsafe" not in page.headers["Content-Security-Policy"]
            assert "://" not in page.page
            for path in (f"/terminal/{name}" for name in ASSETS):
                kept = {"If-None-Match": (await crew.get(path)).headers["ETag"]}
                assert (await crew.ask("GET", path, headers=kept)).status == 304
        assert not children(os.getpid())


async def test_the_limits_in_all_and_for_each_user(site, monkeypatch):
    monkeypatch.setattr(terminal, "PER_USER", 1)
    async with (
        served(site, terminals=2) as address,
        client(address, "installer") as crew,
        client(address, "supervisor") as office,
        socket_of(crew, address, page="a" * 32) as first,
    ):
        async with socket_of(crew, address) as refused:
            assert (await refused.ending(), refused.words) == terminal.TOO_MANY
        # Another user's page of the same name takes nobody's seat.
        async with socket_of(office, address, page="a" * 32), socket_of(crew, address) as refused:
            assert (await refused.ending(), refused.words) == terminal.FULL
            apps = children(os.getpid())
        await first.see("Install")
    assert len(apps) == 2 and not children(os.getpid())


async def test_bad_messages_do_no_harm(site, monkeypatch):
    monkeypatch.setenv("TEXTUAL_PRESS", "ctrl+q")
    junk = [None, 1, {}, [], ["stdin"], ["stdin", 1], ["stdin", "\ud800\0"], ["text", "\x1b"]]
    junk += [["quit"], ["resize", {"width": "1"}], ["resize", {"width": -1, "height": 0}]]
    junk += [["resize", {"width": 10**9, "height": 10**9}], ["stdin", "\x1b[48;9999;9999;0;0t"]]
    junk += [["stdin", "\x1b[<0;9999;9999M\x1b[<0;0;0m"]]
    query = {"width": "9" * 9, "height": "x", "run": "f" * 32, "theme": "[/"}
    async with (
        served(site) as address,
        client(address, "installer") as crew,
        socket_of(crew, address, **query) as app,
    ):
        await app.see("Install")
        for text in ["", "{", "[" * 5000, "9" * 5000, *map(json.dumps, junk)]:
            await app.socket.send_str(text)
        await app.socket.send_bytes(b"\xff")
        await app.socket.send_json(["stdin", "\x1b[<0;5;3M\x1b[<0;5;3m"])
        await app.see("⌫")
        assert "─" * 241 not in app.output and "═" * 241 not in app.output
        apps = children(os.getpid())
        await app.socket.send_json(["stdin", "x" * terminal.MESSAGE_BYTES])
        assert await app.ending() == aiohttp.WSCloseCode.MESSAGE_TOO_BIG
        await gone(apps)


async def test_signing_out_ends_even_a_stuck_app(site):
    async with (
        served(site) as address,
        client(address, "installer") as crew,
        socket_of(crew, address) as app,
    ):
        await app.see("Install")
        (pid,) = children(os.getpid())
        os.kill(pid, signal.SIGSTOP)
        await crew.post("/sign-out")
        async with asyncio.timeout(10):
            assert (await app.ending(), app.words) == terminal.SIGNED_OUT
        assert not children(os.getpid())


async def test_a_crash_shows_the_browser_nothing(site, tmp_path, monkeypatch, capsys):
    (tmp_path / "sitecustomize.py").write_text(
        "from siteapp.screens.app import SiteApp\nSiteApp.tick = lambda self: {}['private']"
    )
    monkeypatch.syspath_prepend(tmp_path)
    async with (
        served(site) as address,
        client(address, "installer") as crew,
        socket_of(crew, address) as app,
    ):
        assert (await app.ending(), app.words) == terminal.FAILED
    assert "private" not in app.output and "Traceback" not in app.output
    assert "KeyError: 'private'" in capsys.readouterr().out


BLOCKING_READER = """
from textual.drivers import _input_reader_windows, web_driver
web_driver.InputReader = _input_reader_windows.InputReader
"""


async def test_esc_and_quit_work_with_textuals_reader_for_windows(site, tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text(BLOCKING_READER)
    monkeypatch.syspath_prepend(tmp_path)
    job = Job(site)
    async with (
        served(site) as address,
        client(address, "installer") as crew,
        socket_of(crew, address, run=job.id) as app,
    ):
        await app.see("Undo")
        await app.socket.send_json(["stdin", "\x1b"])
        await app.see("Resume B14")
        await app.socket.send_json(["stdin", "\x11"])  # Ctrl+Q
        assert (await app.ending(), app.words) == terminal.QUIT


@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGKILL])
async def test_no_app_outlives_its_server(site, ending):
    accounts.add(site, PEOPLE["installer"], "installer", PASSWORD)
    job = Job(site)
    words = ["-m", "siteapp", "--db", site.location, "serve", "--port", "0", "--json"]
    server = await asyncio.create_subprocess_exec(sys.executable, *words, stdout=subprocess.PIPE)
    try:
        address = json.loads(await server.stdout.readuntil(b"}"))["url"]
        async with (
            client(address, "installer") as crew,
            socket_of(crew, address, run=job.id) as app,
        ):
            await app.see(job.step.title)
            apps = await eventually(lambda: children(server.pid))
            server.send_signal(ending)
            assert await app.ending() < 4000, "the page is to reconnect"
            assert app.state["run"] == job.id
            await gone(apps)
        await asyncio.wait_for(server.wait(), 10)
    finally:
        if server.returncode is None:
            server.kill()
        await server.communicate()


@pytest.mark.parametrize(
    "visit",
    [None, "[]", '{"name": "Nobody", "role": "installer"}', '{"name": "B", "role": "supervisor"}'],
)
def test_the_app_does_not_start_without_its_user(site, visit):
    accounts.add(site, "B", "installer", PASSWORD)
    told = {"SITEAPP_DB": site.location} | ({"SITEAPP_VISIT": visit} if visit else {})
    words = [sys.executable, "-m", "siteapp.cli.child"]
    ended = subprocess.run(words, env=os.environ | told, input=b"", capture_output=True, timeout=30)
    assert (ended.returncode, ended.stdout) == (1, b"") and b"Traceback" not in ended.stderr


def test_errors_name_no_file_of_the_server(site, tmp_path):
    accounts.add(site, "B", "installer", PASSWORD)
    (site.folder / "products").mkdir(parents=True)
    (site.folder / "products" / "own.toml").write_text("[")
    (site.folder / "downloads").write_text("in the way")
    site = signed_in(site, User("B", "installer"))
    with pytest.raises(StorageError) as unread, site.database.read():
        raise OSError("disk I/O error")
    with pytest.raises(StorageError, match="could not keep") as unkept:
        delivery._offer(site, "a.pdf", b"")
    said = [*site.catalog.problems, str(unread.value), str(unkept.value)]
    assert len(said) == 3 and str(tmp_path) not in "".join(said)
