import { escapeHtml } from "../../src/display/html.js";
import type { Cell, Notebook, Output } from "./format.js";
import { highlight, imageUrlOf, markdownToHtml } from "./markdown.js";
import { mathsStyle } from "./maths.js";
import { plainTextOf } from "./plain.js";
import { PAGE_STYLE } from "./style.js";

/** The page runs no script and fetches nothing, whatever a cell put in it. */
const POLICY = "default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline'";

function outputToHtml(output: Output, folder: string): string {
  const box = (content: string, kind = "") => `<div class="output ${kind}">${content}</div>`;
  const text = () => escapeHtml(plainTextOf(output));
  if (!("data" in output)) {
    return box(`<pre>\n${text()}</pre>`, output.output_type === "error" || output.name === "stderr" ? "trouble" : "");
  }
  const { "text/html": html, "text/markdown": markdown, "text/latex": latex } = output.data;
  if (html !== undefined) return box(String(html));
  if (markdown !== undefined || latex !== undefined)
    return box(markdownToHtml(String(markdown ?? latex), folder), "prose");
  const image = imageUrlOf(output.data);
  return box(image ? `<img src="${image}" alt="${text()}">` : `<pre>\n${text()}</pre>`);
}

function cellToHtml({ cell_type, source, attachments, outputs = [] }: Cell, folder: string, hideCode: boolean): string {
  if (cell_type === "markdown") return markdownToHtml(source, folder, attachments);
  if (source.trim() === "") return "";
  if (cell_type === "raw") return `<pre>${escapeHtml(source)}</pre>`;
  const code = `<pre><code>${highlight(source.trimEnd(), "typescript")}</code></pre>`;
  return [...(hideCode ? [] : [code]), ...outputs.map((output) => outputToHtml(output, folder))].join("\n");
}

/** A notebook as one page that needs no other file. Its title is its first heading, or else `name`. */
export function toHtml({ cells }: Notebook, name: string, folder: string, { hideCode = false } = {}): string {
  const body = cells.map((cell) => `<section>\n${cellToHtml(cell, folder, hideCode)}</section>`).join("\n");
  const prose = cells.filter(({ cell_type }) => cell_type === "markdown").map(({ source }) => source);
  const title = /^# +(.+)/m.exec(prose.join("\n"))?.[1] ?? name;
  return `<!doctype html>
<html>
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>${escapeHtml(title)}</title>
<style>${body.includes('class="katex') ? mathsStyle() : ""}${PAGE_STYLE}</style>
</head>
<body>
<main>
${body}
</main>
</body>
</html>
`;
}
