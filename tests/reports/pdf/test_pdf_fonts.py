import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from reports.report_samples import overlaps, pages, record, words

from siteapp.catalog.catalog import DATA
from siteapp.reports.record.document import records_pdf
from siteapp.reports.tags import tags_pdf

both = pytest.mark.parametrize("make", [records_pdf, tags_pdf])


@pytest.fixture
def font(tmp_path):
    """A font whose only character is 锚."""
    pen = TTGlyphPen(None)
    pen.moveTo((100, 0))
    pen.lineTo((500, 700))
    pen.lineTo((900, 0))
    pen.closePath()
    glyphs = dict.fromkeys((".notdef", "anchor"), pen.glyph())
    builder = FontBuilder(1000)
    builder.setupGlyphOrder(list(glyphs))
    builder.setupCharacterMap({ord("锚"): "anchor"})
    builder.setupGlyf(glyphs)
    builder.setupHorizontalMetrics(dict.fromkeys(glyphs, (1000, 100)))
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    builder.setupNameTable({"familyName": "One", "styleName": "Regular"})
    builder.setupOS2()
    builder.setupPost()
    builder.save(tmp_path / "one.ttf")
    return tmp_path / "one.ttf"


@both
def test_a_character_that_no_font_has_is_named(make, caplog):
    printed = make([record(mark="A锚B")])
    (warning,) = printed.warnings
    assert "锚 (U+951A)" in warning
    assert "Add a font" in warning
    assert "A\ufffdB/3" in words(printed)
    assert caplog.text == ""


@both
def test_a_fallback_font_supplies_it(make, font, caplog):
    printed = make([record(mark="A锚B")], fonts=[font])
    assert printed.warnings == []
    assert "A锚B/3" in words(printed)
    assert overlaps(pages(printed)[0]) == []
    assert caplog.text == ""


def test_broken_fonts_are_named_and_the_next_one_is_used(tmp_path, font):
    whole = (DATA / "fonts" / "DejaVuSans.ttf").read_bytes()
    contents = {"empty.ttf": b"", "text.otf": b"not a font", "half.ttf": whole[: len(whole) // 2]}
    for name, content in contents.items():
        (tmp_path / name).write_bytes(content)
    broken = [tmp_path / name for name in (*contents, "absent.ttf")]
    printed = records_pdf([record(mark="锚")], [*broken, font])
    for path, warning in zip(broken, printed.warnings, strict=True):
        assert path.name in warning
    assert "锚/3" in words(printed)


def test_right_to_left_text_is_warned_of():
    assert "left to right" in records_pdf([record(installer="צוות")]).warnings[0]
