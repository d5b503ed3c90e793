// Taps wait here until the server has them. They outlast a reload, and go out in order.

const meta = (name) => document.querySelector(`meta[name=${name}]`).content;
const PREFIX = `siteapp-tap:${meta("user")}:`;
const RETRY_MS = 2000;
const TIMEOUT_MS = 6000;
const PHOTO_TIMEOUT_MS = 90000;

// One key for each tap, so that two open pages never write over each other's.
// `held` also serves where storage is full or switched off.
const held = new Map();
const sending = new Set();
let trouble = "";

export function waiting() {
  const taps = new Map(held);
  try {
    for (const key of Object.keys(localStorage)) {
      if (key.startsWith(PREFIX) && !taps.has(key)) taps.set(key, JSON.parse(localStorage[key]));
    }
  } catch {
    // Storage is switched off.
  }
  return [...taps.values()].sort((a, b) => a.order - b.order);
}

function keep(tap) {
  held.set(tap.key, tap);
  try {
    localStorage.setItem(tap.key, JSON.stringify(tap));
  } catch {
    tap.fragile = true;
  }
}

function drop(tap) {
  held.delete(tap.key);
  try {
    localStorage.removeItem(tap.key);
  } catch {
    // It was never stored.
  }
}

// `aside` is for photos, which must not hold up the taps behind them.
export function post(url, fields, words, { photo, aside = false } = {}) {
  const key = `${PREFIX}${Date.now()}-${Math.random()}`;
  const tap = { key, url, fields, words, photo, aside, at: Date.now(), waited: false };
  const earlier = waiting();
  // Taps are ordered by a counter, not by time: a phone may set its clock back between two.
  tap.order = (earlier.at(-1)?.order ?? 0) + 1;
  tap.waited = earlier.some((other) => other.waited);
  keep(tap);
  flush();
  return tap;
}

function bodyOf(tap) {
  const body = tap.photo ? new FormData() : new URLSearchParams();
  for (const [name, value] of tap.fields) body.append(name, value);
  body.append("age", Math.max(0, Date.now() - tap.at));
  if (tap.waited) body.append("waited", tap.words);
  if (tap.photo) {
    const bytes = Uint8Array.from(atob(tap.photo.split(",")[1]), (c) => c.charCodeAt(0));
    body.append("photo", new Blob([bytes]), "photo.jpg");
  }
  return body;
}

async function send(tap) {
  const stop = new AbortController();
  const timer = setTimeout(() => stop.abort(), tap.photo ? PHOTO_TIMEOUT_MS : TIMEOUT_MS);
  const headers = { Accept: "application/json", "X-CSRF-Token": meta("csrf") };
  try {
    const options = { method: "POST", headers, body: bodyOf(tap), signal: stop.signal };
    const response = await fetch(tap.url, options);
    const reply = await response.json();
    // Signed out, a stale page or a full disk: the tap itself is sound, so it is kept.
    const kept = [401, 403, 429].includes(response.status) || response.status >= 500;
    trouble = kept ? reply.error : "";
    return kept ? null : reply;
  } catch {
    trouble = "";
    return null;
  } finally {
    clearTimeout(timer);
  }
}

async function drain(aside) {
  if (sending.has(aside)) return;
  sending.add(aside);
  const lane = () => waiting().filter((tap) => tap.aside === aside);
  for (let tap; (tap = lane()[0]); ) {
    const askedAt = Date.now();
    const reply = await send(tap);
    if (!reply) {
      for (const unsent of lane()) if (!unsent.waited) keep({ ...unsent, waited: true });
      document.dispatchEvent(new CustomEvent("unsent"));
      break;
    }
    drop(tap);
    const detail = { tap, reply, askedAt, last: lane().length === 0 };
    document.dispatchEvent(new CustomEvent("sent", { detail }));
  }
  sending.delete(aside);
  show();
}

function flush() {
  show();
  drain(false);
  drain(true);
}

function show() {
  const unsent = waiting().filter((tap) => tap.waited);
  const time = (tap) => new Date(tap.at).toTimeString().slice(0, 8);
  const lines = unsent.slice(-1).map((tap) => `${time(tap)} ${tap.words}`);
  const kept = unsent.some((tap) => tap.fragile) ? "Keep this page open." : "Kept on this phone.";
  const text = [`UNSENT: ${unsent.length}. ${trouble || kept}`, ...lines].join("\n");
  const box = document.querySelector("#outbox");
  box.hidden = unsent.length === 0;
  if (box.textContent !== text) box.textContent = text;
}

export function start() {
  // Whatever is here when a page opens was not sent when it was tapped.
  for (const tap of waiting()) keep({ ...tap, waited: true });
  addEventListener("online", flush);
  setInterval(flush, RETRY_MS);
  flush();
}
