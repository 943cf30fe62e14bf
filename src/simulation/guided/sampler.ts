import type { Law } from "../../distributions/types.js";
import { NO_UNIT } from "../engine/engine.js";
import type { GuidedSettings } from "../planning/plan.js";
import type { Sampler } from "../sampler.js";
import type { Course } from "../scoring/course.js";
import { Branches } from "./branches.js";
import { Calm } from "./calm.js";
import { Outlook } from "./outlook.js";
import { drawStaticUnitsTowardsFailure } from "./static-start.js";

/**
 * Our own rare-event sampler: see docs/methods.md. A natural path, the trunk, runs through the replication and scores
 * nothing. From its calm spells branches leave with a failure, each worth about the same by the outlook's forecast,
 * and they end when calm returns.
 */
export class GuidedSampler implements Sampler {
  readonly counters: Float64Array;
  private readonly calm: Calm;
  private readonly outlook: Outlook;
  private readonly branches: Branches;
  private trunkWeight = 1;
  private isFirstSpell = true;

  constructor(
    private readonly course: Course,
    private readonly settings: GuidedSettings,
  ) {
    this.calm = new Calm(course.state, course.plan.episode);
    this.outlook = new Outlook(course, settings);
    this.branches = new Branches(course, settings, this.outlook, this.calm);
    this.counters = this.branches.counters;
  }

  get overhead(): number {
    return this.outlook.cost;
  }

  begin(): boolean {
    const { course } = this;
    course.prepare();
    const hasStaticUnits = course.staticGroups.length > 0;
    this.trunkWeight = hasStaticUnits ? drawStaticUnitsTowardsFailure(course, this.outlook) : 1;
    this.calm.begin();
    this.isFirstSpell = true;
    this.branches.begin();
    if (!course.depart(this.trunkWeight)) return false;
    if (!this.settings.isRestless) return true;
    course.engine.lastRepairStarted = NO_UNIT;
    this.branches.followFromHere(this.trunkWeight);
    return false;
  }

  /** One step of the trunk. */
  proceed(): boolean {
    const { course, branches, trunkWeight } = this;
    const { engine, state } = course;
    if (!this.calm.holds) return course.step(0) && !this.calm.isLostForGood;
    engine.lookAhead();
    const end = branches.endOfSpan();
    const isVisited = this.isFirstSpell || (this.outlook.goal === "downAtHorizon" && this.isNearHorizon());
    const visitShare = isVisited ? 1 : this.settings.visitShare;
    this.isFirstSpell = false;
    this.counters[branches.layout.calmSpells]++;
    if (end > state.time && end < Infinity && engine.random.uniform() < visitShare)
      branches.launchFromCalm(end, trunkWeight / visitShare);
    if (end < Math.min(engine.nextTime, course.horizon)) {
      course.wait(end, trunkWeight);
      return true;
    }
    if (!course.runToNextEvent(trunkWeight)) return false;
    // A fixed life has no hazard to steer, so the trunk's own failure must serve as the branch.
    const isBranch = course.lastFailed !== NO_UNIT && state.groupOf[course.lastFailed].hasFixedLife;
    if (!course.arrive(isBranch ? trunkWeight : 0)) return false;
    if (isBranch) branches.followFromHere(trunkWeight);
    return true;
  }

  private isNearHorizon(): boolean {
    const { horizon, state } = this.course;
    const timeLeft = horizon - state.time;
    const mayLast = (law: Law | undefined): boolean => law !== undefined && law.survival(timeLeft / 2) > 1e-9;
    return state.groups.some(({ repair, switchover }) => mayLast(repair) || mayLast(switchover));
  }
}
