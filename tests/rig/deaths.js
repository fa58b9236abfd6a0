// Ways for a worker to die, each of which runs in the worker.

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
