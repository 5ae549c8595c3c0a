import { Backbone } from '../../emulator/assembly/backbone';
import { addPulseBlocks } from '../../emulator/assembly/pulse-blocks';
import { RESET_CAUSES } from '../../emulator/chip/resets';
import { waveform, type Level } from '../../emulator/core/waveform';
import { EdgeListener } from '../../emulator/core/wire';

/** Ticks of virtual time in a cycle of the 80 MHz APB clock. */
export const APB = 12;

/** LEDC, RMT and PCNT with no CPU and no pads, so that a test holds their signals. Times are in APB cycles. */
export class PulseBench {
  readonly backbone = new Backbone({ flashSize: 1 << 20, psramSize: 0, engine: 'interpreter', parts: [] });
  readonly sim = this.backbone.sim;

  constructor() {
    addPulseBlocks(this.backbone);
    this.backbone.resets.perform(RESET_CAUSES.POWER_ON);
    this.write(0x3f4c008c, 1 << 10);
    this.setBits(0x3f4c0040, 7 << 9);
  }

  get now() {
    return this.sim.now / APB;
  }

  get findings() {
    return this.sim.findings.all.map(({ id }) => id);
  }

  read(address: number) {
    return this.backbone.bus.peripherals.read(address, 4) >>> 0;
  }

  write(address: number, value: number) {
    this.backbone.bus.peripherals.write(address, 4, value);
  }

  setBits(address: number, mask: number) {
    this.write(address, this.read(address) | mask);
  }

  clearBits(address: number, mask: number) {
    this.write(address, this.read(address) & ~mask);
  }

  /** Returns at how many instants something had to be done. */
  advance(cycles: number) {
    const { scheduler } = this.sim;
    const end = scheduler.now + cycles * APB;
    let events = 0;
    for (; scheduler.nextDue <= end; events++) scheduler.advanceTo(scheduler.nextDue);
    scheduler.advanceTo(end);
    return events;
  }

  isAsserted(source: number) {
    return ((this.read(0x3f4c217c + (source >> 5) * 4) >>> source) & 1) === 1;
  }

  level(output: string) {
    return this.backbone.signals.output(output).data.level;
  }

  /** The times of an output's edges from now on, counted from now. The list grows as time passes. */
  record(output: string) {
    const start = this.now;
    const edges: number[] = [];
    const { data } = this.backbone.signals.output(output);
    new EdgeListener(this.sim, data, () => edges.push(this.now - start)).listen(true);
    return edges;
  }

  set(input: string, level: number) {
    this.backbone.signals.input(input).set(level);
  }

  /** Toggles an input now, and again after each width. It does not wait for them. */
  play(input: string, widths: number[]) {
    const wire = this.backbone.signals.input(input);
    let time = 0;
    wire.drive(waveform(wire.level as Level, this.sim.now, [0, ...widths.map((width) => (time += width * APB))]));
  }

  connect(output: string, input: string) {
    const { signals } = this.backbone;
    const { data } = signals.output(output);
    data.onChange(() => signals.input(input).drive(data.waveform));
  }
}

/** The distances between edges. */
export const widths = (edges: number[]) => edges.slice(1).map((edge, index) => edge - edges[index]);

/** An RMT RAM word. */
export const codes = (level0: number, period0: number, level1: number, period1: number) =>
  ((level1 << 31) | (period1 << 16) | (level0 << 15) | period0) >>> 0;
