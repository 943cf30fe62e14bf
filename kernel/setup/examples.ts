import { existsSync } from "node:fs";
import { mkdir, readdir, readFile, stat } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { inFile, writeText } from "../../src/formats/files.js";
import { packagePath } from "../package.js";

const DEFAULT_FOLDER = "meantime-notebooks";

/** JupyterLab follows no link out of the folder that it serves. So in a copy, the manual lies among the notebooks. */
const COPIES = [
  { from: "notebooks", to: ".", outerLinks: /(?<=\]\()\.\.\/(?=docs\/)/g },
  { from: "docs", to: "docs", outerLinks: /(?<=\]\(\.\.\/)notebooks\//g },
  { from: "environment.md", to: "environment.md" },
];

async function copyMissing(source: string, target: string, outerLinks?: RegExp): Promise<void> {
  if ((await stat(source)).isDirectory()) {
    for (const name of await readdir(source)) await copyMissing(join(source, name), join(target, name), outerLinks);
  } else if (!existsSync(target)) {
    await mkdir(dirname(target), { recursive: true });
    const text = await readFile(source, "utf8");
    await writeText(target, outerLinks ? text.replace(outerLinks, "") : text);
  }
}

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
  for (const { from, to, outerLinks } of COPIES.filter(({ from }) => existsSync(packagePath(from)))) {
    await inFile(folder, () => copyMissing(packagePath(from), join(folder, to), outerLinks));
  }
  say(`The example notebooks and the manual are in ${folder}. Files that were there are kept as they are.`);
  return folder;
}

/** JupyterLab's arguments for a folder. A checkout is served whole, since its notebooks link to the manual beside them. */
export function argumentsToOpen(folder: string): string[] {
  if (folder !== packagePath("notebooks")) return [folder];
  return [packagePath(), "--LabApp.default_url=/lab/tree/notebooks"];
}
