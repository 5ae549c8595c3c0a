import * as z from 'zod';
import { PADS, padFacts } from '../chip/pads';
import { MATRIX_INPUTS, MATRIX_OUTPUTS } from '../chip/signals';
import { ANALOG_FUNCTIONS } from './pad-uses';
import { quote } from './diagnostics';
import { offer } from './validate';
import { choice, parsePin, pinProblem } from './values';

const PLAIN_FUNCTIONS = ['input', 'output'];
const directFunctions = PADS.flatMap(({ functions }) =>
  functions.filter((name) => name !== undefined && name !== 'GPIO'),
);
const signalNames = [...MATRIX_INPUTS, ...MATRIX_OUTPUTS].map(({ name }) => name);

/** Everything that `function` can be. */
export const PIN_FUNCTIONS = [
  ...new Set([...PLAIN_FUNCTIONS, ...signalNames, ...directFunctions, ...ANALOG_FUNCTIONS.keys()]),
] as readonly string[];

const pinFunction = z.string().transform((typed, context) => {
  const name = PIN_FUNCTIONS.find((each) => each.toLowerCase() === typed.trim().toLowerCase());
  if (name !== undefined) return name;
  const { message, suggestion } = offer(typed, PIN_FUNCTIONS);
  context.addIssue({
    code: 'custom',
    message: `${quote(typed)} is not "input", "output" or a signal of the chip. ${message}`,
    params: { code: 'unknown-function', suggestion },
  });
  return z.NEVER;
});

export const pinSchema = z.strictObject({
  function: pinFunction.optional().describe('"input", "output", a matrix or IO MUX signal, or an analog function'),
  pull: choice(['up', 'down', 'none']).optional().describe("The pad's own resistor, of about 45 kilohms"),
  drive: choice([0, 1, 2, 3]).optional().describe('Drive strength: about 5, 10, 20 or 40 mA; 2 by default'),
  openDrain: z.boolean().optional().describe('It drives only low; false by default'),
  label: z.string().optional().describe('Your name for the pin, in views and in the generated header'),
});

export type PinPlan = z.output<typeof pinSchema>;

const pinKey = z.string().superRefine((key, context) => {
  const message = pinProblem(key);
  if (message !== undefined) context.addIssue({ code: 'custom', message, params: { code: 'missing-pad' } });
});

/** The result has the keys GPIO0 to GPIO46, however they were spelt. */
export const pinsSchema = z.record(pinKey, pinSchema).transform((pins, context) => {
  const plan: Record<string, PinPlan> = {};
  for (const [key, settings] of Object.entries(pins)) {
    const pad = padFacts(parsePin(key) ?? -1);
    if (!pad) continue;
    if (pad.name in plan) {
      const message = `${pad.name} is listed twice. Merge the two entries.`;
      context.addIssue({ code: 'custom', path: [key], message, params: { code: 'repeated-pin', atKey: true } });
    }
    plan[pad.name] = settings;
  }
  return plan;
});
