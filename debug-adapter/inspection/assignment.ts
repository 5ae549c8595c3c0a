import type { DebugInput } from '../../emulator/debug-inputs';
import { nameOf, sizeOf } from '../debuginfo/types';
import { readBits, readScalar, widthOf, type Datum, type Subject } from './datum';
import { editsFor } from './edits';
import type { Environment } from './environment';
import { needed, valueErrors } from './errors';
import { parseExpression } from './expression';
import { Arithmetic } from './expressions/arithmetic';
import { isCharacter } from './sequences';

const MAX_COPIED_SIZE = 4096;
/** What follows the number in a value as it is shown, and is still there when only the number has been edited. */
const ANNOTATION = /^(\s*-?\d\w*) (\([\w |]+\)|'.+'|<.+>|".*"…?)$/;

/** The inputs that give `target` the value of the expression `text`. Throws a RequestError. */
export function assign(target: Datum, text: string, environment: Environment): DebugInput[] {
  const { subject } = environment;
  const source = parseExpression(text.replace(ANNOTATION, '$1')).datumIn(environment, target.type);
  return needed(() => {
    const isWhole = target.type.kind === 'array' || target.type.kind === 'record';
    if (!isWhole) return editsFor(target, scalarBits(target, source, subject), subject);
    checkCopy(target, source);
    return editsFor({ ...target, bitSize: widthOf(source) }, readBits(source, subject), subject);
  });
}

/** Unlike C, it refuses an integer that would lose bits, which is more often a slip than a wish. */
function scalarBits(target: Datum, source: Datum, subject: Subject): bigint {
  const { type } = target;
  const bits = readBits(new Arithmetic(subject).convert(source, type), subject);
  if (type.kind === 'integer' && type.style !== 'boolean' && source.type.kind === 'integer') {
    const [value, width] = [BigInt(readScalar(source, subject)), widthOf(target)];
    if (value !== BigInt.asUintN(width, value) && value !== BigInt.asIntN(width, value))
      throw valueErrors.doesNotFit(String(value), width === 1 ? '1 bit' : `${width} bits`);
  }
  return bits;
}

/** A struct or array takes another of its type, and an array of characters takes a string. */
function checkCopy({ type }: Datum, { type: from }: Datum): void {
  const [room = 0, size = 0] = [sizeOf(type), sizeOf(from)];
  const isString =
    type.kind === 'array' && from.kind === 'array' && sizeOf(type.element) === 1 && isCharacter(from.element);
  if (isString && size > room) throw valueErrors.doesNotFit(`A string of ${size} bytes with its NUL`, `${room} bytes`);
  const isSame =
    type.kind === 'record' && from.kind === 'record' ? type.tag === from.tag : nameOf(type) === nameOf(from);
  if (!isString && !(isSame && size === room)) throw valueErrors.wrongType(`make ${nameOf(type)} of`, nameOf(from));
  if (size > MAX_COPIED_SIZE) throw valueErrors.undefinedResult(`copy more than ${MAX_COPIED_SIZE} bytes at once`);
}
