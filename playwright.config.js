import { defineConfig } from "@playwright/test";
import { PROGRAM } from "./tests/rig/recordings.js";

const port = Number(process.env.WAKEFUL_TEST_PORT ?? 8377);

export default defineConfig({
  testDir: "tests",
  timeout: 150_000,
  expect: { timeout: 20_000 },
  // Several tests run in real time, and must not compete for the processor.
  workers: 1,
  // A shared machine can still stall one of them. A test that needed another go is listed as flaky.
  retries: 2,
  forbidOnly: Boolean(process.env.CI),
  reporter: "list",
  use: {
    baseURL: `http://127.0.0.1:${port}`,
    viewport: { width: 1366, height: 768 },
    actionTimeout: 20_000,
    // It would answer before a test's own routes do.
    serviceWorkers: "block",
    screenshot: "only-on-failure",
    launchOptions: { executablePath: process.env.CHROMIUM || undefined },
  },
  webServer: {
    command: `${PROGRAM} serve dist --port ${port}`,
    url: `http://127.0.0.1:${port}/`,
    reuseExistingServer: !process.env.CI,
  },
});
