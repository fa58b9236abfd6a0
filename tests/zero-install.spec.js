import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { chromium } from "@playwright/test";
import { App, WHOLE_BROWSER, expect, test as base } from "./rig/app.js";
import { holdAt, holdAtScene, playFrom } from "./rig/playback-clock.js";
import { simulatedDrive } from "./rig/recordings.js";
import { plugInSensor, sensorPlaying } from "./rig/sensor.js";
import { connectStandIn } from "./rig/stand-in-port.js";
import { staticHost } from "./rig/static-host.js";

const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from here
  host: async ({}, use, info) => {
    const folder = info.outputPath("site");
    cpSync("dist", folder, { recursive: true });
    const host = await staticHost(folder);
    await use({ ...host, folder });
    host.close();
  },
});

function publishNewRelease({ folder }) {
  const [, id] = readFileSync(join(folder, "index.html"), "utf8").match(/data-release="(\w+)"/);
  for (const path of ["index.html", "service-worker.js"].map((name) => join(folder, name))) {
    writeFileSync(path, readFileSync(path, "utf8").replace(id, "newer"));
  }
}

const releaseOf = (page) => page.locator("meta[name=service-worker]").getAttribute("data-release");

test("a link opens the demo from a sub-path, within 1.2 MB", async ({ app, page, host }) => {
  await page.goto(`${host.url}?demo`);
  await expect(page.getByRole("region", { name: "Story" })).toBeVisible();
  await expect(page).toHaveURL(`${host.url}#/demo`);
  await holdAtScene(page, "Alarm");
  await expect(app.word).toHaveText("Wake up!");
  expect(host.gzippedBytesSent({ withSpeech: true })).toBeLessThanOrEqual(1.2e6);
});

test("a drive needs no more than 1.4 MB, beside its speech", async ({ app, page, host }, info) => {
  const playing = { scenario: "alert", loopS: [0, 20], labels: ["EOG V", "EOG H"], rateHz: 250 };
  await plugInSensor(page, sensorPlaying(info.outputPath("drive.edf"), playing));
  await app.open(host.url);
  await app.startDrive();
  await page.evaluate(() => window.sensor.run());
  await app.expectCalibrating();
  expect(host.gzippedBytesSent({ withSpeech: false })).toBeLessThanOrEqual(1.4e6);
});

test("a view that cannot be fetched says so, and the alarm does without it", async ({
  app,
  page,
}) => {
  await page.route("**/*-views.wasm", (route) => route.abort());
  await app.open();
  await app.click("Start the demo");
  await expect(app.alert("The demo could not be loaded")).toBeVisible();
  await app.startDemo();
  await expect(app.alert("This view could not be loaded")).toBeVisible();
  await holdAt(page, 53);
  await expect(app.word).toHaveText("Wake up!");
  await app.expectToHear("alarm");
  await app.acknowledge();
  await page.unrouteAll();
  await app.click("Try again");
  await expect(app.chart("Traces")).toBeVisible();
  expect(app.errors.filter((it) => !/fetch|ERR_FAILED/.test(it))).toEqual([]);
  app.errors = [];
});

test("the screen is kept on during a drive, and only then", async ({ app, page }) => {
  await page.addInitScript(() => {
    window.locks = 0;
    navigator.wakeLock.request = async () => (window.locks++, { release: () => window.locks-- });
  });
  await connectStandIn(app, 250);
  await expect.poll(() => page.evaluate(() => window.locks)).toBe(1);
  await expect(app.word).toHaveText("Fault");
  await app.acknowledge();
  await app.stop();
  await expect.poll(() => page.evaluate(() => window.locks)).toBe(0);
});

