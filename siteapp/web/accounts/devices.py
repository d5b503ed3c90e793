"""Sync for enrolled devices, and the supervisor's page that enrols them."""

from aiohttp import web

from siteapp.model.errors import InputError
from siteapp.model.people import SUPERVISOR
from siteapp.services.sync import exchange, office
from siteapp.services.sync.office import Device
from siteapp.web.accounts.people import own_address
from siteapp.web.api import body_of
from siteapp.web.routes import DEVICE, SITE, Routes, Visit, redirect

routes = Routes()
_SYNC = "/api/v1/sync"


def _device(visit: Visit) -> Device:
    assert visit.device
    return visit.device


@routes.on("POST", f"{_SYNC}/hello", DEVICE)
def hello(visit: Visit) -> web.Response:
    return web.json_response(office.hello(visit.site, _device(visit), body_of(visit)))


@routes.on("POST", f"{_SYNC}/state", DEVICE)
def state(visit: Visit) -> web.Response:
    return web.json_response(office.state(visit.site))


@routes.on("POST", f"{_SYNC}/pull", DEVICE, limit=2_000_000)
def pull(visit: Visit) -> web.Response:
    return web.json_response(office.pull(visit.site, body_of(visit)))


@routes.on("POST", f"{_SYNC}/push", DEVICE, limit=exchange.LARGEST_BATCH)
def push(visit: Visit) -> web.Response:
    return web.json_response(office.push(visit.request.app[SITE], _device(visit), body_of(visit)))


@routes.on("POST", f"{_SYNC}/photo", DEVICE, limit=exchange.LARGEST_STORED_PHOTO)
def photo(visit: Visit) -> web.Response:
    return web.json_response({"new": exchange.take_photo(visit.site, visit.body)})


@routes.on("GET", "/devices", SUPERVISOR)
def devices(visit: Visit, problem: str = "", token: str = "") -> web.Response:
    context = {"devices": office.devices(visit.site), "address": own_address(visit)}
    status = 400 if problem else 200
    return visit.render("accounts/devices.html", status, problem=problem, token=token, **context)


@routes.on("POST", "/devices", SUPERVISOR)
def enrol(visit: Visit) -> web.Response:
    try:
        token = office.enrol(visit.site, visit.text("name"), visit.text("role"))
    except InputError as error:
        return devices(visit, problem=f"name: {error}")
    return devices(visit, token=token)


@routes.on("POST", "/devices/revoke", SUPERVISOR)
def revoke(visit: Visit) -> web.Response:
    office.revoke(visit.site, visit.text("name"))
    return redirect("/devices")
