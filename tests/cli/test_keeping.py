"""`sync`, `device`, `verify`, `backup` and `restore`, as they are typed."""

import gzip
import socket
import tempfile

import pytest
from office_rig import answering, office_process
from site_rig import PAPER, UH_300

from siteapp.services import backups
from siteapp.services.site import Site


def log(command, mark="B1", **more):
    assert command("log", mark=mark, **PAPER, **UH_300, **more)[0] == 0


def marks(command, **more):
    return [record["mark"] for record in command("list", "--json", **more)[1]]


def test_a_device_enrols_syncs_and_is_revoked(command, tmp_path):
    office = Site(db := str(tmp_path / "office.sqlite"), tmp_path / "office")
    log(command)
    token = command("device", "enrol", "Tablet 1", "--json", db=db)[1]["token"]
    with office_process(office) as address:
        status, _, error = command("sync", address)
        assert status == 2 and "no token" in error and f"sync {address} --token" in error
        status, result, _ = command("sync", address, "--json", token=token)
        # The project, the product file and the work.
        assert (status, result["sent"], result["unsent"]) == (0, 3, 0)
        log(command, "B2")
        assert "another log: 1 entry." in command("sync", "--status")[1]
        assert command("sync", address.upper())[0] == 0
        assert "serves this very log" in command("sync", address, token=token, db=db)[2]
        assert "revoked" in command("device", "revoke", "tablet 1", db=db)[1]
        status, _, error = command("sync")
        assert status == 1 and "revoked" in error
    assert marks(command, db=db) == ["B1", "B2"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("sync", "No office is set"),
        ("sync office --token A", "not a web address"),
        ("sync --to work.sync --token A", "Give one of"),
        ("sync --from missing", "No such file"),
        ("restore missing", "No such file"),
        ("device enrol", "Name the device"),
    ],
)
def test_bad_input(command, tmp_path, monkeypatch, words, cause):
    monkeypatch.chdir(tmp_path)
    status, out, error = command(*words.split())
    assert (status, out) == (2, "") and cause in error


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        ((200, b"<html>Welcome to the hotel's network</html>"), "as an office does"),
        ((200, b'{"status": "fine"}'), "as an office does"),
        ((200, b'{"format": 3}'), "newer siteapp"),
        ((401, b'{"error": "who are you?"}'), "as an office does (401)"),
        ((413,), "must let 16 MB through"),
        ((301, b"", "Location: /new/api/v1/sync/hello"), "It points to /new."),
        ((200, gzip.compress(b"{}")[:10] + b"\xff" * 9, "Content-Encoding: gzip"), "out of reach"),
    ],
)
def test_a_server_that_is_no_office(command, reply, cause):
    with answering(*reply) as address:
        status, _, error = command("sync", address, token="A")
    assert status == 1 and cause in error
    assert command("sync", "--status", "--json")[1]["url"] is None


def test_an_office_that_is_not_running(command):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        status, _, error = command("sync", f"http://127.0.0.1:{deaf.getsockname()[1]}", token="A")
    assert status == 1 and "out of reach" in error and "Errno" not in error


def test_by_file(command, tmp_path):
    log(command)
    path, db = tmp_path / "work.sync", tmp_path / "office.sqlite"
    assert command("sync", "--to", path)[0] == 0
    assert "Received: 3" in command("sync", "--from", path, by="Ada", db=db)[1]
    assert "Ada vouched for work.sync" in command("sync", "--status", db=db)[1]
    status, _, error = command("sync", "--to", tmp_path / "no stick" / "work.sync")
    assert status == 1 and "was not written" in error


def test_backup_restore_and_verify(command, tmp_path, own_folder):
    log(command)
    path = tmp_path / "backup"
    assert command("backup", "-o", path)[0] == 0
    log(command, "B2")
    assert command("restore", path)[0] == 1
    aside = command("restore", path, "--replace", "--json")[1]["replaced"]
    assert (marks(command), marks(command, db=aside)) == (["B1"], ["B1", "B2"])
    assert "The log is whole." in command("verify")[1]
    own = own_folder / "siteapp.sqlite"
    own.write_bytes(own.read_bytes().replace(b"L2211", b"L2212"))
    status, out, _ = command("verify")
    assert status == 1 and "was edited" in out


def test_a_mistyped_log_is_not_called_whole_and_replaces_no_backup(command, tmp_path):
    log(command)
    command("backup", "-o", path := tmp_path / "backup")
    before, db = path.read_bytes(), tmp_path / "mistyped.sqlite"
    assert "mistyped.sqlite has no entries" in command("verify", db=db)[1]
    status, _, error = command("backup", "-o", path, "--replace", db=db)
    assert (status, path.read_bytes()) == (1, before) and "is empty" in error


def test_a_log_in_a_read_only_folder_is_verified(command, monkeypatch):
    def refusing(prefix, dir=None):
        if dir:
            raise PermissionError
        return tempfile.TemporaryDirectory(prefix=prefix)

    log(command)
    monkeypatch.setattr(backups, "TemporaryDirectory", refusing)
    assert command("verify")[0] == 0