test.describe("with the service worker", () => {
  test.use({ serviceWorkers: "allow" });

  test("after one visit everything works with the host gone", async ({ app, page, host }, info) => {
    const origins = new Set();
    page.context().on("request", (request) => origins.add(new URL(request.url()).origin));
    await app.open(host.url);
    await expect(page.getByText("Ready to work offline")).toBeVisible();
    host.close();
    await page.context().setOffline(true);

    await app.open(`${host.url}index.html?from=a-bookmark`);
    await app.click("Simulate a session");
    await playFrom(page, 52);
    await expect(app.word).toHaveText("Wake up!");
    await app.open(host.url);
    await app.openStudyTools();
    await app.openFile(simulatedDrive(info, 60), "Import…");
    await app.click("Review");
    await expect(page.getByRole("region", { name: "Position" })).toContainText("of 1:00");
    expect([...origins]).toEqual([new URL(host.url).origin]);
  });

  test("the page and its worker may reach no other origin, and run no text", async ({
    app,
    page,
    host,
  }) => {
    const other = await staticHost(host.folder);
    await app.open(host.url);
    await expect(page.getByText("Ready to work offline")).toBeVisible();
    await app.open(host.url);
    const worker = await app.startDemo();
    expect(app.errors).toEqual([]);
    const reach = (url) => fetch(url, { mode: "no-cors" }).then(Boolean, () => false);
    for (const scope of [page, worker]) {
      expect(await scope.evaluate(reach, host.url)).toBe(true);
      expect(await scope.evaluate(reach, other.url)).toBe(false);
    }
    await page.addScriptTag({ content: "window.hasRun = true" }).catch(() => {});
    expect(await page.evaluate(() => window.hasRun)).toBeUndefined();
    expect(other.sent.size).toBe(0);
    other.close();
    app.errors = [];
  });

  test("an update waits for the drive to end, and then to be asked", async ({
    app,
    page,
    host,
  }) => {
    await app.open(host.url);
    await expect(page.getByText("Ready to work offline")).toBeVisible();
    const first = await releaseOf(page);
    await app.startDemo();

    publishNewRelease(host);
    const other = new App(await page.context().newPage());
    await other.open(host.url);
    await other.page.evaluate(async () => void (await navigator.serviceWorker.ready).update());
    await other.click("Update");
    await expect(other.page.getByText("first close Wakeful's other tabs")).toBeVisible();
    await other.page.close();
    await app.expectCalibrating();
    await expect(app.button("Update")).toHaveCount(0);

    await app.leaveSession();
    expect(await releaseOf(page)).toBe(first);
    await Promise.all([page.waitForEvent("load"), app.click("Update")]);
    expect(await releaseOf(page)).toBe("newer");
    expect(await page.evaluate(() => caches.keys())).toEqual([expect.stringMatching(/newer$/)]);
  });

  test("a new release keeps no stale copy of a file that has no hash in its name", async ({
    app,
    page,
    host,
  }) => {
    host.headers["Cache-Control"] = "max-age=600";
    await app.open(host.url);
    await expect(page.getByText("Ready to work offline")).toBeVisible();
    publishNewRelease(host);
    writeFileSync(join(host.folder, "languages/de.ftl"), "start-demo = Neu");
    await page.evaluate(async () => void (await navigator.serviceWorker.ready).update());
    await Promise.all([page.waitForEvent("load"), app.click("Update")]);
    await app.pick("Language", "Deutsch");
    await expect(app.button("Neu")).toBeVisible();
  });

  test("Chromium offers to install it", async ({ host, launchOptions }, info) => {
    const options = {
      ...launchOptions,
      ...WHOLE_BROWSER,
      channel: "chromium",
      serviceWorkers: "allow",
    };
    const context = await chromium.launchPersistentContext(info.outputPath("profile"), options);
    const [page] = context.pages();
    const devTools = await context.newCDPSession(page);
    const obstacles = async () =>
      (await devTools.send("Page.getInstallabilityErrors")).installabilityErrors;
    await page.goto(`${host.url}icon-192.png`);
    expect(await obstacles()).not.toEqual([]);
    await new App(page).open(host.url);
    await expect.poll(obstacles).toEqual([]);
    await context.close();
  });
});
