import type { GpioView } from '../../debug-adapter/protocol-views';
import type { PadLook, PadState } from '../common/chip-package';
import { formatHz, formatPercent } from '../common/units';

export type Pad = GpioView['pads'][number];

const LEVELS = { 0: 'low', 1: 'high', z: 'floating', x: 'contended' };
const PULL_MARKS = { up: '↑', down: '↓', both: '↕', none: '' };
const DIRECTION_MARKS = { input: 'in', output: 'out', both: 'i/o', off: '' };

export const levelText = ({ rhythm, value }: Pad): string =>
  rhythm ? `${formatHz(rhythm.hz)}, ${formatPercent(rhythm.duty)} high` : LEVELS[value];

export const directionText = ({ direction }: Pad): string =>
  ({ input: 'input', output: 'output', both: 'input and output', off: 'input and output off' })[direction];

export const pullText = ({ pull }: Pad): string =>
  ({ up: 'pull-up', down: 'pull-down', both: 'both pulls', none: 'no pull' })[pull];

function stateOf(pad: Pad): PadState {
  if (pad.problem) return 'error';
  if (pad.use === 'memory') return 'reserved';
  if (pad.use === 'free') return 'free';
  return pad.rhythm || pad.value === '1' ? 'active' : 'used';
}

function labelOf(pad: Pad): string {
  const isPlain = /^GPIO( in| out)?$/.test(pad.function);
  const name = pad.label ?? (isPlain ? '' : pad.function);
  return [pad.use === 'used' ? DIRECTION_MARKS[pad.direction] : '', name].filter(Boolean).join(' · ');
}

export function padLook(pad: Pad): PadLook {
  return {
    label: labelOf(pad),
    badge: PULL_MARKS[pad.pull] + (pad.rhythm ? '∿' : pad.value.toUpperCase()),
    state: stateOf(pad),
    description: [pad.function, levelText(pad), directionText(pad), pullText(pad), pad.problem]
      .filter(Boolean)
      .join(', '),
  };
}
