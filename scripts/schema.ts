// Writes schema/model.schema.json from the schema that checks models: npx tsx scripts/schema.ts
import { fileURLToPath } from "node:url";
import { type JsonSchema, toJsonSchema } from "@valibot/to-json-schema";
import writeFileAtomic from "write-file-atomic";
import { modelSchema, schemaParts } from "../src/model/schema.js";

export const SCHEMA_FILE = fileURLToPath(new URL("../schema/model.schema.json", import.meta.url));

/** Exactly one of two keys. */
const either = (...keys: string[]) => keys.map((key) => ({ required: [key] }));

/** Rules that span two keys. Meantime checks them after the shape, and editors can too. */
function withCrossChecks(schema: JsonSchema): JsonSchema | undefined {
  const keys = Object.keys(schema.properties ?? {});
  if (keys.includes("rate")) return { ...schema, oneOf: either("rate", "mean") };
  if (keys.includes("life")) return { ...schema, oneOf: either("life", "probability") };
  return undefined;
}

export function modelJsonSchema(): string {
  const { $schema, ...schema } = toJsonSchema(modelSchema, {
    definitions: schemaParts,
    // JSON has no infinite number.
    ignoreActions: ["finite"],
    overrideSchema: ({ jsonSchema }) => withCrossChecks(jsonSchema),
  });
  return `${JSON.stringify({ $schema, title: "Meantime model", ...schema }, null, 2)}\n`;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await writeFileAtomic(SCHEMA_FILE, modelJsonSchema());
