import { refuse } from "../../core/checks.js";
import { compileModel } from "../../model/compile.js";
import type { Model } from "../../model/types.js";
import { arrange } from "../figure.js";
import { checkPlotOptions } from "../options.js";
import type { Plot } from "../plot.js";
import type { Spec } from "../spec.js";
import { Footnotes } from "./footnotes.js";
import { Drawing, FONT_SIZE, type Glyph, layOutTree } from "./layout.js";
import { nodesOf, outline, type TreeNode } from "./outline.js";

export interface FaultTreePlotOptions {
  /** Default: the model's name. */
  title?: string;
  /** The name of the gate to take as the top event. Default: `failsWhen`. */
  top?: string;
  /** Gates stay folded that would take the diagram past this many pixels. Default 900 by 700. */
  width?: number;
  height?: number;
}

/** A gate shows one input for every so many pixels of the diagram's height. */
const PIXELS_FOR_AN_INPUT = 50;
const INK = "#333333";
const OR_OUTLINE = "M-0.9,1 Q0,0.55 0.9,1 C0.9,0 0.7,-0.6 0,-1 C-0.7,-0.6 -0.9,0 -0.9,1 Z";
const GATE = { size: 36 ** 2, fill: "#dcecf7" };

const GLYPHS: Record<Glyph, Spec> = {
  and: { ...GATE, shape: "M-0.9,1 L0.9,1 L0.9,-0.1 C0.9,-1.3 -0.9,-1.3 -0.9,-0.1 Z" },
  or: { ...GATE, shape: OR_OUTLINE },
  xor: { ...GATE, shape: `${OR_OUTLINE} M-0.9,1.2 Q0,0.75 0.9,1.2 Q0,0.75 -0.9,1.2 Z` },
  not: { ...GATE, shape: "M-1,0.6 L1,0.6 L0.5,-0.6 L-0.5,-0.6 Z M0,-0.6 C0.5,-1.15 -0.5,-1.15 0,-0.6 Z" },
  spare: { ...GATE, shape: "M-1.15,-0.8 L1.15,-0.8 L1.15,1 L-1.15,1 Z" },
  event: { size: 16 ** 2, shape: "circle", fill: "white" },
  repeatedEvent: { size: 16 ** 2, shape: "circle", fill: "#e69f00" },
  transfer: { size: 18 ** 2, shape: "triangle-up", fill: GATE.fill },
  more: { size: 5 ** 2, shape: "circle", fill: INK },
};

const TEXT_STYLES: Record<Drawing["texts"][number]["style"], Spec> = {
  centred: { fontSize: FONT_SIZE },
  beside: { fontSize: FONT_SIZE, align: "left" },
  inGate: { fontSize: 10 },
};

/**
 * A model as a fault-tree diagram. A group is one event, a shared gate is drawn once, and a big tree from its top.
 *
 * @example
 * faultTreePlot(model, { top: "cooling", width: 1400 })
 */
export function faultTreePlot(model: Model, options: FaultTreePlotOptions = {}): Plot {
  checkPlotOptions("faultTreePlot", options, ["top"]);
  const compiled = compileModel(model);
  const { top, title = model.name, width = 900, height = 700 } = options;
  if (top !== undefined && !Object.hasOwn(model.gates ?? {}, top)) refuse("top", "a name in the model's gates", top);
  const mostInputs = Math.max(3, Math.floor(height / PIXELS_FOR_AN_INPUT));
  const footnotes = new Footnotes(model);
  const root = outline(compiled, footnotes, top ?? model.failsWhen, mostInputs, (tree) => {
    const block = layOutTree(tree);
    return block.width <= width && block.height <= height;
  });
  const block = layOutTree(root);
  const drawing = new Drawing();
  block.draw(drawing, 0, 0);
  const view = { width: Math.ceil(block.width), height: Math.ceil(block.height), layer: layersOf(drawing) };
  return arrange([view], { title, description: "Fault tree", notes: [...footnotes.lines, ...notesOn(nodesOf(root))] });
}

function notesOn(nodes: readonly TreeNode[]): string[] {
  const drawn = new Set(nodes.flatMap(({ name, inputs }) => (inputs && name) || []));
  const folded = nodes.filter(({ kind, inputs }) => kind === "gate" && !inputs);
  const isCut = folded.some(({ name }) => name === undefined || !drawn.has(name));
  return [
    ...(nodes.some(({ kind }) => kind === "repeatedEvent") ? ["Filled events are used more than once."] : []),
    ...(isCut
      ? ["Triangles are gates drawn elsewhere or not at all: the options top, width and height show more."]
      : []),
    ...(folded.length > 0 && !isCut ? ["Triangles are gates drawn elsewhere."] : []),
  ];
}

function layersOf({ wires, boxes, glyphs, texts }: Drawing): Spec[] {
  const pixels = (field: string) => ({ field, type: "quantitative", scale: null, axis: null });
  const layer = (parts: readonly object[], mark: Spec, encoding: Spec = {}) => ({
    data: { values: parts.map(rounded) },
    mark,
    encoding: { x: pixels("x"), y: pixels("y"), ...encoding },
  });
  const corners = { x2: { field: "x2" }, y2: { field: "y2" } };
  const outlined = { stroke: INK, strokeWidth: 1, opacity: 1 };
  return [
    layer(wires, { type: "rule", color: INK, strokeCap: "square" }, corners),
    layer(boxes, { type: "rect", fill: "white", ...outlined }, corners),
    ...Object.entries(GLYPHS).map(([name, look]) =>
      layer(
        glyphs.filter(({ glyph }) => glyph === name),
        { type: "point", ...look, ...outlined },
      ),
    ),
    ...Object.entries(TEXT_STYLES).map(([name, look]) =>
      layer(
        texts.filter(({ style }) => style === name),
        { type: "text", color: "black", ...look },
        { text: { field: "text" } },
      ),
    ),
  ].filter(({ data }) => data.values.length > 0);
}

/** On the middle of a pixel, where a thin line is sharp. */
function rounded(part: object): object {
  const round = (value: unknown) => (typeof value === "number" ? Math.floor(value) + 0.5 : value);
  return Object.fromEntries(Object.entries(part).map(([key, value]) => [key, round(value)]));
}
