import { maximise } from "../../math/maximise.js";
import { findPeak, type Peak } from "../estimate.js";
import { formOf, type SimpleFamily } from "../families.js";
import { logLikelihood } from "../likelihood.js";
import { bartlettFactor, chiSquaredTest } from "../ratio-test.js";
import { coarsen, type Sample } from "../sample.js";
import { firstSeenFailed } from "../tally.js";
import type { Fit, FitTest } from "../types.js";
import type { AcceleratedTest } from "./accelerated.js";

/** A level with fewer failures says too little of its own shape. */
const FEWEST_FOR_SHAPE = 3;

/** Likelihood-ratio tests of the two things that an accelerated test assumes, against levels that are free of them. */
export function testStresses(
  { samples: full = [], design }: AcceleratedTest,
  peak: Peak,
  confidence: number,
): Fit["stressTests"] {
  const family = peak.family as SimpleFamily;
  const hasShape = peak.point.length - design.columns.length > 1;
  const form = formOf(family, hasShape || family === "exponential" ? undefined : peak.member.shape);
  const samples = full.map((sample) => coarsen(sample, Math.min(sample.spread || 1, 1 / peak.member.steepness)));
  const logSteepness = Math.log(peak.member.steepness);

  /** The greatest log-likelihood with a scale for each level and one shape for all. */
  const withOwnScales = (levels: Sample[]): number => {
    const best = (sample: Sample, common: number) =>
      maximise(
        ([level]) => logLikelihood(form.memberAt([level, common]), sample),
        [Math.log(sample.failed / (sample.failed + sample.survived))],
        { enough: 1e-9 },
      ).value;
    const total = ([common = 0]: readonly number[]) => levels.reduce((sum, sample) => sum + best(sample, common), 0);
    return hasShape ? maximise(total, [logSteepness], { unit: 30, enough: 1e-4 }).value : total([]);
  };

  const commonShape = (): FitTest | null => {
    const own = samples.flatMap((sample) => {
      const top =
        hasShape && sample.failed >= FEWEST_FOR_SHAPE && isSpreadOut(sample) ? findPeak(family, sample) : undefined;
      return top ? [{ sample, height: top.height }] : [];
    });
    if (own.length < 2) return null;
    const gain = own.reduce((sum, { height }) => sum + height, -withOwnScales(own.map(({ sample }) => sample)));
    const factor = own.reduce((sum, { sample }) => sum + bartlettFactor(sample.failed), 0) / own.length;
    return chiSquaredTest((2 * gain) / factor, own.length - 1, confidence);
  };

  const laws = (): FitTest | null => {
    const failing = samples.filter(({ failed }) => failed > 0);
    const freedom = samples.length - design.columns.length - 1;
    // With a scale of its own, a level's only failure is fitted too well to judge by.
    if (freedom < 1 || peak.sample.failed < FEWEST_FOR_SHAPE * failing.length) return null;
    const factor = hasShape ? bartlettFactor(peak.sample.failed, failing.length + 1) : 1;
    return chiSquaredTest((2 * (withOwnScales(failing) - peak.height)) / factor, freedom, confidence);
  };
  return { commonShape: commonShape(), laws: laws() };
}

/** Whether some unit was still working after another had failed, without which no shape can be estimated. */
function isSpreadOut(sample: Sample): boolean {
  const first = firstSeenFailed(sample);
  return [sample.failures.at.at(-1), sample.survivors.at.at(-1), sample.intervals.at(-1)?.left].some(
    (y = first) => y > first,
  );
}
