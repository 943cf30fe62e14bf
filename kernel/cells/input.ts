// Nobody can type into a cell's standard input, so a wait for it would never end.
import { closeSync, openSync } from "node:fs";
import { devNull } from "node:os";
import { Readable } from "node:stream";

/**
 * Puts an empty file behind descriptor 0, for `readFileSync(0)` and for child processes. Call it before any thread
 * starts, since the next file to be opened gets that number.
 */
export function emptyStandardInput(): void {
  if (process.platform === "win32") return;
  closeSync(0);
  openSync(devNull, "r");
}

/** A stream that throws at whoever starts to read it. An empty one would leave a prompt waiting for its answer. */
export function refusingInput(): Readable {
  const input = Object.assign(new Readable({ read() {} }), { fd: 0 });
  return input.on("newListener", (event) => {
    if (["data", "readable", "end"].includes(event)) {
      throw new Error("a cell cannot read standard input; put the value in a variable, or read a file");
    }
  });
}
