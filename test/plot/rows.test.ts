import { describe, expect, test } from "vitest";
import { type Curve, curvePlot, estimatePlot, heatMap, LimitError, linePlot } from "../../src/index.js";
import { bundleBytes, frameOf, marksOf, notesOf, scaleOf, textsOf } from "./inspect.js";

const interval = (value: number) => ({ value, lower: value / 2, upper: value * 2 });
const sweep = [2, 1].flatMap((crews) =>
  [1e-2, 1e-4, 1e-3].map((rate) => ({
    "crews.count": crews,
    "pump.life.rate": rate,
    measure: "unavailability",
    ...interval(rate ** (crews + 1)),
    converged: true,
  })),
);
const withMtbf = [...sweep, ...sweep.map((row) => ({ ...row, measure: "mtbf", ...interval(100) }))];
const byRate = { x: "pump.life.rate", series: "crews.count" };

describe("estimatePlot beside a figure that names no measure", () => {
  test("keeps both on one scale", () => {
    const plain = estimatePlot({ ours: interval(2), printed: interval(3) });
    const mixed = estimatePlot(
      { ours: { measure: "mttf", ...interval(2) }, printed: interval(3) },
      { xTitle: "value" },
    );
    expect(Object.keys(mixed.spec)).toEqual(Object.keys(plain.spec));
    expect(JSON.stringify(mixed.spec)).not.toMatch(/concat/);
  });
});

describe("linePlot", () => {
  test("draws a sweep with dotted names in order, with bands, on log scales", async () => {
    const plot = linePlot(sweep, byRate);
    expect(marksOf(plot.spec, "line", "1").map(({ x, y }) => [x, y])).toEqual([
      [1e-4, 1e-8],
      [1e-3, 1e-6],
      [1e-2, 1e-4],
    ]);
    expect(marksOf(plot.spec, "area", "2")[0]).toMatchObject({ lower: 5e-13, upper: 2e-12 });
    expect([scaleOf(plot.spec, "x").type, scaleOf(plot.spec, "y").type]).toEqual(["log", "log"]);
    expect(await textsOf(plot)).toEqual(
      expect.arrayContaining(["pump.life.rate", "crews.count", "Unavailability", "1e-8"]),
    );
    expect(linePlot(frameOf(sweep), byRate).spec).toEqual(plot.spec);
  });

  test("labels a scale from 1e-16 to 1e25", async () => {
    const plot = linePlot(
      [1e-16, 1e25].map((value, k) => ({ k, value })),
      { x: "k", height: 400 },
    );
    expect(await textsOf(plot)).toEqual(expect.arrayContaining(["1e-15", "1e-5", "1", "1e10", "1e25"]));
  });

  test("gives each measure its own panel and scale, and panels of one measure the same", () => {
    const scales = (rows: object[], options: object) =>
      linePlot(rows, { x: byRate.x, ...options }).spec.concat.map((panel: object) => scaleOf(panel, "y"));
    expect(scales(withMtbf, byRate)).toMatchObject([{ type: "log" }, { type: "linear" }]);
    const [first, second] = scales(sweep, { facet: "crews.count" });
    expect(first).toEqual(second);
  });

  test("gives each panel a scale of its own when asked to", () => {
    const { concat } = linePlot(sweep, { x: byRate.x, facet: "crews.count", sharedScale: false }).spec;
    const alone = linePlot(sweep.slice(3), { x: byRate.x }).spec;
    expect(scaleOf(concat[0], "y")).toEqual(scaleOf(alone, "y"));
    expect(scaleOf(concat[1], "y")).not.toEqual(scaleOf(alone, "y"));
  });

  test("shows zeros, doubts and gaps for what they are", () => {
    const rows = [
      { value: 0, lower: 0, upper: 1e-7, converged: false },
      interval(1e-6),
      { error: "failed" },
      interval(1),
    ];
    const plot = linePlot(
      rows.map((row, k) => ({ k, ...row })),
      { x: "k" },
    );
    const arrow = plot.spec.layer.find(({ mark }: { mark: { shape?: string } }) => mark.shape === "triangle-down");
    expect(arrow).toMatchObject({ mark: { fill: "white" }, data: { values: [{ x: 0, upper: 1e-7 }] } });
    expect(marksOf(plot.spec, "line").map(({ y }) => y)).toEqual([null, 1e-6, null, 1]);
    expect(notesOf(plot)).toMatch(/1 row\..*did not converge.*stands for 0/);
    expect(notesOf(plot.with({ title: "New" }))).toBe(notesOf(plot));
  });

  test("makes a series of each y column, with its own marks", () => {
    const rows = [1, 2].map((k) => ({ k, exact: k, simulated: k + 0.5 }));
    const { spec } = linePlot(rows, {
      x: "k",
      y: ["exact", "simulated"],
      marks: { exact: "line", simulated: "points" },
    });
    expect([marksOf(spec, "line"), marksOf(spec, "point")]).toMatchObject([
      [{ y: 1 }, { y: 2 }],
      [{ y: 1.5 }, { y: 2.5 }],
    ]);
  });

  test("keeps any name as text", async () => {
    const names = ["constructor", "__proto__", "if", "a\"]+'\\", "<b>&"];
    const rows = names.flatMap((name) => names.map((level, value) => ({ name, level, value })));
    const texts = await textsOf(linePlot(rows, { x: "level", series: "name" }));
    for (const name of names) expect(texts.filter((text) => text === name)).toHaveLength(2);
  });

  test("names the forgotten setting, a misspelt column and an unknown option", () => {
    expect(() => linePlot(sweep, { x: byRate.x })).toThrow(/differ in "crews.count"/);
    expect(() => linePlot(sweep, { x: "rate" })).toThrow(/x must be one of crews.count, pump.life.rate/);
    expect(() => linePlot(sweep, { ...byRate, colour: 1 } as never)).toThrow(/no option "colour"/);
    expect(() => linePlot([], byRate)).toThrow(/no rows/);
    const many = Array.from({ length: 99 }, (_, k) => ({ k, value: k }));
    expect(() => linePlot(many, { x: "k", series: "k" })).toThrow(LimitError);
  });

  test("keeps a lone spike among a great many rows, in under 200 kB", async () => {
    const rows = Array.from({ length: 2e5 }, (_, k) => ({ k, ...interval(k === 33_333 ? 9 : 2 + Math.sin(k)) }));
    const plot = linePlot(rows, { x: "k" });
    expect(marksOf(plot.spec, "line")).toContainEqual({ x: 33_333, y: 9, series: "" });
    expect(await bundleBytes(plot)).toBeLessThan(200_000);
  });
});

