import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { isDeepStrictEqual } from 'node:util';
import * as z from 'zod';
import { hex } from '../../emulator/core/format';
import { CRASH_FILTERS, type Breakpoint, type Wish } from '../breakpoints/requested';
import type { Context } from '../context';
import { errors } from '../errors';
import { handle } from './handler';

export const CONDITIONS = z.object({ condition: z.string().nullish(), hitCondition: z.string().nullish() });

const SET_BREAKPOINTS = z.object({
  source: z.object({ path: z.string().min(1) }),
  breakpoints: z.array(CONDITIONS.extend({ line: z.int().nonnegative(), logMessage: z.string().nullish() })).optional(),
  lines: z.array(z.int().nonnegative()).default([]),
});
const SET_FUNCTIONS = z.object({ breakpoints: z.array(CONDITIONS.extend({ name: z.string() })) });
const SET_INSTRUCTIONS = z.object({
  breakpoints: z.array(
    CONDITIONS.extend({
      instructionReference: z.string().regex(/^(0x[\da-f]{1,8}|\d{1,10})$/i, 'expected an address'),
      offset: z.int().default(0),
    }),
  ),
});
const SET_FILTERS = z.object({ filters: z.array(z.enum(CRASH_FILTERS)).default([]) });

export function conditionsOf({
  condition,
  hitCondition,
}: z.infer<typeof CONDITIONS>): Pick<Wish, 'condition' | 'hitCondition'> {
  return { condition: condition ?? undefined, hitCondition: hitCondition ?? undefined };
}

export function describeBreakpoint(breakpoint: Breakpoint, { launched, offsets }: Context): Dap.Breakpoint {
  const { id, kind } = breakpoint;
  const binding = launched?.breakpoints.bindingOf(breakpoint);
  const [site] = binding && 'sites' in binding ? binding.sites : [];
  const line = kind === 'source' ? { line: (site?.line ?? breakpoint).line + offsets.line } : {};
  if (!binding) return { id, verified: false, ...line, reason: 'pending' };
  if ('problem' in binding) return { id, verified: false, ...line, reason: 'failed', message: binding.problem };
  return { id, verified: true, ...line, ...(site && kind !== 'source' && { instructionReference: hex(site.address) }) };
}

/** Replaces one group of breakpoints. Those that are asked for again keep their ids and their hit counts. */
export function replaceBreakpoints(
  context: Context,
  isInGroup: (breakpoint: Breakpoint) => boolean,
  wishes: readonly Wish[],
): { breakpoints: Dap.Breakpoint[] } {
  const old = context.breakpoints.filter(isInGroup);
  const group = wishes.map((wish) => {
    const index = old.findIndex((each) => isDeepStrictEqual(each, { ...wish, id: each.id }));
    return index < 0 ? { ...wish, id: context.nextBreakpointId++ } : old.splice(index, 1)[0];
  });
  context.breakpoints = [...context.breakpoints.filter((breakpoint) => !isInGroup(breakpoint)), ...group];
  context.launched?.setBreakpoints(context.breakpoints);
  return { breakpoints: group.map((breakpoint) => describeBreakpoint(breakpoint, context)) };
}

export const BREAKPOINTS = [
  handle('setBreakpoints', SET_BREAKPOINTS, ({ source: { path }, breakpoints, lines }, context) =>
    replaceBreakpoints(
      context,
      (breakpoint) => breakpoint.kind === 'source' && breakpoint.path === path,
      (breakpoints ?? lines.map((line) => ({ line, logMessage: undefined }))).map((each) => ({
        kind: 'source',
        path,
        line: Math.max(1, each.line - context.offsets.line),
        logMessage: each.logMessage ?? undefined,
        ...conditionsOf(each as z.infer<typeof CONDITIONS>),
      })),
    ),
  ),

  handle('setFunctionBreakpoints', SET_FUNCTIONS, ({ breakpoints }, context) =>
    replaceBreakpoints(
      context,
      ({ kind }) => kind === 'function',
      breakpoints.map((each) => ({ kind: 'function', name: each.name, ...conditionsOf(each) })),
    ),
  ),

  handle('setInstructionBreakpoints', SET_INSTRUCTIONS, ({ breakpoints }, context) =>
    replaceBreakpoints(
      context,
      ({ kind }) => kind === 'instruction',
      breakpoints.map((each) => ({
        kind: 'instruction',
        address: (Number(each.instructionReference) + each.offset) >>> 0,
        ...conditionsOf(each),
      })),
    ),
  ),

  handle('setExceptionBreakpoints', SET_FILTERS, ({ filters }, context) =>
    replaceBreakpoints(
      context,
      ({ kind }) => kind === 'crash',
      filters.map((filter) => ({ kind: 'crash', filter })),
    ),
  ),

  handle('exceptionInfo', z.object({}), (_, context) => {
    const { crash } = context.debuggee;
    if (!crash) throw errors.noCrash();
    return { exceptionId: crash.name, description: crash.description, breakMode: 'always' };
  }),
];
