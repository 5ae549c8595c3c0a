import type { Clock } from '../../core/clock';
import type { PartHost } from '../../core/peripheral';
import type { OutputSignal } from '../../core/signals';
import type { Level } from '../../core/waveform';
import type { Wire } from '../../core/wire';
import { FilteredInput } from '../filtered-input';
import type { I2cRegisters } from './buffers';

export type I2cPins = Readonly<Record<'scl' | 'sda', { readonly input: Wire; readonly output: OutputSignal }>>;

export interface BusListener {
  onScl(level: Level): void;
  onStart(): void;
  onStop(): void;
}

/** The controller's hold on the two lines: filtered inputs, START and STOP detection, and open-drain outputs. */
export class I2cBus {
  readonly scl: FilteredInput;
  readonly sda: FilteredInput;
  private readonly outputs;

  constructor(
    host: PartHost,
    private readonly regs: I2cRegisters,
    clock: Clock,
    private readonly pins: I2cPins,
    private readonly listener: BusListener,
  ) {
    const { SCL_FILTER_CFG: scl, SDA_FILTER_CFG: sda } = regs;
    const sclWidth = (): number => Math.max(1, scl.SCL_FILTER_EN * scl.SCL_FILTER_THRES);
    const sdaWidth = (): number => Math.max(1, sda.SDA_FILTER_EN * sda.SDA_FILTER_THRES);
    this.outputs = host.keep({ scl: 1, sda: 1 });
    // SCL comes first, so that a device which changes SDA as SCL falls does not seem to send a START or STOP.
    this.scl = new FilteredInput(host, pins.scl.input, clock, sclWidth, (level) => listener.onScl(level));
    this.sda = new FilteredInput(host, pins.sda.input, clock, sdaWidth, (level) => this.sdaChanged(level));
  }

  /** Cycles by which the controller has seen its own change of SDA. */
  get sdaLatency(): number {
    return this.regs.SDA_FILTER_CFG.SDA_FILTER_THRES + 2;
  }

  listen(listening: boolean): void {
    this.scl.listen(listening);
    this.sda.listen(listening);
  }

  /** 1 releases the line. */
  setScl(level: number): void {
    const { CTR, SCL_SP_CONF } = this.regs;
    this.outputs.scl = level;
    drive(this.pins.scl.output, level, CTR.SCL_FORCE_OUT, SCL_SP_CONF.SCL_PD_EN);
  }

  setSda(level: number): void {
    const { CTR, SCL_SP_CONF } = this.regs;
    this.outputs.sda = level;
    drive(this.pins.sda.output, level, CTR.SDA_FORCE_OUT, SCL_SP_CONF.SDA_PD_EN);
  }

  /** After a change to how the lines are driven. */
  configure(): void {
    this.setScl(this.outputs.scl);
    this.setSda(this.outputs.sda);
  }

  release(): void {
    this.setSda(1);
    this.setScl(1);
  }

  private sdaChanged(level: Level): void {
    if (!this.scl.level) return;
    if (level) this.listener.onStop();
    else this.listener.onStart();
  }
}

/** The order of the two wires keeps an open-drain output from driving high for an instant. */
function drive({ data, enable }: OutputSignal, level: number, forceOut: number, powerDown: number): void {
  const isHigh = level && !(forceOut && powerDown);
  if (isHigh && !forceOut) enable.set(false);
  data.set(isHigh);
  if (!isHigh || forceOut) enable.set(true);
}
