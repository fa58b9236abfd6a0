// The portable sensor on an emulated Uno with the real AVR core, and on a stand-in for the standard
// API and the ESP32's BLE library. Neither shows that it builds with an R4, ESP32 or RP2040 core.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import { buildForUno, buildPortableOnStandIn } from "./rig/build.js";
import { decode } from "./rig/decode.js";
import { Uno } from "./rig/uno.js";

const RATE_HZ = 512;
const ESP32 = ["-DARDUINO_ARCH_ESP32", "-DCONFIG_BT_ENABLED"];

/** Each sample spells its own index, and the only gap is about the stand-in's half second. */
function assertInPlace(bytes, seconds) {
  const { labels, samples } = decode(bytes);
  assert.deepEqual(labels, ["EOG V", "EOG H"]);
  assert.ok(samples.length >= seconds * RATE_HZ - 24, `${samples.length} rows`);
  const lost = samples.flatMap(({ counts }, at) => (counts === null ? [at] : []));
  assert.ok(lost.length >= 256 && lost.length <= 280, `${lost.length} lost`);
  assert.equal(lost.at(-1) - lost[0] + 1, lost.length);
  samples.forEach(({ counts }, at) => {
    if (counts !== null) assert.deepEqual(counts, [at % 4096, 4095 - (at % 4096)]);
  });
}

test("the portable sensor has the same frame and label code as the other", () => {
  const read = (path) => readFileSync(new URL(path, import.meta.url), "utf8");
  for (const name of ["frame.h", "labels.h"]) {
    assert.equal(read(`../portable/${name}`), read(`../sensor/${name}`));
  }
});

test("with the standard API alone, an Uno samples at 512 Hz and loses nothing", (t) => {
  const uno = new Uno(buildForUno("portable"), (pin) => [1.25, 3.75][pin]);
  uno.run(1.5);
  const { samples } = decode(uno.bytes);
  assert.ok(samples.length >= 1.5 * RATE_HZ - 17, `${samples.length} rows`);
  samples.forEach(({ counts }) => assert.deepEqual(counts, [256, 768]));
  const times = uno.conversions.filter((read) => read.pin === 0).slice(1);
  const offsets = times.map(({ timeS }, index) => timeS - index / RATE_HZ);
  const jitterUs = (Math.max(...offsets) - Math.min(...offsets)) * 1e6;
  t.diagnostic(`jitter, peak to peak: ${jitterUs.toFixed(1)} µs`);
  assert.ok(jitterUs < 40);
});

test("a port that blocks, and a wrap of micros(), misplace no 12-bit sample", () => {
  const { bytes, baud } = buildPortableOnStandIn([])(10);
  assert.equal(baud, 115200);
  assertInPlace(bytes, 10);
});

test("an ESP32 notifies on the Nordic UART service, and advertises again after a drop", () => {
  const { bytes, ...link } = buildPortableOnStandIn(ESP32, { USE_BLE: true })(10);
  assert.deepEqual(link, {
    baud: 0,
    service: "6e400001-b5a3-f393-e0a9-e50e24dcca9e",
    notifier: "6e400003-b5a3-f393-e0a9-e50e24dcca9e",
    largestNotification: 20,
  });
  assertInPlace(bytes, 10);
});

test("portable settings that cannot work do not compile, and say why", () => {
  assert.throws(() => buildPortableOnStandIn([], { USE_BLE: true }), /failed: USE_BLE needs/);
  assert.throws(() => buildPortableOnStandIn([], { BAUD_RATE: 38400 }), /failed: BAUD_RATE is/);
});
