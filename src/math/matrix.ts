/** A small dense matrix, by rows. */
export type Matrix = number[][];

export function zeros(size: number): Matrix {
  return Array.from({ length: size }, () => new Array<number>(size).fill(0));
}

export function dot(a: readonly number[], b: readonly number[]): number {
  return a.reduce((sum, value, i) => sum + value * b[i], 0);
}

/** The lower triangle L with L Lᵀ = matrix + shift · I, or undefined if that sum is not positive definite. */
export function cholesky(matrix: Matrix, shift = 0): Matrix | undefined {
  const lower = zeros(matrix.length);
  for (let row = 0; row < matrix.length; row++) {
    for (let column = 0; column <= row; column++) {
      let rest = matrix[row][column] + (column === row ? shift : 0);
      for (let k = 0; k < column; k++) rest -= lower[row][k] * lower[column][k];
      if (column === row && !(rest > 0 && rest < Infinity)) return undefined;
      lower[row][column] = column === row ? Math.sqrt(rest) : rest / lower[column][column];
    }
  }
  return lower;
}

/** x with L x = right. */
export function solveLower(lower: Matrix, right: readonly number[]): number[] {
  const x = [...right];
  for (let row = 0; row < x.length; row++) {
    for (let k = 0; k < row; k++) x[row] -= lower[row][k] * x[k];
    x[row] /= lower[row][row];
  }
  return x;
}

/** x with Lᵀ x = right. */
export function solveTransposed(lower: Matrix, right: readonly number[]): number[] {
  const x = [...right];
  for (let row = x.length - 1; row >= 0; row--) {
    for (let k = row + 1; k < x.length; k++) x[row] -= lower[k][row] * x[k];
    x[row] /= lower[row][row];
  }
  return x;
}
