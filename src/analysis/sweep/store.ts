import { hash } from "node:crypto";
import { appendFileSync } from "node:fs";
import { type FileHandle, open } from "node:fs/promises";
import * as v from "valibot";
import { InputError, LimitError } from "../../core/errors.js";
import type { Job } from "../../core/job.js";
import { decode, encode } from "../../execution/encoding.js";
import { checkCodeUnchanged, engineVersion } from "../../execution/version.js";
import { inFile, MEGABYTE } from "../../formats/files.js";
import { type Outcome, outcomeSchema } from "./outcome.js";

// A store is lines of JSON: a header, and then one record for each result. See docs/sweeps.md.
const FORMAT = "meantime-sweep-store";
const VERSION = 1;
const OPENING = `{"format":"${FORMAT}",`;
const MAX_STORE_BYTES = 1000 * MEGABYTE;
const LONGEST_LINE = MEGABYTE;
/** Version 0.1.0 did not write its engine version beside its rows. */
const FIRST_ENGINE = "fdb2bdf708e7";
/** Each write first checks that no file of the library has changed, which takes a few milliseconds. */
const MILLISECONDS_BEFORE_WRITING = 200;
const MILLISECONDS_BETWEEN_SYNCS = 2000;

const headerSchema = v.object({ version: v.number(), seed: v.pipe(v.number(), v.safeInteger(), v.minValue(0)) });
const recordSchema = v.object({
  key: v.string(),
  engine: v.optional(v.string()),
  result: outcomeSchema,
  check: v.string(),
});

const digest = (text: string, length: number) => hash("sha256", text).slice(0, length);
const checkOf = (key: string, result: unknown) => digest(key + encode(result), 8);

export function keyOf(engine: string, question: string): string {
  return digest(`${engine}\n${question}`, 32);
}

/** Finished results in a file that is only ever added to. */
export class Store {
  readonly results = new Map<string, Outcome>();
  /** How many of the results each engine version found. */
  readonly engines = new Map<string, number>();
  /** Lines that were torn or altered. What they held is computed again. */
  damagedLines = 0;
  private unwritten = "";
  private timer: NodeJS.Timeout | undefined;
  private writing: Promise<void> = Promise.resolve();
  private lastSync = performance.now();

  private constructor(
    private readonly path: string,
    private readonly file: FileHandle,
    /** That of the sweep that began the store, so that a call without a seed can resume. */
    public seed: number,
  ) {}

  /** `seed` is recorded if the store is new. Reading stops when the job's time runs out. */
  static open(path: string, seed: number, job?: Job): Promise<Store> {
    return inFile(path, async () => {
      const store = new Store(path, await open(path, "a+"), seed);
      try {
        await store.load(job);
        return store;
      } catch (error) {
        await store.file.close();
        throw error;
      }
    });
  }

  /** `about` says what the result answers. Rejects if an earlier line could not be written. */
  async add(key: string, result: Outcome, about: object = {}): Promise<void> {
    await this.writing;
    this.unwritten += `${encode({ key, engine: engineVersion(), ...about, result, check: checkOf(key, result) })}\n`;
    this.timer ??= setTimeout(() => this.flush().catch(() => {}), MILLISECONDS_BEFORE_WRITING);
  }

  close(): Promise<void> {
    return this.flush()
      .then(() => inFile(this.path, () => this.file.datasync()))
      .finally(() => this.file.close());
  }

  /** The lines are then with the operating system, where they outlive this process, and on the disk soon after. */
  private flush(): Promise<void> {
    const lines = this.unwritten;
    clearTimeout(this.timer);
    [this.unwritten, this.timer] = ["", undefined];
    if (lines === "") return this.writing;
    const write = async () => {
      appendFileSync(this.file.fd, lines);
      if (performance.now() - this.lastSync < MILLISECONDS_BETWEEN_SYNCS) return;
      await this.file.datasync();
      this.lastSync = performance.now();
    };
    this.writing = this.writing.then(checkCodeUnchanged).then(() => inFile(this.path, write));
    return this.writing;
  }

  private async load(job: Job | undefined): Promise<void> {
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
    for (const line of lines) {
      if (line !== "") this.read(line);
      await job?.breathe();
      if (job?.isOutOfTime) break;
    }
    if (bytes.at(-1) !== "\n".charCodeAt(0)) await this.file.appendFile("\n");
  }

  private read(line: string): void {
    const record = parsed(line);
    if (v.is(recordSchema, record) && record.check === checkOf(record.key, record.result)) {
      this.results.set(record.key, record.result as Outcome);
      const { engine = FIRST_ENGINE } = record;
      this.engines.set(engine, (this.engines.get(engine) ?? 0) + 1);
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
