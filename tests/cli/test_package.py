import json
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]
SCRIPT = """
import json, pathlib, siteapp
from siteapp.cli import main
from siteapp.services.demo import demo_site
site = demo_site(pathlib.Path("demo"))
main(["print", "--db", site.location, "-o", "records.pdf", "--json"])
styles = list(pathlib.Path(siteapp.__file__).parent.rglob("*.tcss"))
print(json.dumps([siteapp.__file__, len(styles)]))
"""


def test_a_wheel_built_from_the_sdist_runs_outside_the_checkout(tmp_path):
    def python(*words, **options):
        command = [sys.executable, *map(str, words)]
        return subprocess.run(command, check=True, capture_output=True, cwd=tmp_path, **options)

    python("-m", "build", "--no-isolation", "--outdir", "dist", ROOT)
    (wheel,) = tmp_path.glob("dist/*.whl")
    python("-m", "pip", "install", "--no-deps", "--no-index", "--target", "installed", wheel)
    output = python("-c", SCRIPT, env=os.environ | {"PYTHONPATH": str(tmp_path / "installed")})
    printed, (package, styles) = map(json.loads, output.stdout.splitlines())
    assert Path(package).is_relative_to(tmp_path)
    assert styles == len(list((ROOT / "siteapp").rglob("*.tcss")))
    assert printed["pages"] == 39  # 38 anchors in the schedule, and one abandoned hole
