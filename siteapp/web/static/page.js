// On every page for someone who is signed in: forms marked data-tap go through the outbox.

import * as outbox from "./outbox.js";
import * as run from "./run.js";

const PHOTO_SIDE = 1600;
const STARTS = ["/install", "/schedule/start"];
// The expiry within a GS1 code: (17)270900, 17=270900 or 17270900. A best-before date is 15.
const SCANNED_EXPIRY = /1[57](\) ?|=)?\d{6}/;
const mine = new Map();

function say(text) {
  const line = document.querySelector("#problem") ?? document.querySelector("main").insertAdjacentElement(
    "afterbegin",
    Object.assign(document.createElement("p"), { id: "problem", className: "problem", role: "alert" }),
  );
  line.textContent = text;
  line.hidden = !text;
  if (text) line.scrollIntoView({ block: "center" });
}

// Gives the photo as a JPEG data URL, small enough for site Wi-Fi and for the phone's storage. The
// browser turns it upright.
async function shrunk(file) {
  const picture = await createImageBitmap(file);
  const scale = Math.min(1, PHOTO_SIDE / Math.max(picture.width, picture.height));
  const canvas = document.createElement("canvas");
  canvas.width = Math.max(1, picture.width * scale);
  canvas.height = Math.max(1, picture.height * scale);
  const pen = canvas.getContext("2d");
  pen.fillStyle = "#fff";
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.drawImage(picture, 0, 0, canvas.width, canvas.height);
  return canvas.toDataURL("image/jpeg", 0.85);
}

function lock(locked) {
  const buttons = document.querySelectorAll("form[data-tap]:not([data-aside]) button");
  for (const button of buttons) button.disabled = locked;
}

document.addEventListener("submit", async (event) => {
  const form = event.target;
  if (!("tap" in form.dataset)) return;
  event.preventDefault();
  const data = new FormData(form);
  const fields = [...data].filter(([name, value]) => name !== "csrf" && typeof value === "string");
  const words = form.dataset.tap || form.querySelector("button:not([type])").textContent;
  const url = form.getAttribute("action");
  if (data.has("picked") && !data.has("anchor")) return say("Tick at least one hole.");
  if ("aside" in form.dataset) {
    try {
      outbox.post(url, fields, words, { photo: await shrunk(data.get("photo")), aside: true });
    } catch {
      return say("That is not a picture that this browser can read.");
    }
    form.reset();
    form.closest("details").open = false;
    return say("");
  }
  if (run.bounced()) return;
  say("");
  lock(true);
  const tap = outbox.post(url, fields, words);
  mine.set(tap.key, form);
  run.tapped(form, tap);
});

let missed = "";
document.addEventListener("sent", ({ detail: { tap, reply, askedAt, last } }) => {
  const own = mine.delete(tap.key);
  if (reply.error) missed = tap.waited ? `Not recorded: ${tap.words}. ${reply.error}` : reply.error;
  else if (tap.aside) return run.note(reply.says);
  else missed = reply.says || missed;
  if (!last && !tap.aside) return;
  // Back from a new run must not land on a filled-in form that starts it once more.
  if (own && reply.url && STARTS.includes(tap.url)) return location.replace(reply.url);
  if (own && reply.url && reply.url !== location.pathname) return location.assign(reply.url);
  if (!tap.aside) lock(false);
  if (reply.html && reply.url === location.pathname) run.show(reply.html, askedAt);
  say(missed);
  missed = "";
});

document.addEventListener("click", ({ target }) => {
  if (!target.matches(".sign")) return;
  const box = target.parentElement.querySelector("input");
  box.value = box.value.startsWith("-") ? box.value.slice(1) : `-${box.value}`;
  box.focus();
});

// A tap may wait for a connection, so a missing expiry must be caught before the run goes on.
document.addEventListener("input", ({ target }) => {
  const expiry = target.name === "batch" && target.required && target.form.elements.expiry;
  if (expiry) expiry.required = !SCANNED_EXPIRY.test(target.value);
});

// A scanner that acts as a keyboard types the separator of a GS1 code as Ctrl+].
document.addEventListener("keydown", (event) => {
  const box = event.target;
  if (!(event.ctrlKey && !event.altKey && event.key === "]" && box.matches("input"))) return;
  if (box.selectionStart === null) return;
  event.preventDefault();
  box.setRangeText("␝", box.selectionStart, box.selectionEnd, "end");
});

// The Back button may bring a page back as it was left, locked and out of date.
addEventListener("pageshow", (event) => event.persisted && location.reload());

// Until its kept taps are in, a run's page shows a step that has been answered already.
lock(outbox.waiting().some((tap) => !tap.aside && tap.url.startsWith(`${location.pathname}/`)));
run.start();
outbox.start();
