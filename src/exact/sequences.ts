import { checkNonNegative, checkOptionNames, refuse } from "../core/checks.js";
import { InputError, reworded } from "../core/errors.js";
import { JOB_OPTION_NAMES, type JobOptions, runJob } from "../core/job.js";
import { printable } from "../core/printable.js";
import { withReport } from "../display/displayable.js";
import type { Report } from "../display/report.js";
import type { EventPath, EventTrees } from "../model/event-trees.js";
import { parametersNeeded } from "../model/parameters/definitions.js";
import { Program } from "../model/parameters/program.js";
import { PathChances } from "./path-chances.js";
import { perform } from "./work.js";

/** An end state of an event tree. */
export interface Sequence {
  /** `INITIATINGEVENT/SEQUENCE`. */
  name: string;
  initiatingEvent: string;
  sequence: string;
  /** Its exact probability, given the initiating event. */
  value: number;
}

/** The sequences of a model's event trees, with their probabilities and the paths that lead to them. */
export interface Sequences {
  /** In the order in which the trees first reach them. */
  sequences: Sequence[];
  /** The ways to them, for `eventTreePlot`. */
  paths: Pick<EventPath, "initiatingEvent" | "forks" | "sequence">[];
  time?: number;
  warnings: string[];
}

export interface SequencesOptions extends JobOptions {
  /** When the units are looked at. Without it: fixed probabilities, and repaired units in the long run. */
  time?: number;
}

/**
 * The exact probability of each sequence of some event trees, with shared events and success branches.
 *
 * @example
 * await sequences(await readEventTrees("models/leak.xml"), { time: 24 });
 */
export async function sequences(trees: EventTrees, options: SequencesOptions = {}): Promise<Sequences> {
  checkOptionNames("sequences", options, ["time", ...JOB_OPTION_NAMES]);
  checkPaths(trees);
  const { time } = options;
  if (time !== undefined) checkNonNegative("time", time);
  const factorOf = factorsOf(trees, time);
  const bySequence = new Map<string, EventPath[]>();
  for (const path of trees.paths) {
    const key = JSON.stringify([path.initiatingEvent, path.sequence]);
    if (!bySequence.get(key)?.push(path)) bySequence.set(key, [path]);
  }
  // The paths without factors are united, and each of the others is a term of its own.
  const termsOf = [...bySequence.values()].map((paths) =>
    [paths.filter((path) => !path.factors), ...paths.flatMap((path) => (path.factors ? [[path]] : []))].filter(
      (term) => term.length > 0,
    ),
  );
  const chances = new PathChances(trees, termsOf.flat(), time);

  const rows: Sequence[] = [];
  await runJob("sequences", options, async (job) => {
    for (const terms of termsOf) {
      const [[{ initiatingEvent, sequence }]] = terms;
      const name = `${initiatingEvent}/${sequence}`;
      let value = 0;
      try {
        for (const term of terms) value += factorOf(term[0]) * (await perform(chances.ofAny(term, job), job));
      } catch (error) {
        throw reworded(error, (cause) => `the sequence ${name} cannot be solved: ${cause}`);
      }
      rows.push({ name, initiatingEvent, sequence, value });
    }
  });
  const paths = trees.paths.map(({ initiatingEvent, forks, sequence }) => ({ initiatingEvent, forks, sequence }));
  const warnings = (trees.warnings ?? []).map(printable);
  return withReport({ sequences: rows, paths, ...(time !== undefined && { time }), warnings }, describeSequences);
}

export function describeSequences({ sequences, time, warnings }: Omit<Sequences, "paths">): Report {
  const rows = sequences.map(({ initiatingEvent, sequence, value }) => ({
    "initiating event": initiatingEvent,
    sequence,
    probability: value,
  }));
  return {
    title: `${rows.length} sequence${rows.length === 1 ? "" : "s"}${time === undefined ? "" : ` at time ${time}`}`,
    tables: [{ rows, maxRows: 200 }],
    warnings,
    notes: ["Each probability is exact, given the initiating event."],
  };
}

function checkPaths(trees: EventTrees): void {
  if (!Array.isArray(trees?.paths)) refuse("the subject of sequences", "event trees, as from readEventTrees", trees);
  if (trees.format !== 1) refuse("format", "1, the only format that this version of Meantime reads", trees.format);
  trees.paths.forEach((path, index) => {
    for (const key of ["initiatingEvent", "sequence"] as const) {
      if (typeof path?.[key] !== "string") refuse(`paths[${index}].${key}`, "a name", path?.[key]);
    }
    for (const [key, list] of Object.entries({ forks: path.forks, when: path.when, factors: path.factors ?? [] })) {
      if (!Array.isArray(list)) refuse(`paths[${index}].${key}`, "a list", list);
    }
  });
}

/** The product of a path's factors, with each deviate at its mean. */
function factorsOf({ paths, parameters }: EventTrees, time: number | undefined): (path: EventPath) => number {
  const roots = paths.flatMap(({ factors = [] }, i) =>
    factors.map((expression) => ({ expression, path: `paths[${i}].factors` })),
  );
  const program = new Program();
  program.setTime(time ?? 0);
  for (const [name, { expression, path }] of parametersNeeded(roots, parameters))
    program.define(name, expression, path);
  return ({ factors = [] }) =>
    factors.reduce<number>((product, factor) => {
      const { value, isTimed } = program.add(factor, "", "a factor");
      if (isTimed && time === undefined) throw new InputError("a factor on its path needs a time");
      return product * checkNonNegative("a factor on its path", value);
    }, 1);
}
