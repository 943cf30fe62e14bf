import { quote } from "../../core/checks.js";
import { formatNumber } from "../../display/numbers.js";
import type { RepairHistories } from "../../formats/life-data/types.js";
import { logRatio } from "../../math/logarithms.js";
import { maximise } from "../../math/maximise.js";
import { findPeak, type Peak, QUADRATIC_FROM } from "../estimate.js";
import { whyNoShape } from "../existence.js";
import { formOf } from "../families.js";
import { angleOf, shareAt, shareWithin } from "../fold.js";
import { logJacobian, logLikelihood } from "../likelihood.js";
import { recent } from "../recent.js";
import { sampleOf } from "../sample.js";
import { type Lives, tally } from "../tally.js";
import type { RepairModel } from "./types.js";

/** The likelihood may have several maxima in the improvement, so it is first looked at in this many steps. */
const LOOKS = 12;
/** With fewer failures, some improvement can put them all at one virtual age. */
const FEWEST_FOR_IMPERFECT = 3;
/** An end of the range that is this close in log-likelihood to the search's end is the maximum. */
const TIE = 1e-8;

type Units = RepairHistories["units"];

/** A repaired unit's history is a series of lives, each of which enters late, at the virtual age that the repair left. */
export class RepairSearch {
  private readonly since: Float64Array;
  private readonly lasted: Float64Array;
  private readonly failed: Uint8Array;
  private readonly counts: Float64Array;
  private readonly mostFailures: number;
  private readonly peaks = new Map<number, Peak | string>();

  constructor(private readonly units: Units) {
    const length = units.reduce((sum, { failures }) => sum + failures.length + 1, 0);
    this.since = new Float64Array(length);
    this.lasted = new Float64Array(length);
    this.failed = new Uint8Array(length);
    this.counts = new Float64Array(length).fill(1);
    this.mostFailures = units.reduce((most, { failures }) => Math.max(most, failures.length), 1);
    let row = 0;
    for (const { failures, end } of units) {
      for (let i = 0; i <= failures.length; i++, row++) {
        this.since[row] = i > 0 ? failures[i - 1] : 0;
        this.lasted[row] = (i < failures.length ? failures[i] : end) - this.since[row];
        this.failed[row] = Number(i < failures.length);
      }
    }
  }

  /** The model's estimate, or the reason that it has none. */
  peakOf(model: RepairModel): Peak | string {
    if (model === "minimal") return this.withAgeKept(1);
    for (const { name, failures } of this.units) {
      const twice = failures.find((time, i) => time === failures[i - 1]);
      if (twice !== undefined) {
        return `the unit ${quote(name)} fails twice at ${formatNumber(twice, 8)}, and a life of 0 leaves the likelihood no maximum`;
      }
    }
    const renewal = this.withAgeKept(0);
    if (model === "renewal" || typeof renewal === "string") return renewal;
    if (!this.since.some((time, row) => time > 0 && this.lasted[row] > 0)) return "no unit was watched after a repair";
    return renewal.sample.failed < FEWEST_FOR_IMPERFECT ? "there are too few failures" : this.withAgeEstimated();
  }

  /** The lives, if a repair leaves the share `kept` of all operating time as virtual age. */
  private livesAt(kept: number): Lives {
    const { since, lasted, failed, counts } = this;
    const [entry, left, right] = [0, 1, 2].map(() => new Float64Array(since.length));
    for (let row = 0; row < since.length; row++) {
      entry[row] = kept * since[row];
      left[row] = entry[row] + lasted[row];
      right[row] = failed[row] ? left[row] : Infinity;
    }
    return { left, right, counts, entry };
  }

  private withAgeKept(kept: number): Peak | string {
    const search = () => {
      const lives = tally(this.livesAt(kept));
      return (
        whyNoShape(lives) ??
        findPeak("weibull", sampleOf(lives)) ??
        "its likelihood is too flat for the maximum to be located"
      );
    };
    const peak = this.peaks.get(kept) ?? search();
    this.peaks.set(kept, peak);
    return peak;
  }

  /** After many repairs even a small share of the age matters, so the steps are finer there. */
  private keptAt(share: number): number {
    const stretch = Math.log1p(this.mostFailures);
    return Math.expm1(stretch * share) / Math.expm1(stretch);
  }

  /** A point is the Weibull's, and then the angle of the age that is kept. */
  private withAgeEstimated(): Peak | string {
    const looks = Array.from({ length: LOOKS + 1 }, (_, step) => (step / LOOKS) * (Math.PI / 2)).flatMap((angle) => {
      const peak = this.withAgeKept(this.keptAt(shareAt(angle)));
      return typeof peak === "string" ? [] : [{ angle, peak }];
    });
    const best = looks.reduce((a, b) => (b.peak.logLikelihood > a.peak.logLikelihood ? b : a));
    const { reference } = best.peak.sample;
    const pointOf = ({ angle, peak: { point, member, sample } }: typeof best) => [
      point[0] + member.steepness * logRatio(reference, sample.reference),
      point[1],
      angle,
    ];
    const form = formOf("weibull");
    const livesAt = recent((angle) => {
      const sample = sampleOf(tally(this.livesAt(this.keptAt(shareAt(angle)))), { reference });
      return { sample, jacobian: logJacobian(sample) };
    });
    const heightAt = (point: readonly number[]) => {
      const { sample, jacobian } = livesAt(point[2]);
      return logLikelihood(form.memberAt(point), sample) + jacobian;
    };
    // At either end the slope in the angle is 0, whichever way the likelihood goes.
    const nudge = Math.PI / 8 / LOOKS;
    const start = pointOf(best).with(2, Math.max(nudge, Math.min(Math.PI / 2 - nudge, best.angle)));
    const top = maximise(heightAt, start, { enough: 1e-9, mostSteps: 40 });
    const isBetter = top.value > best.peak.logLikelihood + TIE;
    const point = isBetter ? top.point.with(2, angleOf(shareAt(top.point[2]))) : pointOf(best);
    if (form.memberAt(point).shape > 20 * best.peak.member.shape)
      return "its likelihood has no maximum: the failures can all fall at one virtual age";
    const height = heightAt(point);
    const improvement = {
      coordinate: (_: unknown, at: readonly number[]) => at[2],
      value: (angle: number) => 1 - this.keptAt(shareWithin(angle)),
      slope: () => 1,
    };
    return {
      ...form,
      parameters: { ...form.parameters, improvement },
      point,
      member: form.memberAt(point),
      sample: livesAt(point[2]).sample,
      heightAt,
      height,
      logLikelihood: height,
      // With a shape of 1 the improvement is free, and with less the peak can be a cusp. Either way it is only a guide.
      informationRoot: top.curvatureRoot ?? [...best.peak.informationRoot.map((row) => [...row, 0]), [0, 0, 1]],
      isQuadratic: best.peak.sample.failed >= QUADRATIC_FROM && isFarFromEnds(point[2], top.curvatureRoot?.[2][2] ?? 0),
      foldedAxis: 2,
      rivals: looks.map(pointOf),
    };
  }
}

/** Whether an angle, whose standard error is 1 / `precision`, is far enough from its bounds to be as good as normal. */
function isFarFromEnds(angle: number, precision: number): boolean {
  return Math.min(angle, Math.PI / 2 - angle) * precision > 20;
}
