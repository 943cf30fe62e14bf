import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { PUMPS, pairWith } from "../execution/models.js";
import { CLI, execute, scratchFolder } from "../kernel/scratch.js";

const FILES = {
  "pair.json": JSON.stringify(pairWith(1e-3)),
  "pumps.json": JSON.stringify(PUMPS),
  "rows.csv": "earlier",
};
const folder = scratchFolder(FILES);
const SWEEP = "sweep pair.json --vary time=1..200 --measure unreliability --seed 1";

/** With the signal ignored, a write past `ulimit -f` comes up short, as it does on a full disk. */
function under(limit, words) {
  const script = `ulimit ${limit}; exec "$0" --import 'data:text/javascript,process.on("SIGXFSZ",()=>{})' "$1" ${words}`;
  return execute("bash", ["-c", script, process.execPath, CLI], folder);
}

describe.runIf(process.platform === "linux")("under the system's limits", () => {
  it("an output that does not fit leaves the old file, and nothing beside it", async () => {
    const outcome = await under("-f 4", `${SWEEP} --no-store -o rows.csv`);
    expect(outcome).toMatchObject({ status: 2, stderr: expect.stringMatching(/^error: rows.csv: .+\n$/) });
    expect(readFileSync(join(folder, "rows.csv"), "utf8")).toBe("earlier");
    expect(readdirSync(folder).sort()).toEqual(Object.keys(FILES));
  });

  it.each([
    ["> cut.csv", "standard output is incomplete"],
    ["> /dev/full", "standard output is incomplete: the disk is full"],
    ["--store rows.store", "rows.store"],
  ])("%s that does not fit is one error", async (words, cause) => {
    const { status, stderr } = await under("-f 4", `${SWEEP} ${words}`);
    expect([status, stderr.trimEnd().split("\n")]).toEqual([2, [expect.stringContaining(cause)]]);
  });

  it("a job makes do with the threads that fit, and gets the same result", async () => {
    const words = "estimate pumps.json --measure mttf --method crude --precision 0.004 --seed 1 --json --threads";
    const [limited, alone] = [await under("-v 2000000", `${words} 16`), await under("-c 0", `${words} 1`)];
    expect(limited).toMatchObject({ status: 0, stderr: expect.stringContaining("goes on with fewer") });
    expect(JSON.parse(limited.stdout).value).toBe(JSON.parse(alone.stdout).value);
  });
});
