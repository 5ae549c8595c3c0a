import type { Block } from '../chip/declare';
import type { SPI_MEM_REGISTERS } from '../chip/registers/spi-mem';
import type { Clock } from '../core/clock';
import { Peripheral, type WriteHandlers } from '../core/peripheral';
import type { Simulation } from '../core/simulation';
import { fromMicroseconds, type Ticks } from '../core/time';
import type { MemoryEncryption } from '../memory/encryption';
import { FlashCommand } from '../memory/flash';
import type { SpiMemory, SpiTransaction } from '../memory/spi-memory';

export interface FlashControllerPorts {
  readonly apb: Clock;
  readonly flash: SpiMemory;
  readonly psram: SpiMemory;
  /** Only for SPI1, whose data manual encryption can replace. */
  readonly encryption?: Pick<MemoryEncryption, 'released'>;
}

const BUFFER_SIZE = 64;
const NO_DATA = new Uint8Array(0);
const ADDRESS_BITS = 24;
const WRITE_IN_PROGRESS = 1;
/**
 * Firmware asks a busy chip for its status tens of thousands of times an erase, and each costs far more to emulate than
 * it takes. So a repeated question is drawn out by this share of the wait so far.
 */
const STATUS_DRAG = 1 / 32;
const LONGEST_DRAG = fromMicroseconds(500);

/** The CMD bits that send a bare command, and those that send one with an address. */
const BARE_COMMANDS = [
  ['FLASH_WREN', FlashCommand.WriteEnable],
  ['FLASH_WRDI', FlashCommand.WriteDisable],
  ['FLASH_CE', FlashCommand.EraseChip],
  ['FLASH_DP', FlashCommand.PowerDown],
  ['FLASH_RES', FlashCommand.Wake],
  ['FLASH_HPM', FlashCommand.HighPerformance],
] as const;
const ERASE_COMMANDS = [
  ['FLASH_SE', FlashCommand.EraseSector],
  ['FLASH_BE', FlashCommand.EraseBlock],
] as const;

/** SPI0 or SPI1: sends commands to the flash and PSRAM chips. The caches reach those chips without it. */
export class FlashController extends Peripheral<typeof SPI_MEM_REGISTERS> {
  private readonly state = this.keep({ busySince: undefined as Ticks | undefined });
  private readonly spiClock = this.clock();
  private readonly end = this.cycleTimer(this.spiClock, () => this.complete());

  protected override readonly live = { FSM: { ST: () => this.end.armed } };

  protected override readonly onWrite: WriteHandlers<typeof SPI_MEM_REGISTERS> = {
    CMD: ({ previous }) => previous.word === 0 && this.regs.CMD.word !== 0 && this.begin(),
    FLASH_SUS_CMD: () => {
      const command = this.regs.FLASH_SUS_CMD;
      if (command.FLASH_PES) this.sim.findings.reportNotModelled('Suspending a flash write', 'it runs to its end');
      command.word = 0;
    },
  };

  constructor(
    block: Block<typeof SPI_MEM_REGISTERS>,
    sim: Simulation,
    private readonly ports: FlashControllerPorts,
  ) {
    super(block, sim);
  }

  private begin(): void {
    const { CLOCK, CTRL, USER, USER1, CMD } = this.regs;
    const { command, address, data, readLength } = this.transaction() ?? {
      command: undefined,
      data: NO_DATA,
      readLength: 0,
    };
    const readLines = CTRL.FREAD_QIO || CTRL.FREAD_QUAD ? 4 : CTRL.FREAD_DIO || CTRL.FREAD_DUAL ? 2 : 1;
    const addressLines = CTRL.FREAD_QIO ? 4 : CTRL.FREAD_DIO ? 2 : 1;
    const dummyCycles = CMD.USR && USER.USR_DUMMY ? USER1.USR_DUMMY_CYCLELEN + 1 : 0;
    const addressCycles = address === undefined ? 0 : ADDRESS_BITS / addressLines;
    this.spiClock.follow(this.ports.apb, CLOCK.CLK_EQU_SYSCLK ? 1 : CLOCK.CLKCNT_N + 1);
    const cycles = 8 + addressCycles + dummyCycles + data.length * 8 + (readLength * 8) / readLines;
    this.end.afterCycles(cycles + (command === FlashCommand.ReadStatus ? this.dragCycles : 0));
  }

  private get dragCycles(): number {
    const waited = this.sim.now - (this.state.busySince ?? this.sim.now);
    return Math.floor(Math.min(waited * STATUS_DRAG, LONGEST_DRAG) / this.spiClock.period);
  }

