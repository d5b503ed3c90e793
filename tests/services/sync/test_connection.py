"""What stands between a device and its office: a proxy, and TLS."""

import ssl
from contextlib import contextmanager

import pytest
from office_rig import answering, listening, request_on

from siteapp.model.errors import RefusedError, UnreachableError
from siteapp.services.sync import connection
from siteapp.services.sync.auto_sync import AutoSync
from siteapp.services.sync.connection import Line
from siteapp.store import peers

pytestmark = pytest.mark.sqlite
OK = b'HTTP/1.1 200 OK\r\nContent-Length: 12\r\n\r\n{"ok": true}'


@pytest.fixture(autouse=True)
def no_pauses(monkeypatch):
    monkeypatch.setattr(connection, "_PAUSES", (0, 0, 0))
    monkeypatch.delenv("SSL_CERT_FILE", raising=False)


@pytest.mark.parametrize("status", [502, 503, 504])
def test_an_office_that_restarts_behind_a_proxy_is_asked_again(status):
    replies = [OK, *[f"HTTP/1.1 {status} X\r\nContent-Length: 0\r\n\r\n".encode()] * 2]

    def handle(line):
        request_on(line)
        line.sendall(replies.pop())

    with listening(handle) as address:
        assert Line(address, "token").call("hello", {}) == {"ok": True}


@pytest.mark.parametrize("status", [502, 504])
def test_if_it_stays_away_the_address_is_not_blamed(status):
    with (
        answering(status, b"<h1>Bad gateway</h1>") as address,
        pytest.raises(UnreachableError, match="It may be restarting") as failure,
    ):
        Line(address, "token").call("hello", {})
    assert "Check the address" not in str(failure.value)


@contextmanager
def with_tls(certificate):
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    context.load_cert_chain(*certificate)

    def handle(line):
        with context.wrap_socket(line, server_side=True) as secure:
            request_on(secure)
            secure.sendall(OK)

    with listening(handle) as address:
        yield address.replace("http:", "https:")


def test_a_certificate_that_is_not_trusted_asks_for_attention(site, certificate):
    with with_tls(certificate) as address:
        with site.database.write() as session:
            peers.put(session, peers.OFFICE, {"url": address, "token": "token"})
        (auto := AutoSync(site)).attempt()
    assert f"The certificate of {address} is not trusted: self" in auto.attention


def test_a_certificate_of_ones_own_is_trusted_for_its_address_alone(certificate, monkeypatch):
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate[0]))
    with with_tls(certificate) as address:
        assert Line(address, "token").call("hello", {}) == {"ok": True}
        with pytest.raises(RefusedError, match="not trusted: Hostname mismatch"):
            Line(address.replace("127.0.0.1", "localhost"), "token").call("hello", {})


def test_a_missing_file_of_certificates_is_named(certificate, monkeypatch, tmp_path):
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "gone.pem"))
    with with_tls(certificate) as address, pytest.raises(RefusedError, match=r"gone\.pem"):
        Line(address, "token").call("hello", {})


@pytest.mark.parametrize(
    ("said", "error"), [(OK, RefusedError), (b"", UnreachableError)], ids=["no TLS", "line cut"]
)
def test_a_handshake_that_fails(said, error):
    def handle(line):
        line.recv(65536)
        line.sendall(said)

    with listening(handle) as address, pytest.raises(error):
        Line(address.replace("http:", "https:"), "token").call("hello", {})
