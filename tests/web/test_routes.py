"""Every route of the router, as each kind of visitor. A new route is walked without being named."""

import re

import pytest
from aiohttp import web
from site_rig import Job
from web.web_support import JSON, picture
from web_rig import client, served

from siteapp.services.accounts import accounts
from siteapp.services.work import photos
from siteapp.web import server
from siteapp.web.routes import Options

FOR_ANYONE = {
    ("GET", "/healthz"),
    ("GET", "/r/{id}"),
    ("GET", "/R/{id}"),
    ("GET", "/sign-in"),
    ("POST", "/sign-in"),
    ("GET", "/join/{token}"),
    ("POST", "/join/{token}"),
}
FOR_SUPERVISORS = {
    ("GET", "/devices"),
    ("POST", "/devices"),
    ("POST", "/devices/revoke"),
    ("GET", "/people"),
    ("POST", "/people/invite"),
    ("POST", "/people/remove"),
    ("GET", "/projects"),
    ("POST", "/projects"),
    *(("GET", path) for path in ("/dashboard", "/review", "/proofs", "/import/template.{kind}")),
    *(("POST", path) for path in ("/import/again", "/import/confirm", "/proofs/draw")),
    ("POST", "/batch/release"),
    ("POST", "/import/dismiss"),
    *((method, "/products/new") for method in ("GET", "POST")),
    *(("POST", path) for path in ("/export", "/handover")),
    *((m, path) for m in ("GET", "POST") for path in ("/import", "/review/decide", "/batch")),
    *(
        (method, f"/anchors/{{id}}/{act}")
        for method in ("GET", "POST")
        for act in ("accept", "reject", "release", "correct", "inspect", "withdraw")
    ),
}
# For a part of a path that nothing below is named for: the first that fits is taken.
STAND_INS = ("x", "x.js", "1", "0" * 32, "0" * 64)


def filled(pattern, names, other):
    return re.sub(r"{(\w+)}", lambda part: names.get(part[1], other), pattern)


def requests_for(site, app):
    """(method, pattern, a path that it matches) for every route. Signing out comes last."""
    job = Job(site).until()
    photos.attach(site, job.id, [job.anchor(1)], "Set", picture())
    known = {
        "run": job.id,
        "id": job.anchor(1),
        "hash": job.record().photos[0].hash,
        "token": accounts.invite(site, "Crew C"),
        "name": "page",
        "kind": "csv",
    }
    found = []
    for route in app.router.routes():
        pattern, info = route.resource.canonical, route.resource.get_info()
        paths = (filled(pattern, names, other) for names in (known, {}) for other in STAND_INS)
        fits = (p for p in paths if "pattern" not in info or info["pattern"].fullmatch(p))
        path = next(fits, None)
        assert path, f"add a value that {pattern} takes"
        path += "/x" if "prefix" in info else ""
        methods = ("GET", "POST") if route.method == "*" else (route.method,)
        found += [(method, pattern, path) for method in methods]
    return sorted(found, key=lambda request: request[1] == "/sign-out")


async def walk(site, role):
    """The status of each route. The visitor sends a sound CSRF token, and nothing else."""
    statuses = {}
    async with served(site) as address, client(address, role) as visitor:
        for method, pattern, path in requests_for(site, server.make_app(site, Options())):
            reply = await visitor.ask(method, path, headers=JSON | {"X-CSRF-Token": visitor.csrf})
            assert "default-src" in reply.headers["Content-Security-Policy"], pattern
            assert reply.status < 500, (method, pattern, reply.page)
            if method != "HEAD" or reply.status != statuses.get(("GET", pattern), reply.status):
                statuses[method, pattern] = reply.status, reply.page
    return statuses


def open_to(statuses):
    return {route for route, (status, _) in statuses.items() if status != 401}


@pytest.mark.parametrize("role", [None, "installer", "supervisor"])
async def test_every_route_as_each_kind_of_visitor(site, role):
    statuses = await walk(site, role)
    assert statuses.keys() > FOR_ANYONE | FOR_SUPERVISORS
    assert open_to(statuses) == (statuses.keys() if role else FOR_ANYONE)
    refused = {route for route, (_, page) in statuses.items() if "Only a supervisor" in page}
    assert refused == (FOR_SUPERVISORS if role == "installer" else set())
    assert all(statuses[route][0] == 403 for route in refused)


async def test_the_walk_notices_a_route_that_was_added_without_the_guard(site, monkeypatch):
    async def careless(_request):
        return web.Response(text="everything")

    def make_app(*given, made=server.make_app):
        app = made(*given)
        app.router.add_post("/careless/{number:[0-9]+}", careless)
        return app

    monkeypatch.setattr("web_rig.make_app", make_app)
    monkeypatch.setattr(server, "make_app", make_app)
    assert open_to(await walk(site, None)) - FOR_ANYONE == {("POST", "/careless/{number}")}


async def test_every_change_needs_the_token_and_our_own_origin(site):
    async with served(site) as address, client(address, "supervisor") as visitor:
        requests = requests_for(site, server.make_app(site, Options()))
        changes = [request for request in requests if request[0] not in ("GET", "HEAD")]
        changes = [request for request in changes if "/sync/" not in request[1]]  # take no cookie
        assert len(changes) > 10
        foreign = {"X-CSRF-Token": visitor.csrf, "Origin": "https://other.example"}
        for method, pattern, path in changes:
            for headers, words in (({}, "out of date"), (foreign, "another site")):
                reply = await visitor.ask(method, path, headers=headers)
                assert (reply.status, words in reply.page) == (403, True), pattern
