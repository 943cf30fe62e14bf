import { describe, expect, it } from "vitest";
import type { Exchange } from "./client.js";
import { sharedKernel } from "./shared-kernel.js";

const kernel = sharedKernel();
const textOf = ({ outputs }: Exchange) => outputs.map(({ content }) => content.text ?? "").join("");

describe("execute", () => {
  it("counts only cells that are stored, and publishes nothing of a silent one", async () => {
    const { execution_count } = await kernel.execute("1").done;
    const silent = kernel.execute("const quiet = 7; console.log('no'); display(1); quiet", { silent: true });
    const unstored = kernel.execute("quiet", { store_history: false });
    expect([await silent.done, await unstored.done]).toMatchObject([{ execution_count }, { execution_count }]);
    expect(silent.outputs).toEqual([]);
    expect(unstored.outputs).toMatchObject([{ type: "execute_result", content: { data: { "text/plain": "7" } } }]);
    expect(await kernel.execute("2").done).toMatchObject({ execution_count: execution_count + 1 });
  });

  it("evaluates user expressions, each with its own status", async () => {
    const reply = await kernel.execute("const width = 3", { user_expressions: { area: "width ** 2", bad: "nope" } })
      .done;
    expect(reply.user_expressions).toMatchObject({
      area: { status: "ok", data: { "text/plain": "9" } },
      bad: { status: "error", ename: "CompileError" },
    });
  });

  it.each([
    [true, "aborted"],
    [false, "ok"],
  ])("with stop_on_error %s, a cell queued behind a failure is %s", async (stop_on_error, status) => {
    const cells = [kernel.execute("await sleep(100); throw new Error('x')", { stop_on_error }), kernel.execute("1")];
    const execution_count = expect.any(Number);
    expect(await Promise.all(cells.map(({ done }) => done))).toMatchObject([
      { status: "error", execution_count },
      { status, execution_count },
    ]);
    expect(await kernel.evaluate("2")).toBe("2");
  });

  it("updates a display in place, and clears output, in order with the streams", async () => {
    const cell = kernel.execute("console.log('a'); const h = display(1); h.update(2); display.clear({ wait: true })");
    await cell.done;
    expect(cell.outputs.map(({ type }) => type)).toEqual([
      "stream",
      "display_data",
      "update_display_data",
      "clear_output",
    ]);
    expect(cell.outputs[2].content).toMatchObject({
      data: { "text/plain": "2" },
      transient: cell.outputs[1].content.transient,
    });
    expect(cell.outputs[3].content).toEqual({ wait: true });
  });

  it("delivers 100,000 lines whole, in few messages", async () => {
    const cell = kernel.execute("for (let i = 0; i < 100_000; i++) console.log(i)");
    await cell.done;
    expect(textOf(cell)).toBe(Array.from({ length: 100_000 }, (_, i) => `${i}\n`).join(""));
    expect(cell.outputs.length).toBeLessThan(1000);
  });

  it("reports an unhandled rejection and a timer's exception, and lives on", async () => {
    const cell = kernel.execute(
      "Promise.reject(new Error('one')); setTimeout(() => { throw new Error('two') }); await sleep(20)",
    );
    expect(await cell.done).toMatchObject({ status: "ok" });
    expect(textOf(cell)).toMatch(/Unhandled Error: one.*Unhandled Error: two/s);
  });

  it("shows one progress bar for all of a cell's jobs, and then sends its other outputs again without the bar", async () => {
    const cell = kernel.execute(
      "console.log('a'); display(1).update(2); await Promise.all([work(0.5), work(0.5)]); await work(0.5); 3",
    );
    await cell.done;
    const cleared = cell.outputs.findIndex(({ type }) => type === "clear_output");
    const [first, ...updates] = cell.outputs.slice(3, cleared);
    expect(first).toMatchObject({
      type: "display_data",
      content: { data: { "text/plain": expect.stringContaining("about 3") } },
    });
    for (const update of updates)
      expect(update).toMatchObject({ type: "update_display_data", content: { transient: first.content.transient } });
    expect(updates.at(-1)?.content.data).toEqual({});
    expect(cell.outputs.slice(cleared + 1)).toMatchObject([
      cell.outputs[0],
      { type: "display_data", content: cell.outputs[2].content },
      { type: "execute_result" },
    ]);
  });

  it("publishes late output under the request that began it", async () => {
    const first = kernel.execute(
      "let ring; const rung = new Promise((wake) => { ring = wake; }).then(() => console.log('late'))",
    );
    const second = kernel.execute("ring(); await rung; console.log('own')");
    await second.done;
    expect([textOf(first), textOf(second)]).toEqual(["late\n", "own\n"]);
  });

  it("has an empty standard input", async () => {
    expect(await kernel.evaluate("require('node:fs').readFileSync(0).length")).toBe("0");
  });
});

