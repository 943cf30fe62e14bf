import { DISPLAY, type MimeBundle } from "../../src/display/displayable.js";
import type { Plot, Spec } from "../../src/index.js";

export function bundleOf(plot: Plot): Promise<MimeBundle> {
  return Reflect.get(plot, DISPLAY).call(plot);
}

export async function bundleBytes(plot: Plot): Promise<number> {
  return Buffer.byteLength(JSON.stringify(await bundleOf(plot)));
}

/** Every text that the rendered plot shows. */
export async function textsOf(plot: Plot): Promise<string[]> {
  const svg = await plot.toSVG();
  const texts = [...svg.matchAll(/<(?:text|tspan)(?![^>]*opacity="0")[^>]*>([^<]+)</g)].map(([, text]) => text);
  return texts.map((text) => text.replaceAll("&lt;", "<").replaceAll("&gt;", ">").replaceAll("&amp;", "&"));
}

/** The rows behind a panel's marks of one type, and perhaps of one series. */
export function marksOf(view: Spec, type: string, series?: string): Spec[] {
  return view.layer
    .filter(({ mark }: Spec) => mark.type === type)
    .flatMap(({ data }: Spec) => data.values)
    .filter((row: Spec) => series === undefined || row.series === series);
}

export function scaleOf(view: Spec, channel: "x" | "y" | "color"): Spec {
  return (view.encoding[channel] ?? view.layer[0].encoding[channel]).scale;
}

export function notesOf({ spec }: Plot): string {
  return spec.title?.subtitle?.join(" ") ?? "";
}

/** As much of a danfo frame as the library reads. */
export function frameOf(rows: Record<string, unknown>[]) {
  return { $isSeries: false, columns: Object.keys(rows[0]), values: rows.map(Object.values) };
}
