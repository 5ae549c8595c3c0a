import { layoutOf, MAX_WRAPPERS } from '../debuginfo/records';
import { sizeOf, type Type } from '../debuginfo/types';
import { ifAvailable, partOf, readBits, readScalar, targetOf, type Datum, type Subject } from './datum';
import { memberDatum, memberNamed } from './members';

/** Elements that follow each other: an array, or what a library's string, slice or vector holds. */
export interface Sequence {
  readonly first: Datum;
  /** Undefined if the program has not said. */
  readonly length?: number;
  /** Text ends at its length if it is `counted`, else at a NUL. */
  readonly text?: 'terminated' | 'counted';
}

export const MAX_STRING_LENGTH = 1024;

const RUST_STR = /^(&(mut )?|\*(const|mut) |alloc::boxed::Box<)str\b/;

export const isCharacter = (type: Type): boolean =>
  type.kind === 'integer' && type.size === 1 && type.style === 'character';

export const elementOf = (first: Datum, index: number): Datum =>
  partOf(first, first.type, index * (sizeOf(first.type) ?? 0) * 8);

/** Undefined for other values. Throws Unavailable if the length cannot be read. */
export function sequenceOf(datum: Datum, subject: Subject): Sequence | undefined {
  const { type } = datum;
  if (type.kind === 'array') {
    const text = isCharacter(type.element) ? 'terminated' : undefined;
    return { first: partOf(datum, type.element, 0), length: type.length, text };
  }
  if (type.kind !== 'record') return undefined;
  const member = (...path: string[]): Datum | undefined =>
    path.reduce((owner: Datum | undefined, name) => owner && memberNamed(owner, name, subject), datum);
  const number = (scalar?: Datum): number | undefined => scalar && Number(readScalar(scalar, subject)) >>> 0;
  const span = (pointer?: Datum, length?: number, isText = false, element?: Type): Sequence | undefined => {
    if (pointer?.type.kind !== 'pointer' || length === undefined) return undefined;
    const first = targetOf(pointer, pointer.type, subject);
    return { first: { ...first, type: element ?? first.type }, length, text: isText ? 'counted' : undefined };
  };
  const rustVector = (vector?: Datum, isText?: boolean): Sequence | undefined => {
    const [buffer, length] = ['buf', 'len'].map((name) => vector && memberNamed(vector, name, subject));
    // The buffer's own pointer is to bytes, and how deep it is wrapped changes from one release to the next.
    const element = vector && layoutOf(vector.type)?.typeArguments[0];
    return span(buffer && firstPointerIn(buffer, subject), number(length), isText, element);
  };

  const { tag } = type;
  if (type.isRust) {
    if (tag === 'alloc::string::String') return rustVector(member('vec'), true);
    if (tag.startsWith('alloc::vec::Vec<')) return rustVector(datum);
    const isSlice =
      layoutOf(type)
        ?.members.map(({ name }) => name)
        .join() === 'data_ptr,length';
    return isSlice ? span(member('data_ptr'), number(member('length')), RUST_STR.test(tag)) : undefined;
  }
  if (tag.startsWith('std::__cxx11::basic_string<char,'))
    return span(member('_M_dataplus', '_M_p'), number(member('_M_string_length')), true);
  if (!tag.startsWith('std::vector<')) return undefined;
  const [start, finish] = [member('_M_impl', '_M_start'), member('_M_impl', '_M_finish')];
  const size = start?.type.kind === 'pointer' ? sizeOf(start.type.target) : undefined;
  return size ? span(start, Math.floor((((number(finish) ?? 0) - (number(start) ?? 0)) >>> 0) / size)) : undefined;
}

function firstPointerIn(datum: Datum, subject: Subject, budget = { left: MAX_WRAPPERS }): Datum | undefined {
  if (datum.type.kind === 'pointer') return datum;
  for (const member of layoutOf(datum.type)?.members ?? []) {
    const found = budget.left-- > 0 ? firstPointerIn(memberDatum(datum, member, subject), subject, budget) : undefined;
    if (found) return found;
  }
  return undefined;
}

/** The bytes of a text, at most `limit`. Throws Unavailable if not even the first can be read. */
export function readText(sequence: Sequence, limit: number, subject: Subject): { bytes: Uint8Array; isCut: boolean } {
  const { first, length = Infinity, text } = sequence;
  const bytes: number[] = [];
  const readByte = (): number => Number(readBits({ ...elementOf(first, bytes.length), bitSize: 8 }, subject));
  while (bytes.length < length) {
    const byte = bytes.length === 0 ? readByte() : ifAvailable(readByte);
    if (byte === 0 && text !== 'counted') break;
    if (byte === undefined || bytes.length === limit) return { bytes: Uint8Array.from(bytes), isCut: true };
    bytes.push(byte);
  }
  return { bytes: Uint8Array.from(bytes), isCut: false };
}
