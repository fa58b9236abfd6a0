import { plugInSensor, sensorPlaying } from "./sensor.js";

export const RATE_HZ = 250;

/** Starts a drive of an alert driver whose samples carry their own number. Returns its worker. */
export async function drive(app, info) {
  const labels = ["EOG V", "O1", "low", "high"];
  const playing = { scenario: "alert", loopS: [0, 120], labels, rateHz: RATE_HZ };
  await plugInSensor(app.page, sensorPlaying(info.outputPath("drive.edf"), playing));
  await app.open();
  const worker = await app.startDrive();
  await app.page.evaluate(() => window.sensor.run());
  await app.expectCalibrating();
  return worker;
}
