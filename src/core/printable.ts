/** Control characters, and those that turn the direction of the text after them. */
const UNPRINTABLE = /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu;

/** Text on one line, with nothing in it that could move a terminal's cursor, recolour it or reorder it. */
export function printable(text: string): string {
  return text.replace(/[\t\r\n]+/g, " ").replace(UNPRINTABLE, "\ufffd");
}

/** The same for JSON, which escapes only some of them itself. The data is unchanged. */
export function printableJson(json: string): string {
  return json.replace(UNPRINTABLE, (character) =>
    character < " " ? character : `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
