// AsyncLocalStorage would do this job, but it turns on a check of Node's that ends the process at a forced interrupt.
import timers from "node:timers";
import { promiseHooks } from "node:v8";
import { replace, type Undo } from "./replace.js";

type Callback = (...args: unknown[]) => unknown;

/** A subclass of this adds its private fields to the given object: a quicker WeakMap, which `inspect` does not show. */
class Extension {
  constructor(target: object) {
    // biome-ignore lint/correctness/noConstructorReturn: that is the purpose
    return target;
  }
}

class Stamp extends Extension {
  readonly #origin: unknown;

  constructor(promise: object, origin: unknown) {
    super(promise);
    this.#origin = origin;
  }

  static on(promise: object): unknown {
    return #origin in promise ? promise.#origin : undefined;
  }
}

/** Knows which cell began the running code, through promises and timers. Other callbacks count as the latest cell's. */
export class Origins<Cell> {
  private running: Cell | undefined;

  constructor(private latest: Cell) {}

  get current(): Cell {
    return this.running ?? this.latest;
  }

  begin(cell: Cell): void {
    this.latest = cell;
    this.running = undefined;
  }

  follow(): Undo[] {
    const stopHooks = promiseHooks.createHook({
      init: (promise) => void new Stamp(promise, this.current),
      before: (promise) => {
        this.running = Stamp.on(promise) as Cell | undefined;
      },
      after: () => {
        this.running = undefined;
      },
    });
    const restoreTimers = (["setTimeout", "setInterval", "setImmediate"] as const).flatMap((name) => {
      const schedule = new Proxy(timers[name] as Callback, {
        apply: (original, self, [callback, ...rest]) => original.call(self, this.bound(callback), ...rest),
      });
      return [replace(globalThis, name, schedule), replace(timers, name, schedule)];
    });
    return [stopHooks as Undo, ...restoreTimers];
  }

  private bound(callback: unknown): unknown {
    if (typeof callback !== "function") return callback;
    const cell = this.current;
    return new Proxy(callback, {
      apply: (original, self, args) => {
        this.running = cell;
        const result = Reflect.apply(original, self, args);
        // After a throw it stays, so that the error is reported under its cell.
        this.running = undefined;
        return result;
      },
    });
  }
}