describe("help while typing", () => {
  const complete = (code: string, cursor_pos = [...code].length) =>
    kernel.send("complete_request", { code, cursor_pos }).done;
  const inspect = (code: string) => kernel.send("inspect_request", { code, cursor_pos: [...code].length }).done;

  it("counts cursor positions in code points", async () => {
    const reply = await complete('"𝒜😀"; withinWi + 1', 14);
    expect(reply).toMatchObject({ matches: ["withinWindow"], cursor_start: 6, cursor_end: 14 });
    expect((await inspect('"😀😀😀😀😀😀😀😀😀"; system')).data["text/plain"]).toMatch(/^function system/);
  });

  it("completes members, option names and choices, from types", async () => {
    await kernel.evaluate("const plant = { pumps: 3, valves: 2 }");
    expect((await complete("plant.")).matches).toEqual(["pumps", "valves"]);
    expect((await complete("system({ fails")).matches).toEqual(["failsWhen"]);
    expect(await complete('system({ whileDown: "su')).toMatchObject({
      matches: ["suspend"],
      cursor_start: 21,
      cursor_end: 23,
    });
  });

  it("lists a function's options, with their choices and comments", async () => {
    expect((await inspect("mttf(")).data["text/plain"]).toMatch(
      /Options:.*- method\?: "auto" \| .*- seed\?: number – The same/s,
    );
  });

  it("gives the doc comment and example of the function being called", async () => {
    for (const code of ["system", "system(", "system({ components: [] }, "]) {
      expect((await inspect(code)).data["text/markdown"]).toMatch(/Checks a description.*Example:\n```typescript/s);
    }
    expect((await inspect("Math.hypot")).data["text/plain"]).toContain("square root");
    expect(await inspect("noSuchName")).toEqual({ status: "ok", found: false, data: {}, metadata: {} });
  });
});

describe("bad messages", () => {
  it("are dropped, and the kernel lives on", async () => {
    await kernel.evaluate("let runs = 0");
    const good = kernel.frames("execute_request", { code: "runs++" });
    const messages = [
      good,
      good,
      kernel.frames("execute_request", { code: "runs++" }, "forged", "another key"),
      ["<IDS|MSG>", "", ...good.slice(2)],
      good.slice(1),
      good.slice(0, 4),
      ["noise"],
      kernel.signed(["{", "{}", "{}", "{}"]),
      kernel.signed(["null", "{}", "{}", "{}"]),
      kernel.frames("execute_request", null),
      kernel.frames("constructor", {}),
    ];
    for (const frames of messages)
      await Promise.all([kernel.shell.send(frames), kernel.control.send(frames.slice(0, -1))]);
    expect(await kernel.evaluate("runs")).toBe("1");
  });

  it("get an error if only their content is wrong", async () => {
    expect(await kernel.send("execute_request", { code: 5 }).done).toMatchObject({
      status: "error",
      evalue: "code must be text, got 5",
    });
  });

  it("that open a comm see it closed, and no comm is listed", async () => {
    const closed = await kernel.send("comm_open", { comm_id: "c", target_name: "none", data: {} }).next("comm_close");
    expect(closed).toMatchObject({ comm_id: "c" });
    expect(await kernel.send("comm_info_request").done).toEqual({ status: "ok", comms: {} });
  });
});
