// The run's page. The server decides every step; this shows them, and counts down.

import * as outbox from "./outbox.js";

const POLL_MS = 4000;
const BOUNCE_MS = 350; // a glove that bounces must not confirm the next step as well
const RING_MS = 5000;
const $ = (selector) => document.querySelector(selector);
const unsent = () => outbox.waiting().filter((tap) => !tap.aside);

let shownAt = 0; // when the step appeared
let countsFrom = 0; // the moment from which its seconds were given
let flowedAt = 0; // the same for the mixer: when mortar last moved through it
let rungAt = 0;
let following = null; // the usual tap that was just made, while its next step is not yet shown
let sound = null;

export const note = (words) => $("#saved")?.replaceChildren(words);
export const bounced = () => Date.now() - shownAt < BOUNCE_MS;

export function tapped(form, tap) {
  if (!$("#run")) return;
  // Browsers allow sound only after a touch.
  sound ??= new AudioContext();
  sound.resume();
  following = "usual" in form.dataset ? tap : null;
  if (["mixer", "inject"].includes(form.elements.choice?.value)) flowedAt = tap.at;
  // A slow connection must not keep the countdown from starting.
  setTimeout(() => following === tap && goAhead(), tap.waited ? 0 : 1200);
}

function goAhead() {
  const next = $("#run > template");
  if (!following || !next) return;
  $("#now").replaceChildren(next.content);
  next.remove();
  countsFrom = following.at;
  following = null;
  appeared();
}

// Whether drawing the step afresh would lose what is being typed, or a photo being taken.
function inUse(step) {
  const boxes = [...step.querySelectorAll("input[inputmode]")];
  const typing = boxes.some((box) => box.value || box === document.activeElement);
  return typing || step.querySelector("details[open] > [data-aside]");
}

// Shows the steps that the server sent. Their seconds count from `askedAt`, when they were asked
// for: a slow reply must not add working time.
export function show(html, askedAt) {
  const before = $(".step");
  const fresh = document.createRange().createContextualFragment(html);
  const step = fresh.querySelector(".step");
  if (step.dataset.seen === before.dataset.seen && inUse(before)) {
    Object.assign(before.dataset, step.dataset);
    for (const old of document.querySelectorAll("#run > template")) old.remove();
    $("#run").append(...fresh.querySelectorAll("template"));
  } else {
    $("#run").replaceChildren(fresh);
  }
  following = null;
  countsFrom = flowedAt = askedAt;
  if (step.dataset.seen === before.dataset.seen) tick();
  else appeared();
}

function appeared() {
  shownAt = Date.now();
  note("");
  scrollTo(0, 0);
  ($(".step > form input:not([type=hidden])") ?? $(".step .heading")).focus({ preventScroll: true });
  tick();
}

function ring() {
  rungAt = Date.now();
  navigator.vibrate?.([400, 150, 400]);
  if (!sound) return;
  const tone = new OscillatorNode(sound, { type: "square", frequency: 1800 });
  tone.connect(sound.destination);
  tone.start();
  tone.stop(sound.currentTime + 0.6);
}

function tick() {
  const step = $(".step");
  if (step.dataset.lapses && Date.now() - flowedAt > 1000 * step.dataset.lapses) {
    $(".instruction").textContent =
      "The pause was longer than the working time. Do not inject: the run goes on with a new " +
      "mixer once the server is in reach.";
    step.querySelector("[data-usual] button").disabled = true;
  }
  if (!step.dataset.left) return;
  const left = step.dataset.left - (Date.now() - countsFrom) / 1000;
  const whole = Math.max(0, Math.floor(left));
  const ringing = left <= step.dataset.rings;
  const words = left < 0 ? "TIME IS UP" : ringing ? "SET IT NOW" : "working time left";
  $(".countdown b").textContent = `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, "0")}`;
  if ($(".countdown span").textContent !== words) $(".countdown span").textContent = words;
  $(".countdown").classList.toggle("ringing", ringing);
  if (ringing && left > -RING_MS / 1000 && Date.now() - rungAt > RING_MS) ring();
}

// Follows the run when it goes on elsewhere, or when time alone changes the step.
async function poll() {
  if (unsent().length) return;
  const [step, askedAt] = [$(".step"), Date.now()];
  const seen = "ahead" in step.dataset ? "ahead" : step.dataset.seen;
  try {
    const url = `${location.pathname}?seen=${encodeURIComponent(seen)}`;
    const response = await fetch(url, { headers: { Accept: "application/json" } });
    const reply = response.status === 200 && (await response.json());
    if (reply && step === $(".step") && !unsent().length) show(reply.html, askedAt);
  } catch {
    // Offline. The page goes on with what it has.
  }
}

// Makes the tick boxes for an answer's anchors once that answer is opened. A run has up to 200
// anchors and some 30 answers, too many to make in advance.
function offerHoles(details) {
  const set = details.querySelector(":scope > form > fieldset[data-holes]");
  if (!set || set.querySelector("input")) return;
  const ids = Object.fromEntries($("#now").dataset.holes.trim().split(" ").map((h) => h.split("=")));
  const all = Object.assign(document.createElement("button"), { type: "button", textContent: "All" });
  all.onclick = () => set.querySelectorAll("input").forEach((box) => (box.checked = true));
  for (const number of set.dataset.holes.trim().split(" ")) {
    const box = Object.assign(document.createElement("input"), { type: "checkbox", name: "anchor" });
    box.value = ids[number];
    const label = Object.assign(document.createElement("label"), { className: "tick" });
    label.append(box, `No. ${number}`);
    set.append(label);
  }
  set.append(all);
}

export function start() {
  if (!$("#run")) return;
  // On a poor connection this script starts long after the server drew the page.
  const asked = performance.getEntriesByType("navigation")[0]?.requestStart ?? 0;
  countsFrom = flowedAt = Date.now() - (performance.now() - asked);
  document.addEventListener("toggle", (event) => offerHoles(event.target), true);
  document.addEventListener("unsent", goAhead);
  document.addEventListener("visibilitychange", poll);
  setInterval(tick, 250);
  setInterval(poll, POLL_MS);
  tick();
}
