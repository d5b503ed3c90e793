"""The handover pack's first and last pages: the cover, and the certificate to sign."""

from collections import Counter
from collections.abc import Iterator, Sequence

from siteapp import __version__
from siteapp.model.dates import local
from siteapp.reports.handover.caveats import exceptions
from siteapp.reports.handover.survey import Survey
from siteapp.reports.pdf.flow import Row, Setter
from siteapp.reports.pdf.pages import Part
from siteapp.reports.pdf.paper import BLACK, DARK, PALE, WHITE, Box, Shape, Text
from siteapp.reports.pdf.table import WIDTH, Table, paragraph
from siteapp.reports.wording import SHORT_STATUSES, counted
from siteapp.workflows.standing.completeness import GONE, Item

_LIMITS = (
    "This certifies the record. It is no approval of the design or of the structure. The app's own "
    "product data is a model-labelled transcription, which the makers have not endorsed. Their "
    "instructions and the responsible engineer prevail."
)
_SIGNERS = ("For the installer", "Supervisor", "Received for the client")


def cover(
    setter: Setter, survey: Survey, still_open: Sequence[Item], contents: Sequence[tuple[str, int]]
) -> Iterator[Part]:
    yield paragraph(setter, survey.project.name, 22, bold=True)
    words = f"Bonded anchors and post-installed rebar, as recorded at {_when(survey)}."
    yield paragraph(setter, f"{words} Made by siteapp {__version__}.")
    yield _banner(setter, survey, still_open)
    counts = Counter(anchor.summary.status for anchor in survey.anchors)
    shown = {"Anchors": counts.total()} | {SHORT_STATUSES[s]: counts[s] for s in SHORT_STATUSES}
    yield _figures(setter, shown)
    yield from _standing(setter, survey, still_open)
    table = Table(setter, (("CONTENTS", WIDTH - 20), (">Page", 20)))
    yield table.part(table.row(title, page) for title, page in contents)


def certificate(
    setter: Setter, survey: Survey, still_open: Sequence[Item], pages: int
) -> Iterator[Part]:
    yield paragraph(setter, survey.project.name, 12, bold=True)
    yield _banner(setter, survey, still_open)
    words = (
        f"We confirm that, to the best of our knowledge, the {pages} pages of this pack are a true "
        f"record of the work as it stood at {_when(survey)}. The anchors that the register lists "
        "as accepted were installed as their records state, with the deviations and decisions "
        "that are shown."
    )
    if still_open:
        words += " Nothing that is named below as still open is certified."
    yield paragraph(setter, words)
    yield from _standing(setter, survey, still_open)
    yield paragraph(setter, _LIMITS)
    yield Part(None, [_signature(role) for role in _SIGNERS], whole=True)


def _when(survey: Survey) -> str:
    return local(survey.at, survey.zone)


def _banner(setter: Setter, survey: Survey, still_open: Sequence[Item]) -> Part:
    statuses = [a.summary.status for a in survey.anchors if a.summary.status not in GONE]
    words = f"{statuses.count('accepted')} of {counted(len(statuses), 'anchor')} accepted"
    if gone := len(survey.anchors) - len(statuses):
        words += f" ({gone} more rejected or abandoned)"
    words = f"NOT COMPLETE: {words}" if still_open else f"{words}. Nothing is open."
    if not survey.anchors:
        words = "No anchor is planned or recorded."
    ink, ground = (WHITE, BLACK) if still_open else (BLACK, PALE)
    band = Box(0, 0, WIDTH, 11, ground)
    text, size = setter.typeface.fit(words, WIDTH - 6, 12, 6, bold=True)
    shapes: list[Shape] = [band, band._replace(ink=BLACK, line=0.3)]
    return Part(None, [Row(band.height, [*shapes, Text(3, 7, text, size, True, ink)])])


def _figures(setter: Setter, counts: dict[str, int]) -> Part:
    step = WIDTH / len(counts)
    shapes: list[Shape] = []
    for place, (name, number) in enumerate(counts.items()):
        text, size = setter.typeface.fit(str(number), step - 2, 15, 6, bold=bool(number))
        shapes.append(Text(place * step, 6.5, text, size, bool(number), BLACK if number else DARK))
        shapes.append(Text(place * step, 11, name, 8, ink=DARK))
    return Part(None, [Row(14, shapes)])


def _standing(setter: Setter, survey: Survey, still_open: Sequence[Item]) -> Iterator[Part]:
    for title, items in (("STILL OPEN", still_open), ("ALSO TO NOTE", exceptions(survey))):
        table = Table(setter, ((title, 62), (">Number", 17), ("Which", WIDTH - 79)))
        yield table.part(table.row(*item) for item in items)


def _signature(role: str) -> Row:
    shapes: list[Shape] = [Text(0, 12, role, 8.5, bold=True)]
    for x, width, words in ((44, 52, "name"), (100, 52, "signature"), (156, 28, "date")):
        shapes += [Box(x, 12, width, 0.25), Text(x, 15, words, 7, ink=DARK)]
    return Row(17, shapes)
