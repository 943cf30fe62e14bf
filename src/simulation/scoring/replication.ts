import { lawOf } from "../../distributions/law.js";
import { type Engine, NO_UNIT } from "../engine/engine.js";
import { LifeLottery } from "../engine/redraw.js";
import type { State } from "../engine/state.js";
import type { UnitGroup } from "../engine/unit-group.js";
import { StationaryStart } from "../long-run/stationary-start.js";
import type { Plan, Stretch } from "../planning/plan.js";
import { hasUnevenSpares } from "../structure/uneven-spares.js";
import { Scoreboard } from "./scoreboard.js";

/** Where the paths of a replication start and end, and the scoring on the way. Samplers supply only the weights. */
export class Replication {
  readonly state: State;
  readonly board: Scoreboard;
  readonly endsAtFailure: boolean;
  horizon = Infinity;
  /** Set when a path with no horizon came to a state in which nothing can ever happen. */
  isFrozen = false;
  /** The unit whose failure was the latest event, if it was one. */
  lastFailed = NO_UNIT;
  private gapRatio = 1;
  private stretchStart = 0;
  private wasDown = false;
  /** The count of events from which a return to the starting state ends the replication. */
  private cycleMayEndAt = Infinity;
  /** Standby groups in which it matters which units are at work. */
  private readonly unevenGroups: UnitGroup[];
  readonly staticGroups: UnitGroup[];
  private readonly stationaryStart: StationaryStart | undefined;
  private readonly missionLives: LifeLottery | undefined;

  constructor(
    readonly engine: Engine,
    readonly plan: Plan,
  ) {
    const { episode, measure } = plan;
    this.state = engine.state;
    this.board = new Scoreboard(this.state, plan);
    this.endsAtFailure = measure === "unreliability" || measure === "mttf";
    if (episode.kind === "stretch") this.stationaryStart = new StationaryStart(engine, episode);
    // Where like units are interchangeable, any of them at work make the starting state. To wait for the first ones, in
    // every group at once, would make a few cycles so long that they outweigh all the rest.
    this.unevenGroups = this.state.groups.filter(
      ({ hasStandby, isLoadedByRun, isAlwaysCovered, spec }) =>
        hasStandby &&
        (isLoadedByRun ||
          hasUnevenSpares(engine.model, spec) ||
          (engine.model.crewOrder === "listed" && !isAlwaysCovered)),
    );
    this.staticGroups = this.state.groups.filter(({ spec }) => spec.probability > 0);
    if (episode.kind === "life") this.horizon = episode.horizon ?? Infinity;
    if (episode.kind !== "mission") return;
    this.horizon = episode.times[episode.times.length - 1];
    this.missionLives = new LifeLottery(engine);
    this.missionLives.prepare(this.horizon);
  }

  /** Sets up a replication, but for the units with a fixed probability. A sampler may have drawn its gap. */
  prepare(drawn?: { gap: number; ratio: number }): void {
    const { engine } = this;
    const { episode } = this.plan;
    engine.reset();
    if (this.missionLives && !engine.hazards.thins) {
      this.missionLives.draw();
      // Nothing past the horizon matters.
      this.state.livesKnownUntil = Infinity;
    } else if (episode.kind === "life" || episode.kind === "mission") engine.hazards.drawAllLives();
    else if (episode.kind === "cycle") this.cycleMayEndAt = engine.events + (episode.leastEvents ?? 0);
    else if (episode.kind === "stretch") this.warmUp(episode);
    else this.startGap(drawn);
  }

  /** Starts a replication. Returns false if it is over at once. */
  begin(): boolean {
    this.prepare();
    if (this.staticGroups.length > 0 && this.plan.episode.kind !== "stretch") this.drawStaticUnits();
    return this.depart(1);
  }

