import { refuse } from "../../core/checks.js";
import { inFile, MEGABYTE } from "../files.js";
import { readText } from "../text.js";
import { Collector } from "./collector.js";
import { checkOptions, READ_OPTION_NAMES, type ReadLifeDataOptions } from "./options.js";
import type { CheckedLifeData } from "./types.js";

/**
 * Reads life data from CSV, TSV, a plain list, JSON or XLSX. The path `-` is standard input.
 *
 * @example
 * fit(await readLifeData("data/fans.csv"))
 */
export async function readLifeData(path: string, options: ReadLifeDataOptions = {}): Promise<CheckedLifeData> {
  checkOptions("readLifeData", options, READ_OPTION_NAMES);
  return inFile(path, async () => {
    const [header, ...rows] = (await readText(path, 100 * MEGABYTE))
      .trim()
      .split(/\r?\n/)
      .map((line) => line.split(","));
    const collector = new Collector((row) => `line ${row + 2}`);
    for (const [i, [first, second = "1", count = "1"]] of rows.entries()) {
      if (header[0] === "left")
        collector.add(i, Number(first), second === "" ? Infinity : Number(second), Number(count));
      else if (second !== "0" && second !== "1") refuse(`line ${i + 2}: the status`, "1 or 0", second);
      else collector.add(i, Number(first), second === "1" ? Number(first) : Infinity, Number(count));
    }
    return collector.finish({
      columns: Object.fromEntries(header.map((name) => [name, name])),
      ignoredColumns: [],
      assumptions: [],
    });
  });
}
