import * as z from 'zod';
import { CPU_THREAD } from '../client';
import type { Context } from '../context';
import { Debuggee } from '../debuggee';
import { errors } from '../errors';
import { linksFor } from '../launch';
import type { LaunchAttributes } from '../protocol';
import { describeBreakpoint } from './breakpoints';
import { handle } from './handler';
import { REGISTER_BREAKPOINTS, toWatched } from './registers';

const path = z.string().min(1, 'expected a path, not an empty text').optional();
const PORT_RANGE = 'expected a TCP port from 1 to 65535, or 0 for any free one';

const LAUNCH: z.ZodType<LaunchAttributes> = z.object({
  program: path,
  image: path,
  bootloader: path,
  rom: path,
  config: path,
  stopAt: z.union([z.string(), z.literal(false)], 'expected a function, "reset" or false').optional(),
  sourceFileMap: z.record(z.string(), z.string()).optional(),
  realtime: z.boolean().optional(),
  historyMB: z.number().min(0, 'expected 0 or more megabytes').optional(),
  seed: z.uint32('expected a whole number from 0 to 4294967295').optional(),
  flash: z.boolean().optional(),
  persist: z.union([z.boolean(), z.string().min(1)], 'expected true, false or a folder').optional(),
  serialPort: z.int(PORT_RANGE).min(0, PORT_RANGE).max(65_535, PORT_RANGE).optional(),
  download: z.boolean().optional(),
  noDebug: z.boolean().optional(),
  __extension: z.boolean().optional(),
  __registerBreakpoints: REGISTER_BREAKPOINTS.optional(),
});

function build(attributes: LaunchAttributes, { client, workspace, launched }: Context): Debuggee {
  const links = linksFor(attributes, client, workspace, launched?.links);
  try {
    return new Debuggee(attributes, client, workspace, links);
  } catch (error) {
    links.close();
    throw error;
  }
}

/** Reads the files afresh. If they cannot be used, whatever was running goes on. */
function powerOn(attributes: LaunchAttributes, context: Context): void {
  const debuggee = build(attributes, context);
  context.launched?.roster.announce([CPU_THREAD]);
  if (context.launched?.view) context.client.send('continued', { threadId: CPU_THREAD.id, allThreadsContinued: true });
  context.powerOff();
  context.launched = debuggee;
  debuggee.setBreakpoints(context.breakpoints);
  debuggee.watchRegisters(context.watchedRegisters);
  for (const breakpoint of context.breakpoints)
    context.client.send('breakpoint', { reason: 'changed', breakpoint: describeBreakpoint(breakpoint, context) });
  if (context.isConfigured) debuggee.start();
}

export const LIFECYCLE = [
  handle('launch', LAUNCH, (attributes, context) => {
    if (context.launched) throw errors.alreadyLaunched();
    if (attributes.__registerBreakpoints) context.watchedRegisters = toWatched(attributes.__registerBreakpoints);
    powerOn(attributes, context);
  }),

  handle('configurationDone', z.object({}), (_, context) => {
    if (!context.isConfigured) context.launched?.start();
    context.isConfigured = true;
  }),

  handle('restart', z.object({ arguments: LAUNCH.optional() }), (args, context) => {
    if (!context.launched) throw errors.notLaunched();
    const { attributes } = context.launched;
    powerOn({ __extension: attributes.__extension, ...(args.arguments ?? attributes) }, context);
  }),

  handle('terminate', z.object({}), (_, context) => {
    // A run that has failed has said so already.
    const hasEnded = context.launched?.isClosed;
    context.powerOff();
    if (!hasEnded) context.client.send('terminated', undefined);
  }),

  handle('disconnect', z.object({}), (_, { client }) => client.close()),
];
