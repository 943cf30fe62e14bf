import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  exponential,
  fit as fitFamilies,
  functionsOf,
  hazardPlot,
  histogram,
  InputError,
  meanFailuresPlot,
  probabilityPlot,
  type Spec,
  survivalPlot,
  weibull,
} from "../../src/index.js";
import { frameOf, marksOf, notesOf, scaleOf, textsOf } from "./inspect.js";

const PLOTS = [histogram, survivalPlot, hazardPlot, probabilityPlot];
const sample = (shape: number, count: number) => functionsOf(weibull({ shape, scale: 100 })).sample({ count, seed: 1 });
const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
// Kaplan and Meier's estimate is 3/4 from 10 and 3/8 from 30.
const censored = { times: [10, 20, 30, 40], failed: [true, false, true, false] };
const inspections = [
  { left: 0, right: 10, count: 2 },
  { left: 10, right: 30, count: 4 },
  { left: 30, right: Infinity, count: 2 },
];

describe("histogram", () => {
  const bars = (...args: Parameters<typeof histogram>) => marksOf(histogram(...args).spec, "rect");

  test("has bars of density, which allow for survivors and spread an interval evenly", () => {
    expect(bars([1, 2, 3, 8], { bins: 2 })).toEqual([
      { from: 0, to: 4, density: 3 / 16 },
      { from: 4, to: 8, density: 1 / 16 },
    ]);
    expect(bars(censored, { bins: 2 }).map(({ density }) => density)).toEqual([1 / 4 / 20, 3 / 8 / 20]);
    expect(bars(inspections, { bins: 3 }).map(({ density }) => density)).toEqual([0.025, 0.025, 0.025]);
  });

  test("gives bars and curves per decade when the tail is long", () => {
    const { spec } = histogram(sample(0.3, 2000), { curves: { truth: weibull({ shape: 0.3, scale: 100 }) } });
    expect(scaleOf(spec, "x").type).toBe("log");
    expect(sum(marksOf(spec, "rect").map(({ from, to, density }) => density * Math.log10(to / from)))).toBeCloseTo(
      1,
      4,
    );
    expect(Math.max(...marksOf(spec, "line").map(({ y }) => y))).toBeCloseTo((0.3 * Math.LN10) / Math.E, 3);
  });

  test("draws the families asked for and the user's own function", async () => {
    const plot = histogram(sample(2, 50), { family: "gamma", curves: { flat: () => 0.004 } });
    expect(new Set(marksOf(plot.spec, "line").map(({ series }) => series))).toEqual(new Set(["gamma", "flat"]));
    expect(await textsOf(plot)).toEqual(expect.arrayContaining(["Time", "Density", "gamma", "flat"]));
  });
});

describe("survivalPlot", () => {
  const corners = (spec: Spec, series: string) => marksOf(spec, "line", series).map(({ x, y }) => [x, y]);

  test("draws Kaplan and Meier's steps to the last survivor, and a curve at its true values", () => {
    const { spec } = survivalPlot(censored, { curves: { given: exponential({ mean: 50 }) } });
    expect(corners(spec, "Kaplan-Meier")).toEqual([
      [0, 1],
      [10, 0.75],
      [30, 0.375],
      [40, 0.375],
    ]);
    for (const [x, y] of corners(spec, "given")) expect(y).toBeCloseTo(Math.exp(-x / 50), 4);
  });

  test("slopes through an inspection interval, inside a band that allows a fall at either end", () => {
    const plot = survivalPlot(inspections);
    expect(corners(plot.spec, "Turnbull")).toEqual(
      expect.arrayContaining([
        [0, 1],
        [10, 0.75],
        [30, 0.25],
      ]),
    );
    const band = marksOf(plot.spec, "area");
    expect(band.findLast(({ x }) => x === 10)?.lower).toBeLessThan(0.25);
    expect(band.find(({ x }) => x === 30)?.upper).toBeGreaterThan(0.75);
    expect(notesOf(plot)).toContain("slope");
  });

  test("closes in on a curve that barely leaves 1", () => {
    const rows = [
      { time: 5, status: 1, count: 5 },
      { time: 9, status: 0, count: 25_000 },
    ];
    expect(scaleOf(survivalPlot(rows).spec, "y").domain[0]).toBeGreaterThan(0.999);
  });
});

describe("hazardPlot", () => {
  test("observes the mean hazard between inspections", () => {
    const rates = marksOf(hazardPlot(inspections).spec, "line", "observed").map(({ y }) => y);
    expect(rates[0]).toBeCloseTo(Math.log(4 / 3) / 10, 6);
    expect(rates[1]).toBeCloseTo(Math.log(3) / 20, 6);
  });

  test("draws the fitted hazard inside its band", () => {
    const times = sample(1, 40);
    const { spec } = hazardPlot(times, { family: "exponential" });
    const rate = 40 / sum(times);
    for (const { y } of marksOf(spec, "line", "exponential")) expect(y).toBeCloseTo(rate, 6);
    expect(marksOf(spec, "area").map(({ lower, upper }) => lower < rate && rate < upper)).toEqual(
      Array(120).fill(true),
    );
  });
});

