"""Every test here runs on SQLite and on PostgreSQL, unless it is marked with one of them."""

import os
import secrets

import pytest
from sqlalchemy import make_url


def pytest_generate_tests(metafunc):
    both = ["sqlite", "postgresql"]
    only = [name for name in both if metafunc.definition.get_closest_marker(name)]
    metafunc.parametrize("backend", only or both, indirect=True)


@pytest.fixture(autouse=True)
def backend(request, own_folder, monkeypatch):
    if request.param == "sqlite":
        yield request.param
        return
    server = os.environ.get("SITEAPP_TEST_POSTGRES")
    if not server:
        assert not os.environ.get("SITEAPP_TEST_ALL"), "PostgreSQL is missing"
        pytest.skip("SITEAPP_TEST_POSTGRES does not name a PostgreSQL server")
    import psycopg

    name = f"siteapp_test_{secrets.token_hex(6)}"
    with psycopg.connect(server, autocommit=True) as admin:
        admin.execute(f"CREATE DATABASE {name}")
        monkeypatch.setenv(
            "SITEAPP_DB", make_url(server).set(database=name).render_as_string(False)
        )
        yield request.param
        admin.execute(f"DROP DATABASE {name} WITH (FORCE)")
