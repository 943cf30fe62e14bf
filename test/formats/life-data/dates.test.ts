import fc from "fast-check";
import { expect, test } from "vitest";
import writeWorkbook from "write-excel-file/node";
import { toLifeData } from "../../../src/formats/index.js";
import { jotted, lines, parse } from "./helpers.js";

// From 15 January 2024 it is 46 days to 1 March, and 76 to 31 March.
test.each([
  ["2024-01-15", "2024-03-01"],
  ["2024/1/15", "2024/3/1"],
  ["2024.01.15", "2024.03.01"],
  ["2024-01-15T08:00:00Z", "2024-03-01T10:00:00+02:00"],
  ["2024-01-15 00:00:00.000", "2024-03-01 00:00:00.000"],
  ["1/15/2024", "3/1/2024"],
  ["01/15/24 12:00 AM", "03/01/24 0:00"],
  ["15/01/2024", "01/03/2024"],
  ["15-01-24", "01-03-24"],
  ["15.01.2024", "01.03.2024"],
  ["15-Jan-24", "1-Mar-24"],
  ["15JAN2024", "01MAR2024"],
  ['"Jan 15, 2024"', '"Friday, March 1st, 2024"'],
  ["15. Januar 2024", "1. März 2024"],
  ["15 janv. 2024", "1 mars 2024"],
  ["20240115", "20240301"],
  ["45306", "45352"],
  ["1705276800000", "1709251200000"],
])("from %s to %s is 46 days", async (start, end) => {
  const data = await parse(`asset,install_date,failure_date\nA,${start},${end}\nB,${start},${end}`);
  expect(jotted(data)).toBe("46 46");
  expect(data.reading.assumptions).toContain('Times are in days from "install_date".');
});

const [JAN, MAR, END] = ["2024-01-15", "2024-03-01", "2024-03-31"];

test.each([
  [`installed,failed,as_of / ${JAN},${MAR},${END} / ${JAN},,${END}`],
  [`installed,failed,Report date / ${JAN},${MAR},${END} / ${JAN},N/A,${END}`],
  [`installed,failed,Data cut-off / ${JAN},${MAR},${END} / ${JAN},,`],
  [`Fleet export as of ${END} / installed,failed / ${JAN},${MAR} / ${JAN},`],
  [`As of:,${END} / Commissioned,Date of failure / ${JAN},${MAR} / ${JAN},9999-12-31`],
  [`installed,failed / ${JAN},${MAR} / ${JAN},still running / As of ${END}`],
  [`In service,Failed on,Removed / ${JAN},${MAR},${END} / ${JAN},,${END}`],
  [`installed,removed,reason / ${JAN},${MAR},Failure / ${JAN},${END},Preventive`],
  [`installed,removed,reason,extracted / ${JAN},${MAR},failure,${END} / ${JAN},,,${END}`],
  [`start,end,event / ${JAN},${MAR},1 / ${JAN},${END},0`],
  [`entry_date,exit_date,censored / ${JAN},${MAR},no / ${JAN},${END},yes`],
  [`install date,date,status / ${JAN},${MAR},F / ${JAN},${END},S`],
  [`Built,Installed,Last seen,Status / 2020-01-01,${JAN},${MAR},failed / 2021-01-01,${JAN},${END},in service`],
  [`installed,last inspection,failure date / ${JAN},2024-02-01,${MAR} / ${JAN},${END},`],
  [`installed,failed,status,as of / ${JAN},${MAR},Closed,${END} / ${JAN},,Open,${END}`],
  [`installed,failed,warranty end,as of / ${JAN},${MAR},2026-01-01,${END} / ${JAN},,2026-01-01,${END}`],
  [`installed,outage start,outage end,as of / ${JAN},${MAR},2024-03-05,${END} / ${JAN},,,${END}`],
  [`Einbaudatum;Ausbaudatum;Zustand / 15.01.2024;01.03.2024;defekt / 15.01.2024;31.03.2024;intakt`],
  [`installed,failed,as_of / 45306,45352,45382 / 45306,,45382`],
  [`tag installed removed status / A ${JAN} ${MAR} F / B ${JAN} ${END} S`],
  [`kVA,installed,removed,failed,Repair time (h) / 400,${JAN},${MAR},yes,3.5 / 630,${JAN},${END},no,`],
  [`[{"installed":"${JAN}","failed":"${MAR}","asOf":"${END}"},{"installed":"${JAN}","failed":null,"asOf":"${END}"}]`],
  [`{"as_of":"${END}","rows":[{"installed":"${JAN}","failed":"${MAR}"},{"installed":"${JAN}"}]}`],
])("%s is a failure and a survivor", async (text) => expect(jotted(await parse(lines(text)))).toBe("46 76+"));

