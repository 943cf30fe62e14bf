import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../src/core/errors.js";
import { parseGalileo } from "../../src/formats/galileo/index.js";
import { readModel, writeModel } from "../../src/formats/index.js";
import { damaged, scratchFolder } from "./helpers.js";

const { save } = scratchFolder();
const rate = (value) => ({ family: "exponential", rate: value });

const STATION = `// A pumping station
"no flow" or pumps "late alarm" link valves; toplevel "no flow";
pumps wsp duty standby;  /* the standby
  is warm */
"late alarm" pand alarm level;
valves 2of3 v1 v2 v3;
link pdep=0.25 grid duty v1;
order seq v2 v3;
round 2insp4 pumps duty standby level;
duty lambda=1e-3 dorm=0 interval=1;
standby lambda = 2E-3 dorm=0.1 phases=4 interval=2;
alarm prob=0.01;
level lambda=0 interval=1;
grid lambda=4 res=0.75 repair=0.5;
v1 lambda=.5 dorm=0.3; v2 lambda=1; v3 lambda=1 cov=1 repl=1;
`;

test("every kind of statement has its place in the model", () => {
  const { warnings, ...model } = parseGalileo(STATION);
  expect(model).toEqual({
    format: 1,
    name: "no flow",
    components: [
      { name: "duty", life: rate(1e-3), dormancy: 0 },
      { name: "standby", life: { family: "gamma", shape: 4, scale: 500 }, dormancy: 0.1, wearShowsAfter: 2 },
      { name: "alarm", probability: 0.01 },
      { name: "level", probability: 0 },
      { name: "grid", life: rate(1), repair: rate(0.5) },
      { name: "v1", life: rate(0.5) },
      { name: "v2", life: rate(1) },
      { name: "v3", life: rate(1) },
    ],
    failsWhen: { gate: "or", of: ["pumps", "late alarm", "valves"] },
    gates: {
      pumps: { gate: "spare", switchesBack: true, of: ["duty", "standby"] },
      "late alarm": { gate: "priorityAnd", of: ["alarm", "level"] },
      valves: { gate: "atLeast", k: 2, of: ["v1", "v2", "v3"] },
    },
    dependencies: [{ trigger: "grid", disables: ["duty", "v1"], probability: 0.25 }],
    restrictions: [{ rule: "sequence", of: ["v2", "v3"] }],
    inspections: [{ of: ["duty", "standby"], every: { family: "gamma", shape: 2, scale: 0.25 }, renews: true }],
  });
  expect(warnings).toEqual([expect.stringContaining("only until its trigger is repaired")]);
});

test("a file is known by its content, is saved as JSON without loss, and can have another top", async () => {
  const path = save("station.txt", `\ufeff${STATION.replaceAll("\n", "\r\n")}`);
  const copy = save("station.json", "");
  await writeModel(copy, await readModel(path));
  expect(await readModel(copy)).toEqual(parseGalileo(STATION));
  expect((await readModel(path, { top: "valves" })).failsWhen).toEqual({ gate: "or", of: ["valves"] });
  await expect(readModel(save("empty.dft", ""))).rejects.toThrow("empty.dft: the file has no statement toplevel");
});

const tree = (gates) => `toplevel T; ${gates}; ${[..."abcd"].map((name) => `${name} lambda=1 dorm=0;`).join(" ")}`;

test("an event that the top reaches outside the spare gates is always active", () => {
  const { components } = parseGalileo(tree("T and S b; S csp a G; G or b c"));
  expect(components.map(({ dormancy }) => dormancy)).toEqual([0, 1, 0, undefined]);
});

test.each([
  ["T pand a b; F fdep a b", true],
  ["T pand G H; G or a b; H or a c", true],
  ["T or R S; R wsp a c; S wsp b c; F fdep d a b", true],
  ["T and a b; Q seq a b; F fdep c b", true],
  ["T or R S; R wsp a e; S wsp b e; e lambda=1 dorm=0 repair=1", true],
  ["T pand a b; F fdep c b", false],
  ["T or R S; R wsp a c; S wsp b c; F fdep d a c", false],
  ["T and a b; Q seq a b", false],
])("%s says which order of simultaneous failures is taken: %s", (gates, says) => {
  expect(/order of simultaneous failures/.test(String(parseGalileo(tree(gates)).warnings))).toBe(says);
});

