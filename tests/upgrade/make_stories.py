"""How tests/formats/0001-stories.* were made. They are samples, and are never made again.

This is here to say what happened to each mark. It runs only on the release that wrote format 0001:
from a checkout of af4b899, `PYTHONPATH=.:tests python make_stories.py FOLDER`. Every story has a
project of its own, named as its mark is. The log ends at the tests' usual starting time.
"""

import gzip
import json
import lzma
import sqlite3
import sys
from contextlib import closing
from datetime import timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

from site_rig import PE_510, PE_1000, START, FakeTime, Job, logged, schedule, tablet
from web.web_support import picture

from siteapp.catalog.catalog import DATA
from siteapp.model.search import Search
from siteapp.services import (
    photos,
    projects,
    proofs,
    records,
    reviews,
    runs,
    safekeeping,
    sync_files,
)
from siteapp.store.database import SCHEMA

# One M16 rod, 125 deep, with 45 kN. That is 88 % of its design resistance.
ROD = {
    "product": "UH 300", "element": "M16", "steel": "8.8", "embedment": 125, "concrete": "C25/30",
    "cracked": "no", "sustained": 0, "tension": 45,
}  # fmt: skip
PAIR = {"columns": 2, "spacing_x": 400, "count": 2, "tension": 80}
PASS = {"load": 50, "hold": 60, "movement": 0.2, "gauge": "G1", "result": "pass"}
SOUND_BATCH = "K100"


