import type { Driver } from '../../board/net';
import { COSINE_TURN, DAC_MAX } from '../../chip/analog';
import { SUPPLY_VOLTS } from '../../chip/pads';
import type { Clock } from '../../core/clock';
import type { PartHost } from '../../core/peripheral';
import { LOW, steady, waveform, type Level, type Waveform } from '../../core/waveform';
import type { SensRegisters } from './arbiter';
import { clamp } from './converters';

/** Codes that follow each other at a fixed pace. The last one stays. */
export interface CodeSequence {
  readonly start: number;
  /** In ticks, not always whole. */
  readonly interval: number;
  readonly codes: readonly number[];
}

export interface DacChannelPorts {
  readonly driver: Driver;
  /** Its fields in RTC_IO. */
  readonly pad: { readonly DAC: number; readonly XPD_DAC: number; readonly DAC_XPD_FORCE: number };
}

export interface DacPorts {
  readonly clock: Clock;
  readonly channels: readonly DacChannelPorts[];
}

const COSINE_STEPS = 256;
const AMPLITUDE = 127;
/** By DAC_INVn. */
const INVERTED_BITS = [0x00, 0xff, 0x80, 0x7f];
const SILENCE: CodeSequence = Object.freeze({ start: 0, interval: Infinity, codes: [0] });

const levelOf = (code: number): Level => (code > DAC_MAX / 2 ? 1 : 0);

/**
 * The two DACs and their cosine generator. A voltage is computed when something measures it, and a digital input on
 * the net gets one waveform for the whole signal, so a running DAC causes no events.
 */
export class Dac {
  /** It counts the steps of the cosine. */
  private readonly phase: Clock;
  private readonly state;

  constructor(
    private readonly host: PartHost,
    private readonly regs: SensRegisters,
    private readonly ports: DacPorts,
  ) {
    this.phase = host.clock();
    this.state = host.keep({ fromDma: [SILENCE, SILENCE] });
    this.phase.onChange(() => this.drive());
    ports.channels.forEach(({ driver }, n) => (driver.volts = () => (this.codeNow(n) * SUPPLY_VOLTS) / DAC_MAX));
  }

  /** After a write to any of its registers. */
  configure(): void {
    const { SW_TONE_EN, SW_FSTEP } = this.regs.SAR_DAC_CTRL1;
    this.phase.follow(SW_TONE_EN && SW_FSTEP ? this.ports.clock : undefined, COSINE_TURN / COSINE_STEPS / SW_FSTEP);
    this.drive();
  }

  /** What DMA gives a DAC from now on. With no codes, it stays at its present one. */
  play(channel: number, { start, interval, codes }: CodeSequence): void {
    // Until the first new code is due, the one before it lasts.
    const sequence = { start: start - interval, interval, codes: [this.dmaCode(channel), ...codes] };
    this.state.fromDma[channel] = Object.freeze(sequence);
    this.driveChannel(channel);
  }

  private sourceOf(channel: number): 'dma' | 'cosine' | 'register' {
    if (this.regs.SAR_DAC_CTRL1.DAC_DIG_FORCE) return 'dma';
    return this.regs.SAR_DAC_CTRL2.DAC_CW_ENn[channel] ? 'cosine' : 'register';
  }

  private codeNow(channel: number): number {
    const source = this.sourceOf(channel);
    if (source === 'register') return this.ports.channels[channel].pad.DAC;
    return source === 'dma' ? this.dmaCode(channel) : this.cosineCode(channel, this.phase.cycles);
  }

  private dmaCode(channel: number): number {
    const { start, interval, codes } = this.state.fromDma[channel];
    return codes[clamp(Math.floor((this.host.sim.now - start) / interval), 0, codes.length - 1)];
  }

  private cosineCode(channel: number, step: number): number {
    const { DAC_DCn, DAC_SCALEn, DAC_INVn } = this.regs.SAR_DAC_CTRL2;
    const cosine = Math.round(AMPLITUDE * Math.cos((2 * Math.PI * (step % COSINE_STEPS)) / COSINE_STEPS));
    const offset = (DAC_DCn[channel] << 24) >> 24;
    const value = clamp((cosine >> DAC_SCALEn[channel]) + offset, -AMPLITUDE - 1, AMPLITUDE);
    return (value & DAC_MAX) ^ INVERTED_BITS[DAC_INVn[channel]];
  }

  private drive(): void {
    this.ports.channels.forEach((_, channel) => this.driveChannel(channel));
  }

  private driveChannel(channel: number): void {
    const { driver, pad } = this.ports.channels[channel];
    if (pad.XPD_DAC && pad.DAC_XPD_FORCE) driver.drive(this.waveformOf(channel));
    else driver.drive(LOW, LOW);
  }

  private waveformOf(channel: number): Waveform {
    const source = this.sourceOf(channel);
    if (source === 'dma') return crossings(this.state.fromDma[channel]);
    const { phase } = this;
    if (source === 'register' || !phase.running) return steady(levelOf(this.codeNow(channel)));
    const start = phase.timeOf(phase.cycles - (phase.cycles % COSINE_STEPS));
    const codes = Array.from({ length: COSINE_STEPS + 1 }, (_, step) => this.cosineCode(channel, step));
    return crossings({ start, interval: phase.period, codes }, COSINE_STEPS * phase.period);
  }
}

/** The codes as a digital input sees them. */
function crossings({ start, interval, codes }: CodeSequence, period?: number): Waveform {
  const edges: number[] = [];
  for (let n = 1; n < codes.length; n++) if (levelOf(codes[n]) !== levelOf(codes[n - 1])) edges.push(n * interval);
  return waveform(levelOf(codes[0]), start, edges, period);
}
