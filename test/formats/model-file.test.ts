import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { readMarkovChain } from "../../src/analysis/read-subject.js";
import { InputError } from "../../src/core/errors.js";
import { readModel, writeModel } from "../../src/formats/index.js";
import { parseJson } from "../../src/formats/json.js";
import { checkedModel } from "../../src/model/system.js";
import type { Model } from "../../src/model/types.js";
import { edited, FULL_MODEL } from "../model/arbitraries.js";
import { damaged, scratchFolder } from "./helpers.js";

const { folder, save } = scratchFolder();
const scratch = scratchFolder();

test("a model that is written is read back, and a bad one leaves the file as it was", async () => {
  const { folder } = scratch;
  const path = join(folder, "plant.json");
  await writeModel(path, FULL_MODEL);
  await expect(writeModel(path, edited("format", 2) as Model)).rejects.toThrow("format must be 1");
  expect(await readModel(path)).toEqual(FULL_MODEL);
  expect(readdirSync(folder)).toEqual(["plant.json"]);
  expect(readFileSync(path, "utf8")).toMatch(/^{\n {2}"[\s\S]*}\n$/);
});

test("writing into a folder that does not exist is a clear error", async () => {
  const path = join(folder, "none", "plant.json");
  await expect(writeModel(path, FULL_MODEL)).rejects.toThrow(`${path}: there is no such file or folder`);
});

test.each(["utf-8", "utf-16le", "utf-16be", "windows-1252"])("a model in %s keeps its names", async (encoding) => {
  const model = { ...FULL_MODEL, name: "Kühlung – Süd" };
  const text = JSON.stringify(model, null, "\t").replaceAll("\n", "\r\n");
  const { warnings, ...read } = await readModel(save("model.json", iconv.encode(text, encoding, { addBOM: true })));
  expect(read).toEqual(model);
  expect(/read as Windows-1252/.test(String(warnings))).toBe(encoding === "windows-1252");
});

test("XML is known by its content, and its top gate can be chosen", async () => {
  const gate = (name: string) => `<define-gate name="${name}"><or><basic-event name="e"/></or></define-gate>`;
  const event = '<define-basic-event name="e"><float value="0.25"/></define-basic-event>';
  const path = save(
    "tree.txt",
    `<opsa-mef><define-fault-tree name="t">${gate("g") + gate("h") + event}</define-fault-tree></opsa-mef>`,
  );
  await expect(readModel(path)).rejects.toThrow(`${path}: 2 gates feed no other`);
  expect(await readModel(path, { top: "h" })).toMatchObject({
    name: "h",
    components: [{ name: "e", probability: 0.25 }],
  });
  await expect(readModel(save("m.json", JSON.stringify(FULL_MODEL)), { top: "run" })).rejects.toThrow("for Open-PSA");
});

test("only Open-PSA files are read together, and each once", async () => {
  const [xml, json] = [save("a.xml", "<opsa-mef/>"), save("b.json", JSON.stringify(FULL_MODEL))];
  expect(await readModel([json])).toEqual(FULL_MODEL);
  await expect(readModel([xml, json])).rejects.toThrow(`${json}: this is not Open-PSA`);
  await expect(readModel([xml, xml])).rejects.toThrow(`${xml}: the file is named twice`);
  await expect(readModel([])).rejects.toThrow("the path must be");
});

test("a Markov chain is read from JSON, and is not taken for a model", async () => {
  const chain = { format: 1, states: ["a", "b"], down: ["b"], transitions: [{ from: "a", to: "b", rate: 2 }] };
  const path = save("chain.json", JSON.stringify(chain));
  expect(await readMarkovChain(path)).toEqual(chain);
  await expect(readModel(path)).rejects.toThrow("this is a Markov chain");
  await expect(readMarkovChain(save("c.json", JSON.stringify(FULL_MODEL)))).rejects.toThrow("readModel reads it");
  const bad = save("bad-chain.json", JSON.stringify({ ...chain, down: ["c"] }));
  await expect(readMarkovChain(bad)).rejects.toThrow(`${bad}: down[0] must be one of the states`);
});

test.each([
  ["", "the file is empty"],
  ['{\n  "format": 1\n  "name": "x"\n}', 'line 3, column 3: expected a comma, found "\\"name\\""'],
  ['{\r\n  "format": 1,\r\n}', "line 3, column 1: JSON allows no comma before }"],
  ["{ 'format': 1 }", "line 1, column 3: text goes in straight double quotes"],
  ["{ “format”: 1 }", "line 1, column 3: text goes in straight double quotes"],
  ['{ "format": 1 // one\n}', "line 1, column 15: JSON has no comments"],
  ['{ "format": NaN }', 'line 1, column 13: this is not JSON, found "NaN"'],
  ['{ "format": [1', "line 1, column 15: expected a closing ], found the end of the file"],
  ['{ "name": "C:\\data" }', "line 1, column 11: the text has a bad escape"],
  ['{ "a": { "k": 1 }, "b": { "k": "k:", \n"\\u006b": 2 } }', 'line 2, column 1: the key "k" is given twice'],
  ["[".repeat(100_000), "line 1, column 1001: the JSON nests more than 1000 deep"],
  ["[}".repeat(100_000), "line 1, column 2: "],
  ["[]", "a model must be an object, got an empty list"],
  [JSON.stringify(edited("components.1.life.shape", -2)), "components[1].life.shape must be positive, got -2"],
])("bad model file %# is refused with its name and the place", async (text, message) => {
  const path = save("bad.json", text);
  await expect(readModel(path)).rejects.toThrow(`${path}: ${message}`);
});

test("any JSON is parsed as JSON.parse does", async () => {
  const agrees = async (text: string) => {
    expect(await parseJson(text)).toEqual(JSON.parse(text));
  };
  await fc.assert(fc.asyncProperty(fc.json({ stringUnit: fc.constantFrom(...'a"\\:{}[],') }), agrees), {
    seed: 1,
    numRuns: 500,
  });
});

test("a damaged model file gives a model, or an error with a place", async () => {
  const pieces = [...'{}[]",:\\-.e0 \n\t\u00a0\u2028/*', "null", "1e999", '"k":1,'];
  const check = (text: string) =>
    parseJson(text)
      .then(checkedModel)
      .then(
        (model) => model.format === 1,
        (error) => {
          expect(error).toBeInstanceOf(InputError);
          expect(error.message).not.toMatch(/^the file is not JSON/);
        },
      );
  await fc.assert(fc.asyncProperty(damaged([JSON.stringify(FULL_MODEL, null, 1)], pieces), check), {
    seed: 1,
    numRuns: 1000,
  });
});
