// Fails if a folder imports from one below it in the table of docs/architecture.md. Biome looks for cycles.
import { readdirSync, readFileSync } from "node:fs";
import { posix, sep } from "node:path";

const PAGE = "docs/architecture.md";
const FOLDER_CELL = /(?<=^\| `)[\w/-]+(?=` +\|)/gm;
const RELATIVE_IMPORT = /(?<=\b(?:from |import |import\()")\.[^"]*/g;

const read = (path: string) => readFileSync(path, "utf8");

const section = read(PAGE)
  .split(/^## /m)
  .find((text) => text.startsWith("The source"));
const layers: string[] = section?.match(FOLDER_CELL) ?? [];

/** The innermost folder with a row counts. The entry point stands between the library's folders and those that use it. */
function depthOf(path: string): number {
  if (posix.dirname(path) === "src") return layers.findLastIndex((layer) => layer.startsWith("src/")) + 0.5;
  const around = layers.filter((layer) => path.startsWith(`${layer}/`));
  return layers.indexOf(around.sort((a, b) => b.length - a.length)[0]);
}

function faultsOf(path: string): string[] {
  const depth = depthOf(path);
  if (depth < 0) return [`${path} is in no folder of the table in ${PAGE}.`];
  return (read(path).match(RELATIVE_IMPORT) ?? [])
    .map((specifier) => posix.join(posix.dirname(path), specifier))
    .filter((target) => depthOf(target) > depth)
    .map((target) => `${path} imports ${target}, which is below it in the table in ${PAGE}.`);
}

const { include: roots }: { include: string[] } = JSON.parse(read("tsconfig.json"));
const faults = roots
  .flatMap((root) => readdirSync(root, { recursive: true }).map((file) => `${root}/${file}`.replaceAll(sep, "/")))
  .filter((path) => path.endsWith(".ts"))
  .flatMap(faultsOf);

for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
