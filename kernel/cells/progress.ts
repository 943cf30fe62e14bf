import type { JobHost } from "../../src/core/job.js";
import type { CellEvent } from "./events.js";

/** One bar for all jobs: of those under way, the first that reported has it until it ends. */
export function progressBars(emit: (event: CellEvent) => void, signal: AbortSignal): JobHost["openProgress"] {
  let owner: object | undefined;
  const remove = () => {
    if (owner) emit({ type: "progress", progress: undefined });
    owner = undefined;
  };
  signal.addEventListener("abort", remove);
  return () => {
    const bar: ReturnType<JobHost["openProgress"]> = {
      update(progress) {
        if (signal.aborted) return;
        owner ??= bar;
        if (owner === bar) emit({ type: "progress", progress });
      },
      close() {
        if (owner === bar) remove();
      },
    };
    return bar;
  };
}
