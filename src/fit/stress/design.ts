import { quote } from "../../core/checks.js";
import { InputError } from "../../core/errors.js";
import type { Entries } from "../../formats/life-data/types.js";
import { cholesky, dot, type Matrix, solveLower, solveTransposed, zeros } from "../../math/matrix.js";
import type { Lives } from "../tally.js";
import { type Stressing, termOf } from "./laws.js";

/** One combination of stresses, and the rows that were tested at it. */
export interface Level {
  values: number[];
  /** The laws' terms, less their centres, over their spreads. */
  scores: number[];
  rows: number[];
}

/** The plan of an accelerated test. */
export class Design {
  readonly columns: string[];
  /** In rising order of their stresses, so that no result depends on the order of the rows. */
  readonly levels: Level[];
  /** Each term's mean over the failures, and its standard deviation over the levels. */
  readonly centres: number[];
  readonly spreads: number[];
  /** The scores of the conditions of use. */
  readonly use: number[];

  constructor(
    readonly data: Entries,
    { stress, at }: Stressing,
  ) {
    const columns = Object.keys(stress);
    const termsOf = (values: number[]) =>
      columns.map((name, i) => termOf(stress[name], values[i], `the stress ${quote(name)}`));
    const groups = groupRows(columns.map((name) => data.stresses?.[name] ?? []));
    const terms = groups.map(({ values }) => termsOf(values));
    const failed = groups.map(({ rows }) =>
      rows.reduce((sum, row) => sum + (data.right[row] < Infinity ? data.counts[row] : 0), 0),
    );
    const mean = (weights: number[], value: (level: number) => number) =>
      weights.reduce((sum, weight, level) => sum + weight * value(level), 0) /
      weights.reduce((sum, weight) => sum + weight);
    const even = groups.map(() => 1);
    this.columns = columns;
    this.centres = columns.map((_, i) => mean(failed, (level) => terms[level][i]));
    this.spreads = this.centres.map((centre, i) => Math.sqrt(mean(even, (level) => (terms[level][i] - centre) ** 2)));
    const scoresOf = (own: number[]) => own.map((term, i) => (term - this.centres[i]) / this.spreads[i]);
    this.levels = groups.map((group, level) => ({ ...group, scores: scoresOf(terms[level]) }));
    this.use = scoresOf(termsOf(columns.map((name) => at[name])));
    const constant = columns.find((_, i) => groups.every(({ values }) => values[i] === groups[0].values[i]));
    if (constant !== undefined)
      throw new InputError(`the stress ${quote(constant)} has one level, and a law needs two`);
    if (!cholesky(this.crossProducts(even), -1e-9)) {
      throw new InputError(
        `the stresses ${columns.map(quote).join(", ")} vary together, so their effects cannot be told apart`,
      );
    }
  }

  /** The least-squares slopes of ln(time) on the scores, over the failures alone: a start for the search. */
  roughSlopes(): number[] {
    const { left, right, counts } = this.data;
    const sums = [0, ...this.use.map(() => 0)];
    const failed = this.levels.map(({ rows, scores }) => {
      let [weight, logs] = [0, 0];
      for (const row of rows) {
        if (right[row] === Infinity) continue;
        weight += counts[row];
        logs += counts[row] * Math.log(left[row] / 2 + right[row] / 2);
      }
      for (const [i, score] of [1, ...scores].entries()) sums[i] += score * logs;
      return weight;
    });
    const root = cholesky(this.crossProducts(failed), 1e-6);
    return root ? solveTransposed(root, solveLower(root, sums)).slice(1) : this.use.map(() => 0);
  }

  livesAt({ rows }: Level): Lives {
    const { left, right, counts, entry } = this.data;
    const pick = (list: number[]) => {
      const picked = new Float64Array(rows.length);
      for (let i = 0; i < rows.length; i++) picked[i] = list[rows[i]];
      return picked;
    };
    return { left: pick(left), right: pick(right), counts: pick(counts), entry: entry && pick(entry) };
  }

  /** The lives as they would have been at the `target` scores, if ln(scale) has these slopes. */
  movedTo(target: readonly number[], slopes: readonly number[]): Lives {
    const { left, right, counts, entry } = this.data;
    const factors = new Float64Array(left.length);
    for (const { rows, scores } of this.levels) {
      const factor = Math.exp(dot(target, slopes) - dot(scores, slopes));
      for (const row of rows) factors[row] = factor;
    }
    const move = (times: number[]) => {
      const moved = new Float64Array(times.length);
      for (let row = 0; row < times.length; row++) moved[row] = times[row] * factors[row];
      return moved;
    };
    return { left: move(left), right: move(right), counts, ...(entry && { entry: move(entry) }) };
  }

  private crossProducts(weights: number[]): Matrix {
    const products = zeros(this.columns.length + 1);
    for (const [level, { scores }] of this.levels.entries()) {
      const row = [1, ...scores];
      for (let i = 0; i < row.length; i++)
        for (let j = 0; j < row.length; j++) products[i][j] += weights[level] * row[i] * row[j];
    }
    return products;
  }
}

function groupRows(columns: number[][]): Omit<Level, "scores">[] {
  let groups = [{ values: [] as number[], rows: columns[0].map((_, row) => row) }];
  for (const column of columns) {
    groups = groups.flatMap(({ values, rows }) => {
      const byValue = new Map<number, number[]>();
      for (const row of rows) {
        const own = byValue.get(column[row]) ?? [];
        if (own.push(row) === 1) byValue.set(column[row], own);
      }
      return [...byValue].sort(([a], [b]) => a - b).map(([value, own]) => ({ values: [...values, value], rows: own }));
    });
  }
  return groups;
}
