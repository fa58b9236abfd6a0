// A live drive: how soon a decision is acted on.

import { wakeful } from "../tests/rig/recordings.js";
import { EIGHT_CHANNELS, plugInSensor, sensorPlaying } from "../tests/rig/sensor.js";
import { inChromium, quantile, report } from "./rig.js";

/**
 * Runs in the page, before it loads. Any decision could be an alarm, so each is timed: from its last
 * sample entering the port until the page's handler returns. By then any sound has been started, and
 * only the screen is left to do.
 */
function timeDecisions(rateHz) {
  window.sentMs = new Map();
  window.timings = [];
  let startedMs = 0;
  const start = AudioBufferSourceNode.prototype.start;
  AudioBufferSourceNode.prototype.start = function (...rest) {
    start.apply(this, rest);
    startedMs = performance.now();
  };
  const hear = ({ data }) => {
    for (const { time_s, alerts } of data.Update?.decisions ?? []) {
      const { framesInPacket } = window.sensor;
      const sentMs = window.sentMs.get(
        Math.ceil((time_s * rateHz) / framesInPacket) * framesInPacket,
      );
      const isAlarm = alerts.some(({ level }) => level === "alarm") && startedMs > sentMs;
      window.timings.push({ ms: performance.now() - sentMs, isAlarm });
    }
  };
  window.Worker = class extends Worker {
    set onmessage(handle) {
      super.onmessage = handle && ((event) => (handle(event), hear(event)));
    }
  };
}

async function latencyOf(work, beforeDrive) {
  await inChromium(async (rig) => {
    const { app, page, host, scratch } = rig;
    // The simulated driver's eyes close at 50 s.
    const playing = { scenario: "demo", loopS: [38, 52.5], labels: EIGHT_CHANNELS, rateHz: 500 };
    await plugInSensor(page, sensorPlaying(scratch("drive.edf"), playing));
    await page.addInitScript(timeDecisions, playing.rateHz);
    await app.open(host.url);
    const checkAtEnd = await beforeDrive?.(rig);
    await app.startDrive();
    await app.show("signals");
    await page.evaluate(() =>
      window.sensor.run((next) => window.sentMs.set(next, performance.now())),
    );
    await page.waitForTimeout(130_000);
    const timings = await page.evaluate(() => window.timings);
    checkAtEnd?.();
    const alarms = timings.filter(({ isAlarm }) => isAlarm);
    const [all, slowest] = [
      quantile(
        timings.map(({ ms }) => ms),
        0.99,
      ),
      quantile(
        alarms.map(({ ms }) => ms),
        1,
      ),
    ];
    const ours = `${all.toFixed(1)} ms of ${timings.length}; slowest of ${alarms.length} alarms ${slowest.toFixed(1)} ms`;
    report(`Sample to sound, 99th percentile, ${work}`, ours, "15 ms", all / 15, "1 or less");
  });
}

/** Queues more exports than the drive has time for. */
async function startExports({ app, page, scratch }) {
  const [path, queued] = [scratch("long.edf"), 60];
  wakeful("simulate", path, "--duration", "14400");
  await app.openStudyTools();
  await page.getByLabel("Analyse imports").uncheck();
  await app.openFile(path, "Import…");
  await app.click("Export");
  let finished = 0;
  page.on("download", (download) => (finished++, download.delete().catch(() => {})));
  await app
    .button("CSV")
    .evaluate((it, count) => Array.from({ length: count }, () => it.click()), queued);
  await app.leaveStudyTools();
  return () => {
    if (finished === 0 || finished === queued) throw new Error(`${finished} exports finished`);
  };
}

export async function latency() {
  await latencyOf("Signals view");
  await latencyOf("during exports", startExports);
}
