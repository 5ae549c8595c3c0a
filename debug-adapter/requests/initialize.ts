import type { DebugProtocol } from '@vscode/debugprotocol';
import * as z from 'zod';
import type { CrashFilter } from '../breakpoints/requested';
import { Dialect } from '../dialect';
import { handle } from './handler';

const flag = z.boolean().optional();

const FEATURES = z.object({
  linesStartAt1: flag,
  columnsStartAt1: flag,
  pathFormat: z.enum(['path', 'uri']).optional(),
  supportsVariableType: flag,
  supportsMemoryReferences: flag,
  supportsMemoryEvent: flag,
  supportsInvalidatedEvent: flag,
  supportsProgressReporting: flag,
});

const FILTERS: (DebugProtocol.ExceptionBreakpointsFilter & { filter: CrashFilter })[] = [
  { filter: 'exceptions', label: 'CPU Exceptions', description: 'At the faulting instruction', default: true },
  { filter: 'aborts', label: 'Aborts and Failed Assertions', description: 'Rust panics too', default: true },
  {
    filter: 'stack-overflows',
    label: 'Stack Overflows',
    description: "When the firmware's check fails",
    default: true,
  },
  { filter: 'watchdogs', label: 'Watchdog Resets', description: 'Just before the reset', default: true },
  { filter: 'findings', label: 'Findings', description: 'What a real chip would punish silently', default: false },
];

const CAPABILITIES: DebugProtocol.Capabilities = {
  supportsConfigurationDoneRequest: true,
  supportsRestartRequest: true,
  supportsTerminateRequest: true,
  supportsCancelRequest: true,

  supportsSteppingGranularity: true,
  supportsStepBack: true,
  supportsConditionalBreakpoints: true,
  supportsHitConditionalBreakpoints: true,
  supportsLogPoints: true,
  supportsFunctionBreakpoints: true,
  supportsInstructionBreakpoints: true,
  supportsDataBreakpoints: true,
  supportsDataBreakpointBytes: true,
  supportsExceptionInfoRequest: true,
  exceptionBreakpointFilters: FILTERS,

  supportsDelayedStackTraceLoading: true,
  supportsEvaluateForHovers: true,
  supportsSetVariable: true,
  supportsSetExpression: true,
  supportsValueFormattingOptions: true,
  supportsCompletionsRequest: true,
  completionTriggerCharacters: ['.', '>', '$', ':'],
  supportsDisassembleRequest: true,
  supportsReadMemoryRequest: true,
  supportsWriteMemoryRequest: true,
};

export const INITIALIZE = handle('initialize', FEATURES, (features, context) => {
  context.dialect = new Dialect(features);
  context.client.send('initialized', undefined);
  return CAPABILITIES;
});
