"""A design check in words, for every front to lay out in its own way."""

from siteapp.design.result import MODE_NAMES, percent, verdict
from siteapp.model.notes import Json
from siteapp.model.numbers import figure
from siteapp.workflows.plan_text import Line, Section, note_lines


def mode_lines(check: Json) -> list[Line]:
    return [
        Line(
            MODE_NAMES[name],
            f"{percent(mode['utilisation'])}: {figure(mode['action'], 2)} of "
            f"{figure(mode['resistance'], 2)}{'' if name.endswith('interaction') else ' kN'}",
        )
        for name, mode in check["modes"].items()
    ]


def check_sections(check: Json) -> list[Section]:
    sections = [
        ("REFUSED", note_lines(check["refusals"])),
        ("Verdict", [] if check["refusals"] else [Line("", verdict(check))]),
        ("Failure modes", mode_lines(check)),
        ("Warnings", note_lines(check["warnings"])),
        ("Assumed", [Line("", text) for text in check["assumed"]]),
    ]
    return [section for section in sections if section[1]]
