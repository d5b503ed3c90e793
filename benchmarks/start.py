"""Start-up, as whole processes, against a bare Textual app. It needs a POSIX terminal."""

import compileall
import os
import pty
import statistics
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import siteapp

BARE = """
from textual.app import App
from textual.widgets import Button

class Bare(App):
    def compose(self):
        yield Button("Install")

Bare().run()
"""
PLAN = "plan --product wit-pe-1000 --element T16 --embedment 400 --temperature 12"
ROUNDS = 11


def first_screen(arguments: list[str], environment: dict[str, str]) -> float:
    """Until the Install button has been written to the terminal."""
    ours, theirs = pty.openpty()
    started, seen = time.perf_counter(), b""
    ends = dict.fromkeys(("stdin", "stdout", "stderr"), theirs)
    with subprocess.Popen([sys.executable, *arguments], env=environment, **ends) as process:
        os.close(theirs)
        while b"Install" not in seen:
            seen += os.read(ours, 65536)
        taken = time.perf_counter() - started
        process.kill()
    os.close(ours)
    return taken


def whole(arguments: list[str], environment: dict[str, str]) -> float:
    started = time.perf_counter()
    subprocess.run([sys.executable, *arguments], env=environment, check=True, capture_output=True)
    return time.perf_counter() - started


def measure() -> dict[str, float]:
    compileall.compile_dir(Path(siteapp.__file__).parent, quiet=1)
    with TemporaryDirectory() as home:
        environment = os.environ | {"SITEAPP_HOME": home, "TERM": "xterm-256color"}
        environment.pop("SITEAPP_DB", None)
        rounds = [
            (
                first_screen(["-c", BARE], environment),
                first_screen(["-m", "siteapp"], environment),
                whole(["-m", "siteapp", *PLAN.split()], environment),
            )
            for _ in range(ROUNDS)
        ]
    bare, app, plan = map(statistics.median, zip(*rounds, strict=True))
    print(f"bare Textual app {bare:.3f} s, first screen {app:.3f} s, siteapp plan {plan:.3f} s")
    return {"first_screen": app / bare, "plan": plan / bare}


if __name__ == "__main__":
    print(measure())
