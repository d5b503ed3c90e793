from dataclasses import replace
from datetime import timedelta

import pytest
from reports.report_samples import (
    START,
    boxes,
    check,
    codes,
    crowded,
    held,
    overlaps,
    pages,
    record,
    words,
)

from siteapp.design.result import MODE_NAMES, Mode
from siteapp.model.errors import NotFoundError
from siteapp.model.fields import FIELDS
from siteapp.model.ids import read_id
from siteapp.model.notes import Note
from siteapp.reports.record.document import records_pdf
from siteapp.workflows.records.record import STATUSES, Review


def text_of(anchor):
    return words(records_pdf([anchor]))


def assert_tidy(printed):
    (page,) = pages(printed)
    assert overlaps(page) == []
    assert all(x0 > 14 and y0 > 8 and x1 < 202 and y1 < 288 for x0, y0, x1, y1 in boxes(page))


def test_each_anchor_has_one_a4_page_whose_code_finds_it():
    anchors = [record(), held(), crowded(), record(9, url="https://anchors.example.org")]
    printed = records_pdf(iter(anchors))
    assert printed.pages == len(pages(printed)) == 4
    for anchor, page in zip(anchors, pages(printed), strict=True):
        assert page.get_size() == pytest.approx((595.3, 841.9), abs=0.1)
        assert list(codes(page, dpi=120)) == [anchor.tag]
        assert read_id(anchor.tag) == anchor.id


def test_a_record_holds_what_a_supervisor_signs_for():
    anchor = record()
    printed = records_pdf([anchor])
    text = words(printed)
    for expected in (
        anchor.id,
        anchor.digest,
        "Minimum curing time passed",
        "as of 2026-07-16 09:30 CEST",
        "Level 2, grid C/4",
        "Würth WIT-PE 510",
        "Drilling hammer (assumed)",
        "Drill: Ø14 mm, 120 mm deep 2026-07-14 09:32:14 CEST",
        "Batch 4471A Expiry 2027-03",
        "minimum curing time passed 2026-07-15 09:42 CEST",  # 09:41:10, rounded up
        "DEVIATIONS: none recorded",
        "Installation instructions, step 1 (sheet)",
        "ETA-20/1038",
        "3fa91c07be52",
        "Passes at 62 %",
        "Governing Bond (pull-out)",
        "12 of 19.3 kN",
        "Supervisor",
        "model-labelled transcription",
    ):
        assert expected in text
    assert "safe" not in text.lower()
    assert "NOT CONFIRMED" not in text
    assert printed.warnings == []
    assert_tidy(printed)


def test_a_hold_says_what_went_wrong_and_gives_no_load_time():
    text = text_of(held())
    for expected in (
        "On hold: do not load",
        "DEVIATIONS: 2",
        "The hole was not brushed.",
        "80 mm; specified 110 mm",
        "brush ≥ 14.5 mm NOT CONFIRMED",
        "None is given. Do not load.",
        "OVERLOADED at 117 %",
        "younger than 21 days",
        "Łódź, hala główna",
        "Бригада 2",
        "ψ was read again.",
    ):
        assert expected in text
    assert "curing time passed" not in text


@pytest.mark.parametrize("status", ["on_hold", "rejected", "abandoned"])
def test_a_stopped_anchor_has_no_load_time_even_if_its_cure_is_known(status):
    assert "2026-07-15" not in text_of(record(status=status, initial_cure_at=record().cured_at))


def test_a_curing_anchor_gives_the_time_to_wait_for():
    text = text_of(record(status="curing", as_of=START + timedelta(hours=1)))
    assert "Do not load before 2026-07-15 09:42 CEST" in text
    assert "passed" not in text


def test_work_from_paper_is_marked_and_what_it_lacks_is_named():
    text = text_of(record(entered_afterwards=True, built=record().specified))
    assert "ENTERED AFTERWARDS" in text
    assert "Concrete temp. NOT RECORDED" in text


def test_every_status_prints_with_nothing_known():
    bare = {"product": "wit-pe-510", "element": "M12", "embedment": 110}
    plan = replace(record().plan, facts={}, working_min=None, max_torque=None, assumed=())
    nothing = dict.fromkeys(("location", "set_at", "cured_at", "as_designed", "as_built"))
    known = {"specified": bare, "built": bare, "plan": plan, "steps": (), "batches": ()}
    anchors = [record(status=status, **known, **nothing) for status in STATUSES]
    printed = records_pdf(anchors)
    for number, anchor in enumerate(anchors):
        assert anchor.headline in words(printed, number)
        assert "No design check was made" in words(printed, number)


