import { contains, isInstructionBus, PERIBUS1, RTC_SLOW } from '../../chip/memory-map';
import { SENSITIVE, SENSITIVE_REGISTERS } from '../../chip/registers/sensitive';
import { hex } from '../../core/format';
import { Peripheral, type PerRegister } from '../../core/peripheral';
import type { Simulation } from '../../core/simulation';
import type { InterruptLine } from '../../core/wire';
import type { InternalMemory } from '../../memory/internal-memory';
import type { Permissions, Violation } from '../../memory/permissions';
import { denialsOf } from './denials';

export const GUARDED_BUSES = ['IRAM0', 'DRAM0', 'DPORT', 'AHB'] as const;
type GuardedBus = (typeof GUARDED_BUSES)[number];
type RegisterName = keyof typeof SENSITIVE_REGISTERS;

export interface SensitivePorts {
  readonly memory: InternalMemory;
  readonly permissions: Permissions;
  /** In the order of GUARDED_BUSES. */
  readonly interrupts: readonly InterruptLine[];
}

/** Each group's register 0 locks itself and the settings that follow it, but not the group's interrupt. */
const SETTINGS_IN_GROUP = { PMS_PRO_IRAM0: 3, PMS_PRO_DRAM0: 2, PMS_PRO_DPORT: 5, PMS_PRO_AHB: 2, PMS_OCCUPY: 3 };

const VERBS = { read: 'read', write: 'written', fetch: 'run' };
const OUTCOMES = { read: 'the read gave 0', write: 'the write was lost', fetch: 'it is an illegal instruction' };

function busOf(address: number): GuardedBus {
  if (address >= RTC_SLOW.start) return 'AHB';
  if (isInstructionBus(address)) return 'IRAM0';
  return contains(PERIBUS1, address) ? 'DPORT' : 'DRAM0';
}

/** Memory protection (PMS) on the CPU's four buses, and the lending of SRAM to the caches and the trace unit. */
export class Sensitive extends Peripheral<typeof SENSITIVE_REGISTERS> {
  private readonly alarms = {
    IRAM0: this.regs.PMS_PRO_IRAM0_4,
    DRAM0: this.regs.PMS_PRO_DRAM0_3,
    DPORT: this.regs.PMS_PRO_DPORT_6,
    AHB: this.regs.PMS_PRO_AHB_3,
  };

  protected override readonly writable: PerRegister<typeof SENSITIVE_REGISTERS, boolean> = Object.fromEntries(
    Object.entries(SETTINGS_IN_GROUP).flatMap(([group, settings]) => {
      const lock = this.regs[`${group}_0` as RegisterName];
      return Array.from({ length: settings + 1 }, (_, n) => [`${group}_${n}`, () => lock.word === 0]);
    }),
  );

  protected override readonly onWrite = {
    PMS_DMA_APB_I_1: () => this.reportDmaRules(),
    PMS_DMA_RX_I_1: () => this.reportDmaRules(),
    PMS_DMA_TX_I_1: () => this.reportDmaRules(),
  };

  constructor(
    sim: Simulation,
    private readonly ports: SensitivePorts,
  ) {
    super(SENSITIVE, sim);
    ports.permissions.onViolation = (violation) => this.record(violation);
  }

  protected override update(): void {
    const { regs, ports } = this;
    ports.memory.lend(regs.PMS_OCCUPY_1.PMS_OCCUPY_CACHE, regs.PMS_OCCUPY_3.PMS_OCCUPY_PRO_TRACE);
    ports.permissions.deny(denialsOf(regs));
    this.driveInterrupts();
  }

  private driveInterrupts(): void {
    GUARDED_BUSES.forEach((bus, index) => {
      const alarm = this.alarms[bus];
      if (alarm.ILG_CLR) alarm.ILG_INTR = 0;
      this.ports.interrupts[index].set(alarm.ILG_INTR & alarm.ILG_EN);
    });
  }

  /** The details are those of the first violation, until the interrupt is cleared. */
  private record(violation: Violation): void {
    const { address, access } = violation;
    const bus = busOf(address);
    this.sim.findings.report({
      id: 'memory-protection',
      cause: `Memory protection does not let ${hex(address)} be ${VERBS[access]}, so ${OUTCOMES[access]}.`,
      fix: 'Check the pointer; code that is made at run time needs memory protection turned off.',
    });
    const alarm = this.alarms[bus];
    if (!alarm.ILG_EN || alarm.ILG_INTR) return;
    alarm.ILG_INTR = 1;
    this.describe(bus, violation);
    this.driveInterrupts();
  }

  private describe(bus: GuardedBus, { address, access, size }: Violation): void {
    const { PMS_PRO_IRAM0_5, PMS_PRO_DRAM0_4, PMS_PRO_DPORT_7, PMS_PRO_AHB_4 } = this.regs;
    const ILG_ADDR = address >>> 2;
    const ILG_WRITE = +(access === 'write');
    const ILG_BYTES = ((1 << size) - 1) << (address & 3);
    if (bus === 'DRAM0') Object.assign(PMS_PRO_DRAM0_4, { ILG_ADDR, ILG_WRITE, ILG_BYTES });
    else if (bus === 'DPORT') Object.assign(PMS_PRO_DPORT_7, { ILG_ADDR, ILG_IN_WINDOW: 1, ILG_BYTES });
    else
      Object.assign(bus === 'AHB' ? PMS_PRO_AHB_4 : PMS_PRO_IRAM0_5, {
        ILG_ADDR,
        ILG_WRITE,
        ILG_DATA: +(access !== 'fetch'),
      });
  }

  private reportDmaRules(): void {
    this.sim.findings.reportNotModelled('Memory protection for DMA', 'DMA reaches all of SRAM');
  }
}
