import subprocess
import sys

import pytest
import zxingcpp
from PIL import Image
from reports.report_samples import record

from siteapp.model.errors import InputError
from siteapp.reports.qr import blocks, modules

TEXTS = [record().tag, "Ø16", "Łódź Бригада ψ 锚", "0" * 300, "A " + "0" * 90, "1" + "0" * 11]


def decoded(rows):
    image = Image.new("L", (len(rows[0]), len(rows)))
    image.putdata([0 if dark else 255 for row in rows for dark in row])
    large = image.resize((4 * image.width, 4 * image.height), Image.Resampling.NEAREST)
    return zxingcpp.read_barcode(large).text


@pytest.mark.parametrize("text", TEXTS, ids=range(len(TEXTS)))
def test_modules_and_blocks_read_back(text):
    assert decoded(modules(text)) == text
    halves = [[c in dark for c in line] for line in blocks(text) for dark in ("▀█", "▄█")]
    assert decoded(halves) == text


def test_the_fixed_mask_reads_for_many_ids():
    for number in range(100):
        assert decoded(modules(record(number).tag)) == record(number).tag


def test_the_quiet_zone_is_four_modules():
    rows = modules("ANCHOR")
    for lines in (rows, list(zip(*rows, strict=True))):
        assert [any(line) for line in lines[:5]] == [False] * 4 + [True]
        assert [any(line) for line in lines[-5:]] == [True] + [False] * 4


def test_a_link_fits_a_screen_of_40_columns():
    lines = blocks(record(url="https://anchors.example.org").tag)
    assert len(lines[0]) <= 40
    assert len(lines) <= 20


def test_too_much_text_is_named():
    with pytest.raises(InputError, match="too many"):
        modules("x" * 4000)


def test_screens_get_codes_and_layouts_without_loading_fpdf():
    modules = "siteapp.reports.qr, siteapp.reports.label_stock"
    code = f"import sys, {modules}; sys.exit('fpdf' in sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)
