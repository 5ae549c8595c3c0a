// The requests behind the live panels. The pages check what they get against these same schemas. Times are in ticks.
import * as z from 'zod';
import { boolean, number, string } from 'zod';
import { PADS } from '../emulator/chip/pads';
import { INPUT_RANGES, TOUCH_PADS } from '../emulator/config/input-ranges';

const padNumber = z.literal(
  PADS.map((pad) => pad.number),
  'expected a GPIO number, 0 to 21 or 26 to 46',
);
const applied = z.literal([0, 1, 'float']);

/** One gate on the way of an interrupt or a signal. A `note` passes it on, but may surprise. */
const step = z.object({ gate: string(), status: z.enum(['open', 'note', 'blocked']), text: string() });
const explanation = z.object({
  title: string(),
  verdict: string(),
  steps: z.array(step),
  /** Nothing seems to want this way, so a break in it is no fault. */
  isUnused: boolean().optional(),
});
const rhythm = z.object({ hz: number(), duty: number() });

const within = ({ min, max }: { min: number; max: number }): z.ZodNumber => number().min(min).max(max);

const wired = { id: string().optional(), pads: z.array(number()) };
const part = z.discriminatedUnion('type', [
  z.object({ type: z.literal('button'), ...wired, isPressed: boolean(), activeLevel: z.literal([0, 1]) }),
  z.object({ type: z.literal('led'), ...wired, color: z.string().regex(/^[a-z]+$/), brightness: number() }),
  z.object({ type: z.literal('ws2812'), ...wired, count: number(), colors: z.array(number()) }),
  z.object({ type: z.literal('encoder'), ...wired, position: number() }),
  z.object({ type: z.literal('potentiometer'), ...wired, percent: number() }),
  z.object({
    type: z.literal('display'),
    ...wired,
    power: z.enum(['on', 'off', 'no-pump']),
    contrast: number(),
    /** `#` is a lit pixel, and `.` a dark one. */
    rows: z.array(string()).min(1),
  }),
  z.object({
    type: z.literal('twai-peer'),
    ...wired,
    sent: number(),
    waiting: number(),
    received: number(),
    lastReceived: string().optional(),
  }),
]);

/** What every panel shows. */
export const STATUS = z.object({ now: number(), isRunning: boolean(), parts: z.array(part) });

export const BOARD_INPUT = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('pin'), pin: padNumber, level: applied }),
  z.object({ kind: z.literal('button'), id: string(), pressed: boolean() }),
  z.object({ kind: z.literal('encoder'), id: string(), steps: z.int().min(-100).max(100) }),
  z.object({ kind: z.literal('potentiometer'), id: string(), percent: within(INPUT_RANGES.percent) }),
  z.object({ kind: z.literal('voltage'), pin: padNumber, volts: within(INPUT_RANGES.volts) }),
  z.object({ kind: z.literal('touch'), pin: z.literal(TOUCH_PADS, 'expected GPIO 1 to 14'), touched: boolean() }),
  z.object({ kind: z.literal('temperature'), celsius: within(INPUT_RANGES.celsius) }),
  z.object({ kind: z.literal('supply'), volts: within(INPUT_RANGES.volts) }),
]);

export const INTERRUPTS = {
  query: z.object({ source: string().optional() }),
  view: z.object({
    /** When counting began. */
    since: number(),
    cpuLevel: number(),
    sources: z.array(
      z.object({
        name: string(),
        line: number(),
        /** The mapping reaches the CPU. */
        isConnected: boolean(),
        isUsed: boolean(),
        isModelled: boolean(),
        isRaw: boolean(),
        isEnabled: boolean(),
        isInService: boolean(),
        raised: number(),
        taken: number(),
        worstLatency: number().optional(),
        blockedAt: string().optional(),
      }),
    ),
    lines: z.array(z.object({ isEnabled: boolean(), isPending: boolean(), isInService: boolean() })),
    selected: explanation.optional(),
  }),
};

