// What the browser benchmarks share. `scripts/bench` lays out the site that they visit.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { chromium } from "@playwright/test";
import { App } from "../tests/rig/app.js";
import { staticHost } from "../tests/rig/static-host.js";

const SITE = join(process.env.CARGO_TARGET_DIR ?? "target", "bench-site");

/** Runs `measure` in a browser of its own, on a profile with real storage. */
export async function inChromium(measure) {
  const [host, folder] = [await staticHost(SITE), mkdtempSync(join(tmpdir(), "wakeful-bench-"))];
  const context = await chromium.launchPersistentContext(join(folder, "profile"), {
    executablePath: process.env.CHROMIUM || undefined,
    viewport: { width: 1366, height: 768 },
    serviceWorkers: "block",
  });
  try {
    context.setDefaultTimeout(300_000);
    const [page] = context.pages();
    const app = new App(page);
    await measure({ app, page, host, scratch: (name) => join(folder, name) });
    if (app.errors.length > 0) throw new Error(app.errors.join("\n"));
  } finally {
    await context.close();
    host.close();
    rmSync(folder, { recursive: true });
  }
}

export function quantile(values, share) {
  if (values.length === 0) throw new Error("nothing was measured");
  return values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];
}

export function report(work, ours, reference, ratio, target) {
  console.log([work, ours, reference, ratio.toFixed(2), target].join(" | "));
}
