import type { Reporter, TestModule } from "vitest/node";

/** Ends a run by naming each test that skipped itself, with its reason. */
export const skippedReporter: Reporter = {
  onTestRunEnd(modules: readonly TestModule[]) {
    for (const test of modules.flatMap(({ children }) => [...children.allTests("skipped")])) {
      const result = test.result();
      if (result.state === "skipped" && result.note) console.log(`Skipped: ${test.fullName}. ${result.note}`);
    }
  },
};
