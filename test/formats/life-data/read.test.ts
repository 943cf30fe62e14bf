import { expect, test } from "vitest";
import { LimitError } from "../../../src/core/errors.js";
import { summaryOf } from "../../../src/display/displayable.js";
import { type ReadLifeDataOptions, readLifeData } from "../../../src/formats/index.js";
import { scratchFolder } from "../helpers.js";
import { jotted, parse } from "./helpers.js";

const { save } = scratchFolder();

test.each([
  [{ timeColumn: "age" }, /timeColumn \(--time-column\) names "age", but the columns are "time", "status"/],
  [{ timeColumn: 1, countColumn: 1 }, /another option names too/],
  [{ leftColumn: 1 }, /set rightColumn/],
  [{ failed: "F" }, /names "f", but "status" holds only "1", "0"/],
  [{ sheet: 1 }, /no XLSX workbook/],
  [{ encoding: "klingon" }, /encoding "klingon" is not known/],
  [{ decimal: ";" }, /decimal must be one of/],
  [{ delimiter: "ab" }, /delimiter must be one character/],
  [{ timeColumn: 0 }, /timeColumn must be a name, or a number from 1/],
  [{ column: 1 }, /has no option "column"/],
])("the options %j are refused", async (options, message) => {
  const path = save("plain.csv", "time,status\n5,1\n9,0");
  await expect(readLifeData(path, options as ReadLifeDataOptions)).rejects.toThrow(message);
});

test("the result says which columns were used, what was counted and every row that was left out", async () => {
  const text = "Rig 4\nUnit;Hours;Status;Qty\na;12,5;F;2\n# paused\nb;0;S;1\nc;30;F;0\nd;40;S;7\nTotal;;;10";
  const data = await parse(text);
  expect(data.reading).toEqual({
    failures: 2,
    leftCensored: 0,
    intervalCensored: 0,
    survivors: 7,
    columns: { time: "Hours", status: "Status", count: "Qty" },
    ignoredColumns: ["Unit"],
    assumptions: [
      "Left out, as text above the data: line 1.",
      "Left out, as comments: line 4.",
      "Left out, as totals or notes below the data: line 8.",
      'The decimal mark is a comma, as "12,5" shows (line 3).',
      "Left out, for a count of 0: line 6.",
      "Left out, since a survivor at time 0 says nothing: line 5.",
    ],
  });
  expect(summaryOf(data)).toMatch(/survivors\s+7[\s\S]*Hours \(as time\)[\s\S]*line 8/);
});

test("a plain file needs no assumption, and one with no status among its columns says so", async () => {
  expect((await parse("time,status\n5,1\n9,0")).reading.assumptions).toEqual([]);
  expect((await parse("time,batch\n5,A\n9,B")).reading.assumptions.join()).toMatch(/every row counts as a failure/);
});

test("a last time that is the sum of the others is kept, but questioned", async () => {
  expect((await parse("120\n130\n140\n390")).reading).toMatchObject({
    failures: 4,
    assumptions: [expect.stringMatching(/total/)],
  });
});

test("an error starts with the file's name", async () => {
  const path = save("bad.csv", "time\n5\n-1");
  await expect(readLifeData(path)).rejects.toThrow(`${path}: line 3: a time must be positive, got -1`);
});

test("a table past the limits is refused", async () => {
  await expect(parse("1\n".repeat(5_000_001))).rejects.toThrow(LimitError);
  await expect(parse(`${"1;".repeat(20_000)}\n2;3`)).rejects.toThrow(/16384 columns/);
  await expect(parse(`${"1;".repeat(10_000)}\n${"2;3\n".repeat(10_000)}`)).rejects.toThrow(/20000000 cells/);
});

test("a header longer than the sample that decides the delimiter is read", async () => {
  const others = Array.from({ length: 5000 }, (_, i) => `,sensor${i}`).join("");
  const rest = ",7".repeat(5000);
  expect(jotted(await parse(`time,status${others}\n5,F${rest}\n9,S${rest}`))).toBe("5 9+");
});

test("JSON that would fill the memory is refused before it is parsed", async () => {
  await expect(parse(`[${"1,".repeat(25_000_000)}1]`)).rejects.toThrow(/more than 25000000 values/);
  await expect(parse("{}\n".repeat(10_000_001))).rejects.toThrow(/more than 10000000 lists and objects/);
});
