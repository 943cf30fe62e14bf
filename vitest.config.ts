import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { skippedReporter } from "./test/kernel/skipped-reporter.js";

const SLOW = "test/**/*.slow.test.ts";
const MINUTE = 60_000;

const limitedTo = (minutes: number) => ({ testTimeout: minutes * MINUTE, hookTimeout: minutes * MINUTE });

export default defineConfig({
  test: {
    // The default leaves one core idle, which is half of a small machine.
    maxWorkers: availableParallelism(),
    reporters: ["default", skippedReporter],
    // Node itself loads the built package, so that it is one copy with what cells and threads import.
    server: { deps: { external: [/\/dist\//] } },
    projects: [
      // Quick files share their workers, and so the loaded library. One that mocks a module must be slow.
      {
        extends: true,
        test: { name: "quick", isolate: false, include: ["test/**/*.test.ts"], exclude: [SLOW], ...limitedTo(3) },
      },
      { extends: true, test: { name: "slow", include: [SLOW], ...limitedTo(10) } },
    ],
  },
});
