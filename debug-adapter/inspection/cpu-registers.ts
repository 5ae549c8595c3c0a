import { hex } from '../../emulator/core/format';
import { PS, SPECIAL_REGISTERS, SR } from '../../emulator/cpu/special-registers';
import { wordBytes } from '../../emulator/firmware/bytes';
import type { RegisterLocation } from '../debuginfo/location';
import type { Frame } from '../execution/unwinder';
import { WINDOW_SIZE } from '../unwinding/cpu-image';
import { WORD, type Item, type Subject } from './datum';

/** A register whose edits replace the whole word. */
function wholeWord(read: RegisterLocation['read'], write?: (word: number) => ReturnType<Edit>): RegisterLocation {
  return { kind: 'register', read, edit: (word, mask) => write?.((((read() ?? 0) & ~mask) | (word & mask)) >>> 0) };
}

type Edit = NonNullable<RegisterLocation['edit']>;

/** One of a0 to a15 as `frame` sees it, be it live or saved, or as the CPU does. */
export function addressRegister(index: number, { machine }: Subject, frame?: Frame): RegisterLocation {
  const { registers } = machine.cpu.core;
  return wholeWord(
    () => (frame ? frame.a(index) : registers.a(index) >>> 0),
    (value) => {
      const physical = (registers.sr[SR.WINDOWBASE] * 4 + index) % registers.ar.length;
      const place = frame ? frame.locationOf(index) : ({ kind: 'address-register', index: physical } as const);
      return place?.kind === 'memory' ? { ...place, bytes: [...wordBytes([value])] } : place && { ...place, value };
    },
  );
}

function programCounter({ machine }: Subject, frame?: Frame): RegisterLocation {
  const { registers } = machine.cpu.core;
  const isTheCpus =
    !frame || (!frame.isCaller && frame.pc === registers.pc && frame.locationOf(1)?.kind === 'address-register');
  if (!isTheCpus) return wholeWord(() => frame.pc);
  return wholeWord(
    () => registers.pc,
    (value) => ({ kind: 'pc', value }),
  );
}

function register(name: string, location: RegisterLocation, fields?: () => Item[]): Item {
  const text = (): string => {
    const word = location.read();
    return word === undefined ? '<not saved>' : hex(word);
  };
  return { name, expression: `$${name}`, datum: { type: WORD, location, view: { text, fields } } };
}

function statusFields(location: RegisterLocation): Item[] {
  return Object.entries(PS).map(([name, mask]) => {
    const bitOffset = Math.log2(mask & -mask);
    const bitSize = Math.log2((mask >>> bitOffset) + 1);
    return { name, expression: `$ps.${name}`, datum: { type: WORD, location, bitOffset, bitSize } };
  });
}

/** The PC and the window as `frame` sees them, or as the CPU does, then the special registers. */
export function cpuRegisters(subject: Subject, frame?: Frame): Item[] {
  const { registers } = subject.machine.cpu.core;
  const special = (name: string, number: number, isWritable = true): Item => {
    const location = wholeWord(
      () => registers.special(number) >>> 0,
      (value) => (isWritable ? { kind: 'special-register', number, value } : undefined),
    );
    return register(name.toLowerCase(), location, number === SR.PS ? () => statusFields(location) : undefined);
  };
  return [
    register('pc', programCounter(subject, frame)),
    ...Array.from({ length: WINDOW_SIZE }, (_, index) => register(`a${index}`, addressRegister(index, subject, frame))),
    ...SPECIAL_REGISTERS.filter(({ access, mask }) => access !== 'write-only' && mask !== 0).map(
      ({ name, number, access }) => special(name, number, access === 'read-write'),
    ),
    special('threadptr', SR.THREADPTR),
  ];
}
