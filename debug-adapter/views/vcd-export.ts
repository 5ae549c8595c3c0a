import { vcdChange, vcdHeader, vcdStamp } from '../../emulator/board/vcd';
import { InputError } from '../../emulator/core/errors';
import type { Machine } from '../../emulator/machine';
import type { ViewRequests } from '../protocol-views';
import { recorderOf } from './recorder';

/** About 6 MB of text. */
const MAX_CHANGES = 500_000;

/** A stretch of the recording as a value change dump. */
export function exportVcd(machine: Machine, range: ViewRequests['esp32s2/vcd']['arguments']): string {
  const to = Math.min(Math.floor(range.to), machine.now);
  const wires = range.channels.map((name) => {
    const trace = recorderOf(machine).trace(name);
    return { trace, due: Math.max(Math.ceil(range.from), trace.start) };
  });
  const earliest = (): number => wires.reduce((time, { due }) => Math.min(time, due), Infinity);
  let text = vcdHeader(range.channels);
  let changes = 0;
  let stamped: number | undefined;
  for (let time = earliest(); time <= to; time = earliest()) {
    text += vcdStamp((stamped = time));
    wires.forEach((wire, index) => {
      if (wire.due !== time) return;
      text += vcdChange(index, wire.trace.valueAt(time));
      wire.due = wire.trace.nextChange(time);
      changes++;
    });
    if (changes > MAX_CHANGES)
      throw new InputError('This stretch has more than 500,000 edges. Zoom in, or remove the fastest channel.');
  }
  return stamped === to ? text : text + vcdStamp(to);
}
