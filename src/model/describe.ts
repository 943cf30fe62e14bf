import type { Report } from "../display/report.js";
import type { Model } from "./types.js";

export function describeModel(model: Model): Report {
  return { title: model.name, tables: [{ rows: model.components.map((component) => ({ ...component })) }] };
}
