import { hex } from '../../emulator/core/format';
import { demangle } from '../debuginfo/demangle/demangle';
import { Reason, Unavailable } from '../debuginfo/location';
import { objectAt } from '../debuginfo/objects';
import { layoutOf, MAX_WRAPPERS } from '../debuginfo/records';
import { sizeOf, type PointerType } from '../debuginfo/types';
import { fieldsOf } from './children';
import { addressOf, readScalar, reasonForAbsence, referentOf, targetOf } from './datum';
import { unlessUnavailable, widthOf, type Datum, type Subject } from './datum';
import { memberDatum, variantOf } from './members';
import { floatText, integerText, numberText, quoted, type Format } from './scalar-text';
import { elementOf, isCharacter, MAX_STRING_LENGTH, readText, sequenceOf, type Sequence } from './sequences';

/** A struct or array is cut off once its line has about this many characters. */
const LINE_LENGTH = 80;
const MAX_DEPTH = 3;
const MAX_NESTED_STRING_LENGTH = 40;

/** A value on one line. */
export const summarise = (datum: Datum, subject: Subject, format?: Format): string =>
  new Summary(subject, format).of(datum, 0);

class Summary {
  private room = LINE_LENGTH;

  constructor(
    private readonly subject: Subject,
    private readonly format?: Format,
  ) {}

  of(datum: Datum, depth: number): string {
    return unlessUnavailable(
      () => this.text(referentOf(datum, this.subject), depth),
      (reason) => `<${reason}>`,
    );
  }

  private text(datum: Datum, depth: number): string {
    const { subject, format } = this;
    const { type, view } = datum;
    if (view && (!format || type.kind === 'void')) return view.text();
    const reason = reasonForAbsence(datum);
    if (reason) throw new Unavailable(reason);
    switch (type.kind) {
      case 'integer':
        return integerText(BigInt(readScalar(datum, subject)), type, widthOf(datum), format);
      case 'float':
        return floatText(Number(readScalar(datum, subject)), type.size);
      case 'pointer':
        return this.pointer(datum, type, depth);
      case 'function':
        return this.address(addressOf(datum) ?? 0, true);
      case 'void':
        return type.isRust ? type.prefix : 'void';
      case 'unknown':
        throw new Unavailable(Reason.unknownType);
      default: {
        const sequence = sequenceOf(datum, subject);
        return sequence ? this.sequence(sequence, depth) : this.record(datum, depth);
      }
    }
  }

  private pointer(datum: Datum, type: PointerType, depth: number): string {
    const { subject, format } = this;
    const first = targetOf(datum, type, subject);
    const address = addressOf(first);
    if (address === undefined) return reasonForAbsence(first) ? this.of(first, depth) : `→ ${this.inner(first, depth)}`;
    if (format === 'd' || format === 'b') return numberText(BigInt(address), widthOf(datum), format);
    if (address === 0) return hex(0);
    if (isCharacter(type.target) || (format === 's' && sizeOf(type.target) === 1)) {
      const text = unlessUnavailable(
        () => this.string({ first }, depth),
        () => '<no memory there>',
      );
      return depth > 0 && text.startsWith('"') ? text : `${hex(address)} ${text}`;
    }
    // Rust's references are used as the values that they refer to.
    if (type.isRust && type.prefix.startsWith('&')) return `&${this.inner(first, depth)}`;
    const isCode = type.target.kind === 'function';
    if (depth === 0) return this.address(address, isCode);
    return (isCode && this.symbolAt(address, true)) || hex(address);
  }

  private inner(datum: Datum, depth: number): string {
    return depth < MAX_DEPTH ? this.of(datum, depth + 1) : '…';
  }

  private address(address: number, isCode: boolean): string {
    const symbol = this.symbolAt(address, isCode);
    return symbol ? `${hex(address)} <${symbol}>` : hex(address);
  }

  private symbolAt(address: number, isCode: boolean): string | undefined {
    const { program } = this.subject;
    const symbol = isCode
      ? program.moduleAt(address)?.functions.at(address)
      : program.app && objectAt(program.app, address);
    return symbol && demangle(symbol.name) + (address > symbol.address ? `+${address - symbol.address}` : '');
  }

  private string(sequence: Sequence, depth: number): string {
    const { bytes, isCut } = readText(sequence, depth > 0 ? MAX_NESTED_STRING_LENGTH : MAX_STRING_LENGTH, this.subject);
    return quoted(bytes) + (isCut ? '…' : '');
  }

  private sequence(sequence: Sequence, depth: number): string {
    const { format } = this;
    const { first, length, text } = sequence;
    const isText = format === 's' ? sizeOf(first.type) === 1 : text === 'counted' || (text && !format);
    if (length !== 0 && first.location.kind === 'absent') throw new Unavailable(first.location.reason);
    if (isText) return this.string(sequence, depth);
    if (length === undefined) return this.address(addressOf(first) ?? 0, false);
    const elements = this.list(length, depth, (index) => this.of(elementOf(first, index), depth + 1));
    return first.type.isRust ? `[${elements}]` : `{${elements}}`;
  }

  private record(datum: Datum, depth: number): string {
    const { subject } = this;
    const { type } = datum;
    const layout = layoutOf(type);
    if (!layout) throw new Unavailable(Reason.unknownType);
    const variant = variantOf(datum, subject);
    if (layout.variants && !variant) return '<no such variant>';
    const label = variant?.name ?? type.prefix.replace(/[<(].*/, '');
    const wrapped = this.unwrapped(datum);
    if (wrapped !== datum) return `${label}(${this.inner(wrapped, depth)})`;
    const statics = new Set(layout.members.filter(({ role }) => role === 'static').map(({ name }) => name));
    const fields = fieldsOf(datum, subject).filter(({ name }) => !statics.has(name));
    const isTuple = type.isRust && fields[0]?.name === '0';
    const separator = type.isRust ? ': ' : ' = ';
    const list = this.list(fields.length, depth, (index) => {
      const { name, datum: field } = fields[index];
      return (isTuple ? '' : name + separator) + this.of(field, depth + 1);
    });
    if (!type.isRust) return `{${list}}`;
    return fields.length === 0 ? label : isTuple ? `${label}(${list})` : `${label} {${list}}`;
  }

  /** Rust's cells, atomics and the like nest deeply around one value. */
  private unwrapped(datum: Datum): Datum {
    for (let count = 0; count < MAX_WRAPPERS; count++) {
      const { type } = datum;
      const isOfCore = type.isRust && type.kind === 'record' && type.tag.startsWith('core::');
      const members = isOfCore ? layoutOf(type)?.members.filter((member) => sizeOf(member.type) !== 0) : undefined;
      if (members?.length !== 1) break;
      datum = memberDatum(datum, members[0], this.subject);
    }
    return datum;
  }

  private list(count: number, depth: number, textOf: (index: number) => string): string {
    const parts: string[] = [];
    while (parts.length < count && this.room > 0 && depth < MAX_DEPTH) {
      const { room } = this;
      const text = textOf(parts.length);
      this.room = room - text.length - ', '.length;
      parts.push(text);
    }
    return (parts.length < count ? [...parts, '…'] : parts).join(', ');
  }
}
