"""Stories that begin on the release that wrote format 0001, and end on this one."""

import os
import subprocess
import sys
import textwrap

import pytest
from story_rig import (
    ROD,
    anchors_of,
    assert_not_loadable,
    design,
    finish,
    meet,
    record,
    status,
)

OLD = """
import sys
from pathlib import Path
from site_rig import *
from siteapp.services import reviews, proofs, sync_files
ROD = {ROD!r}
time = FakeTime()
site = tablet(Path(sys.argv[1]), time)
def design(**more):
    line = dict(mark="B1", location="Level 2", count=1) | ROD | more
    line = dict((k, v) for k, v in line.items() if v is not None)
    assert schedule(site, ",".join(map(str, line.values())), header=",".join(line)).ok
"""


@pytest.fixture
def upgraded(tmp_path, tablets, release):
    """Acts a story out on the earlier release, and opens its log with this one."""

    def act(story):
        code = OLD.format(ROD=ROD) + textwrap.dedent(story) + "\nsite.close()"
        env = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, (release, release / "tests")))}
        folder = tmp_path / "old"
        done = subprocess.run(
            [sys.executable, "-c", code, folder],
            cwd=release,
            env=env,
            capture_output=True,
            text=True,
        )
        assert done.returncode == 0, done.stderr
        return tablets(folder=folder)

    return act


@pytest.mark.parametrize("how", ["logged(site, **W)", "Job(site, W, mark='B1').until()"])
def test_cracks_that_old_unscheduled_work_stated_outlast_the_first_import(upgraded, time, how):
    time.passes(days=1)
    site = upgraded(f"W = ROD | dict(cracked=True, tension=20)\n{how}")
    design(site)
    (one,) = anchors_of(site)
    assert_not_loadable(site, one)


def test_old_tablets_cracks_cross_the_offices_schedule(upgraded, site, time):
    design(site)
    crew = upgraded("logged(site, **ROD | dict(cracked=True))")
    (one,) = anchors_of(crew)
    assert status(crew, one) == "on_hold"
    meet(site, crew)
    assert_not_loadable(site, one)


def test_fridays_cleaning_in_an_old_run_is_stale_for_mondays_form(upgraded, time):
    time.passes(days=3)
    site = upgraded("design()\nJob(site, {}, mark='B1').until('cartridge')")
    (one,) = anchors_of(site)
    finish(site, one, time.wall)
    time.passes(hours=3)
    assert_not_loadable(site, one)


def test_an_old_form_does_not_hide_the_cold_that_a_run_read(upgraded, tablets, time):
    office = upgraded("""
        design(product='wit-pe-510', element='T16', steel=None, tension=10)
        crew = tablet(Path(sys.argv[1] + '-crew'), time)
        sync_files.write_file(site, path := Path(sys.argv[1]) / 'a.sync')
        sync_files.read_file(crew, path)
        Job(crew, {}, mark='B1').until('drill', temperature=6)
        time.passes(minutes=30)
        logged(site, set_at='2026-03-02T08:20Z')
        sync_files.write_file(crew, path := Path(sys.argv[1]) / 'b.sync')
        sync_files.read_file(site, path)
    """)
    time.passes(hours=14)
    assert_not_loadable(office, anchors_of(office)[0])


# What the earlier release was given, and any revision of the line that follows the upgrade.
FAULTY = {
    "an edge, before any import": ("logged(site, **ROD | dict(edge_left=70, tension=10))", {}),
    "a released overload, under a higher load": (
        "design(); reviews.accept(site, logged(site, embedment=110), 'ok')", {"tension": 50}),
    "cracks on a form, under a higher load": ("design(tension=20); logged(site, cracked=True)", {}),
    "a hand pump, in concrete that turns out cracked": (
        "design(cleaning='MAC', tension=10); Job(site, {}, mark='B1').until()",
        {"cracked": True, "tension": 10}),
    "a thin slab, at a mate that was rejected": (
        "design(columns=2, spacing_x=400, count=2, thickness=400); logged(site, count=1); "
        "reviews.reject(site, logged(site, count=1, thickness=150), 'It broke through')", None),
}  # fmt: skip


@pytest.mark.parametrize(("story", "revised"), FAULTY.values(), ids=FAULTY)
def test_old_work_is_judged_as_new_work_is(upgraded, time, story, revised):
    time.passes(days=1)
    site = upgraded(story)
    if revised is not None:
        design(site, **revised)
    assert (
        status(site, min(anchors_of(site), key=lambda one: record(site, one)["number"]))
        == "on_hold"
    )
