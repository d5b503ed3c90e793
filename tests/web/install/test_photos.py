import hashlib
import io

import pypdfium2
import pytest
from PIL import Image
from site_rig import Job
from web.web_support import is_upright, pdf_text, picture, taken_sideways, upload
from web_rig import client, served

from siteapp.services.work import photos


@pytest.fixture
async def crew(site):
    async with served(site) as address, client(address, "installer") as visitor:
        yield visitor


async def test_a_photo_is_stored_upright_and_small_without_its_metadata(site, crew):
    job = Job(site)
    assert (await upload(crew, job, taken_sideways((4000, 2000)))).status == 200
    (photo,) = job.record().photos
    content = (await crew.get(f"/photos/{photo.hash}.jpg")).content_bytes
    stored = Image.open(io.BytesIO(content))
    assert (stored.size, dict(stored.getexif())) == ((800, 1600), {})
    assert is_upright(content) and b"Kowalski" not in content
    assert (photo.hash, photo.who) == (hashlib.sha256(content).hexdigest(), "Crew B")


async def test_it_is_in_the_record_its_pdf_and_its_digest(site, crew):
    job = Job(site, count=2).until()
    before, token = [job.record(n).digest for n in (1, 2)], job.step.token
    await upload(crew, job, picture("PNG"), job.anchor(1))
    record = job.record(1)
    assert record.digest != before[0] and job.record(2).digest == before[1]
    assert job.step.token == token
    assert f"/photos/{record.photos[0].hash}.jpg" in (await crew.get(f"/r/{record.id}")).page
    pdf = (await crew.get("/records.pdf", id=record.id)).content_bytes
    assert record.photos[0].hash in pdf_text(pdf)[-1] and record.digest in pdf_text(pdf)[-1]
    drawn = pypdfium2.PdfDocument(pdf)[len(pdf_text(pdf)) - 1].render().to_pil().convert("RGB")
    assert sum(n for n, (r, _, b) in drawn.getcolors(10**6) if r > 200 and b < 50) > 10_000


async def test_a_photo_sent_again_is_attached_once(site, crew):
    job = Job(site)
    for _ in range(2):
        assert (await upload(crew, job, picture("WEBP"))).status == 200
    assert [event.kind for event in job.record().events] == ["run_started", "photo"]


async def test_what_is_not_a_whole_picture_is_refused(site, crew):
    job, huge = Job(site), io.BytesIO()
    Image.new("1", (6000, 6000)).save(huge, "PNG")
    svg = b'<svg xmlns="http://www.w3.org/2000/svg"><script>alert(1)</script></svg>'
    for content in (
        b"",
        svg,
        picture("GIF"),
        picture()[:900],
        picture("PNG")[:90],
        huge.getvalue(),
    ):
        reply = await upload(crew, job, content)
        assert reply.status == 400, content[:20]
    assert (await upload(crew, job, picture(), Job(site).anchor(2))).status == 400
    assert job.record().photos == ()


async def test_size_and_number_are_capped(site, crew, monkeypatch):
    job = Job(site)
    for more, status in ((1, 400), (200_000, 413)):
        padded = picture().ljust(photos.LARGEST_PHOTO + more, b"\0")
        assert (await upload(crew, job, padded)).status == status
    monkeypatch.setattr(photos, "MOST_PER_ANCHOR", 2)
    statuses = [(await upload(crew, job, picture(size=(n, 9)))).status for n in (10, 20, 30)]
    assert (statuses, len(job.record().photos)) == ([200, 200, 400], 2)
