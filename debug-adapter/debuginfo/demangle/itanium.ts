import { functionOf, textOf, word } from './itanium-node';
import { TypeReader } from './itanium-types';
import { ABOUT_FUNCTION, ABOUT_NAME, ABOUT_TYPE, SPELLED_OUT } from './itanium-words';
import { BINARY_OPERATORS, OTHER_OPERATORS, UNARY_OPERATORS } from './itanium-words';
import { limited } from './reader';
import { plainName, withoutArguments } from './spelling';

interface Name {
  text: string;
  /** Of a member function. */
  qualifiers?: string;
  /** A function template states its result, unless it is a constructor, a destructor or a conversion. */
  statesResult?: boolean;
}

/** A symbol of the Itanium C++ ABI, spelled as LLVM does. */
export const demangleItanium = (symbol: string): string => new NameReader(symbol, '_Z'.length).symbol();

class NameReader extends TypeReader {
  symbol(): string {
    const text = this.encoding();
    // GCC marks its clones with a dot, or on Xtensa with a dollar sign.
    const suffix = this.match(/[.$].*/y);
    if (this.peek() !== '') this.fail();
    return suffix ? `${text} (${suffix})` : text;
  }

  protected encoding(): string {
    return this.nested(() => limited(/[TG]/.test(this.peek()) ? this.specialName() : this.functionOrData()));
  }

  private functionOrData(): string {
    const end = /^($|[E.$])/;
    const { text, qualifiers = '', statesResult } = this.name(true);
    if (end.test(this.peek())) return text;
    const result = statesResult ? this.type() : undefined;
    const signature = text + this.parameters(end) + qualifiers;
    return result ? textOf(functionOf(result, signature)) : signature;
  }

  private specialName(): string {
    for (const [pattern, words] of ABOUT_FUNCTION) if (this.match(pattern)) return `${words} ${this.encoding()}`;
    const code = this.take(2);
    if (ABOUT_TYPE.has(code)) return `${ABOUT_TYPE.get(code)} ${textOf(this.type())}`;
    if (ABOUT_NAME.has(code)) return `${ABOUT_NAME.get(code)} ${this.typeName()}`;
    if (code === 'GR') {
      const name = this.typeName();
      this.match(/[0-9A-Z]*_?/y);
      return `reference temporary for ${name}`;
    }
    const whole = code === 'TC' ? textOf(this.type()) : this.fail();
    this.match(/\d+_/y);
    return `construction vtable for ${textOf(this.type())}-in-${whole}`;
  }

  protected typeName(): string {
    return this.name(false).text;
  }

  /** The template arguments of the symbol's own name, `isOwn`, are those to which its parameters refer. */
  private name(isOwn: boolean): Name {
    if (this.accept('N')) return this.nestedName(isOwn);
    if (this.accept('Z')) return this.localName(isOwn);
    const isKnown = this.peek() === 'S' && this.peek(2) !== 'St';
    const text = isKnown ? textOf(this.substitution()) : (this.accept('St') ? 'std::' : '') + this.unqualifiedName('');
    if (this.peek() !== 'I') return { text };
    if (!isKnown) this.remember(word(text));
    return { text: text + this.argumentsOfName(isOwn), statesResult: true };
  }

  private nestedName(isOwn: boolean): Name {
    const qualifiers = this.qualifiers() + this.referenceQualifier();
    let [text, statesResult, hasNoResult] = ['', false, false];
    while (!this.accept('E')) {
      if (this.accept('M')) continue;
      if (this.peek() === 'S') {
        text = this.accept('St') ? 'std' : textOf(this.substitution());
        continue;
      }
      statesResult = this.peek() === 'I';
      if (statesResult) text += this.argumentsOfName(isOwn);
      else if (this.peek() === 'T') text = textOf(this.templateParameter());
      else if (this.match(/D[tT]/y)) text = this.decltype();
      else {
        hasNoResult = /^(C|D\d|cv)/.test(this.peek(2));
        if (/[CD]/.test(this.peek())) text = SPELLED_OUT.get(text) ?? text;
        text += (text && '::') + this.unqualifiedName(text);
      }
      if (this.peek() !== 'E') this.remember(word(text));
    }
    return { text, qualifiers, statesResult: statesResult && !hasNoResult };
  }

  private localName(isOwn: boolean): Name {
    const { templateArguments } = this;
    const outer = this.encoding();
    if (!isOwn) this.templateArguments = templateArguments;
    this.expect('E');
    this.match(/d\d*_/y);
    const inner = this.accept('s') ? { text: 'string literal' } : this.nested(() => this.name(isOwn));
    this.match(/_\d|__\d+_|\d+$/y);
    return { ...inner, text: `${outer}::${inner.text}` };
  }

  private argumentsOfName(isOwn: boolean): string {
    const { nodes, text } = this.argumentList();
    if (isOwn) this.templateArguments = nodes;
    return text;
  }

  private unqualifiedName(owner: string): string {
    this.accept('L');
    let name = this.untaggedName(owner);
    while (this.accept('B')) name += `[abi:${this.sourceName()}]`;
    return name;
  }

  private untaggedName(owner: string): string {
    if (/\d/.test(this.peek())) return this.sourceName();
    const special = this.match(/CI?\d|D\d/y);
    if (special) {
      if (special.startsWith('CI')) this.typeName();
      return (special.startsWith('D') ? '~' : '') + plainName(withoutArguments(owner));
    }
    const code = this.take(2);
    if (code === 'Ut') return `'unnamed${this.count()}'`;
    if (code === 'Ul') return this.lambda();
    if (code === 'cv') return `operator ${textOf(this.type())}`;
    if (code === 'li') return `operator"" ${this.sourceName()}`;
    return `operator${UNARY_OPERATORS.get(code) ?? BINARY_OPERATORS.get(code) ?? OTHER_OPERATORS.get(code) ?? this.fail()}`;
  }

  private lambda(): string {
    const { templateArguments } = this;
    if (templateArguments?.length === 0) this.templateArguments = undefined;
    const parameters = this.parameters(/^E/);
    this.templateArguments = templateArguments;
    this.expect('E');
    return `'lambda${this.count()}'${parameters}`;
  }

  private count(): string {
    return (this.match(/\d*_/y) ?? this.fail()).slice(0, -1);
  }

  protected sourceName(): string {
    const name = this.take(Number(this.match(/\d+/y) ?? this.fail()));
    return name.startsWith('_GLOBAL__N') ? '(anonymous namespace)' : name;
  }
}
