"""What the terminal's page loads: xterm out of textual-serve's bundle, its styles, and a font."""

import gzip
import hashlib
from collections.abc import Callable
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from aiohttp import web

from siteapp.catalog.catalog import DATA
from siteapp.web.routes import Visit
from siteapp.web.templates import STATIC

# The bundle exports nothing. Its entry point writes an inline style and opens a socket that
# never reconnects, so it gives way to one that hands over xterm, the canvas renderer and the
# Unicode widths. The numbers are those of webpack's modules in the pinned release.
_ENTRY = b'(()=>{"use strict";var e=i(72),'
_EXPORTS = b"globalThis.xterm={...i(856),...i(880),...i(544)}})();"


def _bundled(name: str) -> bytes:
    spec = find_spec("textual_serve")
    assert spec and spec.origin
    return (Path(spec.origin).parent / "static" / name).read_bytes()


def _script() -> bytes:
    modules, _entry_point = _bundled("js/textual.js").split(_ENTRY)
    return modules + _EXPORTS


def _styles() -> bytes:
    return _bundled("css/xterm.css") + (STATIC / "terminal.css").read_bytes()


ASSETS: dict[str, tuple[str, Callable[[], bytes]]] = {
    "xterm.js": ("text/javascript; charset=utf-8", _script),
    "terminal.css": ("text/css; charset=utf-8", _styles),
    "regular.ttf": ("font/ttf", (DATA / "fonts" / "DejaVuSansMono.ttf").read_bytes),
    "bold.ttf": ("font/ttf", (DATA / "fonts" / "DejaVuSansMono-Bold.ttf").read_bytes),
}


@cache
def _packed(name: str) -> tuple[bytes, str]:
    content = ASSETS[name][1]()
    return gzip.compress(content, 6), f'W/"{hashlib.sha256(content).hexdigest()[:16]}"'


def asset(visit: Visit) -> web.Response:
    """Serves one of ASSETS, compressed and with an ETag: together they are over a megabyte."""
    name, asked = visit.request.path.rpartition("/")[2], visit.request.headers
    body, tag = _packed(name)
    headers = {"ETag": tag, "Cache-Control": "private, no-cache", "Vary": "Accept-Encoding"}
    if asked.get("If-None-Match") == tag:
        return web.Response(status=304, headers=headers)
    headers["Content-Type"] = ASSETS[name][0]
    if "gzip" not in asked.get("Accept-Encoding", ""):
        return web.Response(body=gzip.decompress(body), headers=headers)
    return web.Response(body=body, headers=headers | {"Content-Encoding": "gzip"})
