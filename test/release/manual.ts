import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "../kernel/scratch.js";
import { ROOT } from "../kernel/tools.js";

export const read = (path: string): string => readFileSync(join(ROOT, path), "utf8");

function filesIn(folder: string, extension: string): string[] {
  const names = readdirSync(join(ROOT, folder)).filter((name) => name.endsWith(extension));
  return names.map((name) => `${folder}/${name}`);
}

export const DOCS = filesIn("docs", ".md");
export const PAGES = ["README.md", "environment.md", ...DOCS];
export const NOTEBOOKS = filesIn("notebooks", ".ipynb");

/** A copy of notebooks/, where examples find their files and may write their own. */
export function copyOfNotebooks(): string {
  const folder = scratchFolder();
  cpSync(join(ROOT, "notebooks"), folder, { recursive: true });
  return folder;
}

/** The first group of each match. */
export const captured = (text: string, pattern: RegExp): string[] =>
  [...text.matchAll(pattern)].map((match) => match[1]);
