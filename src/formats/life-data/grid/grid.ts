import { tidy } from "../cells/words.js";

export type Row = readonly unknown[];

const MOST_SHARED_TEXTS = 50_000;

/** Cells as they stand in a file or a sheet, titles and all. One list holds them, since a list a row takes far more. */
export class Grid {
  length = 0;
  readonly assumptions: string[] = [];
  private readonly cells: unknown[];
  private readonly starts: Int32Array;
  /** Statuses and dates recur, and are held once. */
  private readonly shared = new Map<unknown, unknown>();

  constructor(
    most: { rows: number; cells: number },
    /** `line 7` or `row 7`. */
    readonly placeOf: (row: number) => string,
    readonly delimiter?: string,
  ) {
    this.cells = new Array(most.cells);
    this.starts = new Int32Array(most.rows + 1);
  }

  static of(rows: readonly ArrayLike<unknown>[], placeOf: (row: number) => string, delimiter?: string): Grid {
    const grid = new Grid({ rows: rows.length, cells: 0 }, placeOf, delimiter);
    for (const row of rows) grid.add(row);
    return grid;
  }

  add(row: ArrayLike<unknown>): void {
    const start = this.starts[this.length];
    for (let i = 0; i < row.length; i++) {
      const cell = this.shared.get(row[i]) ?? tidy(row[i]);
      if (this.shared.size < MOST_SHARED_TEXTS) this.shared.set(row[i], cell);
      this.cells[start + i] = cell;
    }
    this.starts[++this.length] = start + row.length;
  }

  row = (row: number): Row => this.cells.slice(this.starts[row], this.starts[row + 1]);

  /** Frees the cells once they are in columns. The rows' places stay. */
  clear(): void {
    this.cells.length = 0;
  }

  cell(row: number, column: number): unknown {
    return this.starts[row] + column < this.starts[row + 1] ? this.cells[this.starts[row] + column] : undefined;
  }
}
