import { describe, expect, it } from "vitest";
import type { Output } from "../../../kernel/notebook/format.js";
import { toHtml } from "../../../kernel/notebook/html.js";
import { markdownToHtml } from "../../../kernel/notebook/markdown.js";
import { scratchFolder } from "../scratch.js";

const folder = scratchFolder({ "a b.png": "abc" });
const formulasIn = (text: string) =>
  [...markdownToHtml(text, folder).matchAll(/x-tex">(.*?)<\/annotation/gs)].map(([, tex]) => tex.trim());
const pageOf = (source: string, ...outputs: Output[]) =>
  toHtml({ metadata: {}, cells: [{ cell_type: "code", metadata: {}, source, outputs }] }, "<name>", folder);

describe("Markdown", () => {
  it.each([
    ["$a_1 * b_2$ and $c * d$", ["a_1 * b_2", "c * d"]],
    ["From $5 to $6, or \\$x\\$, or `$x$`", []],
    ["Text\n$$\na\n- b\n$$\nmore", ["a\n- b"]],
    ["> $$\n> a\n> $$", ["a"]],
    ["\\begin{align}a \\\\ b\\end{align}", ["\\begin{align}a \\\\ b\\end{align}"]],
    ["```\n$$a$$\n```", []],
  ])("finds the formulas in %j", (text, formulas) => {
    expect(formulasIn(text)).toEqual(formulas);
  });

  it("embeds images from files and attachments, and leaves a missing one as it is", () => {
    const html = markdownToHtml('![](a%20b.png) <img src="attachment:c"> ![](gone.png)', folder, {
      c: { "image/gif": "AAAA" },
    });
    expect(html.match(/(?<=src=")[^"]*/g)).toEqual([
      "data:image/png;base64,YWJj",
      "data:image/gif;base64,AAAA",
      "gone.png",
    ]);
  });
});

describe("a page", () => {
  it("keeps code, streams, errors and image descriptions as text", () => {
    const hostile = '"><script>';
    const page = pageOf(
      `const a = '${hostile}'`,
      { output_type: "stream", name: "stdout", text: hostile },
      { output_type: "error", ename: "E", evalue: "", traceback: [hostile] },
      {
        output_type: "display_data",
        metadata: {},
        data: { "image/svg+xml": "<svg><script/></svg>", "text/plain": hostile },
      },
    );
    expect(page).not.toMatch(/<script|<name>/);
    expect(page).toContain('<span class="hljs-keyword">const</span>');
  });

  it("can leave out the code", () => {
    const outputs: Output[] = [{ output_type: "stream", name: "stdout", text: "the answer" }];
    const cells = [{ cell_type: "code" as const, metadata: {}, source: "workings", outputs }];
    const page = toHtml({ metadata: {}, cells }, "", folder, { hideCode: true });
    expect([page.includes("workings"), page.includes("the answer")]).toEqual([false, true]);
  });

  it("shows a stream as a terminal would leave it", () => {
    expect(
      pageOf("1", { output_type: "stream", name: "stdout", text: "10%\r\x1b[31m100%\x1b[0m\r\ndone\n" }),
    ).toContain("<pre>\n100%\ndone</pre>");
  });

  it("carries the fonts of its maths, and only if it has maths", () => {
    const page = pageOf("1", { output_type: "display_data", metadata: {}, data: { "text/markdown": "$x$" } });
    expect(new Set(page.match(/url\(.{5}/g))).toEqual(new Set(["url(data:"]));
    expect(pageOf("1")).not.toContain("@font-face");
  });
});
