import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, it } from "vitest";
import { code, execute, jupyterHome, notebook, PAIR, scratchFolder } from "../kernel/scratch.js";
import { describeWith, pythonWith, ROOT, TOOL_PATH } from "../kernel/tools.js";
import { NOTEBOOKS, read } from "./manual.js";

const IMPORT = 'import { and, exponential, fit, histogram, lifetimes, system, toDataFrame, weibull } from "meantime";';

const FILES = {
  "package.json": '{ "private": true, "type": "module" }',
  "threads.js": `${IMPORT}\n${PAIR}
let started = 0;
process.on("worker", () => started++);
const sum = async (threads) => (await lifetimes(pair, { count: 300_000, seed: 1, threads })).times.reduce((a, b) => a + b);
const isSame = (await sum(1)) === (await sum(2));
console.log({ isSame, started });`,
  "plot.js": `${IMPORT}
const plot = histogram(fit([12, 17, 25, 31, 48]), { xTitle: "Hours run" });
await plot.save("plot.svg");
await plot.save("plot.png");`,
  "frame.js": `${IMPORT}\nconsole.log(toDataFrame([{ a: 2 }, { a: 1e-300 }]).sortValues("a").column("a").values);`,
  "types.ts": `${IMPORT}\n${PAIR}
export const shape: number[] = toDataFrame([{ a: 1 }]).shape;
export const selected: string = fit(await lifetimes(pair, { count: 10 })).selected;
// @ts-expect-error
weibull({ shape: 2 });
// @ts-expect-error
toDataFrame([]).shape satisfies string;`,
  "study.ipynb": notebook(
    code(`${PAIR}\nconst fitted = fit(await lifetimes(pair, { count: 100, seed: 1 }));`),
    code("histogram(fitted)"),
    code('toDataFrame([{ a: 2 }, { a: 1e-300 }]).sortValues("a")'),
    code("// @ts-expect-error\nfitted.selected satisfies number;"),
  ),
};

/** The variables that npm gives its scripts would tie a further npm to this checkout. */
const OUTSIDE = Object.fromEntries(
  ["npm_config_local_prefix", "npm_package_json", "INIT_CWD", "NODE_PATH", "NODE_ENV"].map((name) => [name, undefined]),
);

async function succeed(folder: string, [program, ...args]: string[], env = {}): Promise<string> {
  const { status, stdout, stderr } = await execute(program, args, folder, { ...OUTSIDE, ...env });
  expect(status, `${program} ${args.join(" ")}\n${stdout}\n${stderr}`).toBe(0);
  return stdout;
}

/** Each gives what to hand to `npm install`. */
const SOURCES: Record<string, (folder: string) => Promise<string>> = {
  async "an npm pack tarball"(folder) {
    // From a clone, since packing rebuilds, and other tests are running this checkout's build.
    const clone = join(folder, "clone");
    await succeed(folder, ["git", "clone", ROOT, clone]);
    await succeed(clone, ["npm", "ci", "--ignore-scripts"]);
    await succeed(clone, ["npm", "pack", "--pack-destination", folder]);
    rmSync(clone, { recursive: true });
    return join(folder, readdirSync(folder)[0]);
  },
  "a git URL": async () => `git+${pathToFileURL(ROOT)}`,
};

describe.each(Object.keys(SOURCES))("the last commit, installed from %s", (source) => {
  const [project, workshop] = [scratchFolder(FILES), scratchFolder()];
  const run = (...words: string[]) => succeed(project, words, { ...jupyterHome(project), PATH: TOOL_PATH });
  const meantime = (...words: string[]) => run(join(project, "node_modules/.bin/meantime"), ...words);
  const textOf = (name: string) => readFileSync(join(project, name), "utf8");

  beforeAll(async () => {
    await run("npm", "install", await SOURCES[source](workshop));
  });

  it("has the command and the JSON Schema, and none of the development tools", async () => {
    expect(await meantime("--version")).toBe(`${JSON.parse(read("package.json")).version}\n`);
    const model = "node_modules/meantime/notebooks/models/cooling.xml";
    expect(await meantime("estimate", model, "--measure", "mttf", "--json")).toContain('"method": "exact"');
    const has = (name: string) => existsSync(join(project, "node_modules", name));
    expect(["meantime/schema/model.schema.json", "danfojs-node", "tsx", "vitest"].filter(has)).toEqual([
      "meantime/schema/model.schema.json",
    ]);
  });

  it("gets the same bits from two threads as from one", async () => {
    expect(await run("node", "threads.js")).toBe("{ isSame: true, started: 1 }\n");
  });

  it("saves plots", async () => {
    await run("node", "plot.js");
    expect(textOf("plot.svg")).toContain("Hours run");
    expect(textOf("plot.png").slice(1, 4)).toBe("PNG");
  });

  it("makes danfo frames", async () => {
    expect(await run("node", "frame.js")).toBe("[ 1e-300, 2 ]\n");
  });

  it("has declarations that pass a strict check and catch mistakes", async () => {
    const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
    expect(await run("node", tsc, "--noEmit", "--strict", "--module", "nodenext", "--types", "node", "types.ts")).toBe(
      "",
    );
  });

  it("runs a notebook with Node alone", async () => {
    await meantime("run", "study.ipynb", "--output", "study.html");
    expect(textOf("study.html")).toMatch(/<img.*1e-300/s);
  });

  describeWith("with Jupyter", [pythonWith("jupyterlab", "nbconvert")], (python) => {
    it("registers a kernel that runs a notebook", async () => {
      await meantime("install");
      await run(python, "-m", "nbconvert", "--execute", "--to", "notebook", "study.ipynb");
      expect(textOf("study.nbconvert.ipynb")).toMatch(/vnd\.vegalite.*1e-300/s);
    });

    it("gives JupyterLab a copy of the examples, and never replaces an edited one", async () => {
      // With this option JupyterLab ends without serving.
      const lab = () => meantime("lab", "--show-config");
      await lab();
      const copied = readdirSync(join(project, "meantime-notebooks"));
      expect(copied).toEqual(expect.arrayContaining(["data", "models", ...NOTEBOOKS.map((path) => basename(path))]));
      expect(await meantime("run", "meantime-notebooks/fault-trees.ipynb")).toContain("tank");
      writeFileSync(join(project, "meantime-notebooks/quick-start.ipynb"), "edited");
      await lab();
      expect(textOf("meantime-notebooks/quick-start.ipynb")).toBe("edited");
    });
  });
});
