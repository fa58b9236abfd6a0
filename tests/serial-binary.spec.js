import { TIMED } from "./rig/app.js";
import { occipitalChannel, simulatedDrive } from "./rig/recordings.js";
import { expect, test } from "./rig/serial-port.js";
import { ads1298Frame, countsAt, cytonPacket, placement, tapSamples } from "./rig/wire.js";

const CYTON_MICROVOLTS = 4.5e6 / 24 / (2 ** 23 - 1);

function signal(testInfo) {
  return occipitalChannel(simulatedDrive(testInfo, 45)).counts.map((count) => count + 2000);
}

test("a Cyton survives twenty drops with no sample misplaced", TIMED, async ({ rig }, testInfo) => {
  const { app, board } = rig;
  const counts = signal(testInfo);
  let isStreaming = false;
  board.onCommand = (command) => {
    if (command.includes("v")) board.write("On Board ADS1299 Device ID: 0x3E\n$$$");
    isStreaming = command.endsWith("b");
  };
  await app.page.evaluate(tapSamples);
  // Its clock is 2% slow, and its counter runs on through a drop.
  board.stream(245, (i) => (isStreaming ? cytonPacket(i, countsAt(i, counts)) : ""));
  await app.pick("What do you have?", "OpenBCI Cyton");
  await app.click("Connect");
  await app.expectCalibrating();
  await expect(app.linkFigure("Measured")).toHaveText(/^24[3-6]\./);
  expect(board.heard).toBe("svb");

  const placed = () => placement(app.page, 2, CYTON_MICROVOLTS);
  for (let drop = 1; drop <= 20; drop++) {
    isStreaming = false;
    await board.pullAndReplug(async () => {
      await expect(app.alert("keeps trying to reconnect")).toBeVisible({ timeout: 2000 });
      await expect(app.word).toHaveText("Fault");
    });
    const isBack = async () =>
      (await placed()).gaps === drop && app.page.evaluate(() => !isNaN(window.samples[2].at(-1)));
    await expect.poll(isBack, { intervals: [100] }).toBe(true);
  }
  await app.expectCalibrating();
  expect((await placed()).offsets).toHaveLength(1);
  await app.click("Stop");
  await expect.poll(() => board.heard).toBe(`${"svb".repeat(21)}s`);
});

test(
  "a described frame carries 8 channels at 500 Hz",
  TIMED,
  async ({ rig: { app, board } }, testInfo) => {
    const counts = signal(testInfo);
    await app.page.evaluate(tapSamples);
    await app.showMoreSettings();
    await app.pick("Data format", "a frame that I describe");
    await app.page.getByLabel("A counter byte").check();
    await app.page.getByLabel("Bytes to skip").fill("3");
    await expect(app.page.getByText("A frame is then 30 bytes")).toBeVisible();
    await app.click("Connect");
    await expect(app.word).toHaveText("Cannot tell");
    const damage = (i, frame) => (i === 2500 ? frame.subarray(0, 11) : frame);
    board.stream(500, (i) => damage(i, ads1298Frame(i, countsAt(i, counts))));
    await expect(app.linkFigure("Rejected")).toHaveText("1");
    await expect(app.linkFigure("Lost")).toHaveText("1");
    await expect(app.linkFigure("Measured")).toHaveText(/^(49[789]|50[012])\./);
    await expect(app.page.getByLabel("Role of value")).toHaveCount(8);
    expect(await placement(app.page, 1)).toEqual({ offsets: [expect.any(Number)], gaps: 1 });
    expect(board.heard).toBe("");
  },
);
