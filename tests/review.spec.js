import { readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "./rig/app.js";
import { inspect } from "./rig/axe.js";
import { wakeful } from "./rig/recordings.js";

const BLUE = [0x6c, 0xb6, 0xff];

test("an imported drive is reviewed and reported on", async ({ app, page }, info) => {
  const [drive, table] = [info.outputPath("drive.edf"), info.outputPath("drive.csv")];
  wakeful("simulate", drive, "--seed", "2", "--duration", "900");
  wakeful("convert", drive, table);
  const ratings = { 120: 3, 400: 5, 600: 7, 880: 9 };
  const rows = readFileSync(table, "utf8").trim().split(/\r?\n/);
  const marker = (row, index) =>
    index ? ratings[parseFloat(row)] && `KSS ${ratings[parseFloat(row)]}` : "marker";
  writeFileSync(table, rows.map((row, index) => `${row},${marker(row, index) ?? ""}`).join("\n"));

  await app.open();
  await app.openStudyTools();
  await app.openFile(table, "Import…");
  await app.click("Review");
  const position = page.getByRole("region", { name: "Position" });
  await expect(position).toContainText("0:00 to 15:00 of 15:00");
  const charts = ["Traces", "Index, events", "Spectrogram"];
  const pictures = () => Promise.all(charts.map((name) => app.picture(name)));
  await expect.poll(() => app.pixels("Index, events", BLUE)).toBeGreaterThan(400);
  const before = await pictures();
  await page.getByRole("listitem").filter({ hasText: "KSS 7" }).getByRole("button").click();
  await expect(position).toContainText("9:50 to 10:10");
  await expect
    .poll(async () => (await pictures()).filter((it, i) => it !== before[i]).length)
    .toBe(3);
  await position.getByRole("slider").press("ArrowRight");
  await expect(position).toContainText("9:51 to 10:11");
  await page.reload();
  await expect(position).toContainText("of 15:00");

  await app.click("Report");
  const report = page.getByRole("article", { name: "Report" });
  await expect(report.getByRole("row", { name: "calibrating" })).toContainText("0:4");
  await expect(report.getByRole("row", { name: "drowsiness index" })).toContainText(
    /4\s*(0\.9\d|1\.00)\s*1\.00/,
  );
  await expect(report.getByRole("row", { name: "not drowsy" })).toContainText("specificity 1.00");
  await expect(report.getByRole("img")).toHaveCount(7);
  await expect(report).toContainText(/Decided by Wakeful [\d.]+ \(detector cnn, [^{}]*$/);
  await expect(report.getByRole("row", { name: "Duration at half" })).toContainText(/\d ms/);
  await inspect(page, info, "report");
  await page.emulateMedia({ media: "print" });
  await expect(page.getByRole("button")).toHaveCount(0);
  await expect(report).toContainText("compliance with no regulation");
});

test("a dropped file that states no rate is asked about, and a day of it can be scrubbed", async ({
  app,
  page,
}) => {
  await app.open();
  await app.openStudyTools();
  await page.getByLabel("Analyse imports").uncheck();
  await page.evaluate(() => {
    const minute = Array.from({ length: 3000 }, (_, i) => `${(i * 37) % 101}\n`).join("");
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File(["Oz\n", ...Array(24 * 60).fill(minute)], "day.txt"));
    dataTransfer.items.add(new File(["PK\x03\x04"], "book.xlsx"));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
  });
  await expect(app.alert("day.txt")).toContainText("sample rate");
  await page.getByLabel("Samples a second").fill("50");
  await app.click("Use this rate");
  await expect(app.alert("Cannot import book.xlsx")).toContainText("save it as CSV");
  await app.click("Review");
  const position = page.getByRole("region", { name: "Position" });
  await expect(position).toContainText("0:00 to 24:00:00");
  // The trace sweeps its whole range every 2 s, so it fills the chart but for the margins.
  const filledShare = (canvas) => {
    const { data } = canvas.getContext("2d").getImageData(0, canvas.height / 2, canvas.width, 1);
    return data.filter((blue, i) => i % 4 === 2 && blue > 128).length / canvas.width;
  };
  await expect.poll(() => app.chart("Traces").evaluate(filledShare)).toBeGreaterThan(0.85);
  for (let step = 0; step < 7; step++) await app.click("Zoom in");
  await position.getByRole("slider").press("End");
  await expect(position).toContainText(/23:59:5\d to (23:59:59|24:00:00)/);
  await expect.poll(() => app.pixels("Traces", BLUE)).toBeGreaterThan(100);
});

test("a replay asks whether the first number is the rate", async ({ app, page }) => {
  const values = Array.from({ length: 500 }, (_, i) => Math.sin(i).toFixed(3));
  await app.open();
  await app.openFile({
    name: "eeg.txt",
    mimeType: "text/plain",
    buffer: Buffer.from(["250", ...values].join("\n")),
  });
  await app.click("The rate is 250 Hz");
  await expect(page.getByRole("cell", { name: "250 Hz" })).toBeVisible();
});

test("an import asks for the roles that its channels' names do not give", async ({ app, page }) => {
  const rows = Array.from({ length: 1000 }, (_, i) => `${i / 100},${Math.sin(i * i)}`);
  const buffer = Buffer.from(["time [s],A0", ...rows].join("\n"));
  await app.open();
  await app.openStudyTools();
  await app.openFile({ name: "a.csv", mimeType: "text/csv", buffer }, "Import…");
  await app.pick("A0", "Above and below an eye (EOG)");
  await app.click("Import it");
  await app.click("Review");
  await app.click("Report");
  await expect(page.getByRole("article")).toContainText(/A0 \(eog-v.*Time in each state/);
});

test("a packed log is imported, and a pause of hours is asked about", async ({ app, page }) => {
  const log = readFileSync("crates/recording/tests/fixtures/version-1.wakeful");
  const rows = Array.from({ length: 1000 }, (_, i) => `${i / 100 + (i < 500 ? 0 : 7200)},${i % 7}`);
  const table = Buffer.from(["time [s],O1", ...rows].join("\n"));
  await app.open();
  await app.openStudyTools();
  await app.openFile({ name: "a.gz", mimeType: "text/plain", buffer: gzipSync(log) }, "Import…");
  await expect(page.getByRole("button", { name: "Review" })).toHaveCount(1);
  await app.openFile({ name: "b.csv", mimeType: "text/csv", buffer: table }, "Import…");
  await expect(app.alert("b.csv")).toContainText("line 502: the times pause for 2.0 h");
  await app.click("Close them");
  await expect(page.getByRole("button", { name: "Review" })).toHaveCount(2);
});
