"""Uses the app as a finger does: it taps what it can see, and counts its taps."""

from contextlib import asynccontextmanager

from site_rig import USUAL
from textual.pilot import Pilot
from textual.widgets import Button, Static

from siteapp.screens.app import SiteApp
from siteapp.screens.install.run import RunScreen

SIZES = [(40, 30), (80, 24), (120, 40)]


@asynccontextmanager
async def gloved(site, size=(80, 24)):
    app = SiteApp(site)
    async with app.run_test(size=size, notifications=True) as pilot:
        glove = Glove(pilot)
        await glove.settle()
        # What the log adds to the first screen comes a frame later.
        await app.screen.wait_for_refresh()
        await pilot.pause(0.05)
        await glove.settle()
        yield glove


class Glove:
    def __init__(self, pilot):
        self.pilot, self.app, self.taps = pilot, pilot.app, 0
        # Within a click the pilot would sleep four times. `settle` does the waiting instead.
        pilot.pause = lambda delay=0: Pilot.pause(pilot, delay)

    async def settle(self):
        """Until two looks in a row find the same buttons in the same places."""
        before = None
        for _ in range(200):
            await self.pilot.pause(0.005)
            screen = self.app.screen
            now = [(id(button), button.region) for button in screen.query(Button)]
            drawing = self.app._batch_count or not self.app.alarm or screen._layout_required
            if now and now == before and not drawing and not getattr(screen, "busy", False):
                return
            before = now
        raise AssertionError("the screen never settled")

    @property
    def text(self):
        widgets = self.app.screen.query(Static)
        return "\n".join(str(widget.content) for widget in widgets if widget.display)

    @property
    def labels(self):
        return [str(b.label) for b in self.app.screen.query(Button) if b.display and b.visible]

    def button(self, label):
        buttons = list(self.app.screen.query(Button))
        found = [b for b in buttons if str(b.label).removeprefix("✓ ") == label]
        found = found or [b for b in buttons if label in str(b.label)]
        assert found, f"no {label!r} among {self.labels}\n{self.text}"
        return found[0]

    def _reachable(self, button):
        x, y = map(int, button.region.center)
        screen = self.app.screen
        return screen.region.contains(x, y) and screen.get_widget_at(x, y)[0] is button

    async def tap(self, *labels):
        for label in labels:
            for _ in range(20):
                if self._reachable(button := self.button(label)):
                    break
                up, down = button.query_ancestor("Scroller").query(".pager Tap")
                await self._click(up if button.region.y < 6 else down)
            assert button.region.height >= 3, f"{label} is too low for a glove"
            await self._click(button)

    async def _click(self, button):
        assert self._reachable(button), f"{button.label} cannot be reached"
        await self.pilot.click(offset=tuple(map(int, button.region.center)))
        self.taps += 1
        await self.settle()

    async def enter(self, value):
        await self.tap(*("Space" if key == " " else key for key in str(value)), "OK")

    async def press(self, *keys):
        for key in keys:
            await self.pilot.press(key)
            if len(key) > 1:
                await self.settle()
        await self.settle()

    async def tick(self):
        self.app.tick()
        if hasattr(self.app.screen, "tick"):
            await self.app.screen.tick()
        await self.settle()

    @property
    def step(self):
        assert isinstance(self.app.screen, RunScreen), self.text
        return self.app.screen.step

    async def describe(self, product, element, embedment, count=1, project="P", mark="B1"):
        await self.tap("Install")
        if "Project" in self.text:
            await self.enter(project)
        await self.enter(mark)
        await self.tap(product, element)
        await self.enter(embedment)
        await self.enter(count)

    async def until(self, *keys, **answers):
        answers = USUAL | {"expiry": "3/27"} | answers
        while (step := self.step).key not in keys and not step.idle:
            assert step.title != "STOP", step.notes
            wanted = [c for c in step.choices if c.values == {step.key: answers.get(step.key, "")}]
            if step.entry and not wanted:
                await self.enter(answers[step.key])
                continue
            choice = (wanted or step.choices)[0]
            await self.tap(choice.label)
            for name in choice.asks:
                await self.enter(answers[name])
            assert self.step.token != step.token, f"stuck at {step.key}"
        assert not keys or step.key in keys, f"reached {step.key}"
