import { MATRIX_FUNCTION, type PadFacts } from '../../../emulator/chip/pads';
import { findInput, findOutput } from '../../../emulator/chip/signals';
import type { Path } from '../../../emulator/config/diagnostics';
import { ANALOG_FUNCTIONS, isDirect } from '../../../emulator/config/pad-uses';
import { PART_KINDS } from '../../../emulator/config/part-fields';

const PIN_KEYS = PART_KINDS.flatMap(({ fields }) => fields.flatMap(({ key, kind }) => (kind === 'pin' ? key : [])));

/** The value at this path is a pad that a part is wired to. */
export function isTerminal([section, , , key, ...rest]: Path): boolean {
  return section === 'board' && (key === 'pins' ? rest.length === 1 : PIN_KEYS.includes(String(key)));
}

/** What the pad can do without the matrix. */
export function ownFunctions(pad: PadFacts): string[] {
  const analog = [...ANALOG_FUNCTIONS.keys()].filter((name) => isDirect(pad, name));
  return [...pad.functions.flatMap((name) => (name === undefined || name === MATRIX_FUNCTION ? [] : name)), ...analog];
}

/** How a function reaches a pad. */
export function describeRoute(name: string, pad?: PadFacts): string {
  if (name === 'input' || name === 'output') return `Plain GPIO ${name}`;
  if (ANALOG_FUNCTIONS.has(name)) return `Analog function of GPIO${ANALOG_FUNCTIONS.get(name)}`;
  if (pad?.functions.includes(name)) return `IO MUX function ${pad.functions.indexOf(name)}`;
  const [input, output] = [findInput(name), findOutput(name)];
  const ways = [input && `input ${input.index}`, output && `output ${output.index}`].filter(Boolean);
  return ways.length > 0 ? `GPIO matrix ${ways.join(' and ')}` : 'IO MUX function of another pad';
}
