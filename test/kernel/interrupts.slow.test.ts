import { spawn } from "node:child_process";
import { once } from "node:events";
import { describe, expect, it, onTestFinished } from "vitest";
import { Client, type Exchange } from "./client.js";
import { sharedKernel } from "./shared-kernel.js";

const kernel = sharedKernel();
const interrupt = () => kernel.send("interrupt_request", {}, kernel.control).done;

async function started(code: string): Promise<Exchange> {
  const cell = kernel.execute(code);
  await Promise.race([cell.next("stream"), cell.done]);
  return cell;
}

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

  it.runIf(process.platform !== "win32")("stops every process of a shell command", async () => {
    const cell = await started("!(echo go; sleep 2; echo alive > survivor) | cat");
    await interrupt();
    expect(await cell.done).toMatchObject({ ename: "Interrupted" });
    expect(await kernel.evaluate("await sleep(2500); require('node:fs').existsSync('survivor')")).toBe("false");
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
