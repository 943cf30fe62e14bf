import fc from "fast-check";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { InputError } from "../../../src/core/errors.js";
import { type LifeData, type LifeDataInput, toLifeData } from "../../../src/formats/index.js";
import { damaged } from "../helpers.js";
import { jotted, parse } from "./helpers.js";

const units = fc.array(
  fc.record({
    time: fc.integer({ min: 1, max: 3e8 }).map((n) => n / 100),
    isWhole: fc.boolean(),
    failed: fc.boolean(),
  }),
  { minLength: 2, maxLength: 12 },
);

const styles = fc.record({
  delimiter: fc.constantFrom(",", ";", "\t", "|", "   "),
  locale: fc.constantFrom("en-US", "de-DE", "fr-FR", "de-CH"),
  useGrouping: fc.boolean(),
  status: fc.constantFrom(
    ["Status", "1", "0"],
    ["censored", "FALSE", "TRUE"],
    ["State", "Failed", "Suspended"],
    ["F/S", "f", "s"],
    [],
  ),
  time: fc.constantFrom("time", "Hours", "Time to failure (h)", "DURÉE"),
  title: fc.constantFrom([], ["Pump test 2024", ""], ["# rig 4"]),
  hasHeader: fc.boolean(),
  hasLabels: fc.boolean(),
  lineEnd: fc.constantFrom("\n", "\r\n", "\r", "\n\n"),
  encoding: fc.constantFrom("utf-8", "utf-16le", "utf-16be"),
  addBOM: fc.boolean(),
});

type Value<Of> = Of extends fc.Arbitrary<infer Inner> ? Inner : never;

function saved(rows: Value<typeof units>, style: Value<typeof styles>, spoilt?: { row: number; cell: string }) {
  const { delimiter, status } = style;
  const format = new Intl.NumberFormat(style.locale, { useGrouping: style.useGrouping });
  const times = rows.map(({ time, isWhole }) => (isWhole ? Math.ceil(time) : time));
  const line = (label: string, time: string, state: string | undefined) =>
    [...(style.hasLabels ? [label] : []), time, ...(state ? [state] : [])]
      .map((cell) => (cell.includes(delimiter) ? `"${cell}"` : cell))
      .join(delimiter);
  const lines = [
    ...style.title,
    ...(style.hasHeader || status[0] === "censored" ? [line("Unit", style.time, status[0])] : []),
    ...rows.map(({ failed }, i) =>
      line(`P-${i}`, spoilt?.row === i ? spoilt.cell : format.format(times[i]), status[failed ? 1 : 2]),
    ),
  ];
  return {
    bytes: iconv.encode(lines.join(style.lineEnd), style.encoding, { addBOM: style.addBOM }),
    truth: times.map((time, i) => `${time}${status.length > 0 && !rows[i].failed ? "+" : ""}`).join(" "),
  };
}

test("however a table is saved, it is read rightly, or the doubt is stated", async () => {
  let doubts = 0;
  const check = async (rows: Value<typeof units>, style: Value<typeof styles>) => {
    const { bytes, truth } = saved(rows, style);
    const outcome = await parse(bytes).catch((error) => error);
    const isDoubted =
      outcome instanceof InputError
        ? /--decimal/.test(outcome.message)
        : /The point in/.test(outcome.reading.assumptions.join());
    if (isDoubted) doubts++;
    else expect(outcome instanceof Error ? outcome.message : jotted(outcome)).toBe(truth);
  };
  await fc.assert(fc.asyncProperty(units, styles, check), { seed: 1, numRuns: 600 });
  expect(doubts).toBeLessThan(30);
});

test("a row whose time is spoilt is refused, wherever it stands", async () => {
  const check = async (rows: Value<typeof units>, style: Value<typeof styles>, place: number, cell: string) => {
    const { bytes } = saved(rows, style, { row: place % rows.length, cell });
    await expect(parse(bytes)).rejects.toThrow(InputError);
  };
  const cells = fc.constantFrom("n/a", "NaN", "#DIV/0!", "12O", "-5", "?", "1.2.3");
  await fc.assert(fc.asyncProperty(units, styles, fc.nat(), cells, check), {
    seed: 1,
    numRuns: 400,
  });
});

function expectSound(outcome: unknown): void {
  if (outcome instanceof InputError) return void expect(outcome.message).not.toMatch(/\n|\[object/);
  if (outcome instanceof Error) throw outcome;
  const { left, right, counts, reading } = outcome as LifeData;
  const isSound = (time: number, i: number) => time >= 0 && time < Infinity && right[i] >= time && right[i] > 0;
  expect(left.every(isSound) && counts.every((count) => Number.isInteger(count) && count > 0)).toBe(true);
  expect(reading.failures + reading.survivors).toBe(counts.reduce((sum, count) => sum + count));
}

test("a damaged file gives sound data or a clear error", async () => {
  const samples = [
    "Rig 4\ntime,status,count\n54,F,1\n500,S,10\nTotal,,11",
    "left;right;n\n0;18,5;5\n18,5;;73",
    "# t event\n12 1\n15 0",
    "12, 15+, <18, 20-30\n41",
    "failures\tsuspensions\n1\t2\n3\t",
    "time,5,6,7\nfailed,1,0,1",
    '[{"time":1,"failed":true},{"time":2,"failed":false}]',
    '{"data":{"left":[0,1],"right":[1,null]}}',
  ];
  const pieces = [...',;\t |"\n\r#+-.0e[]{}:=', "time", "status", "count", "NA", "sep=", "Total", "1e999", "null"];
  const options = fc.record(
    { timeColumn: fc.constantFrom(1, "all"), statusColumn: fc.constantFrom(2, "none"), failed: fc.constant(1) },
    { requiredKeys: [] },
  );
  const check = async (text: string, chosen: object) => expectSound(await parse(text, chosen).catch((error) => error));
  const anyOptions = fc.oneof({ arbitrary: fc.constant({}), weight: 3 }, options);
  await fc.assert(fc.asyncProperty(damaged(samples, pieces), anyOptions, check), {
    seed: 1,
    numRuns: 1500,
  });
});

test("any value from code gives sound data or a clear error", () => {
  const key = fc.constantFrom("time", "times", "failed", "left", "right", "counts", "data", "columns", "reading", "0");
  const values = [fc.nat(5), fc.double(), fc.boolean(), fc.constantFrom(null, undefined, "F", "3", 5n, Symbol("x"))];
  const anything = fc.anything({
    key,
    values,
    maxDepth: 3,
    withTypedArray: true,
    withDate: true,
    withNullPrototype: true,
  });
  const check = async (input: unknown) =>
    expectSound(await (async () => toLifeData(input as LifeDataInput))().catch((error) => error));
  return fc.assert(fc.asyncProperty(anything, check), { seed: 1, numRuns: 1500 });
});
