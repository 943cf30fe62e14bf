import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import papa from "papaparse";
import { describe, expect, it } from "vitest";
import { rowsToCsv, writeRows } from "../../src/formats/rows-file.js";
import { scratchFolder } from "./helpers.js";

const { folder } = scratchFolder();

async function written(name: string, rows: Parameters<typeof writeRows>[1]): Promise<string> {
  await writeRows(join(folder, name), rows);
  return readFileSync(join(folder, name), "utf8");
}

const ROWS = [
  { k: -2, value: 1 / 3, upper: Infinity, ok: true, note: 'a, "b"' },
  { k: 3, value: Number.NaN, upper: 1e-300, note: null, life: { family: "fixed" } },
];

describe("writing rows", () => {
  it("gives CSV with every digit, and empty cells for what is missing", async () => {
    expect(await written("rows.csv", ROWS)).toBe(
      'k,value,upper,ok,note,life\n-2,0.3333333333333333,Infinity,true,"a, ""b""",\n3,,1e-300,,,"{""family"":""fixed""}"\n',
    );
  });

  it("gives JSON in which an infinity is not lost", async () => {
    expect(JSON.parse(await written("rows.JSON", ROWS))).toEqual([
      { ...ROWS[0], upper: "Infinity" },
      { ...ROWS[1], value: null },
    ]);
  });

  it("takes a frame", async () => {
    const frame = { $isSeries: false, columns: ["a", "b"], values: [[1, "x"]] };
    expect(await written("frame.csv", frame)).toBe("a,b\n1,x\n");
  });

  it("lets no text become a formula, in a cell or a header, whatever a spreadsheet splits at", async () => {
    const text = fc.string({ unit: fc.constantFrom(..."=+-@＝ \t\r\n;,\"'a1"), maxLength: 8 });
    const staysText = async (name: string, cell: string) => {
      const csv = await rowsToCsv([{ [name]: cell, last: cell }]);
      for (const delimiter of [",", ";", "\t"]) {
        const cells = papa.parse<string[]>(csv, { delimiter }).data.flat();
        expect(cells.filter((each) => /^\s*[=+\-@＝]/.test(each))).toEqual([]);
      }
    };
    await fc.assert(fc.asyncProperty(text, text, staysText), { seed: 1, numRuns: 1000 });
    expect(await rowsToCsv([{ a: "=1+1", b: "1+1" }])).toBe(`a,b\n"'=1+1",1+1\n`);
  });

  it("refuses another format, and what are not rows", async () => {
    await expect(written("rows.xlsx", ROWS)).rejects.toThrow("must be named .csv or .json");
    await expect(written("rows.csv", [1] as never)).rejects.toThrow("rows[0] must be an object");
  });
});
