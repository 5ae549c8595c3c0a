/** Changes to a JSON text that follow its layout. jsonc-parser's own `modify` loses comments and reflows lines. */
import type { Node } from 'jsonc-parser';

export type Json = string | number | boolean | null | Json[] | JsonObject;
export type JsonObject = { [key: string]: Json };

export const isJsonObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const COMMENT = String.raw`\/\/[^\r\n]*|\/\*[^]*?\*\/`;
const STRING_OR_COMMENT = new RegExp(String.raw`"[^"\\]*(?:\\.[^"\\]*)*"|${COMMENT}`, 'g');
const GAP = new RegExp(String.raw`(?:\s|${COMMENT})*`, 'y');
const COMMENTS = new RegExp(String.raw`(?:\s*(?:${COMMENT}))*`, 'y');
const COMMENTS_ON_LINE = new RegExp(String.raw`(?:[^\S\r\n]*(?:${COMMENT}))*`, 'y');

const endOf = ({ offset, length }: Node): number => offset + length;
const hasLineBreak = (text: string): boolean => /[\r\n]/.test(text);
const commentsIn = (text: string): string[] => (text.match(STRING_OR_COMMENT) ?? []).filter((each) => each[0] === '/');
const keyText = (step: string | number): string => (typeof step === 'string' ? `${JSON.stringify(step)}: ` : '');

/** The file, its sections and lists of objects have a line for each member. Anything else is written on one line. */
const hasLines = (depth: number, isList: boolean, members: readonly Json[]): boolean =>
  isList ? members.some(isJsonObject) : depth < 2;

/** Each method returns the new text. `depth` is the length of the path to the node. */
export class JsonText {
  private readonly lineBreak: string;
  private readonly indentStep: string;

  constructor(private readonly text: string) {
    this.lineBreak = /\r\n|\r|\n/.exec(text)?.[0] ?? '\n';
    this.indentStep = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
  }

  /** For a text that has no value yet. */
  append(value: Json): string {
    const separator = /(?:^\uFEFF?|[\r\n])$/.test(this.text) ? '' : this.lineBreak;
    return this.text + separator + this.format(value, 0, '') + this.lineBreak;
  }

  replace(node: Node, value: Json, depth: number): string {
    const comments = this.keptComments(node.offset, endOf(node)).join('');
    return this.splice(node.offset, endOf(node), comments + this.format(value, depth, this.indentAt(node.offset)));
  }

  /** Adds a last member to an object or a list. */
  insert(holder: Node, step: string | number, value: Json, depth: number): string {
    const last = holder.children?.at(-1);
    if (!last) return this.insertFirst(holder, step, value, depth);
    const indent = this.indentAt(last.offset);
    const member = keyText(step) + this.format(value, depth + 1, indent);
    const comma = this.commaAfter(last);
    const afterLast = comma === undefined ? endOf(last) : comma + 1;
    const isOnLines = holder.children?.some(({ offset }) => this.startsLine(offset));
    // A comment after the last member belongs to that member.
    const at = isOnLines ? this.skip(COMMENTS_ON_LINE, afterLast) : afterLast;
    const added = (isOnLines ? this.lineBreak + indent : ' ') + member;
    if (comma !== undefined) return this.splice(at, at, `${added},`);
    return this.splice(afterLast, at, `,${this.text.slice(afterLast, at)}${added}`);
  }

