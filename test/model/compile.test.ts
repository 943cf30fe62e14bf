import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError, LimitError } from "../../src/core/errors.js";
import { compileModel, isStatic, unitName } from "../../src/model/compile.js";
import { evaluateStructure } from "../../src/model/evaluate.js";
import { and, or } from "../../src/model/gates.js";
import { MAX_GATES, MAX_NESTING, MAX_UNITS } from "../../src/model/limits.js";
import type { Gate } from "../../src/model/types.js";
import { edited, editedModel, FULL_MODEL } from "./arbitraries.js";

const tree = (failsWhen: Gate, gates: Record<string, Gate> = {}, count = 1) => ({
  format: 1,
  components: [{ name: "a", count, probability: 0.1 }],
  failsWhen,
  gates,
});

test("a model's units are numbered in order, and its defaults filled in", () => {
  const model = compileModel(FULL_MODEL);
  expect([...model.groupOf]).toEqual([0, 0, 0, 0, 0, 0, 1, 2]);
  expect([0, 5, 6].map((unit) => unitName(model, unit))).toEqual(["pump[1]", "pump[6]", "valve"]);
  expect(model.groups[1]).toMatchObject({ count: 1, improvement: 1, age: 0, active: 1, dormancy: 0, coverage: 1 });
  expect(model).toMatchObject({ crewCount: 1, crewOrder: "risk", suspendsWhileDown: true });
  expect(isStatic(model)).toBe(false);
  const plain = compileModel(tree(or(["a"])));
  expect(plain).toMatchObject({ crewCount: Infinity, crewOrder: "fifo", suspendsWhileDown: false });
  expect(isStatic(plain)).toBe(true);
});

test("gates come after their inputs, a named gate is shared, and an unused one is left out", () => {
  const { structure } = compileModel(tree(and(["g", or(["g", "a[2]"])]), { g: or(["a"]), unused: and(["g"]) }, 2));
  expect(structure.gates.map(({ inputs }) => [...inputs])).toEqual([
    [0, 1],
    [2, 1],
    [2, 3],
  ]);
  expect(structure.isCoherent).toBe(true);
  expect(compileModel(FULL_MODEL).structure.isCoherent).toBe(false);
});

