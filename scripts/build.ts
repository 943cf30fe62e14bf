import { spawnSync } from "node:child_process";
import { chmodSync } from "node:fs";
import { createRequire } from "node:module";
import { bundleCommand } from "./bundle-command.js";
import { bundleDanfo, pointTypesAtBundle } from "./bundle-danfo.js";
import { saveCodeCaches } from "./code-caches.js";

const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
const { status } = spawnSync(process.execPath, [tsc], { stdio: "inherit" });
await bundleDanfo();
pointTypesAtBundle("dist/src/formats/danfo.d.ts");
if (status === 0) {
  await bundleCommand();
  saveCodeCaches();
}
chmodSync("dist/cli/main.js", 0o755);
process.exitCode = status ?? 1;
