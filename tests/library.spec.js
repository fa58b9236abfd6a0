import { readFileSync, writeFileSync } from "node:fs";
import { chromium } from "@playwright/test";
import { App, WHOLE_BROWSER, expect, test } from "./rig/app.js";
import { holdAt } from "./rig/playback-clock.js";
import { simulatedDrive, wakeful } from "./rig/recordings.js";
import { annotate, downloadBytes, simulatedLog } from "./rig/study.js";

test("a data set is imported, and its recordings are grouped, found and deleted together", async ({
  app,
  page,
}, info) => {
  const logs = [
    ["P10", "rested"],
    ["P2", "rested"],
    ["P2", "tired"],
  ].map(([code, condition], seed) => simulatedLog(info, code, condition, seed));
  wakeful("convert", ...logs, info.outputPath("study.zip"));
  await app.open();
  await app.showStudySettings();
  await page.getByLabel("Analyse imports").uncheck();
  await app.openFile(info.outputPath("study.zip"), "Import…");
  await expect(page.getByRole("button", { name: "Review" })).toHaveCount(3);
  const groups = page.locator(".group").getByRole("heading");
  await expect(groups).toHaveText(["P2", "P10"]);
  await page.getByLabel("Participant code").fill("p 2");
  await expect(page.getByText("differs from the earlier “P2” only in case")).toBeVisible();

  await test.step("an export that is cancelled exports nothing", async () => {
    // The worker does not load, so the export is still under way when it is cancelled.
    await page.route("**/file_worker*.js", () => {}, { times: 1 });
    await app.click("Data set");
    await app.click("Save as BIDS");
    await expect(page.getByRole("progressbar")).toBeVisible();
    await app.click("Cancel");
    await expect(page.getByRole("progressbar")).toBeHidden();
    await expect(page.getByText("never exported")).toHaveCount(3);
  });

  await app.pick("Group by", "condition");
  await app.pick("Sort", "by name");
  await expect(groups).toHaveText(["rested", "tired"]);
  await expect(app.recordings).toContainText(["sub-P2_ses-01", "sub-P10", "sub-P2_ses-02"]);
  await page.getByLabel("Select all of rested").check();
  await page.getByLabel("Search the recordings").fill("p2");
  await expect(page.getByText("1 selected")).toBeVisible();
  page.once("dialog", (dialog) => dialog.accept());
  await app.click("Delete selected");
  await expect(app.recordings).toContainText(["sub-P2_ses-02"]);
  await page.getByLabel("Search the recordings").fill("");
  await expect(app.recordings).toContainText(["sub-P10", "sub-P2_ses-02"]);
});

test("a recording in use is shown so, and a backup says that it lacks it", async ({
  app,
  page,
}, info) => {
  await app.open();
  await app.openStudyTools();
  await app.openFile(simulatedLog(info, "P1", "rested"), "Import…");
  await expect(app.button("Review")).toBeVisible();
  await page.evaluate(async () => {
    const root = await navigator.storage.getDirectory();
    const { value } = await (await root.getDirectoryHandle("wakeful-recordings")).keys().next();
    await new Promise((held) =>
      navigator.locks.request(`wakeful-recordings/${value}`, { mode: "shared" }, () => {
        held();
        return new Promise((release) => (window.release = release));
      }),
    );
    window.dispatchEvent(new Event("focus"));
  });
  await expect(app.recordings).toHaveText(/Being written/);
  await app.downloadFile("Back up");
  await expect(app.alert("is not in the backup")).toBeVisible();
  await page.evaluate(() => window.release());
  await expect(app.recordings).toHaveText(/never exported.*Review/);
});

test("a newer backup brings a recording up to date, and its model comes back", async ({
  app,
  page,
}, info) => {
  const [log, backup] = [simulatedLog(info, "P1", "rested"), info.outputPath("backup.zip")];
  await app.open();
  await app.openStudyTools();
  await page.evaluate(
    async (bytes) => {
      const root = await navigator.storage.getDirectory();
      const folder = await root.getDirectoryHandle("wakeful-models", { create: true });
      const file = await folder.getFileHandle("00000000000001-mine", { create: true });
      await new Blob([new Uint8Array(bytes)]).stream().pipeTo(await file.createWritable());
    },
    [...readFileSync("crates/detect/models/narrow-band.safetensors")],
  );
  await app.openFile(log, "Import…");
  await app.click("Review");
  await annotate(app, "bend", 5);
  await app.click("Back");
  writeFileSync(backup, await downloadBytes(app, "Back up"));
  await expect(app.button("Review")).toBeVisible();
  await page.evaluate(async () => {
    const root = await navigator.storage.getDirectory();
    for (const name of ["wakeful-models", "wakeful-recordings"]) {
      await root.removeEntry(name, { recursive: true });
    }
  });
  await page.reload();
  await app.openFile(log, "Restore…");
  await expect(app.alert("not a Wakeful backup")).toBeVisible();
  await app.openFile(log, "Import…");
  await app.openFile(backup, "Import…");
  await expect(page.getByText("up to date: 1; already here: 0. Models added: 1.")).toBeVisible();
  await app.click("Review");
  await expect(page.getByRole("list", { name: "Events in this stretch" })).toContainText("bend");
});

