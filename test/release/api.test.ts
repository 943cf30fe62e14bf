import * as library from "meantime";
import { describe, expect, it } from "vitest";
import { EXPORTS, signatures } from "./declarations.js";
import { captured, read } from "./manual.js";

const namesOf = (exports: typeof EXPORTS) => exports.map(({ name }) => name);
const VALUES = EXPORTS.filter(({ isValue }) => isValue);

describe("the public API", () => {
  // After a change that is meant: npm run build && npx vitest run test/release/api.test.ts --update
  it("is as it was pinned", async () => {
    await expect(signatures()).toMatchFileSnapshot("fixtures/api.txt");
  });

  it("holds at run time the values that it declares", () => {
    expect(Object.keys(library).sort()).toEqual(namesOf(VALUES));
  });

  it("has a doc comment with an example on each function and class", () => {
    expect(namesOf(VALUES.filter(({ comment, hasExample }) => !comment || !hasExample))).toEqual([]);
  });

  // Those of options are on their fields.
  it("has a doc comment on each type of data", () => {
    expect(namesOf(EXPORTS.filter(({ name, comment }) => !comment && !name.endsWith("Options")))).toEqual([]);
  });

  it("is all in docs/api.md, whose tables list nothing else", () => {
    const page = read("docs/api.md");
    expect(namesOf(EXPORTS).filter((name) => !new RegExp(`\`${name}[\`(]`).test(page))).toEqual([]);
    expect(namesOf(VALUES)).toEqual(expect.arrayContaining(page.match(/(?<=^\| `)\w+(?=\()/gm) ?? []));
    const listed = captured(page, /^\| \[.*?\|(.*)$/gm).flatMap((cells) => captured(cells, /`(\w+)`/g));
    expect(namesOf(EXPORTS)).toEqual(expect.arrayContaining(listed));
  });
});
