import type { Progress } from "../core/job.js";
import { printable } from "../core/printable.js";
import type { MimeBundle } from "./displayable.js";
import { escapeHtml } from "./html.js";

/** A running job as one line with a bar. */
export function progressBundle({ label, fraction, detail, seconds }: Progress): MimeBundle {
  const percent = Math.floor(100 * Math.min(1, Math.max(0, fraction || 0)));
  const state = [`${percent}%`, formatDuration(seconds), detail].filter(Boolean).join(" · ");
  const bar = `<progress max="100" value="${percent}" style="width:160px;vertical-align:middle"></progress>`;
  return {
    "text/plain": printable(`${label} ${state}`),
    "text/html": `<div>${escapeHtml(label)} ${bar} ${escapeHtml(state)}</div>`,
  };
}

function formatDuration(seconds: number): string {
  const minutes = Math.floor(seconds / 60);
  if (minutes >= 60) return `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
  return `${minutes > 0 ? `${minutes} min ` : ""}${Math.floor(seconds % 60)} s`;
}
