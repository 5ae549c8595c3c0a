/** What the Pin wizard's actions do to the file. Each takes the file as it is written, so unknown keys are kept. */
import { PADS, type PadFacts } from '../chip/pads';
import type { Config } from './config-schema';
import type { ConfigEdit } from './edit';
import { isJsonObject, type Json, type JsonObject } from './json-text';
import { partKind, terminalsOf } from './part-fields';
import { partSchema, type PartSettings, type PartType } from './parts';
import { offerPads, padOfSignal } from './pin-proposals';
import type { PinPlan } from './pins';
import { parsePin } from './values';
import { i2cAddresses, SSD1306_ADDRESS } from './wiring';

export const PARTS_PATH = ['board', 'parts'] as const;

function entryOf({ pins }: JsonObject, pad: PadFacts): JsonObject {
  const entry = Object.entries(isJsonObject(pins) ? pins : {}).findLast(([key]) => parsePin(key) === pad.number)?.[1];
  return isJsonObject(entry) ? entry : {};
}

/** A setting given as undefined is removed, and so is a pin that has none left. */
export function changePin(data: JsonObject, pad: PadFacts, changes: PinPlan): ConfigEdit[] {
  const path = ['pins', pad.name];
  if (Object.values({ ...entryOf(data, pad), ...changes }).every((value) => value === undefined)) return [{ path }];
  return Object.entries(changes).map(([key, value]) => ({ path: [...path, key], value }));
}

/** The file's parts by index. One that is malformed is undefined. */
export function partsOf({ board }: JsonObject): (PartSettings | undefined)[] {
  const parts = isJsonObject(board) && Array.isArray(board.parts) ? board.parts : [];
  return parts.map((part) => partSchema.safeParse(part).data);
}

/** Takes a pin's plan, and the parts that are wired to it, to a free pad. */
export function movePin(data: JsonObject, from: PadFacts, to: PadFacts): ConfigEdit[] {
  const rewired = partsOf(data).flatMap((part, index) =>
    (part ? terminalsOf(part) : [])
      .filter(({ pad }) => pad === from.number)
      .map(({ path }) => ({ path: [...PARTS_PATH, index, ...path], value: to.number })),
  );
  return [{ path: ['pins', from.name], renameTo: to.name }, ...rewired];
}

/** Puts signals on pads, or takes them off the plan. A signal that moves takes its other settings along. */
export function assignSignals(
  data: JsonObject,
  config: Config,
  pads: ReadonlyMap<string, PadFacts | undefined>,
): ConfigEdit[] {
  const moves = [...pads]
    .map(([signal, to]) => ({ signal, to, from: padOfSignal(config, signal) }))
    .filter(({ from, to }) => from !== to);
  const settings = (from?: PadFacts): JsonObject => (from ? entryOf(data, from) : {});
  // All leave before any arrives, since two may swap.
  return [
    ...moves.flatMap(({ from }) => (from ? { path: ['pins', from.name] } : [])),
    ...moves.flatMap(({ signal, from, to }) =>
      to ? { path: ['pins', to.name], value: { ...settings(from), function: signal } } : [],
    ),
  ];
}

const FIRST_I2C_ADDRESS = 0x20;
const USUAL_ADDRESSES: Partial<Record<PartType, number>> = { 'i2c-eeprom': 0x50, 'i2c-ssd1306': SSD1306_ADDRESS };

/** The bus that the plan or the board has already, if any. */
function i2cPads(config: Config, parts: readonly PartSettings[]): (number | undefined)[] {
  const module = parts.find((part) => 'sda' in part);
  if (module) return [module.sda, module.scl];
  const bus = ['I2CEXT0', 'I2CEXT1'].find((name) => padOfSignal(config, `${name}_SDA`));
  return ['SDA', 'SCL'].map((line) => padOfSignal(config, `${bus}_${line}`)?.number);
}

/** Adds a part that works as it is: on `pad` if one is given, and otherwise on free pads or the I2C bus. */
export function addPart(data: JsonObject, config: Config, type: PartType, pad?: PadFacts): ConfigEdit[] {
  const all = partsOf(data);
  const parts = all.filter((part) => part !== undefined);
  const isI2c = type.startsWith('i2c');
  const wanted = isI2c ? i2cPads(config, parts) : [];
  const spare = [...offerPads(config, 'output').map((offer) => offer.pad), ...PADS].map(({ number }) => number);
  const isOnBus = wanted.includes(pad?.number);
  const pads = [...new Set([...(pad && !isOnBus ? [pad.number] : wanted), ...spare])].filter(
    (each) => each !== undefined,
  );

  const stem = type.replace(/^(i2c|spi)-|-(source|peer)$/g, '');
  let id = stem;
  for (let count = 2; parts.some((part) => part.id === id); count++) id = `${stem}${count}`;
  let address = USUAL_ADDRESSES[type] ?? FIRST_I2C_ADDRESS;
  while (parts.some((part) => i2cAddresses(part).includes(address))) address++;

  const required: Record<string, Json> = { pull: 'up', hz: 1000 };
  const settings = partKind(type).fields.flatMap(({ key, kind, isOptional }): [string, Json][] => {
    if (kind === 'pin' && isOptional) return [];
    if (kind === 'pin' || kind === 'pins') return [[key, kind === 'pin' ? pads.splice(0, 1)[0] : pads.splice(0, 2)]];
    if (key === 'address') return [[key, `0x${address.toString(16).toUpperCase()}`]];
    return isOptional ? [] : [[key, required[key]]];
  });
  return [{ path: [...PARTS_PATH, all.length], value: { type, id, ...Object.fromEntries(settings) } }];
}
