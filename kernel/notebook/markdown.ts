import { readFileSync, statSync } from "node:fs";
import { extname, resolve } from "node:path";
import highlighter from "highlight.js/lib/core";
import bash from "highlight.js/lib/languages/bash";
import json from "highlight.js/lib/languages/json";
import typescript from "highlight.js/lib/languages/typescript";
import markdownIt from "markdown-it";
import type { Cell } from "./format.js";
import { maths } from "./maths.js";

const IMAGE_TYPES = new Map([
  [".png", "image/png"],
  [".jpg", "image/jpeg"],
  [".jpeg", "image/jpeg"],
  [".gif", "image/gif"],
  [".webp", "image/webp"],
  [".svg", "image/svg+xml"],
]);

for (const [name, grammar] of Object.entries({ typescript, json, bash })) highlighter.registerLanguage(name, grammar);
highlighter.registerAliases(["js", "javascript"], { languageName: "typescript" });

/** Code as HTML, or nothing for a language that is not known. */
export function highlight(code: string, language: string): string {
  return highlighter.getLanguage(language) ? highlighter.highlight(code, { language, ignoreIllegals: true }).value : "";
}

const markdown = markdownIt({ html: true, linkify: true, highlight }).use(maths);

// Anchors are made as Jupyter makes them, so that links within a notebook work.
markdown.renderer.rules.heading_open = (tokens, index, options, _, renderer) => {
  tokens[index].attrSet("id", tokens[index + 1].content.replaceAll(" ", "-"));
  return renderer.renderToken(tokens, index, options);
};

/** The first image in a bundle as a data URL. */
export function imageUrlOf(bundle: Record<string, unknown>): string | undefined {
  const type = ["image/svg+xml", ...IMAGE_TYPES.values()].find((candidate) => candidate in bundle);
  if (!type) return undefined;
  const content = String(bundle[type]);
  const base64 = content.includes("<") ? Buffer.from(content).toString("base64") : content.replace(/[^\w+/=]/g, "");
  return `data:${type};base64,${base64}`;
}

function embeddedImage(source: string, folder: string, attachments: Cell["attachments"]): string | undefined {
  const name = markdown.utils.lib.mdurl.decode(markdown.utils.unescapeAll(source), "");
  if (name.startsWith("attachment:")) return imageUrlOf(attachments?.[name.slice("attachment:".length)] ?? {});
  const type = IMAGE_TYPES.get(extname(name).toLowerCase());
  try {
    const path = resolve(folder, name);
    return type && statSync(path).isFile() ? `data:${type};base64,${readFileSync(path, "base64")}` : undefined;
  } catch {
    return undefined;
  }
}

/** Markdown as HTML, with attached images and those in files from `folder` inside it. */
export function markdownToHtml(text: string, folder: string, attachments?: Cell["attachments"]): string {
  return markdown
    .render(text)
    .replace(
      /(?<=<img\s[^<>]{0,500}src=["'])[^"'<>]+/g,
      (source) => embeddedImage(source, folder, attachments) ?? source,
    );
}
