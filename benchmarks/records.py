"""Time per record page, against fpdf2's table() with a PNG code. Both in one run.

    python benchmarks/records.py [PAGES]

The table holds 40 rows of the same record's text, which is less than the record prints.
"""

import io
import sys
import time
from pathlib import Path

import qrcode
from fpdf import FPDF

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from reports.report_samples import held, record

from siteapp.catalog.catalog import DATA
from siteapp.model.dates import local
from siteapp.reports.record import sections
from siteapp.reports.record.document import records_pdf
from siteapp.workflows.records.record import Record

ROWS = 40


def rows_of(anchor: Record) -> list[tuple[str, str]]:
    parts = (sections.where, sections.what, sections.conditions, sections.cure)
    rows = [(fact.label, fact.value) for part in parts for fact in part(anchor)]
    rows += [
        (f"{step.title} {step.detail}", local(step.at, anchor.zone) if step.at else "NOT CONFIRMED")
        for step in anchor.steps
    ]
    rows += [(step.citation.source, step.citation.basis) for step in anchor.steps]
    return rows[:ROWS]


def table_pdf(anchors: list[Record]) -> bytes:
    pdf = FPDF()
    pdf.add_font("sans", fname=DATA / "fonts" / "DejaVuSans.ttf")
    pdf.set_font("sans", size=8)
    for anchor in anchors:
        pdf.add_page()
        png = io.BytesIO()
        qrcode.make(anchor.tag).save(png)
        pdf.image(png, w=34)
        with pdf.table(line_height=5, first_row_as_headings=False) as table:
            for row in rows_of(anchor):
                table.row(row)
    assert pdf.pages_count == len(anchors)
    return bytes(pdf.output())


def measure(pages: int = 1000) -> dict[str, float]:
    anchors = [(held if number % 10 == 0 else record)(number) for number in range(1, pages + 1)]
    seconds = {}
    for name, make in (("table() and PNG", table_pdf), ("siteapp", records_pdf)):
        # Processor time, so that other work on the machine does not tilt the ratio.
        start = time.process_time()
        make(anchors)
        seconds[name] = time.process_time() - start
        print(f"{name:16} {1000 * seconds[name] / pages:6.1f} ms per page, over {pages} pages")
    return {"records": seconds["siteapp"] / seconds["table() and PNG"]}


if __name__ == "__main__":
    print(measure(*map(int, sys.argv[1:])))