test.each([
  [`installed,failed / ${JAN},${JAN} / ${JAN},${MAR}`, "0..1 46"],
  [`installed,failed / ${JAN} 06:00,${JAN} 18:00`, "0.5"],
  [`Exported: ${JAN} / installed,failed / ${JAN},${MAR}`, "46"],
  [`installed,failed,qty / ${JAN},${MAR},3`, "46×3"],
  [`installed,failed / 2024-01,2024-03`, "60"],
  [`installed;failed / 01.02.2024;01.03.2024`, "29"],
  [`installed,failed / 02/01/2024,03/01/2024 / 02/13/2024,03/01/2024`, "29 17"],
  [`installed,last ok,found failed / ${JAN},${MAR},${END} / ${JAN},${MAR},`, "46..76 46+"],
  [`installed,observed from,failed / ${JAN},${MAR},${END} / ${MAR},${JAN},${END}`, "46>76 30"],
  [`installed,failed,operating hours / ${JAN},${MAR},900 / ${JAN},,1400`, "900 1400+"],
  [`installed,failed,pump hours / ${JAN},${MAR},900 / ${JAN},${END},1400 / ${MAR},${END},610`, "900 1400 610"],
  [`installed,failed,crew hours / ${JAN},${MAR},9 / ${JAN},${END},4 / ${MAR},${END},6`, "46 76 30"],
  [`installed,failed,Duration (h) / ${JAN},${MAR},9 / ${JAN},${END},4 / ${MAR},${END},6`, "46 76 30"],
  [`installed,failed,hours / ${JAN},${MAR},900 / ${JAN},${END},400 / ${MAR},${END},600`, "900 400 600"],
  [`installed,failed,warranty months / ${JAN},${MAR},12 / ${JAN},${END},24`, "46 76"],
  [`zuerst,zuletzt / ${JAN},${MAR} / ${MAR},${END}`, "46 30"],
])("%s is read as %s", async (text, lives) => expect(jotted(await parse(lines(text)))).toBe(lives));

test.each([
  [`installed,failed / ${JAN},${MAR} / ${JAN},`, /^line 3: .*still in service.*--as-of/, { asOf: END }, "46 76+"],
  [`installed,failed,bis / ${JAN},,${END} / ${JAN},${MAR},${MAR}`, /--as-of/, { asOf: "bis" }, "76+ 46"],
  ["installed,failed / 01/02/2024,01/03/2024", /"01\/02\/2024" .*--date-order/, { dateOrder: "dmy" }, "29"],
  ["installed,failed / 01/02/2024,01/03/2024", /--date-order/, { dateOrder: "mdy" }, "1"],
  [`installed,downtime / ${JAN},5 / ${MAR},7`, /--time-column.*--start-column/, { timeColumn: 2 }, "5 7"],
  [`reported,closed / ${JAN},${MAR}`, /--start-column/, { startColumn: 1, timeColumn: 2 }, "46"],
  [`${JAN},${MAR},1 / ${JAN},${END},0`, /no header/, { startColumn: 1, timeColumn: 2, statusColumn: 3 }, "46 76+"],
  ["start,stop,event / 5,9,1 / 2,7,0", /--start-column/, { startColumn: "start" }, "4 5+"],
  [
    `installed,removed,why / ${JAN},${MAR},worn / ${JAN},${END},sold / ${JAN},${MAR},worn`,
    /"why"/,
    { failed: "worn" },
    "46 76+ 46",
  ],
] as const)("%s is refused with %s until an option settles it", async (text, message, options, lives) => {
  await expect(parse(lines(text))).rejects.toThrow(message);
  expect(jotted(await parse(lines(text), options))).toBe(lives);
});

test.each([
  [`installed,failed / ${JAN},${MAR} / ${END},${MAR}`, /^line 3: .*ends before its start/],
  [`installed,failed / ${JAN},${MAR} / ,${MAR}`, /^line 3: "installed" is empty/],
  [`installed,failed / ${JAN},${MAR} / ${JAN},${END} / ${JAN},2024-02-30`, /^line 4: "failed" must be a date/],
  ["installed,failed / 15/01/2024,01/03/2024 / 01/15/2024,01/03/2024", /^line 3: "installed" must be a date, as day/],
  [`installed,failed,as of / ${JAN},${END},${MAR}`, /^line 2: .*after the as-of date/],
  [`installed,removed,status,as of / ${JAN},${MAR},F,${END} / ${JAN},,F,${END}`, /^line 3: .*an empty "removed"/],
])("%s is refused with %s", (text, message) => expect(parse(lines(text))).rejects.toThrow(message));

test.each([
  [`installed,removed / ${JAN},${MAR}`, /"removed" counts as a failure/],
  [`zuerst,zuletzt / ${JAN},${MAR} / ${MAR},${END}`, /from "zuerst" to the later "zuletzt"/],
  [`installed,failed,hours / ${JAN},${MAR},900`, /"installed".* dates are not used/],
  [`tag,installed,failed / P1,${JAN},${MAR} / P1,${JAN},${END}`, /"tag".*meantime repairs/],
])("%s is warned of", async (text, warning) =>
  expect((await parse(lines(text))).reading.warnings?.join()).toMatch(warning),
);

