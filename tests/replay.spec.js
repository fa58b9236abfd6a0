import { expect, test } from "./rig/app.js";
import { HAS_PUBLIC_DATA, REAL_CLOSURES, simulatedDrive, wakeful } from "./rig/recordings.js";

async function expectAgreement(app, path) {
  await app.open();
  await app.openFile(path);
  await app.click("64×");
  await expect(app.word).toHaveText("Not monitoring", { timeout: 120_000 });
  const page = JSON.parse(await app.download("Results (JSON)"));
  const program = JSON.parse(wakeful("analyze", path, "--json"));

  expect(program.alerts.length).toBeGreaterThan(0);
  expect([page.events, page.alerts]).toEqual([program.events, program.alerts]);
  const shape = ({ time_s, p }) => [time_s, p === null];
  expect(page.eyes_closed.map(shape)).toEqual(program.eyes_closed.map(shape));
  // WebAssembly rounds sums differently from native code.
  const differences = page.eyes_closed.map(({ p }, i) => Math.abs(p - program.eyes_closed[i].p));
  differences.push(
    ...page.drowsiness.map(({ score }, i) => Math.abs(score - program.drowsiness[i].score)),
  );
  expect(Math.max(...differences)).toBeLessThan(1e-3);
}

test("the browser and the command line agree on a simulated drive", async ({ app }, testInfo) => {
  await expectAgreement(app, simulatedDrive(testInfo, 120));
});

test("the browser and the command line agree on a real recording", async ({ app }) => {
  test.skip(!HAS_PUBLIC_DATA, "needs the public recordings");
  await expectAgreement(app, REAL_CLOSURES);
});

test("a file that is no recording is refused by name, and another can follow", async ({ app }) => {
  await app.open();
  await app.openFile({ name: "<i>notes.edf", mimeType: "text/plain", buffer: Buffer.from("hi") });
  await expect(app.alert("Cannot replay <i>notes.edf")).toContainText(/line 1|number/);
  await app.startDemo();
});
