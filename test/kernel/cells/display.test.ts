import { describe, expect, it } from "vitest";
import { LINE_PLOT } from "../scratch.js";
import { sessionWith } from "./session.js";

const { latest, execute, run, textOn } = sessionWith();

const htmlOf = async (cell: string) => (await execute(cell)).data?.["text/html"];

describe("display", () => {
  it("shows an awaited last expression, but not an assignment, undefined or a handle", async () => {
    await run("let n = 0");
    expect(await run("Promise.resolve(null);")).toBe("null");
    for (const cell of ["n = 4", "undefined", "display(1)", "// nothing"]) expect(await run(cell)).toBeUndefined();
  });

  it("makes a table of rows, with text escaped, but not of other arrays", async () => {
    expect(await htmlOf("[{ name: '<b>', p: 1.5e-300 }]")).toMatch(/<table.*&lt;b&gt;.*1\.5e-300/s);
    for (const cell of ["[]", "[1]", "[new Date(0)]", "[{ a: 1 }, , { a: 2 }]"])
      expect(await htmlOf(cell)).toBeUndefined();
  });

  it("keeps a plot in its place among the outputs, though it renders later", async () => {
    await run(`console.log(1); display(${LINE_PLOT}); console.log(2); display.markdown("*3*");`);
    expect(latest.events).toMatchObject([
      { text: "1\n" },
      { data: { "application/vnd.vegalite.v5+json": { mark: "line" } } },
      { text: "2\n" },
      { data: { "text/markdown": "*3*" } },
    ]);
  });

  it("uses a value's own method, encodes its bytes, and refuses what is not a bundle", async () => {
    const showing = (bundle: string) => `({ [Symbol.for("Jupyter.display")]: async () => (${bundle}) })`;
    expect((await execute(showing("{ 'image/png': Uint8Array.of(1, 2, 3) }"))).data).toMatchObject({
      "image/png": "AQID",
    });
    expect((await execute(showing("{ 'text/json': [1], 'application/json': [1] }"))).data).toMatchObject({
      "text/json": "[1]",
      "application/json": [1],
    });
    expect(await run(showing("{ 'text/html': 5 }"))).toContain(
      "the text/html of a display must be text or bytes, got 5",
    );
  });

  it("cuts a runaway cell's output at the stated limits, and says so once", async () => {
    await run(
      "for (let i = 0; i < 30; i++) process.stdout.write('x'.repeat(1e6)); for (let i = 0; i < 10_050; i++) display(i);",
    );
    expect(textOn("stdout").length).toBe(20e6);
    expect(latest.events.filter(({ type }) => type === "display")).toHaveLength(10_000);
    expect(textOn("stderr").match(/is not shown/g)).toHaveLength(2);
  });

  it("counts displays that take time to render, as plots do, and their size", async () => {
    await run("for (let i = 0; i < 10_050; i++) display(Promise.resolve(i));");
    expect(latest.events.filter(({ type }) => type === "display")).toHaveLength(10_000);
    await run("const page = 'x'.repeat(1e7); for (let i = 0; i < 20; i++) display.html(page);");
    // Each is held twice, as HTML and as plain text.
    expect(latest.events.filter(({ type }) => type === "display")).toHaveLength(5);
  });

  it("refuses a cell that nests too deeply to compile, and goes on", async () => {
    expect(await run("[\n".repeat(20_000) + "]".repeat(20_000))).toContain("CompileError: The cell nests too deeply");
    expect(await run("1 + 1")).toBe("2");
  });
});

describe("danfo", () => {
  it("makes a real frame, with columns aligned by name and tiny numbers intact", async () => {
    await run("const frame = toDataFrame([{ p: 1e-9, n: 1 }, { n: 2, p: 1e-300, ok: true }]);");
    expect(await run('import { DataFrame } from "danfojs-node"; frame instanceof DataFrame')).toBe("true");
    expect(await run("JSON.stringify([frame.dtypes, frame.values])")).toBe(
      `'[["float32","int32","boolean"],[[1e-9,1,null],[1e-300,2,true]]]'`,
    );
    expect(await run("toDataFrame([]).shape[0]")).toBe("0");
  });

  it("computes in double precision, and prints no banner", async () => {
    const results = [
      "tiny.mul(2).values[0][0]",
      "tiny.add(1).values[1][0]",
      "tiny.gt(1e-301).values[0][0]",
      "tiny.diff(1).values[1][0]",
      "new Series([1e-300, 2e-300]).argMax()",
    ];
    const cell = 'import { Series } from "danfojs-node"; const tiny = toDataFrame([{ p: 1e-300 }, { p: 1e-9 }]);';
    expect([await run(`${cell} [${results}]`), latest.events]).toEqual(["[ 2e-300, 1.000000001, true, 1e-9, 1 ]", []]);
  });

  it("has its types", async () => {
    expect(await run("const shape: string = frame.shape;")).toContain("Type 'number[]' is not assignable");
  });

  it("shows frames and series as tables, with their index", async () => {
    expect(await run("frame.sortValues('n', { ascending: false })")).toMatch(
      /p +n +ok\n1 +1e-300 +2 +true\n0 +1e-9 +1/,
    );
    expect(await htmlOf("frame.column('p')")).toMatch(/<table.*1e-300/s);
  });

  it("refuses what is not a list of rows", async () => {
    expect(await run("toDataFrame([{}, 5 as any])")).toContain("rows[1] must be an object, got 5");
  });
});
