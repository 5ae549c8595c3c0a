import { CPU_SOURCES } from '../chip/clock-rules';
import { layoutOf, fieldValue } from '../chip/register-layout';
import { SYSTEM, SYSTEM_REGISTERS } from '../chip/registers/system';
import { crc32 } from '../core/crc';
import { Peripheral, type Device, type WriteHandlers } from '../core/peripheral';
import type { Simulation } from '../core/simulation';
import type { InterruptLine } from '../core/wire';
import type { InternalMemory } from '../memory/internal-memory';
import type { CacheGates } from './cache/cache-controller';
import type { ClockTree } from './clock-tree';

export interface SystemPorts {
  readonly clocks: ClockTree;
  readonly memory: InternalMemory;
  readonly softwareInterrupts: readonly InterruptLine[];
  readonly allowExternalDma: (allowed: boolean) => void;
}

/** Resets that also hold other blocks, because their owner uses those. */
const ALSO_RESET_BY: Readonly<Record<string, readonly string[]>> = {
  CRYPTO_SHA: ['CRYPTO_HMAC', 'CRYPTO_DS'],
  CRYPTO_AES: ['CRYPTO_DS'],
  CRYPTO_RSA: ['CRYPTO_DS'],
};

/** A bit of one of the registers that gate and reset blocks. */
interface GateBit {
  readonly register: string;
  readonly mask: number;
  isSet(): boolean;
}

type GateRegister = `CPU_PERI_${'CLK' | 'RST'}_EN` | `PERIP_${'CLK' | 'RST'}_EN${0 | 1}`;
type Gated = Pick<Device, 'setGate'>;

/** The CPU's clock, peripheral clock gates and resets, memory power and software interrupts. */
export class System extends Peripheral<typeof SYSTEM_REGISTERS> {
  readonly encryptionSwitches = this.regs.EXTERNAL_DEVICE_ENCRYPT_DECRYPT_CONTROL;
  onEncryptionSwitches: () => void = () => {};
  readonly jtagToken = this.keep({ bytes: new Uint8Array(this.regs.JTAG_CTRL_n.length * 4) }).bytes;
  /** Called when the token's last word is written. */
  onJtagToken: () => void = () => {};
  private readonly gates: { readonly bits?: readonly GateBit[]; drive(): void }[] = [];

  protected override readonly onWrite: WriteHandlers<typeof SYSTEM_REGISTERS> = {
    SYSCLK_CONF: ({ previous }) => {
      this.checkDividerChange(previous.PRE_DIV_CNT + 1, previous.SOC_CLK_SEL);
      this.selectCpuClock();
    },
    CPU_PER_CONF: () => this.selectCpuClock(),
    CPU_PERI_CLK_EN: ({ previous }) => this.driveChangedGates('CPU_PERI_CLK_EN', previous.word),
    CPU_PERI_RST_EN: ({ previous }) => this.driveChangedGates('CPU_PERI_RST_EN', previous.word),
    PERIP_CLK_EN0: ({ previous }) => this.driveChangedGates('PERIP_CLK_EN0', previous.word),
    PERIP_CLK_EN1: ({ previous }) => this.driveChangedGates('PERIP_CLK_EN1', previous.word),
    PERIP_RST_EN0: ({ previous }) => this.driveChangedGates('PERIP_RST_EN0', previous.word),
    PERIP_RST_EN1: ({ previous }) => this.driveChangedGates('PERIP_RST_EN1', previous.word),
    ROM_CTRL_1: () => this.powerMemories(),
    SRAM_CTRL_1: () => this.powerMemories(),
    CACHE_CONTROL: () => this.driveGates(),
    RSA_PD_CTRL: () => this.driveGates(),
    EXTERNAL_DEVICE_ENCRYPT_DECRYPT_CONTROL: () => this.onEncryptionSwitches(),
    JTAG_CTRL_n: ({ index, value }) => {
      new DataView(this.jtagToken.buffer).setUint32(index * 4, value);
      if (index === this.regs.JTAG_CTRL_n.length - 1) this.onJtagToken();
    },
    RTC_FASTMEM_CONFIG: ({ previous }) => this.checksumRtcMemory(previous.RTC_MEM_CRC_START),
  };

  constructor(
    sim: Simulation,
    private readonly ports: SystemPorts,
  ) {
    super(SYSTEM, sim);
  }

  /** Puts something under the bits `<stem>_CLK_EN` and `<stem>_RST`, or `CLK_EN_<stem>` and `RST_EN_<stem>`. */
  control(stem: string, gated: Gated): void {
    const clocked = this.bitNamed(`${stem}_CLK_EN`, `CLK_EN_${stem}`);
    const resets = [stem, ...(ALSO_RESET_BY[stem] ?? [])].map((name) => this.bitNamed(`${name}_RST`, `RST_EN_${name}`));
    const isReset = (): boolean => resets.some((bit) => bit.isSet());
    this.gates.push({ bits: [clocked, ...resets], drive: () => gated.setGate(clocked.isSet(), isReset()) });
  }

