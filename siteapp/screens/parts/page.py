"""A screen that leads on to others: menus, questions, and errors that never end the app."""

from collections.abc import Awaitable, Callable
from typing import Any, TypeVar

from siteapp.model.batches import Label, read_label
from siteapp.model.errors import SiteError, StorageError
from siteapp.model.fields import Field
from siteapp.model.notes import Values
from siteapp.screens.parts.frame import Frame
from siteapp.screens.parts.menu import MenuScreen
from siteapp.screens.parts.widgets import Words

Result = TypeVar("Result")
Other = TypeVar("Other")


class Page(Frame[Result]):
    busy = False

    def flow(self, steps: Callable[..., Awaitable[object]], *arguments: Any) -> None:
        """Runs `steps` in a worker, where it can visit other pages, and shows any SiteError. It
        does nothing while another flow is under way."""

        async def guarded() -> None:
            try:
                await steps(*arguments)
            except SiteError as error:
                await self.tell("That did not work", str(error))
            finally:
                self.busy = False

        if not self.busy:
            self.busy = True
            self.report("")
            self.run_worker(guarded())

    async def visit(self, page: Frame[Other]) -> Other | None:
        return await self.app.push_screen_wait(page)

    async def choose(self, title: str, options: dict[Other, str], text: str = "") -> Other | None:
        return await self.visit(MenuScreen(title, options, text))

    def report(self, words: str) -> None:
        """Shows the words in the page's #outcome line, if it has one. A notification would cover
        buttons, and swallow a tap."""
        for line in self.query("#outcome").results(Words):
            line.say(words)

    async def offer(self, title: str, acts: dict[str, Callable[[], Awaitable[object]]]) -> None:
        if label := await self.choose(title, {label: label for label in acts}):
            await acts[label]()

    async def tell(self, title: str, text: str) -> None:
        await self.choose(title, {True: "OK"}, text)

    async def ask(self, name: str, field: Field, facts: Values, optional: bool = False) -> object:
        """The value read; "" where an optional field was cleared; None on going back."""
        from siteapp.screens.parts.ask import AskScreen
        from siteapp.workflows.wording.questions import ask_for

        return await self.visit(AskScreen(ask_for(name, field, facts, self.site.catalog), optional))

    async def ask_fields(self, name: str, field: Field, facts: Values) -> Values | None:
        """What one answer states: a scanned batch brings its expiry. None on going back."""
        asked = Field(field.label, read_label) if name == "batch" else field
        if (value := await self.ask(name, asked, facts)) is None:
            return None
        return value.as_fields() if isinstance(value, Label) else {name: value}

    async def save(self, write: Callable[[], Other]) -> Other | None:
        """Gives the result of `write`. A failed write is shown and can be tried again, with what
        was entered. Gives None if the user gives up."""
        while True:
            try:
                return write()
            except StorageError as error:
                text = f"{error}\nWhat you entered is kept here. Put that right, then try again."
                if not await self.choose("NOT SAVED", {True: "Try again"}, text):
                    return None

    async def installer(self) -> str | None:
        """The user's name, which is asked for once on a device. None if they do not give it."""
        from siteapp.services.settings import SETTINGS

        if not self.site.name:
            name = await self.ask("installer", SETTINGS["installer"], {})
            if name:
                await self.save(lambda: self.site.change_settings({"installer": name}))
        return self.site.name
