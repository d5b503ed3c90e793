"""A real server on loopback, with people to sign in as, and Chromium to visit it."""

import os
import re
import shutil
from contextlib import asynccontextmanager

import aiohttp
import pytest
from aiohttp.test_utils import TestServer
from playwright.async_api import async_playwright

from siteapp.services.accounts import accounts
from siteapp.web.routes import Options
from siteapp.web.server import make_app

PASSWORD = "grey mortar, no streaks"
PEOPLE = {"installer": "Crew B", "supervisor": "Site office"}
PHONE, TABLET = (360, 740), (820, 1180)
_QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-gpu",
]


@asynccontextmanager
async def served(site, **options):
    """Gives the address."""
    for role, name in PEOPLE.items():
        accounts.add(site, name, role, PASSWORD)
    async with TestServer(make_app(site, Options(**options)), host="127.0.0.1") as server:
        yield str(server.make_url("")).rstrip("/")


class Client:
    """A browser without scripts. It keeps its cookie, and sends its forms' CSRF token."""

    def __init__(self, session):
        self.session, self.csrf = session, ""

    async def ask(self, method, path, **options):
        async with self.session.request(method, path, allow_redirects=False, **options) as reply:
            reply.content_bytes = await reply.read()
        reply.page = reply.content_bytes.decode(errors="replace")
        if found := re.search(r'name="csrf" (?:value|content)="(\w+)"', reply.page):
            self.csrf = found[1]
        return reply

    async def get(self, path, **query):
        return await self.ask("GET", path, params=query)

    async def post(self, path, headers=None, **fields):
        return await self.ask("POST", path, data={"csrf": self.csrf} | fields, headers=headers)

    async def sign_in(self, name, password=PASSWORD, path="/sign-in"):
        await self.get("/sign-in")
        reply = await self.post(path, name=name, password=password)
        await self.get("/")
        return reply


@asynccontextmanager
async def client(address, role=None):
    jar = aiohttp.CookieJar(unsafe=True)
    async with aiohttp.ClientSession(address, cookie_jar=jar) as session:
        visitor = Client(session)
        await (visitor.sign_in(PEOPLE[role]) if role else visitor.get("/sign-in"))
        yield visitor


@asynccontextmanager
async def browser(address, role=None, size=PHONE):
    """A page with a touch screen. Script errors, breaches of policy and other hosts fail a test."""
    names = ("chromium", "chromium-browser", "google-chrome", "chrome")
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        assert not os.environ.get("SITEAPP_TEST_ALL"), "Chromium is missing"
        pytest.skip("Chromium is not on PATH")
    async with async_playwright() as playwright:
        chromium = await playwright.chromium.launch(executable_path=path, args=_QUIET)
        viewport = {"width": size[0], "height": size[1]}
        context = await chromium.new_context(
            base_url=address, viewport=viewport, has_touch=True, is_mobile=True
        )
        context.set_default_timeout(20_000)
        faults = []
        context.on("weberror", lambda error: faults.append(str(error.error)))
        context.on("console", lambda m: "Security Policy" in m.text and faults.append(m.text))
        ours = (address, "data:", "blob:")
        context.on("request", lambda r: r.url.startswith(ours) or faults.append(r.url))
        page = await context.new_page()
        if role:
            await page.goto("/")
            await page.get_by_label("Name").fill(PEOPLE[role])
            await page.get_by_label("Password").fill(PASSWORD)
            await page.get_by_role("button", name="Sign in").tap()
            await page.wait_for_url("/")
        yield page
        await chromium.close()
        assert faults == []
