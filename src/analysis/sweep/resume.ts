import { formatCount } from "../../display/numbers.js";
import { engineVersion } from "../../execution/version.js";
import type { Outcome } from "./outcome.js";
import { keyOf, type Store } from "./store.js";

/** Finds a sweep's rows in its store, and keeps account of those that another version of Meantime left there. */
export class Resumption {
  /** Rows that came from the store. */
  resumed = 0;
  /** What the user should know of rows from another version. */
  notice: string | undefined;
  private readonly engine = engineVersion();
  /** The latest first. */
  private readonly otherEngines: string[];

  constructor(
    readonly store: Store,
    private readonly keepsOldRows: boolean,
    private readonly onNotice?: (notice: string) => void,
  ) {
    this.otherEngines = [...store.engines.keys()].filter((engine) => engine !== this.engine).reverse();
    // Once this version has rows there too, the others are mentioned only if this sweep meets one.
    if (this.otherEngines.length > 0 && !store.engines.has(this.engine)) this.giveNotice();
  }

  keyOf(question: string): string {
    return keyOf(this.engine, question);
  }

  find(key: string, question: string): Outcome | undefined {
    const found = this.store.results.get(key) ?? this.oldRow(question);
    if (found) this.resumed++;
    return found;
  }

  private oldRow(question: string): Outcome | undefined {
    if (this.notice && !this.keepsOldRows) return undefined;
    for (const engine of this.otherEngines) {
      const old = this.store.results.get(keyOf(engine, question));
      // What that version could not do, this one may.
      if (!old || old.error) continue;
      this.giveNotice();
      const warning = `This row is from another version of Meantime (engine ${engine}). ${old.warning ?? ""}`;
      return this.keepsOldRows ? { ...old, warning: warning.trimEnd() } : undefined;
    }
    return undefined;
  }

  private giveNotice(): void {
    if (this.notice) return;
    const count = this.otherEngines.reduce((sum, engine) => sum + (this.store.engines.get(engine) ?? 0), 0);
    const fate = this.keepsOldRows
      ? "Those that this sweep asks for are kept, each with a warning."
      : "They are computed again, unless keepOldRows (--keep-old-rows) is given.";
    this.notice = `The store holds ${formatCount(count)} row${count === 1 ? "" : "s"} from another version of Meantime. ${fate}`;
    this.onNotice?.(this.notice);
  }
}
