import { isNumeric, isSequence } from "../cells/numbers.js";
import { isBlank, textOf } from "../cells/words.js";
import { columnsOf } from "../columns/column.js";
import { isLabel, isTime, meaningOf } from "../columns/headers.js";
import { Grid, type Row } from "../grid/grid.js";
import { checkLimit, checkTableSize } from "../limits.js";
import { refusal } from "../options.js";
import { findHeader } from "./header-row.js";
import { filled, isComment, isEmpty, isFootnote, isHashLabelled, isSummary, namesOf } from "./rows.js";
import { noteSkipped, type Table } from "./table.js";

const ROWS_SEARCHED_FOR_HEADER = 200;
const MOST_REMARKS = 200;

const widthOf = (row: Row) => row.findLastIndex((cell) => !isBlank(cell)) + 1;

/** Finds the table in a grid: its header, if it has one, and its rows without titles, comments and totals. */
export function tableOf(source: Grid): Table {
  const grid = upright(source);
  const { row, placeOf, delimiter, assumptions } = grid;
  const top: number[] = [];
  for (let i = 0; i < grid.length && top.length <= ROWS_SEARCHED_FOR_HEADER; i++) if (!isEmpty(row(i))) top.push(i);
  if (top.length === 0) throw refusal`there are no lifetimes in the data`;
  const { headerAt = -1, start } = findHeader(top.slice(0, ROWS_SEARCHED_FOR_HEADER).map(row));
  const header = headerAt < 0 ? undefined : namesOf(row(top[headerAt]));
  const titles = top.slice(0, start).filter((_, at) => at !== headerAt);
  noteSkipped(grid, titles, "as text above the data");
  const { body, notes } = withoutAsides(grid, top[start] ?? grid.length, header);
  const remarks = [...titles, ...notes].map((i) => textOf(row(i)));
  const table = { delimiter, assumptions, warnings: [], remarks, placeOf: (i: number) => placeOf(body[i]) };
  const width = body.reduce((widest, i) => Math.max(widest, widthOf(row(i))), 0);
  if (body.length === 1 && width > 3 && (!header || filled(header).length === 1)) {
    assumptions.push("The one row is taken as a list of times.");
    const indent = row(body[0]).findIndex((cell) => !isBlank(cell));
    checkLimit("rows", width - indent);
    const columns = columnsOf([[header && textOf(header), row(body[0]).slice(indent, width)]]);
    return { ...table, columns, placeOf: (i) => `${placeOf(body[0])}, value ${i + 1}` };
  }
  checkTableSize(body.length, Math.max(width, widthOf(header ?? [])));
  const cellsOf = (column: number) => body.map((i) => grid.cell(i, column));
  const names = header && alignHeader(grid, body, header, width, isSequence(cellsOf(0)));
  if (header && !names) {
    noteSkipped(grid, [top[headerAt]], "as text above the data");
    remarks.push(textOf(header));
  }
  const length = Math.max(width, widthOf(names ?? []));
  const columns = columnsOf(Array.from({ length }, (_, i) => [names && (names[i] ?? ""), cellsOf(i)]));
  grid.clear();
  return { ...table, columns };
}

/** Turns a table that runs across the page, with its headers down the left. */
function upright(grid: Grid): Grid {
  const rows = Array.from({ length: grid.length > 10 ? 0 : grid.length }, (_, i) => grid.row(i)).filter(widthOf);
  const meanings = rows.map(([first]) => (isNumeric(first) ? undefined : meaningOf(textOf([first]))));
  const runsAcross = meanings.every(Boolean) && new Set(meanings).size === rows.length && !isLabel(meanings[0]);
  if (!runsAcross || !rows.some((row) => row.length > 2) || !isNumeric(rows[0][1])) return grid;
  const length = Math.max(...rows.map(widthOf));
  checkTableSize(length, rows.length);
  const columns = Array.from({ length }, (_, i) => rows.map((row) => row[i]));
  const turned = Grid.of(columns, (i) => `column ${i + 1}`, grid.delimiter?.length === 1 ? grid.delimiter : undefined);
  return Object.assign(turned, { assumptions: grid.assumptions });
}

function withoutAsides(grid: Grid, start: number, header: string[] | undefined) {
  const { row } = grid;
  const [comments, repeats, closing]: number[][] = [[], [], []];
  const all = new Int32Array(grid.length - start).map((_, i) => start + i);
  const body = new Array<number>(all.length);
  let length = 0;
  // `#12,120,F` is a labelled row if the others are too, and else one that was commented out.
  let areLabelled: boolean | undefined;
  for (const i of all) {
    const cells = row(i);
    if (isEmpty(cells)) continue;
    if (isHashLabelled(cells)) areLabelled ??= all.every((at) => isHashLabelled(row(at)) || !row(at).some(isNumeric));
    if (header?.every((name, column) => name === (cells[column] ?? ""))) repeats.push(i);
    else if (isComment(cells) || (isHashLabelled(cells) && !areLabelled)) comments.push(i);
    else body[length++] = i;
  }
  body.length = length;
  while (body.length > 1) {
    const [before, last] = body.slice(-2);
    const standsApart = last > before + 1 || isFootnote(row(before), true);
    if (!isSummary(row(last), row(body[0])) && !isFootnote(row(last), standsApart)) break;
    closing.push(...body.splice(-1));
  }
  noteSkipped(grid, comments, "as comments");
  noteSkipped(grid, repeats, "as the header again");
  noteSkipped(grid, closing.reverse(), "as totals or notes below the data");
  return { body, notes: [...comments.slice(0, MOST_REMARKS), ...closing.slice(0, MOST_REMARKS)] };
}

/** The names of the columns, or nothing if the header turns out to be a title. */
function alignHeader(grid: Grid, body: number[], header: string[], width: number, isNumbered: boolean) {
  const { row, delimiter, placeOf } = grid;
  const isSpaced = delimiter === "space" || delimiter === "aligned";
  const isProse = isSpaced && !isNumbered && !body.some((i) => row(i).length === header.length);
  const isCaption = isProse ? !header.every(meaningOf) : filled(header).length === 1 && header[0] !== "" && width > 1;
  // A caption such as `Suspensions` says what the values are, and is not to be passed over.
  const meaning = meaningOf(textOf(header));
  if (isCaption && (!meaning || isTime(meaning) || /^(?:fail|stress|quantity|unit)/.test(meaning))) return undefined;
  // R writes no header above its row numbers.
  const aligned = isNumbered && body.every((i) => row(i).length === header.length + 1) ? ["", ...header] : header;
  const isOdd = (cells: Row) => (isSpaced ? cells.length !== aligned.length : widthOf(cells) > aligned.length);
  const odd = delimiter === undefined ? undefined : body.find((i) => isOdd(row(i)));
  if (odd === undefined) return aligned;
  throw refusal`${placeOf(odd)} has ${row(odd).length} ${row(odd).length === 1 ? "cell" : "cells"} where the header has
    ${header.length}; quote any cell that holds the delimiter, or set {delimiter}`;
}
