import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import * as z from 'zod';
import { hex } from '../../emulator/core/format';
import { CRASH_FILTERS, type Breakpoint, type Wish } from '../breakpoints/requested';
import type { Context } from '../context';
import { errors } from '../errors';
import { handle } from './handler';

export const CONDITIONS = z.object({ condition: z.string().optional(), hitCondition: z.string().optional() });
export const SOURCE = z.object({ path: z.string().optional(), sourceReference: z.int().optional() });

const AT_LINE = CONDITIONS.extend({ line: z.int().nonnegative(), logMessage: z.string().optional() });
const SET_BREAKPOINTS = z.object({
  source: SOURCE,
  breakpoints: z.array(AT_LINE).optional(),
  lines: z.array(z.int().nonnegative()).default([]),
});
const SET_FUNCTIONS = z.object({ breakpoints: z.array(CONDITIONS.extend({ name: z.string() })) });
const SET_INSTRUCTIONS = z.object({
  breakpoints: z.array(CONDITIONS.extend({ instructionReference: z.string(), offset: z.int().default(0) })),
});
const SET_FILTERS = z.object({ filters: z.array(z.string()).default([]) });

/** Editors keep breakpoints from other debuggers, so one that makes no sense must not spoil the rest of its request. */
interface Refusal {
  readonly problem: string;
}

/** Undefined unless the text is one of the chip's addresses, in decimal or hexadecimal. */
export function parseAddress(text: string, offset = 0): number | undefined {
  const address = /^\s*(0x[\da-f]+|\d+)\s*$/i.test(text) ? Number(text) + offset : -1;
  return address === address >>> 0 ? address : undefined;
}

const refuse = (message: string): Dap.Breakpoint => ({ verified: false, reason: 'failed', message });

export function describeBreakpoint(breakpoint: Breakpoint, { launched, dialect }: Context): Dap.Breakpoint {
  const { id, kind } = breakpoint;
  const binding = launched?.breakpoints.bindingOf(breakpoint);
  const [site] = binding && 'sites' in binding ? binding.sites : [];
  const line = kind === 'source' ? { line: dialect.toLine((site?.line ?? breakpoint).line) } : {};
  if (!binding) return { id, verified: false, ...line, reason: 'pending' };
  if ('problem' in binding) return { id, ...line, ...refuse(binding.problem) };
  return { id, verified: true, ...line, ...(site && kind !== 'source' && { instructionReference: hex(site.address) }) };
}

const keyOf = (wish: Wish): string => JSON.stringify({ ...wish, id: undefined });

/** Replaces one group of breakpoints. Those that are asked for again keep their ids and their hit counts. */
export function replaceBreakpoints(
  context: Context,
  isInGroup: (breakpoint: Breakpoint) => boolean,
  wishes: readonly (Wish | Refusal)[],
): { breakpoints: Dap.Breakpoint[] } {
  const old = new Map(context.breakpoints.filter(isInGroup).map((each) => [keyOf(each), each]));
  const group = wishes.map((wish): Breakpoint | Refusal => {
    if ('problem' in wish) return wish;
    const kept = old.get(keyOf(wish));
    old.delete(keyOf(wish));
    return kept ?? { ...wish, id: context.nextBreakpointId++ };
  });
  const others = context.breakpoints.filter((breakpoint) => !isInGroup(breakpoint));
  context.breakpoints = [...others, ...group.filter((each) => 'id' in each)];
  context.launched?.setBreakpoints(context.breakpoints);
  return {
    breakpoints: group.map((each) => ('problem' in each ? refuse(each.problem) : describeBreakpoint(each, context))),
  };
}

export const BREAKPOINTS = [
  handle(
    'setBreakpoints',
    SET_BREAKPOINTS,
    ({ source, lines, breakpoints = lines.map((line) => ({ line })) }, context) => {
      const { path, isMissing } = context.dialect.fromSource(source);
      if (isMissing || !path)
        return { breakpoints: breakpoints.map(() => refuse(errors.sourceNotFound(path).message)) };
      return replaceBreakpoints(
        context,
        (breakpoint) => breakpoint.kind === 'source' && breakpoint.path === path,
        breakpoints.map((each) => ({ kind: 'source', path, ...each, line: context.dialect.fromLine(each.line) })),
      );
    },
  ),

  handle('setFunctionBreakpoints', SET_FUNCTIONS, ({ breakpoints }, context) =>
    replaceBreakpoints(
      context,
      ({ kind }) => kind === 'function',
      breakpoints.map((each) => ({ kind: 'function', ...each })),
    ),
  ),

  handle('setInstructionBreakpoints', SET_INSTRUCTIONS, ({ breakpoints }, context) =>
    replaceBreakpoints(
      context,
      ({ kind }) => kind === 'instruction',
      breakpoints.map(({ instructionReference, offset, ...conditions }) => {
        const address = parseAddress(instructionReference, offset);
        if (address === undefined) return { problem: 'This is not an address of the chip. Remove the breakpoint.' };
        return { kind: 'instruction', address, ...conditions };
      }),
    ),
  ),

  handle('setExceptionBreakpoints', SET_FILTERS, ({ filters }, context) =>
    replaceBreakpoints(
      context,
      ({ kind }) => kind === 'crash',
      filters.map((name) => {
        const filter = CRASH_FILTERS.find((each) => each === name);
        if (filter) return { kind: 'crash', filter };
        return { problem: `There is no filter ${JSON.stringify(name)}. Choose from ${CRASH_FILTERS.join(', ')}.` };
      }),
    ),
  ),

  handle('exceptionInfo', z.object({}), (_, context) => {
    const { crash } = context.debuggee;
    if (!crash) throw errors.noCrash();
    return { exceptionId: crash.name, description: crash.description, breakMode: 'always' };
  }),
];
