import { copyFileSync, readFileSync } from "node:fs";
import { chromium } from "@playwright/test";
import { App, TIMED, expect, test } from "./rig/app.js";
import { PlainChromium } from "./rig/plain-chromium.js";
import { occipitalChannel, simulatedDrive, wakeful } from "./rig/recordings.js";
import { simulatedLog } from "./rig/study.js";
import { connectStandIn, keepSending } from "./rig/stand-in-port.js";

test(
  "a killed browser loses at most the last second",
  TIMED,
  async ({ baseURL, launchOptions }, info) => {
    const [profile, rateHz, sent] = [info.outputPath("profile"), 200, 1700];
    const doomed = new PlainChromium(profile);
    try {
      await doomed.connect(baseURL);
      await doomed.play((index) => `O1:${index}`, 0, sent, rateHz);
    } finally {
      await doomed.kill();
    }

    const context = await chromium.launchPersistentContext(profile, { ...launchOptions, baseURL });
    const app = new App(context.pages()[0]);
    await app.open();
    await app.openStudyTools();
    await app.click("Export");
    const rows = (await app.download("CSV")).trim().split("\n").slice(1);
    await context.close();
    const values = rows.map((row) => Number(row.split(",")[1]));
    expect(values).toEqual(values.map((_, index) => index));
    expect(values.length).toBeGreaterThan(sent - rateHz);
    expect(app.errors).toEqual([]);
  },
);

test("two tabs record at once, and neither can touch the other's", async ({ app, page }) => {
  await app.open();
  await app.showStudySettings();
  await app.startRecordedDemo();
  const other = new App(await page.context().newPage());
  await other.open();
  await other.openStudyTools();
  await expect(other.recordings).toHaveText(/Being written/);
  await expect(other.recordings.getByRole("button")).toHaveCount(0);
  await other.leaveStudyTools();
  await other.startDemo();
  await other.leaveSession();
  await other.openStudyTools();
  await expect(other.recordings).toHaveText([/Simulated.*Review/, /Being written/]);
  await app.click("Stop");
  await expect(other.recordings).toHaveText([/Review/, /Review/]);
  expect(other.errors).toEqual([]);
});

test("refused storage is said loudly, and monitoring goes on", async ({
  app,
  page,
  baseURL,
}, info) => {
  const { counts, rateHz } = occipitalChannel(simulatedDrive(info, 45));
  const devTools = await page.context().newCDPSession(page);
  await devTools.send("Storage.overrideQuotaForOrigin", { origin: baseURL, quotaSize: 1 });
  await connectStandIn(app, rateHz);
  await keepSending(app, counts, rateHz);
  await expect(app.alert("not being recorded")).toContainText("storage is full");
  await expect(page.getByText("Not recording")).toBeVisible();
  await app.expectCalibrating();
});

test("storage that fills up sounds once, and the recording resumes in its place", async ({
  app,
}) => {
  await app.open();
  await app.showStudySettings();
  const worker = await app.startRecordedDemo();
  const fill = () => {
    self.realWrite = FileSystemSyncAccessHandle.prototype.write;
    FileSystemSyncAccessHandle.prototype.write = () => {
      throw new DOMException("full", "QuotaExceededError");
    };
  };
  const fillAndSee = async () => {
    await worker.evaluate(fill);
    await expect(app.alert("storage is full")).toBeVisible();
  };
  expect(await app.hearAfter(fillAndSee, 2500)).toBe("fault");
  await worker.evaluate(() => void (FileSystemSyncAccessHandle.prototype.write = self.realWrite));
  await expect(app.alert("storage is full")).toBeHidden();
  await app.leaveSession();
  await app.openStudyTools();
  await app.click("Export");
  const gap = (await app.download("CSV")).match(/,,,\r?\n/g);
  expect(gap.length / 256).toBeGreaterThan(2);
});

test("the library renames, exports, imports and deletes, and text stays text", async ({
  app,
  page,
}, info) => {
  await app.open();
  await app.showStudySettings();
  await page.getByLabel("Participant code").fill("=P<1>");
  await app.startRecordedDemo();
  await page.keyboard.press("m");
  await app.click("Rate sleepiness");
  await app.click("4 Rather alert");
  await expect(app.events).toContainText("KSS 4");
  await app.leaveSession();
  await app.openStudyTools();
  await expect(page.getByText(/\d (MB|GB) left/)).toBeVisible();

  await app.click("Rename");
  await page.getByLabel("Name", { exact: true }).fill("../<img src=x> night");
  await app.click("Save");
  await expect(app.recordings.getByRole("heading")).toHaveText("../<img src=x> night");
  await page.reload();
  await expect(app.recordings).toContainText(["../<img src=x> night"]);
  await expect(app.recordings).toContainText(["=P<1>"]);

  await app.click("Export");
  const log = await app.downloadFile("Wakeful log");
  expect(log.name).toBe("wakeful-img-src-x-night.wakeful");
  const texts = JSON.parse(wakeful("info", log.path, "--json")).annotations.map(({ text }) => text);
  expect(texts).toEqual(expect.arrayContaining(["marker", "KSS 4"]));
  for (const name of [
    "EDF+",
    "BDF+, 24 bits",
    "CSV",
    "Events table",
    "MATLAB",
    "BIDS folder, zipped",
  ]) {
    const exported = await app.downloadFile(name);
    wakeful("convert", log.path, info.outputPath(exported.name));
    const [page, program] = [exported.path, info.outputPath(exported.name)].map((it) =>
      readFileSync(it),
    );
    expect(page.equals(program), name).toBe(true);
  }

  page.once("dialog", (dialog) => dialog.dismiss());
  await app.click("Delete");
  await expect(app.recordings).toHaveCount(1);
  page.once("dialog", (dialog) => dialog.accept());
  await app.click("Delete");
  await expect(app.recordings).toHaveCount(0);

  copyFileSync(log.path, info.outputPath("any name.bin"));
  await app.openFile(info.outputPath("any name.bin"), "Import…");
  await expect(app.recordings).toContainText(["../<img src=x> night"]);
  await app.click("Replay");
  await expect(app.word).toHaveText("Not monitoring");
});

test("exports that are still queued when a session starts are all made", async ({
  app,
  page,
}, info) => {
  await app.open();
  await app.openStudyTools();
  await app.openFile(simulatedLog(info, "P1", "rested"), "Import…");
  await app.click("Export");
  // The first export's worker does not load until the session has the screen.
  const held = new Promise((hold) => page.route("**/file_worker*.js", hold, { times: 1 }));
  const endings = [];
  page.on("download", (download) => endings.push(download.suggestedFilename().split(".").pop()));
  for (const format of ["EDF+", "CSV", "Wakeful log"]) await app.click(format);
  await app.leaveStudyTools();
  await app.startDemo();
  expect(endings).toEqual([]);
  await (await held).continue();
  await expect.poll(() => endings).toEqual(["edf", "csv", "wakeful"]);

  await app.leaveSession();
  await app.openStudyTools();
  await expect(app.recordings).toHaveCount(1);
  await expect(page.getByRole("progressbar")).toBeHidden();
  await expect(page.getByText("never exported")).toBeHidden();
});
