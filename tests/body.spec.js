import { expect, test } from "./rig/app.js";

/** A simulated 72 beats a minute with mains hum, and a muscle that works for 2 s in every 6. */
function table(seconds) {
  const row = (_, i) => {
    const [s, noise] = [i / 500, ((Math.sin(i) * 43758.5453) % 1) * 5];
    const ecg =
      900 * Math.exp(-((((s + 0.3) % (60 / 72)) - 0.4) ** 2) / 2e-4) +
      40 * Math.sin(100 * Math.PI * s);
    return [
      s.toFixed(3),
      (ecg + noise).toFixed(1),
      (noise * (s % 6 > 4 ? 12 : 1)).toFixed(2),
    ].join();
  };
  const rows = ["time [s],ECG,EMG", ...Array.from({ length: 500 * seconds }, row)];
  return { name: "body.csv", mimeType: "text/csv", buffer: Buffer.from(rows.join("\n")) };
}

test("ECG and EMG have panels, and a display filter changes only the charts", async ({
  app,
  page,
}) => {
  const replay = async (meanwhile) => {
    await app.open();
    await app.openFile(table(58));
    await meanwhile();
    await app.click("64×");
    await expect(app.word).toHaveText("Not monitoring");
    return app.download("Results (JSON)");
  };
  const plain = await replay(async () => {});
  await expect(page.getByRole("region", { name: "Heart" })).toContainText(
    "72 a minute · RMSSD 0 ms",
  );
  await expect(app.events.getByText("contraction")).toHaveCount(9);
  await expect.poll(() => app.pixels("Heart rate", [0xff, 0x6b, 0x6b])).toBeGreaterThan(200);
  const usual = await app.picture("Traces");

  const filtered = await replay(async () => {
    await page.getByText("Display filter").click();
    await app.click("ECG, 40/45 Hz");
    await expect(page.getByText("221 taps, which delay the trace by 220 ms")).toBeVisible();
  });
  expect(filtered).toBe(plain);
  expect(await app.picture("Traces")).not.toBe(usual);
  await app.chart("Response").scrollIntoViewIfNeeded();
  await expect.poll(() => app.pixels("Response", [0x4f, 0xd6, 0xb8])).toBeGreaterThan(200);
  await page.getByLabel("Stop band from").fill("300");
  await expect(app.alert("half the sample rate")).toBeVisible();
});
