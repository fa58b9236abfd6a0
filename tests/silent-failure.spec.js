import { expect, test } from "./rig/app.js";
import { playFrom } from "./rig/playback-clock.js";

async function startDemo(app) {
  await app.open();
  return app.startDemo();
}

test("a worker that cannot be loaded is reported", async ({ app, page }) => {
  await page.route("**/worker-*_bg.wasm", (route) => route.abort());
  await app.open();
  await app.click("Simulate a session");
  await expect(app.alert("Wakeful could not start")).toBeVisible();
  app.errors = [];
});

test("a page that cannot be loaded says so", async ({ page }) => {
  await page.route("**/page-*_bg.wasm", (route) => route.abort());
  await page.goto("/");
  await expect(page.getByRole("alert")).toContainText("Wakeful could not be loaded");
});

test("a page that crashes sounds the fault and covers its last state", async ({ app, page }) => {
  await startDemo(app);
  // The screen that shows least.
  await app.click("Study");
  await app.click("Hand over");
  // What a panic throws.
  const trap = () => void Promise.reject(new WebAssembly.RuntimeError("unreachable"));
  await page.evaluate(trap);
  await expect(app.alert("the page has crashed")).toBeVisible();
  await app.expectToHear("fault");
  await page.keyboard.press("Space");
  await app.expectToHear("silence");
  await app.click("Reload");
  await expect(app.button("Start the demo")).toBeVisible();
  app.errors = [];
});

test("suspended sound is resumed, and where the browser refuses, that is shown and tried again", async ({
  app,
  page,
}) => {
  await startDemo(app);
  expect(await app.hearAfter(() => app.click("Test sound"))).toBe("alarm");
  const isRunning = () => window.speakerTap.context.state === "running";
  await page.evaluate(() => window.speakerTap.context.suspend());
  await page.waitForFunction(isRunning);

  await page.evaluate(() => {
    window.speakerTap.context.resume = async () => {};
    return window.speakerTap.context.suspend();
  });
  await expect(app.alert("Sound cannot play")).toBeVisible();
  await page.evaluate(() => delete window.speakerTap.context.resume);
  await page.waitForFunction(isRunning);
  await expect(app.alert("Sound cannot play")).toBeHidden();
});

test("with no channel to watch, the page never says that all is well", async ({ app, page }) => {
  await startDemo(app);
  // Past the simulated driver's closure check.
  await playFrom(page, 15);
  await app.pick("Role of EOG V", "Other");
  await app.pick("Role of EOG H", "Other");
  await app.pick("Role of EEG O1", "Other");
  await expect(app.state).toContainText("No channel can see the eyes");
  await app.expectToHear("fault");
  await app.acknowledge();
  await app.pick("Role of EEG O1", "Back of the head (EEG)");
  await app.expectCalibrating();
});
