// A recorded person on the stand-in BLE, who closes their eyes when the page says so. The closures are
// semi-synthetic: a step laid over the recording, through the headset's high-pass.

import { followStamps, stampMessages } from "./hurried-clock.js";
import { edfSignals } from "./recordings.js";
import { installStandInBle } from "./stand-in-ble.js";

const RATE_HZ = 256;
const HIGH_PASS_PER_SAMPLE = (2 * Math.PI * 1.3) / RATE_HZ;
const CLOSURE_IN_BLINKS = 1.2;
const QUIET_SAMPLES = 3 * RATE_HZ;

const muse = (part) => `273e000${part}-4c4d-454d-96be-f03bac821358`;
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** How deep the usual blink would be without the high-pass. Blinks are negative behind the ears. */
function blinkHeight(lids) {
  const heights = [];
  for (let at = RATE_HZ; at < lids.length - RATE_HZ; at++) {
    if (lids[at] > -60) continue;
    let area = 0;
    const blink = lids.slice(at - RATE_HZ / 8, at + RATE_HZ / 4);
    heights.push(
      -Math.min(...blink.map((value) => value + HIGH_PASS_PER_SAMPLE * (area += value))),
    );
    at += RATE_HZ / 2;
  }
  return heights.sort((a, b) => a - b)[heights.length >> 1];
}

function quietestStart(lids) {
  const starts = Array.from({ length: (lids.length - QUIET_SAMPLES) >> 6 }, (_, i) => i << 6);
  const swings = starts.map((at) => Math.max(...lids.slice(at, at + QUIET_SAMPLES).map(Math.abs)));
  return starts[swings.indexOf(Math.min(...swings))];
}

/** Runs in the page. Time stands still between calls of `wearer.play`. */
function installWearer({ json, electrodes, step, quiet, rateHz, highPass }) {
  const signals = JSON.parse(json);
  const [SAMPLES, STREAM_BYTES, REACTION_S, LID_S] = [12, 4 * 23, 0.5, 0.15];
  const { ble, hurry } = window;
  let [next, lid, passed] = [0, 0, 0];
  const wearer = { closedS: [Infinity, Infinity], timeS: () => next / rateHz };
  const frame = () => {
    const isClosed = wearer.timeS() >= wearer.closedS[0] && wearer.timeS() < wearer.closedS[1];
    const change = Math.max(0, Math.min(1, lid + (isClosed ? 1 : -1) / (LID_S * rateHz))) - lid;
    [lid, passed] = [lid + change, (passed + change) * (1 - highPass)];
    // Closed eyes do not blink, so meanwhile the person's quietest stretch goes to and fro.
    const at = lid > 0 ? quiet.start + Math.abs((next % (2 * quiet.length)) - quiet.length) : next;
    next++;
    // A little noise keeps that from being a signal that repeats itself.
    const noise = lid > 0 ? Math.sin(next * next) : 0;
    return signals.map((signal, channel) => signal[at] + step[channel] * passed + noise);
  };
  const packed = (microvolts) => {
    const counts = microvolts.map((it) =>
      Math.max(0, Math.min(4095, Math.round(2048 + 2.048 * it))),
    );
    return counts.flatMap((a, i) =>
      i % 2 ? [] : [a >> 4, ((a & 15) << 4) | (counts[i + 1] >> 8), counts[i + 1] & 255],
    );
  };
  const sendPacket = () => {
    const sequence = next / SAMPLES;
    const frames = Array.from({ length: SAMPLES }, frame);
    electrodes.forEach((uuid, channel) => {
      hurry.stampsMs.push(1000 * wearer.timeS());
      ble.notify(uuid, [sequence >> 8, sequence & 255, ...packed(frames.map((it) => it[channel]))]);
    });
  };
  // Any request but bytes is answered at once.
  const ask = () => hurry.worker.postMessage({ Session: { SetSpeed: 1 } });
  const catchUp = async () => {
    ask();
    while (hurry.takenBytes < (next / SAMPLES) * STREAM_BYTES) {
      await new Promise((wake) => (hurry.wake = wake));
    }
  };
  const cue = () => document.querySelector(".closure-check h2")?.textContent;
  const obey = () => {
    const isTold = cue() === "Close your eyes";
    if (isTold === Boolean(wearer.wasTold)) return;
    const fromS = wearer.timeS() + REACTION_S;
    wearer.closedS = isTold ? [fromS, Infinity] : [wearer.closedS[0], fromS];
    wearer.wasTold = isTold;
  };
  wearer.play = async (seconds, untilCue) => {
    for (const endS = wearer.timeS() + seconds; wearer.timeS() < endS; obey()) {
      if (untilCue && cue()?.startsWith(untilCue)) return;
      for (let packet = 0; packet < 5; packet++) sendPacket();
      await catchUp();
    }
  };
  // The page takes a worker that says nothing for dead.
  setInterval(ask, 250);
  window.wearer = wearer;
}

/** From the start screen to Set-up. `path` is an EDF file of TP9, AF7, AF8 and TP10 in microvolts. */
export async function wearMuse(app, path) {
  const { page } = app;
  const signals = edfSignals(path, 4);
  const behindEars = signals[0].map((value, i) => (value + signals[3][i]) / 2);
  const level = mean(behindEars);
  // Over a tenth of a second, hum of either 50 or 60 Hz cancels.
  const lids = behindEars.map((_, i) => mean(behindEars.slice(i, i + 26)) - level);
  const size = -CLOSURE_IN_BLINKS * blinkHeight(lids);

  const electrodes = [3, 4, 5, 6].map(muse);
  const characteristics = Object.fromEntries(electrodes.map((uuid) => [uuid, { notify: true }]));
  characteristics[muse(1)] = { notify: true, writeWithoutResponse: true };
  const service = "0000fe8d-0000-1000-8000-00805f9b34fb";
  await page.addInitScript(installStandInBle, { name: "Muse-1A2B", service, characteristics });
  await page.addInitScript(stampMessages);
  await app.open();
  await app.pick("What do you have?", "Muse 2 or S");
  const starting = page.waitForEvent("worker", (it) => !it.url().includes("file_worker"));
  await app.click("Choose a device…");
  const worker = await starting;
  await page.waitForFunction(() => window.ble.heard.at(-1) === "\x02d\n");
  await worker.evaluate(followStamps);
  await page.evaluate(installWearer, {
    // Playwright takes many seconds to hand over as many numbers one by one.
    json: JSON.stringify(signals),
    electrodes,
    step: [size, 0, 0, size],
    quiet: { start: quietestStart(lids), length: QUIET_SAMPLES },
    rateHz: RATE_HZ,
    highPass: HIGH_PASS_PER_SAMPLE,
  });
  return {
    /** For so many seconds of signal, or until the page shows a cue that begins so. */
    play: (seconds, untilCue) =>
      page.evaluate((it) => window.wearer.play(...it), [seconds, untilCue]),
    timeS: () => page.evaluate(() => window.wearer.timeS()),
    closeEyes: (seconds) =>
      page.evaluate((seconds) => {
        window.wearer.closedS = [window.wearer.timeS(), window.wearer.timeS() + seconds];
      }, seconds),
  };
}
