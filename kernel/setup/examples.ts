import { existsSync } from "node:fs";
import { cp } from "node:fs/promises";
import { resolve } from "node:path";
import { inFile } from "../../src/formats/files.js";
import { packagePath } from "../package.js";

const DEFAULT_FOLDER = "meantime-notebooks";

/**
 * The folder to open. One that the user names is left as it is, unless it is new. Otherwise it is a checkout's own
 * notebooks, or a copy of the examples, since edits inside node_modules would be lost. No file is ever overwritten.
 */
export async function notebookFolder(named: string | undefined, say: (text: string) => void): Promise<string> {
  const examples = packagePath("notebooks");
  const isCheckout = existsSync(packagePath("kernel"));
  if (named === undefined && isCheckout) return examples;
  const folder = resolve(named ?? DEFAULT_FOLDER);
  if (named !== undefined && existsSync(folder)) return folder;
  await inFile(folder, () => cp(examples, folder, { recursive: true, force: false }));
  say(`The example notebooks are in ${folder}. Files that were there are kept as they are.`);
  return folder;
}
