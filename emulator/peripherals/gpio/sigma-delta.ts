import { GPIO_SD, type GPIO_SD_REGISTERS } from '../../chip/registers/gpio-sd';
import type { Clock } from '../../core/clock';
import { Peripheral, type WriteHandlers } from '../../core/peripheral';
import type { Simulation } from '../../core/simulation';
import { LOW, waveform, type Level } from '../../core/waveform';
import type { Wire } from '../../core/wire';

type Registers = typeof GPIO_SD_REGISTERS;

const FULL_SCALE = 256;
const patterns = new Map<number, readonly Level[]>();

/** The pulses that a second-order modulator settles into and repeats. `density` of every 256 are high. */
function patternOf(density: number): readonly Level[] {
  const known = patterns.get(density);
  if (known) return known;
  const pulses: Level[] = [];
  const seenAt = new Map<string, number>();
  for (let error = 0, olderError = 0; ;) {
    const state = `${error} ${olderError}`;
    const start = seenAt.get(state);
    if (start !== undefined) {
      patterns.set(density, pulses.slice(start));
      return pulses.slice(start);
    }
    seenAt.set(state, pulses.length);
    const wanted = density + 2 * error - olderError;
    const pulse = wanted >= FULL_SCALE / 2 ? 1 : 0;
    pulses.push(pulse);
    [error, olderError] = [wanted - pulse * FULL_SCALE, error];
  }
}

/** Eight pulse-density outputs, each a repeating waveform. */
export class SigmaDelta extends Peripheral<Registers> {
  protected override readonly onWrite: WriteHandlers<Registers> = {
    SIGMADELTAn: ({ index, previous }) => previous.word !== this.regs.SIGMADELTAn[index].word && this.drive(index),
    SIGMADELTA_MISC: ({ previous }) => previous.word !== this.regs.SIGMADELTA_MISC.word && this.driveAll(),
  };

  constructor(
    sim: Simulation,
    private readonly apb: Clock,
    private readonly outputs: readonly Wire[],
  ) {
    super(GPIO_SD, sim);
    apb.onChange(() => this.driveAll());
  }

  protected override onReset(): void {
    for (const output of this.outputs) output.drive(LOW);
  }

  private driveAll(): void {
    this.outputs.forEach((_, channel) => this.drive(channel));
  }

  private drive(channel: number): void {
    const output = this.outputs[channel];
    if (!this.regs.SIGMADELTA_MISC.FUNCTION_CLK_EN || !this.apb.running) return output.set(output.level);
    const { SD_IN, SD_PRESCALE } = this.regs.SIGMADELTAn[channel];
    const pulses = patternOf((SD_IN + FULL_SCALE / 2) % FULL_SCALE);
    const width = (SD_PRESCALE + 1) * this.apb.period;
    const edges = pulses.flatMap((pulse, index) => (pulse === pulses.at(index - 1) ? [] : [index * width]));
    output.drive(waveform(pulses[pulses.length - 1], this.sim.now, edges, pulses.length * width));
  }
}
