import { domainToUnicode } from 'node:url';
import { limited, Reader } from './reader';

// prettier-ignore
const BASIC_TYPES = new Map(Object.entries({
  a: 'i8', b: 'bool', c: 'char', d: 'f64', e: 'str', f: 'f32', h: 'u8', i: 'isize', j: 'usize', l: 'i32', m: 'u32',
  n: 'i128', o: 'u128', p: '_', s: 'i16', t: 'u16', u: '()', v: '...', x: 'i64', y: 'u64', z: '!',
}));
const DIGITS = '0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';
const PREFIX_LENGTH = '_R'.length;
const MAX_LIFETIMES = 26;

/** Rust's v0 scheme. */
export const demangleRustV0 = (symbol: string): string => new RustReader(symbol, PREFIX_LENGTH).symbol();

class RustReader extends Reader {
  private boundLifetimes = 0;

  symbol(): string {
    const path = this.path(true);
    // The crate that instantiated it.
    if (/[A-Z]/.test(this.peek())) this.path(false);
    return /^[.$]?$/.test(this.peek()) ? path : this.fail();
  }

  private path(isValue: boolean): string {
    return this.nested(() => limited(this.pathOfKind(this.take(), isValue)));
  }

  private pathOfKind(kind: string, isValue: boolean): string {
    if (kind === 'B') return this.backReference(() => this.path(isValue));
    if (kind === 'I')
      return `${this.path(isValue)}${isValue ? '::' : ''}<${this.until('E', () => this.argument()).join(', ')}>`;
    if (kind === 'N') return this.nestedPath(isValue);
    if (kind !== 'Y') this.tagged('s');
    if (kind === 'C') return this.identifier();
    // Where the impl is, which is not shown.
    if (kind === 'M' || kind === 'X') this.path(false);
    if (kind === 'M') return `<${this.type()}>`;
    return kind === 'X' || kind === 'Y' ? `<${this.type()} as ${this.path(false)}>` : this.fail();
  }

  private nestedPath(isValue: boolean): string {
    const namespace = this.match(/[a-zA-Z]/y) ?? this.fail();
    const outer = this.path(isValue);
    const index = this.tagged('s');
    const name = this.identifier();
    if (namespace >= 'a') return name ? `${outer}::${name}` : outer;
    const kind = namespace === 'C' ? 'closure' : namespace === 'S' ? 'shim' : namespace;
    return `${outer}::{${kind}${name && `:${name}`}#${index}}`;
  }

  private argument(): string {
    if (this.accept('L')) return this.lifetime();
    return this.accept('K') ? this.constant() : this.type();
  }

  private type(): string {
    return this.nested(() => limited(this.typeOfKind(this.take())));
  }

  private typeOfKind(kind: string): string {
    switch (kind) {
      case 'A':
        return `[${this.type()}; ${this.constant()}]`;
      case 'S':
        return `[${this.type()}]`;
      case 'T': {
        const types = this.until('E', () => this.type());
        return `(${types.join(', ')}${types.length === 1 ? ',' : ''})`;
      }
      case 'R':
      case 'Q': {
        const lifetime = this.accept('L') ? this.lifetime() : "'_";
        return `&${lifetime === "'_" ? '' : `${lifetime} `}${kind === 'Q' ? 'mut ' : ''}${this.type()}`;
      }
      case 'P':
      case 'O':
        return `*${kind === 'P' ? 'const' : 'mut'} ${this.type()}`;
      case 'F':
        return this.withBinder(() => this.signature());
      case 'D': {
        const traits = this.withBinder(() => this.until('E', () => this.trait()).join(' + '));
        this.expect('L');
        const lifetime = this.lifetime();
        return `dyn ${traits}${lifetime === "'_" ? '' : ` + ${lifetime}`}`;
      }
      case 'B':
        return this.backReference(() => this.type());
      default:
        return BASIC_TYPES.get(kind) ?? this.pathOfKind(kind, false);
    }
  }

  private signature(): string {
    const unsafe = this.accept('U') ? 'unsafe ' : '';
    const abi = this.accept('K') ? `extern "${this.accept('C') ? 'C' : this.identifier().replaceAll('_', '-')}" ` : '';
    const parameters = this.until('E', () => this.type()).join(', ');
    return `${unsafe}${abi}fn(${parameters})${this.accept('u') ? '' : ` -> ${this.type()}`}`;
  }

  private trait(): string {
    let path = this.path(false);
    while (this.accept('p')) {
      const binding = `${this.identifier()} = ${this.type()}`;
      path = limited(path.endsWith('>') ? `${path.slice(0, -1)}, ${binding}>` : `${path}<${binding}>`);
    }
    return path;
  }

  private constant(): string {
    if (this.accept('B')) return this.backReference(() => this.constant());
    const type = BASIC_TYPES.get(this.take()) ?? this.fail();
    if (type === '_') return type;
    const sign = this.accept('n') ? '-' : '';
    const value = BigInt(`0x0${(this.match(/[0-9a-f]*_/y) ?? this.fail()).slice(0, -1)}`);
    if (type === 'bool') return String(value !== 0n);
    if (type !== 'char') return `${sign}${value}`;
    return value >= 0x20 && value < 0x7f ? `'${String.fromCharCode(Number(value))}'` : `'\\u{${value.toString(16)}}'`;
  }

  private withBinder(read: () => string): string {
    const count = this.tagged('G');
    if (this.boundLifetimes + count > MAX_LIFETIMES) this.fail();
    const names = Array.from({ length: count }, () => lifetimeName(this.boundLifetimes++));
    const text = read();
    this.boundLifetimes -= count;
    return count > 0 ? `for<${names.join(', ')}> ${text}` : text;
  }

  private lifetime(): string {
    const index = this.base62();
    if (index > this.boundLifetimes) this.fail();
    return index === 0 ? "'_" : lifetimeName(this.boundLifetimes - index);
  }

  private identifier(): string {
    const isPunycode = this.accept('u');
    const length = Number(this.match(/0|\d+/y) ?? this.fail());
    this.accept('_');
    const name = this.take(length);
    return isPunycode ? domainToUnicode(`xn--${name.replace(/_([^_]*)$/, '-$1')}`) || name : name;
  }

  private backReference(read: () => string): string {
    const target = PREFIX_LENGTH + this.base62();
    const { position } = this;
    if (target >= position) this.fail();
    this.position = target;
    const text = this.nested(read);
    this.position = position;
    return text;
  }

  /** A number that is 0 when it is left out. */
  private tagged(tag: string): number {
    return this.accept(tag) ? this.base62() + 1 : 0;
  }

  private base62(): number {
    const digits = [...(this.match(/[0-9a-zA-Z]*_/y) ?? this.fail()).slice(0, -1)];
    return digits.length === 0 ? 0 : digits.reduce((sum, digit) => sum * DIGITS.length + DIGITS.indexOf(digit), 0) + 1;
  }
}

const lifetimeName = (depth: number): string => `'${DIGITS[10 + depth]}`;
