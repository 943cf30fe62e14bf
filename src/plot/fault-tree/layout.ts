import { gateRule } from "../../model/describe.js";
import { ruleOf } from "../../model/gate-rules.js";
import type { Gate } from "../../model/types.js";
import { textWidth } from "../text-width.js";
import { isOrdered, nodesOf, type TreeNode } from "./outline.js";

export const FONT_SIZE = 11;
const LINE_HEIGHT = 14;
const GAP = 14;
const GATE_HEIGHT = 36;
const STACK_STEP = 22;
/** With more leaves than this, those of each gate stand in a column rather than in a row. */
const MOST_LEAVES_IN_ROWS = 9;

export type Glyph = "and" | "or" | "not" | "xor" | "spare" | "event" | "repeatedEvent" | "transfer" | "more";

/** The diagram's parts, in pixels from its top left corner. */
export class Drawing {
  readonly wires: { x: number; y: number; x2: number; y2: number }[] = [];
  readonly boxes: { x: number; y: number; x2: number; y2: number }[] = [];
  readonly glyphs: { x: number; y: number; glyph: Glyph }[] = [];
  readonly texts: { x: number; y: number; text: string; style: "centred" | "beside" | "inGate" }[] = [];
}

/** A part that knows its size, and the `stem` at which a wire enters its top. */
export interface Block {
  width: number;
  height: number;
  stem: number;
  draw(drawing: Drawing, left: number, top: number): void;
}

export function layOutTree(root: TreeNode): Block {
  const isStacked = nodesOf(root).filter(({ inputs }) => !inputs).length > MOST_LEAVES_IN_ROWS;
  const blockOf = (node: TreeNode): Block => {
    if (!node.inputs || !node.gate) return leafBlock(node);
    const parts = isStacked ? gatherLeaves(node.inputs, node.gate) : node.inputs;
    return gateBlock(
      node,
      node.gate,
      parts.map((part) => (Array.isArray(part) ? stackBlock(part) : blockOf(part))),
    );
  };
  return blockOf(root);
}

/** Leaves gathered into columns. Where the order of inputs matters, only neighbours share one. */
function gatherLeaves(inputs: readonly TreeNode[], gate: Gate): (TreeNode | TreeNode[])[] {
  const parts: (TreeNode | TreeNode[])[] = [];
  for (const input of inputs) {
    const column = isOrdered(gate) ? parts.at(-1) : parts.find(Array.isArray);
    if (input.inputs) parts.push(input);
    else if (Array.isArray(column)) column.push(input);
    else parts.push([input]);
  }
  return parts.map((part) => (Array.isArray(part) && part.length === 1 ? part[0] : part));
}

function leafGlyph({ kind }: TreeNode): Glyph {
  return kind === "gate" ? "transfer" : kind;
}

function leafBlock(node: TreeNode): Block {
  const width = Math.max(24, textWidth(node.label, FONT_SIZE));
  return {
    width,
    height: 36,
    stem: width / 2,
    draw({ glyphs, texts }, left, top) {
      glyphs.push({ x: left + width / 2, y: top + 8, glyph: leafGlyph(node) });
      texts.push({ x: left + width / 2, y: top + 27, text: node.label, style: "centred" });
    },
  };
}

function stackBlock(nodes: readonly TreeNode[]): Block {
  return {
    width: 30 + Math.max(...nodes.map(({ label }) => textWidth(label, FONT_SIZE))),
    height: STACK_STEP * nodes.length,
    stem: 0,
    draw({ wires, glyphs, texts }, left, top) {
      wires.push({ x: left, y: top, x2: left, y2: top + 8 + STACK_STEP * (nodes.length - 1) });
      for (const [index, node] of nodes.entries()) {
        const y = top + 8 + STACK_STEP * index;
        wires.push({ x: left, y, x2: left + 16, y2: y });
        glyphs.push({ x: left + 16, y, glyph: leafGlyph(node) });
        texts.push({ x: left + 29, y, text: node.label, style: "beside" });
      }
    },
  };
}

function gateBlock({ name, label }: TreeNode, gate: Gate, inputs: readonly Block[]): Block {
  const lines = [...(name === undefined ? [] : [label]), ...(isOrdered(gate) ? [gateRule(gate)] : [])];
  const headWidth = Math.max(GATE_HEIGHT, ...lines.map((line) => textWidth(line, FONT_SIZE) + 12));
  const boxHeight = lines.length * LINE_HEIGHT + 6;
  const gateTop = lines.length > 0 ? boxHeight + 6 : 0;
  const bus = gateTop + GATE_HEIGHT + 10;

  let rowWidth = -GAP;
  const starts = inputs.map(({ width }) => {
    rowWidth += GAP + width;
    return rowWidth - width;
  });
  const stems = inputs.map((input, index) => starts[index] + input.stem);
  const middle = (stems[0] + stems[stems.length - 1]) / 2;
  const indent = Math.max(0, headWidth / 2 - middle);
  return {
    width: indent + Math.max(rowWidth, middle + headWidth / 2),
    height: bus + 12 + Math.max(...inputs.map(({ height }) => height)),
    stem: indent + middle,
    draw(drawing, left, top) {
      const { wires, boxes, glyphs, texts } = drawing;
      const [rowLeft, x, y] = [left + indent, left + indent + middle, top + gateTop + GATE_HEIGHT / 2];
      wires.push({ x, y: top, x2: x, y2: top + bus });
      wires.push({ x: rowLeft + stems[0], y: top + bus, x2: rowLeft + stems[stems.length - 1], y2: top + bus });
      if (lines.length > 0) boxes.push({ x: x - headWidth / 2, y: top, x2: x + headWidth / 2, y2: top + boxHeight });
      for (const [i, text] of lines.entries())
        texts.push({ x, y: top + 3 + (i + 0.5) * LINE_HEIGHT, text, style: "centred" });
      const [glyph, text] = ruleOf(gate.gate).symbol(gate);
      glyphs.push({ x, y, glyph });
      texts.push({ x, y: y + 2, text, style: "inGate" });
      for (const [index, input] of inputs.entries()) {
        wires.push({ x: rowLeft + stems[index], y: top + bus, x2: rowLeft + stems[index], y2: top + bus + 12 });
        input.draw(drawing, rowLeft + starts[index], top + bus + 12);
      }
    },
  };
}
