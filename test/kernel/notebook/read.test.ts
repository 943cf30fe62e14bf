import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { toHtml } from "../../../kernel/notebook/html.js";
import { toIpynb } from "../../../kernel/notebook/ipynb.js";
import { parseNotebook, readNotebook } from "../../../kernel/notebook/read.js";
import { InputError } from "../../../src/core/errors.js";
import { code, markdown, notebook, scratchFolder } from "../scratch.js";

const folder = scratchFolder();
const SKIPPED = {
  ...code("overnight()", "skip-execution"),
  execution_count: 7,
  outputs: [
    { output_type: "stream", name: "stdout", text: ["found\n"] },
    { output_type: "display_data", data: { "image/png": "AAAA" }, metadata: { width: 3 } },
    { output_type: "execute_result", data: { "application/json": ["a", "b"] }, metadata: {}, execution_count: null },
    { output_type: "error", ename: "E", evalue: "", traceback: ["E"] },
  ],
};
const SAMPLE = notebook(
  markdown("# Größe $x$\n![](attachment:a.png)", { id: "a", attachments: { "a.png": { "image/png": ["AA", "AA"] } } }),
  code("const a = 1;\na", "parameters"),
  SKIPPED,
);

/** A notebook is refused clearly, or can be written in both forms and read back. */
async function survives(text: string): Promise<void> {
  const read = await parseNotebook(text).catch((error) => void expect(error).toBeInstanceOf(InputError));
  if (!read) return;
  expect(toHtml(read, "name", folder)).toContain("</html>");
  expect(toIpynb(await parseNotebook(toIpynb(read)))).toBe(toIpynb(read));
}

describe("reading a notebook", () => {
  it.each([
    ["[]", "a notebook must be an object, got an empty list"],
    ['{ "components": [] }', "not a notebook"],
    ['{ "nbformat": 3 }', "nbformat must be 4"],
    ['{ "nbformat": 4,\n<<<<<<< HEAD', "line 2, column 1"],
    [notebook({ cell_type: "heading", source: "" }), "cells[0].cell_type must be one of code, markdown, raw"],
    [notebook(code(""), { cell_type: "code", source: [1] }), "cells[1].source must be text or a list of lines"],
    [notebook().replace("typescript", "python"), 'language is "python", and Meantime runs TypeScript'],
    [notebook(...Array(2001).fill({})), "more than 2000 cells"],
    [notebook(markdown("x".repeat(20e6)), code("1")), "more than 20000000 characters"],
  ])("names the place and the cause of fault %#", async (text, message) => {
    await expect(parseNotebook(text)).rejects.toThrow(message);
  });

  it("takes a byte-order mark, Windows line ends and UTF-16", async () => {
    for (const encoding of ["utf8", "utf16le"] as const) {
      writeFileSync(join(folder, "a.ipynb"), `\ufeff${SAMPLE.replaceAll("\n", "\r\n")}`, encoding);
      expect(await readNotebook(join(folder, "a.ipynb"))).toEqual(await parseNotebook(SAMPLE));
    }
  });

  it("refuses a legacy code page rather than guess it", async () => {
    writeFileSync(join(folder, "old.ipynb"), SAMPLE, "latin1");
    await expect(readNotebook(join(folder, "old.ipynb"))).rejects.toThrow(
      /old.ipynb: line \d+, column \d+: .* not valid UTF-8/,
    );
  });

  it("gives a result or a clear error for damaged text", async () => {
    const damage = fc.tuple(fc.nat(SAMPLE.length), fc.nat(12), fc.string({ unit: "binary", maxLength: 4 }));
    const property = fc.asyncProperty(damage, ([at, cut, text]) =>
      survives(SAMPLE.slice(0, at) + text + SAMPLE.slice(at + cut)),
    );
    await fc.assert(property, { seed: 1, numRuns: 500 });
  });

  it("gives a result or a clear error for any value in any place", async () => {
    const property = fc.asyncProperty(fc.nat(65), fc.jsonValue({ maxDepth: 2 }), (place, stranger) => {
      let visited = 0;
      return survives(JSON.stringify(JSON.parse(SAMPLE), (_, value) => (visited++ === place ? stranger : value)));
    });
    await fc.assert(property, { seed: 2, numRuns: 500 });
  });

  it("gives a page for any Markdown", async () => {
    const pieces = [
      "$",
      "$$",
      "\\",
      "\\begin{align}",
      "\\end{align}",
      "\n",
      "\n\n",
      "> ",
      "- ",
      "`",
      "[",
      "](",
      ")",
      "![",
      "x",
      " ",
      "{",
      "|",
      "#",
      "%",
      "<img src='",
    ];
    const property = fc.asyncProperty(fc.array(fc.constantFrom(...pieces), { size: "medium" }), (parts) =>
      survives(notebook(markdown(parts.join("")))),
    );
    await fc.assert(property, { seed: 3, numRuns: 300 });
  });
});

describe("writing a notebook", () => {
  const rewritten = async (...cells: object[]) => JSON.parse(toIpynb(await parseNotebook(notebook(...cells)))).cells;

  it("keeps a skipped cell's outputs and count, and attachments in JSON", async () => {
    const attachments = { "a.json": { "application/json": ["a", "b"], "application/geo+json": { type: "Point" } } };
    expect(await rewritten(SKIPPED, markdown("", { attachments }))).toMatchObject([
      { outputs: SKIPPED.outputs, execution_count: 7 },
      { attachments },
    ]);
  });

  it("drops or mends only the metadata that nbformat would reject", async () => {
    const metadata = { tags: ["a", "a,b", ""], collapsed: null, scrolled: "auto", name: "", mine: null };
    const [cell] = await rewritten({ ...code(""), metadata });
    expect(cell.metadata).toEqual({ tags: ["a", "b"], scrolled: "auto", mine: null });
  });

  it("keeps valid cell ids, and replaces missing, repeated and invalid ones", async () => {
    const cells = [undefined, "cell-1", "x", "x", "not valid"].map((id) => markdown("", { id }));
    const written = JSON.parse(toIpynb(await parseNotebook(notebook(...cells))));
    expect(written.cells.map(({ id }: { id: string }) => id)).toEqual(["cell-1-2", "cell-1", "x", "cell-4", "cell-5"]);
  });
});
