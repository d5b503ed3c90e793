"""One request to the office, over HTTP."""

import gzip
import http.client
import json
import os
import ssl
import threading
import time
import urllib.error
import urllib.request
import zlib
from collections.abc import Callable
from concurrent.futures import Future, wait
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlsplit

from siteapp.model.errors import NotAllowedError, RefusedError, SiteError, UnreachableError
from siteapp.model.notes import Json
from siteapp.model.text import printable
from siteapp.store import wire

FORMAT: Json = {"format": wire.FORMAT}
_SECONDS = 120
_LARGEST_REPLY = 64_000_000
# Every request is safe to repeat, so a busy office is simply asked again.
_PAUSES = (0.5, 2, 5)
# What the office says when it is busy, and what a proxy says while the office restarts.
_PASSING = (502, 503, 504)
_GLANCE_SECONDS = 0.05


class _StayPut(urllib.request.HTTPRedirectHandler):
    """Follows no redirect, so that the token goes only to the address that was given."""

    def redirect_request(self, *_: Any) -> None:
        return None


@dataclass(frozen=True, slots=True)
class Line:
    """The connection to an office: its address and this device's token."""

    url: str
    token: str
    # Called again and again until the office has answered. It may raise, to give up.
    waiting: Callable[[], None] | None = None

    def call(self, what: str, content: Json | bytes) -> Json:
        headers = {"Authorization": f"Bearer {self.token}", "Accept-Encoding": "gzip"}
        if isinstance(content, bytes):
            body, headers["Content-Type"] = content, "image/jpeg"
        else:
            body = gzip.compress(json.dumps(content, ensure_ascii=False).encode(), 1)
            headers |= {"Content-Type": "application/json", "Content-Encoding": "gzip"}
        request = urllib.request.Request(f"{self.url}/api/v1/sync/{what}", body, headers)
        status, reply = self._awaited(request)
        for pause in _PAUSES:
            if status in _PASSING:
                status, reply = self._awaited(request, pause)
        if status == 200 and reply:
            return reply
        raise self._failure(status, reply)

    def _failure(self, status: int, reply: Json) -> SiteError:
        # Any server may refuse. Only an office does it in this form.
        cause = printable(str(reply.get("error", "")))[:300] if reply.get("ok") is False else ""
        if cause and status == 401:
            return NotAllowedError(
                "The office does not know this device's token, or has revoked it. Ask a "
                "supervisor for a new one. Everything is kept here."
            )
        if cause and status < 500:
            return RefusedError(f"The office refused: {cause}")
        if cause:
            return UnreachableError(f"The office could not take it: {cause} All is kept here.")
        if status in _PASSING:
            return UnreachableError(
                f"The office behind {self.url} is not answering ({status}). It may be restarting: "
                "try again later. Everything is kept here."
            )
        advice = "Check the address."
        if status == 413:
            advice = "A proxy in front of the office must let 16 MB through."
        elif moved := printable(str(reply.get("moved", "")))[:200]:
            advice = f"It points to {moved.partition('/api/v1/')[0]}. Check the address."
        return UnreachableError(f"{self.url} did not answer as an office does ({status}). {advice}")

    def _awaited(self, request: urllib.request.Request, pause: float = 0) -> tuple[int, Json]:
        """Sends the request after `pause` seconds, and gives the status and the reply. A socket
        cannot be interrupted, so the request has a thread, which is left behind if the caller gives
        up. That thread does not touch the log, and the office may take the request or not."""
        answer: Future[tuple[int, Json]] = Future()

        def ask() -> None:
            time.sleep(pause)
            try:
                answer.set_result(self._send(request))
            except Exception as error:
                answer.set_exception(error)

        threading.Thread(target=ask, daemon=True).start()
        while not wait([answer], _GLANCE_SECONDS).done:
            if self.waiting:
                self.waiting()
        return answer.result()

    def _send(self, request: urllib.request.Request) -> tuple[int, Json]:
        local = urlsplit(self.url).hostname in ("localhost", "127.0.0.1", "::1")
        handlers = [_StayPut(), urllib.request.ProxyHandler({} if local else None)]
        if request.type == "https":
            handlers.append(urllib.request.HTTPSHandler(context=_trusted_roots()))
        try:
            try:
                response = urllib.request.build_opener(*handlers).open(request, None, _SECONDS)
            except urllib.error.HTTPError as refusal:
                response = refusal
            with response:
                if 300 <= response.status < 400:
                    return response.status, {"moved": response.headers.get("Location", "")}
                zipped = response.headers.get("Content-Encoding") == "gzip"
                raw = (gzip.GzipFile(fileobj=response) if zipped else response).read(_LARGEST_REPLY)
                # A read with a limit takes a connection that was dropped for the end.
                if response.length and len(raw) < _LARGEST_REPLY:
                    raise EOFError("the connection was cut")
        except (OSError, EOFError, UnicodeError, zlib.error, http.client.HTTPException) as error:
            raise self._not_sent(error) from None
        try:
            reply = json.loads(raw)
        except (ValueError, RecursionError):
            reply = None
        return response.status, reply if isinstance(reply, dict) else {}

    def _not_sent(self, error: Exception) -> SiteError:
        """The error to raise for a failed request. A fault of TLS needs someone, so it is a
        RefusedError. All else is an UnreachableError, which automatic sync just tries again."""
        reason = error.reason if isinstance(error, urllib.error.URLError) else error
        cause = printable(str(getattr(reason, "strerror", None) or reason))
        if isinstance(reason, ssl.SSLCertVerificationError):
            cause = printable(getattr(reason, "verify_message", None) or cause).rstrip(".")
            return RefusedError(
                f"The certificate of {self.url} is not trusted: {cause}. Check this device's date, "
                "and whether the network wants a sign-in; else tell the office. Everything is "
                "kept here."
            )
        # Its subclasses, and faults later than the handshake, are lines that were cut.
        if type(reason) is ssl.SSLError and reason is not error:
            return RefusedError(
                f"{self.url} made no secure connection: {cause}. Check the address. Everything is "
                "kept here."
            )
        return UnreachableError(f"{self.url} is out of reach: {cause}. Everything is kept here.")


def _trusted_roots() -> ssl.SSLContext:
    """A TLS context that trusts the operating system's roots, since Python's own can be missing,
    and any in SSL_CERT_FILE."""
    import truststore

    context = truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    if own := os.environ.get("SSL_CERT_FILE"):
        try:
            context.load_verify_locations(own)
        except OSError as error:
            cause = printable(f"{own}: {error.strerror}")
            raise RefusedError(f"SSL_CERT_FILE names no usable certificate. {cause}.") from None
    return context
