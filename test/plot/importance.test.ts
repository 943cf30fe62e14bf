import { expect, test } from "vitest";
import { and, importance, importancePlot, not, or, system } from "../../src/index.js";
import { marksOf, notesOf, textsOf } from "./inspect.js";

const components = [0.1, 0.5, 0.25].map((probability, index) => ({ name: "abc"[index], probability }));

test("units are ranked by the measure asked for, and an infinite worth is an arrowhead", async () => {
  const rows = await importance(system({ components, failsWhen: and(["a", or(["b", "c"])]) }));
  const birnbaum = importancePlot(rows.toReversed(), { by: "birnbaum", count: 2 });
  expect(marksOf(birnbaum.spec, "point").map(({ y }) => y)).toEqual([0.625, 0.075]);
  expect(await textsOf(birnbaum)).toEqual(
    expect.arrayContaining(["a", "b", "Birnbaum importance", "The top 2 of 3 units."]),
  );
  expect(notesOf(importancePlot(rows, { by: ["reductionWorth", "criticality"] }))).toContain("infinity");
});

test("a measure that the tree does not have is refused", async () => {
  const rows = await importance(system({ components, failsWhen: and(["a", not("b"), "c"]) }));
  expect(() => importancePlot(rows, { by: "fussellVesely" })).toThrow(/have no fussellVesely/);
});
