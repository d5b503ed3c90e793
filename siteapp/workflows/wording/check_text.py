"""A design check in words, for every front to lay out in its own way."""

from collections.abc import Mapping

from siteapp.design import terms
from siteapp.design.result import (
    METHOD_NAMES,
    MODE_NAMES,
    CheckResult,
    percent,
    resistance_text,
    verdict,
)
from siteapp.model.description import BAR_USES
from siteapp.model.numbers import at_least, figure
from siteapp.workflows.wording.plan_text import Line, Section, note_lines
from siteapp.workflows.wording.questions import FOR_A_CHECK, WHAT

_NOT_OF_A_BAR = ("shear_x", "shear_y", "sustained")


def method_name(check: CheckResult) -> str:
    return METHOD_NAMES.get(check.method, check.method)


def fields_of_a_check(values: Mapping[str, object]) -> tuple[str, ...]:
    """The fields that a check's form shows first. An anchorage or a lap has its own."""
    use = str(values.get("use", "")).strip().lower()
    if use not in BAR_USES:
        return (*FOR_A_CHECK, "use")
    lap = ("lapped_share", "lap_gap", "end_cover") * (use == "lap")
    bond = ("use", "f_bd", "alpha_lb", "bond_conditions", "compression", *lap)
    return (*WHAT, *bond, *(name for name in FOR_A_CHECK if name not in (*WHAT, *_NOT_OF_A_BAR)))


def mode_lines(check: CheckResult) -> list[Line]:
    return [
        Line(
            MODE_NAMES[name],
            f"{percent(mode.utilisation)}: {figure(mode.action, 2)} of "
            f"{figure(mode.resistance, 2)}{'' if name.endswith('interaction') else ' kN'}",
        )
        for name, mode in check.modes.items()
    ]


def result_lines(check: CheckResult) -> list[Line]:
    lines = []
    for kind, design in check.resistances.items():
        working = f"{resistance_text(check.recommended[kind])} (÷ {check.gamma_load:g})"
        lines.append(Line(f"Design {kind}", resistance_text(design)))
        lines.append(Line(f"Recommended {kind}", working, check.gamma_load_source))
    lines += (Line(name, f"{at_least(mm)} mm") for name, mm in check.lengths.items())
    if check.bars_needed:
        lines.append(Line("Bars needed", str(check.bars_needed)))
    if len(set(tensions := [figure(kn, 2) for kn in check.anchor_tensions])) > 1:
        lines.append(Line("Tension per anchor", f"{', '.join(tensions)} kN"))
    return lines + [Line(name, f"{figure(mm, 2)} mm") for name, mm in check.displacements.items()]


def check_sections(check: CheckResult) -> list[Section]:
    sections = [
        ("REFUSED", note_lines(check.refusals)),
        ("Verdict", [] if check.refusals else [Line("", verdict(check))]),
        ("What would pass", [Line("", text) for text in check.advice or ()]),
        ("Failure modes", mode_lines(check)),
        *detail_sections(check),
    ]
    return [section for section in sections if section[1]]


def detail_sections(check: CheckResult) -> list[Section]:
    sections = [
        ("Results", result_lines(check)),
        ("Warnings", note_lines(check.warnings)),
        ("Assumed", [Line("", text) for text in check.assumed]),
    ]
    return [section for section in sections if section[1]]


def working_sections(check: CheckResult) -> list[Section]:
    """The working of each failure mode as a section, then that of the figures that belong to
    none."""
    found = {MODE_NAMES[name]: mode.working for name, mode in check.modes.items()}
    return [
        (title[0].upper() + title[1:], [_working_line(line) for line in lines])
        for title, lines in (found | check.further).items()
        if lines
    ]


def _working_line(line: terms.Line) -> Line:
    value = figure(line.value, 4 if abs(line.value) < 10 else 2)
    steps = [] if line.expression == value else [line.expression]
    return Line(line.symbol, " = ".join([*steps, f"{value} {line.unit}"]).strip(), str(line.source))
