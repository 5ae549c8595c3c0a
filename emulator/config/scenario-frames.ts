/** TWAI frames, as scenarios write them. */
import * as z from 'zod';
import { MAX_DATA_BYTES, type Frame } from '../peripherals/twai/frame';
import { choice, integer } from './values';

const MAX_STANDARD_IDENTIFIER = 0x7ff;
const BYTES = `Give a list of up to ${MAX_DATA_BYTES} bytes, such as [0x01, 0xff].`;

export const flag = choice(['true', 'false']).transform((word) => word === 'true');

export const frameFields = {
  identifier: integer(0, 0x1fff_ffff, 'an identifier of up to 29 bits, such as 0x123'),
  extended: flag.optional(),
  remote: flag.optional(),
  data: z
    .array(integer(0, 0xff, 'a byte from 0 to 255, or from 0x00 to 0xff'), { error: BYTES })
    .max(MAX_DATA_BYTES, { error: BYTES })
    .optional(),
  length: integer(0, MAX_DATA_BYTES).optional(),
};

export type WrittenFrame = z.output<z.ZodObject<typeof frameFields>>;

export function checkFrame(
  { identifier, extended, remote, data, length }: WrittenFrame,
  context: z.RefinementCtx,
): void {
  const refuse = (key: keyof WrittenFrame, message: string): void =>
    context.addIssue({ code: 'custom', path: [key], message });
  if (extended === false && identifier > MAX_STANDARD_IDENTIFIER)
    refuse('identifier', 'A standard identifier is at most 0x7ff. Remove "extended: false".');
  if (remote && data) refuse('data', 'A remote frame has no data. Give the "length" that it asks for.');
  if (!remote && length !== undefined)
    refuse('length', 'Only a remote frame takes a "length". Give "data" for others.');
}

/** An identifier of more than 11 bits makes it extended. */
export function frameOf({ identifier, extended, remote = false, data = [], length }: WrittenFrame): Frame {
  const isExtended = extended ?? identifier > MAX_STANDARD_IDENTIFIER;
  return { identifier, isExtended, isRemote: remote, dlc: length ?? data.length, data };
}

/** Without "data" or "length", any contents will do. */
export function matchesFrame(written: WrittenFrame, frame: Frame): boolean {
  const { identifier, isExtended, isRemote, dlc } = frameOf(written);
  if (frame.identifier !== identifier || frame.isExtended !== isExtended || frame.isRemote !== isRemote) return false;
  return written.data ? written.data.join() === frame.data.join() : written.length === undefined || frame.dlc === dlc;
}
