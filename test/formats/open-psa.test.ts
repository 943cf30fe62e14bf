import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError, LimitError } from "../../src/core/errors.js";
import { parseOpenPsa } from "../../src/formats/open-psa/index.js";
import { compileModel } from "../../src/model/compile.js";
import { expectClose, solve } from "../exact/enumeration.js";

const COOLING = readFileSync("notebooks/models/cooling.xml", "utf8");

const float = (value: number | string) => `<float value="${value}"/>`;
const event = (name: string, expression: string) =>
  `<define-basic-event name="${name}">${expression}</define-basic-event>`;
const gate = (name: string, formula: string) => `<define-gate name="${name}">${formula}</define-gate>`;
const parameter = (name: string, expression: string, unit = "float") =>
  `<define-parameter name="${name}" unit="${unit}">${expression}</define-parameter>`;
const [A, B, C, ON, OFF] = ["a", "b", "c", "on", "off"].map((name) => `<event name="${name}"/>`);
const TIME = "<system-mission-time/>";

/** Each definition stands on its own line, from line 2. */
const documentOf = (...definitions: string[]) =>
  `<opsa-mef><define-fault-tree name="tree">\n${definitions.join("\n")}
  ${event("a", float(0.1))}${event("b", float(0.2))}${event("c", float(0.5))}
  <define-house-event name="on"><constant value="true"/></define-house-event><define-house-event name="off"/>
  </define-fault-tree></opsa-mef>`;
const withEvent = (expression: string, ...rest: string[]) =>
  documentOf(event("x", expression), ...rest, gate("top", '<basic-event name="x"/>'));

test("the cooling plant has the probability that SCRAM 0.16.2 gives at 720 hours", async () => {
  expectClose(await solve(parseOpenPsa(COOLING), "unreliability", 720), 0.00298239, 1e-5);
});

test.each([
  [`<and>${A}${B}</and>`, 0.02],
  [`<or>${A}${B}${A}</or>`, 0.28],
  [`<nand>${A}${B}</nand>`, 0.98],
  [`<nor>${A}${B}</nor>`, 0.72],
  [`<xor>${A}${B}</xor>`, 0.26],
  [`<iff>${A}${B}</iff>`, 0.74],
  [`<imply>${A}${B}</imply>`, 0.92],
  [`<atleast min="2">${A}${B}${C}</atleast>`, 0.15],
  [`<and>${A}<not><or>${B}${C}</or></not></and>`, 0.04],
  [`<atleast min="2">${A}${B}${ON}${OFF}</atleast>`, 0.28],
  [`<xor>${A}${ON}</xor>`, 0.9],
  [`<or>${A}${ON}</or>`, 1],
  [`<and>${A}<constant value="false"/></and>`, 0],
])("%s has probability %d", async (formula, want) => {
  expectClose(await solve(parseOpenPsa(documentOf(gate("top", formula)))), want);
});

test("a negated house event leaves the tree coherent", () => {
  const model = parseOpenPsa(documentOf(gate("top", `<or><and>${A}<not>${OFF}</not></and><and>${B}${OFF}</and></or>`)));
  expect(compileModel(model).structure.isCoherent).toBe(true);
});

test("parameters and arithmetic give constants and exponential lives", () => {
  const rate = parameter("rate", '<div><parameter name="one"/><int value="4"/></div>');
  const read = (expression: string) => parseOpenPsa(withEvent(expression, rate, parameter("one", float(1)))).components;
  expect(read(`<exponential><parameter name="rate"/>${TIME}</exponential>`)).toEqual([
    { name: "x", life: { family: "exponential", rate: 0.25 } },
  ]);
  expect(read(`<exponential>${float(1e-30)}${float(2)}</exponential>`)).toEqual([{ name: "x", probability: 2e-30 }]);
  expect(read(`<exponential>${float(0)}${TIME}</exponential>`)).toEqual([{ name: "x", probability: 0 }]);
});

test("one of several top gates can be chosen", async () => {
  const text = documentOf(gate("first", A), gate("second", B));
  expect(() => parseOpenPsa(text)).toThrow(/2 gates feed no other.*"first" \(line 2\)/);
  expect(await solve(parseOpenPsa(text, { top: "second" }))).toBe(0.2);
  expect(() => parseOpenPsa(text, { top: "a" })).toThrow(/top must be the name of a gate/);
});

test.each([
  [documentOf(gate("top", `<or flavour="priority">${A}${B}</or>`)), 'the attribute "flavour"'],
  [documentOf(gate("top", `<atleast min="3">${A}${B}</atleast>`)), "at most its 2 inputs"],
  [documentOf(gate("top", `<not>${A}${B}</not>`)), "<not> must hold 1 element, got 2"],
  [documentOf(gate("top", "<or/>")), "<or> has no inputs"],
  [documentOf(gate("top", `<or>${A} b</or>`)), 'stray text "b"'],
  [documentOf(gate("top", '<gate name="lost"/>')), 'line 2: <gate> names "lost", which is not defined'],
  [documentOf(gate("top", '<gate name="a"/>')), "which is a <define-basic-event> on line 3"],
  [documentOf(gate("g", '<gate name="h"/>'), gate("h", '<gate name="g"/>')), '"g" depends on itself'],
  [documentOf(gate("g", A), gate("g", B)), 'line 3: <define-gate> defines "g" again, after line 2'],
  [documentOf(), "no <define-gate>"],
  [withEvent(float(1.5)), "from 0 to 1, got 1.5"],
  [withEvent(float("0,5")), 'must be a number, got "0,5"'],
  [withEvent(float(0), parameter("p", '<parameter name="p"/>')), '"p" depends on itself'],
  ['<!DOCTYPE a [<!ENTITY e SYSTEM "other.xml">]><opsa-mef>&e;</opsa-mef>', "declares entities"],
  ["<html/>", "is not the root of an Open-PSA model"],
  [COOLING.slice(0, 500), "not well formed"],
])("a bad document is refused (%#)", (text, message) => {
  expect(() => parseOpenPsa(text)).toThrow(InputError);
  expect(() => parseOpenPsa(text)).toThrow(message);
});

test("a long chain of gates is read, and formulas nested as deeply are refused", () => {
  const depth = 20_000;
  const chain = Array.from({ length: depth }, (_, i) => gate(`g${i}`, `<gate name="g${i + 1}"/>`));
  const model = parseOpenPsa(documentOf(chain.join(""), gate(`g${depth}`, A)));
  expect(compileModel(model).structure.gates).toHaveLength(depth + 1);
  const nested = "<not>".repeat(depth) + A + "</not>".repeat(depth);
  expect(() => parseOpenPsa(documentOf(gate("top", nested)))).toThrow(LimitError);
});

test("a damaged document gives a model or a clear error", () => {
  const tokens = COOLING.match(/<[^>"]*|"[^"]*"|[^<"]+/g) ?? [];
  const place = fc.noBias(fc.nat(tokens.length - 1));
  const filler = fc.constantFrom("", '"__proto__"', '"-1"', '"1e999"', '""', "&x;", "<not>", "\0", ...tokens);
  const property = fc.property(fc.array(fc.tuple(place, filler), { minLength: 1, maxLength: 3 }), (edits) => {
    const damaged = [...tokens];
    for (const [at, token] of edits) damaged[at] = token;
    try {
      expect(compileModel(parseOpenPsa(damaged.join(""))).unitCount).toBeGreaterThan(0);
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 1500 });
});
