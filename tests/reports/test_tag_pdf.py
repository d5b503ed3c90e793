import pytest
from reports.report_samples import boxes, codes, crowded, held, overlaps, pages, record, words

from siteapp.model.errors import InputError
from siteapp.reports.label_stock import LAYOUTS, find_layout
from siteapp.reports.tags import tags_pdf


def inside(layout, place, x0, y0, x1, y1, edge=0.9):
    x, y = layout.corner(place)
    across = x + edge <= x0 and x1 <= x + layout.width - edge
    return across and y + edge <= y0 and y1 <= y + layout.height - edge


@pytest.mark.parametrize("name", LAYOUTS)
def test_every_code_reads_back_from_its_own_label(name):
    layout = LAYOUTS[name]
    anchors = [record(number) for number in range(1, layout.per_page + 2)]
    printed = tags_pdf(anchors, name)
    assert printed.pages == 2
    found = [codes(page) for page in pages(printed)]
    for number, anchor in enumerate(anchors):
        sheet, place = divmod(number, layout.per_page)
        centre = found[sheet][anchor.tag]
        assert inside(layout, place, *centre, *centre)


@pytest.mark.parametrize("name", LAYOUTS)
@pytest.mark.parametrize("letter", ["W", "Ж"])
def test_the_longest_mark_stays_on_its_label_and_keeps_its_number(name, letter):
    anchor = crowded(letter=letter)
    printed = tags_pdf([anchor], name)
    (page,) = pages(printed)
    assert all(inside(LAYOUTS[name], 0, *box) for box in boxes(page))
    assert overlaps(page) == []
    assert list(codes(page, dpi=300)) == [anchor.tag]
    assert f"/100000 {anchor.id}" in words(printed)


def test_a_label_says_what_the_anchor_is():
    anchors = [record(), held(), record(5, status="abandoned", set_at=None)]
    printed = tags_pdf(anchors, "single")
    expected = f"C12/3 {anchors[0].id} WIT-PE 510 M12 × 110 mm Set 2026-07-14 09:41 CEST"
    assert words(printed) == expected
    assert words(printed, 1).endswith("ON HOLD")
    assert words(printed, 2).endswith("Not set when printed ABANDONED")


def test_skip_leaves_only_the_first_sheets_labels_empty():
    layout, anchors = LAYOUTS["L7160"], [record(1), record(2)]
    first, second = pages(tags_pdf(anchors, "L7160", skip=20))
    assert all(inside(layout, 20, *box) for box in boxes(first))
    assert all(inside(layout, 0, *box) for box in boxes(second))
    assert list(codes(second)) == [anchors[1].tag]


@pytest.mark.parametrize(("name", "skip"), [("L7160", -1), ("L7160", 21), ("single", 1)])
def test_skip_must_leave_a_label(name, skip):
    with pytest.raises(InputError, match="skip must be"):
        tags_pdf([record()], name, skip=skip)


def test_layouts_are_found_as_people_write_them():
    assert find_layout("avery l7163") is LAYOUTS["L7163"]
    with pytest.raises(InputError, match=r"L7160.*single"):
        find_layout("L9999")


@pytest.mark.parametrize(
    ("name", "left", "top"),
    [("L7159", 7.2, 12.9), ("L7160", 7.2, 15.1), ("L7163", 4.65, 15.15), ("L7165", 4.65, 13.1)],
)
def test_margins_match_published_templates(name, left, top):
    assert LAYOUTS[name].corner(0) == pytest.approx((left, top), abs=0.1)
