import { gateBits } from './chip/declare';
import { InputError } from './core/errors';
import { hex } from './core/format';
import type { Device } from './core/peripheral';
import type { Core } from './cpu/core';
import { SPECIAL_REGISTERS, SR } from './cpu/special-registers';
import type { DebugPort } from './memory/debug-port';

/** A debugger's edit: the bits of `mask` take those of `bits`. */
interface RegisterEdit {
  readonly kind: 'register';
  readonly block: string;
  readonly offset: number;
  readonly mask: number;
  readonly bits: number;
}

/** What a debugger changes in the chip. */
export type DebugInput =
  | RegisterEdit
  | { readonly kind: 'memory'; readonly address: number; readonly bytes: readonly number[] }
  /** `index` counts the 64 physical registers. */
  | { readonly kind: 'address-register'; readonly index: number; readonly value: number }
  | { readonly kind: 'special-register'; readonly number: number; readonly value: number }
  | { readonly kind: 'pc'; readonly value: number };

export function applyDebugInput(input: DebugInput, core: Core, memory: DebugPort): void {
  // The edit may have mended what went wrong, so the instruction gets another try.
  core.state.heldFault = undefined;
  switch (input.kind) {
    case 'register':
      return editRegister(input, core.bus.peripherals.devices);
    case 'memory':
      return editMemory(input.address, input.bytes, memory);
    case 'address-register':
      return void (core.registers.ar[input.index] = input.value);
    case 'special-register': {
      if (input.number === SR.THREADPTR) return void (core.registers.sr[SR.THREADPTR] = input.value);
      const register = SPECIAL_REGISTERS.find(({ number }) => number === input.number);
      if (!register) throw new InputError(`The CPU has no special register ${input.number}.`);
      return core.writeSpecial(register, input.value);
    }
    case 'pc':
      return void (core.registers.pc = input.value);
  }
}

/** All of it or none, because an input that fails is not logged. */
function editMemory(address: number, bytes: readonly number[], memory: DebugPort): void {
  const before = memory.peek(address, bytes.length);
  const written = memory.poke(address, Uint8Array.from(bytes));
  if (written === bytes.length) return;
  memory.poke(address, before.subarray(0, written));
  throw new InputError(`${hex(address + written)} is not in RAM or mapped flash, so it cannot be written.`);
}

/** The other settings keep their values, and the other flags and triggers get 0, which does nothing. */
function editRegister({ block, offset, mask, bits }: RegisterEdit, devices: readonly Device[]): void {
  const device = devices.find((each) => each.block.name === block);
  const register = device?.registerAt(offset)?.placed;
  if (!device || !register) throw new InputError(`${block} has no register at offset ${hex(offset, 3)}.`);
  const { clock, reset } = gateBits(device.block);
  if (device.gate.heldInReset)
    throw new InputError(`${block} is held in reset, so it ignores writes. Clear ${reset} in SYSTEM first.`);
  if (!device.gate.clocked)
    throw new InputError(`${block} has its clock gated, so it ignores writes. Set ${clock} in SYSTEM first.`);
  device.write(offset, (device.peek(offset) & register.masks['read-write'] & ~mask) | (bits & mask));
}
