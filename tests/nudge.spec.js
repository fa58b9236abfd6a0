import { expect, test } from "./rig/app.js";
import { inspect } from "./rig/axe.js";
import { installListener, listenTo } from "./rig/listener.js";
import { wearMuse } from "./rig/muse-wearer.js";
import { HAS_PUBLIC_DATA, MUSE_SLEEPER, wakeful } from "./rig/recordings.js";
import { putOnElectrodes } from "./rig/wearer.js";

const BASELINES = "wakeful.blink-baselines.v1";
const PHONE = { width: 360, height: 740 };

/** The nudges and the alarms that have begun to sound, in order. */
function alertsHeard(page) {
  return page.evaluate(() =>
    window.heard.flatMap(({ hz }) =>
      hz > 1700 ? "alarm" : Math.abs(hz - 1319) < 20 ? "nudge" : [],
    ),
  );
}

/** From the start screen to "Awake", with nothing heard so far. */
async function setOff(app, wearer) {
  await wearer.connect(() => app.click("Choose a port…"));
  await wearer.play(6);
  await app.startCheck();
  await wearer.play(60);
  await app.expectWatching();
  await app.page.evaluate(() => window.heard.splice(0));
}

test("a nudge is one tick, which a blink or a key answers, and else the alarm follows", async ({
  app,
  page,
}, info) => {
  const [wearer, said] = [await putOnElectrodes(app, info.outputPath("a.edf")), listenTo(page)];
  await app.open();
  await setOff(app, wearer);
  const stareUntilAsked = async () => {
    await wearer.stare();
    await wearer.playToTone(21);
    await expect(app.state).toContainText("Blink now");
  };

  await test.step("a blink", async () => {
    await stareUntilAsked();
    await expect(app.word).toHaveText("Cannot tell");
    await said("nudge");
    expect(await app.hear(500)).toBe("silence");
    await inspect(page, info, "nudge");
    await page.setViewportSize(PHONE);
    await inspect(page, info, "nudge-on-a-phone");
    await wearer.closeEyes(0.15);
    await wearer.play(6);
    await app.expectWatching();
    expect(await alertsHeard(page)).toEqual(["nudge"]);
  });

  await test.step("a key, which proves nothing of the eyes", async () => {
    await stareUntilAsked();
    await app.acknowledge();
    await wearer.play(8);
    await expect(app.word).toHaveText("Cannot tell");
    expect(await alertsHeard(page)).toEqual(["nudge", "nudge"]);
  });

  await test.step("no answer", async () => {
    await stareUntilAsked();
    await wearer.play(4.25);
    await expect(app.state).toContainText("No blink or key press answered the tick.");
    await app.expectToHear("alarm");
    await app.acknowledge();
  });

  await app.stop();
  await expect(page.locator('dt:text-is("Asked to blink") + dd')).toHaveText("3");
  await expect(page.locator('dt:text-is("Alarms") + dd')).toHaveText("1");
  await inspect(page, info, "summary-with-nudges");
});

test("noise on an EOG and an occipital lead is never Awake, and sounds", async ({
  app,
  page,
}, info) => {
  const wearer = await putOnElectrodes(app, info.outputPath("a.edf"));
  await app.open();
  await setOff(app, wearer);
  await wearer.loseLeads();
  await wearer.play(20);
  for (let second = 20; second < 240; second += 5) {
    await expect(app.word).not.toHaveText("Awake");
    await wearer.play(5);
    if (second === 20) await expect(app.state).toHaveClass(/sounding/);
    await page.keyboard.press("Space");
  }
});

test("a wearer's alert blinks are kept for the next drive, and can be forgotten", async ({
  app,
  page,
}, info) => {
  const wearer = await putOnElectrodes(app, info.outputPath("a.edf"));
  const stored = () => page.evaluate((key) => JSON.parse(localStorage[key] ?? "{}"), BASELINES);
  await app.open();
  await setOff(app, wearer);
  await wearer.play(30);
  await app.leaveSession();
  const baselines = await stored();
  expect(Object.keys(baselines)).toEqual([""]);

  // As if the wearer had once blinked twice as quickly as today.
  const { blink } = baselines[""];
  blink.duration_s /= 2;
  blink.closing_speed *= 2;
  blink.opening_speed *= 2;
  await page.evaluate((it) => localStorage.setItem(...it), [BASELINES, JSON.stringify(baselines)]);
  await page.reload();
  await wearer.connect(() => app.click("Start driving"));
  await wearer.play(6);
  await app.startCheck();
  await wearer.play(94);
  await expect(app.word).toHaveText(/Tiring|Drowsy/);
  expect((await stored())[""].blink.duration_s).toBeCloseTo(blink.duration_s, 6);

  await app.acknowledge();
  await app.show("set-up");
  await page.setViewportSize(PHONE);
  await inspect(page, info, "earlier-blinks-on-a-phone");
  await app.button("Forget the earlier blinks").dblclick();
  await inspect(page, info, "forgotten-blinks");
  expect(await stored()).toEqual({});
  await wearer.play(60);
  await app.expectWatching();
});

test("a recorded Muse wearer who falls asleep with no edge gets the nudge and the alarm", async ({
  app,
  page,
}) => {
  test.skip(!HAS_PUBLIC_DATA, "needs the public recordings");
  const { annotations } = JSON.parse(wakeful("info", MUSE_SLEEPER, "--json"));
  const asleepS = annotations.find(({ text }) => text === "eyes closed").onset_s;
  await page.addInitScript(installListener);
  const wearer = await wearMuse(app, MUSE_SLEEPER);
  await wearer.play(20);
  await app.startCheck();
  await wearer.play(asleepS - (await wearer.timeS()));
  await app.expectWatching();
  await page.evaluate(() => window.heard.splice(0));

  await wearer.play(25);
  await expect(app.word).toHaveText("Wake up!");
  // The alarm grows more urgent once the eyes are seen to be closed.
  expect((await alertsHeard(page)).join()).toMatch(/^nudge(,alarm)+$/);
});
