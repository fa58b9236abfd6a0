// Runs the browser benchmarks that are named, or all of them.

import { download } from "./download.js";
import { drawing } from "./drawing.js";
import { latency, processor } from "./driving.js";
import { engine } from "./engine.js";

const benchmarks = { download, engine, drawing, latency, processor };
const names = process.argv.slice(2);
for (const [name, run] of Object.entries(benchmarks)) {
  if (names.length === 0 || names.includes(name)) await run();
}
