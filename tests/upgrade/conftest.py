"""Every test here runs on SQLite and on PostgreSQL, as those of the services do."""

import pytest
from services.conftest import backend, pytest_generate_tests
from upgrade.old_logs import WAYS

__all__ = ["backend", "pytest_generate_tests"]


@pytest.fixture
def upgraded(site, tmp_path):
    """The sample log, lying where the released version left it, and opened by this one."""
    WAYS["log"](site, tmp_path)
    return site


@pytest.fixture(params=WAYS)
def arrived(request, site, tmp_path):
    """The sample, by each of the ways in which old work reaches this version."""
    WAYS[request.param](site, tmp_path)
    return site
