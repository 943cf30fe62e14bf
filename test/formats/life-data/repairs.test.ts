import { expect, test } from "vitest";
import { summaryOf } from "../../../src/display/displayable.js";
import { parseFile } from "../../../src/formats/life-data/read.js";
import { historiesIn, toRepairHistories } from "../../../src/formats/life-data/repairs.js";
import { lines } from "./helpers.js";

const parse = (text: string, options = {}) => parseFile(async () => Buffer.from(lines(text)), options, historiesIn);
const read = async (text: string, options = {}) =>
  (await parse(text, options)).units
    .map(({ name, failures, end }) => `${name}: ${[...failures, `${end}+`].join(" ")}`)
    .join(", ");

test.each([
  ["unit,time,status / A,5,1 / A,7,1 / A,9,0 / B,4,0", {}],
  ["unit,time,status / A,9,0 / B,4,0 / A,7,1 / A,5,1", {}],
  ["engine,days,event / A,0,Start / A,5,Replacement / A,7,Replacement / A,9,End / B,4,End", {}],
  ["work order id,asset id,hours at repair,type / 1,A,5,repair / 2,A,7,repair / 3,A,9,end / 4,B,4,end", {}],
  ["Kran,hours,status / A,5,F / A,7,F / A,9,S / B,4,S", {}],
  [
    "tag,installed,failed,retired / A,2024-01-01,2024-01-06,2024-01-10 / A,2024-01-01,2024-01-08,2024-01-10 / B,2024-01-01,,2024-01-05",
    {},
  ],
  ["i,x,c / A,5,0 / A,7,0 / A,9,1 / B,4,1", {}],
  ["pump,time between failures,status / A,5,F / A,2,F / A,2,S / B,4,S", {}],
  ["tag,meter,broke / A,5,1 / A,7,1 / A,9,0 / B,4,0", { unitColumn: 1, timeColumn: "meter", statusColumn: "broke" }],
  ["tag,installed,failed / A,2024-01-01,2024-01-06 / A,2024-01-01,2024-01-08 / B,2024-01-06,", { asOf: "2024-01-10" }],
])("%s is read", async (text, options) => expect(await read(text, options)).toBe("A: 5 7 9+, B: 4+"));

test("a count repeats a failure, and says nothing beside an end", async () => {
  expect(await read("engine,days,count,event / 7,5,2,Replacement / 7,9,0,End")).toBe("7: 5 5 9+");
});

test("a bare list is one unit, which ends at its last failure, with a warning", async () => {
  const histories = await parse("5 / 7 / 12");
  expect(histories.units).toEqual([{ name: "1", failures: [5, 7, 12], end: 12 }]);
  expect(summaryOf(histories)).toMatch(/ends at its last failure/);
  expect((await parse("7 / 5 / 13")).reading.warnings?.join()).toMatch(/times between failures/);
});

test.each([
  ["unit,time,status / A,9,1 / A,5,0", /^line 3: the record of "A" ends at 5, before its failure at 9/],
  ["unit,time,status / A,5,0 / A,9,0", /^line 3: the record of "A" ends twice/],
  ["unit,time,status / A,5,1 / ,9,0", /^line 3: "unit" is empty/],
  ["unit,time / A,5-7", /^line 2: a repair needs one time/],
  ["unit,time,status,entry / A,5,1,2 / A,9,0,2", /"entry"/],
  ["tag,installed,failed / A,2024-01-01,2024-01-06 / A,2024-01-07,2024-01-09", /^line 3: "A" has a second start/],
  ["engine,truck,time / 1,A,5 / 1,A,9", /--unit-column/],
])("%s is refused", (text, message) => expect(parse(text)).rejects.toThrow(message));

test("units from code are checked and sorted, and checking again changes nothing", async () => {
  expect(toRepairHistories({ units: [{ failures: [7, 5], end: 9 }] }).units).toEqual([
    { name: "1", failures: [5, 7], end: 9 },
  ]);
  expect(() => toRepairHistories({ units: [{ failures: [7], end: 5 }] })).toThrow("units[0].end must be at least");
  const histories = await parse("unit,time,status / A,5,1 / B,4,0");
  expect(toRepairHistories(histories)).toEqual(histories);
});
