"""The CC method for anchors, and the development length of rebar connections."""

from siteapp.design.case import Case
from siteapp.design.cc import anchor, connection, sources
from siteapp.design.gaps import refuse_seismic
from siteapp.design.result import Outcome
from siteapp.design.scope import (
    assume_no_edges,
    refuse_uneven_loading,
    warn_of_creep,
    warn_of_tables,
)
from siteapp.design.working import Working


def refuse_uncovered(case: Case) -> None:
    refuse_uneven_loading(case, sources.SCOPE)
    refuse_seismic(case)
    if _is_connection(case):
        connection.refuse_uncovered(case)


def calculate(case: Case, w: Working) -> Outcome:
    warn_of_creep(case, sources.CREEP)
    warn_of_tables(case)
    assume_no_edges(case)
    return connection.calculate(case, w) if _is_connection(case) else anchor.calculate(case, w)


def _is_connection(case: Case) -> bool:
    return case.facts.get("use") == "connection"
