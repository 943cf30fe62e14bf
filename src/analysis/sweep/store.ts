import { createHash } from "node:crypto";
import { appendFileSync } from "node:fs";
import { type FileHandle, open } from "node:fs/promises";
import * as v from "valibot";
import { InputError, LimitError } from "../../core/errors.js";
import { decode, encode } from "../../execution/encoding.js";
import { inFile, MEGABYTE } from "../../formats/files.js";
import { type Outcome, outcomeSchema } from "./outcome.js";

// A store is lines of JSON: a header, and then one record for each result. See docs/sweeps.md.
const FORMAT = "meantime-sweep-store";
const VERSION = 1;
const OPENING = `{"format":"${FORMAT}",`;
const MAX_STORE_BYTES = 1000 * MEGABYTE;
const LONGEST_LINE = MEGABYTE;
const MILLISECONDS_BETWEEN_SYNCS = 2000;

const headerSchema = v.object({ version: v.number(), seed: v.pipe(v.number(), v.safeInteger(), v.minValue(0)) });
const recordSchema = v.object({ key: v.string(), result: outcomeSchema, check: v.string() });

const digest = (text: string, length: number) => createHash("sha256").update(text).digest("hex").slice(0, length);
const checkOf = (key: string, result: unknown) => digest(key + encode(result), 8);

export function keyOf(engine: string, question: string): string {
  return digest(`${engine}\n${question}`, 32);
}

/** Finished results in a file that is only ever added to. */
export class Store {
  readonly results = new Map<string, Outcome>();
  /** Lines that were torn or altered. What they held is computed again. */
  damagedLines = 0;
  private lastSync = performance.now();

  private constructor(
    private readonly path: string,
    private readonly file: FileHandle,
    /** That of the sweep that began the store, so that a call without a seed can resume. */
    public seed: number,
  ) {}

  /** `seed` is recorded if the store is new. */
  static open(path: string, seed: number): Promise<Store> {
    return inFile(path, async () => {
      const store = new Store(path, await open(path, "a+"), seed);
      try {
        await store.load();
        return store;
      } catch (error) {
        await store.file.close();
        throw error;
      }
    });
  }

  /** The line is with the operating system at once, where it outlives this process, and on the disk soon after. */
  add(key: string, result: Outcome): Promise<void> {
    return inFile(this.path, async () => {
      appendFileSync(this.file.fd, `${encode({ key, result, check: checkOf(key, result) })}\n`);
      if (performance.now() - this.lastSync < MILLISECONDS_BETWEEN_SYNCS) return;
      await this.file.datasync();
      this.lastSync = performance.now();
    });
  }

  close(): Promise<void> {
    return inFile(this.path, () => this.file.datasync().finally(() => this.file.close()));
  }

  private async load(): Promise<void> {
    const status = await this.file.stat();
    if (!status.isFile()) throw new InputError("a store must be an ordinary file");
    if (status.size > MAX_STORE_BYTES) {
      throw new LimitError(`the store is larger than the limit of ${MAX_STORE_BYTES / MEGABYTE} MB; begin another`);
    }
    const bytes = await this.file.readFile();
    const lines = linesOf(bytes);
    const header: string = lines.next().value ?? "";
    if (!bytes.includes("\n") && !header.endsWith("}") && OPENING.startsWith(header.slice(0, OPENING.length))) {
      // New, or torn before its header was complete.
      if (bytes.length > 0) await this.file.truncate();
      return this.file.appendFile(`${encode({ format: FORMAT, version: VERSION, seed: this.seed })}\n`);
    }
    this.seed = seedIn(header);
    for (const line of lines) if (line !== "") this.read(line);
    if (bytes.at(-1) !== "\n".charCodeAt(0)) await this.file.appendFile("\n");
  }

  private read(line: string): void {
    const record = parsed(line);
    if (v.is(recordSchema, record) && record.check === checkOf(record.key, record.result)) {
      this.results.set(record.key, record.result as Outcome);
    } else if (!line.startsWith(OPENING)) this.damagedLines++;
  }
}

function seedIn(line: string): number {
  const header = parsed(line) as Record<string, unknown> | undefined;
  if (header?.format !== FORMAT) throw new InputError("this is not a sweep's store, so it is left as it is");
  if (typeof header.version === "number" && header.version !== VERSION) {
    throw new InputError(`the store has version ${header.version}, and this Meantime reads only version ${VERSION}`);
  }
  if (!v.is(headerSchema, header)) throw new InputError("the store's first line is damaged");
  return header.seed;
}

/** Trimmed, which also drops a byte-order mark and carriage returns. */
function* linesOf(bytes: Buffer): Generator<string> {
  for (let start = 0; start < bytes.length; ) {
    const newline = bytes.indexOf(10, start);
    const end = newline < 0 ? bytes.length : newline;
    yield bytes.toString("utf8", start, Math.min(end, start + LONGEST_LINE)).trim();
    start = end + 1;
  }
}

function parsed(line: string): unknown {
  try {
    return decode(line);
  } catch {
    return undefined;
  }
}
