// A simulated, alert person on the stand-in port, who closes and opens their eyes on the two tones
// that say so. A closure is a step of a blink's height, laid over a quiet stretch of the EOG.

import { followStamps, stampMessages } from "./hurried-clock.js";
import { installListener } from "./listener.js";
import { channelOf, wakeful } from "./recordings.js";
import { installStandInPort } from "./stand-in-port.js";

/** Runs in the page. Time stands still between calls of `wearer.play`. */
function installWearer({ json, rateHz }) {
  const [eog, eeg] = JSON.parse(json);
  const [LID_S, REACTION_S, STRIDE, QUIET] = [0.15, 0.4, rateHz / 4, rateHz];
  const rises = eog.map((value, i) => value - (eog[i - Math.round(0.15 * rateHz)] ?? value));
  const height = rises.toSorted((a, b) => b - a)[Math.round(eog.length / 400)];
  const swing = (at) => Math.max(...rises.slice(at, at + QUIET).map(Math.abs));
  const starts = Array.from({ length: 100 }, (_, second) => (second + 1) * rateHz);
  const quiet = starts.toSorted((a, b) => swing(a) - swing(b))[0];
  // To and fro, so that the signal has no jump.
  const bounce = (index, length) => Math.abs(((index + length) % (2 * length)) - length);
  let [next, first, sentBytes, open, held, lid, obeyed] = [0, 0, 0, 0, 0, 0, 0];
  const wearer = { closedS: [Infinity, Infinity], timeS: () => next / rateHz };
  let seed = 1;
  const random = () => (seed = (seed * 16807) % 2147483647) / 2147483647 - 0.5;
  const loose = [0, 0];
  const line = () => {
    const isClosed = wearer.timeS() >= wearer.closedS[0] && wearer.timeS() < wearer.closedS[1];
    lid = Math.max(0, Math.min(1, lid + (isClosed ? 1 : -1) / (LID_S * rateHz)));
    if (wearer.isLoose) {
      loose.forEach((level, lead) => (loose[lead] = 0.9 * level + 20 * random()));
      next++;
      return `EOG V:${Math.round(512 + loose[0])},O1:${Math.round(512 + loose[1])}\n`;
    }
    [open, held] = lid > 0 || wearer.isStaring ? [open, held + 1] : [open + 1, 0];
    // With a little noise of its own, or the stretch would be a signal that repeats itself.
    const noise = eog[quiet + bounce(held, QUIET)] - eog[quiet] + (held > 0) * 2 * random();
    const level = Math.round(eog[bounce(open, eog.length - 1)] + noise + lid * height);
    return `EOG V:${level},O1:${eeg[bounce(next++, eeg.length - 1)]}\n`;
  };
  const obey = () => {
    for (const { hz, duration } of window.heard.slice(obeyed)) {
      const isCue = (pitch) => Math.abs(hz - pitch) < 15 && Math.abs(duration - 0.7) < 0.005;
      const fromS = wearer.timeS() + REACTION_S;
      if (isCue(988)) wearer.closedS = [fromS, Infinity];
      if (isCue(659)) wearer.closedS[1] = Math.min(wearer.closedS[1], fromS);
    }
    obeyed = window.heard.length;
  };
  // Any request but bytes is answered at once.
  const ask = () => window.hurry.worker?.postMessage({ Session: { SetSpeed: 1 } });
  const tones = () => window.heard.filter((it) => it.hz).length;
  /** Returns early once a tone has begun, if it `stopsAtTone`. */
  wearer.play = async (seconds, stopsAtTone) => {
    const { hurry, standIn } = window;
    const [endS, before] = [wearer.timeS() + seconds, tones()];
    while (wearer.timeS() < endS && !(stopsAtTone && tones() > before)) {
      obey();
      const text = Array.from({ length: STRIDE }, line).join("");
      hurry.stampsMs.push((1000 * (next - first)) / rateHz);
      standIn.send(text);
      sentBytes += text.length;
      for (ask(); hurry.takenBytes < sentBytes; ask()) {
        if (document.querySelector(".protocol-end")) return;
        await new Promise((wake) => setTimeout((hurry.wake = wake), 100));
      }
    }
  };
  wearer.meetNewWorker = () => ([first, sentBytes, window.hurry.takenBytes] = [next, 0, 0]);
  // The page takes a worker that says nothing for dead.
  setInterval(ask, 250);
  window.wearer = wearer;
}

/** Call before the page is opened. */
export async function putOnElectrodes(app, path) {
  const { page } = app;
  wakeful("simulate", path, "--scenario", "alert", "--duration", "120");
  const channels = ["eog-v", "eeg-occipital"].map((role) => channelOf(path, role));
  const json = JSON.stringify(channels.map(({ counts }) => counts));
  for (const script of [installStandInPort, stampMessages, installListener]) {
    await page.addInitScript(script);
  }
  await page.addInitScript(installWearer, { json, rateHz: channels[0].rateHz });
  return {
    /** `start` opens the port, for a new drive or after a rest. */
    async connect(start) {
      const starting = app.nextMonitor();
      await start();
      const worker = await starting;
      // Bytes are dropped until the worker's first update.
      await page.locator(".session:not(:has([data-state=paused]))").waitFor();
      await worker.evaluate(followStamps);
      await page.evaluate(() => void window.wearer.meetNewWorker());
    },
    play: (seconds) => page.evaluate((it) => window.wearer.play(it), seconds),
    playToTone: (seconds = 120) => page.evaluate((it) => window.wearer.play(it, true), seconds),
    /** Neither blinks nor moves the eyes, until told otherwise. */
    stare: (isStaring = true) => page.evaluate((it) => (window.wearer.isStaring = it), isStaring),
    /** From now on both leads carry only noise. */
    loseLeads: () => page.evaluate(() => (window.wearer.isLoose = true)),
    closeEyes: (seconds) =>
      page.evaluate((seconds) => {
        window.wearer.closedS = [window.wearer.timeS(), window.wearer.timeS() + seconds];
      }, seconds),
  };
}
