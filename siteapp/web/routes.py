"""What a handler is given, and how it is registered. A route needs sign-in unless it says not."""

import ipaddress
import re
from collections.abc import Awaitable, Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar

from aiohttp import web
from multidict import MultiDict, MultiDictProxy

from siteapp.model.errors import InputError
from siteapp.model.notes import Json
from siteapp.model.people import INSTALLER
from siteapp.services.site import Site
from siteapp.services.sync.office import Device
from siteapp.web.templates import page

ANYONE, DEVICE = "anyone", "device"
FORM_BYTES = 100_000


@dataclass(slots=True)
class Options:
    # The address that browsers use, where a reverse proxy stands in front.
    proxy: str | None = None
    tls: bool = False
    terminals: int = 8
    # Where phones reach this server, for links in QR codes.
    address: str | None = None

    @property
    def secure(self) -> bool:
        return self.proxy.startswith("https:") if self.proxy else self.tls


SITE = web.AppKey("site", Site)
OPTIONS = web.AppKey("options", Options)


@dataclass(slots=True)
class Visit:
    request: web.Request
    # The site as the user who is signed in. On a route for anyone it may have no user.
    site: Site
    # The session's token, or that of a guest.
    token: str = ""
    csrf: str = ""
    form: MultiDictProxy[Any] = field(default_factory=lambda: MultiDictProxy(MultiDict()))
    body: bytes = b""
    # Set where an enrolled device's token came instead of a session.
    device: Device | None = None

    def path(self, name: str) -> str:
        return self.request.match_info[name]

    def query(self, name: str) -> str:
        return self.request.query.get(name, "")

    def text(self, name: str) -> str:
        value = self.form.get(name, "")
        return value if isinstance(value, str) else ""

    def texts(self, name: str) -> list[str]:
        return [value for value in self.form.getall(name, ()) if isinstance(value, str)]

    def file(self, name: str) -> tuple[str, bytes]:
        value = self.form.get(name)
        if not isinstance(value, web.FileField):
            raise InputError("Choose a file first.")
        return value.filename, value.file.read()

    @property
    def tap(self) -> str | None:
        """The random name that the page gave this one press of a button."""
        return self.text("tap") if re.fullmatch("[0-9a-f]{32}", self.text("tap")) else None

    def render(self, template: str, status: int = 200, /, **context: object) -> web.Response:
        return page(template, status, **self.context, **context)

    @property
    def context(self) -> Json:
        return {"user": self.site.user, "csrf": self.csrf}


Handler = Callable[[Visit], web.StreamResponse | Awaitable[web.StreamResponse]]
Registered = TypeVar("Registered", bound=Handler)


@dataclass(frozen=True, slots=True)
class Route:
    method: str
    path: str
    # A plain function runs in a thread, where it may wait for the database.
    handler: Handler
    who: str
    limit: int
    # Slow work has one thread to itself, so that it cannot use up those of other requests.
    slow: bool


class Routes(list[Route]):
    def on(
        self,
        method: str,
        path: str,
        who: str = INSTALLER,
        limit: int = FORM_BYTES,
        slow: bool = False,
    ) -> Callable[[Registered], Registered]:
        def register(handler: Registered) -> Registered:
            self.append(Route(method, path, handler, who, limit, slow))
            return handler

        return register


def redirect(location: str) -> web.Response:
    return web.Response(status=303, headers={"Location": location})


def attachment(content: bytes, name: str, kind: str = "application/pdf") -> web.Response:
    headers = {"Content-Disposition": f'inline; filename="{plain_name(name)}"'}
    return web.Response(body=content, content_type=kind, headers=headers)


def plain_name(name: str) -> str:
    return re.sub(r"[^A-Za-z0-9._-]", "_", name)


def address_of(request: web.Request) -> str:
    """The caller's IP address, for rate limits. Behind a proxy only the last hop of X-Forwarded-For
    is believed: the browser can write all the others."""
    if request.app[OPTIONS].proxy and (hops := request.headers.getall("X-Forwarded-For", ())):
        return _network(hops[-1].rpartition(",")[2].strip()[:60])
    return _network(request.remote or "")


def _network(address: str) -> str:
    """An IPv4 address as it is, or an IPv6 address's /64: one subscriber has all of that."""
    if ":" not in address or "." in address:
        return address
    try:
        return str(ipaddress.ip_network(f"{address}/64", strict=False))
    except ValueError:
        return address
