import type { Random } from "./random.js";

/** Gamma draws by Marsaglia and Tsang's method (2000). A shape below 1 is drawn as shape + 1 and then shrunk. */
export class GammaVariate {
  private readonly centre: number;
  private readonly spread: number;

  constructor(private readonly shape: number) {
    this.centre = (shape < 1 ? shape + 1 : shape) - 1 / 3;
    this.spread = 1 / Math.sqrt(9 * this.centre);
  }

  draw(random: Random, scale = 1): number {
    const { centre, shape } = this;
    for (;;) {
      const z = random.normal();
      const root = 1 + this.spread * z;
      if (root <= 0) continue;
      const cube = root * root * root;
      const square = z * z;
      const uniform = random.uniform();
      if (
        uniform < 1 - 0.0331 * square * square ||
        Math.log(uniform) < square / 2 + centre * (1 - cube + Math.log(cube))
      ) {
        return scale * centre * cube * (shape < 1 ? Math.exp(-random.exponential() / shape) : 1);
      }
    }
  }
}