  private complete(): void {
    const { CMD, MISC, USER, RD_STATUS } = this.regs;
    const transaction = this.transaction();
    if (transaction) {
      const chip = !MISC.CS0_DIS ? this.ports.flash : !MISC.CS1_DIS ? this.ports.psram : undefined;
      const answer = chip?.transact(transaction) ?? new Uint8Array(transaction.readLength).fill(0xff);
      const isBusy = transaction.command === FlashCommand.ReadStatus && (answer[0] & WRITE_IN_PROGRESS) !== 0;
      this.state.busySince = isBusy ? (this.state.busySince ?? this.sim.now) : undefined;
      if (CMD.FLASH_RDSR) RD_STATUS.STATUS = answer[0];
      else this.fillBuffer(CMD.USR && USER.USR_MISO_HIGHPART ? BUFFER_SIZE / 2 : 0, answer);
    }
    CMD.word = 0;
  }

  /** A line from manual encryption brings its own address and length: the ROM sets neither in this block. */
  private transaction(): SpiTransaction | undefined {
    const asked = this.askedTransaction();
    const line = this.ports.encryption?.released;
    const isWrite = this.regs.CMD.FLASH_PP || (asked?.address !== undefined && asked.data.length > 0);
    return asked && line && isWrite ? { ...asked, ...line } : asked;
  }

  private askedTransaction(): SpiTransaction | undefined {
    const { CMD, ADDR, CTRL, RD_STATUS } = this.regs;
    if (CMD.USR) return this.userTransaction();
    const plain = { data: NO_DATA, readLength: 0 };
    const address = ADDR.USR_ADDR_VALUE % 2 ** ADDRESS_BITS;
    const length = Math.min(ADDR.USR_ADDR_VALUE >>> ADDRESS_BITS, BUFFER_SIZE);
    if (CMD.FLASH_READ) return { ...plain, command: FlashCommand.Read, address, readLength: length };
    if (CMD.FLASH_PP) return { ...plain, command: FlashCommand.Program, address, data: this.buffer(0, length) };
    if (CMD.FLASH_RDID) return { ...plain, command: FlashCommand.ReadId, readLength: 3 };
    if (CMD.FLASH_RDSR) return { ...plain, command: FlashCommand.ReadStatus, readLength: 1 };
    if (CMD.FLASH_WRSR) {
      const status = Uint8Array.of(RD_STATUS.STATUS, RD_STATUS.STATUS >> 8);
      return { ...plain, command: FlashCommand.WriteStatus, data: status.subarray(0, CTRL.WRSR_2B ? 2 : 1) };
    }
    for (const [bit, command] of ERASE_COMMANDS) if (CMD[bit]) return { ...plain, command, address };
    for (const [bit, command] of BARE_COMMANDS) if (CMD[bit]) return { ...plain, command };
    return undefined;
  }

  private userTransaction(): SpiTransaction | undefined {
    const { USER, USER2, ADDR, MOSI_DLEN, MISO_DLEN } = this.regs;
    const bytesIn = (bitsLessOne: number): number => Math.min(Math.ceil((bitsLessOne + 1) / 8), BUFFER_SIZE);
    const sent = USER.USR_MOSI ? bytesIn(MOSI_DLEN.USR_MOSI_DBITLEN) : 0;
    const data = this.buffer(USER.USR_MOSI_HIGHPART ? BUFFER_SIZE / 2 : 0, sent);
    const readLength = USER.USR_MISO ? bytesIn(MISO_DLEN.USR_MISO_DBITLEN) : 0;
    const address = USER.USR_ADDR ? ADDR.USR_ADDR_VALUE : undefined;
    if (USER.USR_COMMAND) return { command: USER2.USR_COMMAND_VALUE & 0xff, address, data, readLength };
    // With no command phase, the chip takes the first byte that it is sent as the command.
    if (address !== undefined) return { command: address >>> ADDRESS_BITS, address, data, readLength };
    return sent > 0 ? { command: data[0], data: data.subarray(1), readLength } : undefined;
  }

  private buffer(start: number, length: number): Uint8Array {
    return Uint8Array.from({ length }, (_, index) => {
      const position = (start + index) % BUFFER_SIZE;
      return this.regs.Wn[position >> 2].BUF >>> ((position & 3) * 8);
    });
  }

  /** A last word that is not filled ends in zeros. */
  private fillBuffer(start: number, data: Uint8Array): void {
    for (let index = 0; index < data.length; index += 4) {
      const word = data.subarray(index, index + 4).reduceRight((bits, byte) => (bits << 8) | byte, 0);
      this.regs.Wn[((start + index) % BUFFER_SIZE) >> 2].BUF = word;
    }
  }
}
