import { expect, test } from "./rig/app.js";
import { holdAt, playFrom } from "./rig/playback-clock.js";

test.use({ deviceScaleFactor: 2, contextOptions: { reducedMotion: "no-preference" } });

test.beforeEach(async ({ app }) => {
  await app.open();
  await app.startDemo();
});

test("pause holds the charts and not the engine, and each control redraws", async ({
  app,
  page,
}) => {
  await app.expectToMove("Traces");
  await app.click("Pause");
  const clock = page.locator(".source time");
  await expect(clock).not.toHaveText(await clock.textContent());
  const held = await app.picture("Traces");
  await expect(clock).not.toHaveText(await clock.textContent());
  expect((await app.picture("Traces")) === held).toBe(true);

  const controls = [
    () => app.click("Raw"),
    () => app.pick("Time span", "2 s"),
    () => page.getByLabel("Gain of EEG O1").fill("2"),
    () => page.getByLabel("Offset of EEG O1").fill("0.5"),
    () => page.getByRole("checkbox", { name: "EOG H" }).uncheck(),
  ];
  for (const use of controls) {
    const before = await app.picture("Traces");
    await use();
    await expect.poll(async () => (await app.picture("Traces")) !== before).toBe(true);
  }
  await app.click("Resume");
  await app.expectToMove("Traces");
});

const pixelsOfTraces = (app) =>
  app.chart("Traces").evaluateHandle(async (canvas) => {
    // A chart may wait a few frames for its turn.
    for (let frame = 0; frame < 20; frame++) await new Promise(requestAnimationFrame);
    return canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data;
  });

/** Pauses the traces, which a change of theme then has drawn whole. */
async function expectPictureOfWholeDrawing(app) {
  await app.click("Pause");
  const scrolled = await pixelsOfTraces(app);
  await app.click("Day theme");
  await expect.poll(() => app.pixels("Traces", [255, 255, 255])).toBeGreaterThan(100_000);
  await app.click("Night theme");
  await expect.poll(() => app.pixels("Traces", [255, 255, 255])).toBe(0);
  const differing = ([a, b]) => a.filter((level, i) => Math.abs(level - b[i]) > 64).length;
  const pictures = [scrolled, await pixelsOfTraces(app)];
  expect(await app.page.evaluate(differing, pictures)).toBeLessThan(200);
}

test("traces that have scrolled are the picture that a whole drawing gives", async ({
  app,
  page,
}) => {
  await playFrom(page, 24);
  await expect(page.locator(".source time")).toHaveText(/0:(2[7-9]|3\d)/);
  await expectPictureOfWholeDrawing(app);
});

test("a time label stays whole as it scrolls to the edge", async ({ app, page }) => {
  await app.pick("Time span", "30 s");
  // The label of 0:05 comes from 45 pixels inside the plot to 20.
  for (let timeS = 33.25; timeS <= 34.25; timeS += 0.25) {
    await holdAt(page, timeS);
    await expectPictureOfWholeDrawing(app);
    await app.click("Resume");
  }
});

test("the figures beside the charts follow the session", async ({ page }) => {
  const probability = page.locator(".traces .figure");
  const counts = page.locator(".events .counts");
  await holdAt(page, 20);
  await expect(probability).toHaveText(/^0\.[0-4]\d$/);
  await expect(counts).toHaveText(/blinks [1-9]/);
  const before = await counts.textContent();
  // The simulated driver's eyes close at 50 s.
  await holdAt(page, 51.5);
  await expect(probability).toHaveText(/^(0\.[5-9]\d|1\.00)$/);
  await expect(counts).not.toHaveText(before);
});

test("a chart is not drawn off screen, and catches up when it comes into view", async ({
  app,
  page,
}) => {
  await page.setViewportSize({ width: 1366, height: 300 });
  await page.evaluate(() => window.scrollTo(0, document.body.scrollHeight));
  await expect(app.chart("Traces")).not.toBeInViewport();
  await expect.poll(() => app.drawingsOfTraces(500)).toBe(0);
  await holdAt(page, 20);
  const stale = await app.picture("Traces");
  await app.chart("Traces").scrollIntoViewIfNeeded();
  await expect.poll(async () => (await app.picture("Traces")) !== stale).toBe(true);
});

test("the notch is found in the signal and can be overridden", async ({ app, page }) => {
  const row = page.getByRole("row", { name: "EEG O1" });
  await expect(row).toContainText("50 Hz");
  await app.pick("Mains notch", "60 Hz");
  await expect(row).toContainText("60 Hz");
});

test("charts use every device pixel, and a phone needs no sideways scrolling", async ({
  app,
  page,
}) => {
  for (const width of [1366, 360]) {
    await page.setViewportSize({ width, height: 740 });
    const density = () => app.chart("Traces").evaluate((c) => c.width / c.clientWidth);
    await expect.poll(density).toBe(2);
    for (const view of ["set-up", "drive", "signals"]) {
      await app.show(view);
      await page
        .locator({ "set-up": ".setup", drive: ".drive", signals: ".events" }[view])
        .waitFor();
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    }
  }
});
