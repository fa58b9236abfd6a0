// What a first visit fetches before it can sound an alarm, and the whole offline copy.

import { readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { inChromium, report } from "./rig.js";

const megabytes = (files) =>
  files.reduce((sum, body) => sum + gzipSync(body, { level: 9 }).length, 0) / 1e6;

export const download = () =>
  inChromium(async ({ app, page, host }) => {
    await page.goto(`${host.url}?demo`);
    await app.word.filter({ hasText: "Calibrating" }).waitFor();
    const first = megabytes([...host.sent.values()]);
    const whole = megabytes(readdirSync("dist").map((name) => readFileSync(`dist/${name}`)));
    const ours = `${first.toFixed(3)} MB (whole offline copy ${whole.toFixed(2)} MB)`;
    report("First load, gzipped", ours, "1.2 MB", first / 1.2, "1 or less");
  });
