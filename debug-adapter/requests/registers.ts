import * as z from 'zod';
import { findRegister, type BlockRegister } from '../../emulator/chip/blocks';
import { toSeconds } from '../../emulator/core/time';
import type { Context } from '../context';
import { errors } from '../errors';
import type { RegisterBreakpoint } from '../protocol-registers';
import type { WatchedRegister } from '../registers/access-monitor';
import { handle } from './handler';

export const REGISTER_BREAKPOINTS = z.array(z.object({ register: z.string(), access: z.enum(['read', 'write']) }));
const WRITE = z.object({ register: z.string(), field: z.string().optional(), value: z.uint32() });

function registerAt(path: string): BlockRegister {
  const found = findRegister(path);
  if (!found) throw errors.noSuchRegister(path);
  return found;
}

export const toWatched = (breakpoints: readonly RegisterBreakpoint[]): WatchedRegister[] =>
  breakpoints.map(({ register, access }) => ({ ...registerAt(register), access }));

function write({ register, field: name, value }: z.infer<typeof WRITE>, context: Context): { value: number } {
  const { block, placed } = registerAt(register);
  const field = placed.fields.find((each) => each.name === name);
  if (name !== undefined && !field) throw errors.noSuchMember(`$${register}`, name);
  const path = field ? `${register}.${name}` : register;
  if ((field ? [field] : placed.fields).every((each) => each.field.access === 'read-only')) throw errors.readOnly(path);
  if (field && value >= 2 ** field.field.width) throw errors.valueTooWide(path, value, field.field.width);
  const { mask = -1, low = 0 } = field ?? {};
  context.edit([{ kind: 'register', block: block.name, offset: placed.offset, mask, bits: value << low }]);
  return { value: context.debuggee.machine.bus.peripherals.peek(block.base + placed.offset) };
}

export const REGISTERS = [
  handle('esp32s2/registers', z.object({ expanded: z.array(z.string()) }), ({ expanded }, { debuggee }) => ({
    blocks: debuggee.registers.read(expanded, debuggee.view !== undefined),
  })),

  handle('esp32s2/writeRegister', WRITE, write),

  handle('esp32s2/lastWrite', z.object({ register: z.string() }), ({ register }, { debuggee }) => {
    const recorded = debuggee.accesses.lastWrite(registerAt(register));
    if (!recorded) return {};
    const { time, port, pc, isBeforeReset } = recorded;
    const place = pc === undefined ? undefined : debuggee.places.at(pc);
    return { write: { seconds: toSeconds(time), through: port.name, place, isBeforeReset } };
  }),

  handle('esp32s2/setRegisterBreakpoints', z.object({ breakpoints: REGISTER_BREAKPOINTS }), (args, context) => {
    context.watchedRegisters = toWatched(args.breakpoints);
    context.launched?.watchRegisters(context.watchedRegisters);
  }),
];