test("a spare with no dorm is hot, and says so", () => {
  const { components, warnings } = parseGalileo("toplevel T; T csp a b; a lambda=1;\nb lambda=1;");
  expect(components[1].dormancy).toBe(1);
  expect(warnings).toEqual([expect.stringContaining('"b" (line 2)')]);
});

test.each([
  ["T and a x;", 'line 3: "x" is not defined'],
  ["T and a b\nG or a;", 'line 4: "G" is not defined'],
  ["T and a b\nc lambda=1;", 'line 4: the attribute "lambda" stands among the inputs of "T"; is a ; missing?'],
  ["T and a b", "line 3: the file ends before this statement's ;"],
  ['T and "a b;', "line 3: a name has no closing quote"],
  ["T and a b; /* so", "line 3: this comment is never closed"],
  ["T and a; a prob=1;", 'line 3: "a" is already defined on line 2'],
  ["T and a; toplevel a;", "line 3: toplevel is already given on line 1"],
  ["T pand-ex a b;", 'line 3: the gate "pand-ex" is not supported'],
  ["T 2of3 a b;", 'line 3: "T" is "2of3", but has 2 inputs'],
  ["T vot3 a b;", "line 3: a vote must be a number from 1 to 2"],
  ["T or G;\nG and a T;", /^line [34]: "[TG]" closes a cycle of gates/],
  ["T or F; F fdep a b;", 'line 3: "T" needs at least 1 input that can fail'],
  ["T or a; F fdep b T;", 'line 3: "F" can fail only basic events'],
  ["T fdep a b;", "line 1: toplevel must name a gate or an event"],
  ["T or R S; R wsp a b;\nS wsp a b;", /^line 4: .*first input/],
  ["T lambda=0,5;", 'line 3: lambda of "T" must be a number of 0 or more, got "0,5"'],
  ["T lambda=1e999;", 'line 3: lambda of "T" must be a number'],
  ["T lambda=1 phases=1.5;", 'line 3: phases of "T" must be a whole number'],
  ["T lambda=1 lambda=2;", 'line 3: "T" has lambda twice'],
  ["T lambda=1 cov=0.9;", 'line 3: "T" has a cov other than 1'],
  ["T lambda=1 prob=0.5;", 'line 3: "T" has both a lambda and a prob'],
  ["T aph=x;", 'line 3: the attribute "aph" is not supported'],
  ["T dorm=1;", 'line 3: "T" needs a lambda or a prob'],
  ["param x; T or a;", "line 3: parameters are not supported"],
  ['T or "c[1]";\n"c[1]" prob=1;', /^line 4: "c\[1\]" must be without a unit number/],
])("%j is refused with its line and cause", (rest, message) => {
  expect(() => parseGalileo(`toplevel T;\na lambda=1; b lambda=1;\n${rest}`)).toThrow(message);
});

test("gates may go to any depth, and a file past the limit is refused", () => {
  const gates = Array.from({ length: 10_000 }, (_, i) => `g${i} or g${i + 1};`).join("\n");
  expect(Object.keys(parseGalileo(`toplevel g0; ${gates} g10000 lambda=1;`).gates)).toHaveLength(9999);
  expect(() => parseGalileo(" ".repeat(20_000_001))).toThrow("at most 20 MB");
});

test("a damaged file gives a model, or an error with its line", () => {
  const pieces = [
    ...';"=/*-.e0 \n\u00a0',
    " pumps ",
    " link ",
    " grid ",
    " seq ",
    " wsp ",
    " mutex ",
    "1e-320",
    "constructor",
  ];
  const check = (text) => {
    try {
      expect(parseGalileo(text).format).toBe(1);
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
      expect(error.message).toMatch(/^line \d+: |has no statement toplevel/);
    }
  };
  fc.assert(
    fc.property(damaged([STATION, tree("T or R S; R wsp a c; S wsp b c; F fdep d a b; M mutex c d")], pieces), check),
    {
      seed: 1,
      numRuns: 2000,
    },
  );
});
