"""The handover pack: one PDF that holds a whole project, and names what is still open."""

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import accumulate, chain
from pathlib import Path

from siteapp.model.dates import local
from siteapp.model.errors import InputError
from siteapp.model.search import Search
from siteapp.model.text import printable, search_key
from siteapp.reports.handover import chapters
from siteapp.reports.handover.chapters import proof_tests
from siteapp.reports.handover.cover import certificate, cover
from siteapp.reports.handover.survey import Survey
from siteapp.reports.pdf.flow import Setter
from siteapp.reports.pdf.pages import Page, Part, paginate
from siteapp.reports.pdf.paper import DARK, Paper, Printed
from siteapp.reports.pdf.table import WIDTH, paragraph
from siteapp.reports.record.document import record_pages, shortening
from siteapp.services import records
from siteapp.services.files import whole_file
from siteapp.services.progress import Progress, silent
from siteapp.services.schedule import omissions, projects
from siteapp.services.site import Site
from siteapp.services.work import photos
from siteapp.workflows.review.proof_tests import lots_of
from siteapp.workflows.standing.completeness import open_items

_MARGIN, _TOP, _BOTTOM, _FOOT = 15, 15, 283, 290.5
_TABLES = ("Register", "Design checks", "Deviations and decisions", "Proof tests")
_COVER, _RECORDS, _CERTIFICATE = "Cover", "Records", "Certificate"
_EVERY = 50


def write_handover(site: Site, project: str, path: Path, progress: Progress = silent) -> Printed:
    if path.suffix.lower() != ".pdf":
        raise InputError(f"{printable(str(path))}: the file's name must end in .pdf.")
    survey = Survey(projects.project_named(site, project), site.now(), site.zone)
    survey.imports = omissions.imports_of(site, survey.project.name)
    # Opened first, so that a folder that cannot be written is known before the long work.
    with whole_file(path) as file:
        wanted = Search(survey.project.name)
        total = records.count(site, wanted)
        for done, record in enumerate(records.search(site, wanted)):
            if done % _EVERY == 0:
                progress("Reading", done, total)
            survey.add(record)
        printed = _Pack(site, survey, progress).printed()
        file.write(printed.content)
        progress("Saving", 1, 1)
    return printed


class _Pack:
    def __init__(self, site: Site, survey: Survey, progress: Progress) -> None:
        self._site, self._survey, self._progress = site, survey, progress
        self._paper = Paper(f"Handover pack: {survey.project.name}", site.fonts)
        self._setter = Setter(self._paper.typeface, 7.5, most_lines=None)
        self._total = 0
        self._missing_photos: set[str] = set()

    def printed(self) -> Printed:
        pages = self._laid_out()
        for title in (_COVER, *_TABLES):
            self._draw(title, pages[title])
        warnings = shortening(self._draw_records())
        self._draw(_CERTIFICATE, pages[_CERTIFICATE])
        if missing := len(self._missing_photos):
            warnings.append(f"Photos that this log does not have yet are left out: {missing}.")
        self._progress("Saving", 0, 1)
        return self._paper.finish(*warnings)

    def _laid_out(self) -> dict[str, list[Page]]:
        """The pages of every chapter but the records, by title.

        The parts that quote page numbers are set once to be measured, and again with the right
        numbers.
        """
        survey, setter = self._survey, self._setter
        large = Setter(setter.typeface, 8.5, most_lines=None)
        lots = lots_of((anchor.summary for anchor in survey.anchors), survey.project)
        outlines = [anchor.outline for anchor in survey.anchors]
        still_open = open_items(outlines, survey.project, survey.imports.open)
        order = [_COVER, *_TABLES, *[_RECORDS] * bool(survey.begun), _CERTIFICATE]

        def quoting(first: dict[str, int]) -> dict[str, Iterator[Part]]:
            contents = [(title, first[title]) for title in order[1:]]
            return {
                _COVER: cover(large, survey, still_open, contents),
                _TABLES[0]: chapters.register(setter, survey, first.get(_RECORDS, 0)),
                _CERTIFICATE: certificate(large, survey, still_open, self._total),
            }

        parts = quoting(dict.fromkeys(order, 0)) | {
            _TABLES[1]: chapters.design_checks(setter, survey),
            _TABLES[2]: chapters.decisions(setter, survey),
            _TABLES[3]: proof_tests(setter, survey, lots),
        }
        pages = {title: self._pages(title, own) for title, own in parts.items()}
        while True:
            lengths = [len(pages[t]) if t in pages else survey.record_pages for t in order]
            self._total = sum(lengths)
            first = dict(zip(order, accumulate(lengths, initial=1), strict=False))
            pages |= {title: self._pages(title, own) for title, own in quoting(first).items()}
            # A longer page number may wrap a line and add a page, so repeat until it settles.
            if sum(map(len, pages.values())) + survey.record_pages == self._total:
                return pages

    def _pages(self, title: str, parts: Iterable[Part]) -> list[Page]:
        def watched() -> Iterator[Part]:
            for part in parts:
                self._progress("Laying out", 0, 0)
                yield part

        words = {_COVER: "Handover pack", _CERTIFICATE: "Certificate of installation"}
        heading = paragraph(self._setter, words.get(title, title), 15, bold=True)
        return paginate(chain([heading], watched()), _BOTTOM - _TOP)

    def _new_page(self, title: str) -> None:
        paper, survey = self._paper, self._survey
        self._progress("Printing", paper.pages, self._total)
        paper.add_page()
        number = f"Page {paper.pages} of {self._total}"
        words = f"Handover pack · {local(survey.at, survey.zone)} · {title} · {survey.project.name}"
        paper.line(_MARGIN, _FOOT, words, WIDTH - 32, 6.5, ink=DARK, least=6.5)
        right = _MARGIN + WIDTH - paper.typeface.width(number, 6.5)
        paper.line(right, _FOOT, number, 32, 6.5)

    def _draw(self, title: str, pages: list[Page]) -> None:
        for number, page in enumerate(pages):
            self._new_page(title)
            if not number:
                self._paper.bookmark(title)
            for y, row in page:
                self._paper.draw(row.shapes, _MARGIN, _TOP + y)
                if row.bookmark:
                    self._paper.bookmark(row.bookmark, 1, _TOP + y)
                    row.bookmark = ""  # a heading is repeated on each page that it reaches

    def _draw_records(self) -> list[str]:
        """Draws the records, and gives the ids of those that did not fit on their page."""
        shortened, mark = [], None
        for record in self._survey.records():
            marks = [(_RECORDS, 0)] if mark is None else []
            marks += [(record.mark, 1)] if search_key(record.mark) != mark else []
            marks.append((record.label, 2))
            mark = search_key(record.mark)
            new_page = partial(self._record_page, marks)
            if not record_pages(self._paper, record, self._picture, new_page):
                shortened.append(record.id)
        return shortened

    def _record_page(self, bookmarks: list[tuple[str, int]]) -> None:
        """Starts a page and empties `bookmarks` onto it, so that photo pages get none."""
        self._new_page(_RECORDS)
        while bookmarks:
            self._paper.bookmark(*bookmarks.pop(0))

    def _picture(self, digest: str) -> bytes | None:
        if (content := photos.content_of(self._site, digest)) is None:
            self._missing_photos.add(digest)
        return content
