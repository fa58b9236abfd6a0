// The CNN beside onnxruntime-web, and the whole engine beside real time.

import { channelOf, wakeful } from "../tests/rig/recordings.js";
import { inChromium, report } from "./rig.js";

/** Runs in the page. Returns microseconds a decision: the best of several rounds in turn. */
async function timeNetworks(url) {
  const ours = await import(`${url}in_browser.js`);
  await ours.default();
  const ort = await import(`${url}ort.wasm.min.mjs`);
  ort.env.wasm.numThreads = 1;
  const session = await ort.InferenceSession.create(`${url}twin.onnx`);
  const network = new ours.EyeEventNetwork();

  const [INPUTS, FRAMES, STEP, COUNT] = [60, 268, 4, 1000];
  const input = (step, frame, index) => Math.sin((STEP * step + frame) ** 1.3 + index);
  const windows = (at) =>
    Array.from({ length: COUNT }, (_, step) =>
      Float32Array.from({ length: INPUTS * FRAMES }, (_, i) => at(step, i)),
    );
  const byFrame = windows((step, i) => input(step, Math.floor(i / INPUTS), i % INPUTS));
  const byPlane = windows((step, i) => input(step, i % FRAMES, Math.floor(i / FRAMES)));
  const newest = byFrame.map((frames) => frames.slice(-STEP * INPUTS));
  const theirs = async (planes) => {
    const tensor = new ort.Tensor("float32", planes, [1, INPUTS, FRAMES]);
    return Object.values(await session.run({ planes: tensor }))[0];
  };
  for (const step of [0, 1, 2]) {
    const { data, dims } = await theirs(byPlane[step]);
    const [, heads, frames] = dims;
    const agrees = (logit, i) =>
      Math.abs(logit - data[(i % heads) * frames + Math.floor(i / heads)]) < 1e-2;
    const logits = step === 0 ? network.logits(byFrame[0], true) : network.logits(newest[step]);
    if (logits.length !== data.length || !logits.every(agrees))
      throw new Error("the two networks disagree");
  }

  const runs = {
    afresh: () => byFrame.forEach((frames) => network.logits(frames, true)),
    reusing: () => newest.forEach((frames) => network.logits(frames, false)),
    async reference() {
      for (const planes of byPlane) await theirs(planes);
    },
  };
  const best = {};
  for (let round = 0; round < 7; round++) {
    for (const [name, run] of Object.entries(runs)) {
      const startMs = performance.now();
      await run();
      best[name] = Math.min(best[name] ?? Infinity, (1000 * (performance.now() - startMs)) / COUNT);
    }
  }
  return best;
}

/** Runs in the page. Returns times real time. */
async function timeEngine([url, channels, rateHz]) {
  const { count_blinks } = await import(`${url}in_browser.js`);
  const [vertical, horizontal] = channels.map((counts) => Float32Array.from(counts));
  const speeds = Array.from({ length: 5 }, () => {
    const startMs = performance.now();
    if (count_blinks(vertical, horizontal, rateHz) < 50) throw new Error("the CNN saw no blinks");
    return (1000 * vertical.length) / rateHz / (performance.now() - startMs);
  });
  return Math.max(...speeds);
}

export const engine = () =>
  inChromium(async ({ page, host, scratch }) => {
    await page.goto(`${host.url}blank.html`);
    const { afresh, reusing, reference } = await page.evaluate(timeNetworks, host.url);
    for (const [how, ours] of Object.entries({
      "all read afresh": afresh,
      "work reused": reusing,
    })) {
      const figures = [`${ours.toFixed(0)} µs`, `onnxruntime-web ${reference.toFixed(0)} µs`];
      report(`CNN decision, ${how}`, ...figures, reference / ours, "2 or more");
    }

    const path = scratch("drive.edf");
    wakeful("simulate", path, "--duration", "600");
    const doubled = ({ counts }) =>
      counts.flatMap((it, i) => [it, (it + (counts[i + 1] ?? it)) / 2]);
    const channels = ["eog-v", "eog-h"].map((role) => channelOf(path, role));
    const input = [host.url, channels.map(doubled), 2 * channels[0].rateHz];
    const speed = await page.evaluate(timeEngine, input);
    const ours = `${(1000 / speed).toFixed(2)} ms`;
    report(
      "Engine in the browser, 1 s of 2 EOG at 512 Hz",
      ours,
      "real time",
      speed,
      "1000 or more",
    );
  });
