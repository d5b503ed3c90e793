"""Sync that nobody asked for."""

import asyncio
import threading
from contextlib import closing

import pytest
from office_rig import events, relay
from site_rig import UH_300, Job, logged, statuses, tablet
from web_rig import served

from siteapp.services.sync import auto_sync, exchange, office, sync_client
from siteapp.services.sync.auto_sync import AutoSync

pytestmark = pytest.mark.sqlite


@pytest.fixture
def crew(tmp_path, time):
    with closing(tablet(tmp_path / "tablet", time)) as made:
        yield made


async def test_out_of_reach_it_is_silent_and_backs_off(site, crew):
    auto, down, pauses = AutoSync(crew), [], []
    auto.attempt()
    assert auto.last is None
    async with served(site) as address:
        with relay(address, lambda _: down and "silence") as line:
            await asyncio.to_thread(auto.now, line, office.enrol(site, "Tablet 1"))
            down.append(True)
            for _ in range(4):
                await asyncio.to_thread(auto.attempt)
                pauses.append(auto.pause)
            assert (pauses, auto.attention, auto.last.ok) == ([120, 240, 300, 300], "", False)
            down.clear()
            await asyncio.to_thread(auto.attempt)
    assert (auto.pause, auto.last.ok) == (60, True)


async def test_one_that_hangs_holds_up_no_step_no_other_sync_and_no_exit(site, crew, monkeypatch):
    monkeypatch.setattr(auto_sync, "FIRST_SECONDS", 0)
    monkeypatch.setattr(auto_sync, "EVERY_SECONDS", 0.01)
    auto, calls, over = AutoSync(crew), threading.Semaphore(0), threading.Event()
    hangs = [False]

    def hang(_name):
        if hangs[0]:
            calls.release()
            over.wait()

    async with served(site) as address:
        with relay(address, hang) as line:
            await asyncio.to_thread(auto.now, line, office.enrol(site, "Tablet 1"))
            hangs[0] = True
            auto.start()
            assert await asyncio.to_thread(calls.acquire, timeout=30)
            Job(crew).until()
            auto.attempt()
            assert (auto.rounds, calls.acquire(blocking=False)) == (0, False)
            hangs[0] = False
            assert (await asyncio.to_thread(auto.now)).sent == len(events(crew))
            hangs[0] = True
            assert await asyncio.to_thread(calls.acquire, timeout=30)
            auto.stop()
            auto._thread.join(30)
            assert not auto._thread.is_alive()
            over.set()


async def test_it_stores_in_short_transactions(site, crew, monkeypatch):
    monkeypatch.setattr(auto_sync, "_AT_A_TIME", 5)
    auto, sizes, take = AutoSync(crew), [], exchange.take
    monkeypatch.setattr(exchange, "take", lambda s, some: sizes.append(len(some)) or take(s, some))
    async with served(site) as address:
        await asyncio.to_thread(auto.now, address, office.enrol(site, "Tablet 1"))
        Job(site).until()
        await asyncio.to_thread(auto.attempt)
    assert (max(sizes), set(events(crew))) == (5, set(events(site)))


async def test_a_server_syncs_with_its_own_office(site, crew, monkeypatch):
    async with served(site) as address:
        token = office.enrol(site, "Site cabin", "supervisor")
        await asyncio.to_thread(sync_client.sync, crew, address, token)
        logged(crew, **UH_300)
        monkeypatch.setattr(auto_sync, "FIRST_SECONDS", 0)
        async with served(crew), asyncio.timeout(30):
            while sync_client.standing(crew).unsent:
                await asyncio.sleep(0.02)
    assert statuses(site) == {"B1/1": "cured"}
