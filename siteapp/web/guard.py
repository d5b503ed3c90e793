"""What stands in front of every handler: sign-in, role, origin, CSRF token and size."""

import asyncio
import hashlib
import hmac
import inspect
import secrets
from collections.abc import Awaitable, Callable
from concurrent.futures import ThreadPoolExecutor
from typing import cast
from urllib.parse import quote, urlsplit

from aiohttp import web
from aiohttp.http import HttpProcessingError

from siteapp.model import errors
from siteapp.model.people import SUPERVISOR, User
from siteapp.services.accounts import sessions
from siteapp.services.sync import office
from siteapp.web.routes import ANYONE, DEVICE, OPTIONS, SITE, Route, Visit, redirect
from siteapp.web.templates import POLICY

SLOW = web.AppKey("slow", ThreadPoolExecutor)
_STATUSES: dict[type[errors.SiteError], int] = {
    errors.InputError: 400,
    errors.NotAllowedError: 403,
    errors.NotFoundError: 404,
    errors.RefusedError: 409,
    errors.DamagedError: 409,
    errors.NewerReleaseError: 409,
    errors.StaleAnswerError: 409,
    errors.TooManyTriesError: 429,
}
_HEADERS = {
    "Content-Security-Policy": POLICY,
    "X-Content-Type-Options": "nosniff",
    # Not no-referrer: with that, a browser sends "Origin: null" with our own forms.
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
    "X-Robots-Tag": "noindex",
}
_DOWN = "The log does not answer. Try again shortly."
_FORMS = ("application/x-www-form-urlencoded", "multipart/form-data")
# All the ways in which aiohttp says that a body cannot be read.
_DAMAGE = (
    ValueError, LookupError, AssertionError, RuntimeError, ConnectionError, HttpProcessingError,
    web.RequestPayloadError,
)  # fmt: skip


async def add_headers(request: web.Request, response: web.StreamResponse) -> None:
    for name, value in _HEADERS.items():
        response.headers.setdefault(name, value)
    response.headers["Server"] = "siteapp"


def cookie_name(request: web.Request) -> str:
    return "__Host-siteapp" if request.app[OPTIONS].secure else "siteapp"


def set_token(request: web.Request, response: web.StreamResponse, token: str) -> None:
    response.set_cookie(
        cookie_name(request),
        token,
        max_age=int(sessions.SESSION_LIFE.total_seconds()),
        httponly=True,
        # Lax, so that a tag scanned with the camera app opens signed in.
        samesite="Lax",
        secure=request.app[OPTIONS].secure or None,
    )


def status_of(error: errors.SiteError) -> int:
    return _STATUSES.get(type(error), 503)


def refusal(visit: Visit, status: int, message: str) -> web.Response:
    if wants_json(visit.request):
        return web.json_response({"ok": False, "error": message}, status=status)
    context = {"title": "That did not work", "message": message}
    return visit.render("message.html", status, typed=visit.request.method == "POST", **context)


def wants_json(request: web.Request) -> bool:
    return request.path.startswith("/api/") or "json" in request.headers.get("Accept", "")


async def _enrolled(request: web.Request) -> Visit:
    """The visit for a request with a device's token. A device reads the API in the role that it was
    enrolled in, but has no account to act with."""
    site, token = request.app[SITE], request.headers["Authorization"].partition(" ")[2][:100]
    device = await asyncio.to_thread(office.device_of, site, token)
    if device is None:
        return Visit(request, site)
    return Visit(request, site.as_user(User(f"device\t{device.name}", device.role)), device=device)


async def identify(request: web.Request) -> Visit:
    bearer = request.headers.get("Authorization", "").lower().startswith("bearer ")
    if bearer and request.path.startswith("/api/"):
        return await _enrolled(request)
    site, token = request.app[SITE], request.cookies.get(cookie_name(request), "")[:100]
    user = await asyncio.to_thread(sessions.user_of, site, token) if token else None
    token = token or secrets.token_urlsafe(24)
    csrf = hashlib.sha256(f"csrf:{token}".encode(errors="replace")).hexdigest()
    return Visit(request, site.as_user(user) if user else site, token, csrf)


