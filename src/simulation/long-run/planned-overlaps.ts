import type { CompiledModel } from "../../model/compile.js";
import { evaluateStructure } from "../../model/evaluate.js";
import type { Plan } from "../planning/plan.js";
import type { Tally } from "../scoring/tally.js";
import { outlineOf } from "../structure/outline.js";
import { groupTimesOf } from "./group-times.js";

const FEWEST_OVERLAPS = 20;
const LEAST_SHARE_OF_SCORE = 0.01;

/**
 * Whether outages in which units are replaced by age at one time could matter, and yet have been too rare to be met.
 * They depend on nothing but where each unit stands in its cycle, so no sampler can steer towards them.
 */
export function mayMissPlannedOverlaps(model: CompiledModel, { episode, measure }: Plan, tally: Tally): boolean {
  if (episode.kind !== "stretch" || !model.groups.some(({ replacement }) => replacement?.age && replacement.takes))
    return false;
  const times = groupTimesOf(model);
  const planned = Array.from(model.groupOf, (index, unit) => {
    const { group, life, untilRenewal } = times[index];
    const rate = life && group.replacementAge < Infinity ? life.survival(group.replacementAge) / untilRenewal : 0;
    return { unit, rate, share: rate * (group.replacement?.mean ?? 0) };
  }).filter(({ share }) => share > 0);
  const { structure } = outlineOf(model);
  const isDown = new Uint8Array(structure.unitCount).fill(1, model.unitCount);
  for (const { unit } of planned) isDown[unit] = 1;
  if (!evaluateStructure(structure, isDown)) return false;
  const cut = planned
    .sort((a, b) => a.share - b.share)
    .filter(({ unit }) => {
      isDown[unit] = 0;
      isDown[unit] = +!evaluateStructure(structure, isDown);
      return isDown[unit] === 1;
    });
  const overlap = cut.slice(1).reduce((product, { share }) => product * share, 1);
  const score = overlap * (measure === "unavailability" ? cut[0]?.share : cut[0]?.rate) * tally.length;
  return (
    cut.length > 1 &&
    overlap * tally.replications < FEWEST_OVERLAPS &&
    score > LEAST_SHARE_OF_SCORE * (tally.scores[0]?.sum ?? 0)
  );
}
