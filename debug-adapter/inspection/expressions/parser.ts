import { quote, shorten } from '../../../emulator/config/diagnostics';
import { LIMITS } from '../../../emulator/core/limits';
import type { Type } from '../../debuginfo/types';
import type { Datum } from '../datum';
import { valueErrors } from '../errors';
import type { TypeKeyword } from '../globals';
import { standardType, TYPE_WORDS, typeOfWords } from './c-types';
import type { Token } from './lexer';

export interface TypeName {
  readonly base: Type | { readonly name: string; readonly keyword?: TypeKeyword };
  /** Applied in order: a pointer, or an array of this length. */
  readonly derivations: readonly ('*' | number)[];
}

export type Node =
  | { readonly kind: 'literal'; readonly value: Datum }
  | { readonly kind: 'name'; readonly name: string; readonly file?: string }
  | { readonly kind: 'register'; readonly name: string }
  /** `ownerText` is for messages. */
  | { readonly kind: 'member'; readonly owner: Node; readonly name: string; readonly ownerText: string }
  | { readonly kind: 'index'; readonly owner: Node; readonly index: Node }
  | { readonly kind: 'unary'; readonly operator: string; readonly operand: Node }
  | { readonly kind: 'binary'; readonly operator: string; readonly left: Node; readonly right: Node }
  | { readonly kind: 'choice'; readonly condition: Node; readonly yes: Node; readonly no: Node }
  | { readonly kind: 'cast'; readonly type: TypeName; readonly operand: Node }
  | { readonly kind: 'sizeof'; readonly operand: Node | TypeName };

// prettier-ignore
const PRECEDENCE = new Map(
  ['||', '&&', '|', '^', '&', '== !=', '< > <= >=', '<< >>', '@', '+ -', '* / %'].flatMap((operators, level) =>
    operators.split(' ').map((operator) => [operator, level + 1]),
  ),
);
const UNARY_OPERATORS = ['+', '-', '!', '~', '*', '&'];
const TYPE_KEYWORDS: readonly TypeKeyword[] = ['struct', 'class', 'union', 'enum'];
const QUALIFIERS = ['const', 'volatile'];

/** Parses one C expression. `isType` is asked only where C's grammar leaves it open, as in `(a) - b`. */
export class Parser {
  private position = 0;
  private depth = 0;

  constructor(
    private readonly source: string,
    private readonly tokens: readonly Token[],
    private readonly isType: (name: string) => boolean,
  ) {}

  parse(): Node {
    const node = this.expression();
    if (this.next.kind !== 'end') this.unexpected();
    return node;
  }

  private expression(): Node {
    const condition = this.binary(1);
    if (!this.accept('?')) return condition;
    return this.nested(() => {
      const yes = this.expression();
      this.expect(':');
      return { kind: 'choice', condition, yes, no: this.expression() };
    });
  }

  private binary(lowest: number): Node {
    let left = this.unary();
    for (;;) {
      const { kind, text: operator } = this.next;
      const level = (kind === 'sign' && PRECEDENCE.get(operator)) || 0;
      if (level < lowest) return left;
      this.position++;
      left = { kind: 'binary', operator, left, right: this.binary(level + 1) };
    }
  }

  private unary(): Node {
    const operand = (): Node => this.nested(() => this.unary());
    const operator = UNARY_OPERATORS.find((each) => this.accept(each));
    if (operator) return { kind: 'unary', operator, operand: operand() };
    if (this.accept('sizeof')) return { kind: 'sizeof', operand: this.typeInBrackets(true) ?? operand() };
    const type = this.typeInBrackets(false);
    return type ? { kind: 'cast', type, operand: operand() } : this.postfix();
  }

  private postfix(): Node {
    const { start } = this.next;
    for (let owner = this.primary(); ;) {
      const ownerText = shorten(
        this.source.slice(start, this.tokens[this.position - 1].end).replace(/[\s\p{Cc}]+/gu, ' '),
      );
      if (this.accept('.') || this.accept('->')) owner = { kind: 'member', owner, name: this.word(), ownerText };
      else if (this.accept('[')) owner = { kind: 'index', owner, index: this.enclosed(']') };
      else if (this.accept('(')) this.fail('functions cannot be called');
      else return owner;
    }
  }

  private primary(): Node {
    const { kind, text, value } = this.next;
    if (this.accept('(')) return this.enclosed(')');
    if (!value && kind !== 'register') {
      const isFile = kind === 'quoted' && /\.\w+$/.test(text) && this.tokens[this.position + 1].text === '::';
      if (isFile) this.position += 2;
      return { kind: 'name', name: this.qualifiedName(), file: isFile ? text : undefined };
    }
    this.position++;
    return value ? { kind: 'literal', value } : { kind: 'register', name: text.slice(1) };
  }