def test_a_check_without_loads_gives_only_resistances():
    text = text_of(record(as_designed=check(0, 0, governing=None), as_built=None))
    assert "resistances only No design check was made" in text
    assert "Bond (pull-out) 19.3 kN" in text
    assert "%" not in text
    assert "Passes" not in text


def test_loads_are_said_to_act_on_the_whole_group():
    text = text_of(record(built=record().built | {"columns": 2, "spacing_x": 150}))
    assert "tension 12 kN, shear x 4 kN, on a group of 2 anchors" in text
    assert "Spacing x 150 mm" in text


def test_a_refused_check_is_named():
    refusal = Note("edge_too_near", "The edge must be 55 mm away.", "Table 1")
    refused = check(ok=False, refusals=[refusal], utilisation=None, governing=None, modes={})
    text = text_of(record(as_built=refused))
    assert "REFUSED: edge too near" in text
    assert refusal.message in text


def test_what_users_type_stays_text():
    typed = r"**a** <b>b</b> {nb} (c\) [d](e) --f--"
    assert typed in text_of(record(remarks=(typed + "\x1b\u202e",)))


@pytest.mark.parametrize("letter", ["W", "Щ", "x "])
def test_the_field_limits_with_30_steps_and_15_deviations_fit(letter):
    printed = records_pdf([crowded(letter=letter)])
    assert_tidy(printed)
    text = words(printed)
    assert all(f"Fault {n:03}" in text for n in range(1, 16))
    assert all(f"Step {n:02}" in text for n in range(1, 31))


def test_what_cannot_fit_is_counted_and_never_dropped_silently():
    anchor = crowded(deviations=100, steps=80)
    printed = records_pdf([anchor])
    assert_tidy(printed)
    text = words(printed)
    assert "DEVIATIONS: 100" in text
    assert (
        f"{100 - text.count('Fault ')} entries are left off. See: siteapp show {anchor.id}" in text
    )
    assert text.count("NOT CONFIRMED") == sum(step.at is None for step in anchor.steps)
    assert anchor.id in printed.warnings[0]


def test_everything_at_once_still_fits():
    essay = Note("essay", "word " * 5000, "")
    mode = Mode(99_999.9, 1234.5, 1e9)
    huge = check(modes=dict.fromkeys(MODE_NAMES, mode), warnings=[essay])
    anchor = crowded()
    anchor = replace(
        anchor,
        specified=dict.fromkeys(FIELDS, "W" * 40),
        deviations=(essay,) * 20,
        steps=tuple(replace(step, detail=essay.message, at=None) for step in anchor.steps),
        as_designed=huge,
        as_built=replace(huge, refusals=[essay] * 5),
    )
    printed = records_pdf([anchor])
    assert_tidy(printed)
    assert "[cut short]" in words(printed)


def test_no_records_is_an_error_rather_than_a_blank_page():
    with pytest.raises(NotFoundError):
        records_pdf([])


def test_the_method_is_named_and_recommended_loads_stand_beside_design_values():
    newer = check(method="tr-069", shear_resistance=None)  # 19.3 / 1.4 = 13.79
    text = text_of(record(as_designed=newer, as_built=replace(newer, tension_resistance=12.6)))
    assert "Recommended load tension 13.7 kN tension 9.0 kN Method EOTA TR 069 EOTA TR 069" in text
    bare = check(tension_resistance=None, shear_resistance=None)
    assert "Recommended" not in text_of(record(as_designed=bare, as_built=bare))


def test_a_refused_check_with_figures_neither_passes_nor_recommends():
    refusal = Note("embedment_min", "Go at least 375 mm deep.", "Table 9")
    refused = check(ok=False, refusals=[refusal])
    text = text_of(record(as_designed=refused, as_built=refused))
    assert "REFUSED: embedment min" in text
    assert "12 of 19.3 kN" in text
    assert "Passes" not in text
    assert "Recommended" not in text


@pytest.mark.parametrize("anchor", [record(), crowded(deviations=100, steps=80)])
def test_the_call_to_confirm_a_check_is_printed_once_and_never_left_off(anchor):
    warning = Note("confirm_tr069", "The responsible engineer must confirm this.", "TR 069")
    unsure = check(warnings=[warning])
    printed = records_pdf([replace(anchor, as_designed=unsure, as_built=unsure)])
    assert words(printed).count(warning.message) == 1
    assert_tidy(printed)


def test_a_finding_that_has_closed_is_printed_with_the_reason():
    overload = Note("overloaded", "This makes 117 % of the design resistance.", "Design check")
    review = Review(closed=((overload, "The schedule was revised."),))
    text = text_of(record(review=review))
    assert "Closed This makes 117 % of the design resistance. The schedule was revised." in text