  /** Scores a system that is down from the start. Returns false if the path ends there. */
  depart(weight: number): boolean {
    if (!this.endsAtFailure || !this.state.isDown) return true;
    // A stretch that starts down has no first failure to give.
    if (this.plan.episode.kind !== "stretch") this.board.noteFailure(weight);
    return false;
  }

  /** Takes a path through its next natural event. Returns false once the path has ended. */
  step(weight: number): boolean {
    this.engine.lookAhead();
    return this.runToNextEvent(weight) && this.arrive(weight);
  }

  /** The first half of a step, once the engine has looked ahead. Returns false if the horizon comes first. */
  runToNextEvent(weight: number): boolean {
    const { engine } = this;
    if (engine.nextTime > this.horizon || engine.nextTime === Infinity) return this.finish(weight);
    this.wasDown = this.state.isDown;
    if (this.wasDown) this.board.noteDownTime(engine.nextTime, weight);
    this.lastFailed = engine.takeNextEvent();
    return true;
  }

  /** The second half: scores the state that the event has led to. Returns false if the path ends there. */
  arrive(weight: number): boolean {
    if (!this.wasDown && this.state.isDown) {
      this.board.noteFailure(weight);
      if (this.endsAtFailure) return false;
    }
    return !(this.engine.events >= this.cycleMayEndAt && this.isBackAtStart());
  }

  /** Lets time pass, short of the next event and the horizon. */
  wait(until: number, weight: number): void {
    this.wasDown = this.state.isDown;
    if (this.wasDown) this.board.noteDownTime(until, weight);
    this.engine.advanceTo(until);
  }

  /** Call when the replication's main path has ended. */
  end(): void {
    const { episode } = this.plan;
    const { board, state } = this;
    if (episode.kind === "cycle" || episode.kind === "gap") board.length = this.gapRatio * state.time;
    else if (episode.kind !== "stretch") board.length = board.goal === "downTime" ? this.horizon : 1;
    else
      board.length = this.endsAtFailure && state.isDown ? Math.max(0, state.time - this.stretchStart) : episode.length;
    board.endReplication();
  }

  private finish(weight: number): boolean {
    if (this.horizon === Infinity) {
      this.isFrozen = true;
      return false;
    }
    this.engine.events++;
    this.wait(this.horizon, weight);
    this.board.noteHorizon(weight);
    return false;
  }

  private isBackAtStart(): boolean {
    if (this.state.downCount > 0 || this.engine.logic?.isAsAtStart === false) return false;
    for (let i = 0; i < this.unevenGroups.length; i++) {
      if (!this.state.hasFirstUnitsAtWork(this.unevenGroups[i])) return false;
    }
    return true;
  }

  drawStaticUnits(): void {
    const { engine } = this;
    for (const { first, end, spec } of this.staticGroups) {
      for (let unit = first; unit < end; unit++)
        if (engine.random.uniform() < spec.probability) engine.fail(unit, true);
    }
  }

  private startGap(drawn: { gap: number; ratio: number } | undefined): void {
    const { engine } = this;
    const { every } = engine.model.inspections[0];
    this.horizon = drawn?.gap ?? (typeof every === "number" ? every : lawOf(every).sample(engine.random));
    this.gapRatio = drawn?.ratio ?? 1;
    engine.upkeep.calendar.book(0, this.horizon);
    engine.hazards.drawAllLives();
  }

  private warmUp({ warmUp, length }: Stretch): void {
    const { engine, board } = this;
    this.stationaryStart?.draw();
    this.drawStaticUnits();
    // A random start keeps the span from beginning at one phase of a system that runs like clockwork.
    this.stretchStart = this.state.time + warmUp * (1 + engine.random.uniform());
    // RESTART reaches its top levels only some time after it begins to split, so it must split through the warm-up.
    const splitsEarly = this.plan.sampler.name === "restart";
    engine.runUntil(this.stretchStart - (splitsEarly ? warmUp : 0));
    if (splitsEarly) board.from = this.stretchStart;
    this.horizon = this.stretchStart + length;
  }
}
