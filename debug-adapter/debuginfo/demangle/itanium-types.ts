import {
  arrayOf,
  functionOf,
  listOf,
  mapPack,
  packOf,
  pointerTo,
  qualified,
  textOf,
  word,
  type Node,
} from './itanium-node';
import { BINARY_OPERATORS, BUILTIN_TYPES, LITERAL_SUFFIXES, STANDARD_NAMES, UNARY_OPERATORS } from './itanium-words';
import { limited, Reader } from './reader';

const POINTER_SIGNS = new Map(Object.entries({ P: '*', R: '&', O: '&&' }));

/** The half of the Itanium C++ ABI's grammar that has types, template arguments and the commoner expressions. */
export abstract class TypeReader extends Reader {
  protected readonly substitutions: Node[] = [];
  /** What T_ and its like stand for. Undefined among the parameters of a lambda, where they are `auto`. */
  protected templateArguments: readonly Node[] | undefined = [];

  protected abstract encoding(): string;
  protected abstract typeName(): string;
  protected abstract sourceName(): string;

  protected type(): Node {
    const builtin = BUILTIN_TYPES.get(this.peek(this.peek() === 'D' ? 2 : 1));
    if (builtin) {
      this.match(/D?./y);
      return word(builtin);
    }
    if (this.peek() === 'S' && this.peek(2) !== 'St') {
      const known = this.substitution();
      return this.peek() === 'I' ? this.remember(word(textOf(known) + this.argumentList().text)) : known;
    }
    return this.remember(this.nested(() => this.newType()));
  }

  private newType(): Node {
    const qualifiers = this.qualifiers();
    if (qualifiers) {
      // A function's qualifiers are part of it: without them it is no substitution.
      const inner = /^(F|Do)/.test(this.peek(2)) ? this.newType() : this.type();
      return mapPack(inner, (each) => qualified(each, qualifiers));
    }
    const sign = POINTER_SIGNS.get(this.peek());
    if (sign && this.take()) return mapPack(this.type(), (each) => pointerTo(each, sign));
    if (this.accept('DoF')) return this.functionType(' noexcept');
    if (this.accept('F')) return this.functionType('');
    if (this.accept('Dp')) return word(textOf(this.type()));
    if (this.accept('C')) return word(`${textOf(this.type())} complex`);
    if (this.accept('u')) return word(this.sourceName());
    if (this.match(/D[tT]/y)) return word(this.decltype());
    if (this.accept('A')) {
      const length = this.match(/\d*(?=_)/y) ?? this.expression();
      this.expect('_');
      return arrayOf(this.type(), length);
    }
    if (this.accept('M')) {
      const owner = textOf(this.type());
      return pointerTo(this.type(), `${owner}::*`);
    }
    if (this.peek() !== 'T') return word(this.typeName());
    const parameter = this.templateParameter();
    return this.peek() === 'I' ? word(textOf(this.remember(parameter)) + this.argumentList().text) : parameter;
  }

  private functionType(exceptions: string): Node {
    this.accept('Y');
    const result = this.type();
    const parameters = this.parameters(/^([RO]?E)/);
    const reference = this.referenceQualifier();
    this.expect('E');
    return functionOf(result, parameters + reference + exceptions);
  }

  /** In their brackets. `end` matches the two characters that follow them. */
  protected parameters(end: RegExp): string {
    const types: Node[] = [];
    if (!this.accept('v')) while (!end.test(this.peek(2))) types.push(this.type());
    return `(${listOf(types)})`;
  }

  protected qualifiers(): string {
    const [restrict, volatile, constant] = ['r', 'V', 'K'].map((letter) => this.accept(letter));
    return `${constant ? ' const' : ''}${volatile ? ' volatile' : ''}${restrict ? ' restrict' : ''}`;
  }

  protected referenceQualifier(): string {
    return this.accept('R') ? ' &' : this.accept('O') ? ' &&' : '';
  }

