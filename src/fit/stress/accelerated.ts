import type { Member, Parameter } from "../../distributions/fitting.js";
import { logRatio } from "../../math/logarithms.js";
import { dot } from "../../math/matrix.js";
import { maximise } from "../../math/maximise.js";
import { findPeak, isLocated, type Peak, POLISHED, QUADRATIC_FROM } from "../estimate.js";
import { formOf, type SimpleFamily } from "../families.js";
import { logJacobian, logLikelihood } from "../likelihood.js";
import { recent } from "../recent.js";
import { coarsen, type Sample, sampleOf } from "../sample.js";
import { Shifted } from "../shifted.js";
import { tally } from "../tally.js";
import type { Design } from "./design.js";

/** Past this many levels, as when each unit's stress was measured, it is quicker to move the lives than the law. */
const MOST_LEVELS_APART = 500;

/** Lives at several levels of stress, whose laws differ only in scale. */
export class AcceleratedTest {
  /** Each level's own lives, unless there are too many levels. */
  readonly samples: Sample[] | undefined;
  private readonly roughSlopes: number[];
  /** All the lives, moved to the centre of the design by the rough slopes. Its reference is that of every member. */
  private readonly pooled: Sample;
  private readonly jacobian: number;

  constructor(readonly design: Design) {
    const { levels, data } = design;
    this.roughSlopes = design.roughSlopes();
    this.pooled = sampleOf(
      tally(
        design.movedTo(
          this.roughSlopes.map(() => 0),
          this.roughSlopes,
        ),
      ),
    );
    this.samples =
      levels.length > MOST_LEVELS_APART ? undefined : levels.map((level) => sampleOf(tally(design.livesAt(level))));
    this.jacobian = (this.samples ?? [sampleOf(tally(data))]).reduce(
      (sum, sample) => sum + (sample.reference ? logJacobian(sample) : 0),
      0,
    );
  }

  /** A point is the family's own at the centre of the design, and then the slopes, in units of the lives' spread. */
  findPeak(family: SimpleFamily, shape?: number): Peak | string {
    const { design, samples, pooled } = this;
    const form = formOf(family, shape);
    const start = findPeak(family, coarsen(pooled, pooled.spread), shape);
    if (!start) return "its likelihood has no maximum: the laws can pass through every failure";
    const own = start.point.length;
    const unit = 1 / Math.max(1, start.member.steepness);
    const slopesAt = (point: readonly number[]) => point.slice(own).map((slope) => slope * unit);
    const centreAt = (point: readonly number[]) => form.memberAt(point.slice(0, own));
    const over = (lives: Sample[] | undefined) => {
      const heightOf = this.likelihoodOver(lives);
      return (point: readonly number[]) => heightOf(centreAt(point), slopesAt(point));
    };
    const coarse = samples?.map((sample) => coarsen(sample, Math.min(sample.spread || 1, unit)));
    const heightAt = over(coarse);
    const rough = maximise(heightAt, [...start.point, ...this.roughSlopes.map((slope) => slope / unit)], {
      mostSteps: 100,
    });
    const top = samples && rough.curvatureRoot ? maximise(over(samples), rough.point, { enough: POLISHED }) : rough;
    if (!isLocated(top))
      return "its likelihood has no maximum: too few levels have failures to settle the laws and the spread";

    const inUse = sampleOf(tally(design.movedTo(design.use, slopesAt(top.point))));
    if (!(inUse.reference > 0 && inUse.reference < Infinity))
      return "its life in use lies outside the range of numbers";
    const memberAt = (point: readonly number[]) =>
      new Shifted(centreAt(point), dot(design.use, slopesAt(point)) - logRatio(inUse.reference, pooled.reference));
    const coefficientsAt = (point: readonly number[]) => slopesAt(point).map((slope, i) => slope / design.spreads[i]);
    const plain = (valueAt: (point: readonly number[]) => number): Parameter => ({
      coordinate: (_, point) => valueAt(point),
      value: (value) => value,
      slope: () => 1,
    });
    const interceptAt = (point: readonly number[]) =>
      Math.log(pooled.reference) + centreAt(point).logScale - dot(coefficientsAt(point), design.centres);
    const cost = coarse?.reduce((sum, { intervals }) => sum + intervals.length, 0) ?? design.data.left.length;
    return {
      ...form,
      memberAt,
      point: top.point,
      member: memberAt(top.point),
      sample: coarsen(inUse, Math.min(inUse.spread, unit)),
      heightAt,
      height: heightAt(top.point),
      logLikelihood: top.value + this.jacobian,
      informationRoot: top.curvatureRoot,
      isQuadratic: cost >= QUADRATIC_FROM,
      coefficients: Object.fromEntries([
        ["intercept", plain(interceptAt)],
        ...design.columns.map((column, i) => [column, plain((point) => coefficientsAt(point)[i])]),
      ]),
    };
  }

  private likelihoodOver(samples: Sample[] | undefined): (centre: Member, slopes: number[]) => number {
    const { design } = this;
    const { reference } = this.pooled;
    if (!samples) {
      const moved = recent((...slopes) =>
        sampleOf(
          tally(
            design.movedTo(
              slopes.map(() => 0),
              slopes,
            ),
          ),
          { reference },
        ),
      );
      return (centre, slopes) => logLikelihood(centre, moved(...slopes));
    }
    const offsets = samples.map((sample) => logRatio(reference, sample.reference));
    return (centre, slopes) =>
      samples.reduce(
        (sum, sample, i) => sum + logLikelihood(centre, sample, offsets[i] + dot(design.levels[i].scores, slopes)),
        0,
      );
  }
}
