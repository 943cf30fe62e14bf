import { expect, test } from "vitest";
import { expectEngineToMatchChains, expectReductionsToChangeNothing, seeds } from "./chains.js";

test("counting, symmetry and pruning change no answer for 600 random dynamic models", async () => {
  expect(await expectReductionsToChangeNothing(seeds(1000, 600))).toBeGreaterThan(200);
}, 600_000);

test("the engine agrees with the chain on 150 random dynamic models", async () => {
  expect(await expectEngineToMatchChains(seeds(1000, 150), 10_000)).toBeGreaterThan(120);
}, 600_000);
