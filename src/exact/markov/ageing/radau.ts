import { integrate } from "../../../math/quadrature.js";
import { findRoot } from "../../../math/roots.js";

export const STAGES = 8;

/** Radau IIA collocation, of order 2 × `STAGES` − 1. It damps fast transitions at any step size. */
export class Radau {
  /** Shares of a step; the last is its end. */
  readonly nodes = radauNodes();
  /** Row i integrates, up to node i, the polynomial through values at the nodes. */
  private readonly weights = Float64Array.from(
    this.nodes.flatMap((end) => this.nodes.map((node) => integrate((x) => this.basis(node, x), 0, end).value)),
  );
  private readonly matrix = new Float64Array(STAGES * STAGES);

  /** The integral over the whole step of a function given at the nodes. */
  integral(values: Float64Array): number {
    let sum = 0;
    for (let j = 0; j < STAGES; j++) sum += this.weights[(STAGES - 1) * STAGES + j] * values[j];
    return sum;
  }

  /** Solves y′ = gain − loss · y over a step, with both given at the nodes, and writes y at the nodes into `path`. */
  solve(start: number, gain: Float64Array, loss: Float64Array, path: Float64Array): void {
    const { weights, matrix } = this;
    for (let i = 0; i < STAGES; i++) {
      let sum = start;
      for (let j = 0; j < STAGES; j++) {
        sum += weights[i * STAGES + j] * gain[j];
        matrix[i * STAGES + j] = weights[i * STAGES + j] * loss[j];
      }
      matrix[i * STAGES + i] += 1;
      path[i] = sum;
    }
    // The leading minors of this matrix are positive for all losses, so it needs no pivoting.
    for (let k = 0; k < STAGES; k++) {
      const inverse = 1 / matrix[k * STAGES + k];
      for (let i = k + 1; i < STAGES; i++) {
        const factor = matrix[i * STAGES + k] * inverse;
        for (let j = k + 1; j < STAGES; j++) matrix[i * STAGES + j] -= factor * matrix[k * STAGES + j];
        path[i] -= factor * path[k];
      }
    }
    for (let i = STAGES - 1; i >= 0; i--) {
      let sum = path[i];
      for (let j = i + 1; j < STAGES; j++) sum -= matrix[i * STAGES + j] * path[j];
      path[i] = sum / matrix[i * STAGES + i];
    }
  }

  private basis(node: number, x: number): number {
    return this.nodes.reduce(
      (product, other) => (other === node ? product : (product * (x - other)) / (node - other)),
      1,
    );
  }
}

/** The roots of the difference of two successive Legendre polynomials, moved to [0, 1]. */
function radauNodes(): number[] {
  const difference = (share: number) => {
    const x = 2 * share - 1;
    let [lower, upper] = [1, x];
    for (let n = 1; n < STAGES; n++) [lower, upper] = [upper, ((2 * n + 1) * x * upper - n * lower) / (n + 1)];
    return upper - lower;
  };
  const nodes: number[] = [];
  const cell = 1 / (2 * STAGES ** 2);
  for (let from = 0; nodes.length < STAGES - 1; from += cell) {
    if (difference(from) * difference(from + cell) < 0) nodes.push(findRoot(difference, from, from + cell));
  }
  return [...nodes, 1];
}
