import { printable } from "../core/printable.js";
import { layOutFacts, layOutTable, type TableLayout } from "./layout.js";
import type { Report } from "./report.js";

/** A report as aligned plain text. */
export function reportToText(report: Report): string {
  const { title, tables = [], warnings = [], notes = [] } = report;
  const facts = layOutFacts(report).map((fact) => fact.map(printable));
  const labelWidth = widest(facts.map(([label]) => label));
  const paragraphs = [
    [...optional(title), ...facts.map(([label, text]) => `  ${pad(label, labelWidth, false)}  ${text}`)],
    ...tables.map((table) => tableLines(layOutTable(table))),
    [...warnings.map((warning) => `Warning: ${warning}`), ...notes].map(printable),
  ];
  return paragraphs
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.map((line) => line.trimEnd()).join("\n"))
    .join("\n\n");
}

function tableLines({ caption, columns, footnote }: TableLayout): string[] {
  const padded = columns.map(({ name, isNumeric, cells }) => {
    const texts = [name, ...cells].map(printable);
    const width = widest(texts);
    return texts.map((text) => pad(text, width, isNumeric));
  });
  const lines = (padded[0] ?? []).map((_, line) => padded.map((texts) => texts[line]).join("  "));
  return [...optional(caption), ...lines, ...optional(footnote)];
}

function optional(text: string | undefined): string[] {
  return text ? [printable(text)] : [];
}

const DOUBLE_WIDTH = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}]/gu;

/** The terminal cells that a text fills. */
function widthOf(text: string): number {
  return [...text.replace(/\p{Mn}/gu, "").replace(DOUBLE_WIDTH, "  ")].length;
}

function widest(texts: readonly string[]): number {
  return texts.reduce((width, text) => Math.max(width, widthOf(text)), 0);
}

function pad(text: string, width: number, alignRight: boolean): string {
  const gap = " ".repeat(width - widthOf(text));
  return alignRight ? gap + text : text + gap;
}
