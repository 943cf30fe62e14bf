import { layOutFacts, layOutTable, type TableLayout } from "./layout.js";
import type { Report } from "./report.js";

// Styles are inline, because JupyterLab strips style sheets from notebooks that are not yet trusted.
// None sets a text or background colour, so every theme keeps its own contrast.
const LEFT = "text-align:left";
const UNBROKEN = "text-align:left;white-space:nowrap";
const NUMERIC = "text-align:right;white-space:nowrap";
const TABLE = "margin:4px 0 8px 0";
const HEADING = "font-weight:bold;margin:4px 0";
const WARNING = "border-left:4px solid #e69f00;padding:2px 8px;margin:4px 0";
const NOTE = "margin:4px 0";

const SHORT_TEXT = 24;

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" };

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => ENTITIES[character]);
}

function element(tag: string, style: string, text: string | undefined): string {
  return text === undefined ? "" : `<${tag} style="${style}">${escapeHtml(text)}</${tag}>`;
}

/** A report as an HTML fragment. */
export function reportToHtml(report: Report): string {
  const { title, tables = [], warnings = [], notes = [] } = report;
  const facts = layOutFacts(report).map(
    ([label, text]) => `<tr>${element("th", UNBROKEN, label)}${element("td", LEFT, text)}</tr>`,
  );
  const parts = [
    element("div", HEADING, title),
    ...warnings.map((warning) => `<div style="${WARNING}"><b>Warning:</b> ${escapeHtml(warning)}</div>`),
    facts.length > 0 ? `<table style="${TABLE}"><tbody>${facts.join("")}</tbody></table>` : "",
    ...tables.map((table) => tableToHtml(layOutTable(table))),
    ...notes.map((note) => element("div", NOTE, note)),
  ];
  // The classes keep MathJax from reading dollar signs in users' text as formulas.
  return `<div class="tex2jax_ignore mathjax_ignore">${parts.join("")}</div>`;
}

function tableToHtml({ caption, columns, footnote }: TableLayout): string {
  // A browser would break short text, such as an interval, at the minus sign of an exponent.
  const styles = columns.map(({ isNumeric, cells }) =>
    isNumeric ? NUMERIC : cells.every((cell) => cell.length <= SHORT_TEXT) ? UNBROKEN : LEFT,
  );
  const head = columns.map(({ name }, index) => element("th", styles[index].split(";")[0], name)).join("");
  const body = (columns[0]?.cells ?? []).map(
    (_, line) => `<tr>${columns.map(({ cells }, index) => element("td", styles[index], cells[line])).join("")}</tr>`,
  );
  const table = `<table style="${TABLE}"><thead><tr>${head}</tr></thead><tbody>${body.join("\n")}</tbody></table>`;
  return element("div", `${NOTE};font-style:italic`, caption) + (head && table) + element("div", NOTE, footnote);
}
