import { InputError } from "../../core/errors.js";
import { formatPercent } from "../../display/numbers.js";
import { formatValue } from "../../display/values.js";
import { lawOf } from "../../distributions/law.js";
import { confidenceBands } from "../../fit/bands.js";
import { dataOf } from "../../fit/data.js";
import { describeLevel } from "../../fit/describe.js";
import { plottingPositions } from "../../fit/empirical.js";
import { fitOfMode } from "../../fit/modes.js";
import { fittedLevels } from "../../fit/stress/levels.js";
import type { Lives } from "../../fit/tally.js";
import type { Family, FamilyFit, Fit } from "../../fit/types.js";
import type { LifeDataInput } from "../../formats/life-data/convert.js";
import { figure, panelSize } from "../figure.js";
import { DASHES, type Look } from "../legend.js";
import { checkPlotOptions, type PlotOptions } from "../options.js";
import type { Plot } from "../plot.js";
import { COLOURS } from "../theme.js";
import { type Line, type Position, paperOf, paperPanel, WEIBULL_PAPER } from "./paper.js";
import { chooseFamilies, dataLook, describeUse, familyLook, shareAboveZero, toFit } from "./subject.js";

export interface ProbabilityPlotOptions extends PlotOptions {
  /** The families to give a panel each. Default: all that were fitted, best first. */
  family?: Family | readonly Family[];
  /** The failure mode to draw alone. Default: all of them, in one panel. */
  mode?: string;
  xTitle?: string;
  yTitle?: string;
}

const DATA_NAME = "data";
const MOST_LINES = 18;
const MOST_BANDS = 3;

/**
 * The data on each family's probability paper, where that family is a straight line, with the fit's confidence band.
 * A family suits the data if the points follow its line. Each failure mode, or level of stress, has a line of its own.
 *
 * @example
 * probabilityPlot(fit(times), { family: "weibull" })
 */
export function probabilityPlot(input: Fit | LifeDataInput, options: ProbabilityPlotOptions = {}): Plot {
  checkPlotOptions("probabilityPlot", options, ["family", "mode", "xTitle", "yTitle"]);
  const fitted = fitOfMode(toFit(input, options.family), options.mode);
  const families = chooseFamilies(fitted, options.family);
  if (families.length === 0) throw new InputError("family must name at least one family");
  const layout = {
    ...options,
    ...panelSize(options, fitted.modes && options.family === undefined ? 1 : families.length),
  };
  const data = dataOf(fitted);
  const positions = fitted.stress ? [] : plottingPositions(data);
  const sheets = fitted.modes
    ? (options.family === undefined ? [undefined] : families).map((each) => modeSheet(fitted, each?.family, positions))
    : families.map((each) => ({
        title: each.family === "weibullMixture" ? "two Weibulls" : formatValue(each.distribution),
        paper: paperOf(each),
        lines: levelLines(fitted, each) ?? [
          { ...lineOf(fitted, each, data, familyLook(each.family), positions), pointsName: DATA_NAME },
        ],
      }));
  const lines = sheets.flatMap((sheet) => sheet.lines);
  const isSimple = !fitted.modes && !fitted.stress;
  const looks = [...new Map(lines.map(({ look }) => [look.name, look])).values()];
  return figure(
    sheets.map(({ title, paper, lines }) => ({ title, ...paperPanel(paper, lines, layout) })),
    {
      title: options.title,
      description: "Probability plot",
      looks: isSimple ? [dataLook(DATA_NAME, false), ...looks] : looks,
      isLegendHidden: isSimple,
      notes: [
        ...(options.family === undefined && sheets.length > 1 ? [`Best first, by ${fitted.criterion}.`] : []),
        ...(lines.some(({ band }) => band)
          ? [`Shaded: pointwise ${formatPercent(fitted.confidence)} intervals of the fitted line.`]
          : []),
        ...(fitted.modes && fitted.stress ? [`The lives are moved to ${describeUse(fitted)}.`] : []),
        ...(firstWatched(data) > 0 ? ["The points count the fit's own share of failures before the first entry."] : []),
      ],
    },
  );
}

