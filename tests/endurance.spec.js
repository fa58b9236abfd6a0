import { expect, test } from "./rig/app.js";
import { followStamps, hurryOn, stampMessages } from "./rig/hurried-clock.js";
import { EIGHT_CHANNELS, plugInSensor, sensorPlaying } from "./rig/sensor.js";
import { readStored } from "./rig/stored.js";

// `scripts/bench endurance` asks for 8.
const HOURS = Number(process.env.WAKEFUL_ENDURANCE_HOURS ?? 0.25);
const RATE_HZ = 500;

/** Both WebAssembly memories, and the page's JavaScript heap once it has been swept. */
async function megabytes(page, worker) {
  const devTools = await page.context().newCDPSession(page);
  await devTools.send("HeapProfiler.collectGarbage");
  const parts = [
    await page.evaluate(() => window.memory.buffer.byteLength),
    await worker.evaluate("wasm_bindgen().then(({ memory }) => memory.buffer.byteLength)"),
    (await devTools.send("Runtime.getHeapUsage")).usedSize,
  ];
  await devTools.detach();
  console.log(`page, worker and heap: ${parts.map((it) => (it / 1e6).toFixed(2)).join(", ")} MB`);
  return parts.reduce((sum, part) => sum + part) / 1e6;
}

test("a long drive on a bad link stores every sample or its gap, in level memory", async ({
  app,
  page,
}, info) => {
  test.setTimeout(150_000 + HOURS * 300_000);
  const playing = { scenario: "alert", loopS: [0, 300], labels: EIGHT_CHANNELS, rateHz: RATE_HZ };
  await plugInSensor(page, sensorPlaying(info.outputPath("drive.edf"), playing));
  await page.addInitScript(stampMessages);
  await page.addInitScript(() =>
    addEventListener("TrunkApplicationStarted", (it) => (window.memory = it.detail.wasm.memory)),
  );
  await app.open();
  const worker = await app.startDrive();
  await worker.evaluate(followStamps);

  const endS = 3600 * HOURS;
  const spoilt = await page.evaluate(hurryOn, [Math.min(3600, endS / 2), RATE_HZ]);
  const early = await megabytes(page, worker);
  spoilt.push(...(await page.evaluate(hurryOn, [endS, RATE_HZ])));
  const growth = (await megabytes(page, worker)) / early - 1;
  console.log(`memory grew by ${(100 * growth).toFixed(1)}% from ${early.toFixed(1)} MB`);
  await app.acknowledge();
  await app.leaveSession();

  const { stretches, length, annotations } = await readStored(app, info);
  expect([...new Set(stretches.map(({ shift }) => shift))]).toEqual([0]);
  expect(stretches[0].first).toBe(0);
  expect(length).toBe(endS * RATE_HZ);
  const gaps = stretches.slice(1).map(({ first }, index) => [stretches[index].end, first]);
  expect(gaps.length).toBeGreaterThan(20);
  expect(gaps).toEqual(spoilt);
  const prompts = annotations.filter(({ text }) => text.startsWith("KSS"));
  console.log(`${length} samples a channel, ${gaps.length} gaps, ${prompts.length} prompts`);
  expect(prompts.length).toBeGreaterThanOrEqual(Math.ceil(endS / 300) - 1);
  expect(prompts.map(({ text }) => text)).toContain("KSS 4");
  expect(growth).toBeLessThan(0.1);
});
