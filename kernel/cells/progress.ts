import type { JobHost } from "../../src/core/job.js";
import type { CellEvent } from "./events.js";

type Emit = (event: CellEvent) => void;

/** One bar for each cell: of its jobs under way, the first that reported has it until it ends. */
export function progressBars(currentCell: () => Emit, signal: AbortSignal): JobHost["openProgress"] {
  const owners = new Map<Emit, object>();
  const remove = (emit: Emit) => {
    emit({ type: "progress", progress: undefined });
    owners.delete(emit);
  };
  signal.addEventListener("abort", () => [...owners.keys()].forEach(remove));
  return () => {
    const emit = currentCell();
    const bar: ReturnType<JobHost["openProgress"]> = {
      update(progress) {
        if (signal.aborted) return;
        if (!owners.has(emit)) owners.set(emit, bar);
        if (owners.get(emit) === bar) emit({ type: "progress", progress });
      },
      close() {
        if (owners.get(emit) === bar) remove(emit);
      },
    };
    return bar;
  };
}
