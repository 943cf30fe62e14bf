import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { curve } from "../../../src/analysis/curve.js";
import { mttf, unavailability, unreliability } from "../../../src/analysis/measures.js";
import { cutSets, importance } from "../../../src/exact/index.js";
import { readModel, writeModel } from "../../../src/formats/model-file.js";
import { readOpenPsa } from "../../../src/formats/open-psa/index.js";
import { expectClose } from "../../exact/enumeration.js";
import { define, fileOf, read, ref, set, TIME, tag } from "./documents.js";

const [A, B, C] = ["a", "b", "c"].map((name) => ref(name));
const top = (formula: string) => define("gate", "top", formula);
const DATA = tag(
  "model-data",
  define("basic-event", "a", 0.1),
  define("basic-event", "b", 0.2),
  define("basic-event", "c", 0.5),
);
const withLaw = (law: string, ...rest: string[]) => read(top(ref("x")), define("basic-event", "x", law), ...rest);
const downAt = async (model, time = undefined) => (await unavailability(model, { time, method: "exact" })).value;

test("private names belong to their container, and are reached by dotted paths", async () => {
  const part = (name, chance) =>
    tag(
      `define-component name="${name}" role="private"`,
      define("gate", "fails", tag("or", A, B)),
      define("basic-event", "a", chance),
    );
  const file = fileOf(
    define("fault-tree", "t", top(tag("and", ref("x.fails"), ref("t.y.fails"))), part("x", 0.3), part("y", 0.4)),
    DATA,
  );
  expectClose(await downAt(await readOpenPsa([file])), 0.2 + 0.8 * 0.3 * 0.4);
  expectClose(await downAt(await readOpenPsa([file], { top: "t.y.fails" })), 1 - 0.6 * 0.8);
  await expect(readOpenPsa([file], { top: "fails" })).rejects.toThrow(
    /model.xml: top must be the dotted path .* "t.x.fails"/,
  );
});

test("a count between two bounds is a connective, and doubtful counts are warned of", async () => {
  expectClose(await downAt(await read(top(tag('cardinality min="1" max="2"', A, B, C)), DATA)), 1 - 0.36 - 0.01);
  const repeated = await unreliability(await read(top(tag('atleast min="2"', A, A, B)), DATA), {});
  expect(repeated).toMatchObject({
    value: 0.1,
    warnings: [expect.stringMatching(/line 1: <atleast> has the input "a" more than once/)],
  });
  expect((await read(top(tag("and", C, tag('atleast min="0"', A, B))), DATA)).warnings[0]).toMatch(/always true/);
});

