// danfojs-node installs only under our package.json's overrides, which do not reach those who install us. So it ships bundled.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, posix } from "node:path";
import { build } from "esbuild";
import { doublePrecision } from "./danfo-edits.js";
import { notices } from "./notices.js";

const DANFO = dirname(createRequire(import.meta.url).resolve("danfojs-node/package.json"));
const TARGET = "dist/danfo";
const STAMP = join(TARGET, ".inputs");

const read = (path: string | URL) => readFileSync(path, "utf8");

function write(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

/** Danfo's declarations, with `any` for the types that they take from packages that our users will not have. */
function copyDeclarations(): void {
  const foreignImport = /^import \{?([\w, ]+)\}? from ["'](?!\.|stream["']).*$/gm;
  const standIns = (_: string, names: string) =>
    names
      .split(",")
      .map((name) => `type ${name.trim()}<_ = unknown> = any;`)
      .join(" ");
  for (const file of readdirSync(join(DANFO, "dist"), { recursive: true, encoding: "utf8" })) {
    if (!file.endsWith(".d.ts")) continue;
    const original = read(join(DANFO, "dist", file));
    // The kernel reads Node's types only when a cell needs them.
    const text = original.replace(foreignImport, standIns).replace('/// <reference types="node" />', "");
    write(join(TARGET, "types", file), `// @ts-nocheck\n${text.replace(/\brequest\.\w+/g, "any")}\nexport {};\n`);
  }
  write(join(TARGET, "index.d.ts"), 'export * from "./types/danfojs-node/src/index";\n');
}

const INTRODUCTION = `index.js bundles these packages. The notices in their source files are in index.js.LEGAL.txt.
Meantime has changed danfojs-node, @tensorflow/tfjs-core and @tensorflow/tfjs-backend-cpu to compute in double precision.`;

/** Does nothing if neither the lock file nor these scripts have changed since the last time. */
export async function bundleDanfo(): Promise<void> {
  const inputs = ["package-lock.json", new URL(import.meta.url), new URL("./danfo-edits.ts", import.meta.url)]
    .filter(existsSync)
    .map(read);
  const stamp = createHash("sha256").update(inputs.join()).digest("hex");
  if (existsSync(STAMP) && read(STAMP) === stamp) return;
  rmSync(TARGET, { recursive: true, force: true });
  const { metafile } = await build({
    entryPoints: [createRequire(import.meta.url).resolve("danfojs-node")],
    outfile: join(TARGET, "index.js"),
    bundle: true,
    platform: "node",
    target: "node20",
    external: ["plotly.js-dist-min"],
    plugins: [doublePrecision],
    minifyWhitespace: true,
    lineLimit: 200,
    legalComments: "external",
    metafile: true,
    logLevel: "error",
  });
  write(join(TARGET, "package.json"), '{ "type": "commonjs" }\n');
  write(join(TARGET, "NOTICES.txt"), notices(INTRODUCTION, Object.keys(metafile.inputs)));
  copyDeclarations();
  write(STAMP, stamp);
}

export function pointTypesAtBundle(declarations: string): void {
  const bundle = posix.relative(posix.dirname(declarations), `${TARGET}/index.js`);
  write(declarations, read(declarations).replace('from "danfojs-node"', `from "${bundle}"`));
}
