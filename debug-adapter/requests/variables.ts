import type { DebugProtocol } from '@vscode/debugprotocol';
import * as z from 'zod';
import { hex } from '../../emulator/core/format';
import type { Context } from '../context';
import { assign } from '../inspection/assignment';
import { complete } from '../inspection/completions';
import type { Item } from '../inspection/datum';
import { Environment } from '../inspection/environment';
import { valueErrors } from '../inspection/errors';
import { parseExpression, splitAssignment } from '../inspection/expression';
import { fileNameOf } from '../inspection/globals';
import type { DescribedFrame } from '../inspection/stop-view';
import { containerOf, MAX_PAGE, type Container, type Value } from '../inspection/value';
import { handle } from './handler';

const FORMAT = z
  .object({ hex: z.boolean().optional() })
  .optional()
  .transform((format) => (format?.hex ? ('x' as const) : undefined));
const FRAME_ID = z.int().optional();
const COUNT = z.int().nonnegative().optional();

const VARIABLES_REQUEST = z.object({
  variablesReference: z.int(),
  filter: z.enum(['indexed', 'named']).optional(),
  start: COUNT,
  count: COUNT,
  format: FORMAT,
});
const EVALUATE = z.object({
  expression: z.string(),
  frameId: FRAME_ID,
  context: z.string().optional(),
  format: FORMAT,
});
const SET_VARIABLE = z.object({ variablesReference: z.int(), name: z.string(), value: z.string(), format: FORMAT });
const SET_EXPRESSION = z.object({ expression: z.string(), value: z.string(), frameId: FRAME_ID, format: FORMAT });
const COMPLETIONS = z.object({ text: z.string(), column: z.int(), line: z.int().optional(), frameId: FRAME_ID });

/** A new value may name what the frame of its container sees. */
const framesOfContainers = new WeakMap<Container, DescribedFrame>();

const frameOf = (frameId: number | undefined, { frames }: Context): DescribedFrame | undefined =>
  frameId === undefined ? undefined : frames.get(frameId);

function referenceTo(container: Container | undefined, frame: DescribedFrame | undefined, context: Context): number {
  if (container && frame) framesOfContainers.set(container, frame);
  return container ? context.containers.add(container) : 0;
}

type Description = Pick<
  DebugProtocol.Variable,
  'value' | 'type' | 'variablesReference' | 'indexedVariables' | 'memoryReference'
>;

function describe(value: Value, frame: DescribedFrame | undefined, context: Context): Description {
  const { supportsVariableType, supportsMemoryReferences } = context.dialect.features;
  const { text, children, length } = value;
  const memoryAddress = supportsMemoryReferences ? value.memoryAddress : undefined;
  return {
    value: text,
    type: supportsVariableType ? value.type : undefined,
    variablesReference: referenceTo(children, frame, context),
    indexedVariables: length,
    memoryReference: memoryAddress === undefined ? undefined : hex(memoryAddress),
  };
}

function scopesOf(frame: DescribedFrame, context: Context): DebugProtocol.Scope[] {
  if (frame.isLabel) return [];
  const { debuggee } = context;
  const environment = new Environment(debuggee, frame);
  const scope = (name: string, named: () => Item[], details?: Partial<DebugProtocol.Scope>): DebugProtocol.Scope => {
    const container = containerOf(() => ({ named }), debuggee);
    return { name, variablesReference: referenceTo(container, frame, context), expensive: false, ...details };
  };
  const { unit } = environment;
  const hasGlobals = (frame.scope?.module ?? debuggee.program.app)?.units.list.length;
  return [
    unit && scope('Locals', () => environment.locals(), { presentationHint: 'locals' }),
    unit && scope(unit.language === 'Rust' ? 'Statics' : `Statics of ${fileNameOf(unit)}`, () => environment.statics()),
    hasGlobals ? scope('Globals', () => environment.allGlobals(), { expensive: true }) : undefined,
    scope('CPU Registers', () => environment.cpuRegisters(), { presentationHint: 'registers' }),
  ].filter((each) => each !== undefined);
}

function write(target: Value, text: string, frame: DescribedFrame | undefined, context: Context): void {
  const movesFrames = target.datum.view && target.datum.location.kind === 'register';
  context.edit(
    assign(target.datum, text, new Environment(context.debuggee, frame)),
    movesFrames ? 'stacks' : 'variables',
  );
}

export const VARIABLES = [
  handle('scopes', z.object({ frameId: z.int() }), ({ frameId }, context) => ({
    scopes: scopesOf(context.frames.get(frameId), context),
  })),

  handle('variables', VARIABLES_REQUEST, ({ variablesReference, ...query }, context) => {
    const container: Container = context.containers.get(variablesReference);
    const frame = framesOfContainers.get(container);
    const variables = container(query).map((value): DebugProtocol.Variable => ({
      name: value.name,
      evaluateName: value.expression,
      ...describe(value, frame, context),
    }));
    const mayBeCut = variables.length === MAX_PAGE && query.count !== MAX_PAGE;
    if (mayBeCut && container({ ...query, start: (query.start ?? 0) + MAX_PAGE, count: 1 }).length > 0)
      variables.push({ name: '…', value: `only ${MAX_PAGE} are listed at a time`, variablesReference: 0 });
    return { variables };
  }),

  handle('evaluate', EVALUATE, ({ expression, frameId, context: purpose, format }, context) => {
    const frame = frameOf(frameId, context);
    // A watch or a hover is evaluated again and again, so it must never change anything.
    const [target, newValue] = (purpose === 'repl' && splitAssignment(expression)) || [expression];
    const value = parseExpression(target).evaluate(context.debuggee, frame, format);
    if (newValue !== undefined) write(value, newValue, frame, context);
    const { value: result, ...rest } = describe(value, frame, context);
    return { result, ...rest };
  }),

  handle('setVariable', SET_VARIABLE, ({ variablesReference, name, value: text, format }, context) => {
    const container: Container = context.containers.get(variablesReference);
    const frame = framesOfContainers.get(container);
    const [target] = container({ name, format });
    if (!target) throw valueErrors.noSuchChild(name);
    write(target, text, frame, context);
    return describe(target, frame, context);
  }),

  handle('setExpression', SET_EXPRESSION, ({ expression, value: text, frameId, format }, context) => {
    const frame = frameOf(frameId, context);
    const target = parseExpression(expression).evaluate(context.debuggee, frame, format);
    write(target, text, frame, context);
    return describe(target, frame, context);
  }),

  handle('completions', COMPLETIONS, ({ text, column, line, frameId }, context) => {
    const { dialect, debuggee } = context;
    const typed = text.split('\n')[line === undefined ? 0 : dialect.fromLine(line) - 1] ?? '';
    const before = typed.slice(0, dialect.fromColumn(column) - 1);
    const { length, candidates } = complete(before, new Environment(debuggee, frameOf(frameId, context)));
    const start = dialect.toColumn(before.length - length + 1);
    return { targets: candidates.map(([label, type]) => ({ label, type, start, length })) };
  }),
];
