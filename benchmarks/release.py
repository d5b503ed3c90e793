"""Runs a benchmark's own script on the code at hand, or on that of the first release."""

import io
import json
import os
import subprocess
import sys
import tarfile
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

COMMIT = "af4b899"
CURRENT = Path(__file__).resolve().parents[1]
# Today's name of each module that the benchmarks use, and its name in that release.
_MOVED = {
    "siteapp.services.work.runs": "siteapp.services.runs",
    "siteapp.services.sync.exchange": "siteapp.services.exchange",
    "siteapp.workflows.run.steps.step": "siteapp.workflows.run.step",
}


def released(folder: Path, commit: str = COMMIT) -> Path | None:
    """Unpacks the release, or another commit, into a folder. None if git does not have it."""
    command = ["git", "-C", CURRENT, "archive", commit, "siteapp", "data"]
    try:
        archive = subprocess.run(command, check=True, capture_output=True).stdout
    except (OSError, subprocess.CalledProcessError):
        print(f"Skipped the comparison with {commit}: it needs git and a clone with that commit.")
        return None
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    return folder.resolve()


def run_on(code: Path, function: str, *arguments: object) -> Any:
    """Calls "module.function" of the benchmarks in a new process that has siteapp from `code`.

    The arguments and the result travel as JSON, and a path arrives as a string.
    """
    command = [sys.executable, __file__, code, function, json.dumps(arguments, default=str)]
    environment = os.environ | {"PYTHONPATH": str(code)}
    done = subprocess.run(command, env=environment, check=True, stdout=subprocess.PIPE)
    return json.loads(done.stdout)


def _alias_moved_modules() -> None:
    """Lets the benchmarks import the first release's modules under today's names."""
    for name, then in _MOVED.items():
        package, _, last = name.rpartition(".")
        sys.modules[name] = import_module(then)
        setattr(sys.modules.setdefault(package, ModuleType(package)), last, sys.modules[name])


def _call(code: str, function: str, arguments: str) -> None:
    from pkgutil import resolve_name

    import siteapp

    assert Path(siteapp.__file__).is_relative_to(code), f"{siteapp.__file__} is the wrong code"
    if not (Path(code) / "siteapp/services/work").is_dir():
        _alias_moved_modules()
    print(json.dumps(resolve_name(function)(*json.loads(arguments))))


if __name__ == "__main__":
    _call(*sys.argv[1:])
