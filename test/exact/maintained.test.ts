import { expect, test } from "vitest";
import { runJob } from "../../src/core/job.js";
import { solveIndependent } from "../../src/exact/independent.js";
import { compileModel } from "../../src/model/compile.js";
import { expectClose, rate } from "./markov/support.js";

const weibull = (shape, scale) => ({ family: "weibull", shape, scale });
const fixed = (value) => ({ family: "fixed", value });

/** Like units in parallel. */
async function solve(unit, inspections, measure, time = undefined, average = false) {
  const model = compileModel({
    format: 1,
    components: [{ name: "unit", ...unit }],
    failsWhen: { gate: "and", of: ["unit"] },
    ...(inspections.length > 0 && { inspections: inspections.map((clock) => ({ of: ["unit"], ...clock })) }),
  });
  const times = time === undefined ? undefined : [time];
  return (
    await runJob("test", {}, (job) => solveIndependent(model, { measure, times, average, onlyIfQuick: true, job }))
  ).values[0];
}

// These come from a separate solver, by Markov chains and by sums over periods.
const valves = { count: 3, life: rate(4e-7), repair: fixed(12) };
const springs = { count: 2, life: weibull(2, 9000), repair: fixed(48) };
test.each([
  [valves, { every: 730 }, 8760, true, 6.60632075187e-12],
  [valves, { every: 730 }, undefined, false, 6.64125014358e-12],
  [springs, { every: 1000, detects: 0.9 }, 7700, false, 0.0087392255176],
  [springs, { every: 1000, detects: 0.9 }, 10000, true, 0.0040768971579],
  [springs, { every: 1000, detects: 0.9 }, undefined, false, 0.00694322340678],
])("inspected units agree with reference %#", async (unit, inspection, time, average, value) => {
  expectClose(await solve(unit, [inspection], "unavailability", time, average), value, 1e-8);
});

/** The chance of being down of a unit that is up, hidden or in repair, stepped through its inspections. */
function byStates(failure, repair, inspections, time) {
  let [now, up, hidden, mending] = [0, 1, 0, 0];
  for (const [at, detects] of [...inspections.filter(([at]) => at <= time).sort(([a], [b]) => a - b), [time, 0]]) {
    const [lasts, drags] = [Math.exp(-failure * (at - now)), Math.exp(-repair * (at - now))];
    up = up * lasts + (mending * repair * (lasts - drags)) / (repair - failure);
    hidden = 1 - up - mending * drags;
    [now, mending, hidden] = [at, mending * drags + detects * hidden, (1 - detects) * hidden];
  }
  return hidden + mending;
}
const rounds = (first, every, detects) => Array.from({ length: 200 }, (_, i) => [first + i * every, detects]);

test("partial and full tests together, with repairs that outlast them, agree with the unit's states", async () => {
  const inspections = [{ every: 1, first: 0.3, detects: 0.6 }, { every: 4 }];
  const expected = byStates(0.2, 0.7, [...rounds(0.3, 1, 0.6), ...rounds(4, 4, 1)], 13.9);
  expectClose(await solve({ life: rate(0.2), repair: rate(0.7) }, inspections, "unavailability", 13.9), expected, 1e-9);
});

test("the long run of staggered tests is the mean over a late period", async () => {
  const down = (first, time) => byStates(0.2, 3, rounds(first, 2, 0.8), time);
  let mean = 0;
  for (let i = 0.5; i < 400; i++) mean += (down(2, 100 + i / 200) * down(3, 100 + i / 200)) / 400;
  const pair = { count: 2, life: rate(0.2), repair: rate(3) };
  expectClose(await solve(pair, [{ every: 2, stagger: true, detects: 0.8 }], "unavailability"), mean, 1e-5);
});

test("an inspection that renews gives the textbook's sawtooth", async () => {
  const [unit, clock] = [{ life: rate(1e-3) }, [{ every: 100, renews: true }]];
  expectClose(await solve(unit, clock, "unavailability", 1234), -Math.expm1(-0.034));
  expectClose(await solve(unit, clock, "unavailability"), 1 + Math.expm1(-0.1) / 0.1, 1e-9);
  expect(await solve(unit, [{ every: 0.1, renews: true }], "unavailability", 0.3)).toBe(0);
});

test("replacement multiplies the survival of each interval, counted from the unit's age", async () => {
  const life = weibull(2, 10);
  expectClose(
    await solve({ life, age: 1, replacement: { age: 3 } }, [], "unreliability", 9),
    -Math.expm1(-(8 + 18 + 1) / 100),
  );
  expectClose(
    await solve({ life, age: 1, replacement: { every: 3 } }, [], "unreliability", 7),
    -Math.expm1(-(15 + 9 + 1) / 100),
  );
  expect(await solve({ life, replacement: { age: 3, takes: fixed(1) } }, [], "unreliability", 3.5)).toBe(1);
});

test("replacement by age has the long run of a renewal-reward process", async () => {
  const belt = { life: weibull(3, 9000), repair: fixed(24), replacement: { age: 4000 } };
  expectClose(await solve(belt, [], "mtbf"), 46596.8947971, 1e-9);
  const fails = -Math.expm1(-0.5);
  const downTime = 3 * fails + 0.5 * (1 - fails);
  const planned = { life: rate(0.1), repair: fixed(3), replacement: { age: 5, takes: fixed(0.5) } };
  expectClose(await solve(planned, [], "unavailability"), downTime / (10 * fails + downTime));
  expectClose(await solve(planned, [], "mtbf"), 10 * fails + downTime);
});

test.each([
  [{ ...springs, replacement: { every: 600 } }, [], "unavailability", "has planned replacement"],
  [{ ...springs, improvement: 0.5 }, [{ every: 9 }], "unavailability", "has imperfect repair"],
  [springs, [{ every: rate(1) }], "unavailability", "inspections come at random"],
  [springs, [{ every: 900 }], "mtbf", "frequency of failures"],
  [{ count: 2, life: rate(1) }, [{ every: 9, renews: true }], "mttf", "comes back up"],
])("upkeep with no closed form is refused %#", async (unit, inspections, measure, message) => {
  await expect(solve(unit, inspections, measure)).rejects.toThrow(message);
});
