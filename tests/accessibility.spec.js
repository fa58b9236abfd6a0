import { TIMED, expect, test } from "./rig/app.js";
import { inspect } from "./rig/axe.js";
import { holdAt } from "./rig/playback-clock.js";
import { tour } from "./rig/tour.js";

const SCREENS = [
  ["Night", { width: 360, height: 740 }],
  ["Day", { width: 2560, height: 1440 }],
];

for (const [theme, viewport] of SCREENS) {
  test(`every view fits ${viewport.width} px, and passes axe by ${theme.toLowerCase()}`, async ({
    app,
    page,
  }, info) => {
    test.setTimeout(240_000);
    await page.setViewportSize(viewport);
    await app.open();
    if (theme === "Day") await app.click("Day theme");
    await tour(app, info.outputPath("drive.edf"), (view) => inspect(page, info, view));
  });
}

test("a session is run by keyboard alone, and its settings are remembered", async ({
  app,
  page,
}) => {
  const reach = async (control) => {
    for (let presses = 0; presses < 80; presses++) {
      if (await control.evaluate((it) => it === document.activeElement)) break;
      await page.keyboard.press("Tab");
    }
    await expect(control).toBeFocused();
  };
  const work = async (name) => {
    await reach(app.button(name));
    await page.keyboard.press("Enter");
  };
  await app.open();
  await work("Simulate a session");
  // An alarm would take the keys.
  await holdAt(page, 10);
  await work("Raw");
  await reach(page.getByRole("combobox", { name: "Time span" }));
  await page.keyboard.press("ArrowDown");
  await work("Day theme");
  await expect.poll(() => app.pixels("Traces", [255, 255, 255])).toBeGreaterThan(100_000);
  await work("Rate sleepiness");
  await expect(app.ratingPrompt).toBeVisible();
  await page.keyboard.press("7");
  await expect(app.events).toContainText("KSS 7");
  await Promise.all([page.waitForEvent("download"), work("Ratings (CSV)")]);

  await test.step("a test hides the page from Tab, and Escape ends it", async () => {
    await work("Set-up");
    await work("Start the closure check");
    const cues = page.getByRole("region", { name: "Closure check in progress" });
    await expect(cues).toBeVisible();
    await page.keyboard.press("Tab");
    await expect(app.button("Skip")).toBeFocused();
    await page.keyboard.press("Escape");
    await expect(cues).toBeHidden();
  });

  await work("Stop");
  await expect(page.getByRole("heading", { level: 1 })).toBeFocused();
  await work("New session");

  await app.open();
  await expect(app.button("Night theme")).toBeVisible();
  await app.click("Simulate a session");
  await expect(app.button("Raw")).toHaveAttribute("aria-pressed", "true");
  await expect(page.getByRole("combobox", { name: "Time span" }).locator(":checked")).toHaveText(
    "30 s",
  );
});

test("an alert takes the keys from a list that is open", async ({ app, page }) => {
  await app.open();
  await app.startDemo();
  await app.pick("Role of EOG V", "Other");
  await app.pick("Role of EEG O1", "Other");
  const list = page.getByRole("combobox", { name: "Time span" });
  await list.press("Space");
  await expect(app.word).toHaveText("Fault");
  await page.keyboard.press("ArrowDown");
  await expect(page.locator(".shield")).toHaveCount(0);
  await expect(list.locator(":checked")).toHaveText("10 s");
});

test("the state does not flash, even at 64 times real time", TIMED, async ({ app }) => {
  await app.open();
  await app.click("Simulate a session");
  await app.click("64×");
  const changesMs = await app.state.evaluate(async (state) => {
    const times = [];
    new MutationObserver(() => times.push(performance.now())).observe(state, {
      attributeFilter: ["class", "data-state"],
    });
    await new Promise((resolve) => setTimeout(resolve, 8000));
    return times;
  });
  expect(changesMs.length).toBeGreaterThan(3);
  // A flash is two changes.
  const changesAfter = (startMs) => changesMs.filter((ms) => ms >= startMs && ms < startMs + 1000);
  expect(Math.max(...changesMs.map((ms) => changesAfter(ms).length))).toBeLessThanOrEqual(6);
});

test("with reduced motion, traces step once a second", async ({ app, page }) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  await app.open();
  await app.startDemo();
  const drawings = await app.drawingsOfTraces(3000);
  expect(drawings).toBeGreaterThan(0);
  expect(drawings).toBeLessThan(6);
});
