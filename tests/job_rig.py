"""One small job, which each front takes from the schedule to a complete handover pack."""

import pypdfium2
from site_rig import HEADER

from siteapp.model.search import Search
from siteapp.services import records
from siteapp.services.review.handover import open_items

SCHEDULE = f"{HEADER}\nB1,Level 2,UH 300,M16,8.8,125,2,C25/30,no,0,45\n".encode()
CODE = "(01)04012345678901(17)270900(10)L2211"
# The test load is 45 kN / 1.4 × 1.5 = 48.2 kN. The sheet allows an M16 rod 60 Nm.
READINGS = {"load": "49", "hold": "60", "movement": "0,2", "gauge": "G7"}
TORQUE = 60


def assert_handed_over(site, pack):
    """Both anchors are accepted, and the pack says that nothing is open."""
    found = list(records.search(site, Search()))
    assert [(r.status, r.batches, r.entered_afterwards) for r in found] == [
        ("accepted", ("L2211",), False)
    ] * 2
    assert open_items(site, "Depot") == []
    pages = (page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(pack))
    text = " ".join(" ".join(pages).split())
    assert "NOT COMPLETE" not in text and "Nothing is open" in text
    assert all(record.id in text for record in found)
