import { findRegister } from '../../emulator/chip/blocks';
import { withField } from '../../emulator/chip/register-layout';
import type { Input } from '../../emulator/inputs';
import type { MachineOptions } from '../../emulator/machine';

/** One step of a workload. Accesses are made as the CPU would make them, but in no time. */
export type Action =
  /** The bits of `kept` are written as they read. */
  | { kind: 'write'; name: string; address: number; value: number; kept: number; size?: 1 | 2 }
  | { kind: 'read'; name: string; address: number }
  | { kind: 'input'; input: Input }
  | { kind: 'run'; ticks: number };

export interface Workload {
  readonly options: Partial<MachineOptions>;
  readonly actions: readonly Action[];
}

export const input = (input: Input): Action => ({ kind: 'input', input });

/** Writes some fields of a register such as `GPIO.OUT`, or all of it. */
export function set(name: string, fields: Record<string, number> | number): Action {
  const { block, placed } = findRegister(name)!;
  const write = { kind: 'write', name, address: block.base + placed.offset } as const;
  if (typeof fields === 'number') return { ...write, value: fields, kept: 0 };
  let [value, kept] = [0, placed.masks['read-write']];
  for (const [fieldName, bits] of Object.entries(fields)) {
    const field = placed.fields.find((each) => each.name === fieldName)!;
    value = withField(value, field, bits);
    kept &= ~field.mask;
  }
  return { ...write, value, kept };
}

export const UNGATE_ALL = [
  ...['PERIP_CLK_EN0', 'PERIP_CLK_EN1', 'CPU_PERI_CLK_EN'].map((name) => set(`SYSTEM.${name}`, -1)),
  ...['PERIP_RST_EN0', 'PERIP_RST_EN1', 'CPU_PERI_RST_EN', 'RSA_PD_CTRL'].map((name) => set(`SYSTEM.${name}`, 0)),
];
