// Sets up xterm, fits it to the screen, and turns touches into mouse events.

const FONT = '"siteapp mono"';
const ADVANCE = 0.602; // of DejaVu Sans Mono, in ems
const LARGEST = 22;
const SMALLEST = 6;
// Sizes as [columns, rows]. The app needs at least one of SHAPES, and the server takes no more than
// MOST.
const SHAPES = [[40, 30], [80, 24]];
const MOST = [240, 120];
const SLOP_PX = 20; // a gloved tap slides a little
const ROWS_PER_NOTCH = 2; // as Textual scrolls
const box = document.querySelector("#screen");

// The fonts must load first: xterm measures its cell, and keeps each glyph, as first drawn.
await Promise.allSettled(["", "bold"].map((weight) => document.fonts.load(`${weight} 16px ${FONT}`)));

export const terminal = new xterm.Terminal({
  allowProposedApi: true,
  scrollback: 0,
  fontFamily: `${FONT}, monospace`,
  theme: { background: "#ffffff" },
});
// The canvas joins box-drawing lines at any size, and unlike the DOM it needs no inline style.
terminal.loadAddon(new xterm.CanvasAddon());
terminal.loadAddon(new xterm.Unicode11Addon());
terminal.unicode.activeVersion = "11";
terminal.open(box);
// A real keyboard or a scanner still types here. A soft one would cover the app, and on Android
// its guesses arrive twice.
terminal.textarea.inputMode = "none";

const area = () => box.querySelector(".xterm-screen").getBoundingClientRect();

function fit() {
  const { clientWidth: width, clientHeight: height } = box;
  const cell = () => terminal._core._renderService.dimensions.css.cell;
  const count = () => [Math.floor(width / cell().width), Math.floor(height / cell().height)];
  const fits = ([columns, rows]) => count()[0] >= columns && count()[1] >= rows;
  let size = Math.min(LARGEST, Math.ceil(width / SHAPES[0][0] / ADVANCE));
  do terminal.options.fontSize = Math.max(SMALLEST, size);
  while (!SHAPES.some(fits) && (size -= 0.5) >= SMALLEST);
  terminal.resize(...count().map((cells, axis) => Math.min(cells, MOST[axis])));
}

export function setTheme(name) {
  if (document.documentElement.classList.contains("night") === (name === "night")) return;
  const night = document.documentElement.classList.toggle("night");
  terminal.options.theme = { background: night ? "#000000" : "#ffffff" };
}

function cellAt({ clientX, clientY }) {
  const { left, top, width, height } = area();
  const place = (share, cells) => Math.max(1, Math.min(cells, Math.ceil(share * cells)));
  const column = place((clientX - left) / width, terminal.cols);
  return `${column};${place((clientY - top) / height, terminal.rows)}`;
}

// A tap is a click where the finger came down. A swipe turns the wheel there, and clicks nothing.
export function followTouches(send) {
  let touch = null;
  const down = ({ touches }) => {
    const [finger, second] = touches;
    touch = second ? null : { cell: cellAt(finger), x: finger.clientX, y: finger.clientY };
  };
  const moved = ({ touches: [finger] }) => {
    if (!touch) return;
    touch.swiped ||= Math.hypot(finger.clientX - touch.x, finger.clientY - touch.y) > SLOP_PX;
    const notch = (ROWS_PER_NOTCH * area().height) / terminal.rows;
    const notches = Math.trunc((finger.clientY - touch.y) / notch);
    if (!touch.swiped || !notches) return;
    touch.y += notches * notch;
    send(`\x1b[<${notches > 0 ? 64 : 65};${touch.cell}M`.repeat(Math.abs(notches)));
  };
  const up = (event) => {
    // Otherwise the browser follows with a mouse's events, and the tap counts twice.
    if (event.cancelable) event.preventDefault();
    if (touch && !touch.swiped) send(`\x1b[<0;${touch.cell}M\x1b[<0;${touch.cell}m`);
    touch = null;
  };
  box.addEventListener("touchstart", down, { passive: true });
  box.addEventListener("touchmove", moved, { passive: true });
  box.addEventListener("touchend", up);
  box.addEventListener("touchcancel", () => (touch = null));
  box.addEventListener("contextmenu", (event) => event.preventDefault());
}

fit();
new ResizeObserver(fit).observe(box);
