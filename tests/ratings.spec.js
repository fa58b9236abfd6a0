import { expect, test } from "./rig/app.js";
import { installListener, listenTo } from "./rig/listener.js";
import { occipitalChannel, simulatedDrive } from "./rig/recordings.js";
import { connectStandIn, keepSending, send, stopSending } from "./rig/stand-in-port.js";

const RATING_BLUE = [0x6c, 0xb6, 0xff];

test("a prompt is announced, offers nine levels, and lands on the timeline", async ({ app }) => {
  await app.open();
  await app.startDemo();
  expect(await app.pixels("Timeline", RATING_BLUE)).toBe(0);
  expect(await app.hearAfter(() => app.click("Rate sleepiness"))).toBe("chime");
  await expect(app.ratingPrompt.getByRole("button", { name: /^\d/ })).toHaveCount(9);
  await app.click("8 Sleepy, some effort to keep awake");
  await expect(app.ratingPrompt).toBeHidden();
  await expect.poll(() => app.pixels("Timeline", RATING_BLUE)).toBeGreaterThan(100);

  await test.step("ratings are not discarded without asking", async () => {
    await app.click("Stop");
    app.page.once("dialog", (dialog) => dialog.dismiss());
    await app.click("New session");
    expect(await app.download("Ratings (CSV)")).toContain(",8,answered");
    await app.click("New session");
    await expect(app.button("Start the demo")).toBeVisible();
  });
});

test("a scheduled prompt comes by itself, and unanswered is logged as missed", async ({
  app,
  page,
}, testInfo) => {
  const { counts, rateHz } = occipitalChannel(simulatedDrive(testInfo, 45));
  await page.addInitScript(installListener);
  await connectStandIn(app, rateHz);
  await app.show("signals");
  await app.pick("Ask for KSS", "every 1 min");
  await keepSending(app, counts, rateHz);
  // A prompt would wait for the offer of the closure check, so that is declined.
  const said = listenTo(page);
  await said("parked");
  await page.waitForFunction(() => window.heard.findLast((it) => it.clip === "parked").endS);
  await app.press(1);
  await said("no-change");
  await send(app, counts.toReversed());
  await expect(app.ratingPrompt).toBeVisible();
  await send(app, counts);
  await expect(app.ratingPrompt).toBeHidden();
  expect(await app.download("Ratings (CSV)")).toContain("\n60.00,,,missed");
});

test("a prompt steps aside for an alert, whose key gives no rating", async ({ app }, testInfo) => {
  const { counts, rateHz } = occipitalChannel(simulatedDrive(testInfo, 45));
  await connectStandIn(app, rateHz);
  await keepSending(app, counts, rateHz);
  await app.expectCalibrating();
  await app.show("signals");
  await app.click("Rate sleepiness");
  await expect(app.ratingPrompt).toBeVisible();
  await stopSending(app);
  await app.expectToHear("fault");
  await expect(app.ratingPrompt).toBeHidden();
  await app.page.keyboard.press("3");
  await expect(app.ratingPrompt).toBeVisible();
  await app.click("Skip");
  expect(await app.download("Ratings (CSV)")).toMatch(/status\r\n[\d.]+,,,missed\r\n$/);
});
