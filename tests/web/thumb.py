"""Uses the phone pages by touch. The phone's clock moves only when the site's does."""

from playwright.async_api import expect
from site_rig import USUAL

expect.set_options(timeout=20_000)

_CLOCK = "Date.now = () => Number(localStorage.now ?? 0)"
_FAULTS = """() => {
  const faults = [], root = document.documentElement;
  const folded = [...document.querySelectorAll("details:not([open])")];
  for (const details of folded) details.open = true;
  for (const details of folded) details.dispatchEvent(new Event("toggle"));
  for (const control of document.querySelectorAll("a, button, summary, input, select, textarea")) {
    if (control.type === "hidden") continue;
    const { width, height } = control.getBoundingClientRect();
    const html = control.outerHTML.slice(0, 90);
    const named = control.matches("input, select, textarea") ? control.labels[0] : control;
    if (Math.min(width, height) < 48) faults.push(`${width} × ${height}: ${html}`);
    if (!(control.ariaLabel || named?.textContent.trim())) faults.push(`no label: ${html}`);
    const measured = /, (mm|kN|kNm|°C|ml|Nm)\\s*$|^Anchors/.test(named?.textContent);
    const keys = ["decimal", "numeric"].includes(control.inputMode);
    if (control.matches("input") && measured && !keys) faults.push(`no number keys: ${html}`);
  }
  for (const picture of document.querySelectorAll("img, svg:not([aria-hidden])")) {
    if (!(picture.alt || picture.ariaLabel)) faults.push("a picture without words");
  }
  if (root.scrollWidth > root.clientWidth) faults.push(`${root.scrollWidth} px wide`);
  if (document.querySelectorAll("h1").length !== 1) faults.push("not one heading");
  for (const details of folded) details.open = false;
  return faults;
}"""


class Thumb:
    def __init__(self, page, time):
        self.page, self.time = page, time
        self.unsent, self.countdown = page.locator("#outbox"), page.locator(".countdown b")

    async def open(self, path):
        await self.page.context.add_init_script(_CLOCK)
        await self.passes(0)
        await self.page.goto(path)

    async def passes(self, seconds):
        """The phone's clock is a year out, which must not matter."""
        self.time.passes(seconds=seconds)
        now = 1000 * (self.time.wall.timestamp() - 365 * 86400)
        await self.page.evaluate("now => localStorage.now = now", now)

    async def faults(self):
        """What is wrong for a glove or a screen reader, with everything unfolded."""
        return await self.page.evaluate(_FAULTS)

    def control(self, words):
        found = self.page.locator("a, button, summary").filter(has_text=words, visible=True)
        return found.first

    async def tap(self, *labels):
        """A second after the last, since a quicker tap is taken for a bounce."""
        for words in labels:
            await self.control(words).wait_for()
            await self.passes(1)
            await self.control(words).tap()

    async def fill(self, **values):
        for name, value in values.items():
            box = self.page.locator(f"[name={name}]").filter(visible=True)
            if await box.evaluate("box => box.matches('select')"):
                await box.select_option(str(value))
            else:
                await box.fill(str(value))

    async def sees(self, key):
        await expect(self.page.locator(".step")).to_have_attribute("data-key", key)

    async def usual(self, step):
        """Answers the step as usual, and waits for the next."""
        await self.sees(step.key)
        answers = USUAL | {"expiry": "3.27"}
        wanted = [c for c in step.choices if c.values == {step.key: answers.get(step.key, "")}]
        choice = step.entry or (wanted or step.choices)[0]
        await self.fill(**{name: answers[name] for name in choice.asks})
        await self.tap(choice.label)
        await expect(self.page.locator(".step")).not_to_have_attribute("data-token", step.token)
