// A plant model is megabytes of short tags, read once by a new process. Patterns that take a tag at a time are fast
// from the start, where a parser that takes a character at a time, such as sax, spent a fifth of the run.
import { quote } from "../../core/checks.js";

const NAME = String.raw`[:A-Z_a-z\u00c0-\uffff][-.:\w\u00b7-\uffff]*`;
const START_TAG = new RegExp(`<(${NAME})`, "y");
const ATTRIBUTE = new RegExp(String.raw`\s+(${NAME})\s*=\s*(?:"([^"]*)"|'([^']*)')`, "y");
const TAG_END = /\s*\/?>/y;
const END_TAG = new RegExp(String.raw`</(${NAME})\s*>`, "y");
const DOCTYPE = /<!DOCTYPE[^>[]*/iy;
const SPACE = /\s*/y;
const ENTITIES = new Map(Object.entries({ lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" }));

export interface XmlListener {
  open(tag: string, attributes: Record<string, string>): void;
  close(): void;
  /** Only what is more than white space, as it is written. */
  text(content: string): void;
  fail(complaint: string): never;
}

/** Reads XML that declares no entities, and checks that it is well formed. */
export class Scanner {
  private at = 0;
  private lines = 1;
  private nextBreak: number;
  private readonly open: string[] = [];

  constructor(
    private readonly source: string,
    private readonly listener: XmlListener,
  ) {
    this.nextBreak = source.indexOf("\n");
  }

  get line(): number {
    for (; this.nextBreak >= 0 && this.nextBreak < this.at; this.lines++) {
      this.nextBreak = this.source.indexOf("\n", this.nextBreak + 1);
    }
    return this.lines;
  }

  scan(): void {
    const { source, open, listener } = this;
    for (this.skip(SPACE); this.at < source.length; this.skip(SPACE)) {
      const next = source[this.at + 1];
      if (source[this.at] !== "<") {
        const end = source.indexOf("<", this.at);
        listener.text(source.slice(this.at, end < 0 ? undefined : end));
        this.at = end < 0 ? source.length : end;
      } else if (next === "/") {
        const tag = (this.match(END_TAG) ?? this.malformed("an end tag is broken"))[1];
        const expected = open.pop();
        if (tag !== expected) this.malformed(`</${tag}> closes ${expected ? `<${expected}>` : "nothing"}`);
        listener.close();
      } else if (next === "!" || next === "?") this.scanOther();
      else this.scanStartTag();
    }
    if (open.length > 0) this.malformed(`<${open[open.length - 1]}> is never closed`);
  }

  private scanStartTag(): void {
    const tag = (this.match(START_TAG) ?? this.malformed("a < begins no tag"))[1];
    const attributes: Record<string, string> = {};
    while (!this.skip(TAG_END)) {
      const found =
        this.match(ATTRIBUTE) ?? this.malformed(`<${tag}> is cut short, or has an attribute that is not name="value"`);
      if (Object.hasOwn(attributes, found[1])) this.malformed(`<${tag}> has the attribute ${found[1]} twice`);
      const value = found[2] ?? found[3];
      attributes[found[1]] = value.includes("&") ? this.decode(value) : value;
    }
    this.listener.open(tag, attributes);
    if (this.source[this.at - 2] === "/") this.listener.close();
    else this.open.push(tag);
  }

  private scanOther(): void {
    if (this.enclosed("<!--", "-->") !== undefined || this.enclosed("<?", "?>") !== undefined) return;
    const content = this.enclosed("<![CDATA[", "]]>");
    if (content?.trim()) this.listener.text(content);
    if (content !== undefined) return;
    if (!this.skip(DOCTYPE)) this.malformed("a <! begins no comment");
    if (this.source[this.at++] !== ">") this.listener.fail("a DOCTYPE that declares entities is not supported");
  }

  private enclosed(start: string, end: string): string | undefined {
    if (!this.source.startsWith(start, this.at)) return undefined;
    const [from, to] = [this.at + start.length, this.source.indexOf(end, this.at + start.length)];
    if (to < 0) this.malformed(`${start} has no ${end}`);
    this.at = to + end.length;
    return this.source.slice(from, to);
  }

  /** An entity that XML itself does not define stays as it is written. */
  private decode(value: string): string {
    return value.replace(/&(?:#(x[\da-f]+|\d+)|(\w+));/gi, (whole, code, name) => {
      if (name) return ENTITIES.get(name) ?? whole;
      const point = Number(`0${code}`);
      return point > 0 && point <= 0x10ffff
        ? String.fromCodePoint(point)
        : this.malformed(`${quote(whole)} is no character`);
    });
  }

  private match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.source);
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  private skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.source)) return false;
    this.at = pattern.lastIndex;
    return true;
  }

  private malformed(complaint: string): never {
    return this.listener.fail(`the XML is not well formed: ${complaint}`);
  }
}
