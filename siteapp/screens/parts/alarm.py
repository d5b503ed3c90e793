"""Rings before the working time ends, whichever screen is in front."""

from datetime import datetime, timedelta

from textual.app import App

from siteapp.services.site import Site
from siteapp.services.work import runs
from siteapp.workflows.run.state import Run

_EVERY = timedelta(seconds=5)


class Alarm:
    def __init__(self, app: App[None], site: Site) -> None:
        self._app, self._site = app, site
        self._runs: dict[str, Run] = {}
        self._rung: dict[str, datetime] = {}

    def watch(self, run: Run) -> None:
        self._runs[run.id] = run

    def check(self) -> None:
        now = self._site.now()
        for name, known in list(self._runs.items()):
            run = self._runs[name] = runs.refreshed(self._site, known)
            step = runs.step_of(self._site, run)
            if step.deadline is None or step.rings_at is None:
                self._forget(name)
            elif now > step.deadline:
                self._ring(run, "the working time is over")
                self._forget(name)
            elif now >= step.rings_at and abs(now - self._rung.get(name, now - _EVERY)) >= _EVERY:
                self._ring(run, "the mortar is about to gel")
                self._rung[name] = now

    def _forget(self, name: str) -> None:
        del self._runs[name]
        self._rung.pop(name, None)

    def _ring(self, run: Run, words: str) -> None:
        self._app.bell()
        if getattr(self._app.screen, "run_id", None) != run.id:
            message = f"{run.specified['mark']}: {words}."
            self._app.notify(message, severity="error", timeout=4, markup=False)
