import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import katex from "katex";
import type { MarkdownIt } from "markdown-it";

const DISPLAYED = /\$\$([\s\S]+?)\$\$|(\\begin\{([a-z]+\*?)\}[\s\S]*?\\end\{\3\})/y;
/** As in Pandoc, so that "$5 and $6" is money: no space just inside the signs, and no digit just after. */
const INLINE = /\$(?![\s$])((?:\\.|[^\\$`])+?)(?<!\s)\$(?!\d)/y;

function matchAt(pattern: RegExp, text: string, position: number): RegExpExecArray | null {
  pattern.lastIndex = position;
  return pattern.exec(text);
}

const typeset = (tex: string, displayMode: boolean) =>
  katex.renderToString(tex, { displayMode, throwOnError: false, strict: false });

/** Teaches markdown-it the maths that Jupyter knows: `$…$`, `$$…$$` and LaTeX environments. */
export function maths(markdown: MarkdownIt): void {
  markdown.inline.ruler.before("escape", "maths", (state, isProbe) => {
    const displayed = matchAt(DISPLAYED, state.src, state.pos);
    const match = displayed ?? matchAt(INLINE, state.src, state.pos);
    if (!match || state.pos + match[0].length > state.posMax) return false;
    if (!isProbe) state.push("html_inline", "", 0).content = typeset(match[1] ?? match[2], displayed !== null);
    state.pos += match[0].length;
    return true;
  });

  // A formula on lines of its own is taken whole, before a line of it can be read as a list or a heading.
  markdown.block.ruler.before(
    "fence",
    "maths",
    (state, firstLine, endLine, isProbe) => {
      const match = matchAt(DISPLAYED, state.src, state.bMarks[firstLine] + state.tShift[firstLine]);
      if (!match || state.parentType === "blockquote") return false;
      const end = match.index + match[0].length;
      const lastLine = firstLine + match[0].split("\n").length - 1;
      if (lastLine >= endLine || state.src.slice(end, state.eMarks[lastLine]).trim() !== "") return false;
      if (isProbe) return true;
      state.push("html_block", "", 0).content = `${typeset(match[1] ?? match[2], true)}\n`;
      state.line = lastLine + 1;
      return true;
    },
    { alt: ["paragraph"] },
  );
}

/** KaTeX's style sheet, with its fonts inside it. */
export function mathsStyle(): string {
  const { resolve } = createRequire(import.meta.url);
  return readFileSync(resolve("katex/dist/katex.min.css"), "utf8").replace(
    /src:url\((fonts\/[\w-]+\.woff2)\)[^;}]*/g,
    (_, font) => `src:url(data:font/woff2;base64,${readFileSync(resolve(`katex/dist/${font}`), "base64")})`,
  );
}