def guarded(route: Route) -> Callable[[web.Request], Awaitable[web.StreamResponse]]:
    async def handle(request: web.Request) -> web.StreamResponse:
        visit = Visit(request, request.app[SITE])
        try:
            visit = await identify(request)
            if route.who != ANYONE and visit.site.user is None:
                return _stranger(visit)
            if route.who == SUPERVISOR and not visit.site.supervises:
                raise errors.NotAllowedError("Only a supervisor may open this.")
            if route.who == DEVICE and visit.device is None:
                raise errors.NotAllowedError("Only an enrolled device may sync.")
            if route.method != "GET" or "Upgrade" in request.headers:
                _require_own_origin(request)
            if route.method != "GET":
                await _read(visit, route.limit)
            return await _call(route, visit)
        except errors.SiteError as error:
            # The cause may name the server's files, which is nothing for a stranger.
            hidden = isinstance(error, errors.StorageError) and visit.site.user is None
            return refusal(visit, status_of(error), _DOWN if hidden else str(error))
        except web.HTTPRequestEntityTooLarge:
            return refusal(visit, 413, f"That is larger than the {route.limit // 1000} kB allowed.")
        finally:
            for value in visit.form.values():
                if isinstance(value, web.FileField):
                    value.file.close()

    return handle


async def _call(route: Route, visit: Visit) -> web.StreamResponse:
    if inspect.iscoroutinefunction(route.handler):
        return cast(web.StreamResponse, await route.handler(visit))
    pool = visit.request.app[SLOW] if route.slow else None
    response = await asyncio.get_running_loop().run_in_executor(pool, route.handler, visit)
    assert isinstance(response, web.StreamResponse)
    long = (
        response.content_type.endswith(("html", "json")) and (response.content_length or 0) > 8000
    )
    # Never under TLS: compression beside a secret lets its length give the secret away.
    if long and not visit.request.app[OPTIONS].secure:
        response.enable_compression()
    return response


def _stranger(visit: Visit) -> web.Response:
    request = visit.request
    if wants_json(request) or request.method != "GET" or "Upgrade" in request.headers:
        return refusal(visit, 401, "Sign in first.")
    return redirect(f"/sign-in?next={quote(request.raw_path[:2000], safe='')}")


def _require_own_origin(request: web.Request) -> None:
    origin, proxy = request.headers.get("Origin"), request.app[OPTIONS].proxy
    if origin is None and "Upgrade" not in request.headers:
        return  # Not a browser. The CSRF token is still needed.
    own = f"{request.scheme}://{request.host}"
    if proxy:
        own = "{}://{}".format(*urlsplit(proxy))
    if (origin or "").lower() != own.lower():
        raise errors.NotAllowedError(
            "That request came from another site. Behind a reverse proxy, start with --proxy URL."
        )


async def _read(visit: Visit, limit: int) -> None:
    if (visit.request.content_length or 0) > limit:
        raise web.HTTPRequestEntityTooLarge(limit, visit.request.content_length or 0)
    request = visit.request.clone(client_max_size=limit)
    try:
        if request.content_type in _FORMS:
            visit.form = await request.post()
        else:
            visit.body = await request.read()
    except _DAMAGE:
        raise errors.InputError("The request is damaged or incomplete.") from None
    sent = request.headers.get("X-CSRF-Token") or visit.text("csrf")
    # No browser sends a device's token by itself, so there is no request to forge.
    if not visit.device and not hmac.compare_digest(
        sent.encode(errors="replace"), visit.csrf.encode()
    ):
        raise errors.NotAllowedError("This page is out of date. Load it again, and try once more.")
