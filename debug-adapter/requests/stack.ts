import type { DebugProtocol } from '@vscode/debugprotocol';
import { posix } from 'node:path';
import * as z from 'zod';
import { hex } from '../../emulator/core/format';
import { CPU_THREAD } from '../client';
import type { Context } from '../context';
import { errors } from '../errors';
import type { DescribedFrame } from '../inspection/stop-view';
import { placesOfPrinted } from '../sources/code-names';
import { handle } from './handler';

const STACK_TRACE = z.object({
  threadId: z.int().default(CPU_THREAD.id),
  startFrame: z.int().nonnegative().default(0),
  levels: z.int().nonnegative().default(0),
});

const MISSING_SOURCE = 1;

function describeSource(file: string, { debuggee }: Context): DebugProtocol.Source {
  const name = posix.basename(file);
  const path = debuggee.sources.toLocal(file);
  if (path !== undefined) return { name, path };
  // A reference makes the client ask for the text, and the reply says how to find the file.
  return { name, path: file, sourceReference: MISSING_SOURCE };
}

function describeFrame(frame: DescribedFrame, context: Context): DebugProtocol.StackFrame {
  const { name, line, pc } = frame;
  const id = context.frames.add(frame);
  if (frame.isLabel) return { id, name, line: 0, column: 0, presentationHint: 'label' };
  const common = { id, name, instructionPointerReference: hex(pc) };
  if (!line) return { ...common, line: 0, column: 0, presentationHint: 'subtle' };
  return {
    ...common,
    source: describeSource(line.file, context),
    line: line.line + context.offsets.line,
    column: 1 + context.offsets.column,
  };
}

export const STACK = [
  handle('threads', z.object({}), (_, { launched }) => ({ threads: launched?.threads.list() ?? [CPU_THREAD] })),

  handle('stackTrace', STACK_TRACE, ({ threadId, startFrame, levels }, context) => {
    const frames = context.view.framesOf(threadId);
    const wanted = frames.slice(startFrame, levels > 0 ? startFrame + levels : undefined);
    return { stackFrames: wanted.map((frame) => describeFrame(frame, context)), totalFrames: frames.length };
  }),

  handle('esp32s2/locate', z.object({ addresses: z.array(z.uint32()) }), ({ addresses }, { debuggee }) => ({
    places: addresses.map((address) => debuggee.places.locate(placesOfPrinted(debuggee.program, address))),
  })),

  handle('source', z.object({ source: z.object({ path: z.string().optional() }).optional() }), ({ source }) => {
    throw errors.sourceNotFound(source?.path ?? 'The file');
  }),
];
