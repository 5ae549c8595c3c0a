/**
 * The vocabulary of register declarations. A register is declared once, and models, views and docs all read that.
 * In the name of a repeated register or field, a lower-case `n` stands for its number: `TnCONFIG` is `T0CONFIG` and
 * `T1CONFIG`.
 */

export type Access =
  | 'read-write'
  | 'read-only'
  /** Acts when written and reads as zero. */
  | 'write-only'
  | 'write-1-to-clear'
  /** Writing 1 starts something, and the hardware clears the bit when that ends. */
  | 'self-clearing'
  /** A FIFO port: reading takes an entry out. */
  | 'read-to-pop';

/** One bit, or `[high, low]`. */
export type Bits = number | readonly [high: number, low: number];

export interface Repeat {
  readonly count: number;
  /** The distance from one to the next: bytes for registers, bits for fields. It may be negative. */
  readonly stride: number;
  /** The number in the first one's name; 0 by default. */
  readonly first?: number;
}

export interface FieldOptions {
  readonly reset?: number;
  readonly values?: Readonly<Record<string, number>>;
  readonly repeat?: Repeat;
}

export interface Field extends FieldOptions {
  readonly access: Access;
  readonly low: number;
  readonly width: number;
  /** Absent on a field that is only stored: it reads back, and has no effect. */
  readonly description?: string;
}

export type Fields = Readonly<Record<string, Field>>;

export interface RegisterOptions {
  readonly repeat?: Repeat;
  /** Each 1 written here sets that bit of the named register. */
  readonly sets?: string;
  /** Each 1 written here clears that bit of the named register. */
  readonly clears?: string;
  /** Reads as the bitwise AND of the named registers. */
  readonly reflects?: readonly [string, string];
}

export interface Register<F extends Fields = Fields> extends RegisterOptions {
  readonly offset: number;
  readonly description: string;
  readonly fields: F;
}

export type RegisterMap = Readonly<Record<string, Register>>;

/** One instance of a register map in the address space. */
export interface Block<M extends RegisterMap = RegisterMap> {
  readonly name: string;
  readonly description: string;
  /** On PeriBus1, unless the block is only on PeriBus2. */
  readonly base: number;
  readonly registers: M;
  /** The stem of its bits in SYSTEM: `UART1` for `UART1_CLK_EN` and `UART1_RST`. */
  readonly gate?: string;
  /** Not reported when touched while the block is gated: stock start-up and recovery code does, without relying on it. */
  readonly startUpOffsets?: readonly number[];
}

/** The names of a block's bits in SYSTEM. */
export function gateBits({ gate }: Block): { clock: string; reset: string } {
  return gate === 'DEDICATED_GPIO'
    ? { clock: `CLK_EN_${gate}`, reset: `RST_EN_${gate}` }
    : { clock: `${gate}_CLK_EN`, reset: `${gate}_RST` };
}

function span(bits: Bits): { low: number; width: number } {
  return typeof bits === 'number' ? { low: bits, width: 1 } : { low: bits[1], width: bits[0] - bits[1] + 1 };
}

export type ModelledField<O = object> = Field & { readonly description: string } & O;

function modelled(access: Access) {
  return <const O extends FieldOptions = object>(bits: Bits, description: string, options?: O) =>
    ({ access, ...span(bits), description, ...options }) as ModelledField<O>;
}

function unmodelled(access: Access) {
  return (bits: Bits, options?: FieldOptions): Field => ({ access, ...span(bits), ...options });
}

export const rw = modelled('read-write');
export const ro = modelled('read-only');
export const wo = modelled('write-only');
export const w1c = modelled('write-1-to-clear');
export const selfClearing = modelled('self-clearing');
export const readToPop = modelled('read-to-pop');

/** Fields that have no effect in the emulator. A model cannot name them. */
export const stored = { rw: unmodelled('read-write'), ro: unmodelled('read-only'), wo: unmodelled('write-only') };

export const WORD: Bits = [31, 0];

export function register<const F extends Fields, const O extends RegisterOptions = object>(
  offset: number,
  description: string,
  fields: F,
  options?: O,
): Register<F> & O {
  return { offset, description, fields, ...options } as Register<F> & O;
}

export function repeat(count: number, stride: number, first = 0): { repeat: Repeat } {
  return { repeat: { count, stride, first } };
}

/** The same fields with another access kind and no reset value. */
export function withAccess<F extends Fields>(access: Access, fields: F): F {
  return Object.fromEntries(Object.entries(fields).map(([name, field]) => [name, { ...field, access, reset: 0 }])) as F;
}

type InterruptRegisters<F extends Fields> = Record<'INT_RAW' | 'INT_ST' | 'INT_ENA' | 'INT_CLR', Register<F>>;

/** The usual four interrupt registers. A model sets bits of INT_RAW and drives its line from INT_ST. */
export function interruptRegisters<const F extends Fields>(
  offsets: { readonly raw: number; readonly status: number; readonly enable: number; readonly clear: number },
  events: F,
): InterruptRegisters<F> {
  return {
    INT_RAW: register(offsets.raw, 'Events that have happened, enabled or not', events),
    INT_ST: register(offsets.status, 'Enabled events that have happened', withAccess('read-only', events), {
      reflects: ['INT_RAW', 'INT_ENA'],
    }),
    INT_ENA: register(offsets.enable, 'Events that raise the interrupt', withAccess('read-write', events)),
    INT_CLR: register(offsets.clear, 'Write 1 to clear an event', withAccess('write-only', events), {
      clears: 'INT_RAW',
    }),
  };
}
