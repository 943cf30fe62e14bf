import fc from "fast-check";
import { expect, test } from "vitest";
import writeWorkbook from "write-excel-file/node";
import { InputError, LimitError } from "../../../src/core/errors.js";
import { withErrorsAsText } from "../../../src/formats/life-data/grid/workbook.js";
import { jotted, parse } from "./helpers.js";

type Sheets = Record<string, unknown[][]>;

const workbook = (sheets: Sheets): Promise<Buffer> =>
  writeWorkbook(Object.entries(sheets).map(([sheet, data]) => ({ sheet, data: data as never }))).toBuffer();

const DATA = [["Rig 4"], [], [null, "Hours", "Failed"], [null, 1.234, true], [], [null, "1 500", false]];

test("a sheet is read like a text file, with its numbers as they are", async () => {
  expect(jotted(await parse(await workbook({ Data: DATA })))).toBe("1.234 1500+");
});

test("the only sheet with numbers is taken, and one of several must be chosen", async () => {
  const withNotes = await parse(await workbook({ Notes: [["See next sheet"]], Data: DATA }));
  expect(withNotes.reading.assumptions).toContain('Only the sheet "Data" has numbers.');
  const both = await workbook({ North: DATA, South: [[7], [-9]] });
  await expect(parse(both)).rejects.toThrow('any of the sheets "North", "South"; set sheet (--sheet)');
  expect(jotted(await parse(both, { sheet: "north" }))).toBe("1.234 1500+");
  await expect(parse(both, { sheet: 2 })).rejects.toThrow('sheet "South", row 2: a time must be positive');
  await expect(parse(both, { sheet: "West" })).rejects.toThrow('there is no sheet "West"');
});

test("a date is not taken for its serial number", async () => {
  const date = { value: new Date(2024, 0, 5), format: "yyyy-mm-dd" };
  await expect(parse(await workbook({ Data: [["time"], [5], [date]] }))).rejects.toThrow(/^row 3: .*not a date/);
});

test("a formula that was never calculated is not taken for an empty cell", async () => {
  const rows = [
    ["left", "right"],
    [1, 2],
    [2, { type: "Formula", value: "A3+1" }],
  ];
  await expect(parse(await workbook({ Data: rows }))).rejects.toThrow(/^row 3: .*#UNCALCULATED!/);
});

test("an error cell becomes text, and calculated formulas stay as they are", () => {
  expect(withErrorsAsText('<c r="A1" t="e"><f>1/0</f><v>#DIV/0!</v></c>')).toBe(
    '<c r="A1" t="str"><f>1/0</f><v>#DIV/0!</v></c>',
  );
  const sound = '<c r="A1"><f>2*3</f><v>6</v></c><c r="B1" t="str"><f>""</f><v></v></c>';
  expect(withErrorsAsText(sound)).toBe(sound);
});

test("a cell in a far corner, or a size past the limit, is refused before it fills the memory", async () => {
  const corner = [...Array(5000).fill([1]), [...Array(5000).fill(null), 2]];
  await expect(parse(await workbook({ Data: corner }))).rejects.toThrow(LimitError);
  const swollen = await workbook({ Data: DATA });
  swollen.writeUInt32LE(3e9, swollen.indexOf("PK\x01\x02") + 24);
  await expect(parse(swollen)).rejects.toThrow(/unpacks to more than the limit/);
});

test("a damaged workbook gives the same data or a clear error", async () => {
  const sound = await workbook({ Data: DATA });
  const check = async (at: number, byte: number, isCut: boolean) => {
    const bytes = isCut ? sound.subarray(0, at) : Buffer.from(sound).fill(byte, at, at + 1);
    const outcome = await parse(bytes).catch((error) => error);
    if (!(outcome instanceof InputError)) expect(jotted(outcome)).toBe("1.234 1500+");
  };
  const place = fc.integer({ min: 4, max: sound.length - 1 });
  await fc.assert(fc.asyncProperty(place, fc.nat(255), fc.boolean(), check), { seed: 1, numRuns: 300 });
});

test("a sheet too long for the XLSX library is refused", async () => {
  const rows = Array.from({ length: 250_001 }, () => [1]);
  await expect(parse(await workbook({ Data: rows }))).rejects.toThrow(/250000 rows; save it as CSV/);
});
