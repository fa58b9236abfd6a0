// Runs a sensor faster than real time. The worker's clocks follow the sensor's, so that to the
// session the link is an ordinary one.

/** Runs in the page, before it loads. */
export function stampMessages() {
  window.hurry = { stampsMs: [], takenBytes: 0, wake() {} };
  const { hurry } = window;
  window.Worker = class extends Worker {
    constructor(...options) {
      super(...options);
      hurry.worker = this;
      this.addEventListener("message", ({ data }) => {
        hurry.takenBytes = data.Update?.link?.bytes ?? hurry.takenBytes;
        hurry.wake();
      });
    }
    postMessage(message) {
      if (message.Bytes) message.atMs = hurry.stampsMs.shift();
      super.postMessage(message);
    }
  };
}

/** Runs in the worker. */
export function followStamps() {
  const [steadyMs, calendarMs, hear] = [performance.now(), Date.now(), self.onmessage];
  let atMs = 0;
  performance.now = () => steadyMs + atMs;
  Date.now = () => calendarMs + atMs;
  self.onmessage = (event) => {
    atMs = event.data.atMs ?? atMs;
    delete event.data.atMs;
    if (event.data.Bytes) event.data.Bytes[1] = Date.now();
    hear(event);
  };
}

/**
 * Runs in the page: sends up to `endS` as fast as the worker takes it, over a link that corrupts a
 * packet now and then and drops out every few minutes, while a driver answers prompts and alerts.
 * Returns the spans of indices that never arrived whole.
 */
export async function hurryOn([endS, rateHz]) {
  const { hurry, sensor, standIn } = window;
  const press = (key) =>
    ["keydown", "keyup"].forEach((kind) => window.dispatchEvent(new KeyboardEvent(kind, { key })));
  // Any request but bytes is answered at once, as the worker's timer would in real time.
  const ask = (atMs) => {
    hurry.worker.postMessage({ Session: { SetSpeed: 1 }, atMs });
    return new Promise((wake) => (hurry.wake = wake));
  };
  const catchUp = async (atMs) => {
    while (hurry.takenBytes < hurry.sentBytes) await ask();
    await ask(atMs);
  };
  const spoilt = [];
  const DROPS_S = [0.2, 1, 3, 12];
  for (hurry.sentBytes ??= 0; sensor.next < endS * rateHz;) {
    const timeS = sensor.next / rateHz;
    const isDown = timeS % 170 >= 100 && (timeS % 170) - 100 < DROPS_S[Math.floor(timeS / 170) % 4];
    const bytes = [];
    for (let count = 0; count < 10; count++) {
      const [first, packet] = [sensor.next, sensor.packet()];
      const isCorrupt = first % 20_110 === 10_000;
      if (isCorrupt) packet[((first - 10_000) / 20_110) % 120] ^= 0x10;
      if (!isDown) bytes.push(...packet);
      if (!isDown && !isCorrupt) continue;
      if (spoilt.at(-1)?.[1] === first) spoilt.at(-1)[1] = sensor.next;
      else spoilt.push([first, sensor.next]);
    }
    const atMs = (1000 * sensor.next) / rateHz;
    if (isDown) {
      await catchUp(atMs);
      continue;
    }
    hurry.stampsMs.push(atMs);
    standIn.send(Uint8Array.from(bytes));
    hurry.sentBytes += bytes.length;
    while (hurry.sentBytes - hurry.takenBytes > 8 * bytes.length) {
      await new Promise((wake) => (hurry.wake = wake));
    }
    if (document.querySelector(".state.sounding")) press("Shift");
    else if (document.querySelector(".rating")) press("4");
  }
  await catchUp();
  return spoilt;
}
