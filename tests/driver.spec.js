import { PNG } from "pngjs";
import { expect, test } from "./rig/app.js";
import { inspect } from "./rig/axe.js";
import { installListener, listenTo } from "./rig/listener.js";
import { holdAt } from "./rig/playback-clock.js";
import { wakeful } from "./rig/recordings.js";
import { connectStandIn } from "./rig/stand-in-port.js";
import { putOnElectrodes } from "./rig/wearer.js";

test("a driver gets from the link to the summary with sounds and one key", async ({
  app,
  page,
}, info) => {
  const [wearer, said] = [await putOnElectrodes(app, info.outputPath("a.edf")), listenTo(page)];
  const preferences = JSON.stringify({ session: { rating_interval_min: 2 } });
  await page.addInitScript((it) => (localStorage["wakeful.preferences.v1"] ??= it), preferences);
  const hear = async (...clips) => {
    for (const clip of clips) await wearer.playToTone().then(() => said(clip));
  };
  const chooseFromMenu = async (presses) => {
    await page.keyboard.down("Space");
    await said("menu");
    await page.keyboard.up("Space");
    await app.press(presses);
  };
  const answerThatParked = async () => {
    await said("parked");
    await page.waitForFunction(() => window.heard.findLast((it) => it.clip === "parked").endS);
    // A person's time to react.
    await page.waitForTimeout(300);
    await app.press(2);
  };
  await app.open();
  await wearer.connect(() => app.click("Choose a port…"));

  await test.step("the closure check", async () => {
    await wearer.play(6);
    await answerThatParked();
    await said("blink");
    await hear("close", "open", "passed-sample");
    await wearer.play(34);
    await said("watching");
    const [tone, words] = await page.evaluate(() => window.heard.slice(-2));
    expect(words.atS).toBeGreaterThan(tone.atS + tone.duration - 0.05);
  });

  await test.step("a rating is counted, read back and corrected", async () => {
    await hear("kss-question");
    await app.press(2);
    await said("2");
    await app.press(3);
    await said("3");
    await expect(app.ratingPrompt).toBeHidden();
  });

  await test.step("an alarm cuts speech off", async () => {
    await chooseFromMenu(0);
    await wearer.closeEyes(2.5);
    await wearer.play(2.25);
    await expect.poll(() => page.evaluate(() => window.heard.at(-1).hz)).toBeGreaterThan(1700);
    const lastWords = () => page.evaluate(() => window.heard.findLast((it) => it.clip).endS);
    const alarm = await page.evaluate(() => window.heard.at(-1));
    await expect.poll(lastWords).toBeLessThan(alarm.atS + 0.25);
    await app.acknowledge();
    await wearer.play(4);
  });

  await test.step("a rest ends unchecked, and the check is offered", async () => {
    await chooseFromMenu(2);
    await said("paused");
    await expect(page).toHaveTitle("Paused · Wakeful");
    await wearer.connect(() => page.keyboard.press("Space"));
    await wearer.play(6);
    await said("unchecked");
    await answerThatParked();
    await said("blink");
    await hear("close", "open", "passed-sample");
    await wearer.play(6);
    await said("watching");
    const faults = await page.evaluate(() => window.heard.filter((it) => it.hz && it.hz < 500));
    expect(faults).toEqual([]);
    await chooseFromMenu(3);
    await said("ended");
  });

  await test.step("the summary, and a false alarm in the one recording", async () => {
    const summary = page.getByRole("region", { name: "Summary of the drive" });
    await expect(summary).toContainText(/Length2:\d\dWatched[67]\d%Paused\d:\d\dAlarms1/);
    await expect(summary).toContainText("KSS 3 Alert");
    await inspect(page, info, "summary");
    await app.click("Mark as false");
    await expect(summary).toContainText("Marked as false in the recording");
    await app.click("New session");
    await app.openStudyTools();
    await expect(app.recordings).toHaveCount(1);
    await app.click("Export");
    const { path } = await app.downloadFile("Wakeful log");
    const { annotations } = JSON.parse(wakeful("info", path, "--json"));
    const onsets = (text) => annotations.filter((it) => it.text === text).map((it) => it.onset_s);
    expect(onsets("false alarm")).toEqual(onsets("alert raised: alarm, eyes closed"));
    const texts = ["false alarm", "KSS 3", "answer: presses", "rest", "closure check"];
    expect(texts.map((text) => onsets(text).length)).toEqual([1, 1, 1, 1, 2]);
  });

  await test.step("next time, one key starts the drive, and its check is only offered", async () => {
    await app.open();
    await page.evaluate(() => (window.standIn.granted = true));
    await expect(app.button("Start driving")).toBeFocused();
    await inspect(page, info, "start again");
    await wearer.connect(() => page.keyboard.press("PageDown"));
    await wearer.play(30);
    await listenTo(page)("parked");
    const clips = await page.evaluate(() => window.heard.flatMap((it) => it.clip ?? []));
    expect(clips).toEqual(["check-due", "parked"]);
  });
});

