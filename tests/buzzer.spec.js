import { expect, test } from "./rig/app.js";
import { hang } from "./rig/deaths.js";
import { playFrom } from "./rig/playback-clock.js";
import { installStandInPort } from "./rig/stand-in-port.js";

test("the buzzer unit mirrors alerts, and is missed when it stops answering", async ({
  app,
  page,
}) => {
  const latest = () => page.evaluate(() => window.buzzerUnit.heard.at(-1));
  await page.addInitScript(installStandInPort);
  await app.open();
  await page.evaluate(() => (window.buzzerUnit.granted = true));
  const worker = await app.startDemo();
  await app.click("Set-up");
  await app.click("Connect");
  await expect(page.getByRole("region", { name: "Buzzer unit" })).toContainText("It is answering");
  expect(await latest()).toBe("!quiet\n");

  await page.evaluate(() => (window.buzzerUnit.mute = true));
  await expect(app.alert("buzzer unit is not answering")).toBeVisible();
  await page.evaluate(() => (window.buzzerUnit.mute = false));
  await expect(app.alert("buzzer unit is not answering")).toBeHidden();

  await playFrom(page, 60);
  await expect.poll(() => page.evaluate(() => window.buzzerUnit.heard)).toContain("!alarm\n");
  await app.acknowledge();

  await test.step("the heartbeat stops with the engine", async () => {
    await page.route("**/worker-*_bg.wasm", (route) => route.abort());
    await worker.evaluate(hang);
    await expect(app.alert("Monitoring has stopped")).toBeVisible();
    expect(await latest()).toMatch(/^!(fault|alarm)/);
    await expect.poll(() => page.keyboard.press("Space").then(latest)).toContain("!off\n");
    app.errors = app.errors.filter((error) => !/fetch|Failed to load/.test(error));
  });
});