  private enclosed(closer: string): Node {
    const node = this.nested(() => this.expression());
    this.expect(closer);
    return node;
  }

  private qualifiedName(): string {
    let name = this.accept('::') ? `::${this.word()}` : this.word();
    while (this.accept('::')) name += `::${this.word()}`;
    return name;
  }

  /** Takes nothing unless it finds one. */
  private typeInBrackets(isAfterSizeof: boolean): TypeName | undefined {
    const { position } = this;
    const type = this.accept('(') ? this.typeName() : undefined;
    if (type && this.accept(')') && this.isMeantAsType(type, isAfterSizeof)) return type;
    this.position = position;
    return undefined;
  }

  private isMeantAsType({ base, derivations }: TypeName, isAfterSizeof: boolean): boolean {
    if ('kind' in base || base.keyword || derivations.includes('*')) return true;
    const { kind, text } = this.next;
    if (isAfterSizeof || (kind === 'sign' && ['+', '-', '*', '&'].includes(text))) return this.isType(base.name);
    return kind === 'sign' ? ['(', '!', '~', '::'].includes(text) : kind !== 'end';
  }

  private typeName(): TypeName | undefined {
    const words: string[] = [];
    this.skipQualifiers();
    for (; this.next.kind === 'name' && TYPE_WORDS.has(this.next.text); this.skipQualifiers()) words.push(this.word());
    const base =
      words.length > 0 ? (typeOfWords(words) ?? this.fail(`${shorten(words.join(' '))} is no type`)) : this.namedType();
    const derivations = base && this.declarator();
    return base && derivations && { base, derivations };
  }

  private namedType(): TypeName['base'] | undefined {
    const keyword = TYPE_KEYWORDS.find((each) => this.accept(each));
    if (this.next.kind !== 'name' && this.next.kind !== 'quoted') return undefined;
    if (this.next.text === 'sizeof') return undefined;
    const name = this.qualifiedName();
    return (keyword ? undefined : standardType(name)) ?? { name, keyword };
  }

  /** Such as `*`, `[4]` or `(*)[4]`. */
  private declarator(): TypeName['derivations'] | undefined {
    const pointers = (): '*'[] => {
      const stars: '*'[] = [];
      for (this.skipQualifiers(); this.accept('*'); this.skipQualifiers()) stars.push('*');
      return stars;
    };
    const outer = pointers();
    const isBracketed = this.accept('(');
    const inner = isBracketed ? pointers() : [];
    if (isBracketed && (inner.length === 0 || !this.accept(')'))) return undefined;
    const lengths: number[] = [];
    while (this.accept('[')) {
      const { type, location } = this.next.value ?? {};
      if (type?.kind !== 'integer' || location?.kind !== 'value') return undefined;
      this.position++;
      if (!this.accept(']')) return undefined;
      lengths.unshift(Number(location.bits));
    }
    return [...outer, ...lengths, ...inner];
  }

  private skipQualifiers(): void {
    while (QUALIFIERS.some((word) => this.accept(word)));
  }

  private get next(): Token {
    return this.tokens[this.position];
  }

  private word(): string {
    if (this.next.kind !== 'name' && this.next.kind !== 'quoted') this.unexpected();
    return this.tokens[this.position++].text;
  }

  private accept(text: string): boolean {
    const isThere = this.next.text === text && (this.next.kind === 'sign' || this.next.kind === 'name');
    if (isThere) this.position++;
    return isThere;
  }

  private expect(text: string): void {
    if (!this.accept(text)) this.unexpected(`${quote(text)} is missing`);
  }

  private nested(parse: () => Node): Node {
    if (++this.depth > LIMITS.nesting) this.fail(`it nests more than ${LIMITS.nesting} deep`);
    const node = parse();
    this.depth--;
    return node;
  }

  private unexpected(atEnd = 'it ends too soon'): never {
    const { kind, text } = this.next;
    if (kind === 'end') this.fail(atEnd);
    if (text === '=') this.fail('"=" changes a value, which only the Debug Console does. Compare with "=="');
    this.fail(text === '++' || text === '--' ? `"${text}" is not supported` : `${quote(text)} is out of place`);
  }

  private fail(problem: string): never {
    throw valueErrors.syntax(this.source, problem);
  }
}
