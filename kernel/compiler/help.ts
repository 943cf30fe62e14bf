import type { QuickInfo } from "@tslab/typescript-for-tslab";
import type { MimeBundle } from "../../src/display/displayable.js";
import { ts } from "./typescript.js";

const fenced = (code: string) => `\`\`\`typescript\n${code}\n\`\`\``;

/** A name's signature, doc comment and examples. */
export function helpOf({ displayParts, documentation, tags = [] }: QuickInfo): MimeBundle {
  // The library is preloaded by an import that the user never wrote.
  const signature = ts.displayPartsToString(displayParts).replace(/^\(alias\) |\nimport \S+$/g, "");
  const render = (asCode: (code: string) => string) => {
    const notes = tags.map(({ name, text }) => {
      const body = ts.displayPartsToString(text);
      return name === "example" ? `Example:\n${asCode(body)}` : `@${name} ${body}`;
    });
    return [asCode(signature), ts.displayPartsToString(documentation), ...notes].filter(Boolean).join("\n\n");
  };
  return { "text/plain": render((code) => code), "text/markdown": render(fenced) };
}
