import { describe, expect, it } from "vitest";
import { DOCS, NOTEBOOKS, read } from "./manual.js";

describe("the manual", () => {
  it("has each page and notebook in the README's tables", () => {
    expect([...DOCS, ...NOTEBOOKS].filter((path) => !read("README.md").includes(`](${path})`))).toEqual([]);
  });

  it("says in environment.md what each dependency is for", () => {
    const { dependencies, devDependencies } = JSON.parse(read("package.json"));
    const names = Object.keys({ ...dependencies, ...devDependencies }).filter((name) => !name.startsWith("@types/"));
    expect(names.filter((name) => !read("environment.md").includes(`\`${name}\``))).toEqual([]);
  });
});
