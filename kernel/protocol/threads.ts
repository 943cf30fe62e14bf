// A kernel has three threads. The main one runs cells. The server's has the sockets, and so answers heartbeats and
// interrupts whatever a cell does. The third is the compiler's. This is what the first two ask of each other.
import type { CellEvent, CellId } from "../cells/events.js";
import type { Outcome } from "../cells/session.js";
import type { Compiler } from "../compiler/types.js";

type Later<Method extends (...args: never[]) => unknown> = (...args: Parameters<Method>) => Promise<ReturnType<Method>>;

export interface MainThread {
  execute(code: string, label: string | number, id: CellId): Promise<Outcome>;
  complete: Later<Compiler["complete"]>;
  inspect: Later<Compiler["inspect"]>;
  completeness: Later<Compiler["completeness"]>;
  interrupt(): Promise<void>;
}

export interface ServerThread {
  /** The library has loaded, so a busy main thread is now running a user's code. */
  ready(): void;
  event(event: CellEvent, cell: CellId): void;
}
