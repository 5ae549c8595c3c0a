import { CONSOLE_RX_PAD, describeMissingPad, PADS, SUPPLY_VOLTS } from '../chip/pads';
import { joinedPads } from '../config/wiring';
import type { PartSettings } from '../config/parts';
import { InputError } from '../core/errors';
import type { Simulation } from '../core/simulation';
import { LOW, steady, type Level } from '../core/waveform';
import { Environment } from './environment';
import { Net, type Driver } from './net';
import { createPart, type Part } from './parts/create-part';

/** The serial adapter idles high, through a resistor so that firmware may still use the pin. */
const CONSOLE_SIEMENS = 1 / 10_000;

/** What the chip is soldered to: a net for each pad, and the parts on them. */
export class Board {
  /** In the order of their settings, without wires and resistors. */
  readonly parts: readonly Part[];
  readonly environment: Environment;
  private readonly nets = new Map<number, Net>();
  /** What the user applies to each net. */
  private readonly probes = new Map<Net, { driver: Driver; state: { volts: number } }>();

  constructor(sim: Simulation, parts: readonly PartSettings[]) {
    this.environment = new Environment(sim);
    for (const { number } of PADS) {
      if (this.nets.has(number)) continue;
      const net = new Net(sim, joinedPads(parts, number));
      for (const pad of net.pads) this.nets.set(pad, net);
      const probe = { driver: net.addDriver('a level set from outside'), state: sim.keep({ volts: 0 }) };
      probe.driver.volts = () => probe.state.volts;
      this.probes.set(net, probe);
    }
    this.net(CONSOLE_RX_PAD).addDriver('the serial adapter', { pullUp: CONSOLE_SIEMENS });
    this.parts = parts.flatMap((settings) => createPart(sim, settings, (pad) => this.net(pad)) ?? []);
  }

  net(pad: number): Net {
    const net = this.nets.get(pad);
    if (!net) throw new InputError(describeMissingPad(pad));
    return net;
  }

  /** The host goes through `Machine.input`, which logs it. */
  setPin(pad: number, level: Level | 'float'): void {
    this.setVoltage(pad, level === 'float' ? undefined : level * SUPPLY_VOLTS);
  }

  /** Digital inputs switch at half the supply. Undefined lets go of the net. */
  setVoltage(pad: number, volts: number | undefined): void {
    const probe = this.probes.get(this.net(pad));
    if (volts === undefined) return probe?.driver.drive(LOW, LOW);
    if (probe) probe.state.volts = volts;
    probe?.driver.drive(steady(volts >= SUPPLY_VOLTS / 2));
  }

  /** The level that the user applies to a pad's net. */
  appliedLevel(pad: number): Level | 'float' {
    return this.probes.get(this.net(pad))?.driver.levelAt(0) ?? 'float';
  }

  /** The same as a voltage. Undefined while the user applies none. */
  appliedVolts(pad: number): number | undefined {
    const probe = this.probes.get(this.net(pad));
    return probe?.driver.isActive ? probe.state.volts : undefined;
  }

  /** The part of this kind with this `id`. */
  part<P extends Part>(kind: abstract new (...parameters: never[]) => P, id: string): P {
    const part = this.parts.find((each) => each.settings.id === id);
    if (part instanceof kind) return part;
    throw new InputError(
      `The board has no such part with the id ${JSON.stringify(id)}. Add it to "parts" in esp32s2.json.`,
    );
  }
}
