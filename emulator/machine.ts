import { addAnalogBlocks } from './assembly/analog-blocks';
import { Backbone } from './assembly/backbone';
import { addBoot } from './assembly/boot';
import { addBusBlocks } from './assembly/bus-blocks';
import { addCryptoBlocks } from './assembly/crypto-blocks';
import { addEfuseBlocks, type EfuseOptions } from './assembly/efuse-blocks';
import { addMemoryBlocks } from './assembly/memory-blocks';
import { addPinBlocks } from './assembly/pin-blocks';
import { addPowerControl } from './assembly/power';
import { addPulseBlocks } from './assembly/pulse-blocks';
import { addRadioBlocks } from './assembly/radio-blocks';
import { addSerialAdapter } from './assembly/serial-adapter';
import { addSerialBlocks } from './assembly/serial-blocks';
import { addTimingBlocks } from './assembly/timing-blocks';
import { addUsbBlocks } from './assembly/usb-blocks';
import type { Board } from './board/board';
import type { Console } from './board/console';
import { RESET_CAUSES, type ResetCause } from './chip/resets';
import type { PartSettings } from './config/parts';
import type { Findings } from './core/findings';
import type { Simulation } from './core/simulation';
import type { Snapshot } from './core/state';
import type { Ticks } from './core/time';
import type { Cpu, EngineName, StopReason } from './cpu/cpu';
import type { Firmware } from './firmware/firmware';
import { InputLog } from './input-log';
import { applyInput, type Input, type LoggedInput } from './inputs';
import type { Bus } from './memory/bus';
import { DebugPort } from './memory/debug-port';
import type { Flash } from './memory/flash';
import type { ClockTree } from './peripherals/clock-tree';
import type { FuseArray } from './peripherals/efuse/fuse-array';
import type { Router } from './peripherals/gpio/router';
import { Straps } from './peripherals/gpio/straps';
import type { InterruptMatrix } from './peripherals/interrupt-matrix';
import type { ResetController } from './peripherals/reset-controller';
import type { RtcControl } from './peripherals/rtc/rtc-control';
import type { Rom } from './rom/rom';

export interface MachineOptions extends EfuseOptions {
  readonly firmware: Firmware;
  /** Without one, `run` throws RomNeeded as soon as the firmware reaches into the ROM. */
  readonly rom?: Rom;
  /** Both give the same run. The JIT is the default. */
  readonly engine?: EngineName;
  readonly psramSize?: number;
  /** What is wired to the pins. */
  readonly parts?: readonly PartSettings[];
  /** For the random number generator. */
  readonly seed?: number;
}

const DEFAULT_PSRAM_SIZE = 2 * 1024 * 1024;

/** An ESP32-S2 on a board, powered on and about to run its first instruction. */
export class Machine {
  readonly cpu: Cpu;
  readonly bus: Bus;
  readonly clocks: ClockTree;
  readonly console: Console;
  /** The net of each pad, and the parts. */
  readonly board: Board;
  /** The pads, and the way of each signal. */
  readonly pins: Router;
  readonly straps: Straps;
  readonly findings: Findings;
  readonly flash: Flash;
  readonly efuses: FuseArray;
  readonly rtc: RtcControl;
  readonly interrupts: InterruptMatrix;
  /** Memory and registers, without side effects. */
  readonly memory: DebugPort;
  readonly inputs = new InputLog();
  private readonly sim: Simulation;
  private readonly resets: ResetController;

  constructor(options: MachineOptions) {
    const { firmware, rom, psramSize = DEFAULT_PSRAM_SIZE, seed = 1, engine = 'jit', parts = [] } = options;
    const backbone = new Backbone({ flashSize: firmware.flashSize, psramSize, engine, parts });
    ({
      sim: this.sim,
      cpu: this.cpu,
      bus: this.bus,
      clocks: this.clocks,
      console: this.console,
      board: this.board,
      interrupts: this.interrupts,
      resets: this.resets,
    } = backbone);
    this.findings = this.sim.findings;
    this.memory = new DebugPort(this.bus);

    this.flash = addMemoryBlocks(backbone);
    const efuses = (this.efuses = addEfuseBlocks(backbone, options));
    this.straps = new Straps(this.sim, {
      level: (pad) => this.board.net(pad).level,
      efuse: (field) => efuses.value(field),
      rtc: () => this.rtc.settings,
    });
    this.rtc = addTimingBlocks(backbone, {
      isFlashBoot: () => this.straps.bootMode === 'flash',
      watchdogDelaySelect: () => efuses.value('WDT_DELAY_SEL'),
    });
    this.pins = addPinBlocks(backbone, this.rtc, this.straps);
    const serial = addSerialBlocks(backbone);
    addPulseBlocks(backbone);
    addUsbBlocks(backbone, this.rtc, efuses);
    addCryptoBlocks(backbone, this, seed);
    addAnalogBlocks(backbone, this, addBusBlocks(backbone, this));
    addRadioBlocks(backbone, this);
    addPowerControl(backbone, this, serial);
    addSerialAdapter(backbone, this);

    this.sim.store.add(this.inputs);
    addBoot(backbone, this, firmware, rom);
    this.resets.perform(RESET_CAUSES.POWER_ON);
  }

  get now(): Ticks {
    return this.sim.now;
  }

  /** Instructions retired since power-on. */
  get instructions(): number {
    return this.cpu.core.counter.instructions;
  }

  /** Every input so far, with its time. */
  get inputLog(): LoggedInput[] {
    return this.inputs.past;
  }

  /** Runs until virtual time reaches `limit`, a breakpoint is met or a listener calls `cpu.requestStop`. */
  run(limit: Ticks): StopReason {
    return this.replaying(limit, (until) => this.cpu.run(until));
  }

  /** Executes one instruction, or enters one exception or interrupt. An idle CPU waits for one until `limit`. */
  step(limit: Ticks): StopReason {
    return this.replaying(limit, (until) => this.cpu.step(until));
  }

  /** Applies an input now. Call it between runs. */
  input(input: Input): void {
    applyInput(input, this);
    this.inputs.add({ time: this.now, input });
  }

  /** Called after each reset but the first. */
  onReset(listener: (cause: ResetCause) => void): void {
    this.resets.afterReset(listener);
  }

  /** Call it between runs. Memory that has not changed is shared with the snapshot before. */
  save(): Snapshot {
    return this.sim.store.save();
  }

  /** Forgets the inputs that came after the snapshot. */
  restore(snapshot: Snapshot): void {
    this.sim.store.restore(snapshot);
    this.inputs.dropFuture();
  }

  /** Like `restore`, but the later inputs come again at their times, until a new one is given. */
  rewind(snapshot: Snapshot): void {
    this.sim.store.restore(snapshot);
    this.replayDueInputs();
  }

  private replaying(limit: Ticks, advance: (until: Ticks) => StopReason): StopReason {
    for (;;) {
      const reason = advance(Math.min(limit, this.inputs.nextTime));
      this.replayDueInputs();
      if (reason !== 'time' || this.now >= limit) return reason;
    }
  }

  private replayDueInputs(): void {
    while (this.inputs.nextTime <= this.now) applyInput(this.inputs.takeNext(), this);
  }
}
