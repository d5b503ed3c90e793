"""JSON for other programs: the same results as the commands give."""

import json

from aiohttp import web

from siteapp.model.description import Description
from siteapp.model.errors import InputError
from siteapp.model.notes import Json
from siteapp.services import records
from siteapp.services.work import planning
from siteapp.web.records.records import search_of, whole_number
from siteapp.web.routes import Routes, Visit

routes = Routes()
_MOST_LISTED = 500


def body_of(visit: Visit) -> Json:
    try:
        content = json.loads(visit.body)
    except (ValueError, RecursionError):
        content = None
    if not isinstance(content, dict):
        raise InputError("The body must be one JSON object.")
    return content


@routes.on("GET", "/api/v1/me")
def me(visit: Visit) -> web.Response:
    user = visit.site.user
    assert user
    return web.json_response({"name": user.name, "role": user.role, "csrf": visit.csrf})


@routes.on("GET", "/api/v1/products")
def products(visit: Visit) -> web.Response:
    return web.json_response([product.to_json() for product in visit.site.catalog])


@routes.on("POST", "/api/v1/plan")
def plan(visit: Visit) -> web.Response:
    return web.json_response(planning.plan(visit.site, Description.read(body_of(visit))).to_json())


@routes.on("POST", "/api/v1/check")
def check(visit: Visit) -> web.Response:
    calculation = planning.calculate(visit.site, Description.read(body_of(visit)))
    return web.json_response(calculation.check.to_json())


@routes.on("GET", "/api/v1/anchors")
def anchors(visit: Visit) -> web.Response:
    start = whole_number(visit.query("from"))
    found = records.search(visit.site, search_of(visit), _MOST_LISTED, start)
    return web.json_response([record.to_json(events=False) for record in found])


@routes.on("GET", "/api/v1/anchors/{id}")
def anchor(visit: Visit) -> web.Response:
    return web.json_response(records.find(visit.site, visit.path("id")).to_json())
