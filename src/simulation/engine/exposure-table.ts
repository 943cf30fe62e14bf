import type { Law } from "../../distributions/types.js";
import { boundOn } from "./hazard-bounds.js";

/** The true exposure is never more than this many times the table's. */
export const MOST_EXPOSURE_ERROR = 1.5;

/** The table covers the ages from the median life over this up to 2^OCTAVES times that. */
const YOUNGEST = 2 ** 12;
const OCTAVES = 16;
/** An age's band is its exponent and the first three bits of its fraction, in single precision. */
const BANDS_PER_OCTAVE = 8;
const SHIFT = 20;
const BANDS_BELOW_ONE = 127 * BANDS_PER_OCTAVE;
const BANDS = OCTAVES * BANDS_PER_OCTAVE;
const single = new Float32Array(1);
const bits = new Int32Array(single.buffer);

const NOT_FILLED = -1;

/** A life's cumulative hazard, as straight lines over narrow bands of age. It is far quicker than a power or a gamma function. */
export class ExposureTable {
  private readonly perAge: number;
  /** By band: where it starts, the cumulative hazard there, and its mean hazard, or NaN if that is too uneven. */
  private readonly starts = new Float64Array(BANDS);
  private readonly levels = new Float64Array(BANDS);
  private readonly slopes = new Float64Array(BANDS).fill(NOT_FILLED);

  constructor(private readonly life: Law) {
    this.perAge = YOUNGEST / life.quantile(0.5);
  }

  /** Roughly what a unit meets while it ages by `span`, or NaN if the table cannot tell. */
  exposure(age: number, span: number): number {
    const { starts, levels, slopes } = this;
    const from = this.bandOf(age);
    const to = this.bandOf(age + span);
    if (from < 0 || to >= BANDS) return Number.NaN;
    if (slopes[from] === NOT_FILLED) this.fill(from);
    if (from === to) return slopes[from] * span;
    if (slopes[to] === NOT_FILLED) this.fill(to);
    const inLast = slopes[to] * (age - starts[to] + span);
    return levels[to] - levels[from] - slopes[from] * (age - starts[from]) + inLast;
  }

  private bandOf(age: number): number {
    single[0] = age * this.perAge;
    return (bits[0] >> SHIFT) - BANDS_BELOW_ONE;
  }

  private startOf(band: number): number {
    bits[0] = (band + BANDS_BELOW_ONE) << SHIFT;
    return single[0] / this.perAge;
  }

  private fill(band: number): void {
    const { life } = this;
    const start = this.startOf(band);
    const end = this.startOf(band + 1);
    this.starts[band] = start;
    this.levels[band] = -life.logSurvival(start);
    const slope = (-life.logSurvival(end) - this.levels[band]) / (end - start);
    this.slopes[band] = boundOn(life, start, end) <= MOST_EXPOSURE_ERROR * slope ? slope : Number.NaN;
  }
}