function nthLook(name: string, index: number): Look {
  const colours = COLOURS.length - 1;
  return { name, colour: COLOURS[index % colours], dash: DASHES[Math.floor(index / colours)], isJoined: true };
}

function firstWatched({ entry }: Lives): number {
  return entry ? Array.from(entry).reduce((least, age) => Math.min(least, age)) : 0;
}

/** With late entry, the data do not say what share failed before any unit was watched, so the fit must. */
function fromNew(positions: Position[], lives: Lives, logSurvival: (time: number) => number): Position[] {
  const start = firstWatched(lives);
  if (start === 0) return positions;
  const before = logSurvival(start);
  return positions.map(({ time, probability }) => ({
    time,
    probability: -Math.expm1(before + Math.log1p(-probability)),
  }));
}

function lineOf(
  fitted: Fit,
  { family, distribution }: FamilyFit,
  lives: Lives,
  look: Look,
  positions = plottingPositions(lives),
): Line {
  const law = lawOf(distribution);
  const logSurvival = (time: number) => law.logSurvival(time) + Math.log(shareAboveZero(distribution));
  return {
    look,
    positions: fromNew(positions, lives, logSurvival),
    // Data that give no point, or one, leave it to the fit to say which range matters.
    landmarks: positions.length > 1 ? [] : [0.1, 0.9].map((share) => law.quantile(share)),
    logSurvival,
    band: (time) => confidenceBands(fitted, family).cdf(time),
  };
}

/** A line for each level of an accelerated test, and one for the conditions of use. */
function levelLines(fitted: Fit, familyFit: FamilyFit): Line[] | undefined {
  const levels = fittedLevels(fitted, familyFit);
  if (!levels) return undefined;
  const { design, accelerations } = levels;
  const look = dataLook(`in use: ${describeUse(fitted)}`, true);
  if (design.levels.length > MOST_LINES) return [lineOf(fitted, familyFit, levels.inUse(), look)];
  const inUse = lineOf(fitted, familyFit, { left: [], right: [], counts: [] }, look);
  const tested = design.levels.map((level, i): Line => {
    const lives = design.livesAt(level);
    const logSurvival = (time: number) => inUse.logSurvival(time * accelerations[i]);
    const positions = fromNew(plottingPositions(lives), lives, logSurvival);
    return { look: nthLook(describeLevel(design.columns, level.values), i), positions, landmarks: [], logSurvival };
  });
  return [...tested, inUse];
}

/** A line for each failure mode, and the curve of their series system through all the failures. */
function modeSheet(whole: Fit, family: Family | undefined, positions: Position[]) {
  const modes = (whole.modes ?? []).toSorted((a, b) => b.units.failures - a.units.failures);
  const fits = modes.map((mode) => mode.fits.find((each) => each.family === family) ?? mode.fits[0]);
  const lines = modes.map(({ name }, i): Line => {
    const fitted = fitOfMode(whole, name);
    const line = lineOf(
      fitted,
      fits[i],
      fittedLevels(fitted, fits[i])?.inUse() ?? fitted.data,
      nthLook(`${name} (${fits[i].family})`, i),
    );
    return { ...line, landmarks: [], band: modes.length > MOST_BANDS ? undefined : line.band };
  });
  const logSurvival = (time: number) => lines.reduce((sum, line) => sum + line.logSurvival(time), 0);
  const series: Line = {
    look: dataLook("all modes in series", true),
    positions: fromNew(positions, whole.data, logSurvival),
    landmarks: [],
    logSurvival,
  };
  const isOneFamily = fits.every((each) => each.family === fits[0].family);
  return {
    title: family,
    paper: isOneFamily ? paperOf(fits[0]) : WEIBULL_PAPER,
    lines: [series, ...lines.slice(0, MOST_LINES)],
  };
}
