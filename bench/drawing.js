// A frame of traces beside uPlot. Each time includes turning the drawing into pixels.

import { EIGHT_CHANNELS, plugInSensor, sensorPlaying } from "../tests/rig/sensor.js";
import { inChromium, quantile, report } from "./rig.js";

const [RATE_HZ, SPAN_S, FRAMES] = [500, 10, 300];

/** Runs in the page: the longest task in the next `ms`, if any takes over 50 ms. */
async function longestTask(ms) {
  const durations = [];
  const note = (list) => durations.push(...list.getEntries().map(({ duration }) => duration));
  new PerformanceObserver(note).observe({ type: "longtask" });
  await new Promise((resolve) => setTimeout(resolve, ms));
  return Math.max(0, ...durations);
}

/** Runs in the page, before it loads: calls `window.around` before and after it hears its worker. */
function watchMessages() {
  window.Worker = class extends Worker {
    constructor(...options) {
      super(...options);
      this.addEventListener("message", () => window.around?.before());
      queueMicrotask(() => this.addEventListener("message", () => window.around?.after()));
    }
  };
}

/** Runs in the page. The traces are drawn as their samples come, and the time includes taking those. */
function timeOurFrames(count) {
  const canvas = document.querySelector("canvas");
  const [context, timesMs] = [canvas.getContext("2d"), []];
  let [hasDrawn, startMs] = [false, 0];
  context.clip = () => {
    hasDrawn = true;
    CanvasRenderingContext2D.prototype.clip.call(context);
  };
  return new Promise((resolve) => {
    window.around = {
      before: () => ([hasDrawn, startMs] = [false, performance.now()]),
      after() {
        if (!hasDrawn) return;
        context.getImageData(0, 0, 1, 1);
        timesMs.push(performance.now() - startMs);
        if (timesMs.length === count) resolve({ timesMs, size: [canvas.width, canvas.height] });
      },
    };
  });
}

/** Runs in the page: the same samples in as many lanes on as large a canvas, with one time axis. */
async function timeUplotFrames({ url, traces, size: [width, height], rateHz, spanS, count }) {
  const { default: uPlot } = await import(`${url}uPlot.esm.js`);
  const lanes = traces.map((samples, lane) => {
    const [low, high] = [Math.min(...samples), Math.max(...samples)];
    return Float64Array.from(samples, (it) => lane + (it - low) / (1.2 * (high - low) || 1));
  });
  const columns = [lanes[0].map((_, index) => index / rateHz), ...lanes];
  const dataAt = (first) => columns.map((it) => it.subarray(first, first + spanS * rateHz));
  const scales = { x: { time: false }, y: { auto: false, range: [0, lanes.length] } };
  const series = [{}, ...lanes.map(() => ({ stroke: "blue" }))];
  const options = {
    width,
    height,
    scales,
    series,
    legend: { show: false },
    cursor: { show: false },
  };
  const plot = new uPlot(options, dataAt(0), document.body);
  const timesMs = [];
  for (let frame = 1; frame <= count; frame++) {
    await new Promise(requestAnimationFrame);
    const startMs = performance.now();
    plot.batch(() => plot.setData(dataAt(16 * frame)));
    plot.ctx.getImageData(0, 0, 1, 1);
    timesMs.push(performance.now() - startMs);
  }
  return timesMs;
}

export const drawing = () =>
  inChromium(async ({ app, page, host, scratch }) => {
    const labels = [...EIGHT_CHANNELS.slice(0, 6), "C3", "C4"];
    const playing = { scenario: "alert", loopS: [0, 120], labels, rateHz: RATE_HZ };
    const sensor = sensorPlaying(scratch("drive.edf"), playing);
    await plugInSensor(page, sensor);
    await page.addInitScript(watchMessages);
    await app.open(host.url);
    await app.startDrive();
    await page.evaluate(() => window.sensor.run());
    await app.show("signals");
    const longestMs = await page.evaluate(longestTask, 70_000);
    // uPlot filters nothing, and a smooth line is quicker to draw.
    await app.click("Raw");
    const { timesMs, size } = await page.evaluate(timeOurFrames, FRAMES);
    const traces = await page.evaluate(
      (count) => window.sensor.latest(count),
      2 * SPAN_S * RATE_HZ,
    );

    await page.goto(`${host.url}blank.html`);
    const job = { url: host.url, traces, size, rateHz: RATE_HZ, spanS: SPAN_S, count: FRAMES };
    const theirsMs = await page.evaluate(timeUplotFrames, job);
    const [ours, theirs] = [timesMs, theirsMs].map((times) => quantile(times, 0.5));
    const figures = [`${ours.toFixed(1)} ms`, `uPlot ${theirs.toFixed(1)} ms`];
    report(`Frame of 8 traces, ${size.join(" x ")}`, ...figures, ours / theirs, "1.5 or less");
    const longest = longestMs ? `${longestMs} ms` : "none over 50 ms";
    report("Longest task in 70 s of Signals", longest, "50 ms", longestMs / 50, "1 or less");
  });
