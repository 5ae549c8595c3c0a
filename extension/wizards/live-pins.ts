import type { GpioView } from '../../debug-adapter/protocol-views';
import { MATRIX_FUNCTION, padFacts, type PadFacts } from '../../emulator/chip/pads';
import { MATRIX_INPUTS } from '../../emulator/chip/signals';
import { FLASH_PADS } from '../../emulator/config/pad-uses';
import type { LivePin, LivePins } from '../../emulator/config/pin-differences';
import { PIN_FUNCTIONS } from '../../emulator/config/pins';

type PadView = GpioView['pads'][number];

function isUntouched({ number, functions: [first], atReset }: PadFacts, view: PadView, doing: string): boolean {
  // With the flash in a dual mode, the boot leaves its two spare lines as plain inputs.
  if (view.use === 'memory' || (FLASH_PADS.includes(number) && doing === 'input')) return true;
  if (first !== MATRIX_FUNCTION) return doing === first;
  return doing === (atReset.inputEnabled ? 'input' : '') && view.pull === (atReset.pull ?? 'none');
}

function livePin(pad: PadFacts, view: PadView, unseenInputs: readonly string[]): LivePin {
  const signals = view.function.split(', ').filter((name) => PIN_FUNCTIONS.includes(name));
  const plain = { input: ['input'], output: ['output'], both: ['output'], off: [] }[view.direction];
  const functions = signals.length > 0 ? signals : plain;
  return {
    functions: functions[0] === 'input' ? [...functions, ...unseenInputs] : functions,
    // A plan has no word for both resistors at once.
    pull: view.pull === 'both' ? undefined : view.pull,
    openDrain: view.openDrain,
    drive: view.drive,
    isUntouched: isUntouched(pad, view, functions.join()),
  };
}

/** The GPIO view's pads, in the words of a plan. The view does not show which pad a block with no model reads. */
export function livePins({ pads, signals }: GpioView): LivePins {
  const unseenInputs = MATRIX_INPUTS.map(({ name }) => name).filter(
    (name) => !signals.some((seen) => seen.name === name),
  );
  return Object.fromEntries(
    pads.flatMap((view) => {
      const pad = padFacts(view.number);
      return pad ? [[pad.name, livePin(pad, view, unseenInputs)]] : [];
    }),
  );
}
