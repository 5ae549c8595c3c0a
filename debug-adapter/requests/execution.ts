import type { DebugProtocol } from '@vscode/debugprotocol';
import * as z from 'zod';
import type { Context } from '../context';
import { errors } from '../errors';
import type { Plan } from '../execution/plan';
import { handle } from './handler';

const STEP = z.object({ granularity: z.enum(['statement', 'line', 'instruction']).optional() });

function startStep(plan: Plan, context: Context): void {
  if (!context.debuggee.view) throw errors.notStopped();
  context.forgetReferences();
  context.debuggee.step(plan);
}

const step =
  (direction: 'in' | 'over') =>
  ({ granularity }: z.infer<typeof STEP>, context: Context): void => {
    const line = granularity === 'instruction' ? undefined : context.view.frames[0].line;
    startStep(context.debuggee.stepper.step(direction, line), context);
  };

export const EXECUTION_CAPABILITIES: DebugProtocol.Capabilities = { supportsSteppingGranularity: true };

export const EXECUTION = [
  handle('continue', z.object({}), (_, context) => {
    context.forgetReferences();
    context.debuggee.continue();
    return { allThreadsContinued: true };
  }),
  handle('pause', z.object({}), (_, { debuggee }) => debuggee.pause()),
  handle('next', STEP, step('over')),
  handle('stepIn', STEP, step('in')),
  handle('stepOut', STEP, (_, context) => startStep(context.debuggee.stepper.stepOut(), context)),
];
