import type { DebugProtocol } from '@vscode/debugprotocol';
import * as z from 'zod';
import type { Context } from '../context';
import type { SourceBreakpoint } from '../execution/breakpoints';
import { handle } from './handler';

const SET_BREAKPOINTS = z.object({
  source: z.object({ path: z.string().min(1) }),
  breakpoints: z.array(z.object({ line: z.int().nonnegative() })).optional(),
  lines: z.array(z.int().nonnegative()).default([]),
});

export function describeBreakpoint(
  breakpoint: SourceBreakpoint,
  { launched, offsets }: Context,
): DebugProtocol.Breakpoint {
  const { id, line } = breakpoint;
  const binding = launched?.breakpoints.bindingOf(breakpoint);
  if (binding && 'line' in binding) return { id, verified: true, line: binding.line.line + offsets.line };
  const unbound = { id, verified: false, line: line + offsets.line };
  return binding ? { ...unbound, reason: 'failed', message: binding.problem } : { ...unbound, reason: 'pending' };
}

export const BREAKPOINTS = [
  handle('setBreakpoints', SET_BREAKPOINTS, ({ source: { path }, breakpoints, lines }, context) => {
    const added = (breakpoints?.map(({ line }) => line) ?? lines).map((line) => ({
      id: context.nextBreakpointId++,
      path,
      line: Math.max(1, line - context.offsets.line),
    }));
    context.breakpoints = [...context.breakpoints.filter((breakpoint) => breakpoint.path !== path), ...added];
    context.launched?.setBreakpoints(context.breakpoints);
    return { breakpoints: added.map((breakpoint) => describeBreakpoint(breakpoint, context)) };
  }),

  // Some clients send this although the adapter offers no filters.
  handle('setExceptionBreakpoints', z.object({}), () => {}),
];
