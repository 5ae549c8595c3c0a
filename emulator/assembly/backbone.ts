import { Board } from '../board/board';
import { Console } from '../board/console';
import type { ResetScope } from '../chip/resets';
import type { PartSettings } from '../config/parts';
import type { Device } from '../core/peripheral';
import { Signals } from '../core/signals';
import { Simulation } from '../core/simulation';
import { Cpu, type EngineName } from '../cpu/cpu';
import { Bus } from '../memory/bus';
import { DmaPort } from '../memory/dma-port';
import { HostMemory } from '../memory/host-memory';
import { InternalMemory } from '../memory/internal-memory';
import { PeripheralBus } from '../memory/peripheral-bus';
import { ClockTree } from '../peripherals/clock-tree';
import { InterruptMatrix } from '../peripherals/interrupt-matrix';
import { ResetController } from '../peripherals/reset-controller';
import { System } from '../peripherals/system';

export interface BackboneOptions {
  readonly flashSize: number;
  readonly psramSize: number;
  readonly engine: EngineName;
  readonly parts: readonly PartSettings[];
}

/**
 * The CPU, the buses, the clocks, the resets and the interrupt matrix: what every block plugs into.
 * Only the functions in this folder see it. They hand each peripheral just the ports that it needs.
 */
export class Backbone {
  readonly sim = new Simulation();
  readonly clocks = new ClockTree(this.sim);
  readonly resets = new ResetController(this.sim);
  readonly console = new Console(this.sim);
  readonly signals = new Signals(this.sim);
  readonly board: Board;
  readonly bus: Bus;
  readonly internalMemory: InternalMemory;
  readonly dma: DmaPort;
  readonly cpu: Cpu;
  readonly interrupts: InterruptMatrix;
  readonly system: System;

  constructor(options: BackboneOptions) {
    const { sim, clocks, resets } = this;
    this.board = new Board(sim, options.parts);
    const memory = new HostMemory(options.flashSize, options.psramSize);
    this.bus = new Bus(sim, memory, new PeripheralBus(sim, clocks.apb));
    this.internalMemory = new InternalMemory(this.bus);
    this.cpu = new Cpu(sim, clocks.cpu, this.bus, options.engine);
    this.dma = new DmaPort(sim, this.bus, this.cpu.core.watchpoints);
    resets.add('chip', () => this.internalMemory.loseContents());
    resets.add('core', () => this.bus.peripherals.resetUnmodelled());

    const { interrupts } = this.cpu.core;
    this.interrupts = this.attach(new InterruptMatrix(sim, (lines) => interrupts.setExternalLines(lines)), 'cpu');
    this.system = this.attach(
      new System(sim, {
        clocks,
        memory: this.internalMemory,
        softwareInterrupts: ([0, 1, 2, 3] as const).map((n) => this.interrupts.line(`CPU_INTR_FROM_CPU_${n}`)),
        allowExternalDma: (allowed) => this.dma.allowExternal(allowed),
      }),
    );
  }

  /** Puts a block on the bus, under its clock gate, and in a reset scope. `isSpared` can exempt it from core resets. */
  attach<D extends Device>(device: D, scope: ResetScope = 'core', isSpared?: () => boolean): D {
    this.bus.peripherals.attach(device);
    if (device.block.gate) this.system.control(device.block.gate, device);
    this.resets.add(scope, (cause) => {
      if (cause.scope !== 'core' || !isSpared?.()) device.reset();
    });
    return device;
  }
}