describe("heatMap", () => {
  const grid = { x: "pump.life.rate", y: "crews.count" };

  test("puts each value in its cell, with its label, on a log scale", async () => {
    const plot = heatMap(sweep, grid);
    expect(marksOf(plot.spec, "rect")).toContainEqual({ x: 0, y: 1, value: 1e-12 });
    expect(scaleOf(plot.spec, "color").type).toBe("log");
    expect(await textsOf(plot)).toEqual(expect.arrayContaining(["1e-12", "Unavailability", "crews.count"]));
  });

  test("marks zeros and doubts, and gives each measure its own colours", async () => {
    const plot = heatMap([{ ...sweep[0], value: 0, converged: false }, ...withMtbf.slice(1)], grid);
    expect(await textsOf(plot)).toEqual(expect.arrayContaining(["0*", "MTBF"]));
    expect(notesOf(plot)).toMatch(/Did not converge.*Grey cells/);
    expect(plot.spec.resolve.scale.color).toBe("independent");
  });

  test("colours names by category, and refuses two rows for one cell", async () => {
    expect(
      await textsOf(
        heatMap(
          sweep.map((row) => ({ ...row, value: "gamma" })),
          grid,
        ),
      ),
    ).toContain("gamma");
    expect(() => heatMap([...sweep, { ...sweep[0], k: 3 }], grid)).toThrow(/differ in "k", so name it in facet/);
  });
});

describe("estimatePlot", () => {
  test("takes estimates by label, and rules off a reference", async () => {
    const plot = estimatePlot({ crude: interval(4), exact: { value: 3, lower: 3, upper: 3 } }, { reference: 20 });
    expect(marksOf(plot.spec, "rule")).toMatchObject([{ y: 20 }, { x: 0, lower: 2, upper: 8, series: "" }]);
    expect(scaleOf(plot.spec, "x").domain[1]).toBeGreaterThan(20);
    expect(await textsOf(plot)).toEqual(expect.arrayContaining(["crude", "exact"]));
  });

  test("sets series side by side on their line", () => {
    const { spec } = estimatePlot(sweep, { label: "pump.life.rate", series: "crews.count" });
    const [first, second] = marksOf(spec, "point").filter(({ y }) => y === 1e-8 || y === 1e-12);
    expect([first.x, second.x]).toEqual([-0.175, 0.175]);
  });

  test("names the lines of a sweep by its settings", async () => {
    expect(await textsOf(estimatePlot(sweep))).toContain("crews.count = 2, pump.life.rate = 0.01");
  });

  test("says when an estimate was not awaited", () => {
    expect(() => estimatePlot({ a: Promise.resolve(interval(1)) } as never)).toThrow(/await/);
  });
});

describe("curvePlot", () => {
  const curve = (method: string, power: number, width: number) => {
    const points = Array.from({ length: 21 }, (_, time) => {
      const value = 1e-9 * time ** power;
      return { time, value, lower: value / width, upper: value * width };
    });
    return { measure: "unreliability", method, converged: method === "exact", points } as Curve;
  };

  test("gives a band to simulated curves only, and says which did not converge", () => {
    const plot = curvePlot({ simulated: curve("crude", 1, 2), solved: curve("exact", 1, 1) });
    expect([marksOf(plot.spec, "area", "simulated").length, marksOf(plot.spec, "area", "solved").length]).toEqual([
      21, 0,
    ]);
    expect(notesOf(plot)).toBe('The run for "simulated" did not converge.');
  });

  test("takes a log scale only for a curve that would lie flat", () => {
    expect([1, 5].map((power) => scaleOf(curvePlot(curve("exact", power, 1)).spec, "y").type)).toEqual([
      "linear",
      "log",
    ]);
  });
});
