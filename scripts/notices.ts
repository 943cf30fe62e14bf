import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const read = (path: string) => readFileSync(path, "utf8");

/** The licence of each package that has code in the bundle. */
export function notices(introduction: string, bundledFiles: string[]): string {
  const folders = bundledFiles.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []);
  const sections = [...new Set(folders)].sort().map((folder) => {
    const { name, version, license, licenses, author } = JSON.parse(read(join(folder, "package.json")));
    const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice|copying)/i.test(file));
    const texts = files.map((file) => read(join(folder, file)).trim());
    const heading = `${name} ${version} (${license ?? licenses?.[0]?.type})`;
    return [heading, ...(author ? [`By ${author.name ?? author}`] : []), "", ...texts].join("\n");
  });
  return `${[introduction, ...sections].join(`\n\n${"-".repeat(80)}\n\n`)}\n`;
}
