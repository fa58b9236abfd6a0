// What surrounds the main way through a drive: reloads, rests, a lost focus, a phone, no voice.

import { expect, test } from "./rig/app.js";
import { inspect } from "./rig/axe.js";
import { hang, replaceWorker } from "./rig/deaths.js";
import { installListener, listenTo } from "./rig/listener.js";
import { occipitalChannel, simulatedDrive } from "./rig/recordings.js";
import { drive, RATE_HZ } from "./rig/stamped-drive.js";
import { connectStandIn, keepSending } from "./rig/stand-in-port.js";
import { readStored } from "./rig/stored.js";
import { putOnElectrodes } from "./rig/wearer.js";

const PHONE = { width: 360, height: 740 };
// Two minutes in which nothing repeats, which would be a fault.
const COUNTS = Array.from({ length: 30_011 }, (_, index) => 512 + ((index ** 2 % 30_011) % 41));

const figure = (page, name) => page.locator(`dt:text-is("${name}") + dd`);
const clips = (page) => page.evaluate(() => window.heard.flatMap((it) => it.clip ?? []));

async function reload(page) {
  page.once("dialog", (dialog) => dialog.accept());
  await page.reload();
  await page.evaluate(() => (window.standIn.granted = true));
}

async function raiseAlarm(app, wearer) {
  await wearer.closeEyes(2.5);
  await wearer.play(2.25);
  await expect(app.word).toHaveText("Wake up!");
  await wearer.play(6);
}

test("a reload loses neither the summary, a rating that is being read back, nor the clicker", async ({
  app,
  page,
}, info) => {
  const [wearer, said] = [await putOnElectrodes(app, info.outputPath("a.edf")), listenTo(page)];
  await app.open();
  await wearer.connect(() => app.click("Choose a port…"));
  await wearer.play(6);
  await app.startCheck();
  await wearer.play(60);
  await raiseAlarm(app, wearer);
  await app.show("signals");
  await app.click("Rate sleepiness");
  await expect(app.ratingPrompt).toBeVisible();
  await page.keyboard.press("7");
  await said("7");
  await reload(page);

  await test.step("a connection that fails leaves the drive on offer", async () => {
    await page.evaluate(() => (window.standIn.busy = true));
    await app.click("Resume the drive");
    await expect(app.alert("The port is busy")).toBeVisible();
    await reload(page);
    await page.evaluate(() => (window.standIn.busy = true));
    await app.click("Connect");
    await expect(app.alert("The port is busy")).toBeVisible();
    await page.evaluate(() => (window.standIn.busy = false));
    await expect(app.button("Resume the drive")).toBeVisible();
  });

  await wearer.connect(() => page.keyboard.press("PageDown"));
  await wearer.play(30);
  await raiseAlarm(app, wearer);
  await app.stop();
  await expect(figure(page, "Alarms")).toHaveText("2");
  await expect(page.getByText("Not monitoring: no data")).toBeHidden();
  await expect(figure(page, "Length")).toHaveText(/^(1:5\d|2:\d\d)$/);
  await expect(page.getByText("These figures begin")).toBeHidden();
  expect(await app.download("Ratings (CSV)")).toMatch(/status\r\n[\d.]+,[\d.]+,7,answered\r\n$/);
  await inspect(page, info, "summary after a reload");
});

test("a rest is resumed by the clicker after the mouse has failed, and is counted if it is the last thing", async ({
  app,
  page,
}, info) => {
  await page.setViewportSize(PHONE);
  await page.addInitScript(installListener);
  // Noise would become a fault, and any alert ends a hold.
  const { counts, rateHz } = occipitalChannel(simulatedDrive(info, 45));
  await connectStandIn(app, rateHz);
  await keepSending(app, counts, rateHz);
  await app.hold("Hold to pause");
  await page.evaluate(() => (window.standIn.busy = true));
  await app.button("Resume the drive").dblclick();
  await expect(app.alert("The port is busy")).toBeVisible();
  await inspect(page, info, "resume failed");

  await page.evaluate(() => {
    window.standIn.busy = false;
    window.titles = new Set();
    const note = () => window.titles.add(document.title);
    new MutationObserver(note).observe(document.querySelector("title"), { childList: true });
  });
  await page.keyboard.press("Space");
  await listenTo(page)("unchecked");
  await expect(page).toHaveURL(/drive$/);
  expect(await page.evaluate(() => [...window.titles])).not.toContain("Fault · Wakeful");
  expect(await clips(page)).not.toContain("blink");
  await expect(app.button("Hold to pause")).toBeInViewport({ ratio: 1 });

  await app.hold("Hold to pause");
  await page.evaluate(() => {
    const now = Date.now;
    Date.now = () => now() + 600_000;
  });
  await app.hold("Hold to stop");
  await expect(figure(page, "Paused")).toHaveText(/^10:[012]\d$/);
});

