"""The names of the journal's streams. Every device gives the same thing the same name."""

from siteapp.model.text import search_key

ANCHOR, FIXING, PROJECT, PRODUCT = "anchor:", "fixing:", "project:", "product:"
RECALLS, IMPORTS = "recalls:", "imports:"


def of_anchor(anchor_id: str) -> str:
    return ANCHOR + anchor_id


def of_project(project: str) -> str:
    return PROJECT + search_key(project)


def of_imports(project: str) -> str:
    return IMPORTS + search_key(project)


def of_fixing(project: str, mark: str) -> str:
    # A tab can separate the two, since no project or mark contains one.
    return f"{FIXING}{search_key(project)}\t{search_key(mark)}"


def project_of(fixing: str) -> str:
    """The stream of the project that a line's stream belongs to."""
    return PROJECT + fixing.removeprefix(FIXING).partition("\t")[0]


def of_product(revision: str) -> str:
    return PRODUCT + revision


def is_run(stream: str) -> bool:
    return ":" not in stream
