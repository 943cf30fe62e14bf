import { pathToFileURL } from "node:url";
import { afterAll, beforeAll } from "vitest";
import { Client } from "./client.js";
import { ROOT } from "./tools.js";

/** One kernel for all of a file's tests, in which cells can `sleep(ms)` and do a job of `work(seconds)`. */
export function sharedKernel(): Client {
  const kernel = new Client();
  beforeAll(async () => {
    await kernel.start();
    await kernel.evaluate(`
    const { runJob } = await import(${JSON.stringify(pathToFileURL(`${ROOT}dist/src/core/job.js`).href)} as string);
    const sleep = (ms: number) => new Promise((wake) => setTimeout(wake, ms));
    const work = (seconds: number) => runJob("work", {}, async (job) => {
      while (job.seconds < seconds) { job.report(() => ({ fraction: 0.5, detail: "about 3" })); await job.breathe(); }
    });`);
  });
  afterAll(() => kernel.stop());

  return kernel;
}
