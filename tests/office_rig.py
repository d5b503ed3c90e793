"""Real processes, throwaway databases, and servers on loopback that misbehave."""

import json
import os
import secrets
import socket
import socketserver
import subprocess
import sys
import threading
from contextlib import contextmanager, suppress
from urllib.parse import urlsplit

from sqlalchemy import make_url, select

from siteapp.store.journal import EVENT

SITEAPP = [sys.executable, "-c", "import sys, siteapp.cli; sys.exit(siteapp.cli.main())"]


@contextmanager
def new_log(folder, postgres=False):
    """Where to keep one: a file, or a new database on the server SITEAPP_TEST_POSTGRES."""
    if not postgres:
        yield str(folder / "log.sqlite")
        return
    import psycopg

    server, name = os.environ["SITEAPP_TEST_POSTGRES"], f"siteapp_test_{secrets.token_hex(6)}"
    with psycopg.connect(server, autocommit=True) as admin:
        admin.execute(f"CREATE DATABASE {name}")
    try:
        yield make_url(server).set(database=name).render_as_string(False)
    finally:
        with psycopg.connect(server, autocommit=True) as admin:
            admin.execute(f"DROP DATABASE {name} WITH (FORCE)")


def environment(site):
    return os.environ | {"SITEAPP_HOME": str(site.folder), "SITEAPP_DB": site.location}


@contextmanager
def office_process(site):
    """`siteapp serve` on that log. Gives its address."""
    words = [*SITEAPP, "serve", "--port", "0", "--json"]
    with subprocess.Popen(words, env=environment(site), stdout=subprocess.PIPE, text=True) as run:
        try:
            said = ""
            while not said.rstrip().endswith("}"):
                line = run.stdout.readline()
                assert line, "the server did not start"
                said += line
            yield json.loads(said)["url"]
        finally:
            run.terminate()


def events(site):
    with site.database.read() as session:
        query = select(EVENT.c.id, EVENT.c.device, EVENT.c.kind, EVENT.c.stream, EVENT.c.payload)
        return session.connection().execute(query).all()


@contextmanager
def listening(handle):
    """Gives the address at which `handle` is given each connection."""

    def guarded(connection, *_):
        with suppress(OSError):
            handle(connection)

    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), guarded) as server:
        server.daemon_threads = True
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_address[1]}"
        finally:
            server.shutdown()


def request_on(connection):
    with connection.makefile("rb") as file:
        head = b"".join(iter(lambda: file.readline().removeprefix(b"\r\n"), b""))
        length = head.lower().partition(b"content-length:")[2].split()[0]
        return head + b"\r\n" + file.read(int(length))


def answering(status, body=b"", header="Server: other"):
    def handle(connection):
        request_on(connection)
        head = f"HTTP/1.1 {status} X\r\n{header}\r\nContent-Length: {len(body)}\r\n\r\n"
        connection.sendall(head.encode() + body)

    return listening(handle)


def relay(address, cut):
    """`cut` is given each request's name and says where the line drops: half-way through the
    "request", before the reply ("silence"), half-way through the "reply", or not at all."""

    def handle(connection):
        request = request_on(connection)
        where = cut(request.split()[1].decode().rpartition("/")[2])
        with socket.create_connection(("127.0.0.1", urlsplit(address).port)) as office:
            if where == "request":
                office.sendall(request[:-20])
                return
            office.sendall(request)
            reply = b"".join(iter(lambda: office.recv(65536), b""))
        if where != "silence":
            body = len(reply.partition(b"\r\n\r\n")[2])
            connection.sendall(reply[: -body // 2] if where == "reply" else reply)

    return listening(handle)
