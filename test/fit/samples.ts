import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { lawOf } from "../../src/distributions/law.js";
import type { Distribution } from "../../src/distributions/types.js";
import { readLifeData } from "../../src/formats/life-data/read.js";
import type { Entries } from "../../src/formats/life-data/types.js";
import type { Random } from "../../src/math/random.js";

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
export function plainLogLikelihood(distribution: Distribution, { left, right, counts }: Entries): number {
  const law = lawOf(distribution);
  const term = (from: number, to: number) =>
    from === to ? law.logDensity(from) : Math.log(law.survival(from) - law.survival(to));
  return left.reduce((sum, from, i) => sum + counts[i] * term(from, right[i]), 0);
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
