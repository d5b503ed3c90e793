"""The design check as designed and as built, side by side."""

from siteapp.model.notes import Json
from siteapp.model.numbers import at_least, figure
from siteapp.reports.pdf.flow import Cell, Row, Section, Setter
from siteapp.reports.pdf.paper import BLACK, DARK, MID, Box, Shape
from siteapp.reports.wording import method_name, mode_name, resistance_text, share_text

_NO_CHECK = "No design check was made."
_NAMES = 46  # the width of the column that names the modes
_GUTTER = 8


def check_section(
    setter: Setter,
    width: float,
    designed: Json | None,
    built: Json | None,
    loads: str = "",
    unbuilt: str = "",
) -> Section:
    """`unbuilt` says why there is nothing to check as built."""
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

    checks = [designed or {}, built or {}]
    verdicts = [_verdict(designed), unbuilt if unbuilt and not built else _verdict(built)]
    rows = pair("Verdict", verdicts, bold=True)
    rows += pair(
        "Governing", [mode_name(check.get("governing") or "") for check in checks], bold=True
    )
    rows += pair("Refused because", [_refusals(check) for check in checks])
    warnings = (note for check in checks for note in check.get("warnings") or ())
    for message in dict.fromkeys(note["message"] for note in warnings if needs_confirming(note)):
        cells = Cell(0, _NAMES - 2, "To confirm", ink=DARK), Cell(_NAMES, width - _NAMES, message)
        rows.append(setter.row(*cells, rule=width, keep=True))
    for mode in dict.fromkeys(mode for check in checks for mode in check.get("modes") or {}):
        rows += _mode_row(setter, width, half, mode, sides)
    rows += pair("Design resistance", [_resistances(check) for check in checks])
    rows += pair("Recommended load", [_recommended(check) for check in checks])
    rows += pair("Method", [method_name(check) for check in checks])
    if loads:
        label = Cell(0, _NAMES - 2, "Design loads" + ", as built" * bool(built), ink=DARK)
        rows.append(setter.row(label, Cell(_NAMES, width - _NAMES, loads), rule=width))
    return Section("check", width, setter.heading(width, title, *heads), rows, setter.em)


def needs_confirming(warning: Json) -> bool:
    """Whether it says that the check rests on formulas that the engineer must confirm."""
    return "confirm" in warning["code"] or "must confirm" in warning["message"]


def _verdict(check: Json | None) -> str:
    if check is None:
        return _NO_CHECK
    if refusals := check.get("refusals"):
        names = dict.fromkeys(note["code"].replace("_", " ") for note in refusals)
        return f"REFUSED: {', '.join(names)}"
    if not _loaded(check):
        return "No loads stated: resistances only" if check["ok"] else "DOES NOT PASS"
    return f"{'Passes' if check['ok'] else 'OVERLOADED'} at {share_text(check['utilisation'])}"


def _loaded(check: Json) -> bool:
    return bool(check.get("utilisation"))


def _refusals(check: Json) -> str:
    return " ".join(note["message"] for note in check.get("refusals") or ())


def _resistances(check: Json) -> str:
    parts = [
        f"{name} {resistance_text(force)}"
        for name in ("tension", "shear")
        if (force := check.get(f"{name}_resistance")) is not None
    ]
    parts += [
        f"{name.replace('_', ' ')} {at_least(length)} mm"
        for name in ("required_embedment", "development_length")
        if (length := check.get(name)) is not None
    ]
    return ", ".join(parts)


def _recommended(check: Json) -> str:
    """A refused check recommends nothing, even where it gives figures."""
    if check.get("refusals"):
        return ""
    return ", ".join(
        f"{name} {resistance_text(force)}"
        for name in ("tension", "shear")
        if (force := check.get(f"recommended_{name}")) is not None
    )


def _mode_row(
    setter: Setter, width: float, half: float, mode: str, sides: list[tuple[float, Json | None]]
) -> list[Row]:
    cells: list[Cell] = []
    bars: list[Shape] = []
    for x, check in sides:
        if not check or not (result := (check.get("modes") or {}).get(mode)):
            continue
        action, resistance = result.get("action"), result.get("resistance")
        share = result.get("utilisation") if _loaded(check) else None
        bold = share is not None and mode == check.get("governing")
        # An interaction is a sum of ratios, and has no force to show.
        if resistance is not None and not mode.endswith("interaction"):
            acting = "" if share is None or action is None else f"{figure(action)} of "
            cells.append(Cell(x, half * 0.43, f"{acting}{resistance_text(resistance)}", bold))
        if share is not None:
            cells.append(Cell(x + half * 0.78, half * 0.22, share_text(share), bold, right=True))
            frame = Box(x + half * 0.44, 0.35 * setter.em, half * 0.33, 0.75 * setter.em)
            filled = frame._replace(width=frame.width * min(share, 1), ink=BLACK if bold else MID)
            bars += [filled, frame._replace(line=0.15)]
    if not cells:
        return []
    row = setter.row(Cell(0, _NAMES - 2, mode_name(mode), ink=DARK), *cells, rule=width)
    row.keep = any(cell.bold for cell in cells)
    row.shapes += bars
    return [row]
