// Ways for a worker to die, and what a test waits for afterwards.

import { expect } from "@playwright/test";

export const crash = () =>
  void setTimeout(() => {
    throw new Error("killed by the test");
  });

export const hang = () =>
  void setTimeout(() => {
    for (;;);
  });

/** Kills the worker that monitors, and returns the one that the page starts in its place. */
export async function replaceWorker(app, worker, death) {
  const successor = app.nextMonitor();
  await worker.evaluate(death);
  return successor;
}

/** A crash is logged as an error, which would fail the test. */
export function forgiveCrashes(app) {
  app.errors = app.errors.filter((error) => !error.includes("killed by the test"));
}

/** Runs in the page. */
async function recordedBytes() {
  const root = await navigator.storage.getDirectory();
  const { value } = await (await root.getDirectoryHandle("wakeful-recordings")).values().next();
  return (await value.getFile()).size;
}

/** A new worker can write only once the browser has forced a hung one to let go of the file. */
export async function untilRecordingGrows(page) {
  const before = await page.evaluate(recordedBytes);
  const grown = expect.poll(() => page.evaluate(recordedBytes), {
    intervals: [100],
    timeout: 20_000,
  });
  await grown.toBeGreaterThan(before);
}
