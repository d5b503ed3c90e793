"""The design check as designed and as built, side by side."""

from collections.abc import Callable

from siteapp.design.result import CheckResult, percent, resistance_text
from siteapp.model.notes import Note
from siteapp.model.numbers import at_least, figure
from siteapp.reports.pdf.flow import Cell, Row, Section, Setter
from siteapp.reports.pdf.paper import BLACK, DARK, MID, Box, Shape
from siteapp.reports.wording import method_name, mode_name

_NO_CHECK = "No design check was made."
_NAMES = 46  # the width of the column that names the modes
_GUTTER = 8


def check_section(
    setter: Setter,
    width: float,
    designed: CheckResult | None,
    built: CheckResult | None,
    loads: str = "",
    unbuilt: str = "",
) -> Section:
    """The section with both checks. `unbuilt` is the text to show if there is none as built."""
    title = Cell(0, _NAMES, "DESIGN CHECK")
    if designed is None and built is None:
        rows = [setter.row(Cell(0, width, _NO_CHECK))]
        return Section("check", width, setter.heading(width, title), rows, setter.em)
    half = (width - _NAMES + _GUTTER) / 2 - _GUTTER
    sides = [(_NAMES, designed), (width - half, built)]
    heads = Cell(_NAMES, half, "As designed"), Cell(width - half, half, "As built")

    def pair(label: str, texts: list[str], bold: bool = False) -> list[Row]:
        """One row with a text for each side, or a long text once where the sides agree."""
        if not any(texts):
            return []
        cells = [Cell(x, half, text, bold) for (x, _), text in zip(sides, texts, strict=True)]
        too_long = setter.typeface.width(texts[0], setter.size) > half
        if texts[0] == texts[1] and too_long and not bold:
            cells = [Cell(_NAMES, width - _NAMES, f"Both: {texts[0]}")]
        return [setter.row(Cell(0, _NAMES - 2, label, ink=DARK), *cells, rule=width, keep=bold)]

    checks = [designed, built]

    def each(words: Callable[[CheckResult], str]) -> list[str]:
        return [words(check) if check else "" for check in checks]

    verdicts = [_verdict(designed), unbuilt if unbuilt and not built else _verdict(built)]
    rows = pair("Verdict", verdicts, bold=True)
    rows += pair("Governing", each(lambda check: mode_name(check.governing or "")), bold=True)
    rows += pair("Refused because", each(_refusals))
    warnings = (note for check in checks if check for note in check.warnings)
    for message in dict.fromkeys(note.message for note in warnings if needs_confirming(note)):
        cells = Cell(0, _NAMES - 2, "To confirm", ink=DARK), Cell(_NAMES, width - _NAMES, message)
        rows.append(setter.row(*cells, rule=width, keep=True))
    for mode in dict.fromkeys(mode for check in checks if check for mode in check.modes):
        rows += _mode_row(setter, width, half, mode, sides)
    rows += pair("Design resistance", each(_resistances))
    rows += pair("Recommended load", each(_recommended))
    rows += pair("Method", each(method_name))
    if loads:
        label = Cell(0, _NAMES - 2, "Design loads" + ", as built" * bool(built), ink=DARK)
        rows.append(setter.row(label, Cell(_NAMES, width - _NAMES, loads), rule=width))
    return Section("check", width, setter.heading(width, title, *heads), rows, setter.em)


def needs_confirming(warning: Note) -> bool:
    """Whether it says that the check rests on formulas that the engineer must confirm."""
    return "confirm" in warning.code or "must confirm" in warning.message


def _verdict(check: CheckResult | None) -> str:
    if check is None:
        return _NO_CHECK
    if refusals := check.refusals:
        names = dict.fromkeys(note.code.replace("_", " ") for note in refusals)
        return f"REFUSED: {', '.join(names)}"
    if not _loaded(check):
        return "No loads stated: resistances only" if check.ok else "DOES NOT PASS"
    return f"{'Passes' if check.ok else 'OVERLOADED'} at {percent(check.utilisation or 0)}"


def _loaded(check: CheckResult) -> bool:
    return bool(check.utilisation)


def _refusals(check: CheckResult) -> str:
    return " ".join(note.message for note in check.refusals)


def _resistances(check: CheckResult) -> str:
    parts = [f"{name} {resistance_text(force)}" for name, force in check.resistances.items()]
    parts += [f"{name.lower()} {at_least(mm)} mm" for name, mm in reversed(check.lengths.items())]
    return ", ".join(parts)


def _recommended(check: CheckResult) -> str:
    """The recommended loads as text. Empty for a refused check, even one that gives figures."""
    if check.refusals:
        return ""
    return ", ".join(
        f"{name} {resistance_text(force)}" for name, force in check.recommended.items()
    )


def _mode_row(
    setter: Setter,
    width: float,
    half: float,
    mode: str,
    sides: list[tuple[float, CheckResult | None]],
) -> list[Row]:
    cells: list[Cell] = []
    bars: list[Shape] = []
    for x, check in sides:
        if not check or not (result := check.modes.get(mode)):
            continue
        action, resistance = result.action, result.resistance
        share = result.utilisation if _loaded(check) else None
        bold = share is not None and mode == check.governing
        # An interaction is a sum of ratios, and has no force to show.
        if not mode.endswith("interaction"):
            acting = "" if share is None else f"{figure(action)} of "
            cells.append(Cell(x, half * 0.43, f"{acting}{resistance_text(resistance)}", bold))
        if share is not None:
            cells.append(Cell(x + half * 0.78, half * 0.22, percent(share), bold, right=True))
            frame = Box(x + half * 0.44, 0.35 * setter.em, half * 0.33, 0.75 * setter.em)
            filled = frame._replace(width=frame.width * min(share, 1), ink=BLACK if bold else MID)
            bars += [filled, frame._replace(line=0.15)]
    if not cells:
        return []
    row = setter.row(Cell(0, _NAMES - 2, mode_name(mode), ink=DARK), *cells, rule=width)
    row.keep = any(cell.bold for cell in cells)
    row.shapes += bars
    return [row]
