"""Tag lookups per second, against a bare aiohttp handler that reads one SQLite row.

    python benchmarks/lookup.py [REQUESTS]

Each server has a process of its own, and 50 clients on loopback ask it for 2,000 different anchors.
One anchor in five comes from a guided run, and the others from paper.
The clients are plain sockets, which cost so little that the server is what limits the rate.
Lookups are then timed one at a time, alone and while the records of 500 anchors are made a PDF.
"""

import asyncio
import json
import os
import re
import socket
import sqlite3
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import cycle, islice, takewhile
from pathlib import Path

from aiohttp import web
from sites import filled

from siteapp.model.search import Search
from siteapp.services import records
from siteapp.services.accounts import accounts, sessions

CLIENTS, PROJECTS, EACH, ROUNDS, REQUESTS = 50, 4, 500, 5, 4000
PASSWORD = "only for this benchmark"


def bare_server(log: str) -> None:
    database = sqlite3.connect(log)

    async def one_row(request: web.Request) -> web.Response:
        row = database.execute("SELECT card FROM anchor WHERE id = ?", [request.match_info["id"]])
        return web.Response(text=row.fetchone()[0])

    app = web.Application()
    app.router.add_get("/r/{id}", one_row)
    listener = socket.create_server(("127.0.0.1", 0))
    print(json.dumps({"port": listener.getsockname()[1]}), flush=True)
    web.run_app(app, sock=listener, access_log=None, print=None)


@contextmanager
def started(folder: str, *words: str) -> Iterator[int]:
    """Gives the server's port."""
    environment = os.environ | {"SITEAPP_HOME": folder}
    with subprocess.Popen([sys.executable, *words], stdout=subprocess.PIPE, env=environment) as own:
        try:
            yield json.loads(own.stdout.readline())["port"]
        finally:
            own.terminate()


async def fetch(port: int, paths: Iterator[str], cookie: str = "") -> list[float]:
    """One client on one connection, until the paths run out. Gives each request's seconds."""
    reader, writer = await asyncio.open_connection("127.0.0.1", port)
    seconds = []
    for path in paths:
        start = time.perf_counter()
        writer.write(f"GET {path} HTTP/1.1\r\nHost: 127.0.0.1\r\n{cookie}\r\n".encode())
        head = await reader.readuntil(b"\r\n\r\n")
        assert head.startswith(b"HTTP/1.1 200"), head
        await reader.readexactly(int(re.search(rb"Content-Length: (\d+)", head)[1]))
        seconds.append(time.perf_counter() - start)
    writer.close()
    return seconds


async def rate(port: int, paths: list[str], requests: int) -> float:
    shared, start = islice(cycle(paths), requests), time.perf_counter()
    await asyncio.gather(*(fetch(port, shared) for _ in range(CLIENTS)))
    return requests / (time.perf_counter() - start)


async def compare(
    ours: int, bare: int, paths: list[str], token: str, requests: int
) -> dict[str, float]:
    # By turns, so that other work on the machine tilts both alike.
    rounds = [[await rate(port, paths, requests) for port in (ours, bare)] for _ in range(ROUNDS)]
    for name, rates in zip(("siteapp", "bare aiohttp"), zip(*rounds, strict=True), strict=True):
        print(f"{name:14} {statistics.median(rates):7.0f} lookups per second, {CLIENTS} clients")

    alone = await fetch(ours, iter(paths))
    cookie = f"Cookie: siteapp={token}\r\n"
    pdf = asyncio.create_task(fetch(ours, iter(["/records.pdf?project=P0"]), cookie))
    beside = await fetch(ours, takewhile(lambda _: not pdf.done(), cycle(paths)))
    for name, seconds in (("alone", alone), ("beside a PDF", beside)):
        cuts = statistics.quantiles(seconds, n=100, method="inclusive")
        times = (f"{1000 * value:.1f} ms" for value in (cuts[49], cuts[98], max(seconds)))
        print("{:14} median {}, 99 % within {}, longest {}".format(name, *times))
    print(f"the PDF of {EACH} records took {pdf.result()[0]:.1f} s")
    return {
        "lookup_rate": statistics.median(one / other for one, other in rounds),
        "longest_wait_beside_pdf": max(beside) / pdf.result()[0],
    }


def measure(requests: int = REQUESTS) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as folder:
        site = filled(Path(folder), PROJECTS * EACH, [f"P{number}" for number in range(PROJECTS)])
        log, paths = site.location, [f"/r/{anchor}" for anchor in records.ids(site, Search())]
        accounts.add(site, "Office", "supervisor", PASSWORD)
        token = sessions.sign_in(site, "Office", PASSWORD, "")
        site.close()
        with (
            started(folder, "-m", "siteapp", "serve", "--db", log, "--port", "0", "--json") as ours,
            started(folder, __file__, "--bare", log) as bare,
        ):
            return asyncio.run(asyncio.wait_for(compare(ours, bare, paths, token, requests), 300))


if __name__ == "__main__":
    if sys.argv[1:2] == ["--bare"]:
        bare_server(sys.argv[2])
    else:
        print(measure(*map(int, sys.argv[1:])))
