import { contains, ROM } from '../chip/memory-map';
import type { Core } from '../cpu/core';
import type { Elf } from '../firmware/elf';
import { HostCall, type HostRoutine } from './host/call';
import { refuse } from './host/refusals';
import { HOST_ROUTINES } from './host/routines';
import { SIMCALL_OFFSET } from './layout';
import { readRomElf, type Rom } from './rom';

/** Reads builtin-rom.elf, which scripts/rom builds from source/. */
export function readBuiltinRom(bytes: Uint8Array): Rom {
  const rom = readRomElf(bytes);
  return { ...rom, serveSimcalls: (core) => serve(core, rom.elf) };
}

function routineAt(elf: Elf, address: number): HostRoutine {
  const names = elf.symbols.filter((symbol) => symbol.address === address).map(({ name }) => name);
  const served = names.find((name) => Object.hasOwn(HOST_ROUTINES, name));
  return served ? HOST_ROUTINES[served] : () => refuse(`The firmware calls ${names[0]}`);
}

function serve(core: Core, elf: Elf): void {
  const call = new HostCall(core);
  const routines = new Map<number, HostRoutine>();
  core.onSimcall = ({ registers }) => {
    const address = registers.pc - SIMCALL_OFFSET;
    let routine = routines.get(address);
    if (!routine) {
      if (!contains(ROM, address)) return;
      routines.set(address, (routine = routineAt(elf, address)));
    }
    const result = routine(call);
    if (result !== undefined) registers.setA(2, result);
  };
}