test("with no voice for the language, the words about being parked are still said", async ({
  app,
  page,
}, info) => {
  const [wearer, said] = [await putOnElectrodes(app, info.outputPath("a.edf")), listenTo(page)];
  await page.setViewportSize(PHONE);
  await app.open();
  await app.pick("Language", "Deutsch");
  await wearer.connect(() => app.click("Anschluss wählen…"));
  await wearer.play(6);
  await said("de/check-due");
  await app.button("Lidschlussprüfung starten").dblclick();
  await expect(app.button("Ich habe geparkt")).toBeDisabled();
  await inspect(page, info, "are you parked");
  await said("de/parked");
  await expect(app.button("Ich habe geparkt")).toBeEnabled();
  await expect(page.locator(".closure-check")).toBeHidden();
  await app.press(2);
  await expect(page.locator(".closure-check")).toBeVisible();
});

test("an unplugged board leaves a phone's buttons on the screen, and blames no busy port", async ({
  app,
  page,
}, info) => {
  await page.setViewportSize(PHONE);
  await connectStandIn(app, 250);
  await keepSending(app, COUNTS, 250);
  await app.clickPastAlerts("Dismiss");
  await page.evaluate(() => {
    window.standIn.busy = true;
    window.standIn.fail("NetworkError");
  });
  await expect(app.alert("unplugged")).toBeVisible();
  await app.acknowledge();
  await page.waitForFunction(() => window.standIn.refusals >= 2);
  await expect(page.getByText("The port is busy")).toBeHidden();
  await expect(app.button("Hold to stop")).toBeInViewport({ ratio: 1 });
  await inspect(page, info, "unplugged");
});

test("a demo changes no drive, and unusual settings show on the start screen", async ({
  app,
  page,
}, info) => {
  await connectStandIn(app, 250);
  await app.leaveSession();
  await app.startDemo();
  await app.pick("Sensitivity", "low");
  await app.leaveSession();
  const notice = page.getByText("The sensitivity is low");
  await expect(notice).toBeHidden();

  await app.click("Connect");
  await app.clickPastAlerts("Signals");
  await expect(page.getByLabel("Sensitivity").locator(":checked")).toHaveText("normal");
  await app.pick("Sensitivity", "low");
  await app.leaveSession();
  await page.reload();
  await expect(notice).toBeVisible();
  await inspect(page, info, "unusual settings");
  await app.click("Use the usual settings");
  await expect(notice).toBeHidden();
});

test("a detector that lacks its channel is refused at the start, with the way out", async ({
  app,
  page,
}, info) => {
  const preferences = JSON.stringify({ session: { detector: "narrow-band" } });
  await page.addInitScript((it) => (localStorage["wakeful.preferences.v1"] ??= it), preferences);
  await connectStandIn(app, 250);
  await keepSending(
    app,
    COUNTS.map((count) => `EOG V:${count}`),
    250,
  );
  await expect(app.alert("needs a channel with the role eeg-occipital")).toBeVisible();
  await expect(app.button("Resume the drive")).toBeHidden();
  await inspect(page, info, "refused");
  await app.click("Use the usual settings");
  await app.click("Connect");
  await expect(page.getByRole("heading", { name: "EOG V" })).toBeVisible();
});

test("a tab that dies as a hung worker is replaced loses under a second, even if it is not resumed", async ({
  app,
  page,
}, info) => {
  await replaceWorker(app, await drive(app, info), hang);
  const sent = await page.evaluate(() => window.sensor.next);
  await reload(page);
  const leftOver = async () => {
    const root = await navigator.storage.getDirectory();
    return Array.fromAsync((await root.getDirectoryHandle("wakeful-unstored")).keys());
  };
  await expect.poll(() => page.evaluate(leftOver), { timeout: 20_000 }).toEqual([]);
  const { stretches } = await readStored(app, info);
  const stored = stretches.reduce((sum, { first, end }) => sum + end - first, 0);
  expect(sent - stored).toBeLessThan(RATE_HZ);
  expect(stretches.map(({ shift }) => shift)).toEqual(stretches.map(() => 0));
});

test("a clock that is put forward leaves no gap where the board's counter runs on", async ({
  app,
  page,
}, info) => {
  const worker = await drive(app, info);
  const putForward = () => {
    const now = Date.now;
    Date.now = () => now() + 3_600_000;
  };
  await Promise.all([worker.evaluate(putForward), page.evaluate(putForward)]);
  const sent = await page.evaluate(() => window.sensor.next);
  await page.waitForFunction((until) => window.sensor.next > until, sent + 3 * RATE_HZ);
  await app.leaveSession();
  const { stretches, annotations } = await readStored(app, info);
  expect(stretches).toEqual([{ first: 0, end: expect.any(Number), shift: 0 }]);
  expect(annotations.map(({ text }) => text)).not.toContain("computer_slept");
});
