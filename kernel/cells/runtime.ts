import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { importInto } from "./imports.js";
import { runInShell, startStopwatch } from "./magics.js";
import type { OutputQueue } from "./output.js";
import type { Variables } from "./variables.js";

const never = () => new Promise<never>(() => {});

/** What compiled cells call: see compiler/references.ts and compiler/emit.ts. */
export class CellRuntime {
  readonly meta: { url: string; dirname: string };
  private readonly stopwatches: (() => string)[] = [];

  constructor(
    folder: string,
    private readonly variables: Variables,
    private readonly nextInterrupt: () => AbortSignal,
    private readonly output: () => OutputQueue,
  ) {
    this.meta = { url: pathToFileURL(join(folder, "notebook")).href, dirname: folder };
  }

  share(variables: object): void {
    this.variables.share(variables);
  }

  import(specifier: string, names: string[] = []): Promise<object> {
    return importInto(this.meta.url, specifier, names);
  }

  shell(command: string): Promise<void> {
    return runInShell(command, this.output(), this.nextInterrupt());
  }

  startTiming(): void {
    this.stopwatches.push(startStopwatch());
  }

  endTiming(): void {
    this.output().write("stdout", this.stopwatches.pop()?.() ?? "");
  }

  /** An interrupted `await` never resumes. Were it to throw, a `catch` in a loop would carry on unseen. */
  wait(value: unknown): Promise<unknown> {
    const interrupt = this.nextInterrupt();
    return Promise.resolve(value).then(
      (result) => (interrupt.aborted ? never() : result),
      (error) => (interrupt.aborted ? never() : Promise.reject(error)),
    );
  }

  async *each(items: AsyncIterable<unknown>): AsyncIterable<unknown> {
    const interrupt = this.nextInterrupt();
    for await (const item of items) {
      if (interrupt.aborted) break;
      yield item;
    }
    if (interrupt.aborted) await never();
  }
}
