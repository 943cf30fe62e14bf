import { readFileSync } from "node:fs";
import { Ajv } from "ajv";
import fc from "fast-check";
import { expect, test } from "vitest";
import { modelJsonSchema, SCHEMA_FILE } from "../../scripts/schema.js";
import { compileModel } from "../../src/model/compile.js";
import { checkShape } from "../../src/model/shape.js";
import { editedModel, FULL_MODEL } from "./arbitraries.js";

const published = JSON.parse(readFileSync(SCHEMA_FILE, "utf8"));
const isValid = new Ajv().compile(published);

function complaint(check: (input: unknown) => unknown, input: unknown): string | undefined {
  try {
    check(input);
    return undefined;
  } catch (error) {
    return (error as Error).message;
  }
}

test("the published schema is current: npx tsx scripts/schema.ts writes it again", () => {
  expect(published).toEqual(JSON.parse(modelJsonSchema()));
});

test("every key has a description for editors to show", () => {
  const bare: string[] = [];
  JSON.stringify(published, (key, value) => {
    if (key === "properties") bare.push(...Object.keys(value).filter((name) => !value[name].description));
    return value;
  });
  expect(bare).toEqual([]);
});

test("the schema accepts every model that Meantime accepts, and no shape that it refuses", () => {
  expect(isValid(FULL_MODEL)).toBe(true);
  const agrees = (model: unknown) => {
    const fault = complaint(checkShape, model);
    if (complaint(compileModel, model) === undefined) expect(isValid(model)).toBe(true);
    else if (fault && !fault.startsWith("a gate's name")) expect(isValid(model), fault).toBe(false);
  };
  fc.assert(fc.property(editedModel, agrees), { seed: 2, numRuns: 1500 });
});
