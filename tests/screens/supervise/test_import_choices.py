from screens.glove import gloved
from screens.supervise.test_supervising import count, tap

from siteapp.services.schedule import omissions

SCHEDULE = """\
mark,product,size,hef,Wibble [/b],Notes
A1,UH 300,M12,100,3,By the [brick] pier
A2,Acme Bond,M12,100,2,
"""


async def test_the_preview_takes_choices_and_the_dashboard_dismisses(site, tmp_path, monkeypatch):
    (tmp_path / "rev A.csv").write_text(SCHEDULE)
    monkeypatch.chdir(tmp_path)
    async with gloved(site, (40, 30)) as glove:
        await tap(glove, "Supervise", "Import a schedule", "rev A.csv", "P", "OK")
        assert "Row 2, A1: PROBLEM" in glove.text
        await tap(glove, "Choices", "Say what a column", "Wibble [/b]", "Anchors")
        await tap(glove, "Choices", "Say that a remark", "All of them")
        await tap(glove, "Choices", "Add a pack card for Acme Bond")
        assert "Acme Bond" in glove.text + "".join(glove.labels)
        await tap(glove, "Back", "Leave those out", "Import", "OK")
        assert count(site, status="planned") == 3
        await tap(glove, "Schedule lines left out: 1", "Dismiss some", "All of them", "N", "OK")
        assert omissions.imports_of(site, "P").open == []
        await tap(glove, "Back", "From the schedule", "A1: 3 left")
        assert "Remarks: By the [brick] pier" in glove.text
