import { expect, test } from "./rig/app.js";
import { holdAt, resume } from "./rig/playback-clock.js";
import { wakeful } from "./rig/recordings.js";

test("a driver who falls asleep is warned, and the page says why", async ({ app, page }, info) => {
  const path = info.outputPath("asleep.edf");
  wakeful("simulate", path, "--seed", "2", "--duration", "900");
  const program = JSON.parse(wakeful("analyze", path, "--json", "--sensitivity", "high"));
  await app.open();
  await app.openFile(path);
  await app.pick("Sensitivity", "high");
  await holdAt(page, program.alerts.find(({ level }) => level === "warning").time_s);
  await expect(app.word).toHaveText("Drowsy");
  await expect(app.state).toContainText("Main sign: Blink duration");
  await expect.poll(() => app.hear()).toMatch(/level .* at (8[789]\d|11[678]\d) Hz|chime/);
  await app.clickPastAlerts("64×");
  await resume(page);
  await expect(app.word).toHaveText("Not monitoring", { timeout: 90_000 });
  await expect(page.getByRole("row", { name: "Blink duration" })).toContainText(/\d+ ms\s*\d+ ms/);

  const { alerts, events } = JSON.parse(await app.download("Results (JSON)"));
  expect(alerts).toEqual(program.alerts);
  expect(events).toEqual(program.events);
});
