import { expect, test } from "vitest";
import { runJob } from "../../src/core/job.js";
import { solveSharedCrews } from "../../src/exact/shared-crews.js";
import { compileModel } from "../../src/model/compile.js";
import { expectClose, measured, rate } from "./markov/support.js";

const solve = (model, measure) =>
  runJob("test", {}, (job) =>
    solveSharedCrews(compileModel({ format: 1, ...model }), { measure, onlyIfQuick: true, job }),
  );

const plant = (scale, crews, change = {}) => ({
  components: [
    { name: "pump", count: 3, life: { family: "gamma", shape: 2, scale }, repair: rate(2) },
    { name: "valve", life: { family: "gamma", shape: 3, scale: 2 * scale }, repair: rate(2), ...change },
    { name: "lamp", life: rate(1 / scale), repair: rate(2) },
  ],
  failsWhen: {
    gate: "or",
    of: [
      { gate: "and", of: ["pump"] },
      { gate: "and", of: ["pump[1]", "valve"] },
    ],
  },
  crews,
});

test.each([
  [1e5, 1],
  [0.1, 1],
  [1, 2],
])("lives of scale %d with %d crews have the long run of the chain that follows their phases", async (scale, count) => {
  for (const measure of ["unavailability", "mtbf"]) {
    const model = plant(scale, { count });
    expectClose((await solve(model, measure)).values, [await measured(model, measure)], 1e-8);
  }
});

test.each([2e-3, 4.5e-3, 1e-2])(
  "200 units that fail at rate %d agree with their birth and death chain",
  async (failure) => {
    const model = {
      components: [{ name: "server", count: 200, life: rate(failure), repair: rate(1) }],
      failsWhen: { gate: "atLeast", k: 20, of: ["server"] },
      crews: { count: 1 },
    };
    const weights = [1];
    for (let down = 0; down < 200; down++) weights.push(weights[down] * (200 - down) * failure);
    const sum = (terms) => terms.reduce((total, term) => total + term);
    const { values, complements } = await solve(model, "unavailability");
    expectClose(
      [...values, ...complements],
      [sum(weights.slice(20)) / sum(weights), sum(weights.slice(0, 20)) / sum(weights)],
      1e-7,
    );
  },
);

test.each([
  plant(1, { count: 1, order: "listed" }),
  plant(1, { count: 1 }, { repair: rate(3) }),
  plant(1, { count: 1 }, { repair: { family: "fixed", value: 0.5 } }),
  plant(1, { count: 1 }, { improvement: 0.5 }),
  { ...plant(1, { count: 1 }), whileDown: "suspend" },
])("a model that has no product form is passed over %#", async (model) => {
  expect(await solve(model, "unavailability")).toBeUndefined();
});
