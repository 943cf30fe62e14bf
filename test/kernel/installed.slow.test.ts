import { cpSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { code, execute, notebook, scratchFolder } from "./scratch.js";
import { ROOT } from "./tools.js";

const TYPED = ["life", "fitted.distribution", "shown", "groups", "column"];

const folder = scratchFolder({
  "project/types.ipynb": notebook(
    code(`const life = weibull({ shape: 2, scale: 1 }), fitted = fit([1, 2, 4, 5]).fits[0], shown = display("");
const frame = toDataFrame([{ a: 1 }]), groups = frame.groupby(["a"]), column = frame.column("a");`),
    code(TYPED.map((name) => `// @ts-expect-error\n${name} satisfies symbol;`).join("\n")),
  ),
});

// TypeScript will not write a path into node_modules, so there such a type is easily lost between cells.
it("under node_modules, variables keep types that the library does not export by name", async () => {
  const installed = join(folder, "project/node_modules/meantime");
  mkdirSync(installed, { recursive: true });
  for (const part of ["package.json", "dist"]) cpSync(join(ROOT, part), join(installed, part), { recursive: true });
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"), "junction");
  const result = await execute(
    process.execPath,
    [join(installed, "dist/cli/main.js"), "run", "project/types.ipynb"],
    folder,
  );
  expect(result).toMatchObject({ status: 0, stderr: "" });
});
