import { expect, test } from "vitest";
import { and, atLeast, consecutive, faultTreePlot, type Gate, or, system } from "../../src/index.js";
import { bundleBytes, marksOf, notesOf, textsOf } from "./inspect.js";

const events = (count: number) =>
  Array.from({ length: count }, (_, index) => ({ name: `e${index}`, probability: 0.1 }));

test("a group is one event, a shared gate is drawn once, and a repeated event is marked", async () => {
  const model = system({
    components: [{ name: "pump", count: 100_000, probability: 0.1 }, ...events(2)],
    gates: { line: consecutive(4, ["pump"]) },
    failsWhen: or([and(["line", "e0"]), atLeast(2, ["line", "e0", "e1"])]),
  });
  const plot = faultTreePlot(model);
  const labels = marksOf(plot.spec, "text").map(({ text }) => text);
  expect(labels.sort()).toEqual([
    "4 consecutive",
    "AND",
    "OR",
    "e0",
    "e0",
    "e1",
    "line",
    "line",
    "pump × 100000",
    "≥2",
    "≥4",
  ]);
  const glyphs = marksOf(plot.spec, "point").map(({ glyph }) => glyph);
  expect(glyphs.filter((glyph) => glyph === "repeatedEvent" || glyph === "transfer")).toHaveLength(3);
  expect(await textsOf(faultTreePlot(model, { top: "line" }))).not.toContain("e0");
  expect(() => faultTreePlot(model, { top: "e0" })).toThrow(/a name in the model's gates/);
});

test("a huge tree is drawn from its top, within the size asked for, with nothing overlapping", async () => {
  const count = 5000;
  const gate = (index: number): Gate =>
    or([
      `e${index}`,
      ...[1, 2, 3].map((step) => 3 * index + step).flatMap((next) => (next < count ? [`g${next}`] : [])),
    ]);
  const gates = Object.fromEntries(events(count).map((_, index) => [`g${index}`, gate(index)]));
  const plot = faultTreePlot(system({ components: events(count), gates, failsWhen: and(["g0"]) }), { width: 700 });
  expect(plot.spec.width).toBeLessThanOrEqual(700);
  expect(notesOf(plot)).toContain("not at all");
  const glyphs = marksOf(plot.spec, "point");
  const gaps = glyphs.flatMap((a, i) => glyphs.slice(0, i).map((b) => Math.hypot(a.x - b.x, a.y - b.y)));
  expect(Math.min(...gaps)).toBeGreaterThan(18);
  expect(await bundleBytes(plot)).toBeLessThan(200_000);
});

test("a wide gate counts the inputs that it leaves out", async () => {
  const model = system({ components: events(500), failsWhen: or(events(500).map(({ name }) => name)) });
  expect(await textsOf(faultTreePlot(model))).toEqual(expect.arrayContaining(["e12", "487 more"]));
});

test("rules that are not gates become numbered notes on the events that they concern", () => {
  const life = { family: "exponential", rate: 1 } as const;
  const plot = faultTreePlot({
    format: 1,
    components: [
      { name: "pump", count: 2, life },
      { name: "switch", life },
    ],
    failsWhen: { gate: "spare", of: ["pump"] },
    commonCauses: [{ of: ["pump"], beta: 0.1 }],
    dependencies: [{ trigger: "switch", disables: ["pump[2]"] }],
  });
  const spec = JSON.stringify(plot.spec);
  for (const text of ["SPARE", "pump × 2 (1, 2)", "(1) Common cause"]) expect(spec).toContain(text);
});
