import { defineConfig } from "vitest/config";
import { skippedReporter } from "./test/kernel/skipped-reporter.js";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    testTimeout: 180_000,
    hookTimeout: 180_000,
    reporters: ["default", skippedReporter],
    // Node itself loads the built package, so that it is one copy with what cells and threads import.
    server: { deps: { external: [/\/dist\//] } },
  },
});
