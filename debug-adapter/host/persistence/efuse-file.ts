/** efuses.json. A raw dump would not do: it lacks the check bytes, without which a block burned twice would heal. */
import { EFUSE_BLOCKS } from '../../../emulator/chip/efuses';
import { InputError } from '../../../emulator/core/errors';
import { BLOCK_BYTES, fitToBlock, type Burns } from '../../../emulator/peripherals/efuse/fuse-array';
import { DATA_BYTES } from '../../../emulator/peripherals/efuse/reed-solomon';
import { decodeText } from '../files';

const FORMAT = 'esp32s2-burned-efuses';
const VERSION = 1;
const BLOCK_NAMES = EFUSE_BLOCKS.map((_, block) => `BLOCK${block}`);

const toHex = (bytes: Uint8Array): string => Buffer.from(bytes).toString('hex');
const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const damaged = (why: string): InputError =>
  new InputError(`is damaged: ${why}. Restore it, or delete it to start with fuses that are not burned.`);

/** Where a block's data and check bytes lie in its BLOCK_BYTES. */
function partsOf(block: number): [name: string, start: number, end: number][] {
  const data: [string, number, number] = ['data', 0, 4 * EFUSE_BLOCKS[block].registers.length];
  return block === 0 ? [data] : [data, ['check', DATA_BYTES, BLOCK_BYTES]];
}

export function formatBurns(burns: Burns): string {
  const blocks: Record<string, object> = {};
  burns.forEach((bits, block) => {
    const parts = partsOf(block).map(([name, start, end]) => [name, toHex(bits.subarray(start, end))]);
    if (bits.some(Boolean)) blocks[BLOCK_NAMES[block]] = Object.fromEntries(parts);
  });
  return `${JSON.stringify({ format: FORMAT, version: VERSION, blocks }, undefined, 2)}\n`;
}

/** Errors are worded to follow a file name, and never quote the file, which may hold keys. */
export function parseBurns(bytes: Uint8Array): Burns {
  let file: unknown;
  try {
    file = JSON.parse(decodeText(bytes));
  } catch {
    throw damaged('it is not JSON');
  }
  if (!isObject(file) || file.format !== FORMAT) throw damaged(`its "format" is not "${FORMAT}"`);
  const { version, blocks } = file;
  if (typeof version === 'number' && version > VERSION)
    throw new InputError(
      `is version ${version}, and this release reads up to version ${VERSION}. Update ESP32-S2 Studio.`,
    );
  if (version !== VERSION) throw damaged(`its "version" is not ${VERSION}`);
  if (!isObject(blocks) || Object.keys(blocks).some((name) => !BLOCK_NAMES.includes(name)))
    throw damaged('its "blocks" are not among BLOCK0 to BLOCK10');
  return BLOCK_NAMES.map((name, block) => parseBlock(blocks[name], block));
}

function parseBlock(entry: unknown, block: number): Uint8Array {
  const bits = new Uint8Array(BLOCK_BYTES);
  if (entry === undefined) return bits;
  for (const [name, start, end] of partsOf(block)) {
    const text = isObject(entry) ? entry[name] : undefined;
    const digits = 2 * (end - start);
    if (typeof text !== 'string' || text.length !== digits || /[^\da-f]/i.test(text))
      throw damaged(`"${name}" of ${BLOCK_NAMES[block]} is not ${digits} hexadecimal digits`);
    bits.set(Buffer.from(text, 'hex'), start);
  }
  return fitToBlock(block, bits);
}
