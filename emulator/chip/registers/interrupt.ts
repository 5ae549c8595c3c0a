import { register, repeat, ro, rw, stored, WORD, type Block, type ModelledField, type Register } from '../declare';
import { INTERRUPT_SOURCES, type InterruptSource } from '../interrupts';

function mapRegister(source: InterruptSource, number: number): Register<{ MAP: ModelledField }> {
  return register(number * 4, `Routes source ${number}, ${source}`, {
    MAP: rw([4, 0], 'The CPU interrupt; an internal one (6, 7, 11, 15, 16, 29) disconnects the source', { reset: 16 }),
  });
}

const MAP_REGISTERS = Object.fromEntries(
  INTERRUPT_SOURCES.map((source, number) => [`PRO_${source}_MAP`, mapRegister(source, number)]),
) as Record<`PRO_${InterruptSource}_MAP`, ReturnType<typeof mapRegister>>;

export const INTERRUPT_REGISTERS = {
  ...MAP_REGISTERS,
  PRO_INTR_STATUS_n: register(
    0x17c,
    'The sources that are asserted now',
    { STATUS: ro(WORD, 'A bit for each of 32 sources') },
    repeat(3, 4),
  ),
  CLOCK_GATE: register(0x188, "The NMI mask, and this block's register clock", {
    CLK_EN: stored.rw(0, { reset: 1 }),
    PRO_NMI_MASK_HW: rw(1, 'Blocks every source that is routed to the NMI'),
  }),
  DATE: register(0xffc, 'Hardware version', { DATE: stored.rw([27, 0], { reset: 0x1904180 }) }),
};

export const INTERRUPT: Block<typeof INTERRUPT_REGISTERS> = {
  name: 'INTERRUPT',
  description: 'Interrupt matrix',
  base: 0x3f4c_2000,
  registers: INTERRUPT_REGISTERS,
};
