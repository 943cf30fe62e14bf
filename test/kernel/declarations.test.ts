import { join } from "node:path";
import { expect, it } from "vitest";
import { ts } from "../../kernel/compiler/typescript.js";
import { ROOT } from "./tools.js";

// What it cannot read, such as an inferred Float64Array<ArrayBuffer>, would silently be `any` in cells.
it("the kernel's TypeScript 5.0 reads all of the library's declarations", () => {
  const program = ts.createProgram([join(ROOT, "dist/src/index.d.ts")], {
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    target: ts.ScriptTarget.ES2022,
    lib: ["lib.es2023.d.ts"],
    types: ["node"],
  });
  const ours = program.getSourceFiles().filter(({ fileName }) => /\/dist\/src\//.test(fileName));
  const errors = ours.flatMap((file) =>
    program
      .getSemanticDiagnostics(file)
      .map(({ messageText }) => `${file.fileName}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`),
  );
  expect(ours.length).toBeGreaterThan(10);
  expect(errors).toEqual([]);
});