test("a fault is explained, and neither a click nor Back ends a drive", async ({ app, page }) => {
  await page.addInitScript(installListener);
  await connectStandIn(app, 250);
  await listenTo(page)("no-data");
  expect(await app.hear()).toBe("fault");
  await app.acknowledge();
  await expect(page).toHaveURL(/#\/session\/drive$/);
  await app.click("Hold to stop");

  await page.goBack();
  await expect(app.button("Set-up")).toHaveAttribute("aria-pressed", "true");
  await page.goBack();
  await expect(page.getByRole("alertdialog")).toContainText("End this session?");
  await app.click("Stay");
  await expect(page).toHaveURL(/#\/session\/set-up$/);
  await expect(app.word).toHaveText("Fault");

  await app.click("Drive");
  await app.hold("Hold to stop");
  await expect(page).toHaveURL(/#\/session\/summary$/);
  await page.reload();
  await expect(page).toHaveURL(/#\/$/);
  await app.startDemo();
  await page.goBack();
  await expect(app.button("Start the demo")).toBeVisible();
});

/** Runs in the page: a gamepad, and a recogniser that notes how it was started. */
function installInputs() {
  window.pad = { id: "Wheel", buttons: [{ pressed: false }, { pressed: false }] };
  window.tap = async (...indices) => {
    for (const index of indices) {
      for (const pressed of [true, false]) {
        window.pad.buttons[index].pressed = pressed;
        await new Promise((resolve) => setTimeout(resolve, 100));
      }
    }
  };
  navigator.getGamepads = () => [null, window.pad];
  navigator.mediaDevices.getUserMedia = async () => ({ getTracks: () => [] });
  window.SpeechRecognition = class {
    static available = async ({ processLocally, langs }) =>
      processLocally && langs[0] === "en-US" ? "available" : "unavailable";
    // As in Chromium, a start takes time, in which an abort does nothing.
    start() {
      window.startRecogniser = () => {
        window.microphone = this;
        this.onstart?.();
      };
    }
    abort() {
      if (window.microphone === this) window.microphone = null;
    }
  };
  window.SpeechRecognition.prototype.processLocally = false;
}

test("a rating is given by the chosen button of a gamepad, or by voice that stays on the device", async ({
  app,
  page,
}) => {
  const said = listenTo(page);
  await page.addInitScript(installListener);
  await page.addInitScript(installInputs);
  await app.open();
  await page.getByText("What the sounds mean").click();
  await page.getByLabel("Answer ratings by voice").check();
  await page.evaluate(() => window.dispatchEvent(new Event("gamepadconnected")));
  await app.click("Choose a button");
  await page.evaluate(() => window.tap(1));
  await expect(page.getByText("Button 2 of the gamepad")).toBeVisible();
  await app.startDemo();
  await holdAt(page, 4);
  await app.click("Rate sleepiness");
  await said("kss-question");
  expect(await page.evaluate(() => Boolean(window.startRecogniser))).toBe(false);
  // The first button is a gear paddle.
  await page.evaluate(() => window.tap(0, 1, 0, 1, 0));
  await said("2");
  await expect(app.events).toContainText("KSS 2");

  await page.evaluate(() => (window.startRecogniser = null));
  await app.click("Rate sleepiness");
  await page.waitForFunction(() => window.startRecogniser);
  const settings = await page.evaluate(() => {
    window.startRecogniser();
    window.microphone.onresult({ results: [[{ transcript: "Seven." }]] });
    return [window.microphone?.processLocally, window.microphone?.lang];
  });
  expect(settings).toEqual([true, "en-US"]);
  await said("7");
  await expect(app.events).toContainText("KSS 7");
  // The start that followed the read-back completes only now, after the prompt has closed.
  await page.evaluate(() => window.startRecogniser());
  expect(await page.evaluate(() => window.microphone)).toBeNull();

  await page.evaluate(() => (window.confirm = () => true));
  await app.leaveSession();
  await app.pick("Language", "Deutsch");
  await expect(page.locator(".sound-guide input")).not.toBeChecked();
});

test("voice is not offered by a browser that would use a service", async ({ app, page }) => {
  await page.addInitScript(() => (window.SpeechRecognition = class {}));
  await app.open();
  await page.getByText("What the sounds mean").click();
  await expect(page.getByText("a synthetic voice that comes with Wakeful")).toBeVisible();
  await expect(page.getByLabel("Answer ratings by voice")).toHaveCount(0);
});

test("the driving screen fills the display, and at night a lasting warning stays dim", async ({
  app,
  page,
}, info) => {
  await app.open();
  await app.startDemo();
  await holdAt(page, 20);
  await app.show("drive");
  await app.click("Full screen");
  await expect.poll(() => page.evaluate(() => Boolean(document.fullscreenElement))).toBe(true);
  await holdAt(page, 70);
  await app.acknowledge();
  await holdAt(page, 170);
  await expect(app.word).toHaveText("Drowsy");
  const { data } = PNG.sync.read(await page.screenshot({ path: info.outputPath("drowsy.png") }));
  const reds = data.filter((_, index) => index % 4 === 0);
  expect(reds.reduce((sum, red) => sum + red, 0) / reds.length / 255).toBeLessThan(0.1);
});
