import { createRequire } from "node:module";
import type { Loader } from "vega";
import type { TopLevelSpec } from "vega-lite";
import { quote } from "../core/checks.js";
import { InputError, LimitError } from "../core/errors.js";
import type { Spec } from "./spec.js";
import { textWidth } from "./text-width.js";

/** Draws a Vega-Lite spec without reading any file or address. */
export async function renderSvg(spec: Spec): Promise<string> {
  const [vega, vegaLite] = await Promise.all([import("vega"), import("vega-lite")]);
  improveTextMetrics((vega as unknown as { textMetrics: TextMetrics }).textMetrics);
  // Vega logs a failed load or a failed expression and draws what is left, which would pass for the whole plot.
  const faults: string[] = [];
  const logger = vega.logger(vega.Error, undefined, (_method, _level, [cause]) => {
    faults.push(cause instanceof Error ? cause.message : String(cause));
  });
  try {
    const runtime = vega.parse(vegaLite.compile(spec as TopLevelSpec, { logger, config: { aria: false } }).spec);
    const view = new vega.View(runtime, { renderer: "none", logger, loader: offlineLoader(faults) });
    const svg = await view.toSVG().finally(() => view.finalize());
    if (faults.length === 0) return svg.replace(NOT_IN_XML, "\ufffd");
  } catch (error) {
    faults.push((error as Error).message);
  }
  throw new InputError(`the plot cannot be drawn: ${faults[0].slice(0, 300)}`);
}

interface TextMetrics {
  width(item: { fontSize?: number; fontWeight?: unknown }, text: unknown): number;
  estimateWidth: unknown;
}

/** Without a canvas Vega takes every letter to be as wide as an O, which leaves wide gaps and cuts labels short. */
function improveTextMetrics(metrics: TextMetrics): void {
  if (metrics.width !== metrics.estimateWidth) return;
  metrics.width = ({ fontSize = 11, fontWeight }, text) =>
    textWidth(String(text ?? "").trim(), fontSize) * (fontWeight === "bold" ? 1.08 : 1);
}

const NOT_IN_XML = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

function offlineLoader(faults: string[]): Loader {
  const refuse = async (address: string): Promise<never> => {
    faults.push(`it refers to ${quote(address)}, and plots fetch nothing; give the data as rows`);
    throw new Error("not fetched");
  };
  return { load: refuse, sanitize: refuse, http: refuse, file: refuse };
}

const MOST_PIXELS = 100_000_000;

export async function svgToPng(svg: string, scale: number): Promise<Uint8Array> {
  const { Resvg } = await import("@resvg/resvg-js");
  // A bare server may have no fonts, and would get a plot with no text.
  const lastResort = createRequire(import.meta.url).resolve("katex/dist/fonts/KaTeX_SansSerif-Regular.ttf");
  const font = { fontFiles: [lastResort], sansSerifFamily: "KaTeX_SansSerif" };
  const image = new Resvg(svg, { font, fitTo: { mode: "zoom", value: scale } });
  const pixels = Math.round(image.width * image.height * scale ** 2);
  if (pixels > MOST_PIXELS)
    throw new LimitError(
      `a PNG has at most ${MOST_PIXELS} pixels, and this one would have ${pixels}; lower its scale or save an SVG`,
    );
  if (scale * Math.min(image.width, image.height) < 1)
    throw new InputError(`scale ${scale} leaves the PNG with no pixels`);
  return image.render().asPng();
}
