// The eFuse wizard's own messages. None of them carries the bits of a key.
import * as z from 'zod';
import { EFUSE_BLOCKS } from '../../emulator/chip/efuses';
import { keySlots } from '../../emulator/config/efuse-keys';

const slot = z.literal(keySlots({}).map(({ name }) => name));
/** A hexadecimal number for each block. A key block is 1 if any of its bits is. */
const blocks = z.array(z.string().regex(/^0x[\da-f]{1,64}$/)).length(EFUSE_BLOCKS.length);

const chipSchema = z.object({ now: blocks, atLaunch: blocks, burned: blocks });

export const toEfusePage = z.discriminatedUnion('type', [
  z.object({ type: z.literal('key-files'), problems: z.array(z.object({ field: slot, message: z.string() })) }),
  z.object({ type: z.literal('chip'), chip: chipSchema.optional() }),
]);

export const toEfuseHost = z.discriminatedUnion('type', [
  z.object({ type: z.literal(['choose-key', 'generate-key']), slot }),
  z.object({ type: z.literal(['import', 'export', 'reset-chip']) }),
]);

export type ChipFuses = z.output<typeof chipSchema>;
export type ToEfusePage = z.output<typeof toEfusePage>;
export type ToEfuseHost = z.output<typeof toEfuseHost>;
