/** As much of a danfo DataFrame as Meantime reads. */
export interface Frame {
  readonly columns: readonly string[];
  readonly values: readonly unknown[];
}

/** As much of a danfo Series as Meantime reads. */
export interface Series {
  readonly values: readonly unknown[];
}

// Danfo takes a second or two to load, so its objects are known by a mark that they all carry.
const seriesMark = (value: unknown): unknown => (value as { $isSeries?: unknown } | null | undefined)?.$isSeries;

export function isFrame(value: unknown): value is Frame {
  return seriesMark(value) === false;
}

export function isSeries(value: unknown): value is Series {
  return seriesMark(value) === true;
}

/** A frame's stored values as plain rows. Danfo's own arithmetic is float32, so nothing is computed through it. */
export function rowsOf({ columns, values }: Frame): Record<string, unknown>[] {
  return values.map((row) => Object.fromEntries(columns.map((name, i) => [name, (row as unknown[])[i]])));
}

export function valuesOf(series: Series): unknown[] {
  return [...series.values];
}
