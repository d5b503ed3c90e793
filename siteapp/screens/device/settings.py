"""This device's settings, and each project's."""

from dataclasses import asdict
from functools import partial

from textual.app import ComposeResult

from siteapp.model.people import User
from siteapp.screens.parts.page import Page
from siteapp.screens.parts.widgets import Scroller, Tap, Taps, Words
from siteapp.services.schedule import projects
from siteapp.services.settings import SETTINGS
from siteapp.workflows.schedule.project import PROJECT_SETTINGS


class SettingsScreen(Page[None]):
    def compose(self) -> ComposeResult:
        yield self.bar("Settings")
        yield Scroller()

    async def on_mount(self) -> None:
        await self._draw()

    def _project_tap(self) -> Tap:
        return Tap("A project's settings…", lambda: self.flow(self._project), id="project")

    async def _draw_served(self, user: User) -> None:
        """Draws the settings of a signed-in user. The device is then the server, whose own settings
        are not a visitor's to see."""
        taps = [Tap(f"Theme: {self.app.theme}", lambda: self.flow(self._switch), "row", "theme")]
        if self.site.supervises:
            taps.append(self._project_tap())
        words = f"Signed in as {user.name}, {user.role}. The theme lasts for this visit."
        await self.query_one(Scroller).show(Taps(*taps), Words(words))

    async def _switch(self) -> None:
        self.app.theme = "night" if self.app.theme == "sun" else "sun"
        await self._draw()

    async def _draw(self) -> None:
        if self.site.user:
            await self._draw_served(self.site.user)
            return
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
        taps.append(self._project_tap())
        words = (
            "No sheet gives the discard, the mixer's reach, the time per hole or how long a hole "
            "may wait: they are general practice. "
            f"Your own products and fonts go in {self.site.folder}."
        )
        await self.query_one(Scroller).show(Taps(*taps), Words(words))

    async def _change(self, name: str, values: dict[str, object]) -> None:
        if (value := await self.ask(name, SETTINGS[name], values, optional=True)) is not None:
            await self.save(lambda: self.site.change_settings({name: value}))
            self.app.theme = self.site.settings.theme
            await self._draw()

    async def _project(self) -> None:
        known = {project: project.name for project in projects.projects(self.site)}
        text = "" if known else "There is no project yet."
        project = await self.choose("Which project?", known, text)
        while project:
            values = asdict(project)
            labels = {
                name: f"{field.label}: {'–' if values[name] is None else field.show(values[name])}"
                for name, field in PROJECT_SETTINGS.items()
            }
            if (name := await self.choose(project.name, labels)) is None:
                return
            value = await self.ask(name, PROJECT_SETTINGS[name], values, optional=True)
            if value is not None:
                change = partial(projects.configure, self.site, project.name, {name: value})
                project = await self.save(change)
