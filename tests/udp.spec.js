// Markers from another program, through `wakeful serve --udp`.

import { spawn } from "node:child_process";
import { createSocket } from "node:dgram";
import { createInterface } from "node:readline";
import { expect, test, TIMED } from "./rig/app.js";
import { PROGRAM, wakeful } from "./rig/recordings.js";
import { installStandInPort } from "./rig/stand-in-port.js";

const RATE_HZ = 250;

/** Runs in the page. Returns when the first sample was due, by the calendar. */
function sendNoise(rateHz) {
  const startMs = Date.now();
  let [sent, seed] = [0, 1];
  setInterval(() => {
    let text = "";
    for (; sent <= ((Date.now() - startMs) / 1000) * rateHz; sent++) {
      text += `${492 + ((seed = (seed * 16807) % 2147483647) % 41)}\n`;
    }
    window.standIn.send(text);
  }, 20);
  return startMs;
}

test(
  "a marker lands within 50 ms of its sample, and states and alerts come back",
  TIMED,
  async ({ app, page }) => {
    const server = spawn(PROGRAM, ["serve", "dist", "--port", "0", "--udp", "0"]);
    const program = createSocket("udp4");
    try {
      const lines = createInterface({ input: server.stdout })[Symbol.asyncIterator]();
      const [address, udp] = [(await lines.next()).value, (await lines.next()).value];
      await new Promise((done) => program.connect(Number(new URL(udp).port), "127.0.0.1", done));
      const news = [];
      program.on("message", (json) => news.push(JSON.parse(json)));
      program.send("");

      await page.addInitScript(installStandInPort);
      await app.open(address);
      await app.showMoreSettings();
      await page.getByLabel("Sample rate").fill(String(RATE_HZ));
      await app.startDrive();
      await page.evaluate(() => window.standIn.send("\n"));
      const startMs = await page.evaluate(sendNoise, RATE_HZ);
      await expect.poll(() => news.map((it) => it.state)).toContain("calibrating");
      const sentS = [];
      for (let index = 0; index < 20; index++) {
        sentS.push((Date.now() - startMs) / 1000);
        program.send(`bend ${index}`);
        await page.waitForTimeout(137);
      }
      await page.evaluate(() => window.standIn.fail("NetworkError"));
      await expect.poll(() => news.map((it) => it.alert?.cause)).toContain("no_data");
      await app.leaveSession();
      await expect.poll(() => news.at(-1)).toEqual({ state: "no_session" });

      await app.openStudyTools();
      await app.click("Export");
      const { path } = await app.downloadFile("Wakeful log");
      const { annotations } = JSON.parse(wakeful("info", path, "--json"));
      const markers = annotations.filter(({ text }) => text.startsWith("bend"));
      const errorsMs = markers.map(({ onset_s }, index) => 1000 * (onset_s - sentS[index]));
      console.log(`markers less their samples, ms: ${errorsMs.map(Math.round)}`);
      expect(markers).toHaveLength(20);
      expect(Math.max(...errorsMs.map(Math.abs))).toBeLessThan(50);

      await app.leaveStudyTools();
      await app.startDemo();
      expect(app.errors).toEqual([]);
      await expect(app.alert("Markers from other programs")).toBeHidden();
      server.kill();
      await expect(app.alert("Markers from other programs are not being recorded")).toBeVisible();
      await page.goto("about:blank");
      app.errors = [];
    } finally {
      server.kill();
      program.close();
    }
  },
);
