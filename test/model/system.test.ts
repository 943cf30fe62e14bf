import fc from "fast-check";
import { expect, test } from "vitest";
import { LimitError } from "../../src/core/errors.js";
import { type Block, type BlockInput, kOutOfN, parallel, series } from "../../src/model/blocks.js";
import { compileModel } from "../../src/model/compile.js";
import { evaluateStructure } from "../../src/model/evaluate.js";
import { and, atLeast, consecutive, not, or, withinWindow } from "../../src/model/gates.js";
import { type SystemDescription, system } from "../../src/model/system.js";
import { FULL_MODEL } from "./arbitraries.js";

const components = [
  { name: "a", count: 3, probability: 0.1 },
  { name: "b", probability: 0.2 },
];

test("a system is plain data, and a copy of its description", () => {
  const description = structuredClone(FULL_MODEL);
  const model = system(description);
  description.components[0].count = 99;
  expect(model).toEqual(FULL_MODEL);
  expect(JSON.parse(JSON.stringify(model))).toEqual(FULL_MODEL);
});

test("the name of one unit or gate may stand for the whole tree", () => {
  expect(system({ components, failsWhen: "b" }).failsWhen).toEqual(or(["b"]));
  expect(system({ components, worksWhen: "a[2]" }).failsWhen).toEqual(or(["a[2]"]));
  expect(system({ components, gates: { all: and(["a"]) }, failsWhen: "all" }).failsWhen).toEqual(or(["all"]));
  expect(() => compileModel({ format: 1, components, failsWhen: "b" })).toThrow(
    'such as { "gate": "or", "of": ["b"] }',
  );
});

test("keys that are undefined count as absent", () => {
  const model = system({ format: undefined, components, failsWhen: or(["a"]), crews: undefined });
  expect(model).toEqual({ format: 1, components, failsWhen: or(["a"]) });
});

test("builders write the gates of the file format, and refuse unknown options", () => {
  expect(atLeast(2, ["a", not("b")])).toEqual({ gate: "atLeast", k: 2, of: ["a", { gate: "not", of: ["b"] }] });
  expect(withinWindow(2, ["a"], { width: 3 })).toEqual({ gate: "window", k: 2, width: 3, of: ["a"] });
  expect(() => consecutive(2, ["a"], { ring: true } as object)).toThrow(/consecutive has no option "ring"/);
});

test("a block diagram fails in just the states in which it does not work", () => {
  const name = fc.constantFrom("a", "a[1]", "a[3]", "b");
  const blockOf = (input: fc.Arbitrary<BlockInput>) =>
    fc
      .tuple(fc.array(input, { minLength: 1, maxLength: 4 }), fc.nat(2), fc.nat(3))
      .map(([of, kind, k]) => [series(of), parallel(of), kOutOfN(1 + (k % of.length), of)][kind]);
  const works = (input: BlockInput, down: number[]): boolean[] => {
    if (typeof input === "string")
      return ({ a: [0, 1, 2], "a[1]": [0], "a[3]": [2] }[input] ?? [3]).map((i) => !down[i]);
    const parts = input.of.flatMap((part) => works(part, down));
    const needed = input.block === "kOutOfN" ? input.k : input.block === "series" ? parts.length : 1;
    return [parts.filter(Boolean).length >= needed];
  };
  const agrees = (worksWhen: Block) => {
    const { structure } = compileModel(system({ components, worksWhen }));
    for (let bits = 0; bits < 16; bits++) {
      const down = [0, 1, 2, 3].map((unit) => (bits >> unit) & 1);
      expect(evaluateStructure(structure, down)).toBe(!works(worksWhen, down)[0]);
    }
  };
  fc.assert(fc.property(blockOf(fc.oneof(name, blockOf(name))), agrees), { seed: 1, numRuns: 200 });
});

test.each<[object, string | RegExp]>([
  [
    { worksWhen: series(["b", kOutOfN(4, ["a"])]) },
    /^worksWhen.of\[1\].k must be .* from 1 to the number of inputs, 3, got 4/,
  ],
  [{ worksWhen: series(["b", parallel(["c"])]) }, 'worksWhen.of[1].of[0] names "c", which is no component or gate'],
  [{ worksWhen: series([]) }, /^worksWhen.of must be a list of at least one/],
  [{ worksWhen: series("a" as never) }, 'worksWhen.of must be a list, got "a"'],
  [{ worksWhen: and(["a"]) }, /gates belong in failsWhen/],
  [{ failsWhen: series(["a"]) }, /^failsWhen is a block, which belongs in worksWhen/],
  [{ failsWhen: or(["a"]), worksWhen: series(["a"]) }, /not both/],
  [{}, "failsWhen is missing"],
  [
    { failsWhen: "a" },
    'failsWhen names a group of 3 units; write and(["a"]) for all of them, or or(["a"]) for any one',
  ],
  [{ worksWhen: "a" }, /^worksWhen names a group of 3 units; write series/],
  [{ failsWhen: "c" }, /^failsWhen names "c", which is no component or gate/],
])("%j is refused in the words that it was written in", (description, message) => {
  expect(() => system({ components, ...description } as SystemDescription)).toThrow(message);
});

test("a diagram that holds itself, or doubles sixty times, is refused", () => {
  const loop = series(["a"]);
  loop.of.push(loop);
  expect(() => system({ components, worksWhen: loop })).toThrow(LimitError);
  const doubled = (times: number, block: Block): Block =>
    times > 0 ? doubled(times - 1, series([block, block])) : block;
  expect(() => system({ components, worksWhen: doubled(60, series(Array(1000).fill("b"))) })).toThrow(LimitError);
});
