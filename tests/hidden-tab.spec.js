import { TIMED, expect, test } from "./rig/app.js";
import { PlainChromium } from "./rig/plain-chromium.js";
import { eogChannel, wakeful } from "./rig/recordings.js";

/** Runs in the page: notes each looping sound that starts, if it can be heard from a hidden tab. */
function noteLoops() {
  window.loopsMs = [];
  const start = AudioBufferSourceNode.prototype.start;
  AudioBufferSourceNode.prototype.start = function (...rest) {
    const counts = () => this.loop && document.hidden && this.context.state === "running";
    queueMicrotask(() => counts() && window.loopsMs.push(Date.now()));
    return start.apply(this, rest);
  };
}

test(
  "a hidden tab sounds the fault and the alarm on time",
  TIMED,
  async ({ baseURL }, testInfo) => {
    const path = testInfo.outputPath("drive.edf");
    wakeful("simulate", path, "--scenario", "demo", "--duration", "60");
    const { counts, rateHz, closureS } = eogChannel(path);
    const browser = new PlainChromium(testInfo.outputPath("profile"));
    const play = (fromS, toS) =>
      browser.play((i) => `EOG V:${counts[i]}`, Math.round(fromS * rateHz), toS * rateHz, rateHz);
    const loopsMs = () => browser.evaluate(() => window.loopsMs);
    try {
      await browser.connect(baseURL, noteLoops);
      await browser.openTab();
      await expect.poll(() => browser.evaluate(() => document.visibilityState)).toBe("hidden");

      // Timers are throttled from ten seconds after hiding.
      await play(closureS - 27, closureS - 12);
      const silentMs = Date.now();
      expect(await loopsMs()).toEqual([]);
      await expect.poll(loopsMs, { intervals: [100] }).toHaveLength(1);
      expect((await loopsMs())[0] - silentMs).toBeLessThan(2200);
      expect(await browser.text()).toContain("Fault");

      await play(closureS - 12, closureS + 2);
      const closedMs = Date.now() - 2000;
      const [, alarmMs] = await loopsMs();
      expect(alarmMs - closedMs).toBeGreaterThan(500);
      expect(alarmMs - closedMs).toBeLessThan(1700);
      expect(await browser.text()).toContain("Wake up!");
    } finally {
      await browser.kill();
    }
  },
);
