import * as z from 'zod';
import { LIMITS } from '../core/limits';
import { INPUT_RANGES, TOUCH_PADS } from './input-ranges';
import { fromMilliseconds, fromSeconds } from '../core/time';
import { inTextOrder, placeProblem, quote, type Diagnostic, type Parsed, type Problem } from './diagnostics';
import type { PartSettings, PartType } from './parts';
import { checkFrame, flag, frameFields } from './scenario-frames';
import { offer, validate } from './validate';
import { choice, integer, numberBetween, pin } from './values';
import { rangeOf, readYaml } from './yaml-text';

const SECONDS_PER_UNIT: Readonly<Record<string, number>> = {
  ns: 1e-9,
  us: 1e-6,
  µs: 1e-6,
  μs: 1e-6,
  ms: 1e-3,
  s: 1,
  min: 60,
};
const DURATION = 'Give a time with its unit (ns, us, ms, s or min), such as 50ms.';
const DEFAULT_STEP_TIME = fromMilliseconds(20);
const DEFAULT_FRAME_WAIT = fromSeconds(1);

const duration = z.string({ error: DURATION }).transform((typed, context) => {
  const [, amount, unit] = /^(\d{1,12}(?:\.\d*)?|\.\d+) ?(ns|[uµμ]s|ms|s|min)$/.exec(typed.trim().toLowerCase()) ?? [];
  if (unit) return fromSeconds(Number(amount) * SECONDS_PER_UNIT[unit]);
  context.addIssue({ code: 'custom', message: DURATION });
  return z.NEVER;
});

const DEFAULT_TOLERANCE_VOLTS = 0.02;

const within = ({ min, max }: { min: number; max: number }): z.ZodType<number> => numberBetween(min, max);
const volts = within(INPUT_RANGES.volts);
const touchPin = pin.refine((pad) => TOUCH_PADS.includes(pad), { error: 'Only GPIO1 to GPIO14 sense touch.' });
const PIXEL_ROW = 'Give a row of pixels in quotes, with # for lit and . for dark, such as "#..#".';

const text = z.string().min(1, { error: 'Give a text that is not empty. If it starts with #, put it in quotes.' });
const pinLevel = z.strictObject({ pin, level: choice([0, 1, 'float']) });
const color = z
  .string()
  .regex(/^(#|0x)?[\da-f]{6}$/i, { error: 'Give a colour as red, green and blue in quotes, such as "#ff8000".' })
  .transform((typed) => parseInt(typed.slice(-6), 16));

const actionsSchema = z.strictObject({
  'wait-serial': text,
  'write-serial': text,
  'set-pin': pinLevel,
  'set-voltage': z.strictObject({ pin, volts }),
  'set-temperature': z.strictObject({ celsius: within(INPUT_RANGES.celsius) }),
  'set-supply': z.strictObject({ volts }),
  'set-touch': z.strictObject({ pin: touchPin, touched: flag }),
  delay: duration,
  'expect-pin': pinLevel,
  'expect-voltage': z.strictObject({ pin, volts, tolerance: volts.default(DEFAULT_TOLERANCE_VOLTS) }),
  'press-button': text,
  'release-button': text,
  'turn-encoder': z.strictObject({
    id: text,
    steps: numberBetween(-1e6, 1e6).refine(Number.isInteger, { error: 'Give a whole number of steps.' }),
    'step-time': duration.default(DEFAULT_STEP_TIME),
  }),
  'expect-led': z.strictObject({ id: text, state: choice(['on', 'off']) }),
  'expect-colors': z.strictObject({
    id: text,
    colors: z.array(color).min(1, { error: 'Give at least one colour.' }),
  }),
  'set-potentiometer': z.strictObject({ id: text, percent: within(INPUT_RANGES.percent) }),
  'send-twai': z.strictObject({ id: text, ...frameFields }).superRefine(checkFrame),
  'expect-twai': z
    .strictObject({ id: text, ...frameFields, within: duration.default(DEFAULT_FRAME_WAIT) })
    .superRefine(checkFrame),
  'expect-pixels': z.strictObject({
    id: text,
    x: integer(0, 127).default(0),
    y: integer(0, 63).default(0),
    rows: z
      .array(z.string({ error: PIXEL_ROW }).regex(/^[#.]+$/, { error: PIXEL_ROW }), { error: PIXEL_ROW })
      .min(1, { error: PIXEL_ROW }),
  }),
});

type Actions = z.output<typeof actionsSchema>;

export type Step = { [K in keyof Actions]: { readonly action: K; readonly value: Actions[K] } }[keyof Actions] & {
  /** Where it stands in the text. */
  readonly start: number;
};

const ONE_ACTION = 'Give each step one action, on a line of its own: "- delay: 50ms".';
const STEP_LIST = 'Give "steps:" and then a list, each step on a line that starts with "- ".';

const stepSchema = z
  .record(z.string(), z.unknown(), { error: ONE_ACTION })
  .refine((actions) => Object.keys(actions).length === 1, { error: ONE_ACTION })
  .pipe(actionsSchema.partial());

const scenarioSchema = z.strictObject(
  { steps: z.array(stepSchema, { error: STEP_LIST }).nonempty({ error: STEP_LIST }) },
  { error: ({ code }) => (code === 'invalid_type' ? STEP_LIST : undefined) },
);

/** The type of part that a step names, or how its types end. */
const PART_TYPES: Partial<Record<keyof Actions, PartType | 'ssd1306'>> = {
  'press-button': 'button',
  'release-button': 'button',
  'turn-encoder': 'encoder',
  'expect-led': 'led',
  'expect-colors': 'ws2812',
  'set-potentiometer': 'potentiometer',
  'send-twai': 'twai-peer',
  'expect-twai': 'twai-peer',
  'expect-pixels': 'ssd1306',
};

function missingPart({ action, value }: Step, index: number, parts: readonly PartSettings[]): Problem[] {
  const type = PART_TYPES[action];
  const isNested = typeof value === 'object' && 'id' in value;
  const id = isNested ? value.id : value;
  const ids = parts.flatMap((part) => (type && part.type.endsWith(type) && part.id !== undefined ? [part.id] : []));
  if (type === undefined || ids.some((each) => each === id)) return [];
  const advice =
    ids.length > 0 ? offer(id, ids).message : 'Add it to "parts" in esp32s2.json, and pass that with --config.';
  const path = ['steps', index, action, ...(isNested ? ['id'] : [])];
  return [{ code: 'missing-part', path, message: `The board has no ${type} with the id ${quote(id)}. ${advice}` }];
}

/** Reads and checks a scenario for a board with these parts. */
export function parseScenario(source: string, parts: readonly PartSettings[] = []): Parsed<Step[]> {
  const { document, data, refusal } = readYaml(source);
  if (refusal) return { diagnostics: [refusal] };
  const { value, problems } = validate(scenarioSchema, data);
  const locate = (problem: Problem): Diagnostic =>
    placeProblem(problem, rangeOf(document, problem.path, problem.atKey));
  const steps = value?.steps.map((actions, index) => {
    const [[action, given]] = Object.entries(actions);
    return { action, value: given, start: rangeOf(document, ['steps', index]).start } as Step;
  });
  for (const [index, step] of (steps ?? []).entries())
    if (problems.length < LIMITS.problems) problems.push(...missingPart(step, index, parts));
  return { value: problems.length === 0 ? steps : undefined, diagnostics: inTextOrder(problems.map(locate)) };
}
