import type { Law } from "../../distributions/types.js";

/** Bands end at the cumulative hazards (j / 2)² up to this j, and from there on at ages that grow by a fixed factor. */
const EVEN_BANDS = 12;
const GROWTH = 1.25;
const GROWING_BANDS = 120;
/** Where the first band is divided, in cumulative hazard, if its hazard is uneven. */
const EARLY_ENDS = [2 ** -11, 2 ** -8, 2 ** -5];
/** A band has no bound if that would be more than this many times its mean hazard. */
const MOST_WASTE = 8;
const LOOKS = 16;
const MARGIN = 1.05;
const LEAP = 1.5;

/** A life in bands of age, each with a bound on the hazard in it: what thinning needs (Lewis and Shedler, 1979). */
export class HazardBounds {
  /** By band. The last has no end. */
  readonly ends: Float64Array;
  /** By band. Infinity where there is none of use. */
  readonly bounds: Float64Array;

  constructor(life: Law) {
    const ageAt = (cumulativeHazard: number): number => life.inverseLogSurvival(-cumulativeHazard);
    const ends = Array.from({ length: EVEN_BANDS }, (_, j) => ageAt(((j + 1) / 2) ** 2));
    for (let j = 0; j < GROWING_BANDS; j++) ends.push(GROWTH * ends[ends.length - 1]);
    if (boundOn(life, 0, ends[0]) === Infinity) ends.unshift(...EARLY_ENDS.map(ageAt));
    this.ends = Float64Array.from([...ends, Infinity]);
    this.bounds = this.ends.map((end, j) => (end < Infinity ? boundOn(life, j > 0 ? ends[j - 1] : 0, end) : Infinity));
  }

  bandOf(age: number): number {
    let band = 0;
    while (this.ends[band] <= age) band++;
    return band;
  }
}

/** A bound on the hazard between two ages, or Infinity if there is none of use. */
export function boundOn(life: Law, from: number, to: number): number {
  const step = (to - from) / LOOKS;
  const meanOver = (start: number, span: number) => (life.logSurvival(start) - life.logSurvival(start + span)) / span;
  const hazards = Array.from({ length: LOOKS + 2 }, (_, look) => life.hazard(from + look * step));
  let greatest = hazards[0];
  for (let look = 1; look <= LOOKS; look++) {
    // A leap and then a fall hide a peak of any height, such as early failures have just past a threshold.
    if (hazards[look] > Math.max(LEAP * hazards[look - 1], hazards[look + 1])) return Infinity;
    greatest = Math.max(greatest, hazards[look], meanOver(from + (look - 1) * step, step));
  }
  return greatest > 0 && greatest <= MOST_WASTE * meanOver(from, to - from) ? MARGIN * greatest : Infinity;
}
