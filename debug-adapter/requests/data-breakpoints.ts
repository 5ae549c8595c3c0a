import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import * as z from 'zod';
import { hex } from '../../emulator/core/format';
import type { Direction } from '../../emulator/memory/watchpoints';
import type { Context } from '../context';
import { RequestError } from '../errors';
import { parseExpression } from '../inspection/expression';
import { childNamed } from '../inspection/value';
import { CONDITIONS, parseAddress, replaceBreakpoints } from './breakpoints';
import { handle } from './handler';

const INFO = z.object({
  name: z.string(),
  variablesReference: z.int().optional(),
  frameId: z.int().optional(),
  bytes: z.int().positive().max(0xffff_ffff).optional(),
  asAddress: z.boolean().optional(),
});

/** The address, the size, and the name to show. */
const DATA_ID = /^(0x[\da-f]{8}) (\d{1,10}) (.*)$/is;

const DIRECTIONS: Record<Dap.DataBreakpointAccessType, Direction[]> = {
  read: ['read'],
  write: ['write'],
  readWrite: ['read', 'write'],
};
const ACCESS_TYPES = ['write', 'read', 'readWrite'] as const;

const SET = z.object({
  breakpoints: z.array(
    CONDITIONS.extend({
      dataId: z.string(),
      accessType: z.enum(ACCESS_TYPES).default('write'),
    }),
  ),
});

interface Span {
  readonly address?: number;
  readonly size?: number;
  readonly label: string;
}

function spanOf({ name, variablesReference, frameId, asAddress }: z.infer<typeof INFO>, context: Context): Span {
  const address = asAddress ? parseAddress(name) : undefined;
  if (address !== undefined) return { address, size: 1, label: hex(address) };
  const value = variablesReference
    ? childNamed(context.containers.get(variablesReference), name)
    : parseExpression(name).evaluate(context.debuggee, frameId ? context.frames.get(frameId) : undefined);
  return { address: value?.address, size: value?.size, label: value?.expression ?? name };
}

export const DATA_BREAKPOINTS = [
  handle('dataBreakpointInfo', INFO, (args, context) => {
    try {
      const { address, size: ownSize, label } = spanOf(args, context);
      const size = args.bytes ?? ownSize;
      if (address === undefined || !size)
        return { dataId: null, description: `${label} is not in memory, so it cannot be watched.` };
      const description = `${label} (${size === 1 ? '1 byte' : `${size} bytes`} at ${hex(address)})`;
      return { dataId: `${hex(address)} ${size} ${label}`, description, accessTypes: [...ACCESS_TYPES] };
    } catch (error) {
      if (error instanceof RequestError) return { dataId: null, description: error.message };
      throw error;
    }
  }),

  handle('setDataBreakpoints', SET, ({ breakpoints }, context) =>
    replaceBreakpoints(
      context,
      ({ kind }) => kind === 'data',
      breakpoints.map(({ dataId, accessType, ...conditions }) => {
        const [, address, size, label] = DATA_ID.exec(dataId) ?? [];
        if (!address) return { problem: 'This debugger did not make this breakpoint. Remove it, and set it again.' };
        const directions = DIRECTIONS[accessType];
        return { kind: 'data', address: Number(address), size: Number(size), label, directions, ...conditions };
      }),
    ),
  ),
];
