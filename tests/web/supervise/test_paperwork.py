"""Long work: whose it is, how much of it there may be, and every way in which it ends."""

import asyncio
import json
import os
import threading
import time

import pytest
from aiohttp.test_utils import TestServer
from web.office import finished, follow, href, logged, press, submit, text_of
from web.web_support import pdf_text
from web_rig import client, served

from siteapp.model.errors import InputError, RefusedError
from siteapp.model.people import User
from siteapp.services import jobs
from siteapp.web.routes import Options
from siteapp.web.server import make_app


def endless(progress):
    for _ in range(3000):
        progress("Records", 1, 4)
        time.sleep(0.01)
    raise AssertionError("never cancelled")


@pytest.fixture
def slow_pack(site, monkeypatch):
    logged(site)
    monkeypatch.setattr(
        "siteapp.reports.handover.document.write_handover", lambda *given: endless(given[3])
    )


@pytest.fixture
def workshop():
    workshop = jobs.Workshop()
    yield workshop
    workshop.close()


async def test_the_register_and_the_pack_are_for_their_maker_only(site):
    (anchor,) = logged(site)
    async with (
        served(site) as address,
        client(address, "supervisor") as office,
        client(address, "installer") as crew,
    ):
        board, made = await office.get("/dashboard"), {}
        for button in ("Register as CSV", "Register as XLSX", "Register as JSON", "Handover pack"):
            page = await submit(office, board, button)
            made[button[-4:].strip()] = (await follow(office, page, "Download")).content_bytes
        assert (await crew.ask("GET", href(page, "Download"))).status == 404
        assert (await crew.get(page.url.path)).status == 404
        assert (await crew.post(f"{page.url.path}/cancel")).status == 404
        assert "Handover" in text_of(await office.get("/jobs"))
        assert "Handover" not in text_of(await crew.get("/jobs"))
    assert anchor.encode() in made["CSV"] and made["XLSX"].startswith(b"PK")
    assert anchor in str(json.loads(made["JSON"])) and anchor in "".join(pdf_text(made["pack"]))


async def test_another_server_on_the_folder_shows_and_cancels_it(site, slow_pack):
    async with (
        served(site) as address,
        client(address, "supervisor") as office,
        TestServer(make_app(site, Options()), host="127.0.0.1") as second,
        client(str(second.make_url("")), "supervisor") as elsewhere,
    ):
        board = await office.get("/dashboard")
        started, twice = [await press(office, board, "Handover pack") for _ in range(2)]
        assert started.headers["Location"] == twice.headers["Location"]
        async with asyncio.timeout(20):
            while "1 of 4" not in (page := await elsewhere.get(started.headers["Location"])).page:
                await asyncio.sleep(0.1)
        assert (await office.get("/records")).status == 200
        assert "Cancelled. Nothing" in (await submit(elsewhere, page, "Cancel")).page
        assert "Download" not in (await finished(office, started)).page


async def test_stopping_the_server_cancels_it(site, slow_pack):
    async with served(site) as address, client(address, "supervisor") as office:
        await office.post("/handover", project="Depot")
    (job,) = jobs.own(site.as_user(User("Site office", "supervisor")))
    assert job.state == "cancelled" and "server was stopped" in job.words


def test_their_number_is_bounded_and_a_waiting_one_can_be_cancelled(site, workshop):
    def start(name):
        user = site.as_user(User(name, "installer"))
        return user, workshop.start(user, "Long", None, lambda _, progress: endless(progress))

    started = [start("A") for _ in range(jobs.MOST_OF_ONE)]
    with pytest.raises(RefusedError, match="You have 3"):
        start("A")
    started += [start(f"B{n}") for n in range(jobs.MOST_IN_ALL - jobs.MOST_OF_ONE)]
    with pytest.raises(RefusedError, match="busy"):
        start("C")
    jobs.cancel(*started[-1])
    end = time.monotonic() + 20
    while jobs.find(*started[-1]).state != "cancelled":
        assert time.monotonic() < end
        time.sleep(0.05)
    start("C")


@pytest.mark.parametrize(
    ("error", "words"), [(InputError("Too wide."), "Too wide."), (KeyError("x"), "It failed.")]
)
def test_a_failure_ends_the_job(site, workshop, error, words):
    def work(_folder, _progress):
        raise error

    job = jobs.find(site, workshop.start(site, "Short", None, work, patience=20))
    assert job.state == "failed" and job.words.startswith(words)


def test_a_job_whose_process_died_is_not_waited_for(site, workshop, monkeypatch):
    monkeypatch.setattr(jobs, "_BEAT_SECONDS", 30)
    over = threading.Event()
    token = workshop.start(site, "Long", None, lambda *_: over.wait(20) and {})
    os.utime(jobs.folder_of(site, token), (0, time.time() - 120))
    assert "server stopped" in jobs.find(site, token).words
    over.set()
