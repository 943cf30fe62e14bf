import { describe, expect, it } from "vitest";
import { sessionWith } from "./session.js";

const { latest, run, textOn } = sessionWith();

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
    expect(latest.origins).toEqual([0, 1, 1, 1, 0].map((back) => latest.count - back));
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
    expect([await run(cell), latest.events]).toEqual([result, []]);
  });

  it("time a statement or a cell, and keep its variables and its value", async () => {
    expect(await run("%%time\n%time const timed = await Promise.resolve(\n5);\nconsole.log('next');\ntimed")).toBe("5");
    expect(textOn("stdout").replace(/[\d.]+ m?s/g, "T")).toBe(
      "Wall time T, CPU time T\nnext\nWall time T, CPU time T\n",
    );
    expect(await run("%time timed.length")).toContain(`In[${latest.count}]:1:13`);
  });
});