class Stories:
    def __init__(self, folder):
        self.folder, self.time = folder, FakeTime()
        self.time.jumps(days=-10)
        product = (DATA / "products/wit-uh-300.toml").read_text(encoding="utf-8")
        kept = [line for line in product.splitlines() if not line.startswith('aliases = ["UH')]
        own = "\n".join(kept).replace('"wit-uh-300"', '"own"').replace('"WIT-UH 300"', '"Own"')
        (folder / "crew/products").mkdir(parents=True)
        (folder / "crew/products/own.toml").write_text(own, encoding="utf-8")
        self.office = tablet(folder / "office", self.time, "Supervisor")
        self.crew = tablet(folder / "crew", self.time)

    def send(self, source, target):
        sync_files.write_file(source, path := self.folder / "stick.sync")
        sync_files.read_file(target, path)
        path.unlink()

    def sync(self):
        self.send(self.crew, self.office)
        self.send(self.office, self.crew)

    def line(self, mark, site=None, **more):
        line = {"mark": mark, "location": "Level 2", "count": 1} | ROD | more
        row = ",".join(map(str, line.values()))
        assert schedule(site or self.office, row, header=",".join(line), project=mark).ok

    def paper(self, mark, site=None, **more):
        """Set three days ago, so that it has cured."""
        set_at = f"{self.time.wall - timedelta(days=3):%Y-%m-%dT%H:%MZ}"
        stated = {"project": mark, "batch": SOUND_BATCH, "set_at": set_at} | more
        return logged(site or self.office, mark, **stated)

    def job(self, mark, fields=ROD, site=None, **more):
        return Job(site or self.crew, fields, project=mark, mark=mark, **more)

    def finish(self, job, **answers):
        return job.until(batch=SOUND_BATCH, **answers)

    def tested(self, mark, anchor, **more):
        proofs.draw(self.office, mark)
        proofs.record_test(self.office, anchor, PASS | more)

    def needs_no_tests(self, mark):
        projects.configure(self.office, mark, {"proof_percent": 0, "proof_least": 0})

    def accept_all(self, mark):
        reviews.accept(self.office, records.ids(self.office, Search(mark, "cured")))

    def the_design_changes(self):
        office = self.office
        for mark, revised in (("Deeper", {"embedment": 200}), ("Heavier", {})):
            self.line(mark)
            self.sync()
            job = self.job(mark, {}).until("drill")
            self.sync()
            self.line(mark, tension=80, **revised)
            self.finish(job)

        self.line("Moment")
        reviews.accept(office, self.paper("Moment"))
        self.line("Moment", tension=150, moment_x=5)

        self.line("Disputed")
        self.sync()
        self.line("Disputed", location="Level 3")
        self.line("Disputed", location="Level 3", tension=35)
        self.line("Disputed", self.crew, embedment=200, tension=80)
        self.paper("Disputed")

        self.line("Retest", tension=10)
        self.tested("Retest", *self.paper("Retest"), load=11)
        self.line("Retest")
        self.accept_all("Retest")

    def decisions_cross(self):
        office, crew = self.office, self.crew
        self.line("Cleared", count=3)
        (pulled,) = self.paper("Cleared", batch="K200")
        self.paper("Cleared", batch="K200", embedment=80)
        self.paper("Cleared", batch="K200")
        reviews.reject(office, [pulled], "It pulled out")
        reviews.hold_batch(office, "K200", "Recalled")
        reviews.release(office, records.ids(office, Search(batch="K200")), "The maker cleared it")

        (anchor,) = self.paper("Crossed", **ROD)
        self.sync()
        proofs.record_test(office, anchor, PASS)
        reviews.accept(office, [anchor])
        reviews.reject(crew, [anchor], "It turns by hand")

        self.line("Four", columns=2, rows=2, spacing_x=400, spacing_y=400, count=4, tension=150)
        first, second, *_ = self.paper("Four", count=4)
        self.sync()
        reviews.reject(office, [first], "Cracked around it")
        reviews.reject(crew, [second], "It turns by hand")
        self.sync()
        self.paper("Four")
        self.needs_no_tests("Four")
        self.accept_all("Four")

        self.needs_no_tests("Pair")
        first, second = self.paper("Pair", **ROD | PAIR)
        reviews.reject(office, [first], "Cracked around it")
        reviews.accept(office, [second])

        (anchor,) = self.paper("Mistaken", **ROD)
        proofs.record_test(office, anchor, PASS | {"load": 20, "movement": 8, "result": "fail"})

        both = self.paper("Edge", **ROD | PAIR, edge_front=50, thickness=400)
        reviews.correct(office, both, {"edge_front": 500}, "Typed as 50 for 500")

    def facts_come_late(self):
        office = self.office
        job = self.job("Weekend", PE_510).until("cartridge", temperature=25, air_temperature=25)
        self.time.passes(days=3)
        self.finish(job)

        job = self.finish(self.job("Diamond", PE_1000))
        self.sync()
        reviews.correct(office, [job.anchor(1)], {"drilling": "DD"}, "It was cored")

        self.paper("Ice", **ROD | {"tension": 20}, hole="flooded", temperature=-3)
        self.paper("Overhead", **ROD, direction="overhead")

        (anchor,) = self.paper("Unmeasured", **ROD, temperature=None)
        reviews.accept(office, [anchor], "It has stood for days")
        proofs.draw(office, "Unmeasured")

        self.line("Sideways", direction="horizontal")
        seismic = {"cracked": "yes", "seismic": "C1", "tension": 5, "shear_x": 10}
        self.line("Gap", **seismic, gap_filled="yes")
        self.needs_no_tests("Gap")
        self.sync()
        self.finish(self.job("Sideways", {}), direction="down")
        job = self.finish(self.job("Gap", {}))
        self.time.passes(hours=1)
        job.until()
        self.sync()
        self.accept_all("Gap")

        (wrong := FakeTime()).wall = START.replace(year=2001)
        other = tablet(self.folder / "other", wrong, "Crew B")
        self.finish(self.job("Clock", PE_510, other))
        # It is switched off, put right, and switched on again.
        other.close()
        self.send(tablet(self.folder / "other", self.time, "Crew B"), office)

    def batches_and_tests(self):
        code = "(01)04012345678901(17)270900(10)L2211"
        self.line("Recall", count=6)
        for batch in ("L2211", "l 2211", "L-2211", "LOT L2211", code, "L22110"):
            self.paper("Recall", batch=batch)
        reviews.hold_batch(self.office, "L2211", "Recalled by the maker")

        self.line("Hasty", count=2)
        brief, moved = self.paper("Hasty", count=2)
        self.tested("Hasty", brief, hold=1)
        self.tested("Hasty", moved, movement=25)
        self.accept_all("Hasty")

    def sound_work(self):
        office = self.office
        self.line("Sound", **PAIR)
        projects.configure(office, "Sound", {"url": "https://anchors.example.org"})
        self.sync()
        job = self.job("Sound", {}).until("drill").answer("done").undo()
        self.finish(job)
        anchors = [job.anchor(1), job.anchor(2)]
        photos.attach(self.crew, job.id, anchors, "Set", picture(size=(16, 16)))
        self.time.passes(hours=1)
        job.until()
        self.sync()
        for anchor in anchors:
            self.tested("Sound", anchor, load=44)
        reviews.inspect(office, anchors, "No cracks", sound=True)
        reviews.accept(office, anchors)

        job = self.job("Steel").until("drill").answer("hit_steel")
        self.finish(job)
        # Only the crew's device has this product's file.
        self.paper("Own", self.crew, **ROD | {"product": "Own"})

    def decisions_that_must_still_cover(self):
        office, agreed = self.office, "The engineer agrees"
        self.line("Short")
        reviews.release(office, self.paper("Short", embedment=110), agreed)
        reviews.accept(office, self.paper("Expired", **ROD, expiry="2025-03"), agreed)
        reviews.hold(office, anchors := self.paper("Scanned", **ROD), "Wait for the scan")
        reviews.release(office, anchors, "The scan is clear")
        job = self.finish(self.job("Knocked"))
        job.answer("disturbed")
        self.sync()
        self.time.passes(hours=1)
        reviews.accept(office, [job.anchor(1)], agreed)

    def holds_that_must_stay(self):
        office = self.office
        reviews.hold(office, self.paper("Held", **ROD), "Wait for the scan")
        reviews.inspect(office, self.paper("Defect", **ROD), "A crack runs to it", sound=False)
        self.line("Corrected")
        anchors = self.paper("Corrected", embedment=80)
        reviews.correct(office, anchors, {"embedment": 125}, "Measured again")
        anchors = self.paper("Relabelled", **ROD, expiry="2025-03")
        reviews.correct(office, anchors, {"expiry": "2027-03"}, "The label was misread")
        self.finish(self.job("Unbrushed").until("clean-CAC-2", "clean-MAC-2").answer("not_done"))

    def open_runs(self):
        def until(mark, *keys, fields=ROD):
            return self.job(mark, fields).until(*keys, batch=SOUND_BATCH)

        self.finish(self.job("AtTorque"))
        until("Waited", "cartridge", fields=PE_510)
        self.time.passes(seconds=(START - self.time.wall).total_seconds() - 60)
        self.line("AtDrill")
        self.sync()
        until("AtDrill", "drill", fields={})
        until("AtTemperature", "temperature")
        until("AtBrush", "clean-CAC-2", "clean-MAC-2")
        until("AtCartridge", "cartridge")
        until("AtInject", "inject")
        until("AtSet", "set", fields=PE_510)
        until("AtStop", "drill").answer("change:embedment", embedment=80)
        self.time.passes(seconds=60)
        self.sync()

    def as_shown(self):
        office = self.office
        proof = {card.id: card.proof for card in records.cards(office, Search())}
        for record in records.search(office, Search()):
            step = record.run and runs.step_of(office, runs.load(office, record.run))
            content = record.to_json()
            yield record.label, {
                **{name: content[name] for name in ("id", "status", "cured_at", "digest", "tag")},
                "proof": proof[record.id],
                "holds": [n.code for n in record.deviations if n not in record.review.released],
                "step": step.key if step and not step.idle else None,
            }  # fmt: skip

    def save(self, target):
        """As xz, which makes them several times smaller than gzip does."""
        sync_files.write_file(self.office, path := self.folder / "office.sync")
        lines = gzip.decompress(path.read_bytes())
        (target / "0001-stories.sync.xz").write_bytes(lzma.compress(lines))
        safekeeping.backup(self.office, path := self.folder / "backup.sqlite")
        with closing(sqlite3.connect(path, isolation_level=None)) as backup:
            backup.execute("UPDATE device SET home = ''")  # It names the machine and the folder.
            backup.execute("VACUUM")
        (target / "0001-stories.sqlite.xz").write_bytes(lzma.compress(path.read_bytes()))
        rows = (json.dumps({"label": label} | rest) for label, rest in self.as_shown())
        (target / "0001-stories.json").write_text("[\n" + ",\n".join(rows) + "\n]\n")


if __name__ == "__main__":
    assert SCHEMA == "0001", "This runs only on the release that wrote format 0001."
    with TemporaryDirectory() as scratch:
        stories = Stories(Path(scratch))
        stories.the_design_changes()
        stories.decisions_cross()
        stories.facts_come_late()
        stories.batches_and_tests()
        stories.sound_work()
        stories.decisions_that_must_still_cover()
        stories.holds_that_must_stay()
        stories.open_runs()
        stories.save(Path(sys.argv[1]))
