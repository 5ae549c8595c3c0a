import type { SettingsOf } from '../../config/parts';
import type { Simulation } from '../../core/simulation';
import { fromMilliseconds, TICKS_PER_SECOND } from '../../core/time';
import { HIGH, LOW, waveform } from '../../core/waveform';
import type { Net } from '../net';
import { partName } from './part-name';

/** A signal generator. It rests low, and each period begins with its high part. */
export class PulseSource {
  constructor(
    sim: Simulation,
    readonly settings: SettingsOf<'pulse-source'>,
    net: Net,
  ) {
    const { hz, dutyPercent = 50, count = Infinity, startMs = 0 } = settings;
    const start = fromMilliseconds(startMs);
    const period = TICKS_PER_SECOND / hz;
    const highTime = (period * dutyPercent) / 100;
    const pulses = dutyPercent === 100 ? HIGH : dutyPercent === 0 ? LOW : waveform(0, start, [0, highTime], period);
    const output = net.addDriver(partName(settings), { enable: HIGH });
    sim.timer(() => output.drive(pulses)).at(start);
    sim.timer(() => output.drive(LOW)).at(start + (count - 1) * period + highTime);
  }
}
