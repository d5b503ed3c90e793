"""`serve` and `user`."""

import asyncio
import getpass
import ipaddress
import socket
import ssl
import sys
from argparse import ArgumentParser, Namespace
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from urllib.parse import urlsplit

from siteapp.cli.output import YES, complain, print_json, print_table
from siteapp.model.errors import InputError
from siteapp.reports.qr import blocks
from siteapp.services.accounts import accounts
from siteapp.services.site import Site
from siteapp.workflows.schedule.project import read_url

_EVERY_INTERFACE = ("0.0.0.0", "::", "")


def serve_flags(command: ArgumentParser) -> None:
    command.add_argument("--host", default="127.0.0.1", help="0.0.0.0 lets phones in")
    command.add_argument("--port", type=int, default=8000)
    command.add_argument(
        "--cert", type=Path, metavar="FILE", help="a TLS certificate chain, as PEM"
    )
    command.add_argument("--key", type=Path, metavar="FILE", help="its private key")
    command.add_argument(
        "--proxy", metavar="URL", help="the public address, behind a reverse proxy"
    )
    command.add_argument("--terminals", type=int, default=8, metavar="N", help="most open at once")


def serve(site: Site, arguments: Namespace) -> int:
    from siteapp.web import server
    from siteapp.web.routes import OPTIONS, Options

    host, tls = arguments.host, _tls(arguments)
    proxy = read_url(arguments.proxy) if arguments.proxy else None
    if proxy and urlsplit(proxy).path:
        raise InputError("--proxy takes an address without a path, such as https://example.org.")
    if not 0 <= arguments.port <= 65535:
        raise InputError("--port must be between 0 and 65535.")
    app = server.make_app(site, Options(proxy, tls is not None, arguments.terminals))

    def listening(port: int) -> None:
        name = _own_address() if host in _EVERY_INTERFACE else host
        name = f"[{name}]" if ":" in name else name
        address = app[OPTIONS].address = proxy or f"{'https' if tls else 'http'}://{name}:{port}"
        token = accounts.first_invitation(site)
        first = f"{address}/join/{token}" if token else None
        if arguments.json:
            print_json({"url": address, "port": port, "first_supervisor": first})
        else:
            _print_link(f"siteapp is at {address}", address)
            if _is_loopback(host) and not proxy:
                print("Only this computer can reach it. --host 0.0.0.0 lets phones in.")
            if first:
                print(f"Create the first supervisor with this one-time link:\n{first}")
        if not (_is_loopback(host) or tls):
            complain(
                "WARNING: listening beyond this computer without TLS, so anyone on the network "
                "can read passwords and records. Use --cert and --key, or a reverse proxy."
            )
        sys.stdout.flush()

    asyncio.run(server.serve(app, host, arguments.port, tls, listening))
    return YES


def _tls(arguments: Namespace) -> ssl.SSLContext | None:
    if not arguments.cert:
        if arguments.key:
            raise InputError("--key needs --cert.")
        return None
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    try:
        context.load_cert_chain(arguments.cert, arguments.key)
    except OSError as error:
        raise InputError(f"The certificate and its key cannot be used: {error}.") from None
    return context


def _is_loopback(host: str) -> bool:
    with suppress(ValueError):
        return ipaddress.ip_address(host).is_loopback
    return host == "localhost"


def _own_address() -> str:
    """This computer's address on the interface with the default route, or else its host name.
    Connecting a UDP socket sends nothing."""
    with suppress(OSError), socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as probe:
        probe.connect(("192.0.2.1", 9))  # an address reserved for documentation
        return str(probe.getsockname()[0])
    return socket.gethostname()


def _print_link(words: str, link: str) -> None:
    # Black on white whatever the terminal's theme: many scanners cannot read an inverted code.
    on, off = ("\x1b[38;5;16;48;5;231m", "\x1b[0m") if sys.stdout.isatty() else ("", "")
    print(*(f"{on}{line}{off}" for line in blocks(link)), words, sep="\n")


def user_flags(command: ArgumentParser) -> None:
    command.add_argument(
        "act", nargs="?", default="list", choices=("list", "invite", "add", "remove")
    )
    command.add_argument("name", nargs="?")
    command.add_argument("--role", choices=("installer", "supervisor"))
    command.add_argument("--url", help="the server's address, for the invitation's link")


def user(site: Site, arguments: Namespace) -> int:
    act, name = arguments.act, arguments.name
    if act != "list" and not name:
        raise InputError(f"Name whom to {act}.")
    if act == "invite":
        address = read_url(arguments.url) if arguments.url else ""
        link = f"{address}/join/{accounts.invite(site, name, arguments.role)}"
        if arguments.json:
            print_json({"ok": True, "link": link})
        elif address:
            _print_link(link, link)
        else:
            print(f"Open this at the server's address, or give --url for a QR code:\n{link}")
        return YES
    if act == "add":
        accounts.add(site, name, arguments.role, _password())
    elif act == "remove":
        accounts.remove(site, name)
    people = accounts.people(site)
    if arguments.json:
        print_json([asdict(person) for person in people])
    else:
        rows = [(p.name, p.role, "" if p.joined else "invited") for p in people]
        print_table([("Name", "Role", ""), *rows])
    return YES


def _password() -> str:
    """The password, from a prompt or standard input. A flag would show in the list of processes and
    in the shell's history."""
    if sys.stdin.isatty():
        return getpass.getpass()
    return sys.stdin.readline(1000).rstrip("\r\n")
