import { quote, shorten } from '../../emulator/config/diagnostics';
import { RequestError } from '../errors';
import { unlessUnavailable } from './datum';

/** Templates make long names. */
const MAX_TYPE_NAME = 200;

/** What can go wrong with expressions and edits. Ids are stable. */
export const valueErrors = {
  syntax: (text: string, problem: string) => new RequestError(3100, `Cannot evaluate ${quote(text)}: ${problem}.`),
  unknownName: (name: string) => new RequestError(3101, `Nothing is named ${quote(name)} here.`),
  noSymbols: (name: string) =>
    new RequestError(3102, `There are no symbols to find ${quote(name)} in. Set "program" to the ELF file.`),
  unknownRegister: (name: string) =>
    new RequestError(3103, `${quote(name)} is not a register. Give one such as $pc, $a2 or $GPIO.OUT.`),
  unknownType: (name: string) => new RequestError(3104, `No type is named ${quote(name)}.`),
  wrongType: (action: string, type: string) =>
    new RequestError(3105, `Cannot ${shorten(action, MAX_TYPE_NAME)} a value of type ${shorten(type, MAX_TYPE_NAME)}.`),
  unavailable: (reason: string) => new RequestError(3106, `A value that this needs is not available: ${reason}.`),
  undefinedResult: (problem: string) => new RequestError(3107, `Cannot ${problem}.`),
  noAddress: () => new RequestError(3108, 'That value has no address: it is a bit field, or is not in memory.'),
  notStored: () => new RequestError(3109, 'That value cannot be changed: it is read-only, or is not stored anywhere.'),
  doesNotFit: (value: string, room: string) => new RequestError(3110, `${value} does not fit in ${room}.`),
  noSuchChild: (name: string) =>
    new RequestError(3111, `There is no ${quote(name)} here. Ask for the variables again.`),
} as const;

/** For work that cannot go on without its values: one that is missing becomes an error for the user. */
export const needed = <T>(work: () => T): T =>
  unlessUnavailable(work, (reason) => {
    throw valueErrors.unavailable(reason);
  });
