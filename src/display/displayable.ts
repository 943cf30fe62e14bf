import { reportToHtml } from "./html.js";
import type { Report } from "./report.js";
import { reportToText } from "./text.js";

/** Representations of one value, by media type. */
export type MimeBundle = Record<string, unknown>;

/** The method that Jupyter kernels call on a value. It returns a bundle or a promise of one. */
export const DISPLAY = Symbol.for("Jupyter.display");

function reportBundle(report: Report): MimeBundle {
  return { "text/plain": reportToText(report), "text/html": reportToHtml(report) };
}

/** Makes plain data display as a report. The method is hidden, so the value still compares and serialises as data. */
export function withReport<Value extends object>(value: Value, describe: (value: Value) => Report): Value {
  return Object.defineProperty(value, DISPLAY, { value: () => reportBundle(describe(value)), configurable: true });
}

/** The readable summary of a value that `withReport` made. */
export function summaryOf(value: object): string {
  return String((value as Record<symbol, () => MimeBundle>)[DISPLAY]()["text/plain"]);
}

/** An array of rows as a table. */
export function tableBundle(rows: readonly object[]): MimeBundle {
  return reportBundle({ tables: [{ rows }] });
}
