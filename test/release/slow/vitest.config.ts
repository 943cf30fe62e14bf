import { defineConfig } from "vitest/config";
import base from "../../../vitest.config.js";

const TEN_MINUTES = 600_000;

/** Checks that take minutes or need the npm registry, so `npm test` leaves them to `npm run test:slow`. */
export default defineConfig({
  test: {
    ...base.test,
    include: ["test/release/slow/*.check.ts"],
    testTimeout: TEN_MINUTES,
    hookTimeout: TEN_MINUTES,
  },
});
