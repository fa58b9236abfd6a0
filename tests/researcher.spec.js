// What a researcher may do in haste, twice, or in two tabs.

import { readFileSync } from "node:fs";
import { App, expect, test } from "./rig/app.js";
import { inspect } from "./rig/axe.js";
import { wakeful } from "./rig/recordings.js";
import { annotate, rowsOf, simulatedLog } from "./rig/study.js";

async function openWith(app, logs) {
  await app.open();
  await app.openStudyTools();
  for (const [index, log] of logs.entries()) {
    await app.openFile(log, "Import…");
    await expect(app.page.getByRole("button", { name: "Review" })).toHaveCount(index + 1);
  }
}

test("a backup that is asked for before the list has loaded has every recording, once", async ({
  app,
  page,
}, info) => {
  const log = simulatedLog(info, "P1", "rested");
  await openWith(app, [log]);
  await app.openFile(log, "Import…");
  await expect(page.getByText("it is in the library already")).toBeVisible();

  let allow;
  const mayLoad = new Promise((resolve) => (allow = resolve));
  await page.route("**/file_worker*.js", (route) => mayLoad.then(() => route.continue()));
  await page.reload();
  const download = page.waitForEvent("download");
  await app.button("Back up").dblclick();
  allow();
  const table = info.outputPath("table.csv");
  wakeful("features", await (await download).path(), "--epoch", "100", "--out", table);
  expect(rowsOf(readFileSync(table, "utf8")).map((row) => row.participant)).toEqual(["P1"]);
});

test("edits from two tabs both stand, and a double click adds one", async ({
  app,
  page,
  context,
}, info) => {
  await openWith(app, [simulatedLog(info, "P1", "rested")]);
  await app.click("Review");
  const editor = page.getByRole("group", { name: "Editor" });
  await editor.getByLabel("Annotation").fill("KSS 6,5");
  await app.click("Add");
  await expect(editor).toContainText("a rating is a number from 1 to 9");
  await editor.getByLabel("Annotation").fill("bend");
  await app.button("Add").dblclick();
  const listed = (tab, text) => tab.getByRole("listitem").filter({ hasText: text });
  await expect(listed(page, "bend")).toHaveCount(1);

  const other = new App(await context.newPage());
  await other.page.goto(page.url());
  await listed(other.page, "bend").getByRole("button").click();
  await editor.getByLabel("Annotation").fill("sharp bend");
  await app.click("Save");
  await expect(listed(page, "sharp bend")).toHaveCount(1);
  await other.page.getByRole("group", { name: "Editor" }).getByLabel("Annotation").fill("curve");
  await other.click("Save");
  await expect(other.page.getByText("that annotation is no longer there")).toBeVisible();
  await other.click("Deselect");
  await annotate(other, "bridge", 36);

  await page.reload();
  await expect(listed(page, /bend|curve|bridge/)).toHaveText([/sharp bend/, /bridge/]);
  await app.click("Save the charts");
  expect(await app.download("EOG V (simulated) as SVG")).toMatch(/^<svg/);
  expect((await app.downloadFile("Spectrogram as PNG")).name).toBe("wakeful-spectrogram.png");
  await inspect(page, info, "saved charts");
});

test("a report keeps its selection over a reload, and has every table", async ({
  app,
  page,
}, info) => {
  await openWith(app, [simulatedLog(info, "P1", "rested"), simulatedLog(info, "P2", "tired", 2)]);
  await page.getByLabel("Search the recordings").fill("P2");
  await app.click("Tables and report");
  await expect(app.button("Sessions table")).toBeVisible();
  await page.setViewportSize({ width: 360, height: 740 });
  await page.reload();
  const [session, ...others] = rowsOf(await app.download("Sessions table"));
  expect([session.participant, session.alarms, others]).toEqual(["P2", "1", []]);
  expect(rowsOf(await app.download("Features table"))).toHaveLength(3);
  expect(rowsOf(await app.download("Blinks table")).length).toBeGreaterThan(5);
  await inspect(page, info, "tables");
});
