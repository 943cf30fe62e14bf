/** A worker, or a worker's port to its parent. */
interface Port {
  postMessage(message: unknown): void;
  on(event: "message", listener: (message: Letter) => void): unknown;
}

type Call = { method: string; args: unknown[]; id?: number };
type Answer = { id: number; value?: unknown; error?: unknown };
type Letter = Call | Answer;

type Arguments<Method> = Method extends (...args: infer Args) => unknown ? Args : never;
type Result<Method> = Method extends (...args: never[]) => infer Value ? Awaited<Value> : never;

/** The methods of an object on another thread. Calls arrive in the order in which they were made. */
export class Remote<Api> {
  private readonly waiting = new Map<number, { resolve(value: unknown): void; reject(error: unknown): void }>();
  private calls = 0;

  constructor(private readonly port: Port) {
    port.on("message", (letter) => {
      if ("method" in letter) return;
      const caller = this.waiting.get(letter.id);
      this.waiting.delete(letter.id);
      if ("error" in letter) caller?.reject(letter.error);
      else caller?.resolve(letter.value);
    });
  }

  call<Name extends keyof Api & string>(method: Name, ...args: Arguments<Api[Name]>): Promise<Result<Api[Name]>> {
    const id = this.calls++;
    this.port.postMessage({ method, args, id });
    return new Promise((resolve, reject) => this.waiting.set(id, { resolve, reject }));
  }

  /** A call that wants no answer. */
  tell<Name extends keyof Api & string>(method: Name, ...args: Arguments<Api[Name]>): void {
    this.port.postMessage({ method, args });
  }

  /** Rejects the calls under way, for when the other thread has died. */
  fail(error: unknown): void {
    for (const caller of this.waiting.values()) caller.reject(error);
    this.waiting.clear();
  }
}

/** Answers the calls of a `Remote` at the other end of the port. */
export function serve<Api extends object>(port: Port, api: Api): void {
  port.on("message", async (letter) => {
    if (!("method" in letter)) return;
    const { method, args, id } = letter;
    const invoke = () => Reflect.apply(Reflect.get(api, method) as () => unknown, api, args);
    if (id === undefined) return invoke();
    try {
      port.postMessage({ id, value: await invoke() });
    } catch (error) {
      port.postMessage({ id, error });
    }
  });
}
