"""run.py, what is installed, and output that goes to a file."""

import importlib.util
import os
import subprocess
import tomllib
from pathlib import Path

import pytest
from office_rig import SITEAPP
from packaging.requirements import Requirement

ROOT = Path(__file__).parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]


@pytest.fixture
def starter(tmp_path, monkeypatch):
    """run.py with a folder of its own. `installed` lists what it asked pip for."""
    spec = importlib.util.spec_from_file_location("run", ROOT / "run.py")
    spec.loader.exec_module(run := importlib.util.module_from_spec(spec))
    run.PYTHON, run.STAMP, run.installed = tmp_path / "python", tmp_path / "installed", []
    monkeypatch.setattr(run.venv, "create", lambda *_, **__: run.PYTHON.touch())
    monkeypatch.setattr(run.subprocess, "run", lambda words, **_: run.installed.append(words[-1]))
    monkeypatch.setattr(run.subprocess, "call", lambda *_, **__: 0)
    monkeypatch.setattr(run.os, "execv", lambda *_: None)
    monkeypatch.setattr(run.signal, "signal", lambda *_: None)
    return run


def test_the_test_tools_come_only_with_the_tests_and_nothing_comes_twice(starter):
    for words in ([], ["demo"]):
        starter.main(words)
    assert starter.installed == ["."]
    for words in (["test"], [], ["test"]):
        starter.main(words)
    assert starter.installed == [".", ".[test]"]


def test_a_failed_install_is_tried_again_and_not_blamed_on_the_connection(starter, monkeypatch):
    def fail(words, **_):
        raise subprocess.CalledProcessError(1, words)

    with monkeypatch.context() as failing, pytest.raises(SystemExit, match="no build for this"):
        failing.setattr(starter.subprocess, "run", fail)
        starter.main([])
    starter.main([])
    assert starter.installed == ["."]


@pytest.mark.parametrize(("machine", "wanted"), [("ARM64", False), ("x86", False), ("AMD64", True)])
def test_windows_is_asked_for_psycopg_only_where_it_is_built(machine, wanted):
    system = {"sys_platform": "win32", "platform_machine": machine}
    asked = map(Requirement, PROJECT["dependencies"] + PROJECT["optional-dependencies"]["test"])
    names = {one.name for one in asked if not one.marker or one.marker.evaluate(system)}
    assert ("psycopg" in names) == wanted


@pytest.mark.parametrize(("name", "version"), [("pillow", "10.0.0"), ("textual", "8.3.0")])
def test_a_release_that_is_unsafe_or_untried_is_not_installed(name, version):
    (asked,) = (one for one in map(Requirement, PROJECT["dependencies"]) if one.name == name)
    assert version not in asked.specifier


def test_output_to_a_file_keeps_its_symbols_where_the_code_page_lacks_them():
    check = "check --product wit-uh-300 --element M16 --steel 8.8 --embedment 125 --tension 10"
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    done = subprocess.run(
        [*SITEAPP, *check.split(), "--working"], env=environment, capture_output=True
    )
    assert "ψ" in done.stdout.decode("utf-8"), done.stderr
