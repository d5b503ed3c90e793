"""Signing in and out, and taking up an invitation."""

import re

from aiohttp import web

from siteapp.model.errors import InputError, NotAllowedError, TooManyTriesError
from siteapp.model.people import SHORTEST_PASSWORD
from siteapp.services.accounts import accounts, sessions
from siteapp.web.guard import cookie_name, set_token, status_of
from siteapp.web.routes import ANYONE, Routes, Visit, address_of, redirect

routes = Routes()


def _form(visit: Visit, template: str, status: int = 200, /, **context: object) -> web.Response:
    """Renders a form for a guest, and sets the cookie that the form's CSRF token is tied to."""
    response = visit.render(template, status, name=visit.text("name"), **context)
    if not visit.request.cookies.get(cookie_name(visit.request)):
        set_token(visit.request, response, visit.token)
    return response


def _signed_in(visit: Visit, token: str) -> web.Response:
    wanted = visit.query("next")
    ours = re.fullmatch(r"/(?![/\\])[!-\[\]-~]*", wanted)
    response = redirect(wanted if ours else "/")
    set_token(visit.request, response, token)
    return response


@routes.on("GET", "/sign-in", ANYONE)
def sign_in_form(visit: Visit) -> web.Response:
    return _form(visit, "accounts/sign_in.html", problem="")


@routes.on("POST", "/sign-in", ANYONE)
def sign_in(visit: Visit) -> web.Response:
    name, password = visit.text("name"), visit.text("password")
    try:
        token = sessions.sign_in(visit.site, name, password, address_of(visit.request))
    except (NotAllowedError, TooManyTriesError) as error:
        return _form(visit, "accounts/sign_in.html", status_of(error), problem=str(error))
    return _signed_in(visit, token)


@routes.on("POST", "/sign-out")
def sign_out(visit: Visit) -> web.Response:
    sessions.sign_out(visit.site, visit.token)
    return redirect("/sign-in")


@routes.on("GET", "/join/{token}", ANYONE)
def join_form(visit: Visit, problem: str = "") -> web.Response:
    invited = accounts.invited(visit.site, visit.path("token"))
    context = {"invited": invited, "problem": problem, "shortest": SHORTEST_PASSWORD}
    return _form(visit, "accounts/join.html", 400 if problem else 200, **context)


@routes.on("POST", "/join/{token}", ANYONE)
def join(visit: Visit) -> web.Response:
    try:
        typed = visit.text("name"), visit.text("password")
        return _signed_in(visit, accounts.join(visit.site, visit.path("token"), *typed))
    except InputError as error:
        return join_form(visit, str(error))
