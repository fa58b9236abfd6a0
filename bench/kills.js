// Kills the worker and the tab of one drive, time after time, and then reads its recording.
// WAKEFUL_KILLS sets how often.

import { setTimeout as sleep } from "node:timers/promises";
import { App } from "../tests/rig/app.js";
import { crash, forgiveCrashes, hang, untilRecordingGrows } from "../tests/rig/deaths.js";
import { EIGHT_CHANNELS, plugInSensor, sensorPlaying } from "../tests/rig/sensor.js";
import { readStored } from "../tests/rig/stored.js";
import { inChromium, quantile, report } from "./rig.js";

const KILLS = Number(process.env.WAKEFUL_KILLS ?? 50);
const RATE_HZ = 500;
/** Calibration, and then enough signal that the first new engines have much to go through. */
const WARM_UP_S = Number(process.env.WAKEFUL_WARM_UP_S ?? 120);
/** A third death of the worker in one page would stay a fault. */
const KINDS = ["crash", "hang", "tab"];

/** Runs in the page: notes when a fault starts to sound, and when the eyes are watched again. */
function noteTimes() {
  window.timesMs = { sounds: [], watching: [] };
  const start = AudioBufferSourceNode.prototype.start;
  AudioBufferSourceNode.prototype.start = function (...rest) {
    // The hum that keeps the output open is a far shorter loop.
    const isAlert = () => this.loop && this.buffer.duration > 0.2;
    queueMicrotask(() => isAlert() && window.timesMs.sounds.push(Date.now()));
    return start.apply(this, rest);
  };
  let wasWatching = false;
  const note = () => {
    const isWatching = Boolean(document.querySelector(".state[data-state=unchecked]"));
    if (isWatching && !wasWatching) window.timesMs.watching.push(Date.now());
    wasWatching = isWatching;
  };
  new MutationObserver(note).observe(document, { subtree: true, attributeFilter: ["data-state"] });
}

/** Runs in the page. The board has been running since `poweredMs`, whatever became of the tab. */
function joinSensor([poweredMs, rateHz]) {
  const { sensor } = window;
  const packets = (((Date.now() - poweredMs) / 1000) * rateHz) / sensor.framesInPacket;
  sensor.next = Math.round(packets) * sensor.framesInPacket;
  sensor.run();
}

async function secondsUntil(page, list, sinceMs) {
  const find = ([list, sinceMs]) => window.timesMs[list].find((ms) => ms >= sinceMs);
  const found = await page.waitForFunction(find, [list, sinceMs], {
    polling: 100,
    timeout: 60_000,
  });
  return ((await found.jsonValue()) - sinceMs) / 1000;
}

await inChromium(async ({ app: first, host, scratch }) => {
  const playing = { scenario: "alert", loopS: [0, 120], labels: EIGHT_CHANNELS, rateHz: RATE_HZ };
  const [sensor, context] = [sensorPlaying(scratch("drive.edf"), playing), first.page.context()];
  const openTab = async () => {
    const app = new App(await context.newPage());
    await plugInSensor(app.page, sensor);
    await app.page.addInitScript(noteTimes);
    await app.open(host.url);
    return app;
  };
  let app = await openTab();
  let worker = await app.startDrive();
  const poweredMs = Date.now();
  await app.page.evaluate(joinSensor, [poweredMs, RATE_HZ]);
  await sleep(1000 * WARM_UP_S);

  const kills = [];
  for (let count = 0; count < KILLS; count++) {
    const kill = { kind: KINDS[count % KINDS.length] };
    // One death at a time: the last has been repaired when the recording is written to again.
    await untilRecordingGrows(app.page);
    // Each comes at another point between two writes to the disk.
    await sleep(500 + ((count * 137) % 400));
    if (kill.kind === "tab") {
      const [dying, devTools] = [app.page, await context.newCDPSession(app.page)];
      const crashed = dying.waitForEvent("crash");
      kill.sent = await dying.evaluate(() => window.sensor.next);
      devTools.send("Page.crash").catch(() => {});
      await crashed;
      await dying.close();
      forgiveCrashes(app);
      first.errors.push(...app.errors);
      app = await openTab();
      await app.page.evaluate(() => (window.standIn.granted = true));
      await app.page.evaluate(joinSensor, [poweredMs, RATE_HZ]);
      await app.button("Resume the drive").waitFor();
      const [successor, clickedMs] = [app.nextMonitor(), Date.now()];
      await app.click("Resume the drive");
      [worker, kill.backS] = [await successor, await secondsUntil(app.page, "watching", clickedMs)];
    } else {
      const [successor, killedMs] = [app.nextMonitor(), Date.now()];
      await worker.evaluate(kill.kind === "hang" ? hang : crash);
      kill.soundS = await secondsUntil(app.page, "sounds", killedMs);
      [worker, kill.backS] = [await successor, await secondsUntil(app.page, "watching", killedMs)];
    }
    kills.push(kill);
  }
  await untilRecordingGrows(app.page);
  await app.leaveSession();
  const { stretches, annotations } = await readStored(app, { outputPath: scratch });
  forgiveCrashes(app);
  first.errors.push(...app.errors);

  const of = (kind) => kills.filter((kill) => kill.kind === kind);
  const tabs = of("tab");
  const marks = (text) => annotations.filter((it) => it.text === text).length;
  // A death of the worker that lost or moved one sample would begin a stretch of its own.
  const counts = [stretches.length - 1, marks("drive_resumed"), KILLS - marks("engine_restarted")];
  if (counts.some((count) => count !== tabs.length)) {
    throw new Error(`${tabs.length} tabs died: ${JSON.stringify({ counts, stretches })}`);
  }
  const line = (work, seconds, limitS) => {
    const [median, most] = [0.5, 1].map((share) => quantile(seconds, share));
    const ours = `${most.toFixed(2)} s at most, median ${median.toFixed(2)} s, of ${seconds.length}`;
    report(work, ours, `${limitS} s`, most / limitS, "1 or less");
  };
  for (const kind of ["crash", "hang"]) {
    line(
      `Worker's ${kind} to sound`,
      of(kind).map((it) => it.soundS),
      3,
    );
    line(
      `Worker's ${kind} to watching`,
      of(kind).map((it) => it.backS),
      5,
    );
  }
  report("Samples lost or moved by the worker's deaths", counts[0] - tabs.length, 0, 0, "0");
  line(
    "Resume to watching",
    tabs.map((it) => it.backS),
    20,
  );
  line(
    "Signal lost before a tab's death",
    tabs.map((it, i) => Math.max(0, it.sent - stretches[i].end) / RATE_HZ),
    1,
  );
  line(
    "Error in that gap's length",
    tabs.map((_, i) => Math.abs(stretches[i + 1].shift - stretches[i].shift) / RATE_HZ),
    0.25,
  );
});
