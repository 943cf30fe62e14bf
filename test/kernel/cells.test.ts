import { utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import type { CellEvent } from "../../dist/kernel/cells/events.js";
import { Session } from "../../dist/kernel/cells/session.js";
import { CompilerThread } from "../../dist/kernel/compiler/thread.js";
import * as library from "../../dist/src/index.js";
import { LINE_PLOT, PAIR, scratchFolder } from "./scratch.js";

const folder = scratchFolder({
  "lib/pumps.ts": `import { weibull } from "meantime";
import { scale } from "./scale.js";
export interface Pump { name: string }
export const life = weibull({ shape: 2, scale });
export function fail(): never {
  throw new RangeError("worn out");
}`,
  "lib/scale.ts": "export const scale: number = 100;",
  "lib/broken.ts": "export const a = ;",
  "sizes.json": '{ "pumps": 3 }',
  "node_modules/modern/package.json": '{ "type": "module", "exports": { "import": "./main.js" } }',
  "node_modules/modern/main.js": "export const answer = await Promise.resolve(42); export default 'modern';",
  "node_modules/modern/main.d.ts": `interface Hidden { n: number }
export const answer: number; export const hidden: Hidden; declare const name: string; export default name; export {};`,
  "node_modules/classic/index.js": "module.exports = Object.assign(() => 'called', { ['hid' + 'den']: 7 });",
  "node_modules/compiled/index.js": "exports.__esModule = true; exports.default = 'inner';",
});

let compiler: CompilerThread;
let session: Session;
let events: CellEvent[] = [];
let origins: number[] = [];
let count = 0;

beforeAll(() => {
  compiler = new CompilerThread(folder);
  session = new Session(folder, compiler, (event, cell) => {
    events.push(event);
    origins.push(cell);
  });
});
afterAll(() => {
  session.close();
  return compiler.close();
});

/** Runs cells, of which only the last may fail, and gives its result or its traceback. */
async function run(...cells: string[]): Promise<string | undefined> {
  [events, origins] = [[], []];
  for (const cell of cells.slice(0, -1)) expect((await session.execute(cell, ++count, count)).failure).toBeUndefined();
  const { data, failure } = await session.execute(cells[cells.length - 1], ++count, count);
  return failure?.traceback.join("\n") ?? (data?.["text/plain"] as string | undefined);
}

const textOn = (name: string) =>
  events.map((event) => (event.type === "stream" && event.name === name ? event.text : "")).join("");

const htmlOf = async (cell: string) => (await session.execute(cell, ++count)).data?.["text/html"];

describe("the library", () => {
  it("is preloaded whole, and TypeScript 5.0 finds a type for each export", async () => {
    const names = Object.keys(library);
    const checks = names.map((name) => `const _${name}: 0 extends 1 & typeof ${name} ? never : 1 = 1;`);
    expect(await run(`{ ${checks.join("\n")} }\n[${names}].filter((value) => value !== undefined).length`)).toBe(
      `${names.length}`,
    );
  });

  it("is checked without Node's types until a cell needs them", async () => {
    expect(await run("console.log(1); mttf(null, { signal: 5 })")).toContain("not assignable to type 'AbortSignal'");
    expect(await run("const pid = process.pid;", "pid satisfies string")).toContain("Type 'number' does not satisfy");
  });

  it("has its types preloaded, and they last from cell to cell", async () => {
    expect(await run(PAIR, "const model: Model = pair;", "model.component")).toContain(
      "Property 'component' does not exist on type 'Model'",
    );
  });

  it("is pointed to when a variable hides the function that makes it", async () => {
    expect(await run("const fit = fit([1, 2, 4]);")).toContain("call meantime.fit");
  });

  it("can be shadowed, without harm to earlier functions", async () => {
    const cells = ["const either = () => or(['a']).gate;", "const or = 5; interface Gate { mine: 1 }"];
    expect(await run(...cells, "const g: Gate = { mine: 1 }; [or + 1, either(), meantime.or(['a']).gate]")).toBe(
      "[ 6, 'or', 'or' ]",
    );
  });
});

describe("variables", () => {
  it("can be declared again with another type, which earlier functions then see", async () => {
    expect(
      await run("const size = 1;", "const read = () => size;", "const size = 'two';", "[size.length, read()]"),
    ).toBe("[ 3, 'two' ]");
  });

  it("are one variable for every cell", async () => {
    expect(await run("let n = 0; function next() { return ++n; }", "next(); n += 10; next()")).toBe("12");
  });

  it("work in shorthand, in destructuring, and beside properties and parameters of the same name", async () => {
    await run("let a = 1, b = 2; class Box { a = 5 }");
    expect(await run("{ a, b }")).toBe("{ a: 1, b: 2 }");
    expect(await run("({ a, b = 9 } = { a: 3, b: undefined }); [a, b, new Box().a, ((a) => a)(4), { a: 0 }.a]")).toBe(
      "[ 3, 9, 5, 4, 0 ]",
    );
  });

  it("do not disturb globals that the library uses", async () => {
    const cells = [
      "const performance = 'poor', Promise = 0;",
      "(await lifetimes(pair, { count: 3, seed: 1 })).times.length",
    ];
    expect(await run(...cells)).toBe("3");
    await run("const Promise = globalThis.Promise;");
  });

  it("of a failed cell are kept as far as it came, and keep their old values and types beyond", async () => {
    await run("const late = 'old';", "const early = 1; JSON.parse('{'); const late = 2, fresh = 3;");
    expect(await run("[early, late.toUpperCase()]")).toBe("[ 1, 'OLD' ]");
    expect(await run("fresh")).toContain("Cannot find name 'fresh'");
  });

  it("may be enums, classes, destructured or exported", async () => {
    const cell =
      "export enum Side { Left } export default class Unit {} export const { p, q: [r] } = { p: 1, q: [2] }; export { Side };";
    expect(await run(cell, "[Side[0], new Unit(), p, r]")).toBe("[ 'Left', Unit {}, 1, 2 ]");
  });

  it("may come from await and for await", async () => {
    const cell = "let total = await 1; for await (const x of (async function* () { yield 2; yield 3; })()) total += x;";
    expect(await run(cell, "total")).toBe("6");
  });
});

describe("imports", () => {
  it.each([
    ['import { life, type Pump } from "./lib/pumps"; life.scale', "100"],
    ['import * as pumps from "./lib/pumps.ts"; pumps.life === life', "true"],
    ['import sizes from "./sizes.json"; sizes.pumps', "3"],
    ['import modern, { answer } from "modern"; [modern, answer]', "[ 'modern', 42 ]"],
    ['const secret = (await import("modern")).hidden; "a type with no name"', "'a type with no name'"],
    [
      'import classic, { hidden } from "classic"; [classic(), hidden, require("classic")()]',
      "[ 'called', 7, 'called' ]",
    ],
    ['import compiled from "compiled"; compiled', "'inner'"],
    [
      'import { basename } from "node:path"; import { weibull as w } from "meantime"; [basename("a/b"), w === weibull]',
      "[ 'b', true ]",
    ],
    ["[basename('c'), answer, life.shape]", "[ 'c', 42, 2 ]"],
  ])("%s", async (cell, result) => {
    expect(await run(cell)).toBe(result);
  });

  it("see an edit to a file, even an indirect one, and its new types", async () => {
    const file = join(folder, "lib/scale.ts");
    writeFileSync(file, "export const scale = 250, unit = 'h';");
    utimesSync(file, 1, 1);
    expect(await run('import { life } from "./lib/pumps"; import { unit } from "./lib/scale"; life.scale + unit')).toBe(
      "'250h'",
    );
  });

  it("find a file that was missing before", async () => {
    const cell = 'import { made } from "./later"; made';
    expect(await run(cell)).toContain("Cannot find module './later'");
    writeFileSync(join(folder, "later.ts"), "export const made = 1;");
    expect(await run(cell)).toBe("1");
  });

  it("name a file's syntax error and a name that a package lacks", async () => {
    expect(await run('import "./lib/broken";')).toMatch(/broken\.ts:1:17/);
    expect(await run('import { absent } from "classic";')).toContain('"classic" has no export named absent');
  });
});

describe("errors", () => {
  it("of type point at the cell's line, and nothing of the cell runs", async () => {
    expect(await run("console.log(1);\n  const s: string = 3;")).toBe(
      `CompileError: Type 'number' is not assignable to type 'string'.\n  at In[${count}]:2:9\n    const s: string = 3;\n          ^`,
    );
    expect(events).toEqual([]);
    expect(await run("// @ts-nocheck\nconst s: string = 3; s")).toBe("3");
  });

  it("at run time list the frames of cells and local files, and none of ours", async () => {
    const define =
      'import { fail } from "./lib/pumps";\ninterface Erased {\n}\nasync function step() {\n  await 1;\n  fail();\n}';
    const frames = (await run(define, "type A = 1;\nawait step();"))
      ?.split("\n")
      .filter((line) => !line.startsWith("    "));
    expect(frames).toEqual([
      "RangeError: worn out",
      `  at fail (${join(folder, "lib/pumps.ts")}:6:9)`,
      `  at step (In[${count - 1}]:6:3)`,
      `  at In[${count}]:2:1`,
    ]);
  });

  it("from the library point at the call", async () => {
    expect(await run("\nawait lifetimes(pair, { count: -1 })")).toMatch(
      /^InputError: count.*\n {2}at In\[\d+\]:2:\d+\n.*\n *\^$/,
    );
  });

  it("include things thrown that are not errors, and an attempt to exit", async () => {
    expect(await run("throw { code: 5 }")).toBe("Uncaught { code: 5 }");
    expect(await run("process.exit(1)")).toContain("would end the kernel");
  });
});

describe("a common slip", () => {
  it.each([
    ["mttf(pair).value", "Write await"],
    ["2 * Promise.resolve(1)", "Write await"],
    ["fit(lifetimes(pair, { count: 3 }))", "Write await"],
    ['system({ components: [], failsWhen: parallel(["a"]) })', "go in worksWhen"],
    ['system({ components: [], worksWhen: series([and(["a"])]) })', "goes in failsWhen"],
    ["mttf(pair, { accuracy: 0.1 })", "precision, "],
    ['mttf(pair, { method: "plain" })', '"crude", '],
    ["weibull(2, 100)", "weibull({ shape"],
    ["%timeit 1", "%time, %%time and !command"],
  ])("such as %s gets a hint", async (cell, hint) => {
    expect((await run(cell))?.split("\nHint: ")[1]).toContain(hint);
  });

  it("is not seen where a promise was wanted", async () => {
    expect(await run("const wanted: Promise<number> = 1")).not.toContain("Hint");
  });
});

describe("Node", () => {
  it("has types for the methods that it has, and for no others", async () => {
    expect(await run("[[3, 1].toSorted(), Float64Array.of(2, 1).toReversed().with(1, 5)[1]]")).toBe("[ [ 1, 3 ], 5 ]");
    expect(await run("[1].toSorted()[0] satisfies string")).toContain("CompileError");
    expect(await run("Object.groupBy([1], String)[1]")).toMatch("groupBy" in Object ? "[ 1 ]" : "CompileError");
  });

  it.each([
    'require("node:readline").createInterface({ input: process.stdin })',
    "for await (const _ of process.stdin);",
    'import { stdin } from "node:process"; await require("node:events").once(stdin, "data")',
  ])("refuses to wait for input in %s", async (cell) => {
    expect(await run(cell)).toContain("cannot read standard input");
  });

  it("gives late output to the cell that began it, and a function's output to its caller", async () => {
    await run(
      `let release; const gate = new Promise((open) => { release = open; }), say = (text) => console.log(text);
const promised = gate.then(() => say("then")), awaited = (async () => { await gate; display("await"); })();
const ticked = new Promise((done) => { const timer = setInterval(() => { if (!release) done([say("timer"), clearInterval(timer)]); }); });`,
      'say("call"); release(); release = null; await Promise.all([promised, awaited, ticked]); say("end")',
    );
    expect(origins).toEqual([count, count - 1, count - 1, count - 1, count]);
  });

  it
    .runIf(process.platform !== "win32")
    .each([
      'execSync(script, { stdio: "inherit" }) ?? undefined',
      'void spawnSync("sh", ["-c", script], { stdio: ["ignore", process.stdout, 2] })',
      'await new Promise((end) => spawn("sh", ["-c", script], { stdio: "inherit" }).on("close", () => end(undefined)))',
    ])("shows what a child writes in %s", async (call) => {
    const setting =
      'import { execSync, spawn, spawnSync } from "node:child_process"; const script = "echo é; echo b >&2";';
    expect([await run(setting + call), textOn("stdout"), textOn("stderr")]).toEqual([undefined, "é\n", "b\n"]);
  });
});

describe.runIf(process.platform !== "win32")("magics", () => {
  it("run commands in their place among the statements, and tell of one that fails", async () => {
    expect(await run(`console.log(1)\n!echo "it's" '/*'; exit 3\n!/bin/echo 2\n!echo\nconsole.log(3)\n4`)).toBe("4");
    expect([textOn("stdout"), textOn("stderr")]).toEqual([
      "1\nit's /*\n2\n\n3\n",
      "The command ended with exit code 3.\n",
    ]);
  });

  it.each([
    ["const isUp = true;\n!isUp", "false"],
    ["!isUp && 1", "false"],
    ["![1].some(\n(x) => x > 1)", "true"],
    ["isUp &&\n!null", "true"],
    ["`\n!echo\n%time 1`", "'\\n!echo\\n%time 1'"],
    ["const time = 4; 7\n%time", "3"],
  ])("leave the TypeScript %j alone", async (cell, result) => {
    expect([await run(cell), events]).toEqual([result, []]);
  });

  it("time a statement or a cell, and keep its variables and its value", async () => {
    expect(await run("%%time\n%time const timed = await Promise.resolve(\n5);\nconsole.log('next');\ntimed")).toBe("5");
    expect(textOn("stdout").replace(/[\d.]+ m?s/g, "T")).toBe(
      "Wall time T, CPU time T\nnext\nWall time T, CPU time T\n",
    );
    expect(await run("%time timed.length")).toContain(`In[${count}]:1:13`);
  });
});

describe("display", () => {
  it("shows an awaited last expression, but not an assignment, undefined or a handle", async () => {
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
    expect(events).toMatchObject([
      { text: "1\n" },
      { data: { "application/vnd.vegalite.v5+json": { mark: "line" } } },
      { text: "2\n" },
      { data: { "text/markdown": "*3*" } },
    ]);
  });

  it("uses a value's own method, encodes its bytes, and refuses what is not a bundle", async () => {
    const showing = (bundle: string) => `({ [Symbol.for("Jupyter.display")]: async () => (${bundle}) })`;
    expect((await session.execute(showing("{ 'image/png': Uint8Array.of(1, 2, 3) }"), 0)).data).toMatchObject({
      "image/png": "AQID",
    });
    expect((await session.execute(showing("{ 'text/json': [1], 'application/json': [1] }"), 0)).data).toMatchObject({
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
    expect(events.filter(({ type }) => type === "display")).toHaveLength(10_000);
    expect(textOn("stderr").match(/is not shown/g)).toHaveLength(2);
  });

  it("counts displays that take time to render, as plots do, and their size", async () => {
    await run("for (let i = 0; i < 10_050; i++) display(Promise.resolve(i));");
    expect(events.filter(({ type }) => type === "display")).toHaveLength(10_000);
    await run("const page = 'x'.repeat(1e7); for (let i = 0; i < 20; i++) display.html(page);");
    // Each is held twice, as HTML and as plain text.
    expect(events.filter(({ type }) => type === "display")).toHaveLength(5);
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
    expect([await run(`${cell} [${results}]`), events]).toEqual(["[ 2e-300, 1.000000001, true, 1e-9, 1 ]", []]);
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
