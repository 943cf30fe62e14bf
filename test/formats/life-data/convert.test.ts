import { createRequire } from "node:module";
import { expect, test } from "vitest";
import { isFrame, isSeries, rowsOf, valuesOf } from "../../../src/formats/frames.js";
import { type LifeDataInput, toLifeData } from "../../../src/formats/index.js";
import { jotted, parse } from "./helpers.js";

test.each<[string, LifeDataInput, string]>([
  ["numbers", [3, 1e-300, 2], "3 1e-300 2"],
  ["a typed array", Float64Array.of(3, 1.5), "3 1.5"],
  ["texts", ["3", "5+"], "3 5+"],
  ["times alone", { times: Int32Array.of(3, 5) }, "3 5"],
  ["simulated lifetimes", { times: [3, 5], failed: [true, false], seed: 1, events: 9 } as LifeDataInput, "3 5+"],
  [
    "lifetimes among other lists",
    { times: [3, 5], failed: Uint8Array.of(1, 0), warnings: ["a"] } as LifeDataInput,
    "3 5+",
  ],
  [
    "lifetimes with as many notes",
    { times: [3, 5], failed: [false, true], notes: ["a", "b"] } as LifeDataInput,
    "3+ 5",
  ],
  ["times with counts", { times: [3, 5], counts: [2, 4] }, "3×2 5×4"],
  ["times with censoring", { times: [3, 5], censored: [false, true] }, "3 5+"],
  [
    "rows",
    [
      { hours: 3, status: "F", count: 2 },
      { hours: 5, status: "S", count: 1 },
    ],
    "3×2 5+",
  ],
  [
    "pairs",
    [
      [3, true],
      [5, false],
    ],
    "3 5+",
  ],
  ["rows of intervals", [{ right: 2 }, { left: 2, right: 4 }, { left: 4, right: null }], "0..2 2..4 4+"],
  ["life data", { left: [0, 2, 4], right: [2, 2, Infinity], counts: [1, 2, 3] }, "0..2 2×2 4+×3"],
  ["separate lists", { failures: [1, 2], suspensions: [] }, "1 2"],
])("%s are taken", (_, input, entries) => expect(jotted(toLifeData(input))).toBe(entries));

test.each<[unknown, string | RegExp]>([
  [[], "no lifetimes"],
  [[3, -1], "row 2: a time must be positive, got -1"],
  [[3, 0], "row 2: a failure at time 0"],
  [[3, Number.NaN], "row 2: a time must be a number, got NaN"],
  [[3, Infinity], "row 2: a time must be a finite number, got Infinity"],
  [[3, undefined], "row 2: a time is empty"],
  [[3, { time: 4 }], "row 2 must be a number, as row 1 is, got an object"],
  [[new Date(0)], "not a date"],
  [[{ time: 3, failed: true }, { time: 4 }], 'row 2: "failed" is empty'],
  [{ times: [3, 4], failed: [true] }, '"failed" has 1 values, where another list has 2'],
  [{ times: [3, 4], failed: [1, 2] }, /row 2: .*unknown status 2/],
  [{ times: [3, 4], failed: false }, '"failed" (false) stands beside the data'],
  [{ left: [3], right: [2], counts: [1] }, "row 1: an interval's right end"],
  [{ left: [1], right: [2], counts: [0.5] }, "row 1: a count must be a whole number"],
  ["data.csv", "readLifeData reads a file"],
  [Promise.resolve([1]), "put await before it"],
  [null, "life data must be a list or a table, got null"],
  [{}, "one list or table"],
])("%j is refused", (input, message) => expect(() => toLifeData(input as LifeDataInput)).toThrow(message));

test("the result shares no list with its input", () => {
  const times = [1, 2];
  const data = toLifeData(times);
  const again = toLifeData(data);
  times[0] = data.left[1] = data.counts[1] = 9;
  expect([data.left[0], data.right[1], jotted(again)]).toEqual([1, 2, "1 2"]);
});

test("life data keeps its reading when it is checked again, even by way of JSON", async () => {
  const data = await parse("Rig 4\nHours,State,Rig\n5,F,a\n9,S,b");
  expect(toLifeData(data)).toEqual(data);
  expect(await parse(JSON.stringify(data))).toEqual(data);
});

test("a million times are counted", () => {
  const times = Float64Array.from({ length: 1e6 }, (_, i) => i + 1);
  const { reading } = toLifeData({ times, failed: times.map((time) => time % 2) });
  expect(reading).toMatchObject({ failures: 500_000, survivors: 500_000 });
});

test("danfo's frames and series are read at full precision", () => {
  const { DataFrame, Series } = createRequire(import.meta.url)("danfojs-node");
  const frame = new DataFrame({ hours: [1e-300, 0.1], failed: [true, false] });
  expect([frame, frame.hours, [], null].map(isFrame)).toEqual([true, false, false, false]);
  expect([frame, frame.hours, [], null].map(isSeries)).toEqual([false, true, false, false]);
  expect(rowsOf(frame)[0]).toEqual({ hours: 1e-300, failed: true });
  expect(valuesOf(frame.hours)).toEqual([1e-300, 0.1]);
  expect(jotted(toLifeData(frame))).toBe("1e-300 0.1+");
  expect(jotted(toLifeData({ times: frame.hours, failed: frame.failed }))).toBe("1e-300 0.1+");
  expect(jotted(toLifeData(new Series([2, 3])))).toBe("2 3");
  expect(jotted(toLifeData(new DataFrame({ left: [1, 2], right: [2, Number.NaN] })))).toBe("1..2 2+");
});
