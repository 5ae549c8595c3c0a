import * as z from 'zod';
import type { Target } from '../debug-adapter/host/target';
import { quote } from '../emulator/config/diagnostics';
import { INPUT_RANGES, TOUCH_PADS } from '../emulator/config/input-ranges';
import { offer } from '../emulator/config/validate';
import { parsePin } from '../emulator/config/values';
import { InputError } from '../emulator/core/errors';
import type { Machine } from '../emulator/machine';
import type { Pin } from './api';
import { between, checked } from './arguments';

const level = z.literal([0, 1, 'float']);
const volts = between(INPUT_RANGES.volts);

export function padNamed(name: number | string, labels: Target['pinLabels']): number {
  const labelled = Object.keys(labels).filter((pad) => labels[pad] !== undefined);
  const pad = parsePin(labelled.find((each) => labels[each] === name) ?? name);
  if (pad !== undefined) return pad;
  const names = labelled.map((each) => labels[each]);
  const advice = names.length > 0 ? offer(name, names).message : 'Write it like "GPIO4".';
  throw new InputError(`${quote(name)} is neither a pin nor a label in esp32s2.json. ${advice}`);
}

export function pinOf(machine: Machine, pin: number): Pin {
  const net = machine.board.net(pin);
  return {
    get level() {
      return net.condition === 'floating' ? 'float' : net.condition === 'contended' ? 'conflict' : net.level;
    },
    get volts() {
      return net.volts;
    },
    setLevel: (given) => machine.input({ kind: 'pin', pin, level: checked('level', level, given) }),
    setVolts: (given) => machine.input({ kind: 'voltage', pin, volts: checked('volts', volts, given) }),
    setTouched(given) {
      if (!TOUCH_PADS.includes(pin)) throw new InputError(`GPIO${pin} senses no touch. Choose from GPIO1 to GPIO14.`);
      machine.input({ kind: 'touch', pin, touched: checked('touched', z.boolean(), given) });
    },
  };
}
