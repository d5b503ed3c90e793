"""PostgreSQL behind a relay that stops passing anything on, while its connections stay open."""

import select
import socket
import threading
from contextlib import closing
from urllib.parse import urlsplit

import pytest
from office_rig import listening
from site_rig import UH_300, logged, statuses
from sqlalchemy import make_url
from web_rig import client, served

from siteapp.model.errors import StorageError
from siteapp.services.site import Site
from siteapp.web import server

pytestmark = pytest.mark.postgresql


def connection_to(url):
    host, port = url.host or url.query["host"], int(url.port or url.query.get("port", 5432))
    if not host.startswith("/"):
        return socket.create_connection((host, port))
    connection = socket.socket(socket.AF_UNIX)
    connection.connect(f"{host}/.s.PGSQL.{port}")
    return connection


@pytest.fixture
def running():
    """Clear it to freeze the database."""
    (event := threading.Event()).set()
    return event


@pytest.fixture
def office(site, time, running):
    url = make_url(site.location)

    def relay(ours):
        with connection_to(url) as theirs:
            while True:
                (source, *_), _, _ = select.select([ours, theirs], [], [])
                running.wait(60)
                if not (piece := source.recv(65536)):
                    return
                (theirs if source is ours else ours).sendall(piece)

    with listening(relay) as address:
        relayed = url.set(host="127.0.0.1", port=urlsplit(address).port, query={})
        with closing(Site(relayed.render_as_string(False), site.folder, time.clock())) as office:
            yield office
            running.set()


def test_a_write_gives_up_and_the_log_works_again_afterwards(office, running, monkeypatch):
    logged(office, "A", **UH_300)
    with (
        monkeypatch.context() as impatient,
        pytest.raises(StorageError, match=r"could not be written: no answer for 0\.2 s"),
        office.database.write() as session,
    ):
        session.connection().exec_driver_sql("DELETE FROM anchor_key")
        impatient.setattr("siteapp.store.backend.postgres.STATEMENT_SECONDS", 0.2)
        running.clear()
        session.connection().exec_driver_sql("DELETE FROM tally")
    running.set()
    logged(office, "B", **UH_300)
    assert list(statuses(office, batch="L2211")) == ["A/1", "B/1"]


async def test_the_health_check_answers(office, running, monkeypatch):
    async with served(office) as address, client(address) as monitor:
        with monkeypatch.context() as impatient:
            impatient.setattr(server, "HEALTH_SECONDS", 0.2)
            running.clear()
            assert (await monitor.get("/healthz")).status == 503
        running.set()
        assert (await monitor.get("/healthz")).status == 200
