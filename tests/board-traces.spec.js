import { expect, test } from "./rig/app.js";
import { plugInSensor, sensorPlaying } from "./rig/sensor.js";

test.use({ contextOptions: { reducedMotion: "no-preference" } });

/** Runs in the page, before it loads. Nothing else runs between the two listeners of one message. */
function noteMovingPreviews() {
  let before;
  const picture = ({ data }) =>
    data.Preview && !window.hasMoved && document.querySelector(".traces canvas")?.toDataURL();
  const compare = (event) => (window.hasMoved ||= Boolean(before) && picture(event) !== before);
  window.Worker = class extends Worker {
    constructor(...options) {
      super(...options);
      this.addEventListener("message", (event) => (before = picture(event)));
      queueMicrotask(() => this.addEventListener("message", compare));
    }
  };
}

test("a board's traces move between decisions, and reach the screen", async ({
  app,
  page,
}, testInfo) => {
  const playing = { scenario: "alert", loopS: [0, 20], labels: ["EOG V", "O1"], rateHz: 250 };
  await plugInSensor(page, sensorPlaying(testInfo.outputPath("drive.edf"), playing));
  await page.addInitScript(noteMovingPreviews);
  await app.open();
  await app.startDrive();
  await app.show("signals");
  await page.evaluate(() => window.sensor.run());
  await expect.poll(() => page.evaluate(() => window.hasMoved)).toBe(true);

  // These canvases go to the screen by a way of their own, which their pixels do not show.
  for (const name of ["Traces", "Probability of closed eyes", "Spectrum"]) {
    const before = await app.chart(name).screenshot();
    await expect.poll(async () => before.equals(await app.chart(name).screenshot())).toBe(false);
  }
});
