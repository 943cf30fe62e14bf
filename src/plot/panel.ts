import { type Axis, channelOf, isOnScale, placeOn } from "./axis.js";
import { type Legend, seriesChannel } from "./legend.js";
import { asText, type Spec } from "./spec.js";
import { thinCloud, thinLine } from "./thin.js";
import type { Marks, Point, Trace } from "./trace.js";

/** Traces on a pair of axes. */
export interface Panel {
  title?: string;
  traces: readonly Trace[];
  x: Axis;
  y: Axis;
  width: number;
  height: number;
  /** Turns the panel, so that `x` runs down and `y` across. */
  isTurned?: boolean;
  /** A value of `y` to rule off. */
  reference?: number;
  /** Layers that lie under the traces. */
  ground?: Spec[];
}

interface SeriesPoint extends Point {
  series: string;
}

const CROWD = 60;

/** `budget` is how many points a trace may keep. */
export function panelSpec(panel: Panel, legend: Legend, budget: number): Spec {
  const traces = panel.traces.map(({ name, points, ...trace }) => {
    const kept =
      trace.marks === "points" ? thinCloud(points, budget, panel.x, panel.y) : thinLine(points, budget, panel.x);
    return { ...trace, points: kept.map((point) => ({ ...point, series: asText(name) })) };
  });
  const drawnAs = (...choices: Marks[]) => traces.filter(({ marks }) => choices.includes(marks));
  const joined = drawnAs("line", "both").filter(({ isFunction }) => !isFunction);
  const isLone = (index: number, points: readonly Point[]) =>
    [points[index - 1], points[index + 1]].every((next) => !next || !isOnScale(panel.y, next.y));
  const needsMarker = (point: Point, index: number, points: readonly Point[]) =>
    isLone(index, points) || point.isDoubtful || !isOnScale(panel.y, point.y);
  const bars = [
    ...drawnAs("points").flatMap(({ points }) => points),
    ...joined.flatMap(({ points }) => points.filter(({ y }, index) => !Number.isNaN(y) && isLone(index, points))),
  ];
  const markers = [
    ...drawnAs("points", "both").flatMap(({ points }) => points),
    ...joined.flatMap(({ marks, points }) => (marks === "line" ? points.filter(needsMarker) : [])),
  ];
  const layers = new Layers(panel, legend);
  const paths = (traces: typeof joined, interpolate: string) => [
    layers.band(
      traces.filter(({ points }) => points.some(hasInterval)).flatMap(({ points }) => points),
      interpolate,
    ),
    layers.line(
      traces.flatMap(({ points }) => points),
      interpolate,
    ),
  ];
  const [stepBand, steps] = paths(drawnAs("steps"), "step-after");
  const [band, lines] = paths(drawnAs("line", "both"), "linear");
  const drawn = [stepBand, band, layers.reference(), steps, lines, layers.bars(bars), ...layers.markers(markers)];
  const layer = [...(panel.ground ?? []), ...drawn.filter(({ data }) => data.values.length > 0)];
  return {
    width: panel.width,
    height: panel.height,
    encoding: layers.axes(),
    layer: layer.length > 0 ? layer : [lines],
  };
}

function hasInterval({ lower = Number.NaN, upper = Number.NaN }: Point): boolean {
  return lower < upper;
}

/** Makes a panel's layers. Their data has the fields x, y, lower, upper and series. */
class Layers {
  private readonly across: "x" | "y";
  private readonly up: "x" | "y";

  constructor(
    private readonly panel: Panel,
    private readonly legend: Legend,
  ) {
    [this.across, this.up] = panel.isTurned ? ["y", "x"] : ["x", "y"];
  }

  axes(): Spec {
    return { [this.across]: channelOf(this.panel.x), [this.up]: channelOf(this.panel.y) };
  }

  band(points: readonly SeriesPoint[], interpolate: string): Spec {
    return this.interval(points, { type: "area", interpolate, opacity: 0.16 });
  }

  bars(points: readonly SeriesPoint[]): Spec {
    return this.interval(points.filter(hasInterval), { type: "rule", strokeWidth: 1.5 });
  }

  /** The line breaks where a value is missing or off the scale. */
  line(points: readonly SeriesPoint[], interpolate: string): Spec {
    const onScale = points.map((point) => (isOnScale(this.panel.y, point.y) ? point : { ...point, y: Number.NaN }));
    const mark = { type: "line", interpolate, strokeWidth: 2, strokeJoin: "round" };
    return this.layer(onScale, ["y"], mark, { strokeDash: seriesChannel(this.legend, "dash") });
  }

  /** A doubtful value is hollow. One off the scale is an arrowhead at the end of the axis. */
  markers(points: readonly SeriesPoint[]): Spec[] {
    const { y, isTurned } = this.panel;
    const [less, more] = isTurned ? ["triangle-left", "triangle-right"] : ["triangle-down", "triangle-up"];
    const shapeOf = (point: Point) => (isOnScale(y, point.y) ? "circle" : point.y > y.extent[1] ? more : less);
    const present = points.filter((point) => !Number.isNaN(point.y));
    const size = present.length > CROWD ? 16 : 45;
    return ["circle", less, more].flatMap((shape) =>
      [false, true].map((isHollow) => {
        const own = present.filter((point) => shapeOf(point) === shape && isHollow === (point.isDoubtful ?? false));
        const fields = own.some(hasInterval) ? (["y", "lower", "upper"] as const) : (["y"] as const);
        const paint = isHollow ? { filled: false, fill: "white", strokeWidth: 1.5 } : { filled: true };
        const mark = { type: "point", shape, size: shape === "circle" ? size : 80, opacity: 1, ...paint };
        return this.layer(own, fields, mark, shape === "circle" ? { tooltip: this.tooltip(fields) } : {});
      }),
    );
  }

  reference(): Spec {
    const { reference, x, y } = this.panel;
    return {
      data: { values: reference === undefined ? [] : [{ x: x.extent[0], x2: x.extent[1], y: placeOn(y, reference) }] },
      mark: { type: "rule", color: "#444", strokeDash: [5, 4] },
      encoding: { [this.across]: { field: "x" }, [`${this.across}2`]: { field: "x2" }, [this.up]: { field: "y" } },
    };
  }

  private interval(points: readonly SeriesPoint[], mark: Spec): Spec {
    return this.layer(points, ["lower", "upper"], mark, { [`${this.up}2`]: { field: "upper" } });
  }

  private layer(points: readonly SeriesPoint[], fields: readonly YField[], mark: Spec, encoding: Spec): Spec {
    const { x, y } = this.panel;
    const values = points.map((point) => ({
      x: placeOn(x, point.x),
      ...Object.fromEntries(fields.map((field) => [field, placeOn(y, point[field] ?? Number.NaN)])),
      series: point.series,
    }));
    const color = seriesChannel(this.legend, "colour");
    const position = { [this.across]: { field: "x" }, [this.up]: { field: fields[0] } };
    return { data: { values }, mark, encoding: { ...position, color, ...encoding } };
  }

  private tooltip(fields: readonly YField[]): Spec[] {
    const { x, y } = this.panel;
    const numbers = [...(x.isLiteral ? ["x"] : []), ...(y.isLiteral ? fields : [])];
    return [
      ...(this.legend.looks.length > 1 ? [{ field: "series", type: "nominal" }] : []),
      ...numbers.map((field) => ({ field, type: "quantitative", format: ".5~g" })),
    ];
  }
}

type YField = "y" | "lower" | "upper";
