import type { Net } from '../../board/net';
import { PADS } from '../../chip/pads';
import { MATRIX_INPUTS, type MatrixInput } from '../../chip/signals';
import type { PowerMode } from '../../chip/wake-sources';
import type { Clock } from '../../core/clock';
import type { Signals } from '../../core/signals';
import type { Simulation } from '../../core/simulation';
import { HIGH, inverted, LOW, steady, type Waveform } from '../../core/waveform';
import type { InterruptLine, Wire } from '../../core/wire';
import type { RtcControl } from '../rtc/rtc-control';
import { Gpio, type RoutingChanges } from './gpio';
import { InputChecks } from './input-checks';
import { IoMux } from './io-mux';
import { Pad } from './pad';
import {
  inputRoute,
  matrixPath,
  padRoute,
  type InputRoute,
  type OutputPath,
  type PadRoute,
  type RoutingRegisters,
} from './routes';
import { RtcIo } from './rtc-io';

export interface RouterPorts {
  readonly signals: Signals;
  readonly apb: Clock;
  readonly rtc: RtcControl['settings'];
  readonly interrupt: InterruptLine;
  readonly nmi: InterruptLine;
  net(pad: number): Net;
  strapping(): number;
}

/** A peripheral input that follows a pad. */
interface Follower {
  readonly name: string;
  readonly wire: Wire;
  readonly inverted: boolean;
}

const INPUT_NAMES = new Set<string | undefined>(MATRIX_INPUTS.map(({ name }) => name));

const invertedIf = (invert: boolean, wave: Waveform): Waveform => (invert ? inverted(wave) : wave);

/** Carries signals between the peripherals and the pads, as GPIO, IO MUX and RTC IO say. */
export class Router implements RoutingChanges {
  /** By number, with gaps. */
  readonly pads: Pad[] = [];
  readonly gpio: Gpio;
  readonly ioMux: IoMux;
  readonly rtcIo: RtcIo;
  private readonly registers: RoutingRegisters;
  private readonly checks: InputChecks;
  private readonly state;
  /** Both by pad number, and worked out from the registers. */
  private readonly routes: PadRoute[] = [];
  private followers: (Follower[] | undefined)[] = [];

  constructor(
    private readonly sim: Simulation,
    private readonly ports: RouterPorts,
  ) {
    const { pads } = this;
    for (const facts of PADS) pads[facts.number] = new Pad(sim, facts, ports.net(facts.number), ports.apb);
    this.state = sim.keep({ mode: 'awake' as PowerMode });
    this.gpio = new Gpio(sim, { ...ports, pads, changes: this, inputsRead: (bank) => this.checks.checkRead(bank) });
    this.ioMux = new IoMux(sim, this);
    this.rtcIo = new RtcIo(sim, { pads, changes: this });
    this.registers = {
      gpio: this.gpio.settings,
      ioMux: this.ioMux.settings,
      rtcIo: this.rtcIo.settings,
      rtc: ports.rtc,
    };
    this.readRoutes();
    this.checks = new InputChecks(sim, {
      pads,
      routes: this.routes,
      registers: this.registers,
      followerOf: (pad) => this.followers[pad]?.[0].name,
    });
    pads.forEach((pad, number) => pad.input.onChange(() => this.passInput(number)));
    ports.signals.onOutputChange((name) => {
      for (const { number } of PADS) if (this.routes[number].signal === name) this.outputChanged(number);
    });
    sim.store.afterRestore(() => this.readRoutes());
  }

  /** Undefined where there is no such pad. */
  padRoute(pad: number): PadRoute | undefined {
    return this.routes[pad];
  }

  inputRoute(signal: MatrixInput): InputRoute {
    return inputRoute(this.registers, this.routes, signal);
  }

  /** What the matrix offers a pad, whether or not IO MUX takes it. */
  matrixPath(pad: number): OutputPath {
    return matrixPath(this.registers, pad);
  }

  /** The wires of the signals that have a model. */
  get signals(): Signals {
    return this.ports.signals;
  }

  /** In sleep, pads that ask for it take their sleep settings. In deep sleep IO MUX has no power, and lets go. */
  setPowerMode(mode: PowerMode): void {
    this.state.mode = mode;
    this.refresh();
  }

  /** After a change that may touch every pad: a reset, or a new hold setting. */
  refresh(): void {
    this.readRoutes();
    for (const { number } of PADS) this.configure(number);
    this.inputsChanged();
  }

  outputChanged(pad: number): void {
    const route = this.routes[pad];
    if (route) this.pads[pad].drive(this.levelOf(pad, route), this.enableOf(pad, route));
  }

  padChanged(pad: number): void {
    const before = this.routes[pad];
    if (!before) return;
    const route = (this.routes[pad] = padRoute(this.registers, this.pads[pad].facts, this.state.mode));
    this.configure(pad);
    if (route.function === before.function) return;
    // Arduino's analogRead changes a pad's function twice for each reading.
    if ([before, route].some((each) => INPUT_NAMES.has(each.function))) this.inputsChanged();
    if (route.function?.startsWith('CLK_OUT'))
      this.sim.findings.reportNotModelled('The clock output of IO MUX', 'its pad is not driven');
  }

  inputsChanged(): void {
    this.findFollowers();
    for (const [signal, wire] of this.ports.signals.inputs) {
      const route = this.inputRoute(signal);
      wire.drive(
        'pad' in route ? invertedIf(route.inverted, this.pads[route.pad].input.waveform) : steady(route.level),
      );
    }
  }

  private readRoutes(): void {
    for (const facts of PADS) this.routes[facts.number] = padRoute(this.registers, facts, this.state.mode);
    this.findFollowers();
  }

  private findFollowers(): void {
    this.followers = [];
    for (const [signal, wire] of this.ports.signals.inputs) {
      const route = this.inputRoute(signal);
      if ('pad' in route)
        (this.followers[route.pad] ??= []).push({ name: signal.name, wire, inverted: route.inverted });
    }
  }

  private passInput(pad: number): void {
    const followers = this.followers[pad];
    if (!followers) return;
    for (const { wire, inverted } of followers) wire.drive(invertedIf(inverted, this.pads[pad].input.waveform));
  }

  private configure(pad: number): void {
    const route = this.routes[pad];
    this.pads[pad].configure(route, this.levelOf(pad, route), this.enableOf(pad, route));
  }

  private levelOf(pad: number, { mux, levelFrom, signal = '', levelInverted }: PadRoute): Waveform {
    const level =
      levelFrom === 'register'
        ? steady((mux === 'RTC_IO' ? this.rtcIo : this.gpio).outputLevel(pad))
        : (this.ports.signals.outputs.get(signal)?.data.waveform ?? LOW);
    return invertedIf(levelInverted, level);
  }

  private enableOf(pad: number, { mux, enableFrom, signal = '', enableInverted }: PadRoute): Waveform {
    switch (enableFrom) {
      case 'register':
        return steady((mux === 'RTC_IO' ? this.rtcIo : this.gpio).outputEnable(pad) ^ Number(enableInverted));
      case 'signal':
        // A block that has no model drives nothing.
        return invertedIf(enableInverted, this.ports.signals.outputs.get(signal)?.enable.waveform ?? LOW);
      default:
        return invertedIf(enableInverted, enableFrom === 'always' ? HIGH : LOW);
    }
  }
}
