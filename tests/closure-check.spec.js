import { expect, test } from "./rig/app.js";
import { wearMuse } from "./rig/muse-wearer.js";
import { holdAt } from "./rig/playback-clock.js";
import { HAS_PUBLIC_DATA, MUSE_WEARER, wakeful } from "./rig/recordings.js";
import { connectStandIn, keepSending, send } from "./rig/stand-in-port.js";

const cuesOf = (page) => page.getByRole("region", { name: "Closure check in progress" });

/** Runs in the page: gives it a voice that only notes what it is told to say. */
function installVoice() {
  window.spoken = [];
  window.SpeechSynthesisUtterance = class {
    constructor(text) {
      this.text = text;
    }
  };
  speechSynthesis.getVoices = () => [{ localService: true, lang: "en-GB" }];
  speechSynthesis.speak = ({ text, lang, onend }) => onend(window.spoken.push(lang && text));
}

/** Runs in the page: notes every state that it shows from now on. */
function noteStates(state) {
  window.states = new Set();
  const note = () => window.states.add(state.dataset.state);
  new MutationObserver(note).observe(state, { attributeFilter: ["data-state"] });
}

test("a recorded Muse wearer passes the check, and a later closure sounds the alarm", async ({
  app,
  page,
}) => {
  test.skip(!HAS_PUBLIC_DATA, "needs the public recordings");
  await page.addInitScript(installVoice);
  const wearer = await wearMuse(app, MUSE_WEARER);
  await wearer.play(26);
  await app.startCheck();
  await expect(cuesOf(page)).toContainText("Two falling notes mean close your eyes");
  const spoken = () => page.evaluate(() => window.spoken);
  // Words follow their tone in real time, so the hurried signal waits for them.
  for (const cue of ["Look ahead", "Close your eyes", "Open your eyes", "Passed"]) {
    await wearer.play(20, cue);
    await expect.poll(async () => (await spoken()).at(-1)).toContain(cue);
  }
  await wearer.play(20, "This is the alarm");
  await expect(cuesOf(page)).toContainText("This is the alarm");
  expect(await app.hear(600)).toBe("alarm");
  expect(await spoken()).toEqual([
    "The closure check is due. You must be parked for this. If you are parked, press twice.",
    "Look ahead, and blink a few times",
    "Close your eyes",
    "Open your eyes",
    "Passed. Now a sample of the alarm",
  ]);

  await wearer.play(16);
  await expect(page).toHaveURL(/drive$/);
  await app.expectWatching();
  await expect(app.state).toContainText(/Reading TP9,.* TP10 for .*the lids\./);
  await expect.poll(spoken).toContain("Your eyes are now being watched.");
  expect(await app.hear(300)).toBe("silence");
  await wearer.closeEyes(2.5);
  await wearer.play(1.5);
  await expect(app.word).toHaveText("Wake up!");
  expect(await app.hear(600)).toBe("alarm");
  await app.acknowledge();
  await wearer.play(3);
  await app.stop();
  const live = JSON.parse(await app.download("Results (JSON)"));
  expect(live.alerts.map(({ cause }) => cause)).toEqual(["eyes_closed"]);

  await test.step("the recording keeps the check, for the program and for replay", async () => {
    await app.click("New session");
    await app.openStudyTools();
    await app.click("Export");
    const stored = await app.downloadFile("Wakeful log");
    const { check, alerts } = JSON.parse(wakeful("analyze", stored.path, "--json"));
    expect({ check, alerts }).toEqual({ check: live.check, alerts: live.alerts });
    await app.open();
    await app.openStudyTools();
    await app.click("Replay");
    await app.click("64×");
    await expect(app.word).toHaveText("Not monitoring");
    const replayed = JSON.parse(await app.download("Results (JSON)"));
    expect([replayed.check, replayed.alerts]).toEqual([live.check, live.alerts]);
  });
});

test("a board that sends smoothed random numbers fails the check, and is never awake", async ({
  app,
  page,
}) => {
  let [seed, level] = [1, 0];
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647 - 0.5;
  const noise = (seconds) =>
    Array.from(
      { length: 250 * seconds },
      () => 512 + Math.round((level = 0.9 * level + 40 * random())),
    );
  const sendFor = (seconds) => send(app, noise(seconds));
  await page.addInitScript(installVoice);
  await connectStandIn(app, 250);
  await app.state.evaluate(noteStates);
  await sendFor(50);
  // A board that fell silent between the bursts would leave gaps, which hold the check up.
  await keepSending(app, noise(60), 250);
  await expect(app.word).toHaveText("Unchecked");
  await app.startCheck();
  await sendFor(7);
  await expect(cuesOf(page)).toContainText("Close your eyes");
  await sendFor(60);
  await expect(app.word).toHaveText("Cannot tell");
  await expect(app.state).toContainText(
    "No channel changed when the eyes closed. Move one electrode",
  );
  await expect
    .poll(() => page.evaluate(() => window.spoken.at(-1)))
    .toMatch(/^The check failed\..* Move one/);
  await expect(app.button("Try again")).toBeVisible();
  expect(await page.evaluate(() => [...window.states])).not.toContain("awake");
});

test("on Android, where any voice may be a web service, only the clips speak", async ({
  app,
  page,
}) => {
  await page.addInitScript(installVoice);
  await page.addInitScript(() =>
    Object.defineProperty(navigator, "userAgent", { value: "Android" }),
  );
  await app.open();
  await page.getByText("What the sounds mean").click();
  await expect(page.getByText("a synthetic voice that comes with Wakeful")).toBeVisible();
});

test("the demo checks itself, and a check that is outdated is offered again", async ({
  app,
  page,
}) => {
  await app.open();
  await app.startDemo();
  await holdAt(page, 10);
  await expect(app.word).toHaveText("Unchecked");
  await expect(app.state).toContainText("The simulated driver is doing the closure check");
  await holdAt(page, 16);

  await app.pick("Role of EOG V", "Forehead (EEG)");
  expect(await app.hearAfter(() => holdAt(page, 17), 300)).toBe("chime");
  await expect(app.state).toContainText("gain, polarity or contact has changed");
  await app.click("Check again");
  await expect(cuesOf(page)).toContainText("done by the simulated driver");
  await page.keyboard.press("Escape");
  await expect(cuesOf(page)).toBeHidden();
  await expect(app.state).toContainText("gain, polarity or contact has changed");
  await app.click("Check again");
  await expect(cuesOf(page)).toBeVisible();
  await holdAt(page, 49);
  await app.expectWatching();
});
