import * as z from 'zod';
import type { Context } from '../context';
import { cpuRegisters } from '../inspection/cpu-registers';
import { evaluate } from '../inspection/evaluate';
import type { Value } from '../inspection/value';
import { handle } from './handler';

const referenceTo = ({ children }: Value, { containers }: Context): number => (children ? containers.add(children) : 0);

export const VARIABLES = [
  handle('scopes', z.object({ frameId: z.int() }), ({ frameId }, { debuggee, frames, containers }) => {
    const frame = frames.get(frameId);
    const variablesReference = containers.add(() => cpuRegisters(debuggee.machine.cpu.core.registers, frame));
    return { scopes: [{ name: 'CPU Registers', presentationHint: 'registers', variablesReference, expensive: false }] };
  }),

  handle('variables', z.object({ variablesReference: z.int() }), ({ variablesReference }, context) => {
    const values = context.containers.get(variablesReference)();
    return {
      variables: values.map((value) => ({
        name: value.name,
        value: value.text,
        type: value.type,
        evaluateName: value.expression,
        variablesReference: referenceTo(value, context),
      })),
    };
  }),

  handle('evaluate', z.object({ expression: z.string(), frameId: z.int().optional() }), (args, context) => {
    const frame = args.frameId === undefined ? undefined : context.frames.get(args.frameId);
    const value = evaluate(args.expression, context.debuggee.machine, frame);
    return { result: value.text, type: value.type, variablesReference: referenceTo(value, context) };
  }),
];