  /** Takes a value out of its object or list, with its key and one comma. Its comments stay. */
  remove(value: Node): string {
    const member = value.parent?.type === 'property' ? value.parent : value;
    const { children: siblings = [], offset: holderStart = 0 } = member.parent ?? {};
    const ownComma = this.commaAfter(member);
    const end = ownComma === undefined ? endOf(member) : ownComma + 1;
    const cut = this.cut(member.offset, end);
    if (siblings.length === 1) {
      const blank = /^\s*(?=[\]}])/.exec(cut.slice(holderStart + 1))?.[0] ?? '';
      return cut.slice(0, holderStart + 1) + cut.slice(holderStart + 1 + blank.length);
    }
    const earlierComma = ownComma === undefined ? this.commaAfter(siblings[siblings.length - 2]) : undefined;
    return earlierComma === undefined ? cut : cut.slice(0, earlierComma) + cut.slice(earlierComma + 1);
  }

  private insertFirst(holder: Node, step: string | number, value: Json, depth: number): string {
    const [start, end] = [holder.offset + 1, endOf(holder) - 1];
    const inside = this.text.slice(start, end);
    const comments = this.text.slice(start, this.skip(COMMENTS, start));
    const outer = this.indentAt(holder.offset);
    const isList = holder.type === 'array';
    if (!hasLineBreak(inside) && !hasLines(depth, isList, [value])) {
      const padding = isList ? '' : ' ';
      const member = keyText(step) + this.format(value, depth + 1, outer);
      return this.splice(start, end, comments + padding + member + padding);
    }
    const inner = outer + this.indentStep;
    const member = keyText(step) + this.format(value, depth + 1, inner);
    return this.splice(start, end, comments + this.lineBreak + inner + member + this.lineBreak + outer);
  }

  /** Removes all but the comments of a stretch, and with it the line or the space that it leaves. */
  private cut(start: number, end: number): string {
    const kept = this.keptComments(start, end);
    const [after = '', space = '', lineBreak] = /^([ \t]*)(\r\n|\r|\n)?/.exec(this.text.slice(end)) ?? [];
    const endsLine = lineBreak !== undefined;
    // Space that stayed at the end of the line would become part of a line comment.
    if (kept.length > 0 && endsLine) return this.splice(start, end + space.length, kept.slice(0, -1).join(''));
    if (kept.length > 0) return this.splice(start, end, kept.join(''));
    const spaceStart = this.text.slice(0, start).search(/(?<![ \t])[ \t]*$/);
    if (this.startsLine(start)) return this.splice(endsLine ? spaceStart : start, end + after.length, '');
    return spaceStart < start || endsLine
      ? this.splice(spaceStart, end, '')
      : this.splice(start, end + after.length, '');
  }

  /** The comments of a stretch, each followed by what must part it from the next thing. */
  private keptComments(start: number, end: number): string[] {
    const newLine = this.lineBreak + this.indentAt(start);
    return commentsIn(this.text.slice(start, end)).flatMap((each) => [each, each.startsWith('//') ? newLine : ' ']);
  }

  private format(value: Json, depth: number, indent: string): string {
    if (typeof value !== 'object' || value === null) return JSON.stringify(value);
    const isList = Array.isArray(value);
    const [open, close] = isList ? '[]' : '{}';
    const isOnLines = hasLines(depth, isList, Object.values(value));
    const inner = isOnLines ? indent + this.indentStep : indent;
    const members = Object.entries(value).map(
      ([key, member]) => (isList ? '' : keyText(key)) + this.format(member, depth + 1, inner),
    );
    if (members.length === 0) return open + close;
    if (!isOnLines) return isList ? `[${members.join(', ')}]` : `{ ${members.join(', ')} }`;
    return open + members.map((member) => this.lineBreak + inner + member).join(',') + this.lineBreak + indent + close;
  }

  private commaAfter(node: Node): number | undefined {
    const next = this.skip(GAP, endOf(node));
    return this.text[next] === ',' ? next : undefined;
  }

  private skip(pattern: RegExp, offset: number): number {
    pattern.lastIndex = offset;
    return offset + (pattern.exec(this.text)?.[0].length ?? 0);
  }

  private lineBefore(offset: number): string {
    const before = this.text.slice(0, offset);
    return before.slice(Math.max(before.lastIndexOf('\n'), before.lastIndexOf('\r')) + 1);
  }

  private startsLine(offset: number): boolean {
    return this.lineBefore(offset).trim() === '';
  }

  private indentAt(offset: number): string {
    return /^[ \t]*/.exec(this.lineBefore(offset))?.[0] ?? '';
  }

  private splice(start: number, end: number, replacement: string): string {
    return this.text.slice(0, start) + replacement + this.text.slice(end);
  }
}
