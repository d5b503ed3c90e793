"""Work that was written down on paper, entered for one planned or unfinished anchor."""

from textual.app import ComposeResult

from siteapp.model.description import Description
from siteapp.model.errors import InputError
from siteapp.model.notes import Values
from siteapp.screens.parts.form import FormScreen
from siteapp.screens.parts.widgets import Scroller, Tap, Words
from siteapp.services.work import runs
from siteapp.workflows.records.record import Record
from siteapp.workflows.wording.questions import PAPER_HELP, paper_fields


class PaperScreen(FormScreen[bool]):
    """The form for one anchor's work from paper. It gives True once the work is stored."""

    def __init__(self, record: Record, installer: str) -> None:
        needed, others = paper_fields(record)
        super().__init__({"installer": installer}, (*needed, *others), needed)
        self._record, self._problem = record, ""

    def compose(self) -> ComposeResult:
        yield self.bar(f"From paper: {self._record.label}")
        yield Scroller()
        yield Tap("Save the work", lambda: self.flow(self._store), "main", id="save")

    def on_mount(self) -> None:
        self.flow(self._begin)

    @property
    def facts(self) -> Values:
        return self._record.built | self.fields

    async def _begin(self) -> None:
        if not await self.fill(self._needed):
            self.give(None)
            return
        await self.draw()
        self.query_one("#save").focus()

    async def draw(self) -> None:
        words = Words(self._problem, "problem"), Words(f"{self._record.what}. {PAPER_HELP}")
        await self.query_one(Scroller).show(*words, self.field_taps(self._record.built))

    async def _store(self) -> None:
        try:
            stated = Description.read(self.fields)
            if await self.save(lambda: runs.log_work(self.site, stated, self._record.id)):
                self.give(True)
        except InputError as error:
            self._problem = f"NOT SAVED. {error}"
            await self.draw()
            self.query_one(Scroller).body.scroll_home(animate=False)
