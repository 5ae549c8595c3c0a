import { createHash } from 'node:crypto';
import type { JitTuning } from '../../emulator/cpu/jit/jit';
import type { Machine } from '../../emulator/machine';

/** Compiles everything on first arrival, so that short tests exercise compiled code. */
export const EAGER_JIT: JitTuning = { warm: 1, hot: 1, limits: { regions: 16384, modules: 4000, bytes: 12 << 20 } };

/** A hash of everything in a snapshot. Taking one does not change the run. */
export function fingerprint(machine: Machine) {
  const hash = createHash('sha1');
  const digests = new Map<Uint8Array, string>();
  const visit = (value: unknown) => {
    if (ArrayBuffer.isView(value)) {
      const bytes = value as Uint8Array;
      if (!digests.has(bytes)) digests.set(bytes, createHash('sha1').update(bytes).digest('hex'));
      hash.update(digests.get(bytes)!);
    } else if (typeof value === 'object' && value !== null) {
      for (const [key, part] of Object.entries(value)) if (part !== undefined) [key, part].forEach(visit);
    } else {
      hash.update(`${value},`);
    }
  };
  visit(machine.save());
  const { counter, registers } = machine.cpu.core;
  return { pc: registers.pc, cycles: counter.cycles, instructions: counter.instructions, state: hash.digest('hex') };
}

/** Runs to `limit` in pieces of the given lengths. */
export function runInPieces(machine: Machine, limit: number, nextLength: () => number) {
  while (machine.now < limit) machine.run(Math.min(limit, machine.now + nextLength()));
}
