"""What the site stories share: the usual mark, devices that meet, and a supervisor's routine."""

import csv
import io
import math
import secrets

from site_rig import PAPER, PE_510, Job, shown

from siteapp.model.description import Description
from siteapp.model.search import Search
from siteapp.services import backups, records
from siteapp.services.review import handover, proofs, reviews
from siteapp.services.schedule import schedules
from siteapp.services.sync import exchange, office, sync_files
from siteapp.services.work import runs

# Unless a story says otherwise, its mark is this one rod, which is used to 88 %.
ROD = {
    "product": "wit-uh-300", "element": "M16", "steel": "8.8", "embedment": 125,
    "concrete": "C25/30", "cracked": False, "sustained": 0, "tension": 45,
}  # fmt: skip
# Two such rods on one plate, so far apart that each has a whole cone.
PAIR = {"columns": 2, "spacing_x": 400, "thickness": 400, "count": 2, "tension": 75}
PASS = {"load": 50, "hold": 60, "movement": 0.1, "gauge": "G-7", "result": "pass"}
FAIL = PASS | {"load": 20, "result": "fail"}
# What a paper sheet says about the work itself, for an entry that names its anchor.
SHEET = {name: value for name, value in PAPER.items() if name != "project"}


def cone(depth):
    """The design resistance in kN of one whole cone in non-cracked C25/30, by EN 1992-4.

    It is 11 √25 × depth^1.5 / 1.5, less the share that dense reinforcement takes below 100 mm.
    """
    return 11 * 5 * depth**1.5 / 1500 * min(1, 0.5 + depth / 200)


def schedule_file(**changes):
    """A schedule with the one line B1, as CSV. A value of None leaves its column out."""
    line = {"mark": "B1", "location": "Level 2", "count": 1} | ROD | changes
    line = {name: value for name, value in line.items() if value is not None}
    text = io.StringIO()
    csv.writer(text).writerows([line.keys(), line.values()])
    return text.getvalue().encode()


def design(site, project="Depot", **changes):
    """Schedules B1, or revises it. The changes are from the usual rod, not from the last line."""
    preview = schedules.import_schedule(site, project, schedule_file(**changes))
    assert preview.stored, preview.reading.problems


def sync_file(site):
    path = site.folder / f"{secrets.token_hex(5)}.sync"
    sync_files.write_file(site, path)
    return path


def send(source, target):
    sync_files.read_file(target, sync_file(source))


def delivers_as_an_installer(crew, site):
    """The upward half of a sync by address, from a device that is enrolled as an installer's."""
    with crew.database.read() as session:
        events = exchange.batch(session, crew.database.device, 0)
    return office.push(
        site, office.Device("Tablet 1", "installer"), {"format": 2, "events": events}
    )


def meet(*sites):
    """Syncs the devices, in the order given, and requires that they then agree on every record."""
    first, *others = sites
    for _ in range(2):
        for other in others:
            send(first, other)
            send(other, first)
    for site in sites:
        assert shown(site) == shown(first)
        assert backups.verify(site).problems == []


def record(site, anchor):
    """The record as `show --json` gives it."""
    return records.find(site, anchor).to_json()


def status(site, anchor):
    return records.find(site, anchor).status


def findings(site, anchor, key="deviations"):
    """The codes of the findings that stand, or of those under "released", "closed" or "hints"."""
    return {finding["code"] for finding in record(site, anchor)[key]}


def utilisation(site, anchor):
    return record(site, anchor)["as_built"]["utilisation"]


def anchors_of(site, wanted_status=None):
    return list(records.ids(site, Search("Depot", wanted_status)))


def last_event(site, anchor, kind):
    """The id of the anchor's latest event of that kind."""
    return [event["id"] for event in record(site, anchor)["events"] if event["kind"] == kind][-1]


def proof_state(site, anchor):
    return next(
        summary.proof for summary in records.summaries(site, Search()) if summary.id == anchor
    )


def counting(site, anchor):
    """For each of the anchor's proof tests, whether it counts."""
    return [test["counts"] for test in record(site, anchor)["proof_tests"]]


def sign_off(site):
    """The supervisor's routine: draw the sample, pass the tests that are due, accept the rest.

    It releases nothing, so what is open afterwards is open because of the story.
    """
    proofs.draw(site, "Depot")
    for summary in records.summaries(site, Search("Depot")):
        if summary.proof == "due" and summary.status in ("cured", "accepted"):
            load = math.ceil(proofs.load_for(site, summary.id).load or PASS["load"])
            proofs.record_test(site, summary.id, PASS | {"load": load})
    reviews.accept(site, anchors_of(site, "cured"))


def still_open(site):
    """What the handover pack's cover lists as open. An empty list means "complete"."""
    return [item.words for item in handover.open_items(site, "Depot")]


def objections(job):
    """The codes on the STOP page that the run must now be showing."""
    assert job.step.title == "STOP"
    return {note.code for note in job.step.notes}


def regardless(job, **answers):
    """Takes a run to its end, and answers every STOP page with "it is already done"."""
    while not (step := job.step).idle:
        job.answer("record") if step.title == "STOP" else job.usual(**answers)
    return job


def finish(site, anchor, set_at, **stated):
    """`log --anchor`."""
    when = set_at if isinstance(set_at, str) else set_at.isoformat()
    runs.log_work(site, Description.read(SHEET | {"set_at": when} | stated), anchor_id=anchor)


def outcome(site, anchor):
    """The status after the supervisor's routine, and whether the handover is then complete."""
    sign_off(site)
    return status(site, anchor), still_open(site) == []


HELD = "on_hold", False

# WIT-PE 510 cures for 12 h at 20 °C and for 60 h at 6 °C, and is not approved below 5 °C.
BAR = PE_510 | {"steel": None, "tension": 10}
BARS = BAR | {"columns": 2, "spacing_x": 500, "count": 2}


def one_hole(site, **stated):
    return Job(site, stated, mark="B1", count=1)


def only(job):
    """The id of the run's first anchor."""
    return next(iter(job.run.anchors))


def crew_of(site, tablets, *clock):
    """A new tablet that has all that the office has."""
    send(site, crew := tablets(*clock))
    return crew


def assert_not_loadable(site, anchor):
    assert status(site, anchor) in ("on_hold", "curing")
    assert still_open(site)
