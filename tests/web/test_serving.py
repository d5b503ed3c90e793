"""`siteapp serve` and `siteapp user`. Nothing here listens beyond loopback."""

import asyncio
import io
import json
import signal
import socket
import ssl
import subprocess
import sys
from contextlib import asynccontextmanager

import aiohttp
import pytest
from web.web_support import code_in_text
from web_rig import PASSWORD, client

from siteapp.services.accounts import accounts, sessions
from siteapp.services.site import Site
from siteapp.web import server


@asynccontextmanager
async def process(*flags, until=b"\n", stop=signal.SIGTERM):
    """Gives what it printed. It must then end cleanly, with nothing to complain of."""
    words = (sys.executable, "-m", "siteapp", "serve", "--port", "0", *map(str, flags))
    running = await asyncio.create_subprocess_exec(
        *words, stdout=subprocess.PIPE, stderr=subprocess.PIPE
    )
    try:
        async with asyncio.timeout(120):
            printed = await running.stdout.readuntil(until)
            yield (
                printed if until == b"\n" else printed + await running.stdout.readline()
            ).decode()
            running.send_signal(stop)
            _, errors = await running.communicate()
        assert (running.returncode, errors) == (0, b"")
    finally:
        if running.returncode is None:
            running.kill()
            await running.wait()


@pytest.fixture
def never_listening(monkeypatch):
    async def serve(_app, _host, port, _tls, listening):
        listening(port)

    monkeypatch.setattr(server, "serve", serve)
    monkeypatch.setattr("siteapp.cli.commands.server._own_address", lambda: "192.0.2.5")


async def test_a_first_start_prints_its_address_its_code_and_the_supervisors_link():
    async with process(until=b"/join/", stop=signal.SIGINT) as printed:
        address, link = code_in_text(printed), printed.split()[-1]
        assert address.startswith("http://127.0.0.1:") and f"siteapp is at {address}\n" in printed
        async with client(address) as visitor:
            assert (await visitor.get("/healthz")).status == 200
            assert (await visitor.get("/")).status == 303
            await visitor.post(link.removeprefix(address), name="Office", password=PASSWORD)
            assert (await visitor.get("/people")).status == 200


async def test_tls_by_flags(certificate):
    cert, key = certificate
    async with process("--json", "--cert", cert, "--key", key) as printed:
        address, trust = json.loads(printed)["url"], ssl.create_default_context(cafile=cert)
        assert address.startswith("https://127.0.0.1:")
        async with aiohttp.ClientSession() as web, web.get(f"{address}/sign-in", ssl=trust) as got:
            assert got.cookies["__Host-siteapp"]["secure"]


async def test_behind_a_proxy_links_have_its_address():
    async with process("--json", "--proxy", "https://anchors.example.org/") as printed:
        told = json.loads(printed)
        assert told["first_supervisor"].startswith("https://anchors.example.org/join/")
        async with client(f"http://127.0.0.1:{told['port']}") as visitor:
            assert (await visitor.get("/sign-in")).cookies["__Host-siteapp"]["secure"]


def test_a_port_in_use_is_explained():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = str(taken.getsockname()[1])
        words = [sys.executable, "-m", "siteapp", "serve", "--port", port]
        ended = subprocess.run(words, capture_output=True, text=True, timeout=120)
    assert (ended.returncode, ended.stdout) == (1, "")
    assert ended.stderr.startswith(f"siteapp: Cannot listen on 127.0.0.1, port {port}: ")
    assert ended.stderr.count("\n") == 1


def test_beyond_loopback_it_warns_unless_it_has_tls(command, never_listening, certificate):
    _, out, err = command("serve", host="0.0.0.0")
    assert "without TLS" in err
    assert code_in_text(out) == "http://192.0.2.5:8000"
    assert command("serve", host="0.0.0.0", cert=certificate[0], key=certificate[1])[2] == ""
    assert command("serve", host="::1")[2] == ""


@pytest.mark.parametrize(
    "flags",
    [{"port": 70000}, {"key": "k"}, {"cert": "none"}, {"proxy": "x"}, {"proxy": "https://x/y"}],
)
def test_bad_flags(command, never_listening, flags):
    status, out, err = command("serve", **flags)
    assert (status, out, err.count("\n")) == (2, "", 1)


def test_users_from_the_command_line(command, monkeypatch, never_listening):
    monkeypatch.setattr(sys, "stdin", io.StringIO(f"short\n{PASSWORD}\n"))
    assert command("user", "add", "Office", role="supervisor")[0] == 2
    assert command("user", "add", "Office", role="supervisor")[0] == 0
    assert command("serve", "--json")[1]["first_supervisor"] is None
    link = code_in_text(command("user", "invite", "Crew B", url="https://anchors.example.org")[1])
    assert command("user", "--json")[1] == [
        {"name": "Crew B", "role": "installer", "joined": False},
        {"name": "Office", "role": "supervisor", "joined": True},
    ]
    site = Site()
    assert sessions.sign_in(site, "Office", PASSWORD, "a")
    token = link.removeprefix("https://anchors.example.org/join/")
    assert accounts.invited(site, token).name == "Crew B"
    site.close()
    assert "Crew B" not in command("user", "remove", "crew b")[1]
    assert [command("user", "remove", *name)[0] for name in (["Crew B"], [])] == [1, 2]
