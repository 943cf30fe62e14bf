import { Worker } from "node:worker_threads";
import { packagePath } from "../package.js";
import { Remote } from "../remote.js";
import type { Compiler } from "./types.js";

/** The compiler has a thread of its own: it starts while the library loads, and no interrupt or cell can corrupt it. */
export class CompilerThread {
  private readonly worker: Worker;
  private readonly remote: Remote<Compiler>;
  private failure: unknown;
  private callsUnderWay = 0;

  constructor(folder: string) {
    this.worker = new Worker(packagePath("dist/kernel/compiler/worker.js"), { workerData: folder, execArgv: [] });
    this.remote = new Remote(this.worker);
    this.worker.on("error", (error) => {
      this.failure = error;
      this.remote.fail(error);
    });
    this.worker.unref();
  }

  /** The thread keeps the process alive only while it owes an answer. */
  readonly call: Remote<Compiler>["call"] = async (method, ...args) => {
    if (this.failure) throw this.failure;
    if (this.callsUnderWay++ === 0) this.worker.ref();
    try {
      return await this.remote.call(method, ...args);
    } finally {
      if (--this.callsUnderWay === 0) this.worker.unref();
    }
  };

  async close(): Promise<void> {
    await this.worker.terminate();
  }
}