  protected remember(node: Node): Node {
    this.substitutions.push(node);
    return node;
  }

  protected substitution(): Node {
    const standard = STANDARD_NAMES.get(this.peek(2));
    if (standard && this.take(2)) return word(standard);
    const digits = (this.match(/S[0-9A-Z]*_/y) ?? this.fail()).slice(1, -1);
    return this.substitutions[digits ? parseInt(digits, 36) + 1 : 0] ?? this.fail();
  }

  protected templateParameter(): Node {
    const digits = (this.match(/T\d*_/y) ?? this.fail()).slice(1, -1);
    if (!this.templateArguments) return word('auto');
    return this.templateArguments[digits ? Number(digits) + 1 : 0] ?? this.fail();
  }

  protected argumentList(): { nodes: Node[]; text: string } {
    this.expect('I');
    const nodes = this.until('E', () => this.argument());
    return { nodes, text: `<${listOf(nodes)}>` };
  }

  private argument(): Node {
    if (this.match(/[JI]/y)) return packOf(this.nested(() => this.until('E', () => this.argument())));
    if (this.peek() === 'L') return word(this.expression());
    if (!this.accept('X')) return this.type();
    const expression = this.expression();
    this.expect('E');
    return word(expression);
  }

  protected decltype(): string {
    const expression = this.expression();
    this.expect('E');
    return `decltype(${expression})`;
  }

  private expression(): string {
    return this.nested(() => limited(this.bareExpression()));
  }

  private bareExpression(): string {
    if (this.accept('L')) return this.literal();
    if (this.peek() === 'T') return textOf(this.templateParameter());
    if (/\d/.test(this.peek())) return this.simpleName();
    const code = this.take(2);
    const operand = (): string => this.expression();
    const list = (): string => this.until('E', operand).join(', ');
    if (UNARY_OPERATORS.has(code)) return `${UNARY_OPERATORS.get(code)}${operand()}`;
    if (BINARY_OPERATORS.has(code)) return `${operand()} ${BINARY_OPERATORS.get(code)} ${operand()}`;
    if (code === 'fp') return `fp${(this.match(/r?V?K?\d*_/y) ?? this.fail()).replace(/\D/g, '')}`;
    if (code === 'cl') return `${operand()}(${list()})`;
    if (code === 'cv') return `(${textOf(this.type())})(${this.accept('_') ? list() : operand()})`;
    if (code === 'dt' || code === 'pt') return `${operand()}${code === 'dt' ? '.' : '->'}${operand()}`;
    if (code === 'qu') return `${operand()} ? ${operand()} : ${operand()}`;
    if (code === 'st' || code === 'sz') return `sizeof (${code === 'st' ? textOf(this.type()) : operand()})`;
    if (code === 'sZ') return `sizeof...(${operand()})`;
    if (code === 'sp') return operand();
    return code === 'sr' ? this.dependentName() : this.fail();
  }

  private dependentName(): string {
    const levels = (): string[] => this.until('E', () => this.simpleName());
    const outer = /\d/.test(this.peek()) ? levels() : [textOf(this.type())];
    return [...outer, this.simpleName()].join('::');
  }

  private simpleName(): string {
    return this.sourceName() + (this.peek() === 'I' ? this.argumentList().text : '');
  }

  private literal(): string {
    const text = this.match(/_?Z/y) ? this.encoding() : this.number();
    this.expect('E');
    return text;
  }

  private number(): string {
    const code = this.peek();
    const type = textOf(this.type());
    const value = (this.match(/n?[0-9a-f]*/y) ?? '').replace('n', '-');
    if (type === BUILTIN_TYPES.get('Dn')) return 'nullptr';
    if (code === 'b') return String(value !== '0');
    return LITERAL_SUFFIXES.has(code) ? value + LITERAL_SUFFIXES.get(code) : `(${type})${value}`;
  }
}
