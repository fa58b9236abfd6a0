import { defineConfig } from "@playwright/test";
import { PROGRAM } from "./tests/rig/recordings.js";

const port = Number(process.env.WAKEFUL_TEST_PORT ?? 8377);

export default defineConfig({
  testDir: "tests",
  timeout: 150_000,
  expect: { timeout: 20_000 },
  // A test that fails now and then has found a fault, in the page or in itself.
  retries: 0,
  fullyParallel: true,
  // `scripts/test` runs one project after the other, each with as many workers as suits it.
  workers: 1,
  projects: [
    { name: "timed", grep: /@timed/, outputDir: "test-results/timed" },
    { name: "untimed", grepInvert: /@timed/, outputDir: "test-results/untimed" },
  ],
  forbidOnly: Boolean(process.env.CI),
  reporter: "list",
  use: {
    baseURL: `http://127.0.0.1:${port}`,
    viewport: { width: 1366, height: 768 },
    actionTimeout: 20_000,
    // It would answer before a test's own routes do.
    serviceWorkers: "block",
    screenshot: "only-on-failure",
    launchOptions: {
      executablePath: process.env.CHROMIUM || undefined,
      // Without a graphics card, Chromium would emulate one, at the cost of a core.
      args: ["--disable-gpu"],
    },
  },
  webServer: {
    command: `${PROGRAM} serve dist --port ${port}`,
    url: `http://127.0.0.1:${port}/`,
    reuseExistingServer: !process.env.CI,
  },
});
