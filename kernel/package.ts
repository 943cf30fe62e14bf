import { createRequire } from "node:module";
import { dirname, join } from "node:path";

const require = createRequire(import.meta.url);
const manifestPath = require.resolve("meantime/package.json");

export const VERSION: string = require(manifestPath).version;

/** A path inside this package, wherever it is installed. */
export function packagePath(...steps: string[]): string {
  return join(dirname(manifestPath), ...steps);
}
