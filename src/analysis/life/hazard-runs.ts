import type { Job } from "../../core/job.js";
import type { RunSettings } from "../../execution/converge.js";
import type { Interval } from "../../math/interval.js";
import type { CompiledModel } from "../../model/compile.js";
import { groupTimesOf } from "../../simulation/long-run/group-times.js";
import type { SimulationRequest } from "../../simulation/planning/choose.js";
import { parseFailureMode } from "../../simulation/scoring/failure-mode.js";
import { type Assessment, assess } from "../../simulation/scoring/interval.js";
import { type Simulation, simulate } from "../simulate.js";
import type { Piece } from "./hazard-curve.js";

const EARLY_POINTS = 12;
/** A cumulative hazard below this share of the precision needs no precise estimate. */
const NEGLIGIBLE = 0.1;

/** The hazard of first failure over some span. */
export interface Rate extends Interval {
  /** The share by which it may be too high, because the systems that survive are those with luckier ages. */
  selection: number;
}

/** The rare-event runs that a system's hazard curve is made from. */
export class HazardRuns {
  readonly runs: Simulation[] = [];

  constructor(
    readonly model: CompiledModel,
    private readonly request: SimulationRequest,
    readonly settings: RunSettings,
    private readonly job: Job,
    private readonly name: string,
  ) {}

  get haveConverged(): boolean {
    return this.runs.every(({ provenance }) => provenance.converged);
  }

  /** One mission from the true start, in pieces. `events` is about what it takes without splitting. */
  async early(end: number, events: number): Promise<{ pieces: Piece[]; lateRate: Interval }> {
    const times = Array.from({ length: EARLY_POINTS }, (_, i) => end * ((i + 1) / EARLY_POINTS) ** 2);
    const least = NEGLIGIBLE * this.settings.precision;
    const { plan, tally } = await this.run(
      { measure: "unreliability", times },
      // Failure may be impossible this early, and then no sampler will find one.
      ({ contributions, upper }, effort) =>
        contributions === 0 ? effort > 100 * events + 1e6 : contributions >= 20 && upper < least,
    );
    const hazards = times.map((_, i) => hazardOf(assess(plan, tally, tally.scores[i])));
    // The points share their paths, so the error of the last is put on each piece in proportion.
    const last = hazards[EARLY_POINTS - 1];
    const pieces = times.map((time, i) => ({
      end: time,
      hazard: scaled(last, (hazards[i].value - (hazards[i - 1]?.value ?? 0)) / last.value || 0),
    }));
    const late = EARLY_POINTS - 3;
    const share = 1 - hazards[late].value / last.value;
    const value = (last.value - hazards[late].value) / (end - times[late]);
    const error = (value * (last.upper - last.lower)) / (2 * last.value) / Math.sqrt(share) || 0;
    return { pieces, lateRate: { value, lower: value - error, upper: value + error } };
  }

  /** The mean hazard between two times, or with no times that of the long run. */
  async rate(between?: [number, number]): Promise<Rate> {
    const least = between ? (NEGLIGIBLE * this.settings.precision) / (between[1] - between[0]) : 0;
    const ages = groupTimesOf(this.model).some(({ group }) => group.wears);
    const run = await this.run(
      { measure: "mttf", hazard: { between }, ...(ages && { keep: "modes" }) },
      ({ contributions, lower }) => contributions >= 20 && 1 / lower < least,
    );
    const { value, lower, upper } = assess(run.plan, run.tally);
    return { value: 1 / value, lower: 1 / upper, upper: 1 / lower, selection: this.selectionIn(run, between?.[1]) };
  }

  /**
   * A group's ages stay much the same for about a life. If the failures that it has a part in are likely within that
   * time, then survival says something about those ages, which a stretch that starts from typical ones leaves out.
   */
  private selectionIn({ tally }: Simulation, at: number | undefined): number {
    const { model } = this;
    const scores = model.groups.map(() => 0);
    for (const [mode, { sum }] of Object.entries(tally.modes))
      for (const group of new Set(parseFailureMode(mode).units.map((unit) => model.groupOf[unit])))
        scores[group] += sum;
    const total = tally.scores[0]?.sum ?? 0;
    return groupTimesOf(model).reduce((sum, times, index) => {
      const score = scores[index];
      if (!times.group.wears || !times.isRestored || score === 0) return sum;
      return sum + (score / total) * (score / tally.length) * Math.min(times.lifeAt(at), times.untilRenewal);
    }, 0);
  }

  private async run(question: Partial<SimulationRequest>, isEnough: RunSettings["isEnough"]): Promise<Simulation> {
    const { model, request, settings, job, runs } = this;
    const { precision } = settings;
    const run = await simulate(
      model,
      { ...request, ...question, precision },
      { ...settings, isEnough },
      job,
      `${this.name} ${runs.length}`,
    );
    runs.push(run);
    return run;
  }
}

function hazardOf({ value, lower, upper, contributions }: Assessment): Interval {
  const of = (chance: number): number => (contributions === 0 ? 0 : -Math.log1p(-chance));
  return { value: of(value), lower: of(lower), upper: of(upper) };
}

export function scaled({ value, lower, upper }: Interval, factor: number): Interval {
  return { value: factor * value, lower: factor * lower, upper: factor * upper };
}