describe("expressions", () => {
  test.each([
    [tag("sub", 1, tag("exp", tag("mul", tag("neg", 0.01), TIME))), 1 - Math.exp(-0.5)],
    [tag("Weibull", 100, 2, 20, TIME), 1 - Math.exp(-0.09)],
    [tag("Weibull", 100, 2, 0, TIME), 1 - Math.exp(-0.25)],
    [tag("GLM", 0.5, 0.01, 0.03, TIME), 0.25 + 0.25 * Math.exp(-2)],
    [tag("GLM", 0, 0.01, 0.03, TIME), 0.25 - 0.25 * Math.exp(-2)],
    [tag("periodic-test", 0.01, 15, 12, TIME), 1 - Math.exp(-0.08)],
    [tag("switch", tag("case", tag("lt", TIME, 10), 0.1), tag("case", tag("lt", TIME, 60), 0.2), 0.3), 0.2],
    [tag("ite", tag("gt", 0, 0), tag("div", 1, 0), tag("div", "<pi/>", 4)), Math.PI / 4],
    [tag("lognormal-deviate", tag("exponential", 0.01, TIME), 3, 0.95), 1 - Math.exp(-0.5)],
    [tag("histogram", 0, tag("bin", 0.1, 1), tag("bin", 0.3, 3)), 0.1625],
  ])("%s has its value at the time 50", async (law, want) => {
    expectClose(await downAt(await withLaw(law), 50), want);
  });

  test("a probability that changes with the time has a curve, a mean, cut sets and importance", async () => {
    const model = await withLaw(tag("periodic-test", 0.01, 10, 10, TIME));
    const mean = await unavailability(model, { time: 1000, average: true });
    expectClose(mean.value, 1 + Math.expm1(-0.1) / 0.1, 1e-8);
    const { points } = await curve(model, { measure: "unavailability", times: [4, 13] });
    expectClose(points[1].value, -Math.expm1(-0.03));
    expect([...(await cutSets(model))]).toEqual([{ units: ["x"] }]);
    expectClose((await importance(model, { time: 4 }))[0].probability, -Math.expm1(-0.04));
    const simulated = await unavailability(model, { time: 9, method: "crude", seed: 1, threads: 1 });
    expect(Math.abs(simulated.value + Math.expm1(-0.09))).toBeLessThan(simulated.upper - simulated.lower);
  });

  test("it gives a first failure only if it never falls, and no mean life", async () => {
    const ageing = await withLaw(tag("Weibull", 100, 2, 20, TIME));
    expectClose((await unreliability(ageing, { time: 50 })).value, 1 - Math.exp(-0.09));
    await expect(mttf(ageing)).rejects.toThrow(/"x" has a probability that changes with the time/);
    await expect(unreliability(await withLaw(tag("GLM", 0.01, 0.01, 0.03, TIME)), { time: 50 })).rejects.toThrow(
      /x is repaired/,
    );
    await expect(unreliability(await withLaw(tag("exp", tag("neg", TIME))), { time: 50 })).rejects.toThrow(
      /falls with the time/,
    );
  });

  test("what is not supported is refused only where the answer depends on it", async () => {
    const outside = define("parameter", "p", tag('extern-function name="f"', 1));
    expect(await downAt(await withLaw(tag("abs", 0.5), outside))).toBe(0.5);
    await expect(withLaw(ref("p", "parameter"), outside)).rejects.toThrow("<extern-function> is not supported");
  });

  test("mixed units of time are warned of", async () => {
    const units = ["hours", "years-1"].map((unit, i) => tag(`define-parameter name="p${i}" unit="${unit}"`, 1));
    expect((await withLaw(tag("abs", 0.5), ...units)).warnings[0]).toMatch(/is in years, and others are in hours/);
  });

  test("an event without a probability has cut sets, and no estimate", async () => {
    const model = await withLaw("");
    expect((await cutSets(model)).count).toBe(1);
    await expect(downAt(model)).rejects.toThrow('"x" has no probability');
  });
});

describe("common-cause groups", () => {
  const group = (model: string, factors: number[], total: string | number = 0.1) =>
    tag(
      `define-CCF-group name="g" model="${model}"`,
      tag("members", ...["a", "b", "c"].map((name) => ref(name, "basic-event"))),
      tag("distribution", total),
      tag("factors", ...factors.map((factor) => tag("factor", factor))),
    );

  test.each([
    ["beta-factor", [0.2], [0.08, 0, 0.02]],
    ["MGL", [0.2, 0.5], [0.08, 0.005, 0.01]],
    ["MGL", [0.2], [0.08, 0.01, 0]],
    ["alpha-factor", [0.8, 0.15, 0.05], [0.064, 0.012, 0.012]],
    ["phi-factor", [0.7, 0.2, 0.1], [0.07, 0.02, 0.01]],
  ])("%s with %j splits a probability among the subsets", async (model, factors, [one, two, three]) => {
    const withoutTriple =
      two ** 3 + 3 * two ** 2 * (1 - two) + 3 * two * (1 - two) ** 2 * one + (1 - two) ** 3 * one ** 3;
    expectClose(
      await downAt(await read(top(tag("and", A, B, C)), group(model, factors))),
      three + (1 - three) * withoutTriple,
    );
  });

  test("all the events of a group share one draw of its probability", async () => {
    const model = await read(top(tag("and", A, B)), group("beta-factor", [0.2], tag("uniform-deviate", 0, 0.2)));
    expect(JSON.stringify(model).match(/"deviate"/g)).toHaveLength(1);
    expect([...(await cutSets(model))].map(({ units }) => units)).toEqual([["g(a b c)"], ["g(a)", "g(b)"]]);
  });

  test.each([
    ["phi-factor", [0.7, 0.2], "must add up to 1"],
    ["MGL", [0.1, 0.1, 0.1], "a level from 2 to 3, got 4"],
    ["MGL", [], "has no factor for the level 2"],
    ["beta-factor", [1.5], 'of "g" must have a probability from 0 to 1'],
    ["binomial", [0.1], 'has the model "binomial"'],
  ])("%s with %j is refused", async (model, factors, complaint) => {
    await expect(read(top(A), group(model, factors))).rejects.toThrow(complaint);
  });
});

