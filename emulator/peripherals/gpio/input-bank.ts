import { INT_TYPES } from '../../chip/registers/gpio';
import type { PartHost } from '../../core/peripheral';
import { HIGH, isSteady, type Level } from '../../core/waveform';
import { EdgeListener, type Wire } from '../../core/wire';

export interface InputBankPorts {
  /** By bit, with gaps where there is no pad. */
  readonly wires: readonly (Wire | undefined)[];
  triggerType(bit: number): number;
  status(): number;
  setStatus(bits: number): void;
}

/** Calls `visit` with the number of each bit that is set. */
export function forEachBit(bits: number, visit: (bit: number) => void): void {
  for (let rest = bits | 0; rest !== 0; rest &= rest - 1) visit(31 - Math.clz32(rest & -rest));
}

/** Undefined for the types that are not levels. */
export const triggerLevel = (type: number): Level | undefined =>
  type === INT_TYPES.HIGH_LEVEL ? 1 : type === INT_TYPES.LOW_LEVEL ? 0 : undefined;

const isTriggerLevel = (type: number, level: Level): boolean => triggerLevel(type) === level;

const isTriggerEdge = (type: number, level: Level): boolean =>
  type === INT_TYPES.ANY_EDGE || type === (level ? INT_TYPES.RISING_EDGE : INT_TYPES.FALLING_EDGE);

/** Up to 32 pad inputs: their levels as a word, and the edges and levels that set their status bits. */
export class InputBank {
  private readonly edges: (EdgeListener | undefined)[];
  /** Firmware polls the levels, so those that hold still are kept as a word. */
  private readonly state;

  constructor(
    private readonly host: PartHost,
    private readonly ports: InputBankPorts,
  ) {
    this.state = host.sim.keep({ steadyHigh: 0, moving: 0 });
    this.edges = ports.wires.map((wire, bit) => {
      if (!wire) return undefined;
      wire.onChange(() => this.noteWaveform(wire, 1 << bit));
      return new EdgeListener(host.sim, wire, (level) => this.onEdge(bit, level));
    });
  }

  get levels(): number {
    let word = this.state.steadyHigh;
    if (this.state.moving) forEachBit(this.state.moving, (bit) => (word |= (this.ports.wires[bit]?.level ?? 0) << bit));
    return word;
  }

  /** The pads that are at their trigger level now. */
  get conditions(): number {
    return this.ports.wires.reduce(
      (word, wire, bit) => (wire && isTriggerLevel(this.ports.triggerType(bit), wire.level) ? word | (1 << bit) : word),
      0,
    );
  }

  /** After the trigger type or the status of these bits has changed. */
  rearm(bits: number): void {
    const { ports } = this;
    forEachBit(bits, (bit) => {
      const wire = ports.wires[bit];
      if (!wire) return;
      const type = ports.triggerType(bit);
      if (isTriggerLevel(type, wire.level)) ports.setStatus(ports.status() | (1 << bit));
      // Further edges change nothing until the status is cleared, so they need not cost anything.
      this.edges[bit]?.listen(type !== INT_TYPES.OFF && (ports.status() & (1 << bit)) === 0);
    });
  }

  private noteWaveform({ waveform }: Wire, mask: number): void {
    const { state } = this;
    state.steadyHigh = waveform === HIGH ? state.steadyHigh | mask : state.steadyHigh & ~mask;
    state.moving = isSteady(waveform) ? state.moving & ~mask : state.moving | mask;
  }

  private onEdge(bit: number, level: Level): void {
    const { ports } = this;
    if (isTriggerEdge(ports.triggerType(bit), level)) ports.setStatus(ports.status() | (1 << bit));
    this.rearm(1 << bit);
    this.host.update();
  }
}
