"""Starts siteapp from a clone: `python run.py`, `python run.py test`, `python run.py COMMAND`."""

import compileall
import hashlib
import os
import signal
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
STAMP = VENV / "installed"


def install(for_tests: bool) -> None:
    """Installs once, so that every later start works offline. The test tools come only for tests:
    some have no build for every system that the app runs on."""
    version = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    target, what = (".[test]", "the test tools") if for_tests else (".", "siteapp")
    stamp = STAMP.read_text(encoding="utf-8") if PYTHON.exists() and STAMP.exists() else ""
    if stamp in (f"{version} {target}", f"{version} .[test]"):
        return
    print(f"Installing {what} into .venv. This needs the internet once.", file=sys.stderr)
    pip = [str(PYTHON), "-m", "pip", "install", "-q", "--disable-pip-version-check"]
    try:
        venv.create(VENV, with_pip=True, symlinks=os.name != "nt", clear=not PYTHON.exists())
        subprocess.run([*pip, "-e", target], cwd=ROOT, stdout=sys.stderr, check=True)
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(
            f"The install failed: {error}\nThe lines above give the cause: perhaps no connection, "
            "or a package that has no build for this system or this Python."
        )
    STAMP.write_text(f"{version} {target}", encoding="utf-8")


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 - this is what an older Python gets to see
        sys.exit("siteapp needs Python 3.11 or later.")
    install(for_tests=arguments[:1] == ["test"])
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl+C is for the child to handle
    if arguments[:1] == ["test"]:
        # The tests start hundreds of processes. Where PYTHONDONTWRITEBYTECODE is set, each of
        # them would compile the whole app again.
        compileall.compile_dir(ROOT / "siteapp", quiet=1)
        # One worker more than cores, since tests in a browser mostly wait.
        workers = ["-n", str(min(8, (os.cpu_count() or 1) + 1)), "--dist", "worksteal"]
        command = [str(PYTHON), "-m", "pytest", *workers, *arguments[1:]]
        return subprocess.call(command, cwd=ROOT)
    command = [str(PYTHON), "-m", "siteapp", *arguments]
    if os.name != "nt":
        os.execv(command[0], command)
    return subprocess.call(command)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
