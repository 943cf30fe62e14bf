import { type ChildProcess, spawn } from "node:child_process";
import { appendFileSync, cpSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { vi } from "vitest";
import { ROOT } from "../kernel/tools.js";

export const COMMAND = join(ROOT, "dist/cli/main.js");

export interface Started {
  child: ChildProcess;
  /** So far. */
  stdout: string;
  stderr: string;
  ended: Promise<Started & { code: number | null }>;
}

const running = new Set<Started>();

export function start(program: string, args: (string | number)[], env: object = {}): Started {
  const child = spawn(program, args.map(String), { env: { ...process.env, ...env } });
  const started: Started = {
    child,
    stdout: "",
    stderr: "",
    ended: new Promise((resolve) => child.on("close", (code) => resolve({ ...started, code }))),
  };
  for (const name of ["stdout", "stderr"] as const) {
    child[name].on("data", (text) => {
      started[name] += text;
    });
  }
  running.add(started);
  return started;
}

/** The built command. */
export const meantime = (...args: (string | number)[]): Started => start(process.execPath, [COMMAND, ...args]);

export async function killAll(): Promise<void> {
  for (const { child } of running) child.kill("SIGKILL");
  await Promise.all([...running].map(({ ended }) => ended));
  running.clear();
}

export function until<Value>(look: () => Value | Promise<Value>): Promise<unknown> {
  return vi.waitUntil(look, { timeout: 90_000, interval: 10 });
}

/** Installs the built package under a folder's node_modules, and returns its command. `edited` gets one more line. */
export function installIn(folder: string, edited?: string): string {
  const home = join(folder, "node_modules/meantime");
  for (const part of ["package.json", "dist/cli", "dist/kernel", "dist/src"]) {
    cpSync(join(ROOT, part), join(home, part), { recursive: true, filter: (path) => !path.endsWith(".d.ts") });
  }
  for (const name of readdirSync(join(ROOT, "node_modules")).filter((name) => /^[@\w]/.test(name))) {
    symlinkSync(join(ROOT, "node_modules", name), join(folder, "node_modules", name), "junction");
  }
  if (edited) appendFileSync(join(home, "dist/src", edited), "\n// Edited.\n");
  return join(home, "dist/cli/main.js");
}
