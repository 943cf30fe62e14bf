import { spawn } from "node:child_process";
import { once } from "node:events";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { Client, type Exchange } from "./client.js";
import { ROOT } from "./tools.js";

const kernel = new Client();
const textOf = ({ outputs }: Exchange) => outputs.map(({ content }) => content.text ?? "").join("");
const interrupt = () => kernel.send("interrupt_request", {}, kernel.control).done;

async function started(code: string): Promise<Exchange> {
  const cell = kernel.execute(code);
  await Promise.race([cell.next("stream"), cell.done]);
  return cell;
}

beforeAll(async () => {
  await kernel.start();
  await kernel.evaluate(`
    const { runJob } = await import(${JSON.stringify(pathToFileURL(`${ROOT}dist/src/core/job.js`).href)} as string);
    const sleep = (ms: number) => new Promise((wake) => setTimeout(wake, ms));
    const work = (seconds: number) => runJob("work", {}, async (job) => {
      while (job.seconds < seconds) { job.report(() => ({ fraction: 0.5, detail: "about 3" })); await job.breathe(); }
    });`);
});
afterAll(() => kernel.stop());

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
    expect(await Promise.all(cells.map(({ done }) => done))).toMatchObject([{ status: "error" }, { status }]);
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

  it("shows one progress bar for all of a cell's jobs, and empties it at the end", async () => {
    const cell = kernel.execute("await Promise.all([work(0.7), work(0.7)]); await work(0.7)");
    await cell.done;
    const [first, ...updates] = cell.outputs;
    expect(first).toMatchObject({
      type: "display_data",
      content: { data: { "text/plain": expect.stringContaining("about 3") } },
    });
    for (const update of updates)
      expect(update).toMatchObject({ type: "update_display_data", content: { transient: first.content.transient } });
    expect(updates.at(-1)?.content.data).toEqual({});
  });
});

describe("interrupt", () => {
  it.each([
    ["a busy loop", "for (;;) turns++;"],
    ["a busy loop after an await", "await sleep(1); for (;;) turns++;"],
    ["a busy loop after a job", "await work(0.05); for (;;) turns++;"],
    ["a loop that prints", "for (;;) console.log(turns++);"],
    ["a loop of settled promises", "for (;;) await turns++;"],
    ["a loop that sleeps and catches", "for (;;) try { turns++; await sleep(2); } catch {}"],
    ["a for await loop", "for await (const _ of require('node:timers/promises').setInterval(2)) turns++;"],
    ["a busy timer", "await new Promise(() => setTimeout(() => { for (;;) turns++; }));"],
    ["a busy immediate", "await new Promise(() => setImmediate(() => { for (;;) turns++; }));"],
    ["a regular expression that backtracks", "turns++; /(a+)+$/.test('a'.repeat(60) + 'b');"],
    ["jobs in a loop that catches", "for (;;) try { turns++; await work(1000); } catch {}"],
  ])("stops %s for good, and keeps the variables", async (_, loop) => {
    const cell = await started(`let turns = 0; console.log("go"); ${loop}`);
    await new Promise((wake) => setTimeout(wake, 100));
    expect(await interrupt()).toEqual({ status: "ok" });
    expect(await cell.done).toMatchObject({ status: "error", ename: "Interrupted" });
    expect(
      await kernel.evaluate("const before = turns; await sleep(30); await work(0.03); before > 0 && turns === before"),
    ).toBe("true");
  });

  it("answers the heartbeat and the control channel during a busy cell", async () => {
    const cell = await started("console.log('go'); for (;;);");
    await kernel.heartbeat.send("ping");
    expect(String(await kernel.heartbeat.receive())).toBe("ping");
    expect(await kernel.send("kernel_info_request", {}, kernel.control).done).toMatchObject({
      implementation: "meantime",
    });
    await interrupt();
    await cell.done;
  });

  it("does no harm to an idle kernel, by message or by signal", async () => {
    await interrupt();
    if (process.platform !== "win32") kernel.process.kill("SIGINT");
    await new Promise((wake) => setTimeout(wake, 100));
    expect(await kernel.evaluate("typeof work")).toBe("'function'");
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

describe("the process", () => {
  it("ends cleanly on shutdown, even in a busy cell", async () => {
    await started("setInterval(() => {}, 1000); console.log('go'); for (;;);");
    const exit = once(kernel.process, "exit");
    expect(await kernel.send("shutdown_request", { restart: true }, kernel.control).reply).toEqual({
      status: "ok",
      restart: true,
    });
    expect(await exit).toEqual([0, null]);
  });

  it.runIf(process.platform !== "win32")("ends when the Jupyter that started it is gone", async () => {
    const jupyter = spawn(process.execPath, ["-e", "process.stdin.resume()"]);
    const client = await new Client().start({ env: { JPY_PARENT_PID: String(jupyter.pid) } });
    onTestFinished(() => client.stop());
    jupyter.kill();
    expect(await once(client.process, "exit")).toEqual([0, null]);
  });
});
