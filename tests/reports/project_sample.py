"""A project with an anchor in every state, made through the services."""

import io

from PIL import Image
from site_rig import UH_300, Job

from siteapp.model.description import Description
from siteapp.model.search import Search
from siteapp.services import records
from siteapp.services.review import proofs, reviews
from siteapp.services.schedule import schedules
from siteapp.services.work import photos, runs

SCHEDULE = """Mark,Location,Product,Element,Steel,Embedment,Count,Tension
A1,Level 1,wit-uh-300,M12,8.8,110,10,10
C3,Roof,wit-uh-300,M10,8.8,60,2,90
D4,Roof,wit-pe-510,T16,,160,3,8
"""
WORK = {
    "project": "Depot",
    "installer": "Crew A",
    "batch": "0042",
    "expiry": "2027-03",
    "temperature": 20,
    "hole": "dry",
    "set_at": "2026-03-01T09:30",
}
TEST = {"load": 11, "hold": 60, "movement": 0.1, "gauge": "G-7", "result": "pass"}


def log(site, **fields):
    return [record.id for record in runs.log_work(site, Description.read(WORK | fields))]


def anchors(site, **wanted):
    return list(records.ids(site, Search("Depot", **wanted)))


def build(site):
    """A1/1–4 are accepted, 5 released, 6 rejected and 7 cured. D4/1 is on hold, and B14 curing."""
    assert schedules.import_schedule(site, "Depot", SCHEDULE.encode()).ok
    a1 = log(site, mark="A1", count=4)
    a1 += log(site, mark="A1", embedment=100)
    a1 += log(site, mark="A1", count=2, temperature=-5)
    log(site, mark="D4", temperature=None)
    reviews.accept(site, a1[:4])
    reviews.hold(site, [a1[4]], "Rod leans by 5°")
    reviews.release(site, [a1[4]], "The engineer agrees, letter 17")
    reviews.reject(site, [a1[5]], "It turns by hand")
    reviews.correct(site, [a1[6]], {"batch": "L9"}, "Misread label")
    reviews.note(site, [a1[6]], "Is the washer right?")
    reviews.inspect(site, [a1[0]], "No rust", sound=True)
    proofs.record_test(site, a1[1], TEST | {"load": 2})
    proofs.record_test(site, a1[1], TEST)
    job = Job(site, UH_300, location="Stair Ø").until()
    picture = io.BytesIO()
    Image.new("RGB", (400, 300), "grey").save(picture, "JPEG")
    photos.attach(site, job.id, [job.record().id], "Hole", picture.getvalue())
    Job(site, UH_300, mark="E5").until("inject")
    return a1
