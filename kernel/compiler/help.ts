import type { QuickInfo } from "@tslab/typescript-for-tslab";
import type { MimeBundle } from "../../src/display/displayable.js";
import type { Option } from "./options.js";
import { ts } from "./typescript.js";

const fenced = (code: string) => `\`\`\`typescript\n${code}\n\`\`\``;

/** A name's signature, doc comment, examples and options. */
export function helpOf({ displayParts, documentation, tags = [] }: QuickInfo, options: Option[]): MimeBundle {
  // The library is preloaded by an import that the user never wrote.
  const signature = ts.displayPartsToString(displayParts).replace(/^\(alias\) |\nimport \S+$/g, "");
  const render = (asBlock: (code: string) => string, tick: string) => {
    const notes = tags.map(({ name, text }) => {
      const body = ts.displayPartsToString(text);
      return name === "example" ? `Example:\n${asBlock(body)}` : `@${name} ${body}`;
    });
    const lines = options.map(
      ({ declaration, comment }) => `- ${tick}${declaration}${tick}${comment && ` – ${comment}`}`,
    );
    const list = lines.length > 0 ? ["Options:", ...lines].join("\n") : "";
    return [asBlock(signature), ts.displayPartsToString(documentation), ...notes, list].filter(Boolean).join("\n\n");
  };
  return { "text/plain": render((code) => code, ""), "text/markdown": render(fenced, "`") };
}
