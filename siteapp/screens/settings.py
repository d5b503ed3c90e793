"""This device's settings, and each project's web address."""

from dataclasses import asdict
from functools import partial

from textual.app import ComposeResult

from siteapp.model.fields import Field
from siteapp.screens.page import Page
from siteapp.screens.widgets import Scroller, Tap, Taps, Words
from siteapp.services import projects
from siteapp.services.settings import SETTINGS

_URL = Field("Web address for tags", projects.read_url)


class SettingsScreen(Page[None]):
    def compose(self) -> ComposeResult:
        yield self.bar("Settings")
        yield Scroller()

    async def on_mount(self) -> None:
        await self._draw()

    async def _draw(self) -> None:
        values = asdict(self.site.settings) | {"zone": self.site.zone}
        taps = [
            Tap(
                f"{field.label}: {'–' if values[name] is None else field.show(values[name])}",
                partial(self.flow, self._change, name, values),
                "row",
                name,
            )
            for name, field in SETTINGS.items()
        ]
        taps.append(Tap("A project's web address…", lambda: self.flow(self._address), id="url"))
        words = (
            "No sheet gives the discard, the mixer's reach or the time per hole: they are general "
            f"practice. Your own products and fonts go in {self.site.folder}."
        )
        await self.query_one(Scroller).show(Taps(*taps), Words(words))

    async def _change(self, name: str, values: dict[str, object]) -> None:
        if (value := await self.ask(name, SETTINGS[name], values, optional=True)) is not None:
            await self.save(lambda: self.site.change_settings({name: value}))
            self.app.theme = self.site.settings.theme
            await self._draw()

    async def _address(self) -> None:
        known = {project: project.name for project in projects.projects(self.site)}
        text = "" if known else "There is no project yet."
        if project := await self.choose("Which project?", known, text):
            url = await self.ask("url", _URL, {"url": project.url}, optional=True)
            if url is not None:
                await self.save(lambda: projects.set_url(self.site, project.name, str(url)))
