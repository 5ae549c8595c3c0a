import assert from 'node:assert/strict';
import { getHeapStatistics } from 'node:v8';
import { createContext, Script } from 'node:vm';
import { RequestError } from '../../debug-adapter/errors';
import { InputError } from '../../emulator/core/errors';
import { SeededRandom } from '../support/seeded-random';

export interface Reader {
  /** How many seeds the ordinary tests try. */
  quick: number;
  tools?: string[];
  /** What it may take whatever the size of its input, if that is more than usual. */
  spareBytes?: number;
  /** Makes an input, and returns the work of reading it. */
  prepare(random: SeededRandom): () => unknown;
}

/** Inputs are under 1 MB, and most take a millisecond. */
const HANG_MS = 30_000;
/** It includes garbage that has not been collected yet. */
const SPARE_BYTES = 192 << 20;
const MAX_MESSAGE_LENGTH = 1000;

const context = createContext({});
const call = new Script('work()');

/** Unlike mocha's timeout, this also ends a loop that never yields. */
export function withoutHanging<T>(work: () => T, timeout = HANG_MS): T {
  context.work = work;
  return call.runInContext(context, { timeout, displayErrors: false });
}

export function assertClear(message: string) {
  assert.ok(
    message.length <= MAX_MESSAGE_LENGTH,
    `A message has ${message.length} characters: ${message.slice(0, 200)}`,
  );
  assert.match(message, /^[^\0-\x1f]+$/, `A message is not one line: ${JSON.stringify(message)}`); // eslint-disable-line no-control-regex
  assert.doesNotMatch(message, /\[object |^Invalid input|^Too (big|small)/, `A message is not ours: ${message}`);
}

/** The result, or undefined after one of our own clear errors. */
export function unlessRefused<T>(read: () => T) {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError || error instanceof RequestError)) throw error;
    assertClear(error.message);
    return undefined;
  }
}

export function cpuSeconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

function bytesInUse() {
  const { used_heap_size: heap, external_memory: buffers } = getHeapStatistics();
  return heap + buffers;
}

/** Throws if the reader does anything but succeed or refuse. Returns whether it succeeded. */
export function trySeed({ prepare, spareBytes = SPARE_BYTES }: Reader, seed: number, timeout?: number) {
  const read = prepare(new SeededRandom(seed));
  const before = bytesInUse();
  const result = withoutHanging(() => unlessRefused(read), timeout);
  const taken = bytesInUse() - before;
  assert.ok(taken < spareBytes, `It took ${Math.round(taken / 2 ** 20)} MB.`);
  return result !== undefined;
}

export const howToRepeat = (name: string, seed: number | string) =>
  `Seed ${seed} fails. Repeat it with: npm run fuzz -- ${name} --seed ${seed} --count 1`;
