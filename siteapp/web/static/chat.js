// The chat's page is plain forms. This only counts down, and guards against a bouncing glove.

const BOUNCE_MS = 350; // a second tap must not say yes to what the first has only just asked for
const RING_MS = 5000;
const shownAt = Date.now();
// The countdown runs from when the page was asked for, so that a slow connection cannot lengthen
// the working time.
const countsFrom = shownAt - performance.now();
const countdown = document.querySelector(".countdown");
let rungAt = 0;

document.querySelector("#options")?.addEventListener("submit", (event) => {
  if (Date.now() - shownAt < BOUNCE_MS) event.preventDefault();
});

function tick() {
  const left = countdown.dataset.left - (Date.now() - countsFrom) / 1000;
  const whole = Math.max(0, Math.floor(left));
  const ringing = left <= countdown.dataset.rings;
  const words = left < 0 ? "TIME IS UP" : ringing ? "SET IT NOW" : "working time left";
  const [figures, label] = countdown.children;
  figures.textContent = `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, "0")}`;
  if (label.textContent !== words) label.textContent = words;
  countdown.classList.toggle("ringing", ringing);
  if (ringing && left > -RING_MS / 1000 && Date.now() - rungAt > RING_MS) {
    rungAt = Date.now();
    navigator.vibrate?.([400, 150, 400]);
  }
}

if (countdown) {
  setInterval(tick, 250);
  tick();
}
