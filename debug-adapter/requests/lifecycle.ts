import * as z from 'zod';
import { CPU_THREAD } from '../client';
import type { Context } from '../context';
import { Debuggee } from '../debuggee';
import { errors } from '../errors';
import { linksFor } from '../launch';
import type { LaunchAttributes } from '../protocol';
import { describeBreakpoint } from './breakpoints';
import { EXECUTION_CAPABILITIES } from './execution';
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

const INITIALIZE = z.object({
  linesStartAt1: z.boolean().default(true),
  columnsStartAt1: z.boolean().default(true),
  supportsInvalidatedEvent: z.boolean().default(false),
  pathFormat: z.literal('path').optional(),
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
  if (context.launched?.view) context.client.send('continued', { threadId: CPU_THREAD.id, allThreadsContinued: true });
  powerOff(context);
  context.launched = debuggee;
  debuggee.setBreakpoints(context.breakpoints);
  debuggee.watchRegisters(context.watchedRegisters);
  for (const breakpoint of context.breakpoints)
    context.client.send('breakpoint', { reason: 'changed', breakpoint: describeBreakpoint(breakpoint, context) });
  if (context.isConfigured) debuggee.start();
}

function powerOff(context: Context): void {
  context.launched?.close();
  context.launched = undefined;
  context.forgetReferences();
}

export const LIFECYCLE = [
  handle('initialize', INITIALIZE, ({ linesStartAt1, columnsStartAt1, supportsInvalidatedEvent }, context) => {
    const { client, offsets } = context;
    context.canInvalidate = supportsInvalidatedEvent;
    offsets.line = linesStartAt1 ? 0 : -1;
    offsets.column = columnsStartAt1 ? 0 : -1;
    client.send('initialized', undefined);
    return {
      ...EXECUTION_CAPABILITIES,
      supportsConfigurationDoneRequest: true,
      supportsEvaluateForHovers: true,
      supportsRestartRequest: true,
      supportsTerminateRequest: true,
      supportsSetVariable: true,
      supportsSetExpression: true,
      supportsCompletionsRequest: true,
      supportsValueFormattingOptions: true,
      supportsDisassembleRequest: true,
      supportsReadMemoryRequest: true,
      supportsWriteMemoryRequest: true,
      supportsDelayedStackTraceLoading: true,
      completionTriggerCharacters: ['.', '>', '$', ':'],
    };
  }),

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
    const { attributes } = context.debuggee;
    powerOn({ __extension: attributes.__extension, ...(args.arguments ?? attributes) }, context);
  }),

  handle('terminate', z.object({}), (_, context) => {
    powerOff(context);
    context.client.send('terminated', undefined);
  }),

  handle('disconnect', z.object({}), (_, context) => {
    powerOff(context);
    context.client.close();
  }),
];
