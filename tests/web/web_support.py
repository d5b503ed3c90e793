"""What a phone sends, without a browser; and pictures and PDFs to look into."""

import io
import secrets

import aiohttp
import pypdfium2
import zxingcpp
from PIL import Image

JSON = {"Accept": "application/json"}
RED, BLUE = (255, 0, 0), (0, 0, 255)


def tap_on(job, choice=None, **fields):
    """The fields of one press of a button on the run's step: by default, the first."""
    step = job.step
    choice = choice or step.offered[0].id
    return {"token": step.token, "choice": choice, "tap": secrets.token_hex(16)} | fields


async def send(visitor, job, fields):
    return await visitor.post(f"/runs/{job.id}/answer", JSON, **fields)


async def upload(visitor, job, content, *anchors, title="Cartridge"):
    form = aiohttp.FormData({"csrf": visitor.csrf, "title": title})
    for anchor in anchors or job.run.anchors:
        form.add_field("anchor", anchor)
    form.add_field("photo", io.BytesIO(content), filename="a.jpg", content_type="image/jpeg")
    return await visitor.ask("POST", f"/runs/{job.id}/photo", data=form, headers=JSON)


def picture(kind="JPEG", size=(400, 200), **saved):
    """Red on the left and blue on the right."""
    image, out = Image.new("RGB", size, BLUE), io.BytesIO()
    image.paste(RED, (0, 0, size[0] // 2, size[1]))
    image.save(out, kind, **saved)
    return out.getvalue()


def taken_sideways(size=(400, 200)):
    """As a phone held upright saves it: to be turned clockwise, with the phone's make and place."""
    exif = Image.Exif()
    exif[0x0112], exif[0x010F] = 6, "Phone of Jan Kowalski"
    exif.get_ifd(0x8825)[1] = "N"
    return picture(size=size, exif=exif, comment="Kowalski")


def is_upright(content):
    image = Image.open(io.BytesIO(content))
    top, bottom = image.getpixel((5, 5)), image.getpixel((5, image.height - 5))
    return image.height > image.width and top[0] > 200 and bottom[2] > 200


def pdf_text(content):
    pages = pypdfium2.PdfDocument(content)
    return [" ".join(page.get_textpage().get_text_range().split()) for page in pages]


def code_in(image):
    (code,) = zxingcpp.read_barcodes(image, formats=zxingcpp.BarcodeFormat.QRCode)
    return code.text


def code_in_text(output):
    """Reads a QR code that was printed in half blocks."""
    lines = [line for line in output.splitlines() if line and set(line) <= set(" ▀▄█")]
    dots = bytes(255 * (c not in dark) for line in lines for dark in ("█▀", "█▄") for c in line)
    image = Image.frombytes("L", (len(lines[0]), 2 * len(lines)), dots)
    return code_in(image.resize((image.width * 6, image.height * 6), Image.Resampling.NEAREST))