export const GPIO = {
  query: z.object({ pad: padNumber.optional(), signal: string().optional() }),
  view: z.object({
    pads: z.array(
      z.object({
        number: number(),
        /** From esp32s2.json. */
        label: string().optional(),
        function: string(),
        value: z.enum(['0', '1', 'z', 'x']),
        rhythm: rhythm.optional(),
        direction: z.enum(['input', 'output', 'both', 'off']),
        pull: z.enum(['up', 'down', 'both', 'none']),
        openDrain: boolean(),
        /** The strength that the IO MUX sets, from 0 to 3. */
        drive: z.literal([0, 1, 2, 3]),
        /** Of the net, unless it floats. */
        volts: number().optional(),
        appliedVolts: number().optional(),
        isTouched: boolean(),
        use: z.enum(['free', 'used', 'memory']),
        /** The first break in a way that the firmware seems to want. */
        problem: string().optional(),
      }),
    ),
    /** Those that have a model. */
    signals: z.array(z.object({ name: string(), pads: z.array(number()) })),
    paths: z.array(explanation),
    environment: z.object({ celsius: number(), supplyVolts: number() }),
  }),
};

export const CLOCKS = {
  query: z.object({}),
  view: z.object({
    nodes: z.array(
      z.object({
        id: string(),
        kind: z.enum(['source', 'mux', 'divider', 'clock']),
        label: string(),
        hz: number(),
        inputs: z.array(z.object({ from: string(), label: string().optional() })).optional(),
        selected: string().optional(),
        detail: string().optional(),
      }),
    ),
    blocks: z.array(
      z.object({
        name: string(),
        gate: z.enum(['open', 'gated', 'reset']),
        /** The names of its bits in SYSTEM. */
        gateBits: z.object({ clock: string(), reset: string() }),
        /** `from` is a node's id. */
        outputs: z.array(
          z.object({
            name: string(),
            from: string().optional(),
            divider: number(),
            hz: number(),
            unit: string().optional(),
          }),
        ),
      }),
    ),
  }),
};

export const MAX_CHANNELS = 32;
export const MAX_COLUMNS = 2000;
const time = number().min(0).max(Number.MAX_SAFE_INTEGER);
const channels = z.array(string()).max(MAX_CHANNELS);

export const WAVEFORMS = {
  query: z.object({
    /** `GPIO4` or `INT2`. By default, those in use. */
    channels: channels.optional(),
    /** By default, the present. */
    end: time.optional(),
    span: time.min(1),
    columns: z.int().min(1).max(MAX_COLUMNS),
    /** Where to measure. By default, the whole window. */
    between: z.tuple([time, time]).optional(),
  }),
  view: z.object({
    from: number(),
    to: number(),
    traces: z.array(
      z.object({
        name: string(),
        label: string(),
        /**
         * A character a column: `0`, `1`, `z` or `x`; a space where nothing is recorded; and where edges crowd, `#`, or
         * for a periodic signal `a` to `u` by its duty.
         */
        columns: string(),
        /** The exact times of edges that have a column to themselves. */
        edges: z.array(number()),
        rhythm: rhythm.optional(),
      }),
    ),
  }),
};

export const CROWDED_DUTIES = 'abcdefghijklmnopqrstu';
export const VCD_RANGE = z.object({ channels, from: time, to: time });

export interface ViewSchemas {
  readonly query: z.ZodType<object>;
  readonly view: z.ZodType<object>;
}
export type QueryOf<S extends ViewSchemas> = z.output<S['query']>;
export type ViewOf<S extends ViewSchemas> = z.output<S['view']>;
export type Status = z.output<typeof STATUS>;
export type Step = z.output<typeof step>;
export type Explanation = z.output<typeof explanation>;
export type Rhythm = z.output<typeof rhythm>;
export type PartView = z.output<typeof part>;
export type BoardInput = z.output<typeof BOARD_INPUT>;
export type InterruptsView = ViewOf<typeof INTERRUPTS>;
export type GpioView = ViewOf<typeof GPIO>;
export type ClocksView = ViewOf<typeof CLOCKS>;
export type WaveformsView = ViewOf<typeof WAVEFORMS>;

interface Look<S extends ViewSchemas> {
  arguments: QueryOf<S>;
  body: { status: Status; view: ViewOf<S> };
}

/** All but `boardInput` only look, and all work while the chip runs. */
export interface ViewRequests {
  'esp32s2/interrupts': Look<typeof INTERRUPTS>;
  'esp32s2/gpio': Look<typeof GPIO>;
  'esp32s2/clocks': Look<typeof CLOCKS>;
  'esp32s2/waveforms': Look<typeof WAVEFORMS>;
  'esp32s2/vcd': { arguments: z.output<typeof VCD_RANGE>; body: { text: string } };
  'esp32s2/boardInput': { arguments: BoardInput; body: void };
}

export type ViewEvents = Record<never, never>;