test.each<[string, unknown, string | RegExp]>([
  ["components.1.life.shape", -2, "components[1].life.shape must be positive, got -2"],
  ["components.0.life.scale", Number.NaN, "components[0].life.scale must be a number, got NaN"],
  ["components.0.life.scale", Infinity, "components[0].life.scale must be finite, got Infinity"],
  ["components.0.life.scale", "9", 'components[0].life.scale must be a number, got "9"'],
  ["components.0.life.scale", undefined, "components[0].life.scale is missing"],
  ["components.0.life.family", "cauchy", /^components\[0\].life.family must be one of exponential, .*got "cauchy"/],
  ["components.0.life.rate", 1, 'components[0].life has an unknown key "rate"; its keys are family, shape, scale'],
  ["components.0.life", 5, "components[0].life must be a distribution, got 5"],
  ["components.0.life", [], "components[0].life must be a distribution, got an empty list"],
  ["components.0", ["pump"], "components[0] must be an object, got a list"],
  ["components.0.life", undefined, 'components[0] ("pump") needs a life or a probability'],
  ["components.0.probability", 0.1, /needs a life or a probability, not both/],
  ["components.0.count", 2.5, "components[0].count must be a whole number, got 2.5"],
  ["components.0.active", 7, "components[0].active must be at most the count, 6, got 7"],
  ["components.0.coverage", 1.1, "components[0].coverage must be from 0 to 1, got 1.1"],
  ["components.0.load.factors.1", -1, "components[0].load.factors[1] must be zero or more, got -1"],
  ["components.0.load.on", "groupFailures", /load.circular applies only to a load on precedingRun/],
  ["components.0.life", { family: "fixed", value: 5 }, /load scales a hazard/],
  ["components.0.name", "pump[1]", /components\[0\].name must be without a unit number/],
  ["components.0.toString", 1, /components\[0\] has an unknown key "toString"/],
  ["components.1.repair.rate", 1, "components[1].repair needs a rate or a mean, not both"],
  ["components.1.repair.mean", undefined, "components[1].repair needs a rate or a mean"],
  ["components.1.name", "pump", /components\[1\].name "pump" is also the name/],
  ["components.1.name", "run", /components\[1\].name "run" is also the name/],
  ["components.2.age", 1, /components\[2\].age applies to units with a life/],
  ["components", [], "components must be a list of at least one, got an empty list"],
  ["format", 2, /^format must be 1, the only format/],
  ["failsWhen", undefined, "failsWhen is missing"],
  ["failsWhen", "run", "failsWhen must be a gate, such as"],
  ["failsWhen.of.0", "pumps", 'failsWhen.of[0] names "pumps", which is no component or gate'],
  ["failsWhen.of.0", "constructor", /names "constructor", which is no component or gate/],
  ["failsWhen.of.0", "pump[7]", /names "pump\[7\]", but the units of "pump" go from 1 to 6/],
  ["failsWhen.of.0", "pump[0]", /go from 1 to 6/],
  ["failsWhen.of.0", 3, "failsWhen.of[0] must be a name or a gate, got 3"],
  ["failsWhen.of.1.gate", "nand", /^failsWhen.of\[1\].gate must be one of and, or/],
  ["failsWhen.of.1.of.1.of", ["pump"], /^failsWhen.of\[1\].of\[1\] is a not gate, which takes one input, got 6/],
  ["gates.run.k", 7, "gates.run.k must be at most the number of inputs, 6, got 7"],
  ["gates.run.k", 0, "gates.run.k must be at least 1, got 0"],
  ["gates.dense.k", 4, "gates.dense.k must be at most the width, 3, got 4"],
  ["gates.dense.width", 7, "gates.dense.width must be at most the number of inputs, 6, got 7"],
  ["gates.dense.of.0", "vote", "gates.vote.of[2] closes a cycle of gates: dense → vote → dense"],
  ["gates.run.of.0", "run", /cycle of gates: run → run/],
  ["gates.pump[2]", or(["valve"]), "gates.pump[2] has the name of a unit"],
  ["gates.__proto__", or(["valve"]), /a gate's name must be another word/],
  ["crews", [], "crews must be an object, got an empty list"],
  ["crews.order", "lifo", 'crews.order must be one of fifo, listed, risk, got "lifo"'],
  ["crew", {}, /^the model has an unknown key "crew"/],
])("%s set to %j is refused with its path", (path, value, message) => {
  expect(() => compileModel(edited(path, value))).toThrow(message);
});

test("named gates may be 100,000 deep, and a cycle that long is told briefly", () => {
  const depth = 100_000;
  const gates = Object.fromEntries(Array.from({ length: depth }, (_, i) => [`g${i}`, or([i > 0 ? `g${i - 1}` : "a"])]));
  const { structure } = compileModel(tree(or([`g${depth - 1}`]), gates));
  expect(structure.gates.length).toBe(depth + 1);
  expect([[0], [1]].map((state) => evaluateStructure(structure, state))).toEqual([false, true]);
  expect(() => compileModel(tree(or(["g0"]), { ...gates, g0: or([`g${depth - 1}`]) }))).toThrow(
    /^.{0,200}…[^…]{0,60}$/,
  );
});

test("gates may be written inside one another up to the limit, and never inside themselves", () => {
  const nested = (depth: number): Gate => or([depth > 1 ? nested(depth - 1) : "a"]);
  expect(compileModel(tree(nested(MAX_NESTING))).structure.gates.length).toBe(MAX_NESTING);
  expect(() => compileModel(tree(nested(MAX_NESTING + 1)))).toThrow(LimitError);
  const loop = or(["a"]);
  loop.of.push(loop);
  expect(() => compileModel(tree(loop))).toThrow(LimitError);
});

test("too many units, gates or inputs are refused", () => {
  expect(() => compileModel(tree(or(Array(MAX_GATES).fill(or(["a"])))))).toThrow(
    /failsWhen takes the model past 1000000 gates/,
  );
  expect(compileModel(tree(or(["a"]), {}, MAX_UNITS)).unitCount).toBe(MAX_UNITS);
  expect(() => compileModel(edited("components.1.count", MAX_UNITS))).toThrow(/components\[1\] takes the model past/);
  expect(() => compileModel(tree(or(Array(11).fill("a")), {}, MAX_UNITS))).toThrow(/of\[10\] takes the gates past/);
  const doubled = (times: number, gate: Gate): Gate => (times > 0 ? doubled(times - 1, and([gate, gate])) : gate);
  expect(() => compileModel(tree(doubled(60, or(Array(1000).fill("a")))))).toThrow(LimitError);
});

test("any edit gives a model or one line of complaint", () => {
  const check = (input: unknown) => {
    try {
      expect(compileModel(input).unitCount).toBeGreaterThan(0);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      expect(error.message).not.toMatch(/\n|undefined|\[object|Invalid/);
    }
  };
  fc.assert(fc.property(fc.oneof({ arbitrary: editedModel, weight: 9 }, fc.jsonValue()), check), {
    seed: 1,
    numRuns: 1500,
  });
});
