"""The log holds the product files that it rests on, and what the installer was told."""

import re
from pathlib import Path

import pytest
from site_rig import Job, logged, shown
from story_rig import anchors_of, design, meet, record, send, status

from siteapp.services import backups
from siteapp.services.review import reviews

GUIDE = (Path(__file__).parents[2] / "docs/product-files.md").read_text(encoding="utf-8")
# No story uses M10, so these words can reach the journal only with the file itself.
ONLY_IN_THE_FILE = "Take the short nozzle for this size"
# The guide's made-up product cures in 60 min at 20 °C, and in twice that wet.
OWN = re.search(r"```toml\n(.*?)```", GUIDE, re.DOTALL)[1] + (
    f'\n[[warning]]\ncode = "nozzle"\nelement = "M10"\nmessage = "{ONLY_IN_THE_FILE}"\n'
    'source = "Step 4"\nbasis = "sheet"\n'
)
LINE = {"product": "ex-1", "element": "M12", "embedment": 100, "tension": None, "sustained": None}
SLOWER = OWN.replace("cure = 180", "cure = 9000").replace("cure = 60 ", "cure = 6000 ")
EDITS = {
    "a longer cure": SLOWER,
    "a depth that is no longer covered": OWN.replace("[60, 70]", "[60, 120]"),
    "a mistake": OWN.replace("format = 1", "format = "),
    "deleted": None,
}


@pytest.fixture
def with_file(tablets):
    """Closes a device, writes or deletes its own product file, and opens it again."""

    def reopened(device, text):
        device.close()
        path = device.folder / "products/own.toml"
        path.parent.mkdir(exist_ok=True)
        path.unlink() if text is None else path.write_text(text, encoding="utf-8")
        return tablets(folder=device.folder)

    return reopened


@pytest.fixture
def office(tablets, with_file):
    """It has the product file, and has scheduled three anchors with it."""
    design(office := with_file(tablets(), OWN), **LINE, count=3)
    return office


def copies(site, words):
    """How many entries of the journal hold those words."""
    with site.database.read() as session:
        payloads = session.connection().exec_driver_sql("SELECT payload FROM event").scalars()
        return sum(words in payload for payload in payloads)


class TestAUsersOwnProduct:
    def test_a_tablet_without_the_file_can_install_it(self, office, tablets, time):
        send(office, crew := tablets())
        job = Job(crew, {}, mark="B1", count=1).until("drill")
        assert "14 mm" in job.step.text
        both = [job.until().anchor(1), *logged(crew, hole="wet")]
        time.passes(hours=1)
        meet(office, crew)
        assert [(status(office, a), record(office, a)["cure_min"]) for a in both] == [
            ("cured", 60),
            ("cured", 120),
        ]

    def test_an_office_without_the_file_can_judge_it(self, site, tablets, with_file):
        (anchor,) = logged(crew := with_file(tablets(), OWN), **LINE)
        send(crew, site)
        reviews.correct(site, [anchor], {"temperature": 10}, "From the site diary")
        assert (status(site, anchor), record(site, anchor)["cure_min"]) == ("cured", 180)

    def test_the_file_is_in_the_journal_once(self, office, tablets):
        design(office, **LINE, mark="B2")
        logged(office, "C1", **LINE)
        Job(office, LINE).until()
        assert copies(office, ONLY_IN_THE_FILE) == 1
        send(office, crew := tablets())
        Job(crew, {}, mark="B1").until()
        meet(office, crew)
        assert copies(office, ONLY_IN_THE_FILE) == 1

    def test_so_is_a_file_that_ships_with_the_app(self, site):
        design(site, count=2)
        logged(site)
        Job(site).until()
        assert copies(site, "seismic_shear_share") == 1

    def test_a_device_with_another_version_of_the_file_judges_alike(
        self, office, tablets, with_file
    ):
        (anchor,) = logged(office)
        meet(office, other := with_file(tablets(), SLOWER))
        assert (status(other, anchor), record(other, anchor)["cure_min"]) == ("cured", 60)


class TestAProductFileChangesLater:
    @pytest.mark.parametrize("edit", EDITS)
    def test_no_record_changes(self, office, with_file, edit):
        assert EDITS[edit] != OWN
        logged(office), logged(office, temperature=2)
        before = shown(office)
        assert [one["status"] for one in before] == ["cured", "on_hold", "planned"]
        office = with_file(office, EDITS[edit])
        assert shown(office) == before
        assert backups.verify(office).problems == []

    @pytest.mark.parametrize("edit", EDITS)
    def test_a_correction_is_judged_by_the_file_that_was_used(self, office, with_file, edit):
        (anchor,) = logged(office)
        office = with_file(office, EDITS[edit])
        reviews.correct(office, [anchor], {"hole": "wet"}, "It had rained")
        assert (status(office, anchor), record(office, anchor)["cure_min"]) == ("cured", 120)

    def test_a_kinder_file_lifts_no_hold(self, office, with_file):
        (anchor,) = logged(office, temperature=2)
        office = with_file(office, OWN.replace("from = 5", "from = 0"))
        reviews.correct(office, [anchor], {"batch": "M7"}, "Misread")
        assert status(office, anchor) == "on_hold"

    def test_an_open_run_goes_on_without_the_file(self, office, with_file):
        run = Job(office, {}, mark="B1").until("clean-CAC-2").id
        office = with_file(office, None)
        assert Job(office, run=run).until().record().cure_min == 60
        assert len(anchors_of(office, "curing")) == 3

    def test_new_work_outside_the_schedule_takes_the_new_file(self, office, with_file):
        (old,) = logged(office, "C1", **LINE)
        office = with_file(office, SLOWER)
        (new,) = logged(office, "C2", **LINE)
        assert [record(office, anchor)["cure_min"] for anchor in (old, new)] == [60, 6000]


class TestWhatTheInstallerWasTold:
    @pytest.fixture
    def job(self, site):
        design(site)
        return Job(site, {}, mark="B1").until()

    def told(self, site, job):
        whole = record(site, job.anchor(1))
        return whole["plan"], whole["steps"]

    def test_it_is_on_the_record(self, site, job):
        plan, steps = self.told(site, job)
        # UH 300 M16, by Tables B1 and B5.
        assert (plan["bit"], plan["max_torque"], plan["working_min"]) == (18, 60, 3)
        assert "125 mm" in plan["steps"][0]["text"]
        # Only the torque is still to come.
        assert [bool(step["confirmed"]) for step in steps].count(False) == 1

    def test_a_revision_does_not_rewrite_it(self, site, job):
        before = self.told(site, job)
        design(site, element="M20", embedment=200, tension=80)
        assert self.told(site, job) == before

    def test_a_correction_does_not_rewrite_the_steps_that_were_confirmed(self, site, job):
        confirmed = [step for step in self.told(site, job)[1] if step["confirmed"]]
        reviews.correct(site, [job.anchor(1)], {"embedment": 120, "temperature": 7}, "Measured")
        assert [step for step in self.told(site, job)[1] if step["confirmed"]] == confirmed

    def test_other_settings_here_or_elsewhere_do_not_rewrite_it(self, site, job, tablets):
        before = self.told(site, job)
        for device in (site, other := tablets()):
            device.change_settings({"discard_ml": 100, "nozzle_mm": 50})
        send(site, other)
        assert self.told(site, job) == self.told(other, job) == before
