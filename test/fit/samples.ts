import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { expect } from "vitest";
import { lawOf } from "../../src/distributions/law.js";
import type { Distribution } from "../../src/distributions/types.js";
import type { FamilyFit } from "../../src/fit/types.js";
import { readLifeData } from "../../src/formats/life-data/read.js";
import type { Entries } from "../../src/formats/life-data/types.js";
import type { Random } from "../../src/math/random.js";

export const CHI_SQUARED_95 = 3.841458820694124;

export const fixturePath = (file: string) => fileURLToPath(new URL(`fixtures/${file}`, import.meta.url));
export const readFixture = (file: string) => readLifeData(fixturePath(file));

export function spans(...rows: [left: number, right: number, count?: number][]): Entries {
  return { left: rows.map((row) => row[0]), right: rows.map((row) => row[1]), counts: rows.map((row) => row[2] ?? 1) };
}

export type Watch = "complete" | "censored" | "inspected";

/** Units watched to the end, until a random time, or only at six inspections. */
export function observe(distribution: Distribution, count: number, watch: Watch, random: Random): Entries {
  const law = lawOf(distribution);
  const inspections = [0.15, 0.3, 0.45, 0.6, 0.75, 0.9].map((share) => law.quantile(share));
  const rows = Array.from({ length: count }, (): [number, number] => {
    const time = law.sample(random);
    if (watch === "inspected") {
      return [inspections.findLast((at) => at < time) ?? 0, inspections.find((at) => at >= time) ?? Infinity];
    }
    const end = watch === "censored" ? law.sample(random) : Infinity;
    return time <= end ? [time, time] : [end, Infinity];
  });
  return spans(...rows);
}

/** The log-likelihood straight from its definition. */
export function plainLogLikelihood(distribution: Distribution, { left, right, counts, entry }: Entries): number {
  const law = lawOf(distribution);
  const term = (from: number, to: number) =>
    from === to ? law.logDensity(from) : Math.log(law.survival(from) - law.survival(to));
  return left.reduce((sum, from, i) => sum + counts[i] * (term(from, right[i]) - law.logSurvival(entry?.[i] ?? 0)), 0);
}

/** Small data sets of every kind, with many ties, on a grid whose step is a factor from 1 + 1e-9 to 10. */
export const awkwardData = fc
  .record({
    step: fc.constantFrom(1e-9, 1e-4, 0.02, 0.3, Math.LN10),
    kinds: fc.subarray(["failed", "survived", "found", "between"], { minLength: 1 }),
    rows: fc.array(fc.tuple(fc.nat(12), fc.nat(11), fc.constantFrom(1, 1, 1, 2, 7, 25_000)), {
      minLength: 1,
      maxLength: 12,
    }),
  })
  .map(({ step, kinds, rows }) =>
    spans(
      ...rows.map(([position, choice, count]): [number, number, number] => {
        const time = Math.exp(step * position);
        const kind = kinds[choice % kinds.length];
        const end = kind === "between" ? Math.exp(step * (position + 1 + (choice % 5))) : time;
        return [kind === "found" ? 0 : time, kind === "survived" ? Infinity : end, count];
      }),
    ),
  );

/** Units that enter at random ages, if they live that long, and are then watched for a random time. */
export function enterLate(distribution: Distribution, failures: number, random: Random): Entries {
  const law = lawOf(distribution);
  const data = { ...spans(), entry: [] as number[] };
  for (let failed = 0; failed < failures; ) {
    const entry = random.uniform() * law.quantile(0.7);
    const [life, end] = [law.sample(random), entry + law.sample(random)];
    if (life <= entry) continue;
    data.entry.push(entry);
    data.left.push(Math.min(life, end));
    data.right.push(life <= end ? life : Infinity);
    data.counts.push(1);
    if (life <= end) failed++;
  }
  return data;
}

/** Units at each temperature, with 0.7 eV and the given life at 40 °C. The test stops when the share `seen` has failed. */
export function testHot(inUse: Distribution, levels: number[], each: number, seen: number, random: Random): Entries {
  const celsius = levels.flatMap((level) => Array(each).fill(level));
  const slowness = (level: number) => Math.exp(0.7 * 11604.518 * (1 / (level + 273.15) - 1 / 313.15));
  const lives = celsius.map((level) => lawOf(inUse).sample(random) * slowness(level));
  const end = lives.toSorted((a, b) => a - b)[Math.round(seen * lives.length) - 1];
  return {
    ...spans(...lives.map((life): [number, number] => (life <= end ? [life, life] : [end, Infinity]))),
    stresses: { celsius },
  };
}

/** Histories of units with a Weibull life of scale 1,000, straight from the definition of virtual age. */
export function repairHistories(shape: number, improvement: number, count: number, end: number, random: Random) {
  const units = Array.from({ length: count }, () => {
    const failures: number[] = [];
    for (let time = 0; ; failures.push(time)) {
      const age = (1 - improvement) * time;
      time += 1000 * ((age / 1000) ** shape + random.exponential()) ** (1 / shape) - age;
      if (time > end) return { failures, end };
    }
  });
  return { units };
}

/** Checks a fit's log-likelihood against the definition, and that a nudge to any parameter lowers it. */
export function expectMaximum(
  { distribution, logLikelihood }: FamilyFit,
  heightOf: (distribution: Distribution) => number,
): void {
  expect(heightOf(distribution)).toBeCloseTo(logLikelihood, 7);
  for (const [name, value] of Object.entries(distribution)) {
    if (typeof value !== "number") continue;
    for (const factor of [0.9999, 1.0001])
      expect(heightOf({ ...distribution, [name]: value * factor })).toBeLessThan(logLikelihood);
  }
}

/** The log-likelihood of histories, straight from its definition. */
export function plainRepairHeight(
  log: ReturnType<typeof repairHistories>,
  shape: number,
  scale: number,
  improvement: number,
): number {
  let sum = 0;
  for (const unit of log.units) {
    for (const [i, time] of [...unit.failures, unit.end].entries()) {
      const last = unit.failures[i - 1] ?? 0;
      const [from, to] = [last, time].map((each) => (each - improvement * last) / scale);
      sum +=
        from ** shape - to ** shape + (i < unit.failures.length ? Math.log((shape / scale) * to ** (shape - 1)) : 0);
    }
  }
  return sum;
}
