import { expect, test } from "./rig/app.js";
import { installStandInBle } from "./rig/stand-in-ble.js";
import { connectStandIn, installStandInPort, keepSending } from "./rig/stand-in-port.js";

const COUNTS = Array.from({ length: 250 }, (_, index) => 512 + ((index * 37) % 41));
const short = (digits) => `0000${digits}-0000-1000-8000-00805f9b34fb`;

async function connectModule(app, allowsScans) {
  const characteristics = { [short("ffe1")]: { notify: true } };
  const board = { name: "HM-10", service: short("ffe0"), characteristics, allowsScans };
  await app.page.addInitScript(installStandInBle, board);
  await app.open();
  await app.pick("What do you have?", "BLE module");
  await app.click("Choose a device…");
  await expect(app.word).toBeVisible();
}

const isSubscribed = (page) => () => page.evaluate(() => window.ble.isSubscribed());

test("a BLE device that the browser has forgotten is found by its advertisements", async ({
  app,
  page,
}) => {
  await connectModule(app, true);
  expect(await page.evaluate(() => (window.ble.forget(), window.ble.isSubscribed()))).toBe(false);
  await expect.poll(isSubscribed(page)).toBe(true);
  expect(await page.evaluate(() => window.ble.scans)).toEqual({ begun: 1, ended: 1 });
});

test("where a page may not scan, one large button chooses it again", async ({ app, page }) => {
  await connectModule(app, false);
  await page.evaluate(() => window.ble.forget());
  await expect(app.alert("went out of range")).toBeVisible();
  await app.acknowledge();
  expect((await app.button("Choose the board again").boundingBox()).height).toBeGreaterThan(70);
  await app.clickPastAlerts("Choose the board again");
  await expect.poll(isSubscribed(page)).toBe(true);
});

test("a USB adapter that has lost its permission is chosen again, into the same recording", async ({
  app,
  page,
}) => {
  const decoded = async () => Number(await app.linkFigure("Decoded").textContent());
  await connectStandIn(app, 250);
  await keepSending(app, COUNTS, 250);
  await app.show("signals");
  await expect.poll(decoded).toBeGreaterThan(100);
  await page.evaluate(() => {
    window.buzzerUnit.granted = true;
    (window.standIn = window.standIn.replug()).granted = false;
  });
  await expect(app.button("Choose the board again")).toBeVisible();
  const before = await decoded();
  await app.clickPastAlerts("Choose the board again");
  await expect.poll(decoded).toBeGreaterThan(before + 100);
  await expect(app.button("Choose the board again")).toBeHidden();
  await app.stop();
  await app.clickPastAlerts("New session");
  await app.openStudyTools();
  await expect(app.recordings).toHaveCount(1);
});

/** Two paired HC-05s, of which the buzzer unit's is now listed first. */
async function openWithTwins(app) {
  await app.page.addInitScript(installStandInPort);
  await app.open();
  await app.page.evaluate(() => {
    window.standIn = window.plugIn({});
    window.standIn.granted = window.buzzerUnit.granted = true;
  });
}

const heard = (page) => page.evaluate(() => [window.standIn.heard, window.buzzerUnit.heard]);

test("alike ports are told apart by what they send", async ({ app, page }) => {
  await openWithTwins(app);
  await keepSending(app, COUNTS, 250);
  await app.pick("What do you have?", "HC-05");
  await app.click("Connect");
  await expect(app.linkFigure("Board")).toHaveText("Text lines");
  await app.stop();
  await app.clickPastAlerts("New session");

  await test.step("the buzzer unit is found though the sensor's port is picked", async () => {
    await app.startDemo();
    await app.click("Set-up");
    await app.pick("Port", "Bluetooth or built-in port, no. 2");
    await app.click("Connect");
    await expect(page.getByRole("region", { name: "Buzzer unit" })).toContainText("is answering");
    expect((await heard(page))[0]).toEqual([]);
  });
});

test("of two alike ports that are silent, neither is sent a start command", async ({
  app,
  page,
}) => {
  await openWithTwins(app);
  await app.pick("What do you have?", "BITalino");
  await app.click("Connect");
  await expect(app.alert("Several ports are alike")).toContainText("choose it by its name");
  expect(await heard(page)).toEqual([[], []]);
});
