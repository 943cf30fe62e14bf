import { LimitError, MethodError } from "../core/errors.js";
import { lazily } from "../core/lazily.js";
import { obstacleToIndependence, outlookOf } from "../exact/independence.js";
import { checkMarkovian, endsAtFirstFailure } from "../exact/markov/generation/features.js";
import { ChainTooLarge, type ExactAnswer, type ExactQuestion } from "../exact/types.js";
import type { CompiledModel } from "../model/compile.js";
import { constantRate } from "../model/groups.js";
import { isRenewedAsOne } from "../model/recovery.js";
import { staticEquivalent } from "../model/static-equivalent.js";
import { isSeries } from "../model/subsystems/couplings.js";
import { splitModel, unsplit } from "../model/subsystems/index.js";

/** Gives an answer, or an obstacle that it sees at once, or undefined if it has nothing to add. Others are thrown. */
type Solver = (model: CompiledModel, question: ExactQuestion) => Promise<ExactAnswer | string | undefined>;

// Each is loaded only when its turn comes, as loading takes longer than solving a small model.
const loadIndependent = lazily(() => import("../exact/independent.js"));
const loadRenewed = lazily(() => import("../exact/renewed.js"));
const loadSharedCrews = lazily(() => import("../exact/shared-crews.js"));
const loadSubsystems = lazily(() => import("../exact/subsystems.js"));
const loadMarkov = lazily(() => import("../exact/markov/solve.js"));

const forIndependentUnits: Solver = async (model, question) => {
  const plain = staticEquivalent(model) ?? model;
  return (
    obstacleToIndependence(plain, outlookOf(question)) ?? (await loadIndependent()).solveIndependent(plain, question)
  );
};

const bySubsystems: Solver = async (model, question) => {
  // All units share the crews.
  if (model.crewCount < model.unitCount && model.groups.every(({ repair }) => repair) && !isSeries(model))
    return undefined;
  const split = splitModel(model, endsAtFirstFailure(question));
  if (!split || split.subsystems.length === 0) return undefined;
  return (await loadSubsystems()).solveSubsystems(split, question);
};

const byRenewal: Solver = async (model, question) =>
  isRenewedAsOne(model) ? (await loadRenewed()).solveRenewed(model, question) : undefined;

/** Such a chain is solved sooner than the product form's integral. */
const hasTinyChain = ({ unitCount, groups }: CompiledModel): boolean =>
  unitCount <= 5 && groups.every(({ life }) => constantRate(life));

const inProductForm: Solver = async (model, question) =>
  outlookOf(question) === "long run" &&
  model.crewCount < model.unitCount &&
  constantRate(model.groups[0].repair) &&
  !hasTinyChain(model)
    ? (await loadSharedCrews()).solveSharedCrews(model, question)
    : undefined;

const asMarkovChain: Solver = async (model, question) => {
  checkMarkovian(model, question, question.measure !== "mtbf");
  const jumps =
    model.inspections.some(({ every }) => typeof every === "number") || model.groups.some((group) => group.replacement);
  if (question.average || jumps) return (await loadSubsystems()).solveSubsystems(unsplit(model), question);
  return (await loadMarkov()).solveMarkov(model, question);
};

const SOLVERS = Object.entries({
  "for independent units": forIndependentUnits,
  "by renewal": byRenewal,
  "in product form": inProductForm,
  "by subsystems": bySubsystems,
  "as a Markov chain": asMarkovChain,
});

export interface Refusal {
  /** What stood in each solver's way. */
  obstacles: string;
  /** Whether some solver would have applied, but for the model's size. */
  isTooLarge: boolean;
}

/** The answer of the first solver that can give one. */
export async function solveExactly(model: CompiledModel, question: ExactQuestion): Promise<ExactAnswer | Refusal> {
  const obstacles: string[] = [];
  let isTooLarge = false;
  for (const [name, solve] of SOLVERS) {
    try {
      const answer = await solve(model, question);
      if (typeof answer === "object") return answer;
      if (answer) obstacles.push(`not ${name}, because ${answer}`);
    } catch (error) {
      if (!(error instanceof MethodError || error instanceof LimitError)) throw error;
      isTooLarge ||= error instanceof LimitError;
      obstacles.push(`not ${name}, because ${error.message.replace(/\.$/, "")}`);
      if (error instanceof ChainTooLarge && question.onlyIfQuick) break;
    }
  }
  return { obstacles: obstacles.join("; "), isTooLarge };
}
