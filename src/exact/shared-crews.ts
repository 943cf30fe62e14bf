import { lawOf } from "../distributions/law.js";
import { type CompiledModel, compileModel } from "../model/compile.js";
import { constantRate } from "../model/groups.js";
import { couplingsOf } from "../model/subsystems/couplings.js";
import { integral } from "./average.js";
import { Budget } from "./budget.js";
import { chancesOf, type Leaves } from "./leaves/leaf.js";
import { StaticTree } from "./static-tree.js";
import type { ExactAnswer, ExactQuestion } from "./types.js";

/** The integrals stop where the rest is this small beside what has been seen. */
const NEGLIGIBLE = 1e-14;

/**
 * The long run of units that queue for crews in turn and all have one exponential repair. They form a closed queueing
 * network of product form, in which only the means of the lives matter. Undefined for any other model.
 */
export async function solveSharedCrews(
  model: CompiledModel,
  question: ExactQuestion,
): Promise<ExactAnswer | undefined> {
  const means = meanLivesInProductForm(model);
  if (!means) return undefined;
  if (model.crewCount === 1 && model.structure.isCoherent) return withOneCrew(model, means, question);
  if (model.groups.every(({ life }) => constantRate(life))) return undefined;
  const components = model.source.components.map((component, i) => ({
    ...component,
    life: { family: "exponential", mean: means[i] },
  }));
  const { solveMarkov } = await import("./markov/solve.js");
  const answer = await solveMarkov(compileModel({ ...model.source, components }), question);
  return { ...answer, solver: `${answer.solver}, as only the mean lives matter` };
}

function meanLivesInProductForm(model: CompiledModel): number[] | undefined {
  const { groups, crewOrder, crewCount, inspections } = model;
  const rate = constantRate(groups[0].repair);
  const isPlain = groups.every(
    ({ life, repair, improvement, coverage, replacement }) =>
      constantRate(repair) === rate && (improvement === 1 || constantRate(life)) && coverage === 1 && !replacement,
  );
  if (!rate || !isPlain || crewOrder !== "fifo" || crewCount >= model.unitCount || inspections.length > 0)
    return undefined;
  // The one coupling is that of the crews.
  if (couplingsOf(model, false).length > 1) return undefined;
  const means = groups.map(({ life }) => (life ? lawOf(life).mean : Infinity));
  return means.every(Number.isFinite) ? means : undefined;
}

/**
 * A set of n units is down with a chance proportional to n! Πρ, where ρ is a unit's mean repair over its mean life. As
 * n! = ∫ sⁿ e⁻ˢ ds, that is a mixture over s of independent units whose odds of being down are sρ.
 */
async function withOneCrew(model: CompiledModel, means: number[], question: ExactQuestion): Promise<ExactAnswer> {
  const { groups } = model;
  const loads = means.map((mean) => 1 / (mean * (constantRate(groups[0].repair) as number)));
  let scale = 0;
  const leaves = groups.map(({ first, count }, i): Leaves => {
    const at = () => ({ down: (scale * loads[i]) / (1 + scale * loads[i]), up: 1 / (1 + scale * loads[i]) });
    return { first, count, coverage: 1, history: { at, frequency: () => at().up / means[i] } };
  });
  const tree = new StaticTree(model.structure, leaves, new Budget(question));
  const given = async (s: number, side: "down" | "up" | "frequency") => {
    scale = s;
    const { history } = tree;
    return side === "frequency" ? Number(await history.frequency?.()) : (await chancesOf(history)([Infinity]))[0][side];
  };

  // The weight is log-concave, and no peak of it is narrower than the gap between two squares.
  const logWeight = (s: number) => groups.reduce((sum, { count }, i) => sum + count * Math.log1p(s * loads[i]), -s);
  let root = 0;
  while (logWeight((root + 1) ** 2) > logWeight(root ** 2)) root++;
  const peak = logWeight(root ** 2);
  const weight = (s: number) => Math.exp(logWeight(s) - peak);
  const mix = async (valueAt: (s: number) => Promise<number>, most: number) => {
    const seen = weight((root + 1) ** 2) * (await valueAt((root + 1) ** 2));
    const breaks = [0];
    while (breaks.length < root + 3 || most * weight(breaks[breaks.length - 1]) > NEGLIGIBLE * seen)
      breaks.push(breaks.length ** 2);
    const curve = async (points: readonly number[]) => {
      const values: number[] = [];
      for (const s of points) values.push(weight(s) > 0 ? weight(s) * (await valueAt(s)) : 0);
      return values;
    };
    return integral(curve, 0, breaks[breaks.length - 1], breaks);
  };

  const total = await mix(async () => 1, 1);
  const solver = () => `the product form of one crew's queue, over ${tree.solver}`;
  if (question.measure === "mtbf") {
    const most = groups.reduce((sum, { count }, i) => sum + count / means[i], 0);
    return { values: [total / (await mix((s) => given(s, "frequency"), most))], solver: solver() };
  }
  const down = Math.min(1, (await mix((s) => given(s, "down"), 1)) / total);
  const up = down < 0.9 ? 1 - down : (await mix((s) => given(s, "up"), 1)) / total;
  return { values: [down], complements: [up], solver: solver() };
}
