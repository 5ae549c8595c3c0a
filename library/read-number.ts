import { RequestError } from '../debug-adapter/errors';
import { readScalar, type Subject } from '../debug-adapter/inspection/datum';
import { needed, valueErrors } from '../debug-adapter/inspection/errors';
import { parseExpression } from '../debug-adapter/inspection/expression';
import { quote } from '../emulator/config/diagnostics';
import { InputError } from '../emulator/core/errors';

/** The debugger's advice for this one is about launch.json. */
const NO_SYMBOLS = valueErrors.noSymbols('').id;

/** Evaluates an expression as the debugger does, but with no frame. */
export function readNumber(expression: string, subject: Subject): number {
  const refuse = (why: string): InputError => new InputError(`Cannot read ${quote(expression)}. ${why}`);
  try {
    const { datum } = parseExpression(expression).evaluate(subject);
    if (!['integer', 'float', 'pointer'].includes(datum.type.kind))
      throw refuse(`It is not a number. Name a part of it, or put & in front.`);
    const value = needed(() => readScalar(datum, subject));
    if (typeof value === 'bigint' && BigInt(Number(value)) !== value)
      throw refuse(`A JavaScript number cannot hold ${value}. Read its halves, with >> and &.`);
    return Number(value);
  } catch (error) {
    if (!(error instanceof RequestError)) throw error;
    throw error.id === NO_SYMBOLS
      ? refuse('There are no symbols. Give the ELF file as "elf".')
      : new InputError(error.message);
  }
}
