import { utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import * as library from "../../../dist/src/index.js";
import { PAIR } from "../scratch.js";
import { sessionWith } from "./session.js";

const { folder, latest, run } = sessionWith({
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
      `CompileError: Type 'number' is not assignable to type 'string'.\n  at In[${latest.count}]:2:9\n    const s: string = 3;\n          ^`,
    );
    expect(latest.events).toEqual([]);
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
      `  at step (In[${latest.count - 1}]:6:3)`,
      `  at In[${latest.count}]:2:1`,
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
    ['exponential({ rate: parameter("rate") })', "only plain numbers"],
    ["%timeit 1", "%time, %%time and !command"],
  ])("such as %s gets a hint", async (cell, hint) => {
    expect((await run(cell))?.split("\nHint: ")[1]).toContain(hint);
  });

  it("is not seen where a promise was wanted", async () => {
    expect(await run("const wanted: Promise<number> = 1")).not.toContain("Hint");
  });
});
