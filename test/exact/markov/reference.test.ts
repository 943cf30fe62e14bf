import { readFileSync } from "node:fs";
import { it } from "vitest";
import { answer, type Description, expectClose, measured } from "./support.js";

/** Made by reference.py. Null stands for infinity. */
interface Reference {
  model: Description;
  times: number[];
  unreliability: number[];
  unavailability: number[];
  longRun: number;
  mttf: number | null;
  mtbf: number | null;
}

const references: Reference[] = JSON.parse(readFileSync(new URL("fixtures/reference.json", import.meta.url), "utf8"));

it.each(references)("random model %# agrees with 120-digit arithmetic in every measure", async (reference) => {
  const { model, times } = reference;
  expectClose((await answer(model, "unreliability", times)).values, reference.unreliability);
  expectClose((await answer(model, "unavailability", times)).values, reference.unavailability);
  expectClose(await measured(model, "unavailability"), reference.longRun);
  expectClose(await measured(model, "mttf"), reference.mttf ?? Infinity);
  expectClose(await measured(model, "mtbf"), reference.mtbf ?? Infinity);
});
