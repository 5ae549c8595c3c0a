import type { GpioView } from '../../debug-adapter/protocol-views';
import { SUPPLY_VOLTS } from '../../emulator/chip/pads';
import type { PadLook, PadState } from '../common/chip-package';
import { formatHz, formatPercent } from '../../emulator/core/units';

export type Pad = GpioView['pads'][number];

const LEVELS = { 0: 'low', 1: 'high', z: 'floating', x: 'contended' };
const PULL_MARKS = { up: '↑', down: '↓', both: '↕', none: '' };
const DIRECTION_MARKS = { input: 'in', output: 'out', both: 'i/o', off: '' };

/** Closer to a rail than this, a voltage is just a level. */
const RAIL_VOLTS = 0.005;

export function levelText({ rhythm, value, volts = 0 }: Pad): string {
  if (rhythm) return `${formatHz(rhythm.hz)}, ${formatPercent(rhythm.duty)} high`;
  const isAnalog = volts > RAIL_VOLTS && Math.abs(volts - SUPPLY_VOLTS) > RAIL_VOLTS;
  return isAnalog ? `${volts.toFixed(2)} V, ${LEVELS[value]}` : LEVELS[value];
}

const signalOf = (pad: Pad): string => (/^GPIO( in| out)?$/.test(pad.function) ? '' : pad.function);

const directionText = ({ direction }: Pad): string =>
  ({ input: 'input', output: 'output', both: 'input and output', off: 'input and output off' })[direction];

const pullText = ({ pull }: Pad): string =>
  ({ up: 'pull-up', down: 'pull-down', both: 'both pulls', none: 'no pull' })[pull];

export const settingsText = (pad: Pad): string =>
  [signalOf(pad) || 'GPIO', directionText(pad), pullText(pad)].join(' · ');

function stateOf(pad: Pad): PadState {
  if (pad.problem) return 'error';
  if (pad.use === 'memory') return 'reserved';
  if (pad.use === 'free') return 'free';
  return pad.rhythm || pad.value === '1' ? 'active' : 'used';
}

function labelOf(pad: Pad): string {
  const name = pad.label ?? signalOf(pad);
  return [name, pad.use === 'used' ? DIRECTION_MARKS[pad.direction] : ''].filter(Boolean).join(' · ');
}

export function padLook(pad: Pad): PadLook {
  return {
    label: labelOf(pad),
    badge: PULL_MARKS[pad.pull] + (pad.rhythm ? '∿' : pad.value.toUpperCase()),
    state: stateOf(pad),
    description: [
      pad.function,
      levelText(pad),
      directionText(pad),
      pullText(pad),
      pad.isTouched && 'touched',
      pad.problem,
    ]
      .filter(Boolean)
      .join(', '),
  };
}
