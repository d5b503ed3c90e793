"""The commands on the first-day pages, typed as they stand, and what the manual points to."""

import re
import shlex
from pathlib import Path

import pypdfium2
import pytest

from siteapp.screens.app import SiteApp

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def commands_on(page):
    text = (ROOT / "docs" / page).read_text(encoding="utf-8").replace("\\\n", "")
    lines = (line for block in text.split("```")[1::2] for line in block.splitlines() if line)
    return [shlex.split(line)[1:] for line in lines]


def test_an_installers_first_day(command, tmp_path, monkeypatch):
    async def leave(pilot):
        pilot.app.exit()

    run = SiteApp.run
    monkeypatch.setattr(SiteApp, "run", lambda app: run(app, headless=True, auto_pilot=leave))
    monkeypatch.chdir(tmp_path)
    printed = {}
    for words in commands_on("first-day-installer.md"):
        status, printed[words[0]], errors = command(*words)
        assert (status, errors) == (0, ""), words
    # From 10 °C, WIT-PE 1000 cures for 28 h, and for twice that in wet concrete.
    assert "56 h" in printed["ask"]
    assert printed["list"].count("Minimum curing time passed") == 4
    assert (tmp_path / "crew-a.sync").exists()


def test_a_supervisors_first_day(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for words in commands_on("first-day-supervisor.md"):
        drawn = command("list", "--flag", "test", "--json")[1] if "ID" in words else [{}]
        for anchor in drawn:
            status, _, errors = command(*(anchor["id"] if w == "ID" else w for w in words))
            assert (status, errors) == (0, ""), words
    assert len(command("list", "--status", "accepted", "--json")[1]) == 14
    cover = pypdfium2.PdfDocument(tmp_path / "pack.pdf")[0].get_textpage().get_text_range()
    assert "Depot" in cover and "NOT COMPLETE" not in cover


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_and_every_module_that_a_page_names_is_there(page):
    text = page.read_text(encoding="utf-8")
    links = re.findall(r"\]\((?!https?:)([^)#]+)", text)
    assert [link for link in links if not (page.parent / link).exists()] == []
    paths = re.findall(r"`(\w+/[\w/]+\.py)`", text)
    assert [p for p in paths if not ((ROOT / p).exists() or (ROOT / "siteapp" / p).exists())] == []
