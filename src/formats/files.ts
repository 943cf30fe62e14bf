import { chmod, open, stat, writeFile } from "node:fs/promises";
import { refuse } from "../core/checks.js";
import { InputError, LimitError, reworded } from "../core/errors.js";

export const MEGABYTE = 1_000_000;

const STANDARD_INPUT = "-";
const OWNER_MAY_WRITE = 0o200;

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "there is no such file or folder",
  EISDIR: "this is a folder, not a file",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file is larger than this system allows",
  EROFS: "the disk is read-only",
};

export function causeOfFileError({ code = "", message }: NodeJS.ErrnoException): string {
  return CAUSES[code] ?? message;
}

/** Runs work on a file, and puts the file's name in front of any `InputError` or failure of the file system. */
export async function inFile<Result>(path: string, work: () => Promise<Result>): Promise<Result> {
  if (typeof path !== "string" || path === "" || path.includes("\0")) refuse("the path", "a file's name", path);
  try {
    return await work();
  } catch (error) {
    const name = path === STANDARD_INPUT ? "standard input" : path;
    const fault = error as NodeJS.ErrnoException;
    if (fault.code && fault.syscall) throw new InputError(`${name}: ${causeOfFileError(fault)}`, { cause: error });
    throw reworded(error, (cause) => `${name}: ${cause}`);
  }
}

/** A file's bytes, or standard input's for `-`. Call it under `inFile`, which names the file in errors. */
export async function readBytes(path: string, maxBytes: number): Promise<Buffer> {
  if (path === STANDARD_INPUT) return collect(process.stdin, maxBytes);
  const file = await open(path);
  try {
    const status = await file.stat();
    if (status.isFile()) checkSize(status.size, maxBytes);
    // A pipe or a device has no size, and may have no end.
    return await (status.isFile() ? file.readFile() : collect(file.createReadStream({ autoClose: false }), maxBytes));
  } finally {
    await file.close();
  }
}

async function collect(stream: AsyncIterable<Buffer>, maxBytes: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    checkSize(size, maxBytes);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

function checkSize(size: number, maxBytes: number): void {
  if (size > maxBytes) throw new LimitError(`the file is larger than the limit of ${maxBytes / MEGABYTE} MB`);
}

/** Writes a whole file or nothing, with errors that name it. */
export function writeBytes(path: string, bytes: Buffer): Promise<void> {
  return inFile(path, async () => {
    // A pipe or a device is written to, never replaced.
    if ((await stat(path).catch(() => undefined))?.isFile() === false) return writeFile(path, bytes);
    const { default: writeFileAtomic } = await import("write-file-atomic");
    // The library takes a short write for success, so it makes and renames the temporary file, and we fill it.
    await writeFileAtomic(path, "", { tmpfileCreated: (temporary) => fill(temporary, bytes) });
  });
}

async function fill(path: string, bytes: Buffer): Promise<void> {
  await chmod(path, (await stat(path)).mode | OWNER_MAY_WRITE).catch(() => {});
  await writeFile(path, bytes);
}

export function writeText(path: string, text: string): Promise<void> {
  return writeBytes(path, Buffer.from(text));
}
