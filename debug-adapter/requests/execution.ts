import * as z from 'zod';
import { CPU_THREAD } from '../client';
import type { Context } from '../context';
import { errors } from '../errors';
import { Origin } from '../execution/origin';
import type { Granularity } from '../execution/stepper';
import { handle } from './handler';

const STEP = z.object({
  threadId: z.int().default(CPU_THREAD.id),
  granularity: z.enum(['statement', 'line', 'instruction']).optional(),
});

/** A handler that sets off from the top of the chosen thread's stack. */
const step =
  (setOff: (origin: Origin, granularity: Granularity, context: Context) => void) =>
  ({ threadId, granularity }: z.infer<typeof STEP>, context: Context): void => {
    const frames = context.view.framesOf(threadId);
    if (frames.length === 0) throw errors.noFrameToStep();
    const isRunning = threadId === CPU_THREAD.id || threadId === context.debuggee.threads.currentId;
    setOff(new Origin(frames, isRunning), granularity === 'instruction' ? 'instruction' : 'line', context);
    context.forgetReferences();
  };

const stepForwards = (direction: 'in' | 'over'): ReturnType<typeof step> =>
  step((origin, granularity, { debuggee }) => debuggee.step(debuggee.stepper.step(origin, direction, granularity)));

export const EXECUTION = [
  handle('continue', z.object({}), (_, context) => {
    context.forgetReferences();
    context.debuggee.continue();
    return { allThreadsContinued: true };
  }),
  handle('pause', z.object({}), (_, { debuggee }) => debuggee.pause()),
  handle('next', STEP, stepForwards('over')),
  handle('stepIn', STEP, stepForwards('in')),
  handle(
    'stepOut',
    STEP,
    step((origin, _, { debuggee }) => debuggee.step(debuggee.stepper.stepOut(origin))),
  ),
  handle(
    'stepBack',
    STEP,
    step((origin, granularity, { debuggee }) => debuggee.reverse((reverser) => reverser.step(origin, granularity))),
  ),
  handle('reverseContinue', z.object({}), (_, context) => {
    context.debuggee.reverse((reverser) => reverser.continue());
    context.forgetReferences();
  }),
  // Every request has been answered by the time that the next is read, so only a search is left to cancel.
  handle('cancel', z.object({ progressId: z.string().optional() }), ({ progressId }, { launched }) =>
    launched?.cancelSearch(progressId),
  ),
];
