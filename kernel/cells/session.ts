import { setMaxListeners } from "node:events";
import { setImmediate as nextTurn } from "node:timers/promises";
import { runInThisContext } from "node:vm";
import { setJobHost } from "../../src/core/job.js";
import type { MimeBundle } from "../../src/display/displayable.js";
import * as library from "../../src/index.js";
import type { CompilerThread } from "../compiler/thread.js";
import { CELL_PARAMETERS } from "../compiler/types.js";
import { bundleOf } from "./bundle.js";
import { createDisplay, Shown } from "./display.js";
import type { CellEvent, CellId, Failure } from "./events.js";
import { requireFor } from "./imports.js";
import { Origins } from "./origins.js";
import { OutputQueue } from "./output.js";
import { progressBars } from "./progress.js";
import { CellRuntime } from "./runtime.js";
import { takeOverProcess } from "./takeover.js";
import { compileFailure, Tracebacks } from "./tracebacks.js";
import { Variables } from "./variables.js";

class Interrupted extends Error {
  override name = "Interrupted";
}

/** What a cell came to. It has at most one of these. */
export interface Outcome {
  /** The last expression, as shown. */
  data?: MimeBundle;
  help?: MimeBundle;
  failure?: Failure;
}

/** `fit?` or `?fit` asks for help, as in IPython. */
const HELP_REQUEST = /^\s*(?:\?([\w$.]+)|([\w$.]+)\?)\s*$/;

/** Runs cells one after another. It owns the process's console until it is closed, so only one can be open. */
export class Session {
  private readonly variables = new Variables();
  private readonly tracebacks = new Tracebacks();
  private readonly origins = new Origins(new OutputQueue(() => {}, String));
  private readonly runtime: CellRuntime;
  private readonly require: NodeJS.Require;
  private readonly giveBackProcess: () => void;
  private interruption: AbortController;

  constructor(
    folder: string,
    private readonly compiler: CompilerThread,
    private readonly emit: (event: CellEvent, cell: CellId) => void,
  ) {
    const output = () => this.origins.current;
    this.interruption = this.hostJobs();
    this.runtime = new CellRuntime(folder, this.variables, () => this.interruption.signal, output);
    this.require = requireFor(this.runtime.meta.url, library);
    this.variables.share({ meantime: library, display: createDisplay(output) });
    this.giveBackProcess = takeOverProcess(this.origins, this.tracebacks, (error) => {
      if (!(error instanceof Interrupted)) output().write("stderr", `Unhandled ${this.describe(error)}`);
    });
  }

  /** Runs a cell. `label` names it in tracebacks, as `In[label]`. Its events carry `id`, however late they come. */
  async execute(code: string, label: string | number, id: CellId = 0): Promise<Outcome> {
    const output = new OutputQueue((event) => this.emit(event, id), this.describe);
    this.origins.begin(output);
    const { signal } = this.interruption;
    let stop = () => {};
    const interrupted = new Promise<never>((_, reject) => {
      stop = () => reject(signal.reason);
    });
    signal.addEventListener("abort", stop);
    const cell = { hasStarted: false };
    // An interrupt may end the frames below without a trace, so this one waits apart from them.
    const outcome = await Promise.race([this.run(code, `In[${label}]`, signal, cell), interrupted]).catch((error) => ({
      failure: this.tracebacks.failureOf(error),
    }));
    // Node reports the cell's unhandled rejections a turn later.
    await Promise.race([nextTurn().then(() => output.drained()), interrupted]).catch(() => output.flush());
    signal.removeEventListener("abort", stop);
    if (cell.hasStarted) await this.compiler.call("commit", this.variables.settle());
    return outcome;
  }

  /** The top-level variables of the last cell that ran. */
  lastDeclared(): Map<string, unknown> {
    return this.variables.lastDeclared();
  }

  /** Ends the running cell, all jobs, and whatever a cell's code is awaiting. */
  interrupt(reason = "the cell was stopped; its variables are kept"): void {
    const ended = this.interruption;
    this.interruption = this.hostJobs();
    ended.abort(new Interrupted(reason));
  }

  close(): void {
    this.interrupt();
    setJobHost(undefined);
    this.giveBackProcess();
  }

  private readonly describe = (error: unknown) => `${this.tracebacks.failureOf(error).traceback.join("\n")}\n`;

  private hostJobs(): AbortController {
    const controller = new AbortController();
    setMaxListeners(0, controller.signal);
    setJobHost({
      signal: controller.signal,
      openProgress: progressBars(() => this.origins.current.emit, controller.signal),
    });
    return controller;
  }

  private async run(code: string, name: string, signal: AbortSignal, cell: { hasStarted: boolean }): Promise<Outcome> {
    const topic = HELP_REQUEST.exec(code)?.slice(1).find(Boolean);
    if (topic) return this.help(topic);
    const compiled = await this.compiler.call("compile", code);
    if ("problems" in compiled) return { failure: compileFailure(name, code, compiled.problems) };
    signal.throwIfAborted();
    this.tracebacks.remember(name, code, compiled);
    const parameters = [...Object.values(CELL_PARAMETERS), "require"];
    const body = runInThisContext(`((${parameters}) => async () => { ${compiled.body}\n})`, {
      filename: name,
      lineOffset: -1,
      displayErrors: false,
    });
    cell.hasStarted = true;
    const value: unknown = await body(this.runtime, this.variables.scope, library, this.require)();
    return value === undefined || value instanceof Shown ? {} : { data: await bundleOf(value) };
  }

  private async help(topic: string): Promise<Outcome> {
    const help = await this.compiler.call("inspect", topic, topic.length);
    return { help: help ?? { "text/plain": `Nothing is named ${topic}.` } };
  }
}
