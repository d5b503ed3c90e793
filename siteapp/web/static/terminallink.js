// The terminal's websocket, which notices a dead connection and makes a new one.

const PING_MS = 2000;
const SLOW_MS = 2000; // without an answer: taps are held off
const DEAD_MS = 8000; // and the socket is given up
const PAUSES_MS = [250, 1000, 2000, 4000];
const FINAL = 4000; // from this close code up, the server means it
export const QUIT = 4000;
export const SIGNED_OUT = 4001;

const hex = (byte) => byte.toString(16).padStart(2, "0");
const page = Array.from(crypto.getRandomValues(new Uint8Array(16)), hex).join("");

// `on` has: query(), message(kind, value), output(bytes), slow(yes), lost() and ended(code, words).
export function link(on) {
  let socket = null;
  let failures = 0;
  let retry, slow, dead;

  function expectAnswer() {
    slow ??= setTimeout(() => on.slow(true), SLOW_MS);
    dead ??= setTimeout(lose, DEAD_MS);
  }

  function stopWaiting() {
    [slow, dead].forEach(clearTimeout);
    slow = dead = undefined;
  }

  function drop() {
    stopWaiting();
    clearTimeout(retry);
    if (!socket) return;
    socket.onmessage = socket.onclose = null;
    socket.close();
    socket = null;
  }

  async function lose() {
    drop();
    on.lost();
    retry = setTimeout(connect, PAUSES_MS[Math.min(failures++, PAUSES_MS.length - 1)]);
    // A browser does not tell why a socket was refused.
    const reply = await fetch("/api/v1/me").catch(() => null);
    if (reply?.status === 401) end(SIGNED_OUT, "You are signed out.");
  }

  function end(code, words) {
    drop();
    on.ended(code, words);
  }

  function connect() {
    drop();
    const query = new URLSearchParams({ ...on.query(), page });
    socket = new WebSocket(`${location.origin.replace(/^http/, "ws")}/terminal/socket?${query}`);
    socket.binaryType = "arraybuffer";
    socket.onclose = ({ code, reason }) => (code >= FINAL ? end(code, reason) : lose());
    socket.onmessage = ({ data }) => {
      failures = 0;
      stopWaiting();
      on.slow(false);
      if (typeof data === "string") on.message(...JSON.parse(data));
      else on.output(new Uint8Array(data));
    };
    expectAnswer();
  }

  // Nothing is kept for later: a tap means something only on the screen that it was made on.
  function send(...message) {
    if (socket?.readyState === WebSocket.OPEN) socket.send(JSON.stringify(message));
  }

  setInterval(() => {
    if (socket?.readyState !== WebSocket.OPEN) return;
    send("ping");
    expectAnswer();
  }, PING_MS);
  addEventListener("offline", () => socket && lose());
  return { connect, send };
}