test("an alignment gives the mean of its phases", async () => {
  const phase = (name, fraction, ...settings) =>
    tag(`define-phase name="${name}" time-fraction="${fraction}"`, ...settings);
  const phases = [
    phase("p", 0.2, set("h")),
    phase("q", 0.5),
    phase("r", 0.2, set("i")),
    phase("s", 0.1, set("h"), set("i")),
  ];
  const tree = [
    top(tag("and", tag("or", A, ref("h")), tag("or", B, ref("i")))),
    define("house-event", "h"),
    define("house-event", "i"),
    DATA,
  ];
  expectClose(
    await downAt(await read(...tree, define("alignment", "year", ...phases))),
    0.2 * 0.2 + 0.5 * 0.02 + 0.2 * 0.1 + 0.1,
  );
  await expect(read(...tree, define("alignment", "year", ...phases.slice(1)))).rejects.toThrow("must add up to 1");
  await expect(read(...tree, define("alignment", "x", ...phases), define("alignment", "y", ...phases))).rejects.toThrow(
    "a second alignment",
  );
});

test("a substitution constrains the top event, unless it has a source", async () => {
  const rule = (...source) =>
    define("substitution", "s", tag("hypothesis", tag("and", A, B)), ...source, tag("target", C));
  expectClose(await downAt(await read(top(A), rule(), DATA)), 0.1 * (0.8 + 0.2 * 0.5));
  await expect(read(top(A), rule(tag("source", A)), DATA)).rejects.toThrow('"s" has a source');
});

describe("files", () => {
  const folder = mkdtempSync(join(tmpdir(), "meantime-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  mkdirSync(join(folder, "some parts"));
  const write = (name: string, ...parts: string[]) => {
    writeFileSync(join(folder, name), fileOf(...parts).text);
    return join(folder, name);
  };
  const data = write("some parts/data.xml", DATA);
  const logic = write("logic.xml", top(tag("or", A, B)));

  test("several make one model, and errors name the one at fault", async () => {
    expectClose(await downAt(await readModel([data, logic])), 0.28);
    await expect(readModel([data, logic, write("again.xml", DATA)])).rejects.toThrow(
      /again.xml: line 1: .* after .*data.xml: line 1/,
    );
  });

  test("includes are found from the file that holds them", async () => {
    write("some parts/middle.xml", '<include file="data.xml"/>');
    const main = write(
      "main.xml",
      top(A),
      '<xi:include href="some%20parts/middle.xml" xpointer="xpointer(/opsa-mef/*)"/>',
    );
    expect(await downAt(await readModel(main))).toBe(0.1);
  });

  test.each([
    ['href="bad.xml"', "include itself"],
    ['href="lost.xml"', "lost.xml: there is no such file"],
    ['href="some parts"', "not an ordinary file"],
    ['href="file:///data.xml"', "only local files"],
    ['href="logic.xml" xpointer="element(/1/2)"', "only paths such as"],
    ['href="logic.xml" parse="text"', "can only include XML"],
  ])("an include with %s is refused", async (attributes, complaint) => {
    await expect(readModel(write("bad.xml", `<xi:include ${attributes}/>`))).rejects.toThrow(complaint);
  });

  test("a model keeps its deviates and its laws of the time when saved as JSON", async () => {
    const model = await withLaw(
      tag("periodic-test", ref("rate", "parameter"), 10, 10, TIME),
      define("parameter", "rate", tag("gamma-deviate", 2, 0.001)),
    );
    await writeModel(join(folder, "saved.json"), model);
    expect(await readModel(join(folder, "saved.json"))).toEqual(model);
  });
});
