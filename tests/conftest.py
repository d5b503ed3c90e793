import json
import shutil
import subprocess

import pytest
from argon2 import profiles
from site_rig import FakeTime, open_site

from siteapp.cli import main
from siteapp.services.accounts.sessions import HASHER


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    """No test ever sees the user's own log or settings."""
    monkeypatch.setenv("SITEAPP_HOME", str(tmp_path / "home"))
    monkeypatch.delenv("SITEAPP_DB", raising=False)
    return tmp_path / "home"


@pytest.fixture(autouse=True)
def cheap_passwords(request, monkeypatch):
    """Argon2 at its real cost would take most of the time of the tests that sign in."""
    if "real_cost" not in request.node.name:
        monkeypatch.setattr(HASHER, "_parameters", profiles.CHEAPEST)


@pytest.fixture
def time():
    return FakeTime()


@pytest.fixture
def site(own_folder, time):
    site = open_site(own_folder, time)
    yield site
    site.close()


@pytest.fixture
def certificate(tmp_path):
    if not shutil.which("openssl"):
        pytest.skip("openssl is not on PATH")
    request = (
        "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 "
        "-subj /CN=siteapp -addext subjectAltName=IP:127.0.0.1 -out cert.pem -keyout key.pem"
    )
    subprocess.run(request.split(), cwd=tmp_path, check=True, capture_output=True)
    return tmp_path / "cert.pem", tmp_path / "key.pem"


@pytest.fixture
def command(capsys):
    """Runs `siteapp`, and gives its status, its output (read, with --json) and its errors."""

    def run(*words, **fields):
        flags = [f"--{name.replace('_', '-')}={value}" for name, value in fields.items()]
        try:
            status = main([*map(str, words), *flags])
        except SystemExit as leaving:
            status = leaving.code
        out, err = capsys.readouterr()
        return status, json.loads(out) if "--json" in words and out else out, err

    return run
