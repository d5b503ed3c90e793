import re

import pypdfium2
import pytest
from reports.project_sample import TEST, anchors, build, log
from reports.report_samples import boxes, codes, overlaps, pages, words
from site_rig import UH_300

from siteapp.model.errors import CancelledError, InputError, NotFoundError
from siteapp.reports.handover.document import write_handover
from siteapp.reports.record.document import records_pdf
from siteapp.reports.tags import tags_pdf
from siteapp.services import records
from siteapp.services.review import proofs, reviews
from siteapp.services.schedule import projects

CHAPTERS = ["Register", "Design checks", "Deviations and decisions", "Proof tests", "Records"]


class Pack:
    def __init__(self, site, folder, **more):
        self.printed = write_handover(site, "depot", folder / "pack.pdf", **more)
        document = pypdfium2.PdfDocument((folder / "pack.pdf").read_bytes())
        self.texts = [" ".join(p.get_textpage().get_text_range().split()) for p in document]
        self.marks = [
            (mark.level, mark.get_title(), mark.get_dest().get_index())
            for mark in document.get_toc()
        ]
        self.starts = {title: page for level, title, page in self.marks if level == 0}

    def __getitem__(self, title):
        start = self.starts[title]
        end = min((page for page in self.starts.values() if page > start), default=None)
        return " ".join(self.texts[start:end])


def test_bookmarks_contents_and_page_numbers_agree(site, tmp_path):
    build(site)
    pack = Pack(site, tmp_path)
    assert list(pack.starts) == ["Cover", *CHAPTERS, "Certificate"]
    assert (pack.printed.pages, pack.printed.warnings) == (len(pack.texts), [])
    for title in [*CHAPTERS, "Certificate"]:
        assert f"{title} {pack.starts[title] + 1}" in pack["Cover"]
    for number, text in enumerate(pack.texts, 1):
        assert f"Page {number} of {len(pack.texts)}" in text
    at = {title: page for level, title, page in pack.marks if level == 2}
    assert list(at) == [*(f"A1/{n}" for n in range(1, 8)), "B14/1", "D4/1", "E5/1"]
    assert "PHOTOS" in pack.texts[at["B14/1"] + 1]
    held = records.find(site, anchors(site, mark="D4")[0])
    sheets = pages(pack.printed)
    assert list(codes(sheets[at["D4/1"]])) == [held.tag]
    assert f"ON HOLD {at['D4/1'] + 1}" in pack["Register"]
    for page in sheets:
        assert overlaps(page) == []
        assert all(x0 > 14 and x1 < 202 and y1 < 292 for x0, _, x1, y1 in boxes(page))


def test_the_cover_and_the_certificate_name_what_is_open(site, tmp_path):
    build(site)
    pack = Pack(site, tmp_path)
    for text in pack["Cover"], pack["Certificate"]:
        for line in [
            "NOT COMPLETE: 4 of 17 anchors accepted",
            "On hold: do not load 1 D4/1",
            "Marks that fail their design check 1 C3",
            "Planned, not installed 8 A1/8–11; C3/1–2; D4/2–3",
            "In progress 1 E5/1",
            "Curing: do not load yet 1 B14/1",
            "Cured, but not accepted 2 A1/5, 7",
            "Proof tests still to draw 5",
            "Unanswered notes 1 A1/7",
            "Rejected: do not load 1 A1/6",
            "Deviations released 1 A1/5",
            "not checked against a load 1 B14/1",
        ]:
            assert line in text
        assert not re.search("safe", text, re.IGNORECASE)


def test_the_tables_hold_checks_decisions_and_tests(site, tmp_path):
    a1 = build(site)
    proofs.record_test(site, a1[2], TEST | {"result": "fail"})
    pack = Pack(site, tmp_path)
    for title, lines in {
        "Design checks": ["Mark A1", "Tension: 10 kN", "Worst as built A1/5", "OVERLOADED"],
        "Deviations and decisions": [
            "Rod leans by 5°", "letter 17", "It turns by hand", "Misread label", "No rust",
            "None yet", "Entered afterwards", "Proof test FAILED", "110 mm → 100 mm",
        ],
        "Proof tests": ["secondary account of BS 8539", "A1/3 FAILED 11", "DUE", "G-7"],
        "Certificate": ["Failed a proof test 1 A1/3", "Proof tests due 4"],
    }.items():  # fmt: skip
        for line in lines:
            assert line in pack[title]
    # 1.5 × 10 kN / 1.4, rounded up
    assert "It does not count: the test load is 10.8 kN" in pack["Proof tests"]


