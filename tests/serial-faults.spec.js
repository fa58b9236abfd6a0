import { occipitalChannel, simulatedDrive } from "./rig/recordings.js";
import { expect, test } from "./rig/serial-port.js";

const BAD_STREAMS = [
  ["a silent port", "", "no samples are arriving"],
  ["the wrong baud rate", Buffer.from([0xf8, 0x80, 0, 0x78, 0xe6, 0x0a]), "baud rate is probably"],
  ["NaN", "nan\r\n", "only nan"],
  ["an endless line", "512".repeat(300), "one endless line"],
  ["a sketch's own error", "<b>No sensor</b>\r\n", "It last said “<b>No sensor</b>”"],
];

for (const [name, bytes, message] of BAD_STREAMS) {
  test(`${name} is named and sounds the fault`, async ({ rig: { app, board } }) => {
    await app.click("Connect");
    await expect(app.word).toHaveText("Cannot tell");
    board.stream(200, () => bytes);
    await expect(app.alert(message)).toBeVisible();
    await expect(app.word).toHaveText("Fault");
    await app.expectToHear("fault");
  });
}

test("a pulled cable is named and sounds the fault", async ({ rig: { app, board } }, testInfo) => {
  const { counts, rateHz } = occipitalChannel(simulatedDrive(testInfo, 40));
  await app.click("Connect");
  await expect(app.word).toHaveText("Cannot tell");
  board.stream(rateHz, (i) => `O1:${counts[i]}\n`);
  await app.expectCalibrating();
  board.unplug();
  await expect(app.alert("unplugged")).toBeVisible();
  await app.expectToHear("fault");
  await app.acknowledge();
  await app.expectToHear("silence");
  await expect(app.word).toHaveText("Fault");
});

test("port and baud rate are remembered, and Stop frees the port", async ({ rig: { app } }) => {
  await app.showMoreSettings();
  await app.pick("Baud rate", "115200");
  for (const leave of [() => app.click("New session"), () => app.page.reload()]) {
    await app.click("Connect");
    await app.clickPastAlerts("Stop");
    await leave();
    await expect(app.page.getByLabel("Baud rate").locator(":checked")).toHaveText("115200");
    await expect(app.page.getByLabel("Port").locator(":checked")).toContainText("Arduino");
  }
});
