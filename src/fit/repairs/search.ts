import { quote } from "../../core/checks.js";
import { formatNumber } from "../../display/numbers.js";
import type { RepairHistories } from "../../formats/life-data/types.js";
import { logRatio } from "../../math/logarithms.js";
import { maximise } from "../../math/maximise.js";
import { findPeak, type Peak } from "../estimate.js";
import { whyNoShape } from "../existence.js";
import { formOf } from "../families.js";
import { folded, shareAt, shareWithin } from "../fold.js";
import { logJacobian, logLikelihood } from "../likelihood.js";
import { recent } from "../recent.js";
import { sampleOf } from "../sample.js";
import { tally } from "../tally.js";
import { condenseSpells, livesOf, type Spells, spellsOf } from "./spells.js";
import type { RepairModel } from "./types.js";

/** The likelihood may have several maxima in the improvement, so it is first looked at in this many steps. */
const LOOKS = 12;
/** With fewer failures, some improvement can put them all at one virtual age. */
const FEWEST_FOR_IMPERFECT = 3;
/** A search that ends on a shape this many times that of the best look has found such an improvement. */
const RUNAWAY = 20;
/** An end of the range that is this close in log-likelihood to the search's end is the maximum. */
const TIE = 1e-8;
/** The width of a cell of spells, as a share of the spread of their lengths, or of 1. */
const CELL = 1 / 4;

const WEIBULL = formOf("weibull");

/** Repair histories, ready for any model of repair to be fitted to them. */
export class RepairSearch {
  private readonly spells: Spells;
  private readonly withAgeKept: (kept: number) => Peak | string;
  /** After many repairs even a small share of the age matters, so the steps toward renewal are finer by this. */
  private readonly stretch: number;

  constructor(private readonly units: RepairHistories["units"]) {
    this.spells = spellsOf(units);
    this.withAgeKept = recent((kept) => fitWeibull(this.spells, kept));
    this.stretch = Math.log1p(units.reduce((most, { failures }) => Math.max(most, failures.length), 1));
  }

  /** The model's estimate, or the reason that it has none. */
  peakOf(model: RepairModel): Peak | string {
    if (model === "minimal") return this.withAgeKept(1);
    for (const { name, failures } of this.units) {
      const twice = failures.find((time, i) => time === failures[i - 1]);
      if (twice === undefined) continue;
      return `the unit ${quote(name)} fails twice at ${formatNumber(twice, 8)}, and a life of 0 leaves the likelihood no maximum`;
    }
    const renewal = this.withAgeKept(0);
    if (model === "renewal" || typeof renewal === "string") return renewal;
    if (this.spells.since.every((time) => time === 0)) return "no unit was watched after a repair";
    return renewal.sample.failed < FEWEST_FOR_IMPERFECT ? "there are too few failures" : this.withAgeEstimated(renewal);
  }

  private keptAt(share: number): number {
    return Math.expm1(this.stretch * share) / Math.expm1(this.stretch);
  }

  /** A point is the Weibull's, and then the angle of the age that is kept. */
  private withAgeEstimated(renewal: Peak): Peak | string {
    const sketch = condenseSpells(this.spells, CELL * Math.max(1e-3, Math.min(1, 1.5 / renewal.member.steepness)));
    const looks = Array.from({ length: LOOKS + 1 }, (_, step) => (step / LOOKS) * (Math.PI / 2)).flatMap((angle) => {
      const peak = fitWeibull(sketch, this.keptAt(shareAt(angle)));
      return typeof peak === "string" ? [] : [{ angle, peak }];
    });
    const best = looks.reduce((a, b) => (b.peak.logLikelihood > a.peak.logLikelihood ? b : a));
    const { reference } = best.peak.sample;
    const pointOf = ({ angle, peak: { point, member, sample } }: typeof best) => [
      point[0] + member.steepness * logRatio(reference, sample.reference),
      point[1],
      angle,
    ];
    const [roughHeightAt, fullHeightAt] = [sketch, this.spells].map((spells) => this.likelihoodOf(spells, reference));
    // At either end the slope in the angle is 0, whichever way the likelihood goes.
    const nudge = Math.PI / 8 / LOOKS;
    const start = pointOf(best).with(2, Math.max(nudge, Math.min(Math.PI / 2 - nudge, best.angle)));
    const rough = maximise(roughHeightAt, start, { enough: 1e-9, mostSteps: 40 });
    const top = sketch === this.spells ? rough : maximise(fullHeightAt, rough.point, { enough: 1e-3, mostSteps: 10 });
    const ends = [renewal, this.withAgeKept(1)].flatMap((peak, i) =>
      typeof peak === "string" ? [] : [{ angle: (i * Math.PI) / 2, peak }],
    );
    const end = ends.reduce((a, b) => (b.peak.logLikelihood > a.peak.logLikelihood ? b : a));
    const isInside = top.value > end.peak.logLikelihood + TIE;
    const point = isInside ? folded(top.point) : pointOf(end);
    const member = WEIBULL.memberAt(point);
    if (member.shape > RUNAWAY * best.peak.member.shape)
      return "its likelihood has no maximum: the failures can all fall at one virtual age";
    // The sketch's peak lies a little off the true one, and is moved onto it.
    const offset = folded(rough.point).map((x, axis) => (sketch === this.spells ? 0 : x - point[axis]));
    const heightAt = (at: readonly number[]) => roughHeightAt(at.map((x, axis) => x + offset[axis]));
    const improvement = {
      coordinate: (_: unknown, at: readonly number[]) => at[2],
      value: (angle: number) => 1 - this.keptAt(shareWithin(angle)),
      slope: () => 1,
    };
    return {
      ...WEIBULL,
      parameters: { ...WEIBULL.parameters, improvement },
      point,
      member,
      sample: best.peak.sample,
      heightAt,
      height: heightAt(point),
      logLikelihood: isInside ? top.value : end.peak.logLikelihood,
      // With a shape of 1 the improvement is free, and with less the peak can be a cusp. Either way this is only a guide.
      informationRoot: rough.curvatureRoot ?? [...best.peak.informationRoot.map((row) => [...row, 0]), [0, 0, 1]],
      isQuadratic: false,
      isFolded: true,
      rivals: looks.map(pointOf),
    };
  }

  private likelihoodOf(spells: Spells, reference: number): (point: readonly number[]) => number {
    const livesAt = recent((angle) => {
      const sample = sampleOf(tally(livesOf(spells, this.keptAt(shareAt(angle)))), { reference });
      return { sample, jacobian: logJacobian(sample) };
    });
    return (point) => {
      const { sample, jacobian } = livesAt(point[2]);
      return logLikelihood(WEIBULL.memberAt(point), sample) + jacobian;
    };
  }
}

function fitWeibull(spells: Spells, kept: number): Peak | string {
  const lives = tally(livesOf(spells, kept));
  const obstacle = whyNoShape(lives);
  if (obstacle) return kept < 1 ? `counting from each repair, ${obstacle}` : obstacle;
  return findPeak("weibull", sampleOf(lives)) ?? "its likelihood is too flat for the maximum to be located";
}
