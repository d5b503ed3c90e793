"""Every story has an office, which is `site` and `command`, and as many tablets as it needs."""

import pytest
from site_rig import tablet


@pytest.fixture(autouse=True)
def one_clock(time, monkeypatch):
    """The commands read the story's clock, as the services do."""
    monkeypatch.setattr("siteapp.services.site.Clock", time.clock)


@pytest.fixture
def tablets(tmp_path, time):
    """Opens a new tablet, or with `folder` one that the story has used before."""
    opened = []

    def open_tablet(clock=time, folder=None):
        opened.append(tablet(folder or tmp_path / f"tablet-{len(opened)}", clock))
        return opened[-1]

    yield open_tablet
    for one in opened:
        one.close()
