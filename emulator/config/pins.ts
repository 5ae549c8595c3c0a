import * as z from 'zod';
import { PADS, padFacts, type PadFacts } from '../chip/pads';
import { findInput, findOutput, MATRIX_INPUTS, MATRIX_OUTPUTS } from '../chip/signals';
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
  ...new Set([...PLAIN_FUNCTIONS, ...signalNames, ...directFunctions]),
] as readonly string[];

const pinFunction = z.string().transform((typed, context) => {
  const name = PIN_FUNCTIONS.find((each) => each.toLowerCase() === typed.trim().toLowerCase());
  if (name !== undefined) return name;
  const { message, suggestion } = offer(typed, PIN_FUNCTIONS);
  context.addIssue({
    code: 'custom',
    message: `${quote(typed)} is not "input", "output" or a signal of the chip. ${message}`,
    params: { suggestion },
  });
  return z.NEVER;
});

const pinSchema = z.strictObject({
  function: pinFunction.optional().describe('"input", "output", or a matrix or IO MUX signal'),
  pull: choice(['up', 'down', 'none']).optional(),
  label: z.string().optional(),
});

export type PinPlan = z.output<typeof pinSchema>;

const pinKey = z.string().superRefine((key, context) => {
  const message = pinProblem(key);
  if (message !== undefined) context.addIssue({ code: 'custom', message });
});

/** Why this pad cannot have this function, if it cannot. */
function functionProblem(pad: PadFacts, name: string): string | undefined {
  const isDirectOnly = !PLAIN_FUNCTIONS.includes(name) && !findInput(name) && !findOutput(name);
  if (isDirectOnly && !pad.functions.includes(name)) {
    const legal = PADS.filter(({ functions }) => functions.includes(name)).map((each) => each.name);
    return `${name} does not pass through the GPIO matrix. Put it on ${legal.join(' or ')}.`;
  }
  const mustDrive = name === 'output' || name.startsWith('I2CEXT') || (findOutput(name) && !findInput(name));
  return pad.inputOnly && mustDrive ? `${pad.name} is input only. Choose another pin for ${name}.` : undefined;
}

/** The result has the keys GPIO0 to GPIO46, however they were spelt. */
export const pinsSchema = z.record(pinKey, pinSchema).transform((pins, context) => {
  const plan: Record<string, PinPlan> = {};
  for (const [key, settings] of Object.entries(pins)) {
    const pad = padFacts(parsePin(key) ?? -1);
    if (!pad) continue;
    if (pad.name in plan) {
      const message = `${pad.name} is listed twice. Merge the two entries.`;
      context.addIssue({ code: 'custom', path: [key], message, params: { atKey: true } });
    }
    const name = settings.function ?? 'input';
    const rival = Object.keys(plan).find((other) => plan[other].function === name);
    // A name that is also an output may go to many pins, unless it is a line of a bus.
    const isOneInput = findInput(name) && (!findOutput(name) || name.startsWith('I2CEXT'));
    const message =
      rival && isOneInput
        ? `${name} can come from only one pin, and ${rival} has it. Remove one.`
        : functionProblem(pad, name);
    if (message !== undefined) context.addIssue({ code: 'custom', path: [key, 'function'], message });
    plan[pad.name] = settings;
  }
  return plan;
});
