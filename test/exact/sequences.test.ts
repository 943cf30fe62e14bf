import fc from "fast-check";
import { expect, test } from "vitest";
import { sequences } from "../../src/exact/sequences.js";
import { readEventTrees } from "../../src/formats/event-tree-file.js";
import { eventTreesOf } from "../../src/formats/open-psa/sequences.js";
import { not, or } from "../../src/model/gates.js";
import { eventTreePlot } from "../../src/plot/event-tree.js";
import { define, fileOf, ref, set, TIME, tag } from "../formats/open-psa/documents.js";
import { enumerate, expectClose, trees, truthTable } from "./enumeration.js";

const valuesOf = async (parts: string[], time = undefined) => {
  const result = await sequences(await eventTreesOf([fileOf(...parts)]), { time });
  return Object.fromEntries(result.sequences.map(({ name, value }) => [name, Number(value.toPrecision(12))]));
};
const start = (name = "i") => `<define-initiating-event name="${name}" event-tree="t"/>`;
const tree = (name: string, definitions: string[], ...initial: string[]) =>
  define("event-tree", name, define("functional-event", "f"), ...definitions, tag("initial-state", ...initial));
const fork = (paths: Record<string, string[]>) =>
  tag(
    'fork functional-event="f"',
    ...Object.entries(paths).map(([state, steps]) => tag(`path state="${state}"`, ...steps)),
  );
const [S, U] = [ref("s", "sequence"), ref("u", "sequence")];
const ENDS = [define("sequence", "s"), define("sequence", "u")];
const factor = (value: number | string) => tag("collect-expression", value);
const formula = (inner: string) => tag("collect-formula", inner);
const LOGIC = [
  define("gate", "g", tag("and", ref("a"), tag("or", ref("b"), ref("h")))),
  define("basic-event", "a", 0.1),
  define("basic-event", "b", 0.2),
  define("house-event", "h"),
];

test("the sequences of random trees agree with enumeration, success branches included", async () => {
  const property = fc.asyncProperty(trees({ isCoherent: false }), async ({ model, probabilities }) => {
    const asked = Object.keys(model.gates).slice(-3);
    const tables = asked.map((name) => truthTable({ ...model, failsWhen: or([name]) }));
    const endOf = (fails: boolean[]) => `${fails.filter(Boolean).length} failed`;
    const paths = Array.from({ length: 2 ** asked.length }, (_, bits) => {
      const fails = asked.map((_, i) => ((bits >> i) & 1) === 1);
      return {
        initiatingEvent: "i",
        forks: [],
        sequence: endOf(fails),
        when: asked.map((name, i) => (fails[i] ? name : not(name))),
      };
    });
    const result = await sequences({ format: 1, components: model.components, gates: model.gates, paths });
    for (const { sequence, value } of result.sequences) {
      expectClose(
        value,
        enumerate(probabilities, (state) => endOf(tables.map((table) => table[state])) === sequence),
      );
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

test("the leak has the probabilities that are found by hand, and a drawing", async () => {
  const result = await sequences(await readEventTrees("notebooks/models/leak.xml"), { time: 24 });
  const [injected, cooled] = [0.998 * 0.999 * (1 - 0.009 ** 2), Math.exp(-2e-4 * 24)];
  expect(result.sequences.map(({ name }) => name)).toEqual(["leak/safe", "leak/late-damage", "leak/early-damage"]);
  for (const [i, want] of [injected * cooled, injected * (1 - cooled), 1 - injected].entries()) {
    expectClose(result.sequences[i].value, want);
  }
  const texts = eventTreePlot(result).spec.layer.flatMap(({ data }) => data.values.filter(({ text }) => text));
  const at = (wanted: string) => texts.find(({ text }) => text === wanted);
  expect(at("leak").x).toBeLessThan(at("injection").x);
  expect(at("injection").x).toBeLessThan(at("cooling").x);
  expect(at("0.003079").y).toBe(at("early-damage").y);
});

test("factors multiply along a path, and such paths to one sequence add", async () => {
  const paths = fork({
    x: [factor(0.5), S],
    y: [factor(0.3), formula(ref("g")), S],
    z: [factor(tag("div", TIME, 50)), U],
  });
  expect(await valuesOf([start(), tree("t", ENDS, factor(0.5), paths), ...LOGIC], 10)).toEqual({
    "i/s": 0.253,
    "i/u": 0.1,
  });
  await expect(valuesOf([start(), tree("t", ENDS, paths), ...LOGIC])).rejects.toThrow(
    "i/u cannot be solved: a factor on its path needs a time",
  );
});

test("a house event bears on what is collected after it, also in a linked tree", async () => {
  const onward = define("sequence", "onward", ref("next", "event-tree"));
  const first = tree(
    "t",
    [ENDS[0], onward],
    fork({ x: [formula(ref("g")), set("h"), S], y: [set("h"), ref("onward", "sequence")] }),
  );
  expect(await valuesOf([start(), first, tree("next", [ENDS[1]], formula(ref("g")), U), ...LOGIC])).toEqual({
    "i/s": 0.02,
    "i/u": 0.1,
  });
});

test("conditions, rules and named branches follow the path and its initiating event", async () => {
  const rule = define(
    "rule",
    "r",
    tag("if", '<test-initiating-event name="j"/>', factor(0.5), tag("block", factor(0.2), factor(0.1))),
  );
  const branch = define(
    "branch",
    "rest",
    tag("if", '<test-functional-event name="f" state="x"/>', ref("r", "rule"), factor(0)),
    S,
  );
  const paths = fork({ x: [ref("rest", "branch")], y: [ref("rest", "branch")], z: [formula(ref("h")), U] });
  const group = tag('define-initiating-event-group name="all" event-tree="t"', ref("j", "initiating-event"));
  const parts = [start(), define("initiating-event", "j"), group, rule, tree("t", [...ENDS, branch], paths), ...LOGIC];
  expect(await valuesOf(parts)).toEqual({ "i/s": 0.02, "i/u": 0, "j/s": 0.5, "j/u": 0 });
});

const doubling = Array.from({ length: 20 }, (_, i) => {
  const next = [i < 19 ? ref(`b${i + 1}`, "branch") : S];
  return define("branch", `b${i}`, fork({ x: next, y: next }));
});
test.each([
  [tree("t", [], S), '<sequence> names "s", which is not defined'],
  [tree("t", [define("sequence", "s", ref("t", "event-tree"))], S), "leads back to itself"],
  [tree("t", [...ENDS, define("branch", "unused", formula(ref("lost")), S)], S), 'names "lost", which is not defined'],
  [tree("t", ENDS, factor(1)), "must end in a <fork>"],
  [tree("t", ENDS, factor(-1), S), "must be zero or more"],
  [tree("t", ENDS, tag('set-parameter name="p"', 1), S), "<set-parameter> is not supported"],
  [tree("t", ENDS, set("h").replace("name", 'direction="both" name'), S), "only forward is supported"],
  [tree("t", ENDS, fork({ x: [S] }).replace('"f"', '"lost"')), 'the functional event "lost", which is not defined'],
  [tree("t", [...ENDS, ...doubling], ref("b0", "branch")), "past 100000 paths"],
])("a faulty event tree is refused (%#)", async (faulty, complaint) => {
  await expect(valuesOf([start(), faulty, ...LOGIC])).rejects.toThrow(complaint);
});
