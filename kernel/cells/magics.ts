// What `!command` and `%time` do. compiler/magics.ts finds them.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { relay } from "./children.js";
import type { OutputQueue } from "./output.js";

/** As in IPython, a command that fails does not fail its cell. */
export async function runInShell(command: string, output: OutputQueue, interrupt: AbortSignal): Promise<void> {
  // In a group of its own, a whole pipeline can be interrupted. But where Ctrl-C ends us, it must reach the command too.
  const detached = process.platform !== "win32" && process.listenerCount("SIGINT") > 0;
  const child = spawn(command, { shell: true, detached, stdio: ["ignore", "pipe", "pipe"] });
  relay(child, 1, "stdout", output);
  relay(child, 2, "stderr", output);
  const stop = () => {
    try {
      process.kill(detached ? -Number(child.pid) : Number(child.pid));
    } catch {
      // It has just ended.
    }
  };
  interrupt.addEventListener("abort", stop);
  const [code, signal] = await once(child, "close").finally(() => interrupt.removeEventListener("abort", stop));
  if (code === 0 || interrupt.aborted) return;
  output.write("stderr", `The command ended with ${signal ?? `exit code ${code}`}.\n`);
}

function formatMilliseconds(milliseconds: number): string {
  const rounded = Number(milliseconds.toPrecision(3));
  return rounded < 1000 ? `${rounded} ms` : `${rounded / 1000} s`;
}

/** Returns what tells the time since. CPU time is that of all threads. */
export function startStopwatch(): () => string {
  const [started, used] = [performance.now(), process.cpuUsage()];
  return () => {
    const { user, system } = process.cpuUsage(used);
    const [wall, cpu] = [performance.now() - started, (user + system) / 1000].map(formatMilliseconds);
    return `Wall time ${wall}, CPU time ${cpu}\n`;
  };
}