test("dates from code and from a workbook are read", async () => {
  const [installed, failed, asOf] = [JAN, MAR, END].map((date) => new Date(date));
  expect(jotted(toLifeData([{ installed, failed }, { installed }], { asOf: END }))).toBe("46 76+");
  const cell = (value: Date) => ({ value, format: "dd/mm/yyyy" });
  const data = [
    ["As of", cell(asOf)],
    [],
    ["Tag", "Installed", "Failed"],
    ["A", cell(installed), cell(failed)],
    ["B", cell(installed)],
  ];
  expect(jotted(await parse(await writeWorkbook([{ data: data as never }]).toBuffer()))).toBe("46 76+");
});

test("dates as any locale writes them give the true days, or a request for their order", async () => {
  const days = fc.array(fc.tuple(fc.integer({ min: 0, max: 18_000 }), fc.integer({ min: 1, max: 5000 })), {
    minLength: 1,
  });
  const locales = fc.constantFrom("en-US", "en-GB", "de-DE", "fr-FR", "sv-SE", "nl-NL");
  const check = async (lives: number[][], locale: string, dateStyle: "short" | "medium") => {
    const { format } = new Intl.DateTimeFormat(locale, {
      dateStyle: /^(?:sv|nl)/.test(locale) ? "short" : dateStyle,
      timeZone: "UTC",
    });
    const rows = lives.map(([start, life]) => [start, start + life].map((day) => format(day * 86_400_000)).join(";"));
    const outcome = await parse(["installed;failed", ...rows].join("\n")).then(jotted, (error) => error.message);
    if (!outcome.includes("--date-order")) expect(outcome).toBe(lives.map(([, life]) => life).join(" "));
  };
  await fc.assert(fc.asyncProperty(days, locales, fc.constantFrom("short", "medium"), check), { seed: 1, numRuns: 60 });
});

// Of 100 units, 2 came back at the age of 1 and 3 at 2. Of 50 shipped a period later, 1 came back at 1.
test.each([
  ["Ship month,Shipped,2023-12,2024-01 / 2023-11,100,2,3 / 2023-12,50,,1", "months"],
  ["Quantity,Date in service,Dec-23,Jan-24,Total / 100,Nov-23,2,3,5 / 50,Dec-23,0,1,1 / Total,,2,4,6", "months"],
  ["Warranty returns / Month;Units sold;01.12.2023;01.01.2024 / 30.11.2023;100;2;3 / 15.12.2023;50;-;1", "months"],
  ["2024_01,2023_12,Shipped,Month / 3,2,100,2023_11 / 1,,50,2023_12", "months"],
  ["Month,Sales,Dec,Jan,Feb / Nov,100,2,3, / Dec,50,,1,", "months"],
  [",Shipped,2023-11,2023-12,2024-01 / 2023-11,100,0,2,3 / 2023-12,50,,0,1", "months"],
  ["Quarter,Shipped,2023 Q4,2024 Q1 / 2023 Q3,100,2,3 / 2023 Q4,50,,1", "quarters"],
  ["Week,Shipped,2024-01-08,2024-01-15 / 2024-01-01,100,2,3 / 2024-01-08,50,,1", "weeks"],
  ["Period,Shipped,2,3 / 1,100,2,3 / 2,50,,1", "periods"],
  ["Year,Shipped,2022,2023 / 2021,100,2,3 / 2022,50,,1", "periods"],
  ["Ship month,Shipped,Month 1,Month 2 / 2023-11,100,2,3 / 2023-12,50,1,", "periods"],
  ["Ship date,Qty,45261,45292 / 45231,100,2,3 / 45261,50,,1", "months"],
])("the Nevada chart %s is read in %s", async (text, unit) => {
  const data = await parse(lines(text));
  expect(jotted(data)).toBe("0..1×2 1..2×3 2+×95 0..1 1+×49");
  expect(data.reading.assumptions.join()).toContain(`Times are in ${unit} from shipment`);
});

test.each([
  ["Month,Shipped,1,2 / 1,100,2,3 / 2,50,,1", /period of shipment/],
  [
    `Month,Shipped,${Array.from({ length: 15 }, (_, i) => i + 1)} / 0,900,${Array.from({ length: 15 }, (_, i) => 2 * i + 1)}`,
    /running totals/,
  ],
])("the Nevada chart %s is warned of", async (text, warning) => {
  expect((await parse(lines(text))).reading.warnings?.join()).toMatch(warning);
});

test.each([
  ["Month,Shipped,2023-12,2024-01 / 2023-11,4,2,3", /^line 2: "2024-01" must be at most the 2 units/],
  ["Month,Shipped,2023-12,2024-01 / 2023-11,9,2,3 / 2024-01,9,1,0", /^line 3: "2023-12" must be empty before/],
  ["Month,Shipped,2023-12,2024-01,2024-03 / 2023-11,9,2,3,1", /even steps, and "2024-03" does not/],
  ["Month,Shipped,2023-12,2024-01 / 2023-06,9,2,3", /^line 2: "Month" must be at most one period before/],
])("the Nevada chart %s is refused", (text, message) => expect(parse(lines(text))).rejects.toThrow(message));
