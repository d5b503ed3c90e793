"""Bars and the plan of a fixing, in text."""

from typing import TYPE_CHECKING

from siteapp.design.result import MODE_NAMES, CheckResult, percent
from siteapp.model.numbers import figure
from siteapp.workflows.plan.sketch import Sketch

if TYPE_CHECKING:
    from siteapp.services.review.dashboard import Counts, Dashboard

_ROWS = 11
_TALL = 2  # a character cell is about twice as high as it is wide
# A sign of its own for each status: neither colours nor shades of grey survive sunlight.
_STATUS_SIGNS = {
    "on_hold": ("!", "On hold"),
    "rejected": ("X", "Rejected"),
    "accepted": ("█", "Accepted"),
    "cured": ("▒", "Cured"),
    "curing": ("~", "Curing"),
    "in_progress": (">", "In progress"),
    "planned": ("·", "Planned"),
    "abandoned": ("-", "Abandoned"),
}


def bar(share: float, width: int) -> str:
    filled = min(width, max(share > 0, int(share * width)))
    return "█" * filled + "░" * (width - filled)


def mode_bars(check: CheckResult, width: int) -> str:
    """A bar for each failure mode. The governing one is marked ▶, and an overloaded one with !."""
    lines = []
    names = max((len(MODE_NAMES[name]) for name in check.modes), default=0)
    beside = width - names - 10 >= 8
    for name, mode in check.modes.items():
        share = mode.utilisation
        label = f"{'▶' if name == check.governing else ' '} {MODE_NAMES[name]}"
        figures = f"{percent(share):>6}{'!' if share > 1 + 1e-9 else ''}"
        if beside:
            lines.append(f"{label:<{names + 3}}{bar(share, width - names - 10)}{figures}")
        else:
            lines += [label, f"  {bar(share, width - 9)}{figures}"]
    return "\n".join(lines)


def progress_charts(board: "Dashboard", width: int) -> list[tuple[str, str]]:
    """A project's charts as (title, text). The first, by status, is also the key to the others."""
    statuses = {
        f"{sign} {name}": {status: board.total[status]}
        for status, (sign, name) in _STATUS_SIGNS.items()
        if status in board.total
    }
    places = {place or "No location": counts for place, counts in board.locations.items()}
    left_out = sum(board.total.values()) - sum(sum(c.values()) for c in board.locations.values())
    charts = {
        "By status": statuses,
        "By location" + (f" (first {len(places)})" if left_out else ""): places,
        "By day of setting": board.days,
    }
    return [(title, _stacked_bars(rows, width)) for title, rows in charts.items() if rows]


def _stacked_bars(rows: dict[str, "Counts"], width: int) -> str:
    most = max(1, *(sum(counts.values()) for counts in rows.values()))
    names, digits = max(map(len, rows)), len(str(most))
    beside = names <= width * 0.45
    room = width - digits - 1 - (names + 1 if beside else 0)
    lines = []
    for name, counts in rows.items():
        figures = f"{sum(counts.values()):>{digits}} {_stack(counts, room / most, room)}"
        lines += [f"{name:<{names}} {figures}"] if beside else [name, figures]
    return "\n".join(lines)


def _stack(counts: "Counts", scale: float, room: int) -> str:
    """One bar, with a sign for each status. One anchor on hold among thousands still gets a cell,
    which the largest part gives up."""
    cells = {status: max(1, round(number * scale)) for status, number in counts.items()}
    while sum(cells.values()) > room > 0:
        cells[max(cells, key=cells.__getitem__)] -= 1
    return "".join(sign * cells.get(status, 0) for status, (sign, _) in _STATUS_SIGNS.items())


def plan_view(sketch: Sketch, width: int) -> str:
    """The fixing from above, to scale, with the back at the top. An edge is a heavy line, and the
    plate is shaded."""
    left, front, right, back = sketch.view
    scale = min((width - 1) / (right - left), _TALL * (_ROWS - 1) / (back - front))

    def column(x: float) -> int:
        return round((min(max(x, left), right) - left) * scale)

    def row(y: float) -> int:
        return round((back - min(max(y, front), back)) * scale / _TALL)

    grid = [["·"] * (column(right) + 1) for _ in range(row(front) + 1)]

    def fill(x0: float, y0: float, x1: float, y1: float, sign: str) -> None:
        for line in grid[row(y1) : row(y0) + 1]:
            line[column(x0) : column(x1) + 1] = sign * (column(x1) - column(x0) + 1)

    if sketch.plate:
        fill(*sketch.plate, "▒")
    for edge in sketch.edges:
        if edge.at is not None and edge.name in ("edge_left", "edge_right"):
            fill(edge.at, front, edge.at, back, "┃")
        elif edge.at is not None:
            fill(left, edge.at, right, edge.at, "━")
    for x, y in sketch.anchors:
        fill(x, y, x, y, "●")
    edges = [f"{edge.name[5:]} {figure(edge.distance)}" for edge in sketch.edges]
    legend = [f"Edges: {', '.join(edges[:2]) or 'none'}", ", ".join(edges[2:])]
    return "\n".join([*map("".join, grid), "x → right, y ↑ back", *filter(None, legend)])
