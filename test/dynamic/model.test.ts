import fc from "fast-check";
import { expect, test } from "vitest";
import { varying } from "../../src/analysis/sweep/paths.js";
import { InputError } from "../../src/core/errors.js";
import { commonCause, dependency, inspection, replacement, restriction } from "../../src/model/builders.js";
import { compileModel } from "../../src/model/compile.js";
import { describeModel } from "../../src/model/describe.js";
import { and, not, or, priorityAnd, spare } from "../../src/model/gates.js";
import { contestedSpares } from "../../src/model/spares.js";
import { Engine } from "../../src/simulation/engine/engine.js";
import { editsOf } from "../model/arbitraries.js";
import { erlang, rate } from "./random-models.js";

const plant = {
  format: 1,
  components: [
    { name: "valve", count: 3, life: rate(1e-3), repair: rate(1) },
    { name: "belt", life: erlang(3, 900), replacement: replacement({ age: 400, takes: rate(2) }) },
    { name: "main", count: 2, life: rate(1e-4) },
    { name: "diesel", life: rate(1e-2) },
    { name: "flood", probability: 0.1 },
  ],
  gates: { power: spare(["main[1]", "diesel"]) },
  failsWhen: or([and(["valve"]), priorityAnd(["belt", "power"]), "flood"]),
  inspections: [inspection(["valve"], { every: 100, stagger: true, detects: 0.9 })],
  commonCauses: [commonCause(["valve"], { mgl: [0.1, 0.3] })],
  dependencies: [dependency("flood", { disables: ["diesel"], probability: 0.5 })],
  restrictions: [restriction(["main"], { rule: "sequence" })],
};
const withComponent = (index, more) => ({
  components: plant.components.with(index, { ...plant.components[index], ...more }),
});

test.each([
  [{ inspections: [{ of: ["diesel"], every: 1 }] }, 'inspections[0] covers "diesel", which has no repair'],
  [{ inspections: [{ of: ["flood"], every: 1 }] }, "fixed probability means failed for ever"],
  [{ inspections: [{ of: ["power"], every: 1 }] }, 'inspections[0].of[0] names "power", which is a gate'],
  [{ inspections: [{ of: ["valve", "valve[1]"], every: 1 }] }, "inspections[0].of[1] names a unit a second time"],
  [{ inspections: [{ of: ["valve"], every: rate(1), stagger: true }] }, "stagger needs a fixed interval"],
  [{ inspections: [{ of: ["valve"], every: 0 }] }, "inspections[0].every must be positive"],
  [{ commonCauses: [{ of: ["valve", "diesel"], beta: 0.1 }] }, 'needs like units, and "diesel" differs'],
  [{ commonCauses: [{ of: ["belt", "diesel"], beta: 0.1 }] }, 'the life of "belt" is gamma'],
  [{ commonCauses: [{ of: ["diesel"], beta: 0.1 }] }, "at least two units"],
  [{ commonCauses: [{ of: ["valve"] }] }, "exactly one of beta, alpha and mgl"],
  [{ commonCauses: [{ of: ["valve"], alpha: [0.9, 0.1] }] }, "alpha must be a list of 3"],
  [{ commonCauses: [{ of: ["valve"], alpha: [0.5, 0.1, 0.1] }] }, "alpha must be of sum 1"],
  [{ commonCauses: [{ of: ["valve"], mgl: [0.1] }] }, "mgl must be a list of 2"],
  [{ commonCauses: [...plant.commonCauses, { of: ["valve"], beta: 0.1 }] }, "a unit of an earlier common cause"],
  [
    { ...withComponent(0, { count: 13 }), commonCauses: [{ of: ["valve"], mgl: [0.1] }] },
    "only beta takes more than 12",
  ],
  [{ commonCauses: [{ of: ["main"], beta: 0.1 }] }, 'cannot hold back "main[2]", which a common cause can take down'],
  [{ dependencies: [{ trigger: "valve", disables: ["belt"] }] }, "dependencies[0].trigger must be one unit or a gate"],
  [{ dependencies: [{ trigger: not("belt"), disables: ["belt"] }] }, "cannot rest on a not, xor or strict gate"],
  [{ restrictions: [{ rule: "mutex", of: ["diesel"] }] }, "at least two inputs"],
  [{ failsWhen: or(["power", spare(["main"])]) }, 'share their first input, "main[1]"'],
  [withComponent(1, { replacement: { age: 1, every: 1 } }), "components[1].replacement needs age or every, not both"],
  [withComponent(4, { replacement: { age: 1 } }), "replacement applies to units with a life"],
  [withComponent(1, { wearShowsAfter: 2 }), "does not go with replacement by age"],
  [withComponent(1, { wearShowsAfter: 2, replacement: undefined }), "needs an inspection that renews"],
])("%j is refused", (change, message) => {
  expect(() => compileModel({ ...plant, ...change })).toThrow(message);
});

test("any slip is refused as bad input, or else gives a model that runs", () => {
  const property = fc.property(editsOf(plant), (model) => {
    try {
      const engine = new Engine(compileModel(model));
      describeModel(model);
      engine.reset();
      engine.hazards.drawAllLives();
      for (let event = 0; event < 20; event++) {
        engine.lookAhead();
        if (engine.nextTime < Infinity) engine.takeNextEvent();
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
});

test("the description has every rule", () => {
  const { facts, tables } = describeModel(plant);
  expect(facts["fails when"]).toBe("any of (all of (valve), all in order of (belt, power), flood)");
  expect(tables[0].rows[1].replacement).toMatch(/^at age 400, taking exponential/);
  expect(tables[1].rows.map(({ rule, of, how }) => [rule, of, how].join(": "))).toEqual([
    "inspection: valve: every 100, staggered, detects 0.9",
    "common cause: valve: mgl 0.1, 0.3",
    "dependency: diesel: disabled by flood, with probability 0.5",
    "sequence: main: fail only in this order",
  ]);
});

test("a sweep can vary each of them", () => {
  const point = {
    "inspections[0].every": 7,
    "commonCauses[0].mgl[0]": 0,
    "dependencies[0].probability": 1,
    "belt.replacement.age": 9,
  };
  const varied = compileModel(varying(plant, [point], Object.keys(point))(point));
  const { inspections, commonCauses, dependencies, groups } = varied;
  expect([
    inspections[0].every,
    commonCauses[0].ownShare,
    dependencies[0].probability,
    groups[1].replacement.age,
  ]).toEqual([7, 1, 1, 9]);
});

test("spare gates are contested only if they can want one spare at one instant", () => {
  const failsWhen = and(["power", spare(["main[2]", "diesel"])]);
  const contested = (more) =>
    contestedSpares(compileModel({ format: 1, components: plant.components, gates: plant.gates, failsWhen, ...more }))
      .length;
  expect(contested({})).toBe(0);
  expect(contested({ commonCauses: [{ of: ["main"], beta: 0.1 }] })).toBe(2);
  expect(contested(withComponent(3, { repair: rate(1) }))).toBe(2);
});
