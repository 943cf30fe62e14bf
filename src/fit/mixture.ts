import { FITTED_SCALE, FITTED_SHAPE, type Parameter } from "../distributions/fitting.js";
import { type Maximum, maximise } from "../math/maximise.js";
import { findPeak, isLocated, type Peak, peakOf } from "./estimate.js";
import type { Form } from "./families.js";
import { logLikelihood } from "./likelihood.js";
import { bartlettFactor } from "./ratio-test.js";
import { coarsen, failureTimes, type Sample, sampleOf } from "./sample.js";
import { quantilesOf, type Tally } from "./tally.js";
import { TwoWeibulls } from "./two-weibulls.js";

/** Searches start from the failures cut in two at each of these shares, and from a narrow part at each on a wide one. */
const CUTS = [0.03, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.93];
const BUMPS = [0.2, 0.5, 0.8];
/** A part that stands for fewer failures than this has collapsed onto a chance cluster. */
const FEWEST_IN_PART = 3;
/** So has a part that is this many times steeper than the other, unless it stands for many. */
const SPIKE = { ratio: 15, failures: 10 };

/** A point is the log-odds of the first part's weight, then each part's level at its own centre and its ln(shape). */
type Top = Maximum & { centres: number[] };

/** The best interior maximum for two Weibulls, or why there is none. A part can always collapse onto one failure. */
export function findMixturePeak(data: Tally): Peak | string {
  const usual = sampleOf(data);
  const single = findPeak("weibull", usual);
  if (!single || usual.failed < 2 * FEWEST_IN_PART) return "it has too few failures for two parts";
  const sketch = coarsen(usual, 2 * usual.spread);
  const rough = startsFor(sketch).map((start) => climb(sketch, start, 1e-4));
  const tops = rough
    .filter((top) => isSound(top, sketch) && top.value > logLikelihood(single.member, sketch) + 1e-3)
    .sort((a, b) => b.value - a.value);
  for (const candidate of tops) {
    const steepest = Math.exp(Math.max(candidate.point[2], candidate.point[4]));
    const spread = Math.min(usual.spread, 1.5 / steepest);
    const sample = spread < usual.spread ? sampleOf(data, { spread }) : usual;
    const coarse = coarsen(sample, spread);
    const top = climb(sample, inOrder(climb(coarse, inOrder(candidate))));
    if (!isLocated(top) || !isSound(top, coarse)) continue;
    // The smaller part's weight, shape and scale rest on its own failures.
    const early = new TwoWeibulls(top.point, top.centres).failuresOfFirstPart(coarse);
    const bartlett = bartlettFactor(Math.min(early, sample.failed - early), 3);
    return { ...peakOf(mixtureForm(top.centres), top, sample, coarse), bartlett };
  }
  return "its likelihood has no interior maximum: a part collapses onto a few failures, vanishes, or merges with the other";
}

function climb(sample: Sample, { point, centres }: Pick<Top, "point" | "centres">, enough = 0): Top {
  const objective = (nearby: readonly number[]) => logLikelihood(new TwoWeibulls(nearby, centres), sample);
  return { ...maximise(objective, point, { enough, mostSteps: 60 }), centres };
}

/** The same mixture, with the smaller scale first. */
function inOrder({ point, centres }: Top): Pick<Top, "point" | "centres"> {
  const [logOdds, firstLevel, firstLogShape, secondLevel, secondLogShape] = point;
  const [first, second] = new TwoWeibulls(point, centres).parts.map(({ logScale }) => logScale);
  if (first <= second) return { point, centres };
  return { point: [-logOdds, secondLevel, secondLogShape, firstLevel, firstLogShape], centres: centres.toReversed() };
}

function isSound({ point, centres, curvatureRoot }: Top, sample: Sample): boolean {
  if (!curvatureRoot) return false;
  const mixture = new TwoWeibulls(point, centres);
  const early = mixture.failuresOfFirstPart(sample);
  const counts = [early, sample.failed - early];
  return mixture.parts.every(
    ({ shape }, i) =>
      counts[i] >= (shape > SPIKE.ratio * mixture.parts[1 - i].shape ? SPIKE.failures : FEWEST_IN_PART) - 0.5,
  );
}

function startsFor(sample: Sample): Pick<Top, "point" | "centres">[] {
  const times = failureTimes(sample);
  const failedShare = sample.failed / (sample.failed + sample.survived);
  /** A Weibull through the quartiles of the failures between two shares, of whose units `seen` have failed. */
  const partBetween = (from: number, to: number, seen = 1) => {
    const [early, middle, late] = quantilesOf(
      times,
      [0.25, 0.5, 0.75].map((share) => from + share * (to - from)),
    );
    const logShape = Math.log(1.5 / Math.max(late - early, sample.spread / 20, 1e-9));
    return { centre: middle, coordinates: [Math.log(-Math.log1p(-seen / 2)), logShape] };
  };
  const start = (share: number, ...parts: ReturnType<typeof partBetween>[]) => ({
    point: [Math.log(share / (1 - share)), ...parts.flatMap(({ coordinates }) => coordinates)],
    centres: parts.map(({ centre }) => centre),
  });
  return [
    ...CUTS.map((cut) => {
      const weight = cut * failedShare;
      return start(weight, partBetween(0, cut), partBetween(cut, 1, (failedShare - weight) / (1 - weight)));
    }),
    ...BUMPS.map((at) => start(0.4 * failedShare, partBetween(at - 0.2, at + 0.2), partBetween(0, 1, failedShare))),
  ];
}

function mixtureForm(centres: number[]): Form {
  const ofPart = (parameter: Parameter, index: number): Parameter => ({
    ...parameter,
    coordinate: (member, point) => parameter.coordinate((member as TwoWeibulls).parts[index], point),
  });
  return {
    family: "weibullMixture",
    memberAt: (point) => new TwoWeibulls(point, centres),
    parameters: {
      weight1: {
        coordinate: (_, point) => point[0],
        value: (logOdds) => 1 / (1 + Math.exp(-logOdds)),
        slope: (weight) => weight * (1 - weight),
      },
      shape1: ofPart(FITTED_SHAPE, 0),
      scale1: ofPart(FITTED_SCALE, 0),
      shape2: ofPart(FITTED_SHAPE, 1),
      scale2: ofPart(FITTED_SCALE, 1),
    },
    distributionOf: ({ weight1, shape1, scale1, shape2, scale2 }) => ({
      family: "mixture",
      parts: [
        { weight: weight1, distribution: { family: "weibull", shape: shape1, scale: scale1 } },
        { weight: 1 - weight1, distribution: { family: "weibull", shape: shape2, scale: scale2 } },
      ],
    }),
  };
}