def test_nothing_is_open_only_once_all_is_tested_and_accepted(site, tmp_path):
    reviews.accept(site, log(site, **UH_300, mark="A", count=4, tension=10))
    assert "NOT COMPLETE: 4 of 4" in Pack(site, tmp_path)["Certificate"]
    for summary in proofs.draw(site, "Depot"):
        proofs.record_test(site, summary.id, TEST)
    text = Pack(site, tmp_path)["Certificate"]
    assert "4 of 4 anchors accepted. Nothing is open." in text
    assert "STILL OPEN" not in text


def test_an_empty_project_has_a_pack(site, tmp_path):
    projects.configure(site, "Depot", {})
    pack = Pack(site, tmp_path)
    assert "Records" not in pack.starts
    assert "No anchor is planned or recorded." in pack["Certificate"]


def test_long_lists_run_on_and_the_cover_says_how_many_more(site, tmp_path):
    for number in range(12):
        log(site, **UH_300, mark=f"{number:W>40}", count=2, location="Long way round " * 8)
    pack = Pack(site, tmp_path)
    assert "more marks" in pack["Cover"]
    assert all(anchor in pack["Register"] for anchor in anchors(site))
    assert f"Page {len(pack.texts)} of {len(pack.texts)}" in pack.texts[-1]


def test_a_decision_made_meanwhile_does_not_split_the_pack(site, tmp_path):
    ids = log(site, **UH_300, mark="A")

    def meddle(stage, _done, _total):
        if stage == "Laying out":
            reviews.reject(site, ids, "Loose")

    assert "Loose" not in " ".join(Pack(site, tmp_path, progress=meddle).texts)


@pytest.mark.parametrize("at", ["Reading", "Laying out", "Printing", "Saving"])
def test_cancelling_leaves_no_file(site, tmp_path, at):
    def cancel(stage, _done, _total):
        if stage == at:
            raise CancelledError

    log(site, **UH_300, mark="A")
    (folder := tmp_path / "out").mkdir()
    with pytest.raises(CancelledError):
        Pack(site, folder, progress=cancel)
    assert list(folder.iterdir()) == []


def test_the_command_writes_the_pack(site, command, tmp_path):
    log(site, **UH_300, mark="A")
    path = tmp_path / "pack.pdf"
    wanted = {"ok": True, "file": str(path), "pages": 7, "warnings": []}
    assert command("handover", "-o", path, "--json", project="Depot") == (0, wanted, "")
    assert command("handover", "-o", path)[0] == 2
    with pytest.raises(InputError):
        write_handover(site, "Depot", tmp_path / "site.sqlite")
    with pytest.raises(NotFoundError):
        write_handover(site, "Nowhere", path)


def test_records_and_tags_print_in_every_state(site):
    build(site)
    found = {record.label: record for record in records.with_ids(site, anchors(site))}
    for label, lines in {
        "A1/8": ["Not installed yet", "Not set"],
        "A1/2": ["Accepted", "Proof test passed: 11 kN"],
        "A1/5": ["(1 released)", "Released by Crew A", "letter 17"],
        "A1/6": ["Rejected: do not load", "It turns by hand"],
    }.items():
        text = words(records_pdf([found[label]]))
        assert [line for line in lines if line not in text] == []
    text = words(tags_pdf(found.values()))
    assert (text.count("REJECTED"), text.count("ON HOLD"), text.count("Not set")) == (1, 1, 9)


@pytest.mark.parametrize("printer", [records_pdf, tags_pdf])
def test_printing_stops_when_its_records_do(site, printer):
    def watched():
        yield from records.with_ids(site, log(site, **UH_300, mark="A"))
        raise CancelledError

    with pytest.raises(CancelledError):
        printer(watched())
