import { isNumeric, isSequence } from "../cells/numbers.js";
import { isBlank, textOf } from "../cells/words.js";
import { columnsOf } from "../columns/column.js";
import { isLabel, isTime, meaningOf } from "../columns/headers.js";
import { checkLimit, checkTableSize } from "../limits.js";
import { refusal } from "../options.js";
import { findHeader } from "./header-row.js";
import { filled, isComment, isEmpty, isFootnote, isHashLabelled, isSummary, namesOf, type Row } from "./rows.js";
import { type Grid, noteSkipped, type Table } from "./table.js";

const ROWS_SEARCHED_FOR_HEADER = 200;
const MOST_REMARKS = 200;

const widthOf = (row: Row) => row.findLastIndex((cell) => !isBlank(cell)) + 1;

/** Finds the table in a grid: its header, if it has one, and its rows without titles, comments and totals. */
export function tableOf(source: Grid): Table {
  const grid = upright(source);
  const { rows, placeOf, delimiter, assumptions } = grid;
  const used = rows.map((_, i) => i).filter((i) => !isEmpty(rows[i]));
  if (used.length === 0) throw refusal`there are no lifetimes in the data`;
  const { headerAt, start } = findHeader(used.slice(0, ROWS_SEARCHED_FOR_HEADER).map((i) => rows[i]));
  const header = headerAt === undefined ? undefined : namesOf(rows[used[headerAt]]);
  const titles = used.slice(0, start).filter((_, at) => at !== headerAt);
  noteSkipped(grid, titles, "as text above the data");
  const { body, notes } = withoutAsides(grid, used.slice(start), header);
  const remarks = [...titles, ...notes].map((i) => textOf(rows[i]));
  const table = { delimiter, assumptions, warnings: [], remarks, placeOf: (row: number) => placeOf(body[row]) };
  const width = body.reduce((widest, i) => Math.max(widest, widthOf(rows[i])), 0);
  if (body.length === 1 && width > 3 && (!header || filled(header).length === 1)) {
    assumptions.push("The one row is taken as a list of times.");
    const indent = rows[body[0]].findIndex((cell) => !isBlank(cell));
    checkLimit("rows", width - indent);
    const columns = columnsOf([[header && textOf(header), rows[body[0]].slice(indent, width)]]);
    return { ...table, columns, placeOf: (i) => `${placeOf(body[0])}, value ${i + 1}` };
  }
  checkTableSize(body.length, Math.max(width, widthOf(header ?? [])));
  const cellsOf = (column: number) => body.map((i) => rows[i][column]);
  const names = header && alignHeader(grid, body, header, width, isSequence(cellsOf(0)));
  if (header && !names) {
    noteSkipped(grid, [used[headerAt ?? 0]], "as text above the data");
    remarks.push(textOf(header));
  }
  const length = Math.max(width, widthOf(names ?? []));
  return { ...table, columns: columnsOf(Array.from({ length }, (_, i) => [names && (names[i] ?? ""), cellsOf(i)])) };
}

/** Turns a table that runs across the page, with its headers down the left. */
function upright(grid: Grid): Grid {
  const rows = grid.rows.length > 10 ? [] : grid.rows.filter((row) => widthOf(row) > 0);
  const meanings = rows.map(([first]) =>
    typeof first === "string" && !isNumeric(first) ? meaningOf(first) : undefined,
  );
  const runsAcross = meanings.every(Boolean) && new Set(meanings).size === rows.length && !isLabel(meanings[0]);
  if (!runsAcross || !rows.some((row) => row.length > 2) || !isNumeric(rows[0][1])) return grid;
  const length = Math.max(...rows.map(widthOf));
  checkTableSize(length, rows.length);
  const turned = Array.from({ length }, (_, i) => rows.map((row) => row[i]));
  const delimiter = grid.delimiter?.length === 1 ? grid.delimiter : undefined;
  return { ...grid, rows: turned, delimiter, placeOf: (row) => `column ${row + 1}` };
}

function withoutAsides(grid: Grid, candidates: number[], header: string[] | undefined) {
  const { rows } = grid;
  const [body, comments, repeats, closing]: number[][] = [[], [], [], []];
  // `#12,120,F` is a labelled row if the others are too, and else one that was commented out.
  const areLabelled = candidates.every((i) => isHashLabelled(rows[i]) || !rows[i].some(isNumeric));
  for (const i of candidates) {
    if (header?.every((name, column) => name === (rows[i][column] ?? ""))) repeats.push(i);
    else (isComment(rows[i]) || (isHashLabelled(rows[i]) && !areLabelled) ? comments : body).push(i);
  }
  while (body.length > 1) {
    const [before, last] = body.slice(-2);
    const standsApart = last > before + 1 || isFootnote(rows[before], true);
    if (!isSummary(rows[last], rows[body[0]]) && !isFootnote(rows[last], standsApart)) break;
    closing.push(...body.splice(-1));
  }
  noteSkipped(grid, comments, "as comments");
  noteSkipped(grid, repeats, "as the header again");
  noteSkipped(grid, closing.reverse(), "as totals or notes below the data");
  return { body, notes: [...comments.slice(0, MOST_REMARKS), ...closing.slice(0, MOST_REMARKS)] };
}

/** The names of the columns, or nothing if the header turns out to be a title. */
function alignHeader(grid: Grid, body: number[], header: string[], width: number, isNumbered: boolean) {
  const { rows, delimiter, placeOf } = grid;
  const isSpaced = delimiter === "space" || delimiter === "aligned";
  const isProse = isSpaced && !isNumbered && !body.some((i) => rows[i].length === header.length);
  const isCaption = isProse ? !header.every(meaningOf) : filled(header).length === 1 && header[0] !== "" && width > 1;
  // A caption such as `Suspensions` says what the values are, and is not to be passed over.
  const meaning = meaningOf(textOf(header));
  if (isCaption && (!meaning || isTime(meaning) || /^(?:fail|stress|quantity)/.test(meaning))) return undefined;
  // R writes no header above its row numbers.
  const aligned = isNumbered && body.every((i) => rows[i].length === header.length + 1) ? ["", ...header] : header;
  const isOdd = (row: Row) => (isSpaced ? row.length !== aligned.length : widthOf(row) > aligned.length);
  const odd = delimiter === undefined ? undefined : body.find((i) => isOdd(rows[i]));
  if (odd === undefined) return aligned;
  throw refusal`${placeOf(odd)} has ${rows[odd].length} ${rows[odd].length === 1 ? "cell" : "cells"} where the header has
    ${header.length}; quote any cell that holds the delimiter, or set {delimiter}`;
}
