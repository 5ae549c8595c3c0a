import type { SettingsOf } from '../../config/parts';
import type { Simulation } from '../../core/simulation';
import { LOW, steady } from '../../core/waveform';
import { EdgeListener } from '../../core/wire';
import { Flash, FlashCommand } from '../../memory/flash';
import { Shifter, type Run, type Shifted } from '../../peripherals/serial-shift/shifter';
import { linesOf, MISO, MOSI, type Lanes } from '../../peripherals/spi/lines';
import type { Net } from '../net';
import { FlashCells } from './flash-cells';
import { partHost } from './part-host';
import { partName } from './part-name';

export interface FlashNets {
  readonly clock: Net;
  readonly select: Net;
  /** MOSI, MISO, and for quad transfers WP and HD. */
  readonly data: readonly (Net | undefined)[];
}

/** What follows a command on the wire. */
interface Shape {
  readonly addressLanes?: Lanes;
  /** With the mode bits of the dual and quad I/O reads. */
  readonly dummyCycles?: number;
  readonly dataLanes?: Lanes;
  /** How many bytes the chip answers with at a time. Without it, the chip listens. */
  readonly answers?: number;
}

const PAGE_BYTES = 256;
const ADDRESS_BITS = 24;
const SELECT_PULL_SIEMENS = 1 / 10_000;
const READ: Shape = { addressLanes: 1, answers: PAGE_BYTES };
const SHAPES: Readonly<Record<number, Shape | undefined>> = {
  [FlashCommand.Read]: READ,
  0x0b: { ...READ, dummyCycles: 8 },
  0x3b: { ...READ, dummyCycles: 8, dataLanes: 2 },
  0x6b: { ...READ, dummyCycles: 8, dataLanes: 4 },
  0xbb: { ...READ, addressLanes: 2, dummyCycles: 4, dataLanes: 2 },
  0xeb: { ...READ, addressLanes: 4, dummyCycles: 6, dataLanes: 4 },
  0xe7: { ...READ, addressLanes: 4, dummyCycles: 4, dataLanes: 4 },
  [FlashCommand.ReadId]: { answers: 3 },
  [FlashCommand.ReadUniqueId]: { dummyCycles: 32, answers: 8 },
  [FlashCommand.ReadStatus]: { answers: 1 },
  [FlashCommand.ReadStatus2]: { answers: 1 },
  [FlashCommand.ReadStatus3]: { answers: 1 },
  [FlashCommand.Program]: { addressLanes: 1 },
  [FlashCommand.QuadProgram]: { addressLanes: 1, dataLanes: 4 },
  [FlashCommand.EraseSector]: { addressLanes: 1 },
  [FlashCommand.EraseHalfBlock]: { addressLanes: 1 },
  [FlashCommand.EraseBlock]: { addressLanes: 1 },
};

/** A serial NOR flash on pins, in clock mode 0 or 3. It has the commands and the times of the chip's own flash. */
export class SpiFlash {
  readonly chip: Flash;
  private readonly state;
  private readonly shifter: Shifter;

  constructor(
    sim: Simulation,
    readonly settings: SettingsOf<'spi-flash'>,
    nets: FlashNets,
  ) {
    const cells = new FlashCells((settings.sizeMB ?? 1) * 1024 * 1024);
    sim.store.add(cells);
    this.chip = new Flash(sim, cells);
    this.state = sim.keep({
      step: 'idle' as 'idle' | 'command' | 'address' | 'dummy' | 'answer' | 'listen',
      command: 0,
      address: 0,
      written: [] as number[],
    });
    const drivers = nets.data.map((net) => net?.addDriver(partName(settings)));
    nets.select.addDriver(partName(settings), { pullUp: SELECT_PULL_SIEMENS });
    this.shifter = new Shifter(partHost(sim), {
      clock: nets.clock.wire,
      inputs: nets.data.map((net) => net?.wire),
      drive: (line, wave) => drivers[line]?.drive(wave ?? LOW, steady(wave !== undefined)),
      done: (shifted) => this.afterRun(shifted),
    });
    new EdgeListener(sim, nets.select.wire, (level) => (level ? this.end() : this.begin())).listen(true);
  }

  private get shape(): Shape {
    return SHAPES[this.state.command] ?? {};
  }

  private begin(): void {
    Object.assign(this.state, { address: 0, written: [] });
    this.shift('command', { cycles: 8, receive: [MOSI] });
  }

  private afterRun({ received }: Shifted): void {
    const { state } = this;
    const { step } = state;
    if (step === 'command') state.command = received[0];
    else if (step === 'address') state.address = received.reduce((address, byte) => address * 256 + byte, 0);
    else if (step === 'answer') state.address += this.shape.answers ?? 0;
    else if (step === 'listen') this.keepWritten(received);

    const { addressLanes, dummyCycles, dataLanes = 1, answers } = this.shape;
    if (step === 'command' && addressLanes)
      return this.shift('address', { cycles: ADDRESS_BITS / addressLanes, receive: linesOf(addressLanes, MOSI) });
    if ((step === 'command' || step === 'address') && dummyCycles) return this.shift('dummy', { cycles: dummyCycles });
    if (!answers)
      return this.shift('listen', { cycles: (PAGE_BYTES * 8) / dataLanes, receive: linesOf(dataLanes, MOSI) });
    const data = this.transact(answers);
    this.shift('answer', {
      cycles: (answers * 8) / dataLanes,
      send: data && { lines: linesOf(dataLanes, MISO), data },
    });
  }

  /** Of more than a page, the last bytes count, at the addresses that they wrapped to. */
  private keepWritten(bytes: Uint8Array): void {
    const { state } = this;
    state.written.push(...bytes);
    const dropped = state.written.splice(0, Math.max(0, state.written.length - PAGE_BYTES)).length;
    state.address += ((state.address + dropped) % PAGE_BYTES) - (state.address % PAGE_BYTES);
  }

  /** A command that changes something acts now, if it ends on a whole byte. */
  private end(): void {
    const shifted = this.shifter.stop();
    const { state } = this;
    const bytes = (shifted.cycles * (this.shape.dataLanes ?? 1)) / 8;
    if (state.step === 'listen' && Number.isInteger(bytes)) {
      this.keepWritten(shifted.received.subarray(0, bytes));
      this.transact(0);
    }
    state.step = 'idle';
  }

  private transact(readLength: number): Uint8Array | undefined {
    const { command, address, written } = this.state;
    const data = Uint8Array.from(written);
    return this.chip.transact({ command, address: this.shape.addressLanes && address, data, readLength });
  }

  private shift(step: SpiFlash['state']['step'], run: Omit<Run, 'sampleLevel'>): void {
    this.state.step = step;
    this.shifter.start({ ...run, sampleLevel: 1 });
  }
}
