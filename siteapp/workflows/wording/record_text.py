"""A record in words, for every front to lay out in its own way."""

from siteapp.design.result import CheckResult, verdict
from siteapp.model.dates import local
from siteapp.model.description import TEXTS
from siteapp.model.fields import FIELDS
from siteapp.model.notes import Values
from siteapp.model.numbers import duration
from siteapp.workflows.records.record import Record, StepLine
from siteapp.workflows.wording.check_text import mode_lines
from siteapp.workflows.wording.plan_text import Line, Section, note_lines

NO_CHECK = "No design check was made."
_SHOWN_ELSEWHERE = (
    "project",
    "mark",
    "location",
    "installer",
    "product",
    "batch",
    "set_at",
    "count",
    *TEXTS,
)


def record_sections(record: Record) -> list[Section]:
    released = record.review.released
    deviations = [
        Line("", f"{note.message} {released.get(note, '')}".strip(), note.source)
        for note in record.deviations
    ]
    reviewed = [
        Line(local(event.at, event.zone), f"{event.says} ({event.who})")
        for event in record.review.events
    ]
    checks = [
        *_check("As designed", record.as_designed),
        *_check("As built", record.as_built),
    ]
    history = [
        Line(local(event.at, event.zone, seconds=True), f"{event.says} ({event.who})")
        for event in record.events
    ]
    sections = [
        ("DEVIATIONS", deviations),
        ("Closed", [Line("", f"{note.message} {why}") for note, why in record.review.closed]),
        ("Worth a closer look", note_lines(record.hints)),
        ("Review, notes and tests", reviewed),
        ("Anchor", _identity(record)),
        ("From the schedule", schedule_lines(record.specified)),
        ("Cure", _cure(record)),
        ("Design check", checks),
        ("Remarks", [Line("", remark) for remark in record.remarks]),
        ("Warnings", note_lines(record.plan.warnings)),
        ("As built", _built(record)),
        ("Steps", [_step(line, record.zone) for line in record.steps]),
        ("Photos", [Line(p.title, f"{local(p.at, record.zone)} ({p.who})") for p in record.photos]),
        ("Assumed", [Line("", text) for text in record.plan.assumed]),
        ("History", history),
        ("Digest", [Line("", record.digest)]),
    ]
    return [section for section in sections if section[1]]


def schedule_lines(specified: Values) -> list[Line]:
    """The schedule's own words: its remarks, drawing and revision."""
    return [Line(FIELDS[name].label, specified[name]) for name in TEXTS if name in specified]


def _check(label: str, check: CheckResult | None) -> list[Line]:
    if check is None:
        return [Line(label, NO_CHECK)]
    return [Line(label, verdict(check)), *mode_lines(check), *note_lines(check.warnings)]


def _identity(record: Record) -> list[Line]:
    afterwards = " (entered afterwards)" if record.entered_afterwards else ""
    lines = [
        Line("Id", record.id),
        Line("Project", record.project),
        Line("Location", record.location or ""),
        Line("Product", record.what),
        Line("Batch", ", ".join(record.batches)),
        Line("Installer", record.installer + afterwards),
    ]
    return [line for line in lines if line.text]


def _cure(record: Record) -> list[Line]:
    if record.set_at is None:
        return []
    lines = [Line("Set", local(record.set_at, record.zone))]
    if record.initial_cure_at:
        lines.append(Line("Formwork from", local(record.initial_cure_at, record.zone, up=True)))
    if record.cured_at and record.cure_min:
        until = f"{local(record.cured_at, record.zone, up=True)} ({duration(record.cure_min)})"
        return [*lines, Line("No load before", until, record.plan.sources["times"])]
    return [*lines, Line("No load before", "no time can be given")]


def _built(record: Record) -> list[Line]:
    lines = []
    for name, field in FIELDS.items():
        if name in record.built and name not in _SHOWN_ELSEWHERE:
            value, specified = record.built[name], record.specified.get(name)
            differs = (
                f" (specified: {field.show(specified)})" if specified not in (None, value) else ""
            )
            lines.append(Line(field.label, field.show(value) + differs))
    return lines


def _step(line: StepLine, zone: str) -> Line:
    when = local(line.at, zone, seconds=True) if line.at else "NOT CONFIRMED"
    return Line(line.title, ", ".join(filter(None, [when, line.detail])), str(line.citation))
