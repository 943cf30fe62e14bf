/** One line of a table. Tables everywhere are arrays of these. */
export type Row = Record<string, unknown>;

/** How a table is shown. */
export interface TableOptions {
  caption?: string;
  /** The columns to show, in order. Default: every key of the rows. */
  columns?: readonly string[];
  /** Significant digits, for all columns or by column. Default 4. */
  digits?: number | Readonly<Record<string, number>>;
  /** A longer table shows its first and last rows, and says so. Default 40; `Infinity` shows all. */
  maxRows?: number;
}

export interface ReportTable extends TableOptions {
  rows: readonly object[];
}

/** What a result says about itself. The notebook draws it as HTML and the command line as text. */
export interface Report {
  title?: string;
  /** Labelled values, in order. Numbers are formatted for the reader; `undefined` values are left out. */
  facts?: Row;
  tables?: ReportTable[];
  /** Reasons to doubt the result. They are shown prominently. */
  warnings?: readonly string[];
  notes?: readonly string[];
}
