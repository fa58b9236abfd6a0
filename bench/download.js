// What a first visit fetches before it can sound an alarm, and the whole offline copy.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { plugInSensor, sensorPlaying } from "../tests/rig/sensor.js";
import { gzippedBytes } from "../tests/rig/static-host.js";
import { inChromium, report } from "./rig.js";

const filesOf = (folder) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));

export const download = () =>
  inChromium(async ({ app, page, host, scratch }) => {
    const playing = { scenario: "alert", loopS: [0, 20], labels: ["EOG V", "EOG H"], rateHz: 250 };
    await plugInSensor(page, sensorPlaying(scratch("drive.edf"), playing));
    const sent = () => host.gzippedBytesSent({ withSpeech: false }) / 1e6;
    await app.open(host.url);
    await app.startDrive();
    await page.evaluate(() => window.sensor.run());
    await app.expectCalibrating();
    const drive = sent();
    await app.show("signals");
    await app.chart("Traces").waitFor();
    const whole = gzippedBytes(filesOf("dist").map((path) => readFileSync(path))) / 1e6;
    const ours = `${drive.toFixed(3)} MB (with Signals and the demo ${sent().toFixed(3)}, whole offline copy ${whole.toFixed(2)})`;
    report("All that a drive needs, gzipped", ours, "1.4 MB", drive / 1.4, "1 or less");
  });