describe("probabilityPlot", () => {
  test("has a panel for each family, best first", () => {
    const fitted = fitFamilies(sample(3, 100));
    const titles = probabilityPlot(fitted).spec.concat.map(({ title }: Spec) => title.text.split("(")[0]);
    expect(titles).toEqual(fitted.fits.map(({ distribution }) => distribution.family));
  });

  test("puts median ranks on Weibull paper, with ticks at the percentages that they name", () => {
    const fitted = fitFamilies(sample(2, 20));
    const { shape, scale } = fitted.fits.filter(({ distribution }) => distribution.family === "weibull")[0]
      .distribution as Spec;
    const probabilityAt = (height: number) => 1 - Math.exp(-((Math.exp(height) / scale) ** shape));
    const { spec } = probabilityPlot(fitted, { family: "weibull" });
    const points = marksOf(spec, "point");
    expect(points).toHaveLength(20);
    for (const [index, { y }] of points.entries()) expect(probabilityAt(y)).toBeCloseTo((index + 0.7) / 20.4, 4);
    const { values, labelExpr } = spec.encoding.y.axis;
    const labels = values.map((height: number) => (100 * probabilityAt(height)).toFixed(0));
    expect(labelExpr).toContain(JSON.stringify(labels));
  });

  test("says why a family was not fitted", () => {
    expect(() => probabilityPlot([7, 7, 7], { family: "weibull" })).toThrow(/the weibull was not fitted: \w+/);
  });
});

test("frames and series plot as their values do", () => {
  const times = sample(2, 30);
  for (const draw of PLOTS) {
    const { spec } = draw(times);
    expect(draw(frameOf(times.map((time) => ({ time })))).spec).toEqual(spec);
    expect(draw({ $isSeries: true, values: times } as never).spec).toEqual(spec);
  }
});

test("modes, levels of stress and models of repair each get a line, and late entry is noted", () => {
  const times = [12, 15, 17, 19, 22, 26, 31, 40];
  const seriesOf = ({ spec }: { spec: Spec }) => [...new Set(marksOf(spec, "line").map(({ series }) => series))];
  const modes = fitFamilies({ times, modes: times.map((time) => (time % 2 ? "odd" : "even")) }, { family: "weibull" });
  expect(seriesOf(probabilityPlot(modes))).toEqual(["all modes in series", "even (weibull)", "odd (weibull)"]);
  expect(marksOf(probabilityPlot(modes, { mode: "odd" }).spec, "point").map(({ x }) => x)).toEqual([15, 17, 19, 31]);

  const stresses = { volts: times.map((time) => (time < 20 ? 9 : 6)) };
  const tested = fitFamilies({ times, stresses }, { family: "weibull", stress: { volts: "power" }, at: { volts: 3 } });
  expect(seriesOf(probabilityPlot(tested))).toEqual(["volts 6", "volts 9", "in use: volts 3"]);
  expect(notesOf(survivalPlot(tested))).toContain("moved to volts 3");

  const late = survivalPlot(fitFamilies({ times, entry: times.map(() => 10) }, { family: "weibull" }));
  expect(notesOf(late)).toContain("units that reached 10");
  expect(marksOf(late.spec, "line").filter(({ x, y }) => x <= 10 && y !== 1)).toEqual([]);

  expect(seriesOf(meanFailuresPlot({ units: [{ failures: times, end: 45 }] }, { model: "minimal" }))).toEqual([
    "observed",
    "minimal",
  ]);
});

test("awkward data give a plot with finite axes that hold every mark, or a clear error", () => {
  const unit = fc.record({
    step: fc.integer({ min: 0, max: 40 }),
    kind: fc.constantFrom("exact", "exact", "right", "left", "between"),
    count: fc.constantFrom(1, 1, 3, 5000),
  });
  const scales = fc.constantFrom(1e-9, 1, 1e13);
  const ratios = fc.constantFrom(1.0001, 1.1, 2);
  let drawn = 0;
  const property = fc.property(
    fc.array(unit, { minLength: 1, maxLength: 8 }),
    scales,
    ratios,
    (units, scale, ratio) => {
      const rows = units.map(({ step, kind, count }) => {
        const time = scale * ratio ** step;
        return {
          left: kind === "left" ? 0 : time,
          right: kind === "right" ? Infinity : kind === "between" ? time * ratio : time,
          count,
        };
      });
      for (const draw of PLOTS) {
        let spec: Spec;
        try {
          spec = draw(rows).spec;
        } catch (error) {
          if (error instanceof InputError) continue;
          throw error;
        }
        drawn++;
        for (const view of spec.concat ?? [spec]) {
          for (const side of ["x", "y"] as const) {
            const [low, high] = scaleOf(view, side).domain;
            expect(Number.isFinite(low) && Number.isFinite(high) && low < high, `${draw.name} ${side}`).toBe(true);
            const values = marksOf(view, "line").flatMap((row) => row[side] ?? []);
            expect(values.filter((value) => Math.abs(value - (low + high) / 2) > 0.501 * (high - low))).toEqual([]);
          }
        }
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 25 });
  expect(drawn).toBeGreaterThan(50);
});

test("a fit with survivors that was saved as JSON gives the same plot", () => {
  const fitted = fitFamilies({ times: [3, 5, 8, 13, 20, 20], failed: [true, true, true, true, false, false] });
  expect(probabilityPlot(JSON.parse(JSON.stringify(fitted))).spec).toEqual(probabilityPlot(fitted).spec);
});