  controlCaches(caches: { setCacheGates(gates: CacheGates): void }): void {
    const control = this.regs.CACHE_CONTROL;
    const drive = (): void =>
      caches.setCacheGates({
        icacheClocked: control.PRO_ICACHE_CLK_ON === 1,
        dcacheClocked: control.PRO_DCACHE_CLK_ON === 1,
        inReset: control.PRO_CACHE_RESET === 1,
      });
    this.gates.push({ drive });
  }

  controlRsaMemory(rsa: { setMemoryPower(isOn: boolean): void }): void {
    const control = this.regs.RSA_PD_CTRL;
    const drive = (): void =>
      rsa.setMemoryPower(control.RSA_MEM_FORCE_PU === 1 || (!control.RSA_MEM_PD && !control.RSA_MEM_FORCE_PD));
    this.gates.push({ drive });
  }

  protected override onReset(): void {
    this.selectCpuClock();
    this.driveGates();
    this.powerMemories();
  }

  protected override update(): void {
    this.ports.softwareInterrupts.forEach((line, n) => line.set(this.regs.CPU_INTR_FROM_CPU_n[n].CPU_INTR_FROM_CPU));
    this.ports.allowExternalDma(this.regs.BUSTOEXTMEM_ENA.BUSTOEXTMEM_ENA === 1);
  }

  private bitNamed(...spellings: string[]): GateBit {
    for (const { key, fields, offset } of layoutOf(SYSTEM_REGISTERS)) {
      const field = fields.find(({ name }) => spellings.includes(name));
      if (field) return { register: key, mask: field.mask, isSet: () => fieldValue(this.peek(offset), field) === 1 };
    }
    throw new Error(`SYSTEM has no field ${spellings[0]}.`);
  }

  private driveGates(): void {
    for (const { drive } of this.gates) drive();
  }

  /** Some drivers switch their block on and off for each transfer. */
  private driveChangedGates(written: GateRegister, previous: number): void {
    const changed = this.regs[written].word ^ previous;
    for (const { bits, drive } of this.gates) {
      if (bits?.some(({ register, mask }) => mask & changed && register === written)) drive();
    }
  }

  private selectCpuClock(): void {
    const { SYSCLK_CONF, CPU_PER_CONF } = this.regs;
    const cpuSource = CPU_SOURCES[SYSCLK_CONF.SOC_CLK_SEL];
    SYSCLK_CONF.CLK_DIV_EN = +(cpuSource === 'xtal' || cpuSource === 'rtc8m');
    this.ports.clocks.configure({
      cpuSource,
      preDivider: SYSCLK_CONF.PRE_DIV_CNT + 1,
      pllHz: CPU_PER_CONF.PLL_FREQ_SEL ? 480e6 : 320e6,
      periodSelect: CPU_PER_CONF.CPUPERIOD_SEL,
    });
    this.ports.clocks.checkCpuSource();
  }

  private checkDividerChange(from: number, previousSource: number): void {
    const { PRE_DIV_CNT, SOC_CLK_SEL } = this.regs.SYSCLK_CONF;
    const to = PRE_DIV_CNT + 1;
    const staysOnCrystal = SOC_CLK_SEL === previousSource && CPU_SOURCES[SOC_CLK_SEL] === 'xtal';
    if (!staysOnCrystal || Math.min(from, to) !== 2 || from === to) return;
    this.sim.findings.report({
      id: 'cpu-divider-step',
      cause: `The crystal's divider went straight from ${from} to ${to}, which the chip does not support.`,
      fix: 'Write 0 to PRE_DIV_CNT in between.',
    });
  }

  private powerMemories(): void {
    this.ports.memory.powerDown(this.regs.ROM_CTRL_1.ROM_FORCE_PD, this.regs.SRAM_CTRL_1.SRAM_FORCE_PD);
  }

  private checksumRtcMemory(wasStarted: number): void {
    const config = this.regs.RTC_FASTMEM_CONFIG;
    config.RTC_MEM_CRC_FINISH = config.RTC_MEM_CRC_START;
    if (wasStarted || !config.RTC_MEM_CRC_START) return;
    const start = config.RTC_MEM_CRC_ADDR * 4;
    const words = this.ports.memory.rtcFast.subarray(start, start + (config.RTC_MEM_CRC_LEN + 1) * 4);
    this.regs.RTC_FASTMEM_CRC.RTC_MEM_CRC_RES = crc32(words);
  }
}
