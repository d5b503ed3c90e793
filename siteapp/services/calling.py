"""One request to the office, over HTTP."""

import gzip
import http.client
import json
import time
import urllib.error
import urllib.request
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlsplit

from siteapp.model.errors import NotAllowedError, RefusedError, UnreachableError
from siteapp.model.notes import Json
from siteapp.model.text import printable

_SECONDS = 120
_LARGEST_REPLY = 64_000_000
# Every request is safe to repeat, so a busy office is simply asked again.
_PAUSES = (0.5, 2, 5)


class _StayPut(urllib.request.HTTPRedirectHandler):
    """The token goes to the address that was given, and nowhere else."""

    def redirect_request(self, *_: Any) -> None:
        return None


@dataclass(frozen=True, slots=True)
class Line:
    url: str
    token: str

    def call(self, what: str, content: Json | bytes) -> Json:
        headers = {"Authorization": f"Bearer {self.token}", "Accept-Encoding": "gzip"}
        if isinstance(content, bytes):
            body, headers["Content-Type"] = content, "image/jpeg"
        else:
            body = gzip.compress(json.dumps(content, ensure_ascii=False).encode(), 1)
            headers |= {"Content-Type": "application/json", "Content-Encoding": "gzip"}
        request = urllib.request.Request(f"{self.url}/api/v1/sync/{what}", body, headers)
        status, reply = self._send(request)
        for pause in _PAUSES:
            if status == 503:
                time.sleep(pause)
                status, reply = self._send(request)
        if status == 200 and reply:
            return reply
        cause = printable(str(reply.get("error", "")))[:300]
        if status == 401:
            raise NotAllowedError(
                "The office does not know this device's token, or has revoked it. Ask a "
                "supervisor for a new one. Everything is kept here."
            )
        if cause and status < 500:
            raise RefusedError(f"The office refused: {cause}")
        raise UnreachableError(f"{self.url} did not answer as an office does ({cause or status}).")

    def _send(self, request: urllib.request.Request) -> tuple[int, Json]:
        local = urlsplit(self.url).hostname in ("localhost", "127.0.0.1", "::1")
        proxies = urllib.request.ProxyHandler({} if local else None)
        try:
            try:
                response = urllib.request.build_opener(_StayPut, proxies).open(
                    request, None, _SECONDS
                )
            except urllib.error.HTTPError as refusal:
                response = refusal
            with response:
                zipped = response.headers.get("Content-Encoding") == "gzip"
                raw = (gzip.GzipFile(fileobj=response) if zipped else response).read(_LARGEST_REPLY)
        except (OSError, EOFError, http.client.HTTPException) as error:
            cause = printable(str(getattr(error, "reason", error)))
            raise UnreachableError(
                f"{self.url} is out of reach: {cause}. Everything is kept here."
            ) from None
        try:
            reply = json.loads(raw)
        except (ValueError, RecursionError):
            reply = None
        return response.status, reply if isinstance(reply, dict) else {}
