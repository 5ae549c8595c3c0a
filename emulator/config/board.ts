import * as z from 'zod';
import { PADS } from '../chip/pads';
import { hex } from '../core/format';
import { LIMITS } from '../core/limits';
import { quote, type Problem } from './diagnostics';
import { partSchema, type PartSettings } from './parts';
import { choice } from './values';
import { i2cAddresses, joinedPads } from './wiring';

/** What is wrong with one part, given the wires and the parts before it. */
function partProblems(parts: readonly PartSettings[], index: number, nets: ReadonlyMap<number, number>): Problem[] {
  const part = parts[index];
  const earlier = parts.slice(0, index);
  const areJoined = (a: number, b: number): boolean => nets.get(a) === nets.get(b);
  const problems: Problem[] = [];
  const add = (code: string, key: string, message: string): void =>
    void problems.push({ code, path: [index, key], message });

  if (part.id !== undefined && earlier.some(({ id }) => id === part.id))
    add('repeated-id', 'id', `Another part has the id ${quote(part.id)}. Give each its own.`);
  if (part.type === 'wire' && new Set(part.pins).size < 2)
    add('one-net', 'pins', 'This wire joins a pin to itself. Give two different pins.');
  if (part.type === 'encoder' && areJoined(part.pinA, part.pinB))
    add('one-net', 'pinB', 'A and B are on one net. Give each its own pin.');
  if (!('sda' in part)) return problems;

  if (areJoined(part.sda, part.scl)) add('one-net', 'scl', 'SDA and SCL are on one net. Give each its own pin.');
  const addresses = i2cAddresses(part);
  if (addresses[0] % addresses.length !== 0)
    add(
      'i2c-address',
      'address',
      `This EEPROM takes ${addresses.length} addresses. Start them at a multiple of ${addresses.length}.`,
    );
  const taken = earlier.flatMap((other) =>
    'sda' in other && areJoined(other.sda, part.sda) ? i2cAddresses(other) : [],
  );
  const clash = addresses.find((address) => taken.includes(address));
  if (clash !== undefined)
    add(
      'i2c-address',
      part.address === undefined ? 'type' : 'address',
      `Another part on this bus answers at ${hex(clash, 2)}. Give each its own "address".`,
    );
  return problems;
}

const partsSchema = z
  .array(partSchema)
  .max(LIMITS.parts, { error: `A board holds at most ${LIMITS.parts} parts. Remove some.` })
  .superRefine(
    (parts, context) => {
      const nets = new Map(PADS.map(({ number }) => [number, joinedPads(parts, number)[0]]));
      for (const { code, path, message } of parts.flatMap((_, index) => partProblems(parts, index, nets)))
        context.addIssue({ code: 'custom', path: [...path], message, params: { code } });
    },
    { when: ({ issues }) => issues.length === 0 },
  );

export const boardSchema = z.strictObject({
  flashMB: choice([1, 2, 4, 8, 16, 32, 64, 128])
    .optional()
    .describe("Megabytes of flash. By default, the size in the image's header"),
  psramMB: choice([0, 2, 4, 8]).optional().describe('Megabytes of PSRAM; 2 by default'),
  parts: partsSchema.optional().describe('What is wired to the pins'),
});
