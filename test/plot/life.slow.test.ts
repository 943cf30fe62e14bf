import { expect, test } from "vitest";
import { fit, functionsOf, hazardPlot, histogram, probabilityPlot, survivalPlot, weibull } from "../../src/index.js";
import { bundleBytes, marksOf } from "./inspect.js";

test("plots of a million lifetimes stay under 200 kB and keep both tails", async () => {
  const times = functionsOf(weibull({ shape: 1.5, scale: 1000 })).sample({ count: 1e6, seed: 1 });
  const sorted = Float64Array.from(times).sort();
  const fitted = fit(times);
  const plots = [histogram, survivalPlot, hazardPlot, probabilityPlot].map((draw) => draw(fitted));
  for (const plot of plots) expect(await bundleBytes(plot)).toBeLessThan(200_000);
  expect(marksOf(plots[0].spec, "rect").at(-1)?.to).toBeGreaterThanOrEqual(sorted[1e6 - 1]);
  const shown = marksOf(plots[3].spec.concat[0], "point").map(({ x }) => x);
  expect([shown[0], shown.at(-1)]).toEqual([sorted[0], sorted[1e6 - 1]].map((time) => Number(time.toPrecision(6))));
});