test("review goes by keyboard, and its edits last, reach exports and can be undone", async ({
  app,
  page,
}, info) => {
  const position = page.getByRole("region", { name: "Position" });
  const events = page.getByRole("list", { name: "Events in this stretch" });
  const press = (key) => page.keyboard.press(key);
  await app.open();
  await app.openStudyTools();
  await app.openFile(simulatedDrive(info, 80), "Import…");
  await app.click("Review");
  await expect(position).toContainText("0:00 to 1:20");
  for (const [key, shown] of [
    ["+", "0:20 to 1:00"],
    ["+", "0:30 to 0:50"],
    ["ArrowRight", "0:50 to 1:10"],
    ["End", "1:00 to 1:20"],
    ["Home", "0:00 to 0:20"],
    ["r", "none further"],
  ]) {
    await press(key);
    await expect(position).toContainText(shown);
  }
  for (const change of [() => press("]"), () => app.pick("Low-pass", "10 Hz")]) {
    const before = await app.picture("Traces");
    await change();
    await expect.poll(async () => (await app.picture("Traces")) !== before).toBe(true);
  }
  await app.click("Next alert");
  await expect(position).toContainText("alert raised: alarm");
  await press("Shift+C");
  await expect(position).toContainText("detected: closure");
  await press("x");
  await expect(app.button("Wrong")).toHaveAttribute("aria-pressed", "true");
  await press("Escape");

  await annotate(app, "KSS 6", 45);
  await events.getByRole("listitem").filter({ hasText: "KSS 6" }).getByRole("button").click();
  await position.getByLabel("Start, s").fill("999");
  await app.click("Save");
  await expect(position).toContainText("Nothing was changed: an annotation lies between 0 and 80");
  await position.getByLabel("Start, s").fill("47.5");
  await app.click("Save");
  await expect(events).toContainText("0:47KSS 6");
  await app.click("Delete");
  await expect(events).not.toContainText("KSS 6");

  await page.reload();
  await expect(events).toContainText("judged wrong: closure");
  await press("Control+z");
  await expect(events).toContainText("KSS 6");
  await app.click("Export");
  const table = await app.download("Events table");
  expect(table).toContain("\n47.5,0,KSS 6,kss,6,\n");
  expect(table).toMatch(/judged wrong: closure,verdict,0,\n[\d.,]+eyes open,marker/);
});

test("a chosen folder gets each recording as it is made", async ({
  baseURL,
  launchOptions,
}, info) => {
  // A private window does not remember a folder.
  const profile = info.outputPath("profile");
  const options = { ...launchOptions, ...WHOLE_BROWSER, baseURL, serviceWorkers: "block" };
  const context = await chromium.launchPersistentContext(profile, options);
  const [page] = context.pages();
  const app = new App(page);
  // The picker cannot be worked from a test, so it gives a folder of the browser's own.
  await page.addInitScript(() => {
    window.showDirectoryPicker = async () =>
      (await navigator.storage.getDirectory()).getDirectoryHandle("usb", { create: true });
  });
  const copy = async (prefix) => {
    const read = async (prefix) => {
      for await (const [name, handle] of await window.showDirectoryPicker()) {
        if (!name.startsWith(prefix) || !name.endsWith(".wakeful")) continue;
        const bytes = new Uint8Array(await (await handle.getFile()).arrayBuffer());
        return bytes.toBase64();
      }
      return "";
    };
    // It cannot be read just as it is replaced.
    return Buffer.from(await page.evaluate(read, prefix).catch(() => ""), "base64");
  };
  const earlier = simulatedLog(info, "P1", "rested");
  await app.open();
  await app.showStudySettings();
  await app.openFile(earlier, "Import…");
  await app.click("Choose a folder…");
  await expect(page.getByText("Up to date there: 1.")).toBeVisible();
  expect((await copy("wakeful-Simulated-P1")).equals(readFileSync(earlier))).toBe(true);

  await app.startRecordedDemo();
  await holdAt(page, 30);
  // Three channels at 256 Hz take 3 kB a second.
  await expect.poll(async () => (await copy("wakeful-Simulated-2")).length).toBeGreaterThan(90_000);
  await holdAt(page, 40);
  await app.leaveSession();
  await expect
    .poll(async () => (await copy("wakeful-Simulated-2")).length)
    .toBeGreaterThan(120_000);
  await app.openStudyTools();
  await expect(page.getByText("Up to date there: 2.")).toBeVisible();
  await app.recordings.filter({ hasNotText: "P1" }).getByRole("button", { name: "Export" }).click();
  const stored = await downloadBytes(app, "Wakeful log");
  expect((await copy("wakeful-Simulated-2")).equals(stored)).toBe(true);
  await context.close();
  expect(app.errors).toEqual([]);
});
