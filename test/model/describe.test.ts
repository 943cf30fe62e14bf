import { expect, test } from "vitest";
import { summaryOf } from "../../src/display/displayable.js";
import { consecutive, exponential, or, system, weibull } from "../../src/index.js";

test("a model shows its rules and only the columns that it uses", () => {
  const model = system({
    name: "Pipeline",
    components: [
      { name: "pump", count: 60, life: weibull({ shape: 2, scale: 1128.4 }), repair: exponential({ mean: 8 }) },
      { name: "valve", probability: 1e-5 },
    ],
    failsWhen: or(["valve", "line"]),
    gates: { line: consecutive(4, ["pump"], { circular: true }) },
    crews: { count: 1, order: "risk" },
  });
  expect(summaryOf(model).split("\n")).toEqual([
    "Pipeline: 61 units",
    "  fails when  any of (valve, line)",
    "  crews       1, by least remaining risk",
    "",
    "name   count  life                            probability  repair",
    "pump      60  weibull(shape 2, scale 1128.4)               exponential(mean 8)",
    "valve      1                                         1e-5",
    "",
    "gate  true when",
    "line  4 consecutive, circular of (pump)",
  ]);
});

test("a huge model's summary stays short", () => {
  const components = Array.from({ length: 5000 }, (_, index) => ({ name: `e${index}`, probability: 0.1 }));
  const summary = summaryOf(system({ components, failsWhen: or(components.map(({ name }) => name)) }));
  expect(summary).toContain("… 4988 more");
  expect(summary.length).toBeLessThan(2000);
});
