import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { injectedCell } from "../../../kernel/notebook/parameters.js";

/** The value that `-p x=TEXT` gives a variable with this default. */
function given(text: string, fallback: unknown): unknown {
  const { source } = injectedCell(new Map([["x", text]]), new Map([["x", fallback]]), "let x");
  return new Function(`let x;\n${source}\nreturn x;`)();
}

describe("a parameter", () => {
  it.each([
    ["1e-9", 1, 1e-9],
    [".5", 1, 0.5],
    ["Infinity", 1, Infinity],
    ["false", true, false],
    ["007", "text", "007"],
    ["[1, 2]", [], [1, 2]],
    ['{"a": 1}', {}, { a: 1 }],
    ["3", undefined, 3],
    ["risk", null, "risk"],
  ])("reads %s in the manner of the default %j", (text, fallback, value) => {
    expect(given(text, fallback)).toEqual(value);
  });

  it.each([
    ["1 + 1", 1, "a number"],
    ["", 1, "a number"],
    ["yes", true, "true or false"],
    ["1,2", [], "a list in JSON"],
    ["null", {}, "an object in JSON"],
  ])("refuses %j for the default %j", (text, fallback, demand) => {
    expect(() => given(text, fallback)).toThrow(`the parameter x must be ${demand}`);
  });

  it("is never code, whatever its text", () => {
    const text = fc.string({ unit: fc.constantFrom(..."\"'`\\\n\u2028;/*{}$()x") });
    fc.assert(
      fc.property(text, (value) => given(value, "") === value),
      { seed: 1 },
    );
  });

  it("must be one that the cell declares", () => {
    expect(() => injectedCell(new Map([["cuont", "1"]]), new Map([["count", 1]]), "")).toThrow(
      'no parameter "cuont"; it has count',
    );
  });
});
