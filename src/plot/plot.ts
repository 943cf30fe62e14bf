import { extname } from "node:path";
import { checkOptionNames, checkPositive, quote, refuse } from "../core/checks.js";
import { InputError } from "../core/errors.js";
import { DISPLAY, type MimeBundle } from "../display/displayable.js";
import { isRow } from "../display/values.js";
import { writeBytes } from "../formats/files.js";
import { isFrame, rowsOf } from "../formats/frames.js";
import { renderSvg, svgToPng } from "./render.js";
import { mergeSpecs, type Spec, withTextGuarded } from "./spec.js";
import { THEME } from "./theme.js";

/**
 * A Vega-Lite plot. It shows inline as the last value of a cell.
 *
 * @example
 * await histogram(times).with({ title: "Pump lives" }).save("lives.svg");
 */
export interface Plot {
  /** The Vega-Lite 5 specification, data included. */
  readonly spec: Spec;
  /** A changed copy. An object is merged into the spec; a function edits a copy of it, or returns another. */
  with(changes: Spec | ((spec: Spec) => unknown)): Plot;
  toSVG(): Promise<string>;
  /** `scale` is the image's pixels for each of the plot's. Default 2. */
  toPNG(options?: { scale?: number }): Promise<Uint8Array>;
  /** Writes an `.svg`, `.png` or `.json` file, whole or not at all. */
  save(path: string): Promise<void>;
}

/** An SVG grows with its marks, so past this many characters a notebook holds only the PNG. */
const LARGEST_INLINE_SVG = 60_000;

class VegaLitePlot implements Plot {
  constructor(readonly spec: Spec) {}

  with(changes: Spec | ((spec: Spec) => unknown)): Plot {
    const copy = structuredClone(this.spec);
    if (typeof changes !== "function") {
      if (!isRow(changes)) refuse("the changes to a plot", "an object or a function", changes);
      // A title given as text must not displace the notes under it.
      const title = typeof changes.title === "string" ? { title: { text: changes.title, fontSize: undefined } } : {};
      return new VegaLitePlot(toPlainSpec(mergeSpecs(copy, { ...changes, ...title })));
    }
    // An arrow function that assigns returns the assigned value, which is no spec.
    const returned = changes(copy);
    return new VegaLitePlot(toPlainSpec(isSpec(returned) ? returned : copy));
  }

  toSVG(): Promise<string> {
    // Vega marks the rows that it is given.
    return renderSvg(JSON.parse(JSON.stringify(this.spec)));
  }

  async toPNG(options: { scale?: number } = {}): Promise<Uint8Array> {
    checkOptionNames("toPNG", options, ["scale"]);
    const scale = checkPositive("scale", options.scale ?? 2);
    return svgToPng(await this.toSVG(), scale);
  }

  async save(path: string): Promise<void> {
    await writeBytes(path, Buffer.from(await this.contentsFor(path)));
  }

  private async contentsFor(path: string): Promise<string | Uint8Array> {
    const extension = typeof path === "string" ? extname(path).toLowerCase() : "";
    if (extension === ".svg") return this.toSVG();
    if (extension === ".png") return this.toPNG();
    if (extension === ".json") return `${JSON.stringify(this.spec, null, 2)}\n`;
    throw new InputError(`a plot is saved as .svg, .png or .json, got ${quote(path)}`);
  }

  /**
   * There is no `text/html`, because front ends would prefer it to the live plot.
   * The PNG is all that JupyterLab shows of a notebook that is not yet trusted.
   */
  async [DISPLAY](): Promise<MimeBundle> {
    const svg = await this.toSVG();
    return {
      "application/vnd.vegalite.v5+json": this.spec,
      ...(svg.length <= LARGEST_INLINE_SVG ? { "image/svg+xml": svg } : {}),
      "image/png": Buffer.from(await svgToPng(svg, 1)).toString("base64"),
      "text/plain": this.toString(),
    };
  }

  toString(): string {
    const { title, description } = this.spec;
    const name = [title?.text ?? title].flat().join(" ").trim() || description;
    return name ? `[Plot: ${name}]` : "[Plot]";
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }
}

const VIEW_KEYS = ["mark", "layer", "facet", "repeat", "concat", "hconcat", "vconcat"];

function isSpec(value: unknown): value is Spec {
  return isRow(value) && VIEW_KEYS.some((key) => key in value);
}

/**
 * A plot from your own Vega-Lite spec, in the library's theme. `data` may be plain rows or a danfo frame.
 *
 * @example
 * plot({ data: rows, mark: "bar", encoding: { x: { field: "family" }, y: { field: "aic", type: "quantitative" } } })
 */
export function plot(spec: Spec): Plot {
  if (!isRow(spec)) refuse("a Vega-Lite spec", "an object", spec);
  if (!isSpec(spec)) throw new InputError(`a Vega-Lite spec needs one of ${VIEW_KEYS.join(", ")}`);
  const base = { $schema: "https://vega.github.io/schema/vega-lite/v5.json", config: THEME };
  return new VegaLitePlot(mergeSpecs(structuredClone(base), toPlainSpec(spec)));
}

/** A copy as JSON, in which rows or a frame given as `data`, at any depth, have become inline values. */
function toPlainSpec(spec: Spec): Spec {
  const inline = (key: string, value: unknown) => {
    if (typeof value === "bigint") return Number(value);
    return key === "data" && Array.isArray(value) ? { values: value } : value;
  };
  // A frame's own `toJSON` runs before a replacer sees it, so it is taken from its holder.
  const json = JSON.stringify(spec, function (this: Spec, key, value) {
    return inline(key, isFrame(this[key]) ? rowsOf(this[key]) : value);
  });
  return withTextGuarded(JSON.parse(json));
}
