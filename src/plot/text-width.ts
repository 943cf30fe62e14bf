const EMS: [RegExp, number][] = [
  [/[ilj.,:;'|! ftI[\]()/r-]/, 0.32],
  [/[mwMW%@…]/, 0.92],
  [/[A-Z]/, 0.72],
  [/[\u0020-\u024f]/, 0.57],
  [/[\u0250-\u2e7f]/, 0.7],
];

/** About how many pixels a text takes in Helvetica, erring on the wide side. There is no canvas to measure it on. */
export function textWidth(text: string, fontSize: number): number {
  let ems = 0;
  for (const character of text) ems += EMS.find(([pattern]) => pattern.test(character))?.[1] ?? 1;
  return 1.05 * ems * fontSize;
}

/** Breaks a text at spaces into lines of at most `width` pixels. A longer word has a line to itself. */
export function wrapText(text: string, width: number, fontSize: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(/\s+/)) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && textWidth(longer, fontSize) <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}
