import type { Report } from "./report.js";
import { reportToText } from "./text.js";

/** Representations of one value, by media type. */
export type MimeBundle = Record<string, unknown>;

/** The method that Jupyter kernels call on a value. It returns a bundle or a promise of one. */
export const DISPLAY = Symbol.for("Jupyter.display");

/** Makes plain data display as a report. The method is hidden, so the value still compares and serialises as data. */
export function withReport<Value extends object>(value: Value, describe: (value: Value) => Report): Value {
  const display = (): MimeBundle => ({ "text/plain": reportToText(describe(value)) });
  return Object.defineProperty(value, DISPLAY, { value: display, configurable: true });
}

/** The readable summary of a value that `withReport` made. */
export function summaryOf(value: object): string {
  return String((value as Record<symbol, () => MimeBundle>)[DISPLAY]()["text/plain"]);
}
