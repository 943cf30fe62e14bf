import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { ROOT } from "../kernel/tools.js";
import { captured, PAGES, read } from "./manual.js";

const proseOf = (page: string) => read(page).replace(/^```.*?^```$/gms, "");

const anchorsOf = (page: string) =>
  captured(proseOf(page), /^#+ (.+)$/gm).map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d -]/gu, "")
      .replaceAll(" ", "-"),
  );

function leadsSomewhere(page: string, link: string): boolean {
  const [path, anchor] = link.split("#");
  const target = path ? join(dirname(page), path) : page;
  return existsSync(join(ROOT, target)) && (anchor === undefined || anchorsOf(target).includes(anchor));
}

it.each(PAGES)("%s has no link or source path that leads nowhere", (page) => {
  const links = captured(proseOf(page), /\]\((?!https?:)([^)\s]+)\)/g);
  const paths = captured(proseOf(page), /`((?:src|kernel|cli|test|bench|scripts)\/[\w./-]+)`/g);
  expect(links.filter((link) => !leadsSomewhere(page, link))).toEqual([]);
  expect(paths.filter((path) => !existsSync(join(ROOT, path)))).toEqual([]);
});
