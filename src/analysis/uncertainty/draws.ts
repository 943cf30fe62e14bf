import { Random } from "../../math/random.js";
import { Parameters } from "../../model/parameters/parameters.js";
import type { Model } from "../../model/types.js";

/** Seeding a stream costs as much as many draws, so this many share one. */
export const DRAWS_IN_STREAM = 256;

/** A model's parameters at any numbered draw. A draw depends on the seed and its number, and on nothing else. */
export class Draws {
  readonly parameters: Parameters;
  private readonly random = new Random(0);
  private next = 0;

  constructor(
    written: Model,
    private readonly seed: number,
  ) {
    this.parameters = new Parameters(written);
  }

  /** Returns whether a parameter fell outside its range, and was moved to its bound. */
  moveTo(draw: number): boolean {
    const { parameters, random } = this;
    const start = draw - (draw % DRAWS_IN_STREAM);
    if (this.next <= start || this.next > draw) {
      random.restart(this.seed, `parameters/${start}`);
      this.next = start;
    }
    for (; this.next < draw; this.next++) parameters.draw(random);
    const before = parameters.drawsOutOfRange;
    parameters.draw(random);
    this.next++;
    return parameters.drawsOutOfRange > before;
  }
}
