"""Jinja, with escaping always on, and the policy that lets a page load only what is ours."""

import base64
import hashlib
import secrets
from functools import cache
from pathlib import Path
from urllib.parse import urlencode

import jinja2
from aiohttp import web
from markupsafe import Markup

from siteapp.design.result import MODE_NAMES, percent, verdict
from siteapp.model.dates import local
from siteapp.model.numbers import figure
from siteapp.workflows.records.flags import FLAGS
from siteapp.workflows.records.record import STATUSES

STATIC = Path(__file__).parent / "static"
# The style sheet is inlined in every page, so that a tag's page is one request and needs nothing
# that is behind sign-in.
_STYLE = (STATIC / "site.css").read_text(encoding="utf-8")
_STYLE_HASH = base64.b64encode(hashlib.sha256(_STYLE.encode()).digest()).decode()
POLICY = (
    f"default-src 'none'; style-src 'sha256-{_STYLE_HASH}'; script-src 'self'; "
    "connect-src 'self'; img-src 'self' data:; form-action 'self'; base-uri 'none'; "
    "frame-ancestors 'none'"
)


def link(path: str, /, **query: object) -> str:
    stated = {name: value for name, value in query.items() if value not in (None, "")}
    return f"{path}?{urlencode(stated)}" if stated else path


ENVIRONMENT = jinja2.Environment(
    loader=jinja2.FileSystemLoader(Path(__file__).parent / "pages", encoding="utf-8"),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    auto_reload=False,
)
ENVIRONMENT.globals.update(
    style=Markup(_STYLE),
    new_tap=lambda: secrets.token_hex(16),
    local=local,
    figure=figure,
    percent=percent,
    verdict=verdict,
    MODE_NAMES=MODE_NAMES,
    STATUSES=STATUSES,
    FLAGS=FLAGS,
    link=link,
)


@cache
def _template(name: str) -> jinja2.Template:
    template = ENVIRONMENT.get_template(name)
    # Jinja copies the globals for every page, and copying its ChainMap would take a large share of
    # the time for a tag's page.
    template.globals = dict(template.globals)
    return template


def html(template: str, /, **context: object) -> str:
    return _template(template).render(context)


def page(template: str, status: int = 200, /, **context: object) -> web.Response:
    body = html(template, **context).encode(errors="replace")
    return web.Response(body=body, status=status, content_type="text/html", charset="utf-8")
