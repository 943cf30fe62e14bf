/** One line of a table. Tables everywhere are arrays of these. */
export type Row = Record<string, unknown>;

/** What a result says about itself. The notebook draws it as HTML and the command line as text. */
export interface Report {
  title?: string;
  /** Labelled values, in order. Numbers are formatted for the reader; `undefined` values are left out. */
  facts?: Row;
  tables?: { caption?: string; rows: readonly Row[] }[];
  /** Reasons to doubt the result. They are shown prominently. */
  warnings?: readonly string[];
  notes?: readonly string[];
}
