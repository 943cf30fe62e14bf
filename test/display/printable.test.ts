import { describe, expect, it } from "vitest";
import { InputError, reworded } from "../../src/core/errors.js";
import { rowsToJson } from "../../src/formats/rows-file.js";
import { readModelText } from "../../src/formats/text.js";
import { linePlot } from "../../src/plot/line-plot.js";
import { scratchFolder } from "../formats/helpers.js";

const { save } = scratchFolder();
const CODES = "a\x1b[2J\x9b2J\x07\x7f\u202e\nb";
const UNPRINTABLE = /[\p{Cc}\u202e]/u;

describe("users' text", () => {
  it("brings no terminal codes into an error", () => {
    expect(new InputError(CODES).message).not.toMatch(UNPRINTABLE);
    expect(reworded(new InputError("bad"), (cause) => `${CODES}: ${cause}`).message).not.toMatch(UNPRINTABLE);
  });

  it("is escaped in JSON, and reads back the same", () => {
    const json = rowsToJson([{ name: CODES }]);
    expect(json.replaceAll("\n", "")).not.toMatch(UNPRINTABLE);
    expect(JSON.parse(json)).toEqual([{ name: CODES }]);
  });

  it.each(["constructor", "__proto__", "if"])("may be %s in a plot's titles, columns and series", async (name) => {
    const rows = [1, 2].map((x) => ({ [name]: x, value: x, kind: name }));
    const drawn = linePlot([...rows, { value: 3 }], { x: name, series: "kind", title: name, yTitle: name });
    expect((await drawn.toSVG()).split(`>${name}<`)).toHaveLength(5);
  });

  it("is read from a Western code page with a warning, and refused from a Cyrillic one", async () => {
    const read = (bytes) => readModelText(save("model.json", Buffer.from(bytes, "latin1")), 100);
    expect(await read('"Gr\xf6\xdfe"')).toEqual({ text: '"Größe"', warnings: [expect.stringContaining("1252")] });
    await expect(read('"\xed\xe0\xf1\xee\xf1"')).rejects.toThrow("line 1, column 2: the text is not UTF-8");
  });
});
