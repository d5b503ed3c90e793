// The terminal's page: notices, the device's keyboard, the bell and downloads.

import { QUIT, SIGNED_OUT, link } from "./terminallink.js";
import { followTouches, setTheme, terminal } from "./terminalview.js";

const RING_MS = 5000;
const FILE_MS = 60000;
const LONGEST_KEYS = 1200; // within the server's limit, however it is escaped
const $ = (selector) => document.querySelector(selector);

// The app's state, as it last told it. The address keeps the run, so that a reload comes back to it
// too.
let state = { run: new URLSearchParams(location.search).get("run") ?? "", theme: "" };
let toldAt = 0;
let running = false; // whether this connection's app has drawn itself
let rungAt = 0;
let sound = null;
let fileTimer;

const away = () => !$("#notice").hidden;
const size = () => ({ width: terminal.cols, height: terminal.rows });

function notice(words, button = "") {
  $("#notice").hidden = !words;
  $("#notice p").textContent = words;
  for (const id of ["again", "sign-in"]) $(`#${id}`).hidden = id !== button;
  document.body.classList.toggle("away", away());
  $("#keyboard").disabled = away() || !state.typing;
  countDown();
}

function told(next) {
  if (!running) send("resize", size()); // it may have been turned while connecting
  if (next.run !== state.run) history.replaceState(null, "", next.run ? `?run=${next.run}` : "?");
  [state, toldAt, running] = [next, Date.now(), true];
  $("#leave").href = state.run ? `/runs/${state.run}` : "/";
  setTheme(state.theme);
  if (!state.typing && !$("#typing").hidden) $("#typing").reset();
  notice("");
}

function openUrl(url) {
  if (url === "/import") location.assign(url);
  if (!/^\/download\/\w+$/.test(url)) return;
  // The link stays for a while, for a browser that saves only on a tap of its own.
  Object.assign($("#file"), { href: url, hidden: false }).click();
  clearTimeout(fileTimer);
  fileTimer = setTimeout(() => ($("#file").hidden = true), FILE_MS);
}

function ring() {
  rungAt = Date.now();
  if (!sound) return;
  navigator.vibrate?.([400, 150, 400]);
  const tone = new OscillatorNode(sound, { type: "square", frequency: 1800 });
  tone.connect(sound.destination);
  tone.start();
  tone.stop(sound.currentTime + 0.6);
}

// Counts the working time down on the page while the app is out of reach.
function countDown() {
  $("#countdown").hidden = !away() || state.left === undefined;
  if ($("#countdown").hidden) return;
  const passed = (Date.now() - toldAt) / 1000;
  const [left, ringing] = [state.left - passed, passed >= state.ringsIn];
  const whole = Math.max(0, Math.floor(left));
  $("#countdown b").textContent = `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, "0")}`;
  $("#countdown span").textContent = left < 0 ? "TIME IS UP" : ringing ? "SET IT NOW" : "working time left";
  $("#countdown").classList.toggle("ringing", ringing);
  if (ringing && left > -RING_MS / 1000 && Date.now() - rungAt > RING_MS) ring();
}

const { connect, send } = link({
  query: () => ({ ...size(), run: state.run, theme: state.theme }),
  output: (bytes) => terminal.write(bytes),
  message(kind, value) {
    if (kind === "state") told(value);
    if (kind === "open_url") openUrl(value.url);
  },
  slow(yes) {
    if (running && yes !== away()) notice(yes ? "Waiting for the server…" : "");
  },
  lost() {
    running = false;
    notice("Reconnecting… Taps do not count meanwhile.");
  },
  ended(code, words) {
    running = false;
    if (code === QUIT) location.replace("/");
    notice(words, code === SIGNED_OUT ? "sign-in" : "again");
  },
});

const press = (keys) => away() || send("stdin", keys);
followTouches(press);
terminal.onData((keys) => keys.length <= LONGEST_KEYS && press(keys));
terminal.onResize(() => send("resize", size()));
terminal.onBell(ring);

// Browsers allow sound only after a touch or a key.
for (const kind of ["touchend", "click", "keydown"]) {
  addEventListener(kind, () => (sound ??= new AudioContext()).resume(), true);
}

$("#again").onclick = () => {
  notice("Starting…");
  connect();
  terminal.focus();
};

// The value goes over whole, once, whatever the keyboard guessed and corrected on the way.
$("#keyboard").onclick = () => {
  $("#typing").hidden = false;
  $("#typing input").focus();
};
$("#typing").onsubmit = (event) => {
  event.preventDefault();
  if (away()) return;
  send("text", $("#typing input").value);
  $("#typing").reset();
};
$("#typing").onreset = () => {
  $("#typing").hidden = true;
  terminal.focus();
};

setInterval(countDown, 250);
terminal.focus();
connect();
