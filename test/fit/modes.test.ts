import { expect, test } from "vitest";
import { unreliability } from "../../src/analysis/measures.js";
import { functionsOf } from "../../src/distributions/index.js";
import { bLife, fit } from "../../src/fit/index.js";
import type { Model } from "../../src/model/types.js";
import { expectClose } from "../math/close.js";

const times = [12, 15, 17, 19, 22, 26, 31, 40, 58, 130];
const modes = ["seal", "seal", "", "shaft", "seal", "shaft", "", "shaft", "seal", "belt[1]"];
const fitted = fit({ times, failed: modes.map(Boolean), modes }, { family: "weibull" });

test("a mode is fitted with the others as survivors", () => {
  const alone = fit({ times, failed: modes.map((mode) => mode === "seal") }, { family: "weibull" });
  expect(fitted.modes?.[1]).toMatchObject({ name: "seal", fits: alone.fits, units: alone.units });
  const saved = JSON.parse(JSON.stringify(fitted));
  expect(bLife(saved, { percent: 10, mode: "seal" })).toEqual(bLife(alone, { percent: 10 }));
  expect(() => bLife(fitted, { percent: 10, mode: "gear" })).toThrow("mode must be one of belt[1], seal, shaft");
});

test("a mode that is too rare for the family keeps a constant rate, with a warning", () => {
  expect(fitted.modes?.[0].distribution).toEqual({ family: "exponential", rate: expect.closeTo(1 / 370, 10) });
  expect(fitted.warnings).toContainEqual(expect.stringMatching(/"belt\[1\]": An exponential stands in/));
});

test("the series system survives only if every mode does", async () => {
  const survival = (fitted.modes ?? []).reduce(
    (chance, mode) => chance * functionsOf(mode.distribution).survival(20),
    1,
  );
  expectClose((await unreliability(fitted.series as Model, { time: 20 })).value, 1 - survival, 1e-12);
});
