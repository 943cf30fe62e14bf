import { InputError } from "../../core/errors.js";
import { isBlank, isNumeric, isSequence } from "./cells.js";
import { findHeader, namesOf } from "./header-row.js";
import { isTime, meaningOf } from "./headers.js";
import { checkLimit, checkTableSize } from "./limits.js";
import { option } from "./options.js";
import { filled, isBareRule, isComment, isFootnote, isHashLabelled, isSummary, type Row, textOf } from "./rows.js";
import { columnOf, type Grid, noteSkipped, type Table } from "./table.js";

const ROWS_SEARCHED_FOR_HEADER = 200;
const MOST_REMARKS = 200;

const widthOf = (row: Row) => row.findLastIndex((cell) => !isBlank(cell)) + 1;

/** Finds the table in a grid: its header, if it has one, and its rows without titles, comments and totals. */
export function tableOf(source: Grid): Table {
  const grid = upright(source);
  const { rows, placeOf, assumptions } = grid;
  const used: number[] = [];
  for (const [i, row] of rows.entries()) if (widthOf(row) > 0 && !isBareRule(row)) used.push(i);
  if (used.length === 0) throw new InputError("there are no lifetimes in the data");
  const { headerAt, start } = findHeader(used.slice(0, ROWS_SEARCHED_FOR_HEADER).map((i) => rows[i]));
  const header = headerAt === undefined ? undefined : namesOf(rows[used[headerAt]]);
  const titles = used.slice(0, start).filter((_, at) => at !== headerAt);
  noteSkipped(grid, titles, "as text above the data");
  const { body, notes } = withoutAsides(grid, used.slice(start), header);
  const remarks = [...titles, ...notes].map((i) => textOf(rows[i]));
  const table = { ...grid, remarks, placeOf: (row: number) => placeOf(body[row]) };
  const first = rows[body[0]] ?? [];
  const width = body.reduce((widest, i) => Math.max(widest, widthOf(rows[i])), 0);
  if (body.length === 1 && width > 3 && (!header || filled(header).length === 1)) {
    assumptions.push("The one row is taken as a list of times.");
    const cells = first.slice(
      first.findIndex((cell) => !isBlank(cell)),
      width,
    );
    checkLimit("rows", cells.length);
    const placeOfValue = (i: number) => `${placeOf(body[0])}, value ${i + 1}`;
    return { ...table, placeOf: placeOfValue, columns: [columnOf(header && textOf(header), 0, cells)] };
  }
  checkTableSize(body.length, Math.max(width, widthOf(header ?? [])));
  const cellsOf = (column: number) => body.map((i) => rows[i][column]);
  const names = header && alignHeader(grid, body, header, width, isSequence(cellsOf(0)));
  if (header && !names) {
    noteSkipped(grid, [used[headerAt ?? 0]], "as text above the data");
    remarks.push(textOf(header));
  }
  const length = Math.max(width, widthOf(names ?? []));
  return { ...table, columns: Array.from({ length }, (_, i) => columnOf(names && (names[i] ?? ""), i, cellsOf(i))) };
}

/** Turns a table that runs across the page, with its headers down the left. */
function upright(grid: Grid): Grid {
  const rows = grid.rows.length > 10 ? [] : grid.rows.filter((row) => widthOf(row) > 0);
  const meanings = rows.map(([first]) =>
    typeof first === "string" && !isNumeric(first) ? meaningOf(first) : undefined,
  );
  const runsAcross = meanings.every(Boolean) && new Set(meanings).size === rows.length;
  if (!runsAcross || !rows.some((row) => row.length > 2) || !isNumeric(rows[0][1]) || meanings[0] === "label")
    return grid;
  const length = Math.max(...rows.map(widthOf));
  checkTableSize(length, rows.length);
  const turned = Array.from({ length }, (_, i) => rows.map((row) => row[i]));
  return {
    ...grid,
    rows: turned,
    delimiter: grid.delimiter?.length === 1 ? grid.delimiter : undefined,
    placeOf: (row) => `column ${row + 1}`,
  };
}

function withoutAsides(grid: Grid, candidates: number[], header: string[] | undefined) {
  const { rows } = grid;
  const comments: number[] = [];
  const repeats: number[] = [];
  // `#12,120,F` is a labelled row if the others are too, and else one that was commented out.
  const areLabelled = candidates.every((i) => isHashLabelled(rows[i]) || !rows[i].some(isNumeric));
  const body = candidates.filter((i) => {
    const row = rows[i];
    if (header?.every((name, column) => name === (row[column] ?? ""))) repeats.push(i);
    else if (isComment(row) || (isHashLabelled(row) && !areLabelled)) comments.push(i);
    else return true;
    return false;
  });
  const closing: number[] = [];
  while (body.length > 1) {
    const [before, last] = body.slice(-2);
    const standsApart = last > before + 1 || isFootnote(rows[before], true);
    if (!isSummary(rows[last], rows[body[0]]) && !isFootnote(rows[last], standsApart)) break;
    closing.push(last);
    body.pop();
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
  const names = filled(header).length;
  const isProse = isSpaced && !isNumbered && !body.some((i) => rows[i].length === header.length);
  const isCaption = isProse ? !header.every(meaningOf) : names === 1 && header[0] !== "" && width > 1;
  // A caption such as `Suspensions` says what the values are, and is not to be passed over.
  const meaning = meaningOf(textOf(header));
  if (isCaption && (!meaning || isTime(meaning) || meaning === "failures" || meaning === "failed")) return undefined;
  // R writes no header above its row numbers.
  const aligned = isNumbered && body.every((i) => rows[i].length === header.length + 1) ? ["", ...header] : header;
  const isOdd = (row: Row) => (isSpaced ? row.length !== aligned.length : widthOf(row) > aligned.length);
  const odd = delimiter === undefined ? undefined : body.find((i) => isOdd(rows[i]));
  if (odd === undefined) return aligned;
  throw new InputError(
    `${placeOf(odd)} has ${rows[odd].length} ${rows[odd].length === 1 ? "cell" : "cells"} where the header has ${header.length}; ` +
      `quote any cell that holds the delimiter, or set ${option("delimiter")}`,
  );
}
