import { readOpenPsa } from "../../../src/formats/open-psa/index.js";

/** An element, with numbers among its children written as floats. */
export const tag = (head: string, ...children: (string | number)[]) =>
  `<${head}>${children.map((child) => (typeof child === "number" ? `<float value="${child}"/>` : child)).join("")}</${head.split(" ")[0]}>`;

export const define = (kind: string, name: string, ...children: (string | number)[]) =>
  tag(`define-${kind} name="${name}"`, ...children);
export const ref = (name: string, kind = "event") => `<${kind} name="${name}"/>`;
export const set = (house: string, state = true) =>
  tag(`set-house-event name="${house}"`, `<constant value="${state}"/>`);
export const TIME = "<system-mission-time/>";

export const fileOf = (...parts: string[]) => ({ path: "model.xml", text: tag("opsa-mef", ...parts), warnings: [] });
export const read = (...parts: string[]) => readOpenPsa([fileOf(...parts)]);
